"""The parts of the methods that depend on a study's own choices: its samples, its evidence and its deaths."""

from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath

from burdenflow.report.blocks import Block, Cell, Paragraph, Statements, Table
from burdenflow.report.naming import capital
from burdenflow.report.quantities import flags_of
from burdenflow.report.results import Results, Row, known, unique
from burdenflow.report.sections.phrases import count_year, period
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL

MOST_RULES = 6


def samples(results: Results) -> Iterator[Block]:
    """Which survey stands behind each risk, where there is any choice."""
    config, say, name = results.config, results.say, results.name
    has_several = any(len(survey.samples) > 1 for survey in config.surveys.values())
    if not has_several and not any(risk.years for risk in config.risks.values()):
        return
    body = []
    for risk, spec in config.risks.items():
        years: dict[str, list[str]] = {}
        for row in results.rows("sample", risk=risk, outcome=ALL):
            years.setdefault(row["sample"], []).append(period(row["year"]))
        sources = [
            say.series(own) if sample == ALL else f"{capital(name('samples', sample))}: {say.series(own)}"
            for sample, own in years.items()
        ]
        body.append([name.title("risks", risk), "; ".join(sources) if spec.exposure else say("study.no_survey")])
    if has_several:
        yield Paragraph(say("study.samples"))
    if body:
        yield Table(say("study.sample_table"), [say("common.risk"), say("common.survey_year")], body, labels=2)


def evidence(results: Results) -> Iterator[Block]:
    say, name, risks, ratios = results.say, results.name, results.config.risks, results.table("relative_risks")

    def with_form(*forms: str) -> list[str]:
        return list(ratios.loc[ratios["form"].isin(forms), "risk"].unique()) if len(ratios) else []

    def listed(keys: Iterable[str]) -> str:
        return say.series(name("risks", key) for key in keys)

    used = {
        "exceptions": with_form("except"),
        "given": with_form("fraction"),
        "curves": with_form("points"),
        "files": [key for key, risk in risks.items() if any(each.file for *_, each in risk.evidence)],
        "constants": with_form("constant", "uniform"),
        "split": [key for key, risk in risks.items() if risk.split],
        "calibration": unique(results.rows("calibration"), "risk"),
    }
    items = [
        (say(f"study.{key}.label"), Cell(say(f"study.{key}.text", risks=listed(keys))))
        for key, keys in used.items()
        if keys
    ]
    own = [
        say("study.own_method.text", risk=name("risks", key), method=name.method(risk.method))
        + (" " + _bounds(results, key) if risk.method.endswith("_truncated") and risk.truncate_at else "")
        for key, risk in risks.items()
        if risk.method
    ]
    items += [(say("study.own_method.label"), Cell(" ".join(own)))] if own else []
    if items:
        yield Statements(items)
    yield from _calibration(results)


def _bounds(results: Results, risk: str) -> str:
    low, high = results.config.risks[risk].truncation
    return results.say(
        "study.own_method.bounds", low=results.numbers.plain(low), high=results.name.amount(risk, high or 0)
    )


def calibration_words(results: Results, row: Row) -> dict[str, str]:
    numbers = results.numbers
    means = {
        key: results.name.amount(row["risk"], row[key], numbers.plain(row[key], 3)) for key in ("survey_mean", "target")
    }
    return means | {"factor": numbers.fixed(row["factor"], 2), "coverage": numbers.fixed(row["coverage"], percent=True)}


def _calibration(results: Results) -> Iterator[Table]:
    say, rows = results.say, results.rows("calibration")
    columns = ["survey_mean", "target", "coverage", "factor"]
    body = [
        [
            results.name.title("risks", row["risk"]),
            period(row["year"]),
            *map(calibration_words(results, row).__getitem__, columns),
        ]
        for row in rows
    ]
    if body:
        header = [say("common.risk"), say("common.survey_year"), *(say(f"study.calibration.{key}") for key in columns)]
        yield Table(say("study.calibration.table"), header, body, say("study.calibration.note"), labels=2)


