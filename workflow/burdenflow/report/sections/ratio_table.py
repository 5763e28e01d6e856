"""The appendix's table of the published numbers behind the risks."""

from collections.abc import Iterator, Sequence

import pandas as pd

from burdenflow.report.blocks import Cell, Table
from burdenflow.report.naming import capital
from burdenflow.report.results import Results, Row, known, unique

MOST_ROWS = 60
MOST_POINTS = 6  # a longer curve takes one row
MOST_VARIANTS = 4  # of one outcome by sex, age and so on, where the table would be too long
CONSTANTS = ("constant", "uniform")
OUTCOME = ["risk", "outcome", "measure"]


def blocks(results: Results) -> Iterator[Table]:
    say, every = results.say, results.table("relative_risks")
    if every.empty:
        return
    condensed = _one_row_a_curve(every)
    shown: list[Row] = _thinned(condensed).head(MOST_ROWS).to_dict("records")  # type: ignore[assignment]
    rows: list[Sequence[Cell | str]] = []
    for risk in unique(shown, "risk"):
        rows.append([results.name.title("risks", risk)])
        rows += [
            [_outcome(results, row), _term(results, row), row["source"], _value(results, row)]
            for row in shown
            if row["risk"] == risk
        ]
    notes = [ratios_note(results, [row for row in shown if row["form"] != "uniform"])]
    if len(shown) < len(condensed):
        notes.append(say("common.first", shown=len(shown), total=len(condensed), file="relative_risks.csv"))
    header = [say("common.outcome"), say("inputs.term"), say("inputs.source"), say("inputs.value")]
    if not any(row["source"] for row in shown):
        header, rows = header[:2] + header[3:], [[*row[:2], *row[3:]] for row in rows]
    yield Table(say("inputs.ratios"), header, rows, " ".join(notes), labels=len(header) - 1)


def ratios_note(results: Results, rows: Sequence[Row]) -> str:
    return results.say("inputs.ratios_note" if any(row["lower"] < row["upper"] for row in rows) else "inputs.no_limits")


def _one_row_a_curve(table: pd.DataFrame) -> pd.DataFrame:
    """A long curve keeps its last point, with the number of its points and the place of the first."""
    curves = table.groupby([*OUTCOME, "applies_to", "form"], observed=True, sort=False)["term"]
    is_long = (table["form"] == "points") & (curves.transform("size") > MOST_POINTS)
    table = table.assign(points=curves.transform("size").where(is_long), first=curves.transform("first"))
    return table[~is_long | (curves.cumcount(ascending=False) == 0)]


def _thinned(table: pd.DataFrame) -> pd.DataFrame:
    """So that one outcome's many ages do not crowd out the other risks."""
    for most in (len(table), MOST_VARIANTS, 1):
        variants = table.groupby(OUTCOME, observed=True, sort=False)["applies_to"]
        place = variants.transform(lambda own: pd.factorize(own)[0]).astype(int)
        if len(kept := table[(place < most) | (table["form"] == "except")]) <= MOST_ROWS:
            break
    return kept


def _outcome(results: Results, row: Row) -> str:
    return results.say("inputs.constant") if row["form"] in CONSTANTS else capital(results.name.outcome(row))


def _value(results: Results, row: Row) -> Cell:
    numbers, flags = results.numbers, {"odds": ("odds_ratio",), "hazard": ("hazard_ratio",)}.get(row["ratio_type"], ())
    if flags == ("odds_ratio",):
        outcome = results.config.risks[row["risk"]].outcomes[row["outcome"]]
        flags = ("odds_converted",) if outcome.measures.get(row["measure"], outcome).baseline_risk else flags

    def written(value: float) -> str:
        if row["form"] in ("fraction", *CONSTANTS):
            return numbers.plain(value, percent=row["form"] == "fraction")
        return max(numbers.fixed(value, 2), numbers.plain(value, 4), key=len)  # two decimals, or more where it has more

    limits = results.say("page.range", lower=written(row["lower"]), upper=written(row["upper"]))
    value = written(row["estimate"]) if known(row, "estimate") else ""
    return Cell(value, limits if row["lower"] < row["upper"] else "", flags)


def _term(results: Results, row: Row) -> str:
    """What a published number is for."""
    say, name, form, risk = results.say, results.name, row["form"], row["risk"]
    fixed = {"doubling": "per_doubling", "tenfold": "per_tenfold", "fraction": "given_fraction", "except": "exception"}
    if form in fixed:
        text = say(f"inputs.{fixed[form]}")
    elif form in CONSTANTS:
        text = say("inputs.uniform", name=row["term"]) if form == "uniform" else row["term"]
    elif known(row, "per"):
        amount = name.amount(risk, abs(row["per"]))
        key = "per_less" if row["per"] < 0 else "per_unit" if amount == "1" else "per"
        text = say(f"inputs.{key}", amount=amount)
        text += f" ({say('inputs.linear')})" if form == "linear" else ""
    elif known(row, "points"):
        ends = {"first": name.amount(risk, row["first"]), "last": name.amount(risk, row["term"])}
        text = say("inputs.long_curve", count=results.numbers.fixed(row["points"]), **ends)
    elif form == "points":
        text = say("inputs.at", amount=name.amount(risk, row["term"]))
    elif form in ("formula", "quadratic"):
        formula = say(f"inputs.{form}")
        text = say("inputs.parameter", name=row["term"], formula=formula) if known(row, "estimate") else row["term"]
    else:
        text = capital(name.category(risk, row["term"]))
    return "; ".join([text, *name.applies_to(row["applies_to"])])
