"""The report's sections, in order. Each is a function from the results to its chapters, which may be none."""

import itertools

from burdenflow.errors import InputError, suggestion
from burdenflow.report.blocks import Document, Figure, Paragraph, Prose, Table
from burdenflow.report.results import Results
from burdenflow.report.sections import (
    area_profiles,
    area_results,
    audit_trail,
    burden,
    comparison,
    data_sources,
    explorer,
    gather,
    limitations,
    methodology,
    risk_chapters,
    robustness,
    since_last_edition,
    social_gradient,
    summary,
    two_by_two,
)
from burdenflow.report.sections.phrases import interval_note
from burdenflow.report.user_files import markdown_of

SECTIONS = [
    summary.chapters,
    explorer.chapters,
    burden.chapters,
    risk_chapters.chapters,
    area_results.chapters,
    social_gradient.chapters,
    comparison.chapters,
    robustness.chapters,
    two_by_two.chapters,
    since_last_edition.chapters,
    limitations.chapters,
    methodology.chapters,
    area_profiles.chapters,
    data_sources.chapters,
    gather.chapters,
    audit_trail.chapters,
]


def compose(results: Results) -> Document:
    chapters = [chapter for section in SECTIONS for chapter in section(results)]
    topics = {chapter.topic or chapter.id: chapter for chapter in reversed(chapters)}
    for topic, text in results.config.report.commentary.items():
        if topic not in topics:
            raise InputError(f"report.commentary.{topic}: this report has no such chapter. {suggestion(topic, topics)}")
        blocks = topics[topic].blocks
        after_lead = bool(blocks) and isinstance(blocks[0], Paragraph) and blocks[0].style == "lead"
        blocks.insert(int(after_lead), Prose(markdown_of(text)))
    for previous, chapter in itertools.pairwise(chapters):
        # Any other break would leave a page half empty.
        chapter.new_page = previous.part == "front" or "profiles" in (previous.id, chapter.id)
    for block in (block for chapter in chapters for block in chapter.blocks):
        if isinstance(block, Table | Figure) and not block.has_intervals:
            block.note = " ".join(filter(None, map(str.strip, block.note.split(interval_note(results)))))
    return Document(results.edition, chapters, results.provenance["fingerprint"])
