"""Findings as sentences, built from rows of the tables."""

from dataclasses import replace

from burdenflow.report.blocks import Cell
from burdenflow.report.naming import capital
from burdenflow.report.quantities import CASE_FRACTION, CHANGE, COUNT, FRACTION, SHARE_OF_ALL, Quantity, flags_of
from burdenflow.report.results import HEADLINE, Results, Row, known, largest_first, like
from burdenflow.report.sections.claims import direction, exceeds
from burdenflow.report.sections.phrases import count_year, counted_outcomes, period, words_of
from burdenflow.schema.layouts import ALL, PAF

PARTS = ["population_growth", "ageing", "exposure", "underlying_rates"]
NOTABLE = 0.02  # the least part of a change that is worth naming, as a share of all the parts
NEAR_ENOUGH = 0.06  # how far "one in nine" may lie from the share, as a part of it


def join(*sentences: Cell | None) -> Cell:
    said = [sentence for sentence in sentences if sentence]
    flags = dict.fromkeys(flag for sentence in said for flag in sentence.flags)
    return Cell(" ".join(sentence.text for sentence in said), flags=tuple(flags))


def as_in_chapter(results: Results, count: Row) -> Quantity:
    """The rounding of the table in a count's own chapter."""
    rows = results.rows("attributable", **like(count, "year risk measure"))
    return COUNT.alike(row for row in rows if row["scenario"] == PAF or row["outcome"] == ALL)


def count_cell(results: Results, count: Row) -> Cell:
    return as_in_chapter(results, count).cell(results, count)


def fraction_cell(results: Results, row: Row) -> Cell:
    """A pooled fraction, rounded as in its chapter."""
    return FRACTION.alike(results.broadest(HEADLINE, **like(row, "year risk"))).cell(results, row)


def amount(results: Results, count: Row) -> str:
    """Such as "6,800 deaths (5,600 to 8,000)"."""
    cell = count_cell(results, count)
    return str(Cell(f"{cell.text} {results.name('measures', count['measure'])}", cell.interval))


def one_in(results: Results, count: Row) -> str:
    """A share of all deaths as "one in 24", or '' where no such phrase comes near it."""
    if count["measure"] != "deaths" or not count.get("share_of_all", 0) > 0:
        return ""
    every = (
        round(float(f"{1 / count['share_of_all']:.2g}"))
        if count["share_of_all"] < 0.1
        else round(1 / count["share_of_all"])
    )
    if every < 2 or abs(every * count["share_of_all"] - 1) > NEAR_ENOUGH:
        return ""
    return results.say("common.one_in", count=results.name.number(every))


def burden_sentence(results: Results, row: Row) -> Cell:
    say, words = results.say, words_of(results, row)
    if not known(row, "attributable"):
        return _missing(results, row, words["year"])
    share = one_in(results, row)
    if not share and known(row, "share_of_all") and row["share_of_all"] > 0:
        share = say("findings.of_all", share=SHARE_OF_ALL.cell(results, row).text, **words)
    share = share and say("findings.aside", text=share)
    text = _finding(
        results, row["risk"], "count", "joint", year=words["year"], amount=amount(results, row), share=share
    )
    if known(row, "fraction"):
        share, outcomes = CASE_FRACTION.words(results, row), counted_outcomes(results, row)
        text += " " + say("findings.of_total", share=share, outcomes=outcomes, **words)
    return Cell(text + _if_negative(results, row["attributable"]), flags=flags_of([row]))


def fraction_sentence(results: Results, risk: str, year: str) -> Cell:
    """The pooled fractions of a risk's leading outcomes; without margins, their range over the groups."""
    keys = {"year": year, "risk": risk, "scenario": PAF, "measure": ALL}
    found = [results.broadest(HEADLINE, outcome=outcome, **keys) for outcome in results.outcomes(risk, year)[:3]]
    if not found or not found[0]:
        return _missing(results, {}, period(year))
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


def other_fractions(results: Results, rows: list[Row]) -> Cell | None:
    """Several risks' pooled fractions in one sentence."""
    if not (rows := [row for row in rows if known(row, "estimate")]):
        return None
    say, name = results.say, results.name
    shares = (
        say(
            "findings.share_to",
            share=_share_of_cases(results, row),
            risk=name("risks", row["risk"]),
            year=period(row["year"]),
        )
        for row in rows
    )
    return Cell(say("findings.others", shares="; ".join(shares)), flags=flags_of(rows))


def scenario_sentence(results: Results, risk: str, year: str) -> Cell | None:
    """The scenario that averts most: in counts where there are any."""
    if count := results.count(risk, year):
        column, rows = COUNT.value, results.rows("attributable", **like(count, "year risk outcome measure"))
    else:
        outcome = results.outcomes(risk, year)[0]
        column, rows = FRACTION.value, results.rows(HEADLINE, year=year, risk=risk, outcome=outcome, measure=ALL)
    rows = [row for row in largest_first(rows, column) if row["scenario"] != PAF and known(row, column)]
    return averted(results, rows[0]) if rows else None