def joint_make_up(results: Results, **keys: str) -> tuple[list[list[str]], bool]:
    """The widest groups of risks that are multiplied person by person, and whether any are taken as independent."""
    outcomes: dict[tuple[str, ...], dict[float, list[str]]] = {}
    for row in results.rows("joint_blocks", by=(), **keys):
        blocks = outcomes.setdefault((row["year"], row["joint"], row["outcome"], row["measure"]), {})
        blocks.setdefault(row["block"], []).append(row["risk"])
    groups = dict.fromkeys(tuple(risks) for blocks in outcomes.values() for risks in blocks.values() if len(risks) > 1)
    widest = [list(risks) for risks in groups if not any(set(risks) < set(other) for other in groups)]
    return widest, any(len(blocks) > 1 for blocks in outcomes.values())


def joint_sets(results: Results) -> Iterator[Block]:
    by_person, independent = joint_make_up(results)
    mediated = any(spec.mediation for spec in results.config.joint.values())
    used = {"by_person": by_person, "independent": independent, "mediation": mediated}
    if texts := [results.say(f"study.joint.{key}") for key, applies in used.items() if applies]:
        yield Paragraph(" ".join(texts))


def population_source(results: Results) -> str:
    """Where the rates' denominators come from."""
    say = results.say
    if results.config.rates.population:
        return say("study.population_table")
    notes = results.rows("notes", flag=Flag.POPULATION_FROM_SAMPLE)
    named = say.series(f"{results.name('samples', row['subject'])} ({period(row['year'])})" for row in notes)
    return f"{say('study.population_weights')} {say('study.population_sample', samples=named) if notes else ''}".strip()


def deaths(results: Results) -> Iterator[Block]:
    config, say = results.config, results.say
    items = {
        "redistribution": _redistribution(results),
        "years_lost": _years_lost(results),
        "all_causes": say("study.all_causes.text") if config.all_causes else "",
        "life_table": say("study.life_table.text") if len(results.table("life_expectancy")) else "",
    }
    if any(items.values()):
        yield Statements([(say(f"study.{key}.label"), Cell(text)) for key, text in items.items() if text])
    yield from _cause_quality(results)


def _redistribution(results: Results) -> str:
    say = results.say
    rules = dict.fromkeys(
        say("study.redistribution.rule", sources=say.series(rule.sources), targets=say.series(rule.to))
        for table in results.config.burden
        for rule in table.redistribute
    )
    listed = list(rules)[:MOST_RULES] + [say("limitations.more", count=len(rules) - MOST_RULES)] * (
        len(rules) > MOST_RULES
    )
    return say("study.redistribution.text", rules="; ".join(listed)) if rules else ""


def _years_lost(results: Results) -> str:
    say, spec = results.say, results.config.years_lost
    if not spec:
        return ""
    table = (
        say("study.years_lost.file", file=PurePosixPath(spec.table).name)
        if spec.file
        else say(f"study.years_lost.{spec.table}")
    )
    text = say("study.years_lost.text", table=table)
    return (
        f"{text} {say('study.years_lost.open_age', age=results.numbers.plain(spec.open_age))}"
        if spec.open_age
        else text
    )


def _cause_quality(results: Results) -> Iterator[Table]:
    say, numbers = results.say, results.numbers
    rows = [row for row in results.rows("cause_quality", measure="deaths") if known(row, "burden_year")]
    columns = ["all_causes", "ill_defined", "share"] if any(known(row, "all_causes") for row in rows) else []
    columns += ["moved", "not_moved"] if any(table.redistribute for table in results.config.burden) else []
    body: list[list[Cell | str]] = [
        [
            Cell(count_year(results, row["year"]), flags=flags_of([row])),
            *(
                numbers.fixed(row[key], 1, percent=True) if key == "share" else numbers.fixed(row[key])
                for key in columns
            ),
        ]
        for row in rows
    ]
    if body and columns:
        header = [say("common.year"), *(say(f"study.quality.{key}") for key in columns)]
        note = say("study.quality.note") + (f" {say('study.quality.moved_note')}" if "moved" in columns else "")
        yield Table(say("study.quality.table"), header, body, note)


def contrasts(results: Results) -> Iterator[Block]:
    tables = {"smoothing": "smoothing", "differences": "areas", "indices": "inequality"}
    say, used = results.say, [key for key, table in tables.items() if len(results.table(table))]
    if used:
        yield Statements([(say(f"study.{key}.label"), Cell(say(f"study.{key}.text"))) for key in used])
