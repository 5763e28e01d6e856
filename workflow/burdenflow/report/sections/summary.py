"""One page of key findings, and the foreword."""

from collections.abc import Iterator
from dataclasses import replace

from burdenflow.report.blocks import Block, Cell, Chapter, Figure, Paragraph, Prose, Statements
from burdenflow.report.charts.common import Scale
from burdenflow.report.naming import capital
from burdenflow.report.quantities import FRACTION, GAIN, SHARE_OF_ALL, forest
from burdenflow.report.results import HEADLINE, Results, Row, in_order, known, largest_first, like
from burdenflow.report.sections import overview, sentences
from burdenflow.report.sections.findings import MOST_BARS, key_findings
from burdenflow.report.sections.phrases import (
    cut_note,
    has_intervals,
    level_of_confidence,
    period,
    pooled_note,
    words_of,
)
from burdenflow.report.user_files import markdown_of
from burdenflow.schema.layouts import ALL, PAF

MOST_CARDS = 3
Card = tuple[Cell, str]


def chapters(results: Results) -> Iterator[Chapter]:
    say = results.say
    fractions = _leading_fractions(results)
    analyses = [row for name in results.config.contingency if (row := sentences.contingency_headline(results, name))]
    cards = _count_cards(results) or _fraction_cards(results, fractions) or _contingency_cards(results, analyses)
    figures = (
        [overview.ranking(results, "ranking", MOST_BARS)]
        if len(results.ranking) > 1
        else _fractions(results, fractions)
    )
    blocks: list[Block] = [Statements(key_findings(results, fractions, analyses), cards[:MOST_CARDS]), *figures]
    kind = "counts" if results.ranking else "fractions" if results.config.risks else "contingency"
    reading = _coverage(results) + say(f"summary.reading_{kind}")
    if "dalys" in results.measures[:2]:
        reading += " " + say("summary.dalys")
    reading += " " + say(
        "summary.reading" if has_intervals(results) else "summary.no_intervals", level=level_of_confidence(results)
    )
    yield Chapter(
        "summary", say("summary.title"), [*blocks, Paragraph(reading, "aside", say("summary.how"))], "summary"
    )
    if foreword := results.config.report.foreword:
        yield Chapter("foreword", say("summary.foreword"), [Prose(markdown_of(foreword))], "front")


def _coverage(results: Results) -> str:
    config, text = results.config, ""
    if (age := config.groups.get(config.age_group or "")) and age.breaks and age.breaks[0] > 0:
        text += results.say("summary.ages", age=results.numbers.plain(age.breaks[0])) + " "
    # A group with one level, such as women, narrows the population as a condition does.
    conditions = [
        f"{results.name('groups', group)} = {results.name.level(group, spec.labels[0])}"
        for group, spec in config.groups.items()
        if len(spec.labels) == 1 and not (text and spec is age)
    ]
    conditions += [results.name.condition(config.population)] if config.population else []
    if conditions:
        text += results.say("methods.condition", condition="; ".join(conditions)) + " "
    return text


def _leading_fractions(results: Results) -> list[Row]:
    """Each risk's latest PAF for its leading outcome, the widest joint set first."""
    rows = []
    for risk in [*results.config.joint, *results.config.risks]:
        if year := results.latest(risk):
            keys = {"year": year, "risk": risk, "outcome": results.outcomes(risk, year)[0], "measure": ALL}
            rows += largest_first(results.broadest(HEADLINE, scenario=PAF, **keys), "estimate")[:1]
    widths = {name: len(spec.risks) for name, spec in results.config.joint.items()}
    return sorted(largest_first(rows, "estimate"), key=lambda row: -widths.get(row["risk"], 1))


