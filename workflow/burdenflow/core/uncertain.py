"""Estimates that carry their errors, so that every sum, ratio and difference gets the right variance.

An error belongs to a named source: one survey, one direction of a published relative risk, one year's burden.
Errors of the same source combine through the arithmetic; different sources are independent. Variances come last.
"""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy import sparse

from burdenflow.core.columns import Floats, Indices, Mask
from burdenflow.core.error_sources import (
    TWO_SIDED,
    Kind,
    Linear,
    Recomputed,
    Redraws,
    Shift,
    Source,
    SurveySetting,
    compact,
    linear_variance,
    power_sums,
    row_sums,
    with_data,
)


@dataclass(frozen=True)
class Uncertain:
    """A vector of estimates, with their errors by source."""

    value: Floats
    linear: Mapping[Source, Linear] = field(default_factory=dict)
    recomputed: Mapping[Source, Recomputed] = field(default_factory=dict)
    _variances: dict[Kind, Floats] = field(default_factory=dict, init=False, repr=False, compare=False)

    __array_ufunc__ = None  # so that `array * uncertain` comes here

    def __add__(self, other: Any) -> "Uncertain":
        return _apply(np.add, [self, self._like(other)], [1.0, 1.0])

    def __sub__(self, other: Any) -> "Uncertain":
        return _apply(np.subtract, [self, self._like(other)], [1.0, -1.0])

    def __rsub__(self, other: Any) -> "Uncertain":
        return self._like(other) - self

    def __mul__(self, other: Any) -> "Uncertain":
        other = self._like(other)
        return _apply(np.multiply, [self, other], [other.value, self.value])

    def __truediv__(self, other: Any) -> "Uncertain":
        other = self._like(other)
        with np.errstate(all="ignore"):
            return _apply(np.divide, [self, other], [1 / other.value, -self.value / other.value / other.value])

    def __rtruediv__(self, other: Any) -> "Uncertain":
        return self._like(other) / self

    def __pow__(self, power: float) -> "Uncertain":
        with np.errstate(all="ignore"):
            return _apply(np.power, [self, self._like(power)], [power * self.value ** (power - 1), 0.0])

    __radd__ = __add__
    __rmul__ = __mul__

    def _like(self, other: Any) -> "Uncertain":
        return other if isinstance(other, Uncertain) else Uncertain(np.broadcast_to(other, self.value.shape) * 1.0)

    def summed(self, weights: sparse.csr_array) -> "Uncertain":
        """One weighted sum of the estimates for each row of `weights` (sums × estimates)."""
        if _is_identity(weights):
            return self
        weights = compact(weights)
        return Uncertain(
            weights @ self.value,
            {source: part.with_influence(weights @ part.influence) for source, part in self.linear.items()},
            {
                source: Recomputed((weights @ part.values.T).T, part.variance)
                for source, part in self.recomputed.items()
            },
        )

    def __getitem__(self, rows: Indices) -> "Uncertain":
        return self.summed(selection(rows, len(self.value)))

    def emptied(self, where: Any) -> "Uncertain":
        return self * np.where(where, np.nan, 1.0) if np.any(where) else self

    def replaced(self, where: Mask, other: "Uncertain | Floats | float") -> "Uncertain":
        """These estimates, but the other ones where the mask is true. An empty estimate can be replaced too."""
        if not np.any(where):
            return self
        rows, count = np.arange(len(where)), len(where)
        own, others = (
            sparse.csr_array((np.ones(keep.sum()), (rows[keep], rows[keep])), (count, count))
            for keep in (~where, where)
        )
        return self.summed(own) + self._like(other).summed(others)

    def without(self, kind: Kind) -> "Uncertain":
        return replace(self, linear={source: part for source, part in self.linear.items() if source.kind is not kind})

    def shared(self, name: str) -> "Uncertain":
        """These few estimates, stored so that many others can depend on them without copying their influences.

        A calibration factor is an example. `name` must be unique among the shared estimates of one survey.
        """
        each, linear = sparse.eye_array(len(self.value), format="csr"), {}
        for source, parts in self._by_source().items():
            terms = [p.influence.toarray() if p.basis is None else p.influence @ p.basis for p in parts]
            linear[source._replace(via=name)] = Linear(each, parts[0].causes, np.nan_to_num(np.sum(terms, axis=0)))
        return replace(self, linear=linear)

    def through(self, setting: SurveySetting, estimate: "Uncertain", step: float, z: float) -> "Uncertain":
        """Carry the survey error of an estimated setting, such as a calibration factor, by the chain rule.

        These estimates were recomputed with the setting at `estimate` ± z · step. That slope, times the error of
        `estimate`, replaces the recomputed values.
        """
        source = Source(Kind.RISK, setting)
        if source not in self.recomputed:
            return self
        down, up = self.recomputed[source].values
        rest = replace(self, recomputed={key: part for key, part in self.recomputed.items() if key != source})
        error = (estimate - estimate.value)[np.zeros(len(self.value), np.intp)]
        return rest + error * np.nan_to_num((up - down) / (2 * z * step))

    def _by_source(self, *kinds: Kind) -> dict[Source, list[Linear]]:
        grouped = defaultdict(list)
        for source, part in self.linear.items():
            if not kinds or source.kind in kinds:
                grouped[source._replace(via="")].append(part)
        return grouped

    def variance(self, kind: Kind) -> Floats:
        """The variance from all sources of this kind. An empty estimate has an empty variance."""
        if kind not in self._variances:
            with np.errstate(all="ignore"):
                linear = [linear_variance(parts) for parts in self._by_source(kind).values()]
                again = [p.variance(p.values - self.value) for s, p in self.recomputed.items() if s.kind is kind]
                self._variances[kind] = sum([*linear, *again], self.value * 0.0)
        return self._variances[kind]

    def skewness(self) -> Floats:
        """g = Σu³ / (Σu²)^1.5, over the influences u of all PSUs. Replicates and summaries count as symmetric."""
        surveys = self._by_source(Kind.SURVEY).values()
        clustered = [parts for parts in surveys if parts[0].causes.are_psus]
        if not clustered:
            return np.zeros_like(self.value)
        with np.errstate(all="ignore"):
            squares, cubes = np.sum([power_sums(parts) for parts in clustered], axis=0)
            if len(clustered) < len(surveys) or any(source.kind is Kind.SURVEY for source in self.recomputed):
                squares += np.maximum(self.variance(Kind.SURVEY) - sum(map(linear_variance, clustered)), 0)
            return np.clip(np.nan_to_num(cubes / squares**1.5), -1, 1)

    def burden_sides(self) -> tuple[Floats, Floats]:
        """The burden's variance below and above each estimate."""
        sides = [TWO_SIDED.sides(part.influence) for (part,) in self._by_source(Kind.BURDEN).values()]
        lower, upper = np.sum(sides, axis=0)
        return lower, upper

    @property
    def nbytes(self) -> int:
        """Roughly how much memory its errors take."""
        linear = [12 * p.influence.nnz + (0 if p.basis is None else p.basis.nbytes) for p in self.linear.values()]
        return sum(linear) + sum(part.values.nbytes for part in self.recomputed.values())

    def values_under(self, source: Source) -> Floats:
        return self.recomputed[source].values if source in self.recomputed else self.value