def averted(results: Results, row: Row, among_risks: bool = False) -> Cell:
    """What a scenario would avert or add. `among_risks` is for places where its risk is not otherwise named."""
    name, column = results.name, COUNT.value if COUNT.value in row else FRACTION.value
    adds = row[column] < 0
    size = _negated(row, column) if adds else row
    change = []
    # A bare key, such as "one lower", tells a reader nothing.
    if row["scenario"] not in results.config.report.names.scenarios:
        change = [name.without_article(name("risks", row["risk"]))] if among_risks else []
        change += [name.scenario_in_words(row["risk"], row["scenario"])] if row["risk"] in results.config.risks else []
    text = results.say(
        f"findings.{'adds' if adds else 'averts'}",
        scenario=name("scenarios", row["scenario"]),
        change=f" ({': '.join(change)})" if change else "",
        amount=amount(results, size) if column == COUNT.value else _share_of_cases(results, size),
    )
    return Cell(text, flags=flags_of([row]))


def whole_change(results: Results, subject: Row) -> Row:
    """The change from the first survey to the last."""
    rows = results.rows("changes", to_year=subject["year"], **like(subject, "risk outcome scenario measure"))
    return min(rows, key=lambda row: row["from_year"], default={})


def change_sentence(results: Results, row: Row) -> Cell | None:
    if not known(row, "change"):
        return None
    say = results.say
    way = direction(row) if direction(row) in ("rose", "fell") else "change"
    size = _negated(row, "change") if way == "fell" else row
    text = say(
        f"findings.{way}",
        first=count_year(results, row["from_year"]),
        last=count_year(results, row["to_year"]),
        risk=results.name("risks", row["risk"]),
        measure=results.name("measures", row["measure"]),
        change=replace(CHANGE, signed=way == "change").words(results, size),
    )
    if direction(row) == "unclear":
        text += " " + say("findings.unclear_change")
    if forces := drivers(results, row):
        text += f" {forces}."
    return Cell(text, flags=flags_of([row]))


def drivers(results: Results, change: Row) -> str:
    """The parts of a change that did most to raise it and to lower it, or ''."""
    words, least = {}, NOTABLE * sum(abs(change[part]) for part in PARTS if known(change, part))
    if CHANGE.has_interval(change):  # the parts have no intervals, but one within the change's margin may be noise
        least = max(least, (change["upper"] - change["lower"]) / 2)
    for key, sign in [("raised", 1), ("lowered", -1)]:
        if pushes := {part: sign * change[part] for part in PARTS if sign * change[part] > least}:
            words[key] = results.say(f"drivers.{max(pushes, key=pushes.__getitem__)}")
    return capital(results.say(f"findings.{'_and_'.join(words)}", **words)) if words else ""


def group_sentence(results: Results, paf: Row) -> Cell | None:
    """The two ends of the group in which a pooled fraction differs most, if they clearly differ."""
    keys, ends = like(paf, "year risk outcome scenario measure"), []
    for group in results.groups_but_areas:
        rows = largest_first(results.rows(HEADLINE, [group], **keys), "estimate")
        if len(rows) > 1 and all(known(row, "estimate") for row in rows):
            ends.append((rows[-1], rows[0]))
    if not ends:
        return None
    low, high = max(ends, key=lambda pair: pair[1]["estimate"] - pair[0]["estimate"])
    return _range(results, low, high) if exceeds(FRACTION, high, low) else None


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
    return results.say(f"findings.{single}", risk=results.name("risks", risk), **words)


def _range(results: Results, low: Row, high: Row) -> Cell:
    text = results.say(
        "findings.fraction_range",
        year=period(low["year"]),
        outcome=results.name("outcomes", low["outcome"]),
        risk=results.name("risks", low["risk"]),
        low=FRACTION.words(results, low),
        low_group=results.name.people(low),
        high=FRACTION.words(results, high),
        high_group=results.name.people(high),
    )
    return Cell(text, flags=flags_of([low, high]))


def _negated(row: Row, column: str) -> Row:
    return row | {column: -row[column], "lower": -row["upper"], "upper": -row["lower"]}


def _if_negative(results: Results, value: float) -> str:
    return " " + results.say("findings.negative") if value < 0 else ""


def _share_of_cases(results: Results, row: Row) -> str:
    return results.say("findings.share_of_cases", share=fraction_cell(results, row), outcome=results.name.outcome(row))


def _missing(results: Results, row: Row, year: str = "") -> Cell:
    text = results.say("findings.missing_in", year=year) if year else results.say("findings.missing")
    return Cell(text, flags=flags_of([row]))