def _count_cards(results: Results) -> list[Card]:
    """The leading subject's share of all deaths, its counts, its cost in life expectancy, and its best scenario."""
    if not results.subjects:
        return []
    say, lead, cards = results.say, results.subjects[0], []
    keys, words = like(lead, "year risk outcome scenario"), words_of(results, lead)
    has_share = known(lead, "share_of_all") and lead["share_of_all"] > 0
    if has_share:
        cards.append((SHARE_OF_ALL.cell(results, lead), say("summary.share_card", **words)))
    measures = in_order(results.measures, [lead["measure"], "ylls"])[:2]
    counts = [results.row("attributable", measure=measure, **keys) for measure in measures]
    life = results.row("life_expectancy", **like(lead, "year risk scenario"))
    has_life = known(life, "gain") and life["gain"] > 0
    counts = counts[-1:] if has_share and has_life else counts
    cards += [_count_card(results, row) for row in counts if known(row, "attributable")]
    if has_life:
        gain = GAIN.cell(results, life)
        cards.append((replace(gain, text=say("common.years", count=gain.text)), say("summary.life_card", **words)))
    scenarios = results.rows("attributable", **like(lead, "year risk outcome measure"))
    rows = largest_first(
        (row for row in scenarios if row["scenario"] != PAF and row["attributable"] > 0), "attributable"
    )
    return cards + [_count_card(results, row) for row in rows[:1] + results.subjects[1:] if known(row, "attributable")]


def _count_card(results: Results, row: Row) -> Card:
    key = "summary.count_card" if row["scenario"] == PAF else "summary.averted_card"
    scenario = results.name("scenarios", row["scenario"])
    return sentences.count_cell(results, row), results.say(key, scenario=scenario, **words_of(results, row))


def _fraction_cards(results: Results, fractions: list[Row]) -> list[Card]:
    rows = fractions if len(fractions) != 1 else _with_scenarios(results, fractions[0])
    return [
        (
            sentences.fraction_cell(results, row),
            results.say(
                "summary.fraction_card" if row["scenario"] == PAF else "summary.scenario_card",
                outcome=results.name.outcome(row),
                risk=results.name("risks", row["risk"]),
                scenario=results.name("scenarios", row["scenario"]),
                year=period(row["year"]),
            ),
        )
        for row in rows
        if row["estimate"] >= 0 and not results.name.cell(row)  # one group must not pass for the whole
    ]


def _contingency_cards(results: Results, analyses: list[Row]) -> list[Card]:
    return [
        (
            FRACTION.cell(results, row),
            results.say("summary.contingency_card", name=results.name("analyses", row["analysis"])),
        )
        for row in analyses
        if known(row, "estimate")
    ]


def _with_scenarios(results: Results, paf: Row) -> list[Row]:
    rows = results.rows(HEADLINE, **like(paf, "year risk outcome measure"))
    return [paf, *largest_first((row for row in rows if row["scenario"] != PAF), "estimate")]


def _fractions(results: Results, fractions: list[Row]) -> list[Figure]:
    single = len(fractions) == 1 and not results.name.cell(fractions[0])
    every = _with_scenarios(results, fractions[0]) if single else fractions
    if len(fractions) == 1 and not single:
        every = largest_first(
            results.broadest(HEADLINE, **like(every[0], "year risk outcome scenario measure")), "estimate"
        )
    if results.ranking or len(every) < 2:
        return []
    rows, name = every[:MOST_BARS], results.name
    labels = [
        name.title("scenarios", row["scenario"])
        if single
        else f"{name.title('risks', row['risk'])}: {name.outcome(row)}"
        for row in rows
    ]
    points = [FRACTION.alike(rows).point(results, row, label) for row, label in zip(rows, labels, strict=True)]
    caption = results.say(
        "summary.scenarios" if single else "summary.fractions",
        outcome=name.outcome(rows[0]),
        year=period(rows[0]["year"]),
    )
    note = pooled_note(results, rows) + cut_note(results, len(rows), len(every), "fractions")
    top, finding = rows[1] if single else rows[0], ""
    if top["estimate"] > 0 and single:
        finding = sentences.averted(results, top).text.removesuffix(".")
    elif top["estimate"] > 0:
        words = {
            "risk": name("risks", top["risk"]),
            "outcome": name.outcome(top),
            **name.measure_words("cases"),
        }
        finding = capital(results.say("overview.cell", share=FRACTION.alike(rows).words(results, top), **words))
    scale = Scale(results.say("common.share_of_cases"), True)
    return [forest("fractions", caption, points, rows, scale, note, finding, bars=True)]
