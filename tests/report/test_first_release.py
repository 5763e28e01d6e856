"""A user's catalogue and templates from the first release keep working."""

import re
from pathlib import Path

import pytest
import yaml

from burdenflow.config.report import Report
from burdenflow.report.catalogue import Catalogue, bundled, retired_keys
from burdenflow.report.checks import check_report
from burdenflow.report.page import TEMPLATES, render_page
from burdenflow.report.sections import compose
from made_up_tables import made_up_config, made_up_results
from report_reading import assert_whole, text_of

# What each of its templates read, beside the page's own variables.
PAGE = "chapters drawings edition.ink edition.tint edition.synthetic edition.colour(1) edition.numbers.fixed(1) "
PAGE += "fingerprint logo medium report.paper say('page.skip') script script_hash"
READ = {
    "cover.html": PAGE,
    "chapter.html": "chapter.id chapter.number chapter.title chapter.part chapter.new_page chapter.headings",
    "heading.html": "block.id block.text",
    "paragraph.html": "block.style block.term block.text|whole_intervals introduces",
    "prose.html": "block.markdown|markdown",
    "statements.html": "block.marks block.cards block.items",
    "table.html": "block.marks block.rows block.number block.caption|breakable block.is_roomy block.header "
    "block.labels block.sections block.note",
    "figure.html": "block.number block.caption block.alt block.note block.flags block.marks "
    "drawings[block.stem]|inline_svg drawings[block.stem]|svg_address",
    "explorer.html": "block.id block.caption block.data.rows block.data.labels block.data|tojson block.keys "
    "block.values block.marks block.note say('explorer.any') say('explorer.more') "
    "say('explorer.status',shown=1,found=1)",
}
OTHERS = ["page.html", "contents.html", "flags.html", "base.css", "screen.css", "print.css", "extra.css"]


def old_texts():
    """Each old key, with a text that holds all its old placeholders."""
    for line in (Path(__file__).parent / "first_release_keys.txt").read_text(encoding="utf-8").splitlines()[1:]:
        section, *entries = line.split()
        for key, *placeholders in (re.findall(r"[^(,)]+", entry) for entry in entries):
            yield f"{section}.{key}", " ".join([f"old:{key}", *(f"{{{name}}}" for name in placeholders)])


@pytest.mark.parametrize("without", [[], ["attributable", "shapley", "rates", "changes"]])
@pytest.mark.parametrize("language", ["en", "fr"])
def test_a_whole_catalogue_is_used_and_its_retired_keys_only_warn(project, capsys, language, without):
    project.write("old.yaml", yaml.safe_dump(dict(old_texts())))
    config = made_up_config({"language": language, "catalogue": "old.yaml"})
    check_report(config)
    assert re.search(r"no longer uses these texts, and ignores them: .*findings\.upward", capsys.readouterr().err)
    assert_whole(document := compose(made_up_results(config, without)))
    assert "old:joint" in text_of(document, "summary")
    assert f"{len(retired_keys())} texts in the publisher's catalogue" in text_of(document, "provenance")


def test_a_key_is_either_in_use_or_retired():
    assert {key for key, _ in old_texts()} - set(bundled("en")) <= retired_keys()
    assert not retired_keys() & set(bundled("en"))
    assert Catalogue(Report()).warning == ""


def test_the_templates_still_find_all_that_they_read(project):
    for name, read in READ.items():
        uses = "".join(f"{{{{ ({each})|string|length }}}}" for each in read.split())
        project.write(name, f'<i>own {name}</i>{uses}{{% include "default/{name}" %}}')
    config = made_up_config({"templates": {name: name for name in READ}, "foreword": "Words"})
    document = compose(made_up_results(config))
    page = render_page(document, dict.fromkeys((figure.stem for figure in document.figures), "<svg />"), "screen")
    assert [name for name in READ if f"<i>own {name}</i>" not in page] == []
    assert all((TEMPLATES / name).exists() for name in OTHERS)
