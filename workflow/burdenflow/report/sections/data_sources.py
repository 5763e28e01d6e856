"""The appendix on what went in: surveys, people, burden and relative risks."""

from collections.abc import Iterator, Sequence

from burdenflow.config.outcomes import Evidence
from burdenflow.config.surveys import Sample
from burdenflow.report.blocks import Block, Cell, Chapter, Table
from burdenflow.report.naming import capital
from burdenflow.report.quantities import flags_of
from burdenflow.report.results import Results, Row, known, unique
from burdenflow.report.sections.phrases import period
from burdenflow.schema.layouts import ALL

MOST_ROWS = 30
SAMPLE = ["read", "outside_population", "zero_weight", "missing_exposure", "used"]
BURDEN = ["read", "outside_population", "unknown_group", "used"]


def chapters(results: Results) -> Iterator[Chapter]:
    blocks: list[Block] = [*_surveys(results), *_sample(results), *_burden(results), *_ratios(results)]
    if blocks:
        yield Chapter("inputs", results.say("inputs.title"), blocks, "appendix")


def _surveys(results: Results) -> Iterator[Table]:
    say, years = results.say, dict[str, list[str]]()
    for year, survey in results.config.surveys.items():
        for name, sample in survey.by_name.items():
            years.setdefault(_design(results, sample), []).append(period(year) + (f" ({name})" if name else ""))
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
        + ("" if _sample_of(row) == ALL else f" ({row['sample']})")
        for row in rows
    ]
    return _accounts(results, "sample", rows, labels, SAMPLE)


def _burden(results: Results) -> Iterator[Table]:
    rows, name = results.rows("burden_accounting"), results.name
    labels = [f"{name.title('outcomes', row['outcome'])}: {name('measures', row['measure'])}" for row in rows]
    return _accounts(results, "burden_accounting", rows, labels, BURDEN)


def _ratios(results: Results) -> Iterator[Table]:
    say, name, every = results.say, results.name, results.rows("relative_risks")
    shown = every[: 2 * MOST_ROWS]
    rows: list[Sequence[Cell | str]] = []
    for risk in unique(shown, "risk"):
        rows.append([name.title("risks", risk)])
        for row in (row for row in shown if row["risk"] == risk):
            flags = {"odds": ("odds_ratio",), "hazard": ("hazard_ratio",)}.get(row["ratio_type"], ())
            if flags == ("odds_ratio",) and _evidence(results, row).baseline_risk:
                flags = ("odds_converted",)
            value, lower, upper = (_published(results, row[column]) for column in ("estimate", "lower", "upper"))
            limits = say("page.range", lower=lower, upper=upper) if row["lower"] < row["upper"] else ""
            value = value if known(row, "estimate") else ""
            rows.append([capital(name.outcome(row)), _term(results, row), row["source"], Cell(value, limits, flags)])
    note = say("inputs.ratios_note")
    if len(shown) < len(every):
        note += " " + say("common.first", shown=len(shown), total=len(every), file="relative_risks.csv")
    if rows:
        header = [say("common.outcome"), say("inputs.term"), say("inputs.source"), say("inputs.value")]
        yield Table(say("inputs.ratios"), header, rows, note, labels=3)


def _evidence(results: Results, row: Row) -> Evidence:
    outcome = results.config.risks[row["risk"]].outcomes[row["outcome"]]
    return outcome.measures.get(row["measure"], outcome)


def _published(results: Results, value: float) -> str:
    """With two decimals, as ratios are printed, or more where it has more."""
    return max(results.numbers.fixed(value, 2), results.numbers.plain(value, 4), key=len)


def _term(results: Results, row: Row) -> str:
    """What a published number is for."""
    say, name = results.say, results.name
    if row["form"] == "doubling":
        text = say("inputs.per_doubling")
    elif row["form"] == "fraction":
        text = say("inputs.given_fraction")
    elif known(row, "per"):
        text = say(
            "inputs.per_less" if row["per"] < 0 else "inputs.per", amount=name.amount(row["risk"], abs(row["per"]))
        )
        text += f" ({say('inputs.linear')})" if row["form"] == "linear" else ""
    elif row["form"] == "points":
        text = say("inputs.at", amount=name.amount(row["risk"], row["term"]))
    elif row["form"] in ("formula", "quadratic"):
        formula = say(f"inputs.{row['form']}")
        text = say("inputs.parameter", name=row["term"], formula=formula) if known(row, "estimate") else row["term"]
    else:
        text = capital(name.category(row["risk"], row["term"]))
    return "; ".join([text, *name.applies_to(row["applies_to"])])
