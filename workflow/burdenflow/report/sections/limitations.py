"""What limits the estimates: the assumptions, and the flags and warnings that were really raised."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from burdenflow.report.blocks import Block, Chapter, Heading, Paragraph, Table
from burdenflow.report.naming import capital
from burdenflow.report.results import HEADLINE, Results, Row, known, unique
from burdenflow.report.sections.phrases import period
from burdenflow.schema.flags import SEPARATOR, Flag
from burdenflow.schema.layouts import ALL

MOST_SUBJECTS = 6
# The kinds of key in a warning's subject, which has one key or two with a colon between. Other subjects stay as typed.
SUBJECTS = {
    Flag.GROUP_WITHOUT_BURDEN: ["groups"],
    Flag.OUTCOME_WITHOUT_BURDEN: ["outcomes", "measures"],
    Flag.EMPTY_LEVEL: ["groups", "levels"],
    Flag.NO_EFFECT: ["risks", "scenarios"],
    Flag.METHOD_SKIPPED: ["risks", "methods"],
    Flag.LOOKS_LIKE_MISSING_CODE: ["risks"],
    Flag.LOOKS_LIKE_OTHER_UNIT: ["risks"],
    Flag.MOSTLY_CAPPED: ["risks"],
    Flag.OFTEN_MISSING: ["risks"],
    Flag.LARGE_CALIBRATION: ["risks"],
    Flag.JOINT_LOSES_PEOPLE: ["risks"],
    Flag.COUNTS_NEED_METHOD: ["risks"],
    Flag.POPULATION_FROM_SAMPLE: ["samples"],
    Flag.POPULATION_MISMATCH: ["samples"],
    Flag.NO_LIFE_TABLE: ["lacking"],
    Flag.LONELY_PSUS: ["rules"],
}
SHARES = {Flag.MOSTLY_CAPPED, Flag.OFTEN_MISSING, Flag.JOINT_LOSES_PEOPLE}  # the warnings whose number is a share


def chapters(results: Results) -> Iterator[Chapter]:
    say = results.say
    has_risks = bool(len(results.table(HEADLINE)))
    assumptions = {
        "synthetic": results.edition.synthetic,
        "causal": has_risks,
        "transport": has_risks,
        "timing": has_risks,
        "cross_section": "contingency" in results.tables,
        "measurement": True,
        "counts": bool(results.measures),
    }
    texts = {key: say(f"limitations.{key}.text") for key in assumptions}
    if calibrated := [results.name("risks", key) for key, risk in results.config.risks.items() if risk.calibrate]:
        texts["measurement"] = say("limitations.calibrated", risks=say.series(calibrated))
    if any(table.redistribute for table in results.config.burden):
        texts["counts"] = say("limitations.redistributed")
    blocks: list[Block] = [Heading(say("limitations.assumptions"))]
    blocks += [
        Paragraph(texts[key], term=say(f"limitations.{key}.label")) for key, applies in assumptions.items() if applies
    ]
    raised: list[Block] = [*_flags(results), *_warnings(results)] or [Paragraph(say("limitations.none"))]
    yield Chapter("limitations", say("limitations.title"), [*blocks, Heading(say("limitations.raised")), *raised])


def _flags(results: Results) -> Iterator[Table]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for name, table in results.tables.items():
        if "flags" in table:
            for flags, rows in table["flags"].value_counts().items():
                for flag in filter(None, str(flags).split(SEPARATOR) if rows else []):
                    counts[flag][name] += rows
    say, fixed = results.say, results.numbers.fixed
    body = [
        [
            say(f"flags.{flag}.label"),
            capital(say(f"flags.{flag}.text")),
            "; ".join(f"{name}.csv\u00a0({fixed(rows)})" for name, rows in counts[flag].items()),
        ]
        for flag in Flag
        if flag in counts
    ]
    if body:
        header = [say("limitations.flag"), say("limitations.meaning"), say("limitations.rows")]
        yield Table(say("limitations.flags"), header, body, say("limitations.flags_note"), labels=3)


def _warnings(results: Results) -> Iterator[Table]:
    say, notes = results.say, results.rows("notes")
    body = []
    for flag in unique(notes, "flag"):
        years: dict[tuple[str, str], list[str]] = defaultdict(list)
        for row in (row for row in notes if row["flag"] == flag):
            own = years[_subject(results, row), _value(results, row)]
            own += [period(row["year"])] if row["year"] not in ("", ALL) else []
        places = [
            (", ".join(filter(None, [capital(subject), say.series(own)])) + value).strip()
            for (subject, value), own in years.items()
        ]
        more = [say("limitations.more", count=len(places) - MOST_SUBJECTS)] if len(places) > MOST_SUBJECTS else []
        body.append(
            [say(f"flags.{flag}.label"), capital(say(f"flags.{flag}.text")), "; ".join(places[:MOST_SUBJECTS] + more)]
        )
    if body:
        header = [say("limitations.warning"), say("limitations.meaning"), say("limitations.where")]
        yield Table(say("limitations.warnings"), header, body, labels=3)


def _subject(results: Results, note: Row) -> str:
    place = "" if note["subject"] == ALL else note["subject"]
    if kinds := SUBJECTS.get(note["flag"]):
        place = ": ".join(map(results.name, kinds, place.split(": ", len(kinds) - 1)))
    return place


def _value(results: Results, note: Row) -> str:
    if not known(note, "value"):
        return ""
    return f" ({results.numbers.plain(note['value'], 4, percent=note['flag'] in SHARES)})"
