"""Python functions as a relative risk or as a scenario."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.core.columns import Columns, Floats, count_of, levels_of, numbers_of
from burdenflow.core.curves import Function
from burdenflow.core.risk import RelativeRisk
from burdenflow.core.scenarios import Change, Scenario
from burdenflow.errors import InputError
from burdenflow.estimate.models import RiskModel


def with_callables(model: RiskModel, formula: Any, steps: Sequence[Any]) -> RiskModel:
    """Put the functions in place of the formulas that stood for them while the arguments were checked.

    A risk and its scenarios are built again whenever a constant or the calibration is moved to find its error, so the
    functions are put into those too.
    """
    ratios = {key: _with_curve(risk, formula) if callable(formula) else risk for key, risk in model.ratios.items()}
    scenarios = {name: _with_steps(model.scenarios[name], steps, bool(model.levels)) for name in model.spec.scenarios}
    return replace(model, ratios=ratios, scenarios={**model.scenarios, **scenarios})


def _with_curve(risk: RelativeRisk, formula: Callable[[Any, Floats], Any]) -> RelativeRisk:
    def ratios(people: Columns, theta: Floats) -> Floats:
        exposures = {name: people[name].copy() for name in risk.exposures}
        x = exposures if len(exposures) > 1 else exposures[risk.exposures[0]]
        return _one_each(formula(x, theta), people, "formula")

    (piece,), moved = risk.pieces, risk.moved
    assert isinstance(piece.curve, Function)
    return replace(
        risk,
        pieces=[replace(piece, curve=Function(piece.curve.exposures, ratios))],
        moved=(lambda shift: _with_curve(moved(shift), formula)) if moved else None,
    )


def _with_steps(scenario: Scenario, steps: Sequence[Any], of_levels: bool) -> Scenario:
    pairs, moved = zip(scenario.steps, steps, strict=True), scenario.moved
    return replace(
        scenario,
        steps=[replace(step, change=_Called(own, of_levels)) if callable(own) else step for step, own in pairs],
        moved=(lambda shift: _with_steps(moved(shift), steps, of_levels)) if moved else None,
    )


@dataclass(frozen=True)
class _Called(Change):
    function: Callable[[Any], Any]
    of_levels: bool
    keeps_corners = False

    def options(self, people: Columns, exposure: str) -> list[tuple[float, Any]]:
        if self.of_levels:
            return [(1, pd.Categorical(self.function(np.array(levels_of(people, exposure), dtype=object))))]
        return [(1, _one_each(self.function(numbers_of(people, exposure).copy()), people, "scenario"))]


def _one_each(values: Any, people: Columns, argument: str) -> Floats:
    if np.shape(values) not in ((), (count_of(people),)):
        raise InputError(f"{argument}: the function must return one number for each exposure that it is given.")
    return np.broadcast_to(np.asarray(values, float), count_of(people))
