"""Weighted totals of a survey's respondents by subgroup, with their design-based errors."""

import functools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from burdenflow.core.columns import Columns, Floats, Indices, Mask, take
from burdenflow.core.design import ClusterDesign, Design, Totaller
from burdenflow.core.error_sources import Kind, Redraws, Shift
from burdenflow.core.uncertain import Uncertain

PerPerson = Callable[[Shift], Floats]
"""A value for each person, under any shift of the risk parameters."""


@dataclass(frozen=True, eq=False)
class Sample:
    """The respondents in an analysis, each in one cell. `rows`, `cell` and the variables are (people,).

    The whole design is kept, so that a subgroup's variance is that of a domain, and not of a smaller survey.
    """

    design: Design
    rows: Indices
    """The selected people's rows in the design."""
    people: Columns
    cell: Indices
    pool: sparse.csr_array
    """Which cells (columns) make up each domain (row)."""
    redraws: Redraws = Redraws()  # noqa: RUF009

    @classmethod
    def whole(cls, design: Design, people: Columns, redraws: Redraws = Redraws()) -> "Sample":  # noqa: B008
        """Everyone with a weight, as one domain."""
        rows = np.flatnonzero(design.weight > 0)
        return cls(design, rows, take(people, rows), np.zeros_like(rows), identity(1), redraws)

    def where(self, keep: Mask) -> "Sample":
        return self if keep.all() else self._of(np.flatnonzero(keep))

    def spread(self, domains: Indices) -> "Sample":
        """These domains as cells of their own, in order; a person is repeated in each domain that holds them."""
        members = self.pool[domains] @ self._weighted
        members.sort_indices()
        cell = np.repeat(np.arange(len(domains)), np.diff(members.indptr))
        return replace(self._of(members.indices), cell=cell, pool=identity(len(domains)))

    def refined(self, kind: Indices, kinds: int) -> "Sample":
        """The same domains, with each cell split by each person's kind, from 0 to `kinds` − 1."""
        return replace(self, cell=self.cell * kinds + kind, pool=sparse.kron(self.pool, np.ones((1, kinds)), "csr"))

    def slices(self) -> Iterator[slice]:
        """The people of each cell of a `spread` sample."""
        edges = np.searchsorted(self.cell, np.arange(self.pool.shape[1] + 1))
        return map(slice, edges[:-1], edges[1:])

    def _of(self, places: Indices) -> "Sample":
        return replace(self, rows=self.rows[places], people=take(self.people, places), cell=self.cell[places])

    @functools.cached_property
    def weight(self) -> Floats:
        return self.design.weight[self.rows]

    @functools.cached_property
    def n(self) -> Floats:
        return self.pool @ np.bincount(self.cell, minlength=self.pool.shape[1])

    @functools.cached_property
    def df(self) -> Floats:
        return self.design.degrees_of_freedom(self.rows, self.cell, self.pool)

    @functools.cached_property
    def size(self) -> Uncertain:
        """The sum of weights in each domain."""
        return self.total_of(np.ones(len(self.rows)))

    def count(self, who: Mask) -> Floats:
        """How many of these respondents each domain has."""
        return self.pool @ np.bincount(self.cell, who, self.pool.shape[1])

    def sums(self, values: Floats) -> Floats:
        """Σ weight · value in each domain, without errors: from (people,) to (domains,)."""
        return self.pool @ (self._weighted @ values)

    def total_of(self, values: Floats) -> Uncertain:
        return self.totals(lambda shift: values)

    def totals(self, values: PerPerson, directions: Iterable[str] = ()) -> Uncertain:
        """Σ weight · value in each domain, (domains,), with the survey's error and that of each risk parameter."""
        totals = self._totaller(values({}))
        recomputed = dict(totals.recomputed)
        with np.errstate(all="ignore"):
            for source, shifts in self.redraws.shifts(directions).items():
                again = map(values, shifts)
                if source.kind is Kind.BOOTSTRAP:
                    again = map(np.multiply, again, self._bootstrap_multipliers())
                recomputed[source] = self.redraws.redrawn(source, [self._weighted @ each for each in again])
        return replace(totals, recomputed=recomputed).summed(self.pool)

    def _bootstrap_multipliers(self) -> Iterator[Floats]:
        multipliers = self.design.multipliers(self.redraws)
        assert isinstance(self.design, ClusterDesign)
        psu = self.design.psu[self.rows]
        return (draw[psu] for draw in multipliers)

    @functools.cached_property
    def _totaller(self) -> Totaller:
        return self.design.totaller(self.rows, self.cell, self.pool.shape[1])

    @functools.cached_property
    def _weighted(self) -> sparse.csr_array:
        count = len(self.rows)
        by_person = sparse.csc_array((self.weight, self.cell, np.arange(count + 1)), (self.pool.shape[1], count))
        return by_person.tocsr()


def identity(size: int) -> sparse.csr_array:
    return sparse.eye_array(size, format="csr")
