"""Findings as sentences, built from rows of the tables."""

from dataclasses import replace

from burdenflow.report.blocks import Cell
from burdenflow.report.quantities import CASE_FRACTION, CHANGE, COUNT, FRACTION, flags_of
from burdenflow.report.results import HEADLINE, Results, Row, known, largest_first, like
from burdenflow.report.sections.phrases import count_year, counted_outcomes, period, when
from burdenflow.schema.layouts import ALL, PAF

PARTS = ["population_growth", "ageing", "exposure", "underlying_rates"]


def join(*sentences: Cell | None) -> Cell:
    said = [sentence for sentence in sentences if sentence]
    flags = dict.fromkeys(flag for sentence in said for flag in sentence.flags)
    return Cell(" ".join(sentence.text for sentence in said), flags=tuple(flags))


def burden_sentence(results: Results, row: Row) -> Cell:
    year = when(results, row)
    if not known(row, "attributable"):
        return _missing(results, row, year)
    count, measure = COUNT.cell(results, row), results.name("measures", row["measure"])
    text = _finding(results, row["risk"], "count", "joint", year=year, amount=_amount(count, measure))
    if known(row, "fraction"):
        share, outcomes = CASE_FRACTION.words(results, row), counted_outcomes(results, row)
        text += " " + results.say("findings.of_total", share=share, measure=measure, outcomes=outcomes)
    return Cell(text + _if_negative(results, row["attributable"]), flags=count.flags)


def fraction_sentence(results: Results, risk: str, year: str) -> Cell:
    """The pooled fractions of a risk's leading outcomes; without margins, their range over the groups."""
    keys = {"year": year, "risk": risk, "scenario": PAF, "measure": ALL}
    found = [results.broadest(HEADLINE, outcome=outcome, **keys) for outcome in results.outcomes(risk, year)[:3]]
    rows = [row for row in largest_first(found[0], "estimate") if known(row, "estimate")]
    if not rows:
        return _missing(results, found[0][0], period(year))
    if len(rows) > 1:
        return _range(results, rows[-1], rows[0])
    rows += [others[0] for others in found[1:] if len(others) == 1 and known(others[0], "estimate")]
    shares = results.say.series(_share_of_cases(results, row) for row in rows)
    text = _finding(results, risk, "fraction", "joint_fraction", year=period(year), shares=shares)
    text += _if_negative(results, min(row["estimate"] for row in rows))
    # Beside counts, it would pass for a share weighted by cases.
    return Cell(f"{text} {results.say('findings.pooled')}" if results.measures else text, flags=flags_of(rows))


def scenario_sentence(results: Results, risk: str, year: str) -> Cell | None:
    """The scenario that averts most: in counts where there are any."""
    count = results.count(risk, year)
    counts = results.rows("attributable", **like(count, "year risk outcome measure")) if count else []
    quantity = COUNT if counts else FRACTION
    rows = counts or results.rows(HEADLINE, year=year, risk=risk, outcome=results.outcomes(risk, year)[0], measure=ALL)
    rows = [row for row in largest_first(rows, quantity.value) if row["scenario"] != PAF and known(row, quantity.value)]
    if not rows:
        return None
    row, adds = rows[0], rows[0][quantity.value] < 0
    if adds:
        row = _negated(row, quantity.value)
    measure = results.name("measures", row["measure"])
    amount = _amount(COUNT.cell(results, row), measure) if counts else _share_of_cases(results, row)
    scenario = results.name("scenarios", row["scenario"])
    # A bare key, such as "one lower", tells a reader nothing.
    is_clear = row["scenario"] in results.config.report.names.scenarios or risk in results.config.joint
    change = "" if is_clear else f" ({results.name.scenario_in_words(risk, row['scenario'])})"
    text = results.say(f"findings.{'adds' if adds else 'averts'}", scenario=scenario, change=change, amount=amount)
    return Cell(text, flags=flags_of([row]))


def whole_change(results: Results, subject: Row) -> Row:
    """The change from the first survey to the last."""
    rows = results.rows("changes", to_year=subject["year"], **like(subject, "risk outcome scenario measure"))
    return min(rows, key=lambda row: row["from_year"], default={})


def change_sentence(results: Results, row: Row) -> Cell | None:
    if not known(row, "change"):
        return None
    say = results.say
    way = "rose" if row["lower"] > 0 else "fell" if row["upper"] < 0 else "change"
    size = _negated(row, "change") if way == "fell" else row
    text = say(
        f"findings.{way}",
        first=count_year(results, row["from_year"]),
        last=count_year(results, row["to_year"]),
        risk=results.name("risks", row["risk"]),
        measure=results.name("measures", row["measure"]),
        change=replace(CHANGE, signed=way == "change").words(results, size),
    )
    if row["lower"] <= 0 <= row["upper"]:
        text += " " + say("findings.unclear_change")
    for key, sign in [("upward", 1), ("downward", -1)]:
        if pushes := {part: sign * row[part] for part in PARTS if sign * row[part] > 0}:
            text += " " + say(f"findings.{key}", part=say(f"parts.{max(pushes, key=pushes.__getitem__)}"))
    return Cell(text, flags=flags_of([row]))


