"""From the config's words to the core's relative risks and scenarios."""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from burdenflow.config import Config, outcomes, policies
from burdenflow.config.risk_checks import cut_bands, falls_with_exposure, numeric_references
from burdenflow.config.risks import Risk
from burdenflow.core import curves, parameters
from burdenflow.core.columns import Columns, Floats, numbers_of, positions
from burdenflow.core.expressions import Rule, all_of, any_of, condition, formula
from burdenflow.core.risk import Piece, RelativeRisk
from burdenflow.core.scenarios import REMOVED, Affine, Change, Clip, Computed, Moves, Scenario, Step
from burdenflow.errors import InputError, Problems
from burdenflow.ingest.ratios import resolved_risks
from burdenflow.notation.bands import parse_band
from burdenflow.notation.codes import fold, level_key
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL, PAF

SHARED_REFERENCE = 0.5  # the correlation of two log ratios against one reference group, in groups of equal size


@dataclass(frozen=True)
class RiskModel:
    spec: Risk
    ratios: Mapping[tuple[str, str], RelativeRisk]
    """By outcome and measure."""
    flags: Mapping[tuple[str, str], Sequence[Flag]]
    scenarios: Mapping[str, Scenario]

    @property
    def levels(self) -> list[str]:
        """The reference and the other levels of a categorical exposure; none for a continuous one."""
        pieces = [piece.curve for ratio in self.ratios.values() for piece in ratio.pieces]
        named = [name for c in pieces if isinstance(c, curves.Levels) for name in (c.reference, *c.levels)]
        return list({level_key(name): name for name in named}.values())

    def key(self, outcome: str, measure: str) -> tuple[str, str]:
        return outcome, self.spec.outcomes[outcome].variant_for(measure) or ALL


def build_models(config: Config) -> dict[str, RiskModel]:
    problems, models = Problems(), {}
    for name, risk in resolved_risks(config).items():
        ratios, flags = {}, {}
        for outcome, measure, evidence in risk.evidence:
            with problems.gathering(f"risks.{name}.outcomes.{outcome}"):
                identity = evidence.shared_as or repr((name, outcome, measure))
                ratios[outcome, measure] = _relative_risk(risk, evidence, identity, risk.outcomes[outcome].where)
                flags[outcome, measure] = _flags(risk, evidence)
        steps_by_name = {key: Scenario([_step(step, risk) for step in steps]) for key, steps in risk.scenarios.items()}
        models[name] = RiskModel(risk, ratios, flags, {PAF: REMOVED, **steps_by_name})
    problems.raise_any()
    return models


def exposures_of(risk: Risk) -> list[curves.Exposure]:
    references: Sequence[float | None] = numeric_references(risk) or [None for _ in risk.exposure]
    caps = risk.cap or [math.inf] * len(risk.exposure)
    sides = risk.direction == "protective", risk.direction is not None
    return [curves.Exposure(*each, *sides) for each in zip(risk.exposure, references, caps, strict=True)]


def _formula_curve(spec: outcomes.Curve, risk: Risk) -> curves.Curve:
    names = list(spec.parameters)
    rule = formula(str(spec.formula), risk.exposure[0] if len(risk.exposure) == 1 else None)
    return curves.Function(
        exposures_of(risk),
        lambda people, theta: rule.compute({**people, **dict(zip(names, theta, strict=True))}),
        tuple(name for name in rule.variables if name not in names),
        rule.has_corners,
        rule.thresholds,
    )


def _of_excess(form: type, spec: outcomes.Curve, risk: Risk) -> curves.Curve:
    return form(exposures_of(risk)[0], spec.per if isinstance(spec.per, float) else 1)


def _cut_levels(spec: outcomes.Curve, risk: Risk) -> curves.Curve:
    exposure, bands = exposures_of(risk)[0], cut_bands(spec.levels)
    for name, (start, below) in zip(spec.levels, bands, strict=True):
        if risk.reference == [name]:  # any exposure inside the reference level stands for it
            exposure = replace(exposure, reference=start if math.isfinite(start) else np.nextafter(below, -np.inf))
    return curves.CutLevels(exposure, bands)


