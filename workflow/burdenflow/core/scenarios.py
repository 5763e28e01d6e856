"""Counterfactual exposures g(x). A policy that reaches only a share of people gives branches with probabilities."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.core.columns import Columns, Mask, count_of, levels_of, numbers_of, positions, replaced
from burdenflow.core.error_sources import Shift
from burdenflow.core.expressions import Rule


class Change:
    variables: tuple[str, ...] = ()
    """What it reads beside the exposure."""
    has_hidden_corners = False
    keeps_corners = True
    """Whether `corners_before` can say where a curve's corners go."""

    def options(self, people: Columns, exposure: str) -> list[tuple[float, Any]]:
        """Each possible new exposure, with its probability."""
        raise NotImplementedError

    def corners_before(self, corners: Sequence[float]) -> list[float]:
        """The observed exposures x at which RR(g(x)) bends, given the exposures at which RR itself bends."""
        return []

    def misses(self, people: Columns, exposure: str) -> Mask:
        """Whose exposure is left as it is, such as those below a ceiling, (people,)."""
        return np.zeros(count_of(people), bool)


@dataclass(frozen=True)
class Affine(Change):
    """g(x) = scale · x + shift."""

    scale: float = 1
    shift: float = 0

    def options(self, people: Columns, exposure: str) -> list[tuple[float, Any]]:
        return [(1, self.scale * numbers_of(people, exposure) + self.shift)]

    def corners_before(self, corners: Sequence[float]) -> list[float]:
        return [(corner - self.shift) / self.scale for corner in corners if self.scale]


@dataclass(frozen=True)
class Clip(Change):
    """g(x) = min(max(x, floor), ceiling)."""

    floor: float = -np.inf
    ceiling: float = np.inf

    def options(self, people: Columns, exposure: str) -> list[tuple[float, Any]]:
        return [(1, np.clip(numbers_of(people, exposure), self.floor, self.ceiling))]

    def corners_before(self, corners: Sequence[float]) -> list[float]:
        return [self.floor, self.ceiling, *(corner for corner in corners if self.floor < corner < self.ceiling)]

    def misses(self, people: Columns, exposure: str) -> Mask:
        x = numbers_of(people, exposure)
        return (self.floor <= x) & (x <= self.ceiling)


class Computed(Change):
    """g(x) from a formula or a Python function."""

    keeps_corners = False

    def __init__(self, rule: Rule) -> None:
        self.rule, self.variables, self.has_hidden_corners = rule, rule.variables, rule.has_corners

    def options(self, people: Columns, exposure: str) -> list[tuple[float, Any]]:
        return [(1, self.rule(people))]

    def misses(self, people: Columns, exposure: str) -> Mask:
        return (self.rule(people) == numbers_of(people, exposure)) & self.rule.has_corners


@dataclass(frozen=True)
class Moves(Change):
    """Shares of the people at some levels move to other levels. The moves happen at once, so nobody moves twice."""

    moves: Sequence[tuple[str, str, float]]
    """Origin, destination and share."""

    def options(self, people: Columns, exposure: str) -> list[tuple[float, Any]]:
        # Each person draws one number from 0 to 1, and each move of their level owns a stretch of it.
        stretches, taken = [], defaultdict[str, float](float)
        for origin, destination, share in self.moves:
            stretches.append((taken[origin], taken[origin] + share, origin, destination))
            taken[origin] += share
        old = levels_of(people, exposure)
        old = old.add_categories(sorted({to for _, to, _ in self.moves} - set(old.categories)))
        options = []
        for low, high in itertools.pairwise(sorted({0, 1, *(min(end, 1) for _, end, _, _ in stretches)})):
            new = old.copy()
            for start, end, origin, destination in stretches:
                if start <= low < end:
                    new[positions(old, [origin]) == 0] = destination
            options.append((high - low, new))
        return options


@dataclass(frozen=True)
class Step:
    """One change of an exposure, for a `share` of the people who meet `where`."""

    exposure: str
    change: Change
    where: Rule | None = None
    share: float = 1

    def branches(self, people: Columns) -> list[tuple[float, Columns]]:
        changed = [
            (self.share * probability, replaced(people, self.exposure, self._restricted(people, new)))
            for probability, new in self.change.options(people, self.exposure)
        ]
        return [branch for branch in [*changed, (1 - self.share, people)] if branch[0] > 0]

    def misses(self, people: Columns) -> Mask:
        missed = self.change.misses(people, self.exposure)
        if self.where is None:
            return missed
        return np.where(self.where(people) == 1, missed, self.exposure in self.where.variables)

    def _restricted(self, people: Columns, new: Any) -> Any:
        if self.where is None:
            return new
        reached = self.where(people)
        if isinstance(new, pd.Categorical):
            codes = np.select([reached == 1, reached == 0], [new.codes, levels_of(people, self.exposure).codes], -1)
            return pd.Categorical.from_codes(codes, new.categories)
        return np.select([reached == 1, reached == 0], [new, numbers_of(people, self.exposure)], np.nan)


@dataclass(frozen=True)
class Scenario:
    steps: Sequence[Step] = ()
    removes: bool = False
    """The PAF's scenario, under which every relative risk is 1."""
    removes_for: Rule | None = None
    """For one part of a split: the people whose relative risk is 1. Everybody else keeps theirs."""
    moved: Callable[[Shift], "Scenario"] | None = None
    """The same scenario with its constants shifted, if it has any."""

    def at(self, shift: Shift) -> "Scenario":
        return self.moved(shift) if self.moved else self

    def branches(self, people: Columns) -> list[tuple[float, Columns]]:
        branches: list[tuple[float, Columns]] = [(1, people)]
        for step in self.steps:
            branches = [(p * q, after) for p, before in branches for q, after in step.branches(before)]
        return branches

    @property
    def variables(self) -> tuple[str, ...]:
        reading = [part for step in self.steps for part in (step.change, step.where)]
        return tuple(dict.fromkeys(name for part in [*reading, self.removes_for] if part for name in part.variables))

    def hides_corners(self, corners: Sequence[float]) -> bool:
        """Whether a curve with these corners may bend at exposures that `corners_before` cannot name."""
        return any(
            step.change.has_hidden_corners
            or (corners and not step.change.keeps_corners)
            or (step.where and step.exposure in step.where.variables)
            for step in self.steps
        )

    def corners_before(self, corners: Sequence[float]) -> list[float]:
        for step in reversed(self.steps):
            spared = corners if step.where or step.share < 1 else []
            corners = [*step.change.corners_before(corners), *spared, *(step.where.thresholds if step.where else ())]
        corners = [*corners, *(self.removes_for.thresholds if self.removes_for else ())]
        return [] if self.removes else sorted({corner for corner in corners if np.isfinite(corner)})

    def misses(self, people: Columns) -> Mask:
        """Whom a ceiling, a floor or a condition on the exposure leaves unchanged."""
        missed = np.zeros(count_of(people), bool)
        for index, step in enumerate(self.steps):
            for _, before in Scenario(self.steps[:index]).branches(people):
                missed |= step.misses(before)
        return missed


OBSERVED = Scenario()
REMOVED = Scenario(removes=True)