def group_sentence(results: Results, paf: Row) -> Cell | None:
    """The two ends of the group in which a pooled fraction differs most."""
    keys, ends = like(paf, "year risk outcome scenario measure"), []
    for group in results.groups:
        rows = largest_first(results.rows(HEADLINE, [group], **keys), "estimate")
        if len(rows) > 1 and all(known(row, "estimate") for row in rows):
            ends.append((rows[-1], rows[0]))
    if not ends:
        return None
    low, high = max(ends, key=lambda pair: pair[1]["estimate"] - pair[0]["estimate"])
    return _range(results, low, high)


def trend_sentence(results: Results, paf: Row) -> Cell | None:
    rows = results.rows(HEADLINE, **like(paf, "risk outcome scenario measure"))
    rows = sorted((row for row in rows if known(row, "estimate")), key=lambda row: row["year"])
    if len(rows) < 2:
        return None
    text = results.say(
        "findings.trend",
        outcome=results.name("outcomes", paf["outcome"]),
        risk=results.name("risks", paf["risk"]),
        first=period(rows[0]["year"]),
        then=FRACTION.words(results, rows[0]),
        last=period(rows[-1]["year"]),
        now=FRACTION.words(results, rows[-1]),
    )
    return Cell(text, flags=flags_of([rows[0], rows[-1]]))


def bounds_sentence(results: Results, row: Row) -> Cell:
    if not known(row, "lower") or not known(row, "upper"):
        return _missing(results, row)
    ends = {end: results.name.amount(row["risk"], row[f"range_{end}"]) for end in ("min", "max")}
    ends |= {end: results.numbers.fixed(row[end], 1, percent=True) for end in ("lower", "upper")}
    return Cell(results.say("findings.bounds", outcome=results.name.outcome(row), **ends), flags=flags_of([row]))


def contingency_headline(results: Results, analysis: str) -> Row:
    """The latest crude PAF, by the analysis's first method."""
    years = results.years("contingency", analysis=analysis)
    keys = {"analysis": analysis, "level": ALL, "adjusted_for": "none", "measure": PAF}
    return results.row("contingency", year=years[-1], **keys) if years else {}


def contingency_title(results: Results, paf: Row) -> str:
    title = results.name.title("analyses", paf["analysis"])
    return title if paf["year"] == ALL else f"{title}, {period(paf['year'])}"


def contingency_sentence(results: Results, paf: Row) -> Cell:
    par = results.row("contingency", measure="par", **like(paf, "year analysis level adjusted_for method"))
    if not known(paf, "estimate") or not known(par, "estimate"):
        return _missing(results, paf)
    text = results.say("findings.contingency", paf=FRACTION.words(results, paf), par=FRACTION.words(results, par))
    return Cell(text + _if_negative(results, paf["estimate"]), flags=flags_of([paf, par]))


def _finding(results: Results, risk: str, single: str, joint: str, **words: str) -> str:
    """A joint set's finding names its risks, which need not be all those of the report."""
    if risk in results.config.joint:
        return results.say(f"findings.{joint}", risks=results.name.members(risk), **words)
    return results.say(f"findings.{single}", **words)


def _range(results: Results, low: Row, high: Row) -> Cell:
    text = results.say(
        "findings.fraction_range",
        year=period(low["year"]),
        outcome=results.name("outcomes", low["outcome"]),
        risk=results.name("risks", low["risk"]),
        low=FRACTION.words(results, low),
        low_group=results.name.cell(low),
        high=FRACTION.words(results, high),
        high_group=results.name.cell(high),
    )
    return Cell(text, flags=flags_of([low, high]))


def _negated(row: Row, column: str) -> Row:
    return row | {column: -row[column], "lower": -row["upper"], "upper": -row["lower"]}


def _if_negative(results: Results, value: float) -> str:
    return " " + results.say("findings.negative") if value < 0 else ""


def _amount(count: Cell, measure: str) -> str:
    return str(Cell(f"{count.text} {measure}", count.interval))


def _share_of_cases(results: Results, row: Row) -> str:
    return results.say("findings.share_of_cases", share=FRACTION.words(results, row), outcome=results.name.outcome(row))


def _missing(results: Results, row: Row, year: str = "") -> Cell:
    text = results.say("findings.missing_in", year=year) if year else results.say("findings.missing")
    return Cell(text, flags=flags_of([row]))
