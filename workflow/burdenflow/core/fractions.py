"""What every estimator returns: PIF = 1 − E[RR(g(X))] / E[RR(X)] for each domain."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from burdenflow.core.columns import Floats, Indices, Mask
from burdenflow.core.uncertain import Uncertain
from burdenflow.schema.flags import Flag

FEW_DEGREES = 8
Flags = Mapping[Flag, Mask]


@dataclass(frozen=True)
class Fractions:
    """A PAF or PIF with its errors, respondents, degrees of freedom and flags, each (domains,)."""

    estimate: Uncertain
    n: Floats
    df: Floats
    flags: Flags = field(default_factory=dict)

    def flagged(self, flag: Flag, where: Any = True) -> "Fractions":
        where = np.broadcast_to(where, self.n.shape) | self.flags.get(flag, False)
        return replace(self, flags={**self.flags, flag: where}) if where.any() else self

    def emptied(self, flag: Flag, where: Any = True) -> "Fractions":
        """Leave these domains' estimates empty, flagged with the reason. One that is already empty keeps its reason."""
        explained = np.isnan(self.estimate.value) & np.any([np.zeros(len(self.n), bool), *self.reasons()], axis=0)
        where = where & ~explained
        return replace(self.flagged(flag, where), estimate=self.estimate.emptied(where))

    def reasons(self) -> list[Mask]:
        return [where for flag, where in self.flags.items() if flag in WHY_EMPTY]

    def borrowing(self, donors: Indices) -> "Fractions":
        """Each domain takes the estimate of its donor, and is flagged where that is another."""
        return self[donors].flagged(Flag.BORROWED, donors != np.arange(len(donors)))

    def where(self, flag: Flag) -> Mask:
        return self.flags.get(flag, np.zeros(len(self.n), bool))

    def __getitem__(self, rows: Indices) -> "Fractions":
        flags = {flag: where[rows] for flag, where in self.flags.items()}
        return Fractions(self.estimate[rows], self.n[rows], self.df[rows], flags)


@dataclass(frozen=True)
class Estimates:
    """One risk's fractions for one outcome in every domain, by the method that is used for attributable counts."""

    method: str
    fractions: Mapping[str, Fractions]
    """By scenario; and under `part_key`, by the parts of a split."""
    oldest: float = np.inf
    """The highest age at which somebody's exposure is known. Infinite where the data cannot tell."""
    basis: tuple[str, ...] = ()
    """For a joint set or smoothed estimates: the methods that they were made from."""
    national_weights: Floats | None = None
    """For smoothed estimates: how far each area leans on the nation."""


PART = "#part "


def part_key(part: str) -> str:
    return PART + part


def merged(one: Flags, other: Flags) -> dict[Flag, Mask]:
    return {flag: one.get(flag, False) | other.get(flag, False) for flag in {**one, **other}}  # type: ignore[misc]


WHY_EMPTY = (Flag.NO_PEOPLE, Flag.NOT_APPLICABLE, Flag.UNDEFINED, Flag.MEAN_CLIPPED, Flag.RISK_VARIES, Flag.NO_FIT)


def impact(observed: Uncertain, counterfactual: Uncertain, n: Floats, df: Floats) -> Fractions:
    """PIF = 1 − counterfactual / observed, from two mean relative risks or their totals, each (domains,)."""
    fractions = Fractions(1 - counterfactual / observed, n, df).emptied(Flag.NO_PEOPLE, n == 0)
    return fractions.flagged(Flag.FEW_PSUS, (df < FEW_DEGREES) & (n != 0))
