"""Python functions as a relative risk or as a scenario."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.core.columns import Columns, Floats, count_of, levels_of, numbers_of
from burdenflow.core.curves import Function
from burdenflow.core.scenarios import Change, Scenario
from burdenflow.errors import InputError
from burdenflow.estimate.forms import exposures_of
from burdenflow.estimate.models import RiskModel


def with_callables(model: RiskModel, formula: Any, steps: Sequence[Any]) -> RiskModel:
    """Put the functions in place of the stand-ins that the config was built with."""
    if callable(formula):
        names = model.spec.exposure

        def ratios(people: Columns, theta: Floats) -> Floats:
            exposures = {name: people[name].copy() for name in names}
            return _one_each(formula(exposures if len(names) > 1 else exposures[names[0]], theta), people, "formula")

        curve = Function(exposures_of(model.spec), ratios)
        risks = {key: replace(r, pieces=[replace(r.pieces[0], curve=curve)]) for key, r in model.ratios.items()}
        model = replace(model, ratios=risks)
    scenarios = dict(model.scenarios)
    for name in model.spec.scenarios:
        pairs = zip(scenarios[name].steps, steps, strict=True)
        scenarios[name] = Scenario(
            [replace(s, change=_Called(f, bool(model.levels))) if callable(f) else s for s, f in pairs]
        )
    return replace(model, scenarios=scenarios)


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
