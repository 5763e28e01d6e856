"""Representative people for rows that stand for whole bands, so that a condition can be tried on a table.

Such rows have a column `group:G` for each group that they are split by, and `from:G` and `below:G` for a band.
"""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from burdenflow.config.surveys import GroupSpec
from burdenflow.core.columns import ROW, Floats, Indices, Mask, codes_column
from burdenflow.core.domains import Domains
from burdenflow.core.expressions import all_of, condition
from burdenflow.core.parts import Members
from burdenflow.ingest.joining import relabelled
from burdenflow.notation.codes import level_key
from burdenflow.notation.formulas import parse

OLDEST = 110  # an open band is tried up to this value, or just past its start
MOST_STEPS = 200


def rows_for(places: Mapping[str, Indices], groups: Mapping[str, GroupSpec]) -> pd.DataFrame:
    """Rows for whole levels and bands of the config."""
    columns = {}
    for name, group in groups.items():
        columns[f"group:{name}"] = np.array(group.labels)[places[name]]
        if group.breaks:
            edges = np.append(group.breaks, np.inf)
            columns[f"from:{name}"], columns[f"below:{name}"] = edges[places[name]], edges[places[name] + 1]
    return pd.DataFrame(columns, index=None if columns else [0])


def grids(groups: Mapping[str, GroupSpec], rows: pd.DataFrame) -> dict[str, Floats]:
    """The values to try in each banded group: every whole number, and every edge."""
    found = {}
    for name, group in groups.items():
        if group.breaks:
            edges = np.concatenate([group.breaks, rows[f"from:{name}"], rows[f"below:{name}"]]).astype(float)
            edges = edges[np.isfinite(edges)]
            low, high = np.ceil(group.breaks[0]), max(OLDEST, edges.max() + 1)
            found[name] = np.union1d(edges, np.arange(low, high + 1, np.ceil((high - low) / MOST_STEPS)))
    return found


def probe(
    groups: Mapping[str, GroupSpec],
    rows: pd.DataFrame,
    grid: Mapping[str, Floats],
    codes: Mapping[str, Floats] | None = None,
) -> Members:
    """A row that is not split by a group stands for all of its levels."""
    row = np.arange(len(rows))
    values: dict[str, Indices] = {}
    for name, group in groups.items():
        if group.breaks:
            start = np.searchsorted(grid[name], rows[f"from:{name}"].astype(float).fillna(group.breaks[0]))
            end = np.searchsorted(grid[name], rows[f"below:{name}"].astype(float).fillna(np.inf))
        else:
            place = places_of(rows, name, group)
            start, end = np.maximum(place, 0), np.where(place < 0, len(group.levels), place + 1)
        counts = (end - start)[row]
        again = np.repeat(np.arange(len(row)), counts)
        values = {other: column[again] for other, column in values.items()}
        values[name] = start[row][again] + np.arange(len(again)) - (np.cumsum(counts) - counts)[again]
        row = row[again]
    people = {ROW: row}
    for name, group in groups.items():
        if group.breaks:
            people[name] = grid[name][values[name]]
        else:
            people[name] = pd.Categorical.from_codes(values[name], group.levels)
            numbers = [key if isinstance(key, float) else np.nan for key in map(level_key, group.levels)]
            people[codes_column(name)] = np.array((codes or {}).get(name, numbers))[values[name]]
    return Members(people, row)


def meets(members: Members, conditions: Iterable[str | None]) -> Floats:
    """Whether each probe meets all the conditions: unknown where that depends on something that the table lacks."""
    truths = [np.ones(len(members.part))]
    for text in filter(None, conditions):
        expression, people = parse(text), dict(members.people)
        for name in expression.names:
            column = people.setdefault(name, np.full(len(members.part), np.nan))
            if isinstance(column, pd.Categorical):  # a level outside the group is simply not met
                people[name] = relabelled(column, list(column.categories), [*column.categories, *expression.texts])
        if "missing(" in text.replace(" ", "") and not set(expression.names) <= set(members.people):
            truths.append(np.full(len(members.part), np.nan))
        else:
            truths.append(condition(text)(people))
    return all_of(*truths)


def by_row(members: Members, where: np.ndarray, rows: int) -> Indices:
    """How many probes of each row are among these."""
    return np.bincount(members.part[where], minlength=rows)


def allows(groups: Mapping[str, GroupSpec], rows: pd.DataFrame, condition: str | None) -> tuple[Mask, Mask]:
    """The rows that a condition takes whole, and those that it may cut through."""
    members = probe(groups, rows, grids(groups, rows))
    truth = meets(members, [condition])
    some, not_all = (by_row(members, where, len(rows)) > 0 for where in (truth != 0, truth != 1))
    return some & ~not_all, some & not_all


def places_of(rows: pd.DataFrame, name: str, group: GroupSpec) -> Indices:
    return pd.Index(group.labels).get_indexer(rows[f"group:{name}"].astype(object))


def domain_of(rows: pd.DataFrame, groups: Mapping[str, GroupSpec], domains: Domains) -> Indices:
    return domains.index({name: places_of(rows, name, group) for name, group in groups.items()}, len(rows))
