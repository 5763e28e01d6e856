"""What a figure may say in its heading. A difference is claimed only where the intervals do not overlap."""

from collections.abc import Sequence

from burdenflow.report.naming import SEXES, capital
from burdenflow.report.quantities import CHANGE, Quantity, flags_of
from burdenflow.report.results import Results, Row, known, largest_first
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL

MOST_LEADERS = 3
MOST_COMPARED = 8  # among more groups than this, chance alone often parts the highest from the lowest
NOTHING_THERE = {Flag.NOT_APPLICABLE, Flag.NO_BURDEN}


def exceeds(quantity: Quantity, row: Row, other: Row) -> bool:
    """False where either has no interval."""
    return quantity.has_interval(row) and quantity.has_interval(other) and row[quantity.lower] > other[quantity.upper]


def leaders(quantity: Quantity, rows: Sequence[Row], most: int = MOST_LEADERS) -> list[Row]:
    """The fewest rows that stand clearly above all the others. There are none if a withheld one might be higher."""
    ranked = largest_first((row for row in rows if not NOTHING_THERE & set(flags_of([row]))), quantity.value)
    for count in range(1, min(most, len(ranked) // 2) + 1):
        if all(exceeds(quantity, row, other) for row in ranked[:count] for other in ranked[count:]):
            return ranked[:count]
    return []


def contrast(results: Results, quantity: Quantity, what: str, *comparisons: Sequence[Row]) -> str:
    """The clearest thing to say of how `what` differs between people. Each comparison is a set of groups."""
    say, people = results.say, results.name.people
    shown = [[row for row in largest_first(rows, quantity.value) if known(row, quantity.value)] for rows in comparisons]
    for rows in comparisons:
        if len(rows) > 2 and (top := leaders(quantity, rows, 2)):
            if group := _only_group(results, top):
                levels = say.series(_level(results, group, row) for row in top)
                return say("claims.highest_level", what=what, group=results.name("groups", group), levels=levels)
            return capital(say("claims.highest", what=what, people=_together(results, top)))
    shown = [rows for rows in shown if len(rows) > 1]
    for rows in shown:
        if len(rows) <= MOST_COMPARED and exceeds(quantity, rows[0], rows[-1]):
            if group := _only_group(results, rows):
                ends = {"high": _level(results, group, rows[0]), "low": _level(results, group, rows[-1])}
                return say("claims.higher_level", what=what, group=results.name("groups", group), **ends)
            return capital(say("claims.higher", what=what, high=people(rows[0]), low=people(rows[-1])))
    every = largest_first((row for rows in shown for row in rows), quantity.value)
    if not every:
        return ""
    overlap = not any(exceeds(quantity, row, other) for rows in shown for row in rows for other in rows)
    overlap &= all(map(quantity.has_interval, every))
    low, high = (quantity.alike(every).cell(results, row).text for row in (every[-1], every[0]))
    return capital(say("claims.overlapping" if overlap else "claims.ranged", what=what, low=low, high=high))


def _only_group(results: Results, rows: Sequence[Row]) -> str:
    """The group whose levels these are, which a claim must name, since its figure may show other groups too.

    Sexes and ages need no such help, and give ''.
    """
    groups = [group for group in results.groups if rows[0].get(group, ALL) != ALL]
    is_plain = len(groups) != 1 or groups[0] == results.config.age_group or rows[0][groups[0]].lower() in SEXES
    return "" if is_plain else groups[0]


def _level(results: Results, group: str, row: Row) -> str:
    level = results.name.level(group, row[group])
    return level if group == results.name.area and not level.isdigit() else results.say("claims.level", level=level)


def _together(results: Results, rows: Sequence[Row]) -> str:
    """Men aged 65 and over and women aged 65 and over are people aged 65 and over."""
    differing = [group for group in results.groups if len({row.get(group) for row in rows}) > 1]
    if len(differing) == 1 and len(rows) == len(results.config.groups[differing[0]].labels):
        rows = [rows[0] | {differing[0]: ALL}]
    return results.say.series(map(results.name.people, rows))


def direction(change: Row) -> str:
    """`rose` or `fell` where a change's interval leaves out zero, `unclear` where it holds zero, and else ''."""
    if not CHANGE.has_interval(change):
        return ""
    return "rose" if change["lower"] > 0 else "fell" if change["upper"] < 0 else "unclear"
