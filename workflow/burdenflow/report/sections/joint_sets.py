"""What a joint set's chapter adds: its make-up, and why its single risks do not add up."""

from collections.abc import Iterator

from burdenflow.report.blocks import Block, Cell, Paragraph, Table, file_name
from burdenflow.report.charts.common import Scale
from burdenflow.report.naming import capital
from burdenflow.report.quantities import COUNT, FRACTION, forest
from burdenflow.report.results import HEADLINE, Results, Row, known, largest_first, like
from burdenflow.report.sections.claims import leaders
from burdenflow.report.sections.phrases import case_note, period, pooled_note, when
from burdenflow.report.sections.study_methods import joint_make_up
from burdenflow.schema.layouts import ALL, PAF

MOST_MEDIATIONS = 6


def description(results: Results, joint: str) -> Iterator[Block]:
    spec, say, name = results.config.joint[joint], results.say, results.name
    by_person, independent = joint_make_up(results, joint=joint, year=results.latest(joint))
    risks, *groups = (say.series(name("risks", risk) for risk in own) for own in (spec.risks, *by_person))
    if not by_person:
        is_apart = not independent and results.years("joint_blocks")
        texts = [say("joint.independent" if independent else "joint.apart" if is_apart else "joint.set", risks=risks)]
    elif not independent:
        texts = [say("joint.members", risks=risks)]
    else:
        texts = [
            say("joint.set", risks=risks),
            say("joint.by_person", groups="; ".join(groups)),
            say("joint.otherwise"),
        ]
    texts += [
        say(
            "joint.mediation",
            outcome=name("outcomes", link.outcome),
            share=results.numbers.plain(link.share, percent=True),
            risk=name("risks", link.risk),
            mediator=name("risks", link.through),
        )
        for link in spec.mediation[:MOST_MEDIATIONS]
    ]
    if len(spec.mediation) > MOST_MEDIATIONS:
        texts.append(say("joint.more_mediation", count=len(spec.mediation) - MOST_MEDIATIONS))
    yield Paragraph(" ".join(texts))


def overlap(results: Results, joint: str, year: str, count: Row) -> Iterator[Block]:
    yield Paragraph(results.say("joint.why"))
    yield from _counts(results, joint, count) if count else _fractions(results, joint, year)


def _counts(results: Results, joint: str, count: Row) -> Iterator[Block]:
    say, name, numbers = results.say, results.name, results.numbers
    shares = largest_first(results.rows("shapley", joint=joint, **like(count, "year outcome measure")), "attributable")
    if not shares:
        return
    alone = [
        results.row("attributable", risk=row["risk"], **like(count, "year outcome scenario measure")) for row in shares
    ]
    alike = COUNT.alike([count, *alone, *shares])
    rows: list[list[Cell | str]] = [
        [
            name.title("risks", share["risk"]),
            alike.cell(results, single),
            alike.cell(results, share),
            numbers.fixed(share["share"], percent=True),
        ]
        for share, single in zip(shares, alone, strict=True)
    ]
    note = case_note(results)
    if known(count, "attributable") and all(known(row, "attributable") for row in alone):
        added = numbers.fixed(sum(row["attributable"] for row in alone), alike.decimals or 0)
        rows.append([say("joint.sum"), added, alike.cell(results, count), numbers.fixed(1, percent=True)])
        note += " " + say("joint.sum_note")
    words = {"measure": name("measures", count["measure"]), "year": when(results, count)}
    yield Paragraph(say("joint.shapley_text"))
    header = [say("common.risk"), say("joint.alone"), say("joint.shapley"), say("joint.share")]
    yield Table(say("joint.table", **words), header, rows, note)
    points = [alike.point(results, count, say("joint.together"), strong=True)]
    points += [alike.point(results, row, name.title("risks", row["risk"]), say("joint.shapley")) for row in shares]
    finding = ""
    if top := leaders(COUNT, shares, 1):
        share = numbers.fixed(top[0]["share"], percent=True)
        finding = capital(say("joint.largest", risk=name("risks", top[0]["risk"]), share=share))
    elif all(map(COUNT.has_interval, shares)):
        finding = say("joint.no_largest")
    caption, scale = say("joint.figure", **words), Scale(capital(words["measure"]))
    yield forest(
        file_name(joint, "overlap"), caption, points, [count, *shares], scale, case_note(results), finding, bars=True
    )


def _fractions(results: Results, joint: str, year: str) -> Iterator[Block]:
    say, name = results.say, results.name
    members = results.config.joint[joint].risks
    keys = {"year": year, "scenario": PAF, "measure": ALL}
    alone = [row for row in results.rows(HEADLINE, by=(), **keys) if row["risk"] in members]
    # The outcome that most of the risks bear on shows the overlap best.
    outcome = max(results.outcomes(joint, year), key=[row["outcome"] for row in alone].count)
    alone = [row for row in alone if row["outcome"] == outcome]
    if together := results.row(HEADLINE, risk=joint, outcome=outcome, **keys):
        alike = FRACTION.alike([together, *alone])
        points = [alike.point(results, together, say("joint.together"), strong=True)]
        points += [alike.point(results, row, name.title("risks", row["risk"]), say("joint.alone")) for row in alone]
        caption = say("joint.fraction_figure", outcome=name("outcomes", outcome), year=period(year))
        rows, scale = [together, *alone], Scale(say("common.share_of_cases"), percent=True)
        yield forest(file_name(joint, "overlap"), caption, points, rows, scale, pooled_note(results, rows), bars=True)
