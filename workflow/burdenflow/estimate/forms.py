"""Translate each form of ratio, and each step of a scenario, from the config into the core's objects."""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from burdenflow.config import outcomes, policies
from burdenflow.config.risk_checks import cut_bands, numeric_references
from burdenflow.config.risks import Risk
from burdenflow.core import curves, parameters
from burdenflow.core.columns import Columns, Floats, numbers_of, positions
from burdenflow.core.expressions import Rule, all_of, any_of, condition, formula
from burdenflow.core.scenarios import Affine, Change, Clip, Computed, Moves, Step
from burdenflow.errors import InputError
from burdenflow.ingest.ratio_files import EVERYBODY
from burdenflow.notation.bands import parse_band
from burdenflow.notation.codes import fold, level_key

SHARED_REFERENCE = 0.5  # the correlation of two log ratios against one reference group, in groups of equal size
Values = Mapping[str, float]
"""A value for each constant."""


def exposures_of(risk: Risk) -> list[curves.Exposure]:
    references: Sequence[float | None] = numeric_references(risk) or [None for _ in risk.exposure]
    caps = risk.cap or [math.inf] * len(risk.exposure)
    sides = risk.direction == "protective", risk.direction is not None
    return [curves.Exposure(*each, *sides) for each in zip(risk.exposure, references, caps, strict=True)]


def _formula_curve(spec: outcomes.Curve, risk: Risk, constants: Values) -> curves.Curve:
    names = list(spec.parameters)
    rule = formula(str(spec.formula), risk.exposure[0] if len(risk.exposure) == 1 else None, constants)
    return curves.Function(
        exposures_of(risk),
        lambda people, theta: rule.compute({**people, **dict(zip(names, theta, strict=True))}),
        tuple(name for name in rule.variables if name not in names),
        rule.has_corners,
        rule.thresholds,
    )


def _of_excess(form: type, spec: outcomes.Curve, risk: Risk, constants: Values) -> curves.Curve:
    per = {"doubling": 2, "tenfold": 10}[spec.per] if isinstance(spec.per, str) else spec.per or 1
    return form(exposures_of(risk)[0], per)


def _given_fraction(spec: outcomes.Curve, risk: Risk, constants: Values) -> curves.Curve:
    fraction = spec.fraction or 0
    return curves.GivenFraction(fraction, spec.limits or (fraction, fraction))


def _cut_levels(spec: outcomes.Curve, risk: Risk, constants: Values) -> curves.Curve:
    exposure, bands = exposures_of(risk)[0], cut_bands(spec.levels)
    for name, (start, below) in zip(spec.levels, bands, strict=True):
        if risk.reference == [name]:  # any exposure inside the reference level stands for it
            exposure = replace(exposure, reference=start if math.isfinite(start) else np.nextafter(below, -np.inf))
    return curves.CutLevels(exposure, bands)


CURVES: dict[str, Callable[[outcomes.Curve, Risk, Values], curves.Curve]] = {
    "exponential": functools.partial(_of_excess, curves.Exponential),
    "linear": functools.partial(_of_excess, curves.Linear),
    "quadratic": functools.partial(_of_excess, curves.Quadratic),
    "doubling": functools.partial(_of_excess, curves.Logarithmic),
    "tenfold": functools.partial(_of_excess, curves.Logarithmic),
    "levels": lambda spec, risk, _: curves.Levels(risk.exposure[0], list(spec.levels), risk.reference[0]),
    "cut_levels": _cut_levels,
    "points": lambda spec, risk, _: curves.Points(exposures_of(risk)[0], [point.at for point in spec.points]),
    "formula": _formula_curve,
    "fraction": _given_fraction,
}
CHANGES: dict[str, Callable[[policies.Step, str, Values], Change]] = {
    "scale": lambda step, x, _: Affine(scale=step.scale or 0),
    "shift": lambda step, x, _: Affine(shift=step.shift or 0),
    "ceiling": lambda step, x, _: Clip(ceiling=step.ceiling or 0),
    "floor": lambda step, x, _: Clip(floor=step.floor or 0),
    "formula": lambda step, x, constants: Computed(formula(str(step.formula), x, constants)),
    "move": lambda step, x, _: Moves([(origin, m.to, _share(m.share)) for m in step.move for origin in m.origins]),
}


