"""The two figures that show the whole study: the ranking of the risks, and the matrix of risks by outcomes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from burdenflow.report.blocks import Figure
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.matrix import Matrix
from burdenflow.report.naming import capital
from burdenflow.report.quantities import CASE_FRACTION, COUNT, figure, forest
from burdenflow.report.results import Results, Row, known, largest_first, like, unique
from burdenflow.report.sections.claims import leaders
from burdenflow.report.sections.phrases import case_note, cut_note, words_of
from burdenflow.schema.layouts import ALL

MOST_STACKED, MOST_ROWS, MOST_COLUMNS = 5, 36, 20


def _by_outcome(results: Results, subjects: list[Row]) -> tuple[list[Row], list[str]]:
    """Their rows for each outcome, and those outcomes with the largest first."""
    risks = unique(subjects, "risk")
    rows = results.rows("attributable", **like(subjects[0], "year scenario measure"))
    rows = [row for row in rows if row["outcome"] != ALL and row["risk"] in risks]
    sizes: Counter[str] = Counter()
    for row in rows:
        sizes[row["outcome"]] += abs(row["attributable"]) if known(row, "attributable") else 0
    return rows, [outcome for outcome, _ in sizes.most_common()]


def ranking(results: Results, name: str, most: int) -> Figure:
    """A bar for each risk, stacked by outcome."""
    say, shown = results.say, results.ranking[:most]
    rows, outcomes = _by_outcome(results, shown)
    stacked = outcomes[:MOST_STACKED] if len(outcomes) > 1 else []
    rest = [row for row in rows if row["outcome"] not in stacked or not known(row, "attributable")] if stacked else []
    sizes = {(row["risk"], row["outcome"]): row["attributable"] for row in rows if known(row, "attributable")}
    alike, points = COUNT.alike(shown), []
    for row in shown:
        parts = [sizes.get((row["risk"], outcome), 0) if known(row, "attributable") else 0 for outcome in stacked]
        parts += [row["attributable"] - sum(parts) if known(row, "attributable") else 0] if rest else []
        points.append(replace(alike.point(results, row, results.name.title("risks", row["risk"])), parts=parts))
    titles = [results.name.title("outcomes", outcome) for outcome in stacked]
    if rest:
        titles.append(say("overview.rest" if all(known(row, "attributable") for row in rest) else "overview.withheld"))
    words, top = words_of(results, shown[0]), leaders(COUNT, results.ranking)
    risks = say.series(results.name("risks", row["risk"]) for row in top)
    finding = capital(say("overview.leaders", risks=risks, **words) if top else say("overview.no_leader", **words))
    finding = finding if top or all(map(COUNT.has_interval, results.ranking)) else ""
    note = f"{case_note(results)} {say('common.no_adding')}"
    note += cut_note(results, len(shown), len(results.ranking), "attributable")
    caption, scale = say("summary.ranking", **words), Scale(capital(words["measure"]))
    looks = {"bars": True, "parts": titles, "has_rest": bool(rest)}
    drawn = forest(name, caption, points, shown, scale, note, finding, **looks)
    return replace(drawn, data=pd.DataFrame(shown + rows)) if stacked else drawn


def matrix(results: Results) -> Iterator[Figure]:
    say, name, subjects = results.say, results.name, results.subjects[:MOST_COLUMNS]
    every, outcomes = _by_outcome(results, subjects)
    if len(results.ranking) < 2 or len(outcomes) < 2:
        return
    risks, shown = unique(subjects, "risk"), outcomes[:MOST_ROWS]
    rows = [row for row in every if row["outcome"] in shown]
    smallest = min((abs(row["fraction"]) for row in rows if known(row, "fraction")), default=1)
    alike = replace(CASE_FRACTION, decimals=0 if smallest >= 0.02 else 1)
    texts = [alike.cell(results, row).text for row in rows]
    cells = {
        (shown.index(row["outcome"]), risks.index(row["risk"])): (row["fraction"], text)
        for row, text in zip(rows, texts, strict=True)
    }
    chart = Matrix([name.title("outcomes", key) for key in shown], [name.title("risks", key) for key in risks], cells)
    alt = " ".join(f"{chart.columns[column]}, {chart.rows[row]}: {text}." for (row, column), (_, text) in cells.items())
    finding = ""
    # That a cause is wholly attributable is a definition, and no finding.
    candidates = (row for row in rows if row["risk"] in results.config.risks and row["method"] != "given")
    for top in largest_first(candidates, "fraction")[:1]:
        share, outcome = alike.words(results, top), name("outcomes", top["outcome"])
        finding = (
            say("overview.cell", share=share, outcome=outcome, **words_of(results, top)) if top["fraction"] > 0 else ""
        )
    note = f"{say('common.case_weighted')} {say('overview.matrix_note')}"
    note += cut_note(results, len(shown), len(outcomes), "attributable")
    note += cut_note(results, len(subjects), len(results.subjects), "attributable")
    yield figure(
        "matrix", say("overview.matrix", **words_of(results, subjects[0])), alt, chart, rows, note, capital(finding)
    )
