"""The appendix from which an auditor traces and rebuilds the edition."""

from collections.abc import Iterator

import pandas as pd

from burdenflow.report.blocks import Block, Chapter, Figure, Paragraph, Table
from burdenflow.report.charts.graph import Graph
from burdenflow.report.results import Results

MOST_INPUTS = 60
PACKAGES = ("burdenflow", "python", "numpy", "scipy", "pandas", "snakemake", "matplotlib", "weasyprint")


def chapters(results: Results) -> Iterator[Chapter]:
    say, record = results.say, results.provenance
    facts = [[say(f"provenance.{key}"), str(record[key])] for key in ("fingerprint", "code", "seed")]
    versions = ", ".join(
        f"{package}\u00a0{version}" for package, version in record["versions"].items() if package in PACKAGES
    )
    facts.append([say("provenance.versions"), versions])
    blocks: list[Block] = [Paragraph(say("provenance.lead")), Paragraph(say("provenance.files"))]
    if say.untranslated:
        blocks.append(Paragraph(say("provenance.untranslated", count=len(say.untranslated))))
    if say.retired:
        blocks.append(Paragraph(say("provenance.retired", count=len(say.retired))))
    header = [say("provenance.record"), say("provenance.value")]
    blocks.append(Table(say("provenance.edition"), header, facts, labels=2))
    blocks += [*_inputs(results), *_rules(results)]
    yield Chapter("provenance", say("provenance.title"), blocks, "appendix")


def _inputs(results: Results) -> Iterator[Table]:
    say, files = results.say, [file for file in results.provenance["inputs"] if file["role"] != "previous_edition"]
    columns = [column for column in ("path", "source", "licence", "sha256") if any(file[column] for file in files)]
    rows = [[file[key][:16] if key == "sha256" else file[key] or "" for key in columns] for file in files[:MOST_INPUTS]]
    note = say("provenance.inputs_note")
    if len(files) > MOST_INPUTS:
        note += " " + say("common.first", shown=MOST_INPUTS, total=len(files), file="manifest.json")
    if rows:
        header = [say(f"provenance.{column}") for column in columns]
        yield Table(say("provenance.inputs"), header, rows, note, len(columns))


def _rules(results: Results) -> Iterator[Figure]:
    say = results.say
    if rules := results.provenance["rules"]:
        links = pd.DataFrame([(rule, need) for rule in rules for need in rules[rule]], columns=["rule", "reads_from"])
        alt = " ".join(
            say("provenance.reads", rule=rule, rules=say.series(needs)) for rule, needs in rules.items() if needs
        )
        yield Figure(
            "rules",
            say("provenance.graph"),
            alt or say("provenance.graph"),
            Graph(rules),
            links,
            say("provenance.graph_note"),
        )