def step_of(step: policies.Step, risk: Risk, constants: Values) -> Step:
    exposure = step.exposure or risk.exposure[0]
    where = condition(step.where, exposure, constants) if step.where else None
    return Step(exposure, CHANGES[step.change](step, exposure, constants), where, _share(step.share))


def _share(value: float) -> float:
    """A constant that stands for a share may be drawn beyond what a share can be."""
    return min(max(value, 0), 1)


def parameters_by_row(evidence: outcomes.Evidence, identity: str) -> list[parameters.Parameters]:
    """Rows that move together share the names of their directions."""
    specs, errors = evidence.curves, evidence.errors
    if errors == "independent":
        return [_parameters(spec, f"{identity} row {row}", 0) for row, spec in enumerate(specs)]
    if isinstance(errors, float) and not any(spec.levels or spec.points for spec in specs):
        return parameters.across_rows([_parameters(spec, identity, 0) for spec in specs], errors)

    def between_terms(spec: outcomes.Curve) -> float:
        if isinstance(errors, float):
            return errors
        if errors == "together" and (spec.points or not evidence.rows):  # with rows of levels, it speaks of the rows
            return 1
        return SHARED_REFERENCE if spec.points else 0

    return [_parameters(spec, identity, between_terms(spec)) for spec in specs]


def _parameters(spec: outcomes.Curve, identity: str, correlation: float) -> parameters.Parameters:
    """A ratio enters as its log. `correlation` holds between any two of its points or levels."""
    ratios: Mapping[str, outcomes.Ratio] = spec.levels or {str(p.at): p for p in spec.points} or {"rr": spec}
    if spec.fraction is not None:
        terms, estimate, se = ["fraction"], [0.0], [1.0 * bool(spec.limits)]
    elif spec.parameters or spec.formula:
        terms, estimate, se = list(spec.parameters), list(spec.parameters.values()), [0.0] * len(spec.parameters)
    else:
        # Turned so that a ratio per decrease and one per increase move the risk the same way.
        turn = -1 if isinstance(spec.per, float) and spec.per < 0 else 1
        terms, estimate = list(ratios), [math.log(ratio.rr or 1) for ratio in ratios.values()]
        se = [turn * parameters.log_se(*ratio.limits) if ratio.limits else 0 for ratio in ratios.values()]
    names = [f"{identity} {level_key(term)}" for term in terms]
    if spec.covariance:
        return parameters.correlated(names, estimate, spec.covariance)
    if correlation == 1:
        return parameters.together(identity, estimate, se)
    if correlation:
        return parameters.correlated(names, estimate, parameters.evenly_correlated(np.array(se), correlation))
    return parameters.independent(names, estimate, se)


def rule_for(wanted: Mapping[str, Sequence[str]]) -> Rule:
    chosen = {name: values for name, values in wanted.items() if not set(EVERYBODY) & set(map(fold, values))}

    def matches(people: Columns) -> Floats:
        truths = [any_of(*(_is_in(people, name, value) for value in values)) for name, values in chosen.items()]
        return all_of(np.ones(1), *truths)

    return Rule(matches, tuple(chosen))


def _is_in(people: Columns, name: str, value: str) -> Floats:
    """A level of a labelled variable, or a band of a number."""
    column = people[name]
    if not isinstance(column, pd.Categorical) or level_key(value) not in map(level_key, column.categories):
        try:
            (start, below), x = parse_band(value), numbers_of(people, name)
            return np.where(np.isnan(x), np.nan, (start <= x) & (x < below))
        except InputError:
            if not isinstance(column, pd.Categorical):
                raise
    place = positions(column, [value])
    return np.where(place == -1, np.nan, place == 0)
