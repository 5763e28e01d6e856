"""The key findings: the burden in all, then each thing that stands out, said once."""

from collections.abc import Iterator

from burdenflow.report.blocks import Cell
from burdenflow.report.naming import capital
from burdenflow.report.quantities import COUNT, GAIN, flags_of
from burdenflow.report.results import Results, Row, known, largest_first, like, unique
from burdenflow.report.sections import sentences
from burdenflow.report.sections.area_results import area_series, range_sentence
from burdenflow.report.sections.claims import leaders
from burdenflow.report.sections.patterns import Pattern
from burdenflow.report.sections.phrases import words_of
from burdenflow.report.sections.social_gradient import gradient_finding, gradient_series
from burdenflow.schema.layouts import ALL, PAF

MOST_FINDINGS, MOST_NAMED, MOST_BARS = 8, 3, 12
Finding = tuple[str, Cell]


def key_findings(results: Results, fractions: list[Row], analyses: list[Row]) -> list[Finding]:
    counted = unique(results.subjects, "risk")
    pooled = [row for row in fractions if row["risk"] not in counted]
    found = list(_of_counts(results)) if counted else list(_of_fractions(results, pooled)) or _bounds(results)
    found += [_of_risk(results, row) for row in pooled[:MOST_NAMED]] if counted else []
    found += _of_contrasts(results)
    found += [
        (sentences.contingency_title(results, row), sentences.contingency_sentence(results, row)) for row in analyses
    ]
    return found[:MOST_FINDINGS]


def _of_counts(results: Results) -> Iterator[Finding]:
    lead = results.subjects[0]
    yield results.name.title("risks", lead["risk"]), sentences.burden_sentence(results, lead)
    scenarios = results.rows("attributable", **like(lead, "year outcome measure"))
    best = largest_first((row for row in scenarios if row["scenario"] != PAF), "attributable")[:1]
    found = {
        "years": sentences.join(*_years_lost(results, lead), _life_expectancy(results, lead)),
        "risks": _leading_risks(results),
        "people": sentences.join(_leading_outcome(results, lead), _who(results, lead)),
        "trend": sentences.change_sentence(results, sentences.whole_change(results, lead)),
        "scenario": sentences.averted(results, best[0], among_risks=True)
        if best and known(best[0], "attributable")
        else None,
    }
    yield from (
        (results.say(f"summary.{key}"), sentence) for key, sentence in found.items() if sentence and sentence.text
    )


def _of_contrasts(results: Results) -> Iterator[Finding]:
    for each in area_series(results)[:1]:
        yield results.say("summary.places"), range_sentence(each)
    for series in list(gradient_series(results).values())[:1]:
        yield results.say("summary.inequality"), gradient_finding(series[0])


def _years_lost(results: Results, lead: Row) -> Iterator[Cell]:
    rows = [
        results.row("attributable", measure=key, **like(lead, "year risk outcome scenario"))
        for key in ("ylls", "dalys")
    ]
    if rows := [row for row in rows if known(row, "attributable") and row["measure"] != lead["measure"]]:
        amounts = results.say.series(sentences.amount(results, row) for row in rows)
        yield Cell(results.say("findings.years_lost", amounts=amounts), flags=flags_of(rows))


def _life_expectancy(results: Results, lead: Row) -> Cell | None:
    row = results.row("life_expectancy", **like(lead, "year risk scenario"))
    if not known(row, "gain") or row["gain"] <= 0:
        return None
    gain = GAIN.cell(results, row)
    years = Cell(results.say("common.years", count=gain.text), gain.interval)
    return Cell(results.say("findings.life_expectancy", gain=years), flags=gain.flags)


def _leading_risks(results: Results) -> Cell | None:
    say, rows = results.say, [row for row in results.ranking[:MOST_NAMED] if known(row, "attributable")]
    if len(results.ranking) < 2 or len(rows) < 2:
        return None
    alike = COUNT.alike(results.ranking[:MOST_BARS])  # as in the figure below
    named = [
        say("findings.risk_with", risk=results.name("risks", row["risk"]), count=alike.cell(results, row).text)
        for row in rows
    ]
    words = words_of(results, rows[0])
    if len(leaders(COUNT, results.ranking)) == 1:
        text = say("findings.clear_leader", count=alike.words(results, rows[0]), others=say.series(named[1:]), **words)
    else:
        text = say("findings.close_leaders", risks=say.series(named), **words)
    return Cell(capital(text), flags=flags_of(rows))


def _leading_outcome(results: Results, lead: Row) -> Cell | None:
    rows = [
        row for row in results.rows("attributable", **like(lead, "year risk scenario measure")) if row["outcome"] != ALL
    ]
    key, top = "leading_outcome", leaders(COUNT, rows, 1)
    if len(rows) > 1 and all(known(row, "attributable") and not COUNT.has_interval(row) for row in rows):
        key, top = "largest_outcome", largest_first(rows, "attributable")[:1]
    if not top:
        return None
    words = {"outcome": results.name("outcomes", top[0]["outcome"]), "amount": sentences.amount(results, top[0])}
    return Cell(results.say(f"findings.{key}", **words), flags=flags_of(top))


def _who(results: Results, lead: Row) -> Cell | None:
    """The group of age and sex with clearly the most, if there is one."""
    pattern = Pattern(results, "attributable", COUNT, like(lead, "risk outcome scenario measure"))
    rows = pattern.by_age(lead["year"], "")[1] or pattern.rows(pattern.sex(lead["year"]), year=lead["year"])
    if not (top := leaders(COUNT, rows, 2)):
        return None
    groups = (
        results.say("findings.risk_with", risk=results.name.people(row), count=COUNT.alike(top).cell(results, row).text)
        for row in top
    )
    return Cell(
        results.say("findings.who", people=results.say.series(groups), **words_of(results, lead)), flags=flags_of(top)
    )


def _of_risk(results: Results, row: Row) -> Finding:
    risk, year = row["risk"], results.latest(row["risk"])
    count = results.count(risk, year)  # in another year or measure than the report leads with
    finding = sentences.burden_sentence(results, count) if count else sentences.fraction_sentence(results, risk, year)
    return results.name.title("risks", risk), finding


def _of_fractions(results: Results, fractions: list[Row]) -> Iterator[Finding]:
    """For a report without counts."""
    if not fractions:
        return
    lead, say = fractions[0], results.say
    yield _of_risk(results, lead)
    whole = not results.name.cell(lead)
    found = {
        "others": sentences.other_fractions(results, fractions[1 : 1 + MOST_NAMED]),
        "groups": sentences.group_sentence(results, lead) if whole else None,
        "trend": sentences.trend_sentence(results, lead) if whole else None,
        "scenario": sentences.scenario_sentence(results, lead["risk"], lead["year"]),
    }
    yield from ((say(f"summary.{key}"), sentence) for key, sentence in found.items() if sentence)


def _bounds(results: Results) -> list[Finding]:
    """For a report whose only method is `bounds`."""
    rows = results.broadest("bounds", scenario=PAF, year=max(results.config.surveys, default=""))
    return [(results.name.title("risks", row["risk"]), sentences.bounds_sentence(results, row)) for row in rows]
