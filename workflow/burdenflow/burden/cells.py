"""One year's burden or population, summed into the finest cells of the groups that its table has."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from burdenflow.config.surveys import GroupSpec
from burdenflow.core.columns import Floats, Indices, Mask
from burdenflow.core.domains import Domains
from burdenflow.errors import InputError, listing, located
from burdenflow.ingest.count_errors import sides, summed_errors
from burdenflow.ingest.coverage import Coverage, cover


@dataclass(frozen=True)
class Cells:
    groups: Sequence[str]
    """The groups that the table has."""
    index: Indices
    """The domain of each cell."""
    into: sparse.csr_array
    """Which cells (columns) add up to each domain (row)."""
    available: Mask
    """The domains that those groups can tell."""
    value: Floats
    se_together: Floats
    """2 × cells: the distances to the lower and the upper limit, over 1.96, if the rows' errors move together."""
    se_independent: Floats
    suppressed: Floats
    is_wider: Mask
    """The cell also counts people whom a condition excludes."""
    exempt: Mask
    """A condition excludes all of the cell."""
    left_out: float
    redistributed: float
    """How much of the value was moved in from ill-defined causes."""

    @functools.cached_property
    def totals(self) -> Floats:
        """By domain."""
        return self.into @ self.value

    @functools.cached_property
    def active(self) -> Indices:
        """The cells with some burden. The others need no fraction."""
        return np.flatnonzero(self.value > 0)

    @functools.cached_property
    def active_into(self) -> sparse.csr_array:
        return sparse.csr_array(self.into[:, self.active])

    def for_each_level(self, group: str, domains: Domains) -> "Cells":
        """Each level of a group gets the burden of all its levels together, so that they can be compared fairly."""
        whole = domains.across([group])
        groups = [name for name in domains.groups if name in self.groups or name == group]
        index = np.flatnonzero(domains.finest(groups))
        into, nothing = self.into[whole[index]], np.zeros((2, len(index)))
        return replace(
            self,
            groups=groups,
            index=index,
            into=sparse.csr_array(domains.pool[:, index]),
            available=domains.within(groups),
            value=into @ self.value,
            se_together=nothing,
            se_independent=nothing,
            suppressed=into @ self.suppressed,
            is_wider=into @ self.is_wider > 0,
            exempt=into @ ~self.exempt == 0,
        )


def sum_cells(
    rows: pd.DataFrame,
    groups: Mapping[str, GroupSpec],
    domains: Domains,
    conditions: Sequence[str | None],
    codes: Mapping[str, Floats],
    known: dict[Any, Coverage],
) -> Cells:
    """`known` remembers how rows cover the cells, since most outcomes and measures have the same bands."""
    with located(listing(rows["file"].unique())):
        rows = rows[rows["status"] == "used"].reset_index(drop=True)
        if rows.empty:
            raise InputError("no row is inside the population. Check its levels and bands against groups.")
        has = {name: rows[f"group:{name}"].notna() for name in groups}
        if mixed := [name for name, known in has.items() if known.any() != known.all()]:
            raise InputError(f"some rows are split by {mixed[0]} and some are not. Keep one kind.")
        groups = {name: group for name, group in groups.items() if has[name].all()}
        advice = "Add the missing rows, with 0 where that is the count; or leave them out by population or where."
        edges = [f"{side}:{name}" for name, group in groups.items() if group.breaks for side in ("from", "below")]
        key = (
            *conditions,
            *(tuple(rows[column].tolist()) for column in (*(f"group:{name}" for name in groups), *edges)),
        )
        covered = known[key] = known.get(key) or cover(rows, groups, domains, conditions, advice, codes)
    index, cell, kept = covered.index, covered.cell, covered.kept

    def summed(values: pd.Series) -> Floats:
        return np.bincount(cell, np.nan_to_num(values.to_numpy(float)) * kept, len(index))

    errors = rows.loc[kept, ["se", "above"]]
    together, independent = (sides(summed_errors(errors, cell[kept], len(index), each)) for each in (True, False))
    return Cells(
        groups=list(groups),
        index=index,
        into=sparse.csr_array(domains.pool[:, index]),
        available=domains.within(list(groups)),
        value=summed(rows["value"]),
        se_together=together,
        se_independent=independent,
        suppressed=summed(rows.get("suppressed", 0 * rows["value"])),
        is_wider=summed(pd.Series(covered.is_wider)) > 0,
        exempt=covered.exempt,
        left_out=float(rows["value"][~kept].sum()),
        redistributed=float(summed(rows.get("redistributed", 0 * rows["value"])).sum()),
    )
