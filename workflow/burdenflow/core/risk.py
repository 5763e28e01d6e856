"""A relative risk: one curve for everybody, or one for each row of a table by age, sex or another variable."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

from burdenflow.core.columns import Columns, Floats, Mask, count_of, is_missing, only, take
from burdenflow.core.curves import Curve
from burdenflow.core.error_sources import Shift
from burdenflow.core.expressions import Rule
from burdenflow.core.parameters import Parameters
from burdenflow.core.sample import PerPerson
from burdenflow.core.scenarios import Scenario
from burdenflow.errors import InputError


class Risk(Protocol):
    """All that a weighted mean needs, of a single or a joint risk."""

    @property
    def directions(self) -> tuple[str, ...]: ...

    def under(self, scenario: Any, people: Columns) -> PerPerson: ...


@dataclass(frozen=True)
class Piece:
    curve: Curve
    parameters: Parameters
    applies: Rule | None = None


@dataclass(frozen=True)
class RelativeRisk:
    exposures: tuple[str, ...]
    pieces: Sequence[Piece]
    where: Rule | None = None
    """Who can have the outcome. Everybody else has a ratio of 1."""
    baseline_risk: float | None = None
    """If given, the curve is an odds ratio, and RR = OR / (1 − p₀ + p₀ · OR)."""

    @property
    def directions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for piece in self.pieces for name in piece.parameters.directions))

    def row(self, index: int) -> "RelativeRisk":
        """One row's curve, as if it held for everybody."""
        return replace(self, pieces=[replace(self.pieces[index], applies=None)], where=None)

    def covariates(self, scenario: Scenario) -> tuple[str, ...]:
        """The other variables that a ratio depends on."""
        reading = [part for piece in self.pieces for part in (piece.curve, piece.applies) if part]
        names = [name for part in [*reading, self.where, scenario] if part for name in part.variables]
        return tuple(name for name in dict.fromkeys(names) if name not in self.exposures)

    def corners(self, scenario: Scenario) -> list[float]:
        return scenario.corners_before([corner for piece in self.pieces for corner in piece.curve.corners])

    def is_flat(self, scenario: Scenario, people: Columns) -> Mask:
        """For whom a small change in exposure tells nothing about a large one."""
        flat = scenario.misses(people)
        for _, changed in [] if scenario.removes else scenario.branches(people):
            for piece in self.pieces:
                flat |= piece.curve.is_flat(changed) & (piece.applies(people) == 1 if piece.applies else True)
        return flat

    def under(self, scenario: Scenario, people: Columns) -> PerPerson:
        """Each person's expected ratio."""
        branches = self.branches(scenario, people)
        if len(branches) == 1:
            return branches[0][1]
        return lambda shift: np.sum([probability * ratios(shift) for probability, ratios in branches], axis=0)

    def branches(self, scenario: Scenario, people: Columns) -> list[tuple[float, PerPerson]]:
        if scenario.removes:
            ones = np.ones(count_of(people))
            return [(1, lambda shift: ones)]
        people = only(people, [*self.exposures, *self.covariates(scenario)])
        return [(probability, self._given(changed, people)) for probability, changed in scenario.branches(people)]

    def _given(self, people: Columns, observed: Columns) -> PerPerson:
        if self.where is None and self.pieces[0].applies is None:
            piece = self.pieces[0]
            of_theta = piece.curve.given(people)
            return lambda shift: self._converted(of_theta(piece.parameters.at(shift)))

        at_risk = self.where(observed) if self.where else np.ones(count_of(people))
        applies = np.array([piece.applies(observed) if piece.applies else at_risk for piece in self.pieces])
        _check_one_row_each(applies[:, at_risk == 1])
        members = [np.flatnonzero((row == 1) & (at_risk == 1)) for row in applies]
        curves = [piece.curve.given(take(people, rows)) for piece, rows in zip(self.pieces, members, strict=True)]
        otherwise = np.where(at_risk == 0, 1, np.nan)

        def ratios(shift: Shift) -> Floats:
            values = otherwise.copy()
            for piece, rows, of_theta in zip(self.pieces, members, curves, strict=True):
                values[rows] = of_theta(piece.parameters.at(shift))
            return self._converted(values)

        return ratios

    def _converted(self, ratios: Floats) -> Floats:
        return ratios if self.baseline_risk is None else 1 / ((1 - self.baseline_risk) / ratios + self.baseline_risk)

    def known(self, scenario: Scenario, people: Columns) -> Mask:
        """Whose ratio can be computed. Where no missing value explains a bad ratio, that is an error."""
        with np.errstate(all="ignore"):
            ratios = np.array([ratios({}) for _, ratios in self.branches(scenario, people)])
        good = np.all(np.isfinite(ratios) & (ratios > 0), axis=0)
        if good.all():
            return good
        unknown = np.isnan(ratios).any(axis=0) & is_missing(people, [*self.exposures, *self.covariates(scenario)])
        if np.any(bad := ~good & ~unknown):
            raise InputError(
                f"the relative risk is not positive and finite for {bad.sum():,} of {len(bad):,} people. Check that "
                "the exposure has the unit of the published ratio, declare its missing codes, or set cap."
            )
        return good


def _check_one_row_each(applies: Floats) -> None:
    matches = (applies == 1).sum(axis=0)
    if np.any(matches > 1):
        raise InputError(f"{np.sum(matches > 1):,} people match more than one of its rows. Make the rows distinct.")
    if np.any(uncovered := (matches == 0) & ~np.isnan(applies).any(axis=0)):
        raise InputError(
            f"{uncovered.sum():,} people match none of its rows. Add rows for them, or limit the outcome with where."
        )
