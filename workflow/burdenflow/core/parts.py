"""A population in parts, such as abstainers and drinkers, each with a size and an exposure level or moments."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse

from burdenflow.core.columns import Columns, Floats, Indices, Mask, numbers_of, only, replaced, take
from burdenflow.core.error_sources import Redraws
from burdenflow.core.fractions import Flags
from burdenflow.core.risk import RelativeRisk
from burdenflow.core.sample import Sample, identity
from burdenflow.core.scenarios import Scenario
from burdenflow.core.uncertain import Uncertain, scale_rows


@dataclass(frozen=True)
class Members:
    """People, real or representative, who show which values of other variables occur in each part."""

    people: Columns
    part: Indices

    def first_of_each(self, parts: int, names: Sequence[str]) -> Columns:
        if not names or not len(self.part):
            return {name: np.full(parts, np.nan) for name in names}
        first = np.zeros(parts, np.intp)
        first[self.part[::-1]] = np.arange(len(self.part))[::-1]
        return take(only(self.people, names), first)

    def differ(
        self, risk: RelativeRisk, scenario: Scenario, trials: Sequence[Mapping[str, Floats]], parts: int
    ) -> Mask:
        """In which parts do members with the same exposure have different relative risks?"""
        differ = np.zeros(parts, bool)
        for trial in trials if risk.covariates(scenario) else []:
            people = self.people
            for name, exposure in trial.items():
                people = replaced(people, name, exposure[self.part])
            with np.errstate(all="ignore"):
                ratios = risk.under(scenario, people)({})
            some = np.zeros(parts)
            some[self.part] = ratios
            differ[self.part[~np.isclose(ratios, some[self.part], rtol=1e-12, atol=0, equal_nan=True)]] = True
        return differ


@dataclass(frozen=True)
class Parts:
    """Sizes, means, covariances and the lowest and highest exposure are (parts,)."""

    size: Uncertain
    means: Mapping[str, Uncertain]
    """Empty for a categorical exposure, whose level is among the members' variables."""
    covariances: Mapping[tuple[str, str], Uncertain]
    """For each pair of exposures, in their order, and each with itself."""
    lowest: Floats
    highest: Floats
    members: Members
    pool: sparse.csr_array
    """Which parts (columns) make up each domain (row)."""
    n: Floats
    """By domain, like `df` and `flags`."""
    df: Floats
    flags: Flags = field(default_factory=dict)
    redraws: Redraws = Redraws()  # noqa: RUF009
    follow_the_curve: bool = False
    """The parts were cut where the curve bends, so a flat stretch is no surprise."""

    def any_by_domain(self, where: Mask) -> Mask:
        return self.pool @ where.astype(float) > 0

    def pooled_moments(self, name: str) -> tuple[Floats, Floats]:
        """The mean Σ p · m and variance Σ p · (v + m²) − mean² of each domain, from its parts' shares p, (domains,)."""
        mean, variance = self.means[name].value, self.covariances[name, name].value
        with np.errstate(all="ignore"):
            shares = scale_rows(self.pool, 1 / (self.pool @ self.size.value)) @ sparse.diags_array(self.size.value)
        return shares @ mean, shares @ (variance + mean**2) - (shares @ mean) ** 2


def parts_of(sample: Sample, exposures: Sequence[str], by_cell: bool = False) -> Parts:
    """The moments of each domain, with their design errors; or of each cell, where the curve differs between cells."""
    cells = sample.pool.shape[1]
    split = replace(sample, pool=identity(cells)) if by_cell else sample
    values = {name: numbers_of(sample.people, name) for name in exposures}
    centres = {name: x.mean() if len(x) else 0.0 for name, x in values.items()}  # so that squares keep their digits
    centred = {name: x - centres[name] for name, x in values.items()}
    offsets = {name: split.total_of(x) / split.size for name, x in centred.items()}
    covariances = {
        (a, b): split.total_of(centred[a] * centred[b]) / split.size - offsets[a] * offsets[b]
        for a, b in itertools.combinations_with_replacement(exposures, 2)
    }
    pool = sparse.csr_array(
        (sample.pool if by_cell else identity(len(sample.n))) @ sparse.diags_array(1.0 * (split.n > 0))
    )
    pool.eliminate_zeros()
    return Parts(
        size=split.size,
        means={name: offset + centres[name] for name, offset in offsets.items()},
        covariances=covariances,
        lowest=_extreme(np.minimum, split, values[exposures[0]], np.inf),
        highest=_extreme(np.maximum, split, values[exposures[0]], -np.inf),
        members=Members(sample.people, sample.cell),
        pool=pool,
        n=sample.n,
        df=sample.df,
        redraws=sample.redraws,
    )


def _extreme(pick: Callable[..., Floats], sample: Sample, x: Floats, start: float) -> Floats:
    by_cell = np.full(sample.pool.shape[1], start)
    pick.at(by_cell, sample.cell, x)  # type: ignore[attr-defined]
    return pick.reduceat(by_cell[sample.pool.indices], sample.pool.indptr[:-1])  # type: ignore[attr-defined]
