"""The appendix on what went in: surveys, people, burden and relative risks."""

from collections.abc import Iterator, Sequence

from burdenflow.config.surveys import Sample
from burdenflow.report.blocks import Block, Cell, Chapter, Table
from burdenflow.report.quantities import flags_of
from burdenflow.report.results import Results, Row, unique
from burdenflow.report.sections import ratio_table
from burdenflow.report.sections.phrases import period
from burdenflow.schema.layouts import ALL

MOST_ROWS = 30
SAMPLE = ["read", "outside_population", "zero_weight", "missing_exposure", "used"]
BURDEN = ["read", "outside_population", "unknown_group", "used"]


def chapters(results: Results) -> Iterator[Chapter]:
    blocks: list[Block] = [*_surveys(results), *_sample(results), *_burden(results), *ratio_table.blocks(results)]
    if blocks:
        yield Chapter("inputs", results.say("inputs.title"), blocks, "appendix")


def _surveys(results: Results) -> Iterator[Table]:
    say, years = results.say, dict[str, list[str]]()
    for year, survey in results.config.surveys.items():
        for name, sample in survey.by_name.items():
            years.setdefault(_design(results, sample), []).append(
                period(year) + (f" ({results.name('samples', name)})" if name else "")
            )
    if years:
        rows = [[", ".join(own), design] for design, own in years.items()]
        yield Table(say("inputs.surveys"), [say("common.survey_year"), say("inputs.design")], rows, labels=2)


def _design(results: Results, survey: Sample) -> str:
    say = results.say
    if survey.summaries:
        return say("inputs.summaries")
    features = dict.fromkeys(
        say(f"inputs.features.{feature}")
        for cycle in survey.microdata
        for feature in cycle.design.given("weight", "strata", "psu", "fpc", "replicates")
    )
    text = say("inputs.complex", features=say.series(features)) if features else say("inputs.simple")
    return f"{text} {say('inputs.cycles', count=len(survey.cycles))}" if survey.cycles else text


def _accounts(results: Results, table: str, every: list[Row], labels: list[str], columns: list[str]) -> Iterator[Table]:
    """Rows under their year: the latest year alone where all would be too many."""
    say, years = results.say, sorted(unique(every, "year"), reverse=True)
    shown = years if len(every) <= MOST_ROWS * 0.7 else years[:1]
    rows: list[Sequence[Cell | str]] = []
    for year in shown:
        own = [(label, row) for label, row in zip(labels, every, strict=True) if row["year"] == year][:MOST_ROWS]
        rows.append([period(year)])
        rows += [
            [Cell(label, flags=flags_of([row])), *(results.numbers.fixed(row[column]) for column in columns)]
            for label, row in own
        ]
    note = say(f"inputs.{table}_note")
    if len(rows) - len(shown) < len(every):
        note += " " + say("common.first", shown=len(rows) - len(shown), total=len(every), file=f"{table}.csv")
    if every:
        first = say("common.risk" if table == "sample" else "common.outcome")
        yield Table(say(f"inputs.{table}"), [first, *(say(f"inputs.columns.{key}") for key in columns)], rows, note)


def _sample_of(row: Row) -> str:
    return row.get("sample") or ALL


def _sample(results: Results) -> Iterator[Table]:
    # Summaries have no records to account for.
    summaries = {
        (year, name or ALL)
        for year, survey in results.config.surveys.items()
        for name, sample in survey.by_name.items()
        if sample.summaries
    }
    rows = [row for row in results.rows("sample") if (row["year"], _sample_of(row)) not in summaries]
    name = results.name
    labels = [
        name.title("analyses" if row["risk"] in results.config.contingency else "risks", row["risk"])
        + ("" if row["outcome"] == ALL else f": {name('outcomes', row['outcome'])}")
        + ("" if _sample_of(row) == ALL else f" ({name('samples', row['sample'])})")
        for row in rows
    ]
    return _accounts(results, "sample", rows, labels, SAMPLE)


def _burden(results: Results) -> Iterator[Table]:
    rows, name = results.rows("burden_accounting"), results.name
    labels = [f"{name.title('outcomes', row['outcome'])}: {name('measures', row['measure'])}" for row in rows]
    moved = ["redistributed"] if any(row.get("redistributed", 0) > 0 for row in rows) else []
    return _accounts(results, "burden_accounting", rows, labels, BURDEN + moved)
