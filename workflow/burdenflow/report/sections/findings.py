"""Which findings go on the first page."""

from burdenflow.report.blocks import Cell
from burdenflow.report.charts.forest import LABEL_LETTERS
from burdenflow.report.results import Results, Row, unique
from burdenflow.report.sections import sentences
from burdenflow.schema.layouts import PAF

MOST_RISKS, MOST_BARS = 4, 6
ROOM, LINE = 2250, 60  # in letters: the findings' part of a Letter page, and what starting a new one wastes
WRAPPED = 80  # what a bar's label takes from that with each further line
Finding = tuple[str, Cell]


def key_findings(results: Results, fractions: list[Row], analyses: list[Row]) -> list[Finding]:
    """The leading risks, what else stands out, and the contingency analyses: as many as the page holds."""
    risks, further = _risks(results, fractions) or _bounds(results), _further(results, fractions)
    tables = [
        (sentences.contingency_title(results, row), sentences.contingency_sentence(results, row)) for row in analyses
    ]
    labels = [results.name("risks", risk) for risk in unique(results.ranking or fractions, "risk")[:MOST_BARS]]
    room = ROOM - WRAPPED * sum(len(label) // LABEL_LETTERS for label in labels)
    while len(risks + tables) > 1 and _length(results, risks + further + tables) > room:
        (tables or risks).pop()
    return risks + further + tables


def _length(results: Results, findings: list[Finding]) -> int:
    """Flags are explained twice, in small type: under the findings and under the figure."""
    flags = {flag for _, cell in findings for flag in cell.flags}
    notes = sum(len(results.say.flag(flag)) + LINE for flag in flags)
    return sum(len(term) + len(cell.text) + LINE for term, cell in findings) + notes


def _risks(results: Results, fractions: list[Row]) -> list[Finding]:
    """One joint set and the single risks: in counts where they have any."""
    counted = unique(results.subjects, "risk")
    rows = results.subjects + [row for row in fractions if row["risk"] not in counted]
    later_joints = [row["risk"] for row in rows if row["risk"] in results.config.joint][1:]
    findings = []
    for row in [row for row in rows if row["risk"] not in later_joints][:MOST_RISKS]:
        risk, year = row["risk"], row["year"]
        count = results.count(risk, year)
        finding = (
            sentences.burden_sentence(results, count) if count else sentences.fraction_sentence(results, risk, year)
        )
        scenario = sentences.scenario_sentence(results, risk, year)
        findings.append((results.name.title("risks", risk), sentences.join(finding, scenario)))
    return findings


def _bounds(results: Results) -> list[Finding]:
    """For a report whose only method is `bounds`."""
    rows = results.broadest("bounds", scenario=PAF, year=max(results.config.surveys, default=""))
    return [(results.name.title("risks", row["risk"]), sentences.bounds_sentence(results, row)) for row in rows]


def _further(results: Results, fractions: list[Row]) -> list[Finding]:
    found = {}
    if results.subjects:
        found["trend"] = sentences.change_sentence(results, sentences.whole_change(results, results.subjects[0]))
    elif fractions and not results.name.cell(fractions[0]):
        found["groups"] = sentences.group_sentence(results, fractions[0])
        found["trend"] = sentences.trend_sentence(results, fractions[0])
    return [(results.say(f"summary.{key}"), sentence) for key, sentence in found.items() if sentence]