CURVES: dict[str, Callable[[outcomes.Curve, Risk], curves.Curve]] = {
    "exponential": functools.partial(_of_excess, curves.Exponential),
    "linear": functools.partial(_of_excess, curves.Linear),
    "quadratic": functools.partial(_of_excess, curves.Quadratic),
    "doubling": functools.partial(_of_excess, curves.Doubling),
    "levels": lambda spec, risk: curves.Levels(risk.exposure[0], list(spec.levels), risk.reference[0]),
    "cut_levels": _cut_levels,
    "points": lambda spec, risk: curves.Points(exposures_of(risk)[0], [point.at for point in spec.points]),
    "formula": _formula_curve,
}
CHANGES: dict[str, Callable[[policies.Step, str], Change]] = {
    "scale": lambda step, x: Affine(scale=step.scale or 0),
    "shift": lambda step, x: Affine(shift=step.shift or 0),
    "ceiling": lambda step, x: Clip(ceiling=step.ceiling or 0),
    "floor": lambda step, x: Clip(floor=step.floor or 0),
    "formula": lambda step, x: Computed(formula(str(step.formula), x)),
    "move": lambda step, x: Moves([(origin, m.to, m.share) for m in step.move for origin in m.origins]),
}


def _step(step: policies.Step, risk: Risk) -> Step:
    exposure = step.exposure or risk.exposure[0]
    where = condition(step.where, exposure) if step.where else None
    return Step(exposure, CHANGES[step.change](step, exposure), where, step.share)


def _relative_risk(risk: Risk, evidence: outcomes.Evidence, identity: str, where: str | None) -> RelativeRisk:
    pieces = [
        Piece(CURVES[spec.kind](spec, risk), own, _applies(spec.applies_to) if isinstance(spec, outcomes.Row) else None)
        for spec, own in zip(evidence.curves, _parameters_by_row(evidence, identity), strict=True)
    ]
    return RelativeRisk(tuple(risk.exposure), pieces, condition(where) if where else None, evidence.baseline_risk)


def _parameters_by_row(evidence: outcomes.Evidence, identity: str) -> list[parameters.Parameters]:
    """Rows that move together share the names of their directions."""
    specs, errors = evidence.curves, evidence.errors
    if errors == "independent":
        return [_parameters(spec, f"{identity} row {row}", 0) for row, spec in enumerate(specs)]
    if isinstance(errors, float) and not any(spec.levels or spec.points for spec in specs):
        return parameters.across_rows([_parameters(spec, identity, 0) for spec in specs], errors)

    def between_terms(spec: outcomes.Curve) -> float:
        if isinstance(errors, float):
            return errors
        return 0 if not spec.points else 1 if errors == "together" else SHARED_REFERENCE

    return [_parameters(spec, identity, between_terms(spec)) for spec in specs]


def _parameters(spec: outcomes.Curve, identity: str, correlation: float) -> parameters.Parameters:
    """A ratio enters as its log. `correlation` holds between any two of its points or levels."""
    ratios: Mapping[str, outcomes.Ratio] = spec.levels or {str(p.at): p for p in spec.points} or {"rr": spec}
    if spec.parameters or spec.formula:
        terms, estimate, se = list(spec.parameters), list(spec.parameters.values()), [0.0] * len(spec.parameters)
    else:
        # Turned so that a ratio per decrease and one per increase move the risk the same way.
        turn = -1 if isinstance(spec.per, float) and spec.per < 0 else 1
        terms, estimate = list(ratios), [math.log(ratio.rr or 1) for ratio in ratios.values()]
        se = [turn * parameters.log_se(*ratio.ci) if ratio.ci else 0 for ratio in ratios.values()]
    names = [f"{identity} {level_key(term)}" for term in terms]
    if spec.covariance:
        return parameters.correlated(names, estimate, spec.covariance)
    if correlation == 1:
        return parameters.together(identity, estimate, se)
    if correlation:
        return parameters.correlated(names, estimate, parameters.evenly_correlated(np.array(se), correlation))
    return parameters.independent(names, estimate, se)


def _applies(wanted: Mapping[str, Sequence[str]]) -> Rule:
    chosen = {name: values for name, values in wanted.items() if not {ALL, "both", "all ages"} & set(map(fold, values))}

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


def _flags(risk: Risk, evidence: outcomes.Evidence) -> list[Flag]:
    specs, protective = evidence.curves, risk.direction == "protective"
    raised = {
        Flag.ODDS_RATIO: evidence.ratio == "odds" and not evidence.baseline_risk,
        Flag.ODDS_CONVERTED: bool(evidence.baseline_risk),
        Flag.HAZARD_RATIO: evidence.ratio == "hazard",
        Flag.NO_RISK_ERROR: any((spec.parameters or spec.formula) and not spec.covariance for spec in specs),
        Flag.CONTRARY_RATIO: any(s.rr not in (None, 1) and falls_with_exposure(s) != protective for s in specs),
    }
    return [flag for flag, is_raised in raised.items() if is_raised]
