"""The sources of error that an estimate can carry, and the variance of each.

An error is carried in one of two forms. `Linear` holds first-order influences, as for a survey's PSUs. `Recomputed`
holds the estimates under other conditions: a shifted relative risk, a replicate weight or a bootstrap draw.
"""

import copy
import functools
import hashlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np
from scipy import sparse

from burdenflow.core.columns import Floats

Shift = Mapping[str, float]
"""How many standard errors each direction of the risk parameters is moved by."""

NUDGE = 1e-3  # in standard errors, for a central difference


class Kind(IntEnum):
    SURVEY = auto()
    MODEL = auto()  # the smoothing model's error in each area
    RISK = auto()
    BURDEN = auto()
    BOOTSTRAP = auto()  # the survey and the risks, redrawn at once


class Source(NamedTuple):
    kind: Kind
    name: str = ""
    via: str = ""
    """The shared estimates through which this part of the error acts, if any: see `Linear.basis`."""


class Setting(str):
    """A direction that moves a setting, such as a reference level, and not a parameter of the curve.

    An estimate can jump as a setting passes a common exposure, so its slope is taken between the limits.
    """


class SurveySetting(Setting):
    """A setting that is itself estimated from the survey. A bootstrap gets its error from the resampled survey."""


class Causes:
    """The random quantities behind an error, such as PSUs, and their covariance. By default it is the identity."""

    are_psus = False

    def variance(self, influence: sparse.csr_array) -> Floats:
        """uᵀQu for each row u of `influence` (estimates × causes), where Q is the causes' covariance."""
        return row_sums(influence, influence.data**2)

    def covariance_with(self, influence: Floats) -> Floats:
        """uᵀQ for each row u of a dense `influence`."""
        return influence

    def inflation(self, influence: sparse.csr_array) -> Floats | float:
        """What each variance is finally multiplied by."""
        return 1.0


class TwoSided(Causes):
    """Independent quantities with asymmetric limits, such as death counts.

    The first half of the columns holds the distances to the lower limits, and the second half those to the upper.
    """

    def variance(self, influence: sparse.csr_array) -> Floats:
        down, up = self._halves(influence)
        return super().variance((down + up) / 2)

    def sides(self, influence: sparse.csr_array) -> tuple[Floats, Floats]:
        """The variance below and above each estimate. A cause with a negative influence changes sides."""
        down, up = self._halves(influence)
        lower, upper = (super(TwoSided, self).variance(a.maximum(-b).maximum(0)) for a, b in ((down, up), (up, down)))
        return lower, upper

    @staticmethod
    def _halves(influence: sparse.csr_array) -> tuple[sparse.csr_array, sparse.csr_array]:
        half = influence.shape[1] // 2
        return influence[:, :half], influence[:, half:]


INDEPENDENT, TWO_SIDED = Causes(), TwoSided()


@dataclass(frozen=True)
class Linear:
    """A linearised error, as in the delta method: estimate − truth ≈ influence · causes."""

    influence: sparse.csr_array
    """Estimates × causes: how much each PSU, or other cause, moves each estimate."""
    causes: Causes = INDEPENDENT
    basis: Floats | None = None
    """Shared estimates × causes. If given, `influence` is estimates × shared estimates, and the two multiply.

    A calibration factor or a national mean makes every person bear on every cell. In two factors that stays small.
    """

    def with_influence(self, influence: sparse.csr_array) -> "Linear":
        return Linear(influence, self.causes, self.basis)


@dataclass(frozen=True)
class Recomputed:
    """An error found by computing the estimates again: under replicate weights, bootstrap draws or shifted risks."""

    values: Floats
    """Conditions × estimates: the estimates under each replicate weight, draw or shifted risk."""
    variance: Callable[[Floats], Floats]
    """From the deviations of those values."""


def row_sums(layout: sparse.csr_array, data: Floats) -> Floats:
    """The row sums of a sparse matrix that has the pattern of `layout` and the entries `data`."""
    return with_data(layout, data) @ np.ones(layout.shape[1])


def with_data(layout: sparse.csr_array, data: Floats) -> sparse.csr_array:
    """Unlike scipy's own arithmetic, this neither sorts the matrix nor touches the layout that others share."""
    matrix = copy.copy(layout)  # the constructor's checks would take longer than most of the arithmetic
    matrix.data = data
    return matrix