def selection(columns: Indices, width: int) -> sparse.csr_array:
    """The matrix that picks one column for each of its rows."""
    return sparse.csr_array((np.ones(len(columns)), columns, np.arange(len(columns) + 1)), shape=(len(columns), width))


def scale_rows(matrix: sparse.csr_array, factors: Any) -> sparse.csr_array:
    if isinstance(factors, float) and factors == 1:
        return matrix
    with np.errstate(all="ignore"):
        data = matrix.data * (np.repeat(factors, np.diff(matrix.indptr)) if np.ndim(factors) else factors)
    return with_data(matrix, data)


def propagate(
    function: Callable[[Sequence[Floats], Shift], Floats],
    operands: Sequence[Uncertain],
    directions: Iterable[str] = (),
    redraws: Redraws = Redraws(),  # noqa: B008
) -> Uncertain:
    """The delta method for any elementwise function of estimates (estimates,) and risk parameters.

    Slopes are central differences. Replicates, draws and shifted risks are recomputed in full.
    """
    values = [operand.value for operand in operands]

    def slope(index: int) -> Floats:
        step = 1e-2 * np.sqrt(sum(row_sums(p.influence, p.influence.data**2) for p in operands[index].linear.values()))
        if not np.any(step):
            return np.zeros_like(values[index])
        up, down = (function([*values[:index], values[index] + s, *values[index + 1 :]], {}) for s in (step, -step))
        return np.where(step > 0, (up - down) / (2 * step), 0.0)

    def under(source: Source, row: int) -> list[Floats]:
        return [o.recomputed[source].values[row] if source in o.recomputed else o.value for o in operands]

    with np.errstate(all="ignore"):
        value = function(values, {})
        carried = {source: part for operand in operands for source, part in operand.recomputed.items()}
        shifts: dict[Source, list[Shift]] = {source: [{}] * len(part.values) for source, part in carried.items()}
        recomputed = {}
        for source, moved in (shifts | redraws.shifts(directions)).items():
            again = np.array([function(under(source, row), shift) for row, shift in enumerate(moved)])
            part = carried.get(source) or redraws.redrawn(source, again)
            recomputed[source] = replace(part, values=_defined(source, again, value))
        return Uncertain(value, _chain_rule(operands, [slope(index) for index in range(len(operands))]), recomputed)


def _apply(function: np.ufunc, operands: Sequence[Uncertain], slopes: Sequence[Any]) -> Uncertain:
    with np.errstate(all="ignore"):
        value = function(*(operand.value for operand in operands))
        recomputed = {
            source: Recomputed(
                _defined(source, function(*[o.values_under(source) for o in operands]), value), part.variance
            )
            for source, part in {key: part for o in operands for key, part in o.recomputed.items()}.items()
        }
    return Uncertain(value, _chain_rule(operands, slopes), recomputed)


def _chain_rule(operands: Sequence[Uncertain], slopes: Sequence[Any]) -> dict[Source, Linear]:
    linear = {}
    for source, part in {key: part for operand in operands for key, part in operand.linear.items()}.items():
        terms = [
            scale_rows(operand.linear[source].influence, slope)
            for operand, slope in zip(operands, slopes, strict=True)
            if source in operand.linear
        ]
        linear[source] = part.with_influence(functools.reduce(_added, terms))
    return linear


def _added(one: sparse.csr_array, other: sparse.csr_array) -> sparse.csr_array:
    """Totals of one sample share their layout, which saves a merge."""
    pairs = (one.indptr, other.indptr), (one.indices, other.indices)
    if all(a is b or np.array_equal(a, b) for a, b in pairs):
        return with_data(one, one.data + other.data)
    return one + other


def _is_identity(matrix: sparse.csr_array) -> bool:
    rows, columns = matrix.shape
    return rows == columns == matrix.nnz and bool(np.all(matrix.diagonal() == 1))


def _defined(source: Source, values: Floats, value: Floats) -> Floats:
    """A replicate or draw that holds nobody of a cell adds nothing to that cell's variance, as in R `survey`."""
    return values if source.kind is Kind.RISK else np.where(np.isnan(values), value, values)
