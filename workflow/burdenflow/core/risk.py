"""A relative risk: one curve for everybody, or one for each row of a table by age, sex or another variable."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

from burdenflow.core.columns import ROW, Columns, Floats, Mask, count_of, is_missing, numbers_of, only, replaced, take
from burdenflow.core.curves import Curve
from burdenflow.core.error_sources import Setting, Shift
from burdenflow.core.expressions import Rule
from burdenflow.core.parameters import Parameters
from burdenflow.core.sample import PerPerson
from burdenflow.core.scenarios import Scenario
from burdenflow.errors import InputError


class Risk(Protocol):
    """What the empirical estimator needs from a single or a joint relative risk."""

    @property
    def directions(self) -> tuple[str, ...]: ...

    def under(self, scenario: Any, people: Columns) -> PerPerson: ...


@dataclass(frozen=True)
class Piece:
    """A curve with its parameters, and the condition that says to whom it applies."""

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
    exceptions: Sequence[Piece] = ()
    """Flat ratios for some people, in place of the curve."""
    mediated_elsewhere: Sequence[tuple[float, Rule | None]] = ()
    """In a joint set: the share of the excess that each mediator in another block carries, and whom it applies to."""
    settings: tuple[Setting, ...] = ()
    """The directions that move a constant or the calibration."""
    moved: Callable[[Shift], "RelativeRisk"] | None = None
    """The same risk with those settings shifted."""
    exposure_factor: float = 1
    """How far a shift has moved the calibration, as a multiplier of the exposure."""

    @property
    def directions(self) -> tuple[str, ...]:
        own = [name for piece in (*self.pieces, *self.exceptions) for name in piece.parameters.directions]
        return tuple(dict.fromkeys([*own, *self.settings]))

    def at(self, shift: Shift) -> "RelativeRisk":
        """This risk with its constants and calibration moved by the shift."""
        if self.moved is None or not any(name in shift for name in self.settings):
            return self
        return replace(self.moved(shift), where=self.where, mediated_elsewhere=self.mediated_elsewhere)

    def for_everybody(self) -> "RelativeRisk":
        """This risk without its `where`, for people who are already known to be at risk."""
        return replace(self, where=None)

    def row(self, index: int) -> "RelativeRisk":
        """One row's curve, as if it held for everybody, over the exposure as calibrated."""
        return RelativeRisk(
            self.exposures,
            [replace(self.pieces[index], applies=None)],
            baseline_risk=self.baseline_risk,
            settings=self.settings,
            moved=lambda shift: replace(self.at(shift).row(index), settings=()),
        )

    def covariates(self, scenario: Scenario) -> tuple[str, ...]:
        """The other variables that a ratio depends on."""
        reading = [part for piece in (*self.pieces, *self.exceptions) for part in (piece.curve, piece.applies)]
        rules = [self.where, scenario, *(where for _, where in self.mediated_elsewhere)]
        names = [name for part in [*reading, *rules] if part for name in part.variables]
        return tuple(name for name in dict.fromkeys(names) if name not in self.exposures)

    def corners(self, scenario: Scenario) -> list[float]:
        return scenario.corners_before([corner for piece in self.pieces for corner in piece.curve.corners])

    def exception_of(self, people: Columns) -> Floats:
        """Which exception each person falls under, counted from 1; 0 for none, and NaN where that is unknown."""
        if not self.exceptions:
            return np.zeros(count_of(people))
        matches = np.array([piece.applies(people) for piece in self.exceptions if piece.applies])
        if np.any(several := (matches == 1).sum(axis=0) > 1):
            raise InputError(
                f"{several.sum():,} people match more than one entry of except. Make the entries distinct."
            )
        return np.where((matches == 1).any(axis=0), (matches == 1).argmax(axis=0) + 1, matches.sum(axis=0))

    def is_flat(self, scenario: Scenario, people: Columns) -> Mask:
        """Who is on a flat stretch of the curve or the scenario, where a Taylor expansion sees no slope, (people,)."""
        flat = scenario.misses(people)
        for _, changed in [] if scenario.removes else scenario.branches(people):
            for piece in self.pieces:
                flat |= piece.curve.is_flat(changed) & (piece.applies(people) == 1 if piece.applies else True)
        return flat & (self.exception_of(people) == 0)

    def share_elsewhere(self, people: Columns) -> Any:
        return sum(share * (where(people) if where else 1) for share, where in self.mediated_elsewhere)

    def under(self, scenario: Scenario, people: Columns) -> PerPerson:
        """Each person's relative risk under a scenario, (people,), as a function of a shift in the parameters.

        If the scenario reaches a share s of people, that is s · RR(g(x)) + (1 − s) · RR(x).
        """
        branches, mediated = self.branches(scenario, people), self.share_elsewhere(people)

        def expected(shift: Shift) -> Floats:
            if (moved := self.at(shift)) is not self:
                return moved.under(scenario.at(shift), people)(shift)
            mean = branches[0][1](shift) if len(branches) == 1 else sum(p * ratios(shift) for p, ratios in branches)
            return direct_part(mean, mediated) if self.mediated_elsewhere else np.asarray(mean)

        return expected

    def branches(self, scenario: Scenario, people: Columns) -> list[tuple[float, PerPerson]]:
        """Each way in which the scenario can reach a person: its probability, and everybody's ratios."""
        if scenario.removes:
            ones = np.ones(count_of(people))
            return [(1, lambda shift: ones)]
        people = only(people, [*self.exposures, *self.covariates(scenario), ROW])
        if self.exposure_factor != 1:
            people = replaced(people, self.exposures[0], numbers_of(people, self.exposures[0]) * self.exposure_factor)
        if scenario.removes_for:
            ratios, removed = self._given(people, people), scenario.removes_for(people) == 1
            return [(1, lambda shift: np.where(removed, 1, ratios(shift)))]
        return [(probability, self._given(changed, people)) for probability, changed in scenario.branches(people)]

    def _given(self, people: Columns, observed: Columns) -> PerPerson:
        if self.where is None and self.pieces[0].applies is None and not self.exceptions:
            piece = self.pieces[0]
            of_theta = piece.curve.given(people)
            return lambda shift: self._converted(of_theta(piece.parameters.at(shift)))

        at_risk = self.where(observed) if self.where else np.ones(count_of(people))
        exception = np.where(at_risk == 1, self.exception_of(observed), np.nan)
        applies = np.array([piece.applies(observed) if piece.applies else at_risk for piece in self.pieces])
        _check_one_row_each(applies[:, exception == 0])
        members = [np.flatnonzero((row == 1) & (exception == 0)) for row in applies]
        members += [np.flatnonzero(exception == index + 1) for index in range(len(self.exceptions))]
        pieces = [*self.pieces, *self.exceptions]
        curves = [piece.curve.given(take(people, rows)) for piece, rows in zip(pieces, members, strict=True)]
        otherwise = np.where(at_risk == 0, 1, np.nan)

        def ratios(shift: Shift) -> Floats:
            values = otherwise.copy()
            for piece, rows, of_theta in zip(pieces, members, curves, strict=True):
                values[rows] = of_theta(piece.parameters.at(shift))
            return self._converted(values)

        return ratios

    def _converted(self, ratios: Floats) -> Floats:
        return ratios if self.baseline_risk is None else 1 / ((1 - self.baseline_risk) / ratios + self.baseline_risk)

    def known(self, scenario: Scenario, people: Columns) -> Mask:
        """Whose relative risk can be computed, (people,).

        One that is not positive and finite raises an error, unless a missing value explains it.
        """
        with np.errstate(all="ignore"):
            ratios = np.array([ratios({}) for _, ratios in self.branches(scenario, people)])
            ratios = ratios + 0 * self.share_elsewhere(people)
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


def direct_part(ratio: Any, mediated: Any) -> Floats:
    """D = 1 + (RR − 1)(1 − mediated): what is left of a ratio without the share that passes through mediators."""
    return 1 + (ratio - 1) * (1 - mediated)


def _check_one_row_each(applies: Floats) -> None:
    matches = (applies == 1).sum(axis=0)
    if np.any(matches > 1):
        raise InputError(f"{np.sum(matches > 1):,} people match more than one of its rows. Make the rows distinct.")
    if np.any(uncovered := (matches == 0) & ~np.isnan(applies).any(axis=0)):
        raise InputError(
            f"{uncovered.sum():,} people match none of its rows. Add rows for them, or limit the outcome with where."
        )