def compact(matrix: sparse.csr_array) -> sparse.csr_array:
    """With 32-bit indices where they suffice, which saves a quarter of the memory. Their products keep them."""
    if max(*matrix.shape, matrix.nnz) > np.iinfo(np.int32).max:
        return matrix
    small = copy.copy(matrix)
    small.indices, small.indptr = (each.astype(np.int32, copy=False) for each in (matrix.indices, matrix.indptr))
    return small


def _factors(parts: Sequence[Linear]) -> tuple[sparse.csr_array, Floats, Floats]:
    """One source's influence as U + L·B: its own sparse part, the loadings, and the shared estimates' influence."""
    shared = [part for part in parts if part.basis is not None]
    basis = np.vstack([part.basis for part in shared if part.basis is not None])
    loadings = np.hstack([part.influence.toarray() for part in shared])
    nothing = sparse.csr_array((len(loadings), basis.shape[1]))
    return next((part.influence for part in parts if part.basis is None), nothing), loadings, basis


def linear_variance(parts: Sequence[Linear]) -> Floats:
    """The variance from one source: UQUᵀ + 2·UQBᵀLᵀ + LBQBᵀLᵀ, on the diagonal."""
    causes = parts[0].causes
    if all(part.basis is None for part in parts):
        return causes.variance(parts[0].influence) * causes.inflation(parts[0].influence)
    own, loadings, basis = _factors(parts)
    weighted = causes.covariance_with(basis).T
    shared = np.sum((2 * (own @ weighted) + loadings @ (basis @ weighted)) * loadings, axis=1)
    everywhere = sparse.csr_array(np.abs(basis).sum(axis=0, keepdims=True))
    return np.maximum(causes.variance(own) + shared, 0) * causes.inflation(everywhere)


def power_sums(parts: Sequence[Linear]) -> tuple[Floats, Floats]:
    """Σu² and Σu³ over the PSUs of one survey.

    With shared estimates, Σu³ leaves out the PSUs that act through those alone. Each of them matters very little.
    """
    if all(part.basis is None for part in parts):
        influence = parts[0].influence
        squares = influence.data**2
        return row_sums(influence, squares), row_sums(influence, squares * influence.data)
    own, loadings, basis = _factors(parts)
    counts, u = np.diff(own.indptr), own.data.copy()
    for loading, shared in zip(loadings.T, basis, strict=True):
        u += np.repeat(loading, counts) * shared[own.indices]
    cross = np.sum((2 * (own @ basis.T) + loadings @ (basis @ basis.T)) * loadings, axis=1)
    return row_sums(own, own.data**2) + cross, row_sums(own, u * u * u)


@dataclass(frozen=True)
class Redraws:
    """The shifts at which everything that depends on a relative risk is recomputed."""

    z: float = 1.959963984540054
    draws: int = 0
    seed: int = 0
    bayesian: bool = False

    def random(self, name: str) -> np.random.Generator:
        """A random stream that depends only on the seed and this name, so every job draws the same for one survey."""
        return np.random.default_rng([self.seed, int.from_bytes(hashlib.sha256(name.encode()).digest()[:8])])

    def shifts(self, directions: Iterable[str]) -> dict[Source, list[Shift]]:
        """Each direction at −z and +z, and a parameter also at two small steps; then the bootstrap's draws."""
        shifts: dict[Source, list[Shift]] = {}
        for name in directions:
            steps = (-self.z, self.z) if isinstance(name, Setting) else (-self.z, self.z, -NUDGE, NUDGE)
            shifts[Source(Kind.RISK, name)] = [{name: step} for step in steps]
        if self.draws:
            drawn = [source.name for source in shifts if not isinstance(source.name, SurveySetting)]
            normal = {name: self.random(name).standard_normal(self.draws) for name in drawn}
            shifts[Source(Kind.BOOTSTRAP)] = [{name: z[b] for name, z in normal.items()} for b in range(self.draws)]
        return shifts

    def redrawn(self, source: Source, values: Sequence[Floats] | Floats) -> Recomputed:
        """The estimates under `shifts`, with the formula for their variance."""
        if source.kind is not Kind.RISK:
            return Recomputed(np.asarray(values), _variance_of_draws)
        step = self.z if isinstance(source.name, Setting) else NUDGE
        return Recomputed(np.asarray(values), functools.partial(_squared_slope, step))


def _squared_slope(step: float, deviations: Floats) -> Floats:
    return ((deviations[-1] - deviations[-2]) / (2 * step)) ** 2


def _variance_of_draws(deviations: Floats) -> Floats:
    return deviations.var(axis=0, ddof=1)
