"""Survey designs, and the sampling error of weighted totals under each, as in R `survey`."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from scipy import sparse

from burdenflow.core.columns import Floats, Indices, Mask
from burdenflow.core.error_sources import Causes, Kind, Linear, Recomputed, Redraws, Source, compact, with_data
from burdenflow.core.uncertain import Uncertain, selection
from burdenflow.errors import InputError

MOST_BOOTSTRAP_WEIGHTS = 300_000_000
LonelyPsu = Literal["fail", "adjust", "average", "certainty"]
Totaller = Callable[[Floats], Uncertain]


@dataclass(frozen=True, eq=False)
class ClusterDesign(Causes):
    """PSUs drawn within strata. Variances are linearised, on the first stage alone."""

    name: str
    """Estimates from designs of one name share their error."""
    weight: Floats
    psu: Indices
    """Each person's PSU, numbered from 0 across strata."""
    stratum: Indices
    """Each PSU's stratum, numbered from 0."""
    sampled: Floats
    """Each stratum's sampling fraction."""
    lonely_psu: LonelyPsu = "fail"
    _multipliers: dict[Redraws, Floats] = field(default_factory=dict, repr=False)

    are_psus = True

    def __post_init__(self) -> None:
        if self.lonely_psu == "fail" and self.lonely.any():
            raise InputError(
                f"{self.lonely.sum():,} of {len(self.lonely):,} strata have only one PSU, so their variance is "
                "unknown. Set lonely_psu to adjust (deviation from the grand mean, which is conservative), average "
                "(the other strata's mean variance) or certainty (no variance)."
            )

    @functools.cached_property
    def psus_in_stratum(self) -> Indices:
        return np.bincount(self.stratum)

    @property
    def lonely(self) -> np.ndarray:
        return (self.psus_in_stratum == 1) & (self.sampled < 1)

    @functools.cached_property
    def _into_strata(self) -> sparse.csr_array:
        return selection(self.stratum, len(self.sampled))

    def sorted_by(self, keys: Sequence[Indices]) -> "ClusterDesign":
        """Where each person is a PSU, number them by these keys, so that a cell's influences lie together in memory."""
        if not keys or len(self.stratum) < len(self.psu):
            return self
        order = np.lexsort(keys[::-1])
        return replace(self, psu=np.argsort(order), stratum=self.stratum[self.psu[order]], _multipliers={})

    @functools.cached_property
    def _factor(self) -> Floats:
        n = self.psus_in_stratum
        return np.where(n > 1, (1 - self.sampled) * n / np.maximum(n - 1, 1), 0)

    def variance(self, influence: sparse.csr_array) -> Floats:
        """Σ over strata of (1 − f) · n/(n − 1) · Σ over PSUs of (z − mean z)², for each row z (estimates × PSUs)."""
        n, lonely = self.psus_in_stratum, self.lonely
        sums = self._stratum_sums(influence)
        variance = np.maximum(_squared(influence) @ self._factor[self.stratum] - _squared(sums) @ (self._factor / n), 0)
        if lonely.any() and self.lonely_psu == "adjust":
            share = lonely * (1 - self.sampled)
            grand_mean = sums @ np.ones(len(n)) / len(self.stratum)
            variance += _squared(sums) @ share - 2 * grand_mean * (sums @ share) + grand_mean**2 * share.sum()
        return variance

    def _stratum_sums(self, influence: sparse.csr_array) -> sparse.csr_array | Floats:
        """Estimates × strata. A dense array is much quicker to fill, unless it would be nearly all zeros."""
        shape = influence.shape[0], len(self.sampled)
        if shape[0] * shape[1] > 4 * influence.nnz:
            return influence @ self._into_strata
        return sparse.csr_array(
            (influence.data, self.stratum.take(influence.indices), influence.indptr), shape
        ).toarray()

    def covariance_with(self, influence: Floats) -> Floats:
        """uᵀQ for each row u of `influence` (estimates × PSUs), where the design's variance is uᵀQu."""
        means = influence @ self._into_strata / self.psus_in_stratum
        product = (influence - means[:, self.stratum]) * self._factor[self.stratum]
        if self.lonely.any() and self.lonely_psu == "adjust":
            share = (self.lonely * (1 - self.sampled))[self.stratum]
            apart = (influence - influence.mean(axis=1, keepdims=True)) * share
            product += apart - apart.mean(axis=1, keepdims=True)
        return product

    def inflation(self, influence: sparse.csr_array) -> Floats | float:
        """Under `average`, each lonely stratum of a domain adds the mean variance of its other strata."""
        if self.lonely_psu != "average" or not self.lonely.any():
            return 1.0
        present = (_squared(influence) @ self._into_strata > 0).astype(float)
        others, alone = present @ (1.0 - self.lonely), present @ (1.0 * self.lonely)
        return np.where(others > 0, 1 + alone / np.maximum(others, 1), np.where(alone > 0, np.nan, 1))

    def is_certain(self, rows: Indices) -> Mask:
        """Which of these people belong to a stratum that was sampled in full, and so has no sampling error."""
        whole = (self.sampled >= 1) | (self.lonely & (self.lonely_psu == "certainty"))
        return whole[self.stratum[self.psu[rows]]]

    def totaller(self, rows: Indices, cell: Indices, cells: int) -> Totaller:
        """A function from values y (people,) to each cell's total Σ weight · y (cells,), with each PSU's part in it."""
        psus, weight = len(self.stratum), self.weight[rows]
        pairs, pair = np.unique(cell * psus + self.psu[rows], return_inverse=True)
        starts = np.searchsorted(pairs, np.arange(cells + 1) * psus)
        layout = compact(sparse.csr_array((np.ones(len(pairs)), pairs % psus, starts), (cells, psus)))

        def totals(values: Floats) -> Uncertain:
            by_pair = np.bincount(pair, weight * values, len(pairs)).astype(float, copy=False)
            by_psu = sparse.csr_array((by_pair, layout.indices, layout.indptr), layout.shape)
            return Uncertain(by_psu @ np.ones(psus), {Source(Kind.SURVEY, self.name): Linear(by_psu, self)})

        return totals

    def degrees_of_freedom(self, rows: Indices, cell: Indices, pool: sparse.csr_array) -> Floats:
        """The number of PSUs minus the number of strata, counting those with people of the domain, (domains,)."""
        in_cell = sparse.csr_array((np.ones(len(rows)), (cell, self.psu[rows])), (pool.shape[1], len(self.stratum)))
        held = pool @ in_cell
        return np.maximum(np.diff(held.indptr) - np.diff((held @ self._into_strata).indptr), 1.0)

    def multipliers(self, redraws: Redraws) -> Floats:
        """What each bootstrap draw (row) multiplies the weights of each PSU (column) by."""
        if redraws not in self._multipliers:
            if redraws.draws * len(self.stratum) > MOST_BOOTSTRAP_WEIGHTS:
                raise InputError("a bootstrap of so many PSUs needs too much memory. Use mover, or fewer draws.")
            random = redraws.random(self.name)
            drawn = np.ones((redraws.draws, len(self.stratum)))
            members = np.split(np.argsort(self.stratum, kind="stable"), np.cumsum(self.psus_in_stratum)[:-1])
            for psus in members:
                if len(psus) > 1:
                    drawn[:, psus] = _resampled(random, len(psus), redraws)
                elif self.lonely_psu == "adjust":
                    drawn[:, psus] = 2 * random.integers(2, size=(redraws.draws, 1))  # mean 1, variance 1
            spread = 1 - self.sampled
            if self.lonely_psu == "average":
                spread = spread / (1 - self.lonely.mean())
            self._multipliers[redraws] = 1 + np.sqrt(spread)[self.stratum] * (drawn - 1)
        return self._multipliers[redraws]


def _squared(matrix: sparse.csr_array | Floats) -> sparse.csr_array | Floats:
    return matrix**2 if isinstance(matrix, np.ndarray) else with_data(matrix, matrix.data**2)


def _resampled(random: np.random.Generator, n: int, redraws: Redraws) -> Floats:
    """Rao and Wu's n − 1 PSUs out of n; or Dirichlet shares with the same variance, which for two PSUs is the same."""
    if redraws.bayesian and n > 2:
        return n * random.dirichlet(np.full(n, (n - 2) / n), redraws.draws)
    return n / (n - 1) * random.multinomial(n - 1, np.full(n, 1 / n), redraws.draws)


def cluster_design(
    weight: Floats,
    strata: Indices | None = None,
    psu: Indices | None = None,
    fpc: Floats | None = None,
    lonely_psu: LonelyPsu = "fail",
    name: str = "survey",
) -> ClusterDesign:
    """A design from arrays (people,). PSUs are nested in strata. Without `psu`, each person is a PSU."""
    stratum = np.zeros(len(weight), np.intp) if strata is None else np.unique(strata, return_inverse=True)[1]
    unit = np.arange(len(weight)) if psu is None else np.unique(psu, return_inverse=True)[1]
    units = int(unit.max()) + 1
    pairs, nested = np.unique(stratum * units + unit, return_inverse=True)
    n = np.bincount(pairs // units)
    sampled = np.zeros(len(n)) if fpc is None else _sampling_fractions(fpc, stratum, n)
    return ClusterDesign(name, weight, nested, pairs // units, sampled, lonely_psu)


def _sampling_fractions(fpc: Floats, stratum: Indices, n: Indices) -> Floats:
    given = np.zeros(len(n))
    given[stratum] = fpc
    if not np.allclose(given[stratum], fpc):
        raise InputError("fpc must be known and the same for everyone in a stratum. Check the column and the strata.")
    if np.all((given >= 0) & (given <= 1)):
        return given
    if np.any(given < n):
        raise InputError(
            f"in {np.sum(given < n):,} strata fpc is below the number of PSUs sampled. Give each stratum's number of "
            "PSUs in the population, or a sampling fraction from 0 to 1, and not a mix of the two."
        )
    return n / given


REPLICATE_SCALES: dict[str, Callable[[int, float], float]] = {
    "brr": lambda count, rho: 1 / count,
    "fay": lambda count, rho: 1 / (count * (1 - rho) ** 2),
    "jackknife": lambda count, rho: (count - 1) / count,
    "bootstrap": lambda count, rho: 1 / (count - 1),
    "sdr": lambda count, rho: 4 / count,
}


def _replicate_variance(scales: Floats, deviations: Floats) -> Floats:
    return scales @ deviations**2


@dataclass(frozen=True, eq=False)
class ReplicateDesign:
    """Replicate weights: the variance is Σ scale · (replicate's estimate − full sample's)²."""

    name: str
    weight: Floats
    factors: Floats
    """What each replicate (column) multiplies each person's (row) weight by."""
    scales: Floats
    df: float

    def totaller(self, rows: Indices, cell: Indices, cells: int) -> Totaller:
        """A function from values y (people,) to each cell's total Σ weight · y (cells,), under each replicate too."""
        weighted = sparse.csr_array((self.weight[rows], (cell, np.arange(len(rows)))), (cells, len(rows)))

        def totals(values: Floats) -> Uncertain:
            spread = (weighted.data * values[weighted.indices], rows[weighted.indices], weighted.indptr)
            again = sparse.csr_array(spread, (cells, len(self.weight))) @ self.factors
            error = Recomputed(again.T, functools.partial(_replicate_variance, self.scales))
            return Uncertain(weighted @ values, recomputed={Source(Kind.SURVEY, self.name): error})

        return totals

    def degrees_of_freedom(self, rows: Indices, cell: Indices, pool: sparse.csr_array) -> Floats:
        return np.full(pool.shape[0], float(self.df))

    def is_certain(self, rows: Indices) -> Mask:
        """Which of these people no replicate ever reweights."""
        return np.all(np.isclose(self.factors[rows], 1), axis=1)

    def multipliers(self, redraws: Redraws) -> Floats:
        raise InputError("replicate weights cannot be bootstrapped again. Use mover or wald, which read them.")


Design = ClusterDesign | ReplicateDesign
