"""Each risk of the config as the core sees it: its ratios, its scenarios and the parts of its split."""

import functools
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from burdenflow.config import Config, outcomes
from burdenflow.config.constants import ConstantSpec, Named, NamedNumber, constants_in, with_constants
from burdenflow.config.risk_checks import falls_with_exposure
from burdenflow.config.risks import Risk
from burdenflow.core import curves, parameters
from burdenflow.core.columns import Columns, Floats, levels_of, positions
from burdenflow.core.error_sources import Setting, Shift, SurveySetting
from burdenflow.core.expressions import Rule, condition
from burdenflow.core.risk import Piece, RelativeRisk
from burdenflow.core.scenarios import REMOVED, Scenario
from burdenflow.errors import Problems
from burdenflow.estimate.forms import CURVES, Values, parameters_by_row, rule_for, step_of
from burdenflow.ingest.ratio_files import resolved_risks
from burdenflow.notation.codes import level_key
from burdenflow.notation.formulas import parse
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL, OTHER_PART, PAF

CALIBRATION_STEP = (
    0.005  # by how much a calibration factor is moved for each standard error, to find the response to it
)


@dataclass(frozen=True)
class RiskModel:
    spec: Risk
    ratios: Mapping[tuple[str, str], RelativeRisk]
    """By outcome and measure."""
    flags: Mapping[tuple[str, str], Sequence[Flag]]
    scenarios: Mapping[str, Scenario]
    parts: Mapping[str, Scenario]
    """For each part of the split, the scenario that removes its people's risk."""
    conditions: Sequence[Rule]
    """Those that the config gives for the split."""

    @functools.cached_property
    def levels(self) -> list[str]:
        """The reference and the other levels of a categorical exposure; none for a continuous one."""
        return _levels_of(self.ratios)

    def key(self, outcome: str, measure: str) -> tuple[str, str]:
        return outcome, self.spec.outcomes[outcome].variant_for(measure) or ALL


def _levels_of(ratios: Mapping[tuple[str, str], RelativeRisk]) -> list[str]:
    pieces = [piece.curve for ratio in ratios.values() for piece in ratio.pieces]
    named = [name for c in pieces if isinstance(c, curves.Levels) for name in (c.reference, *c.levels)]
    return list({level_key(name): name for name in named}.values())


def calibration_of(risk: str) -> SurveySetting:
    return SurveySetting(f"calibration of {risk}")


def build_models(config: Config) -> dict[str, RiskModel]:
    problems, models = Problems(), {}
    for name, risk in resolved_risks(config).items():
        with problems.gathering():
            models[name] = _Builder(name, risk, config.constants).model()
    problems.raise_any()
    return models


class _Builder:
    """Builds a risk at the constants' central values, and again wherever a shift moves one of them."""

    def __init__(self, name: str, risk: Risk, constants: Mapping[str, ConstantSpec]) -> None:
        self.name, self.risk = name, risk
        used = (
            {*constants_in(risk), *(each for text in risk.formulas for each in parse(text).names)}
            if constants
            else set()
        )
        self.constants = {key: constant for key, constant in constants.items() if key in used}
        uncertain = [key for key, constant in self.constants.items() if constant.limits[0] < constant.limits[1]]
        self.settings = (
            *(Setting(f"constant {key}") for key in uncertain),
            *([calibration_of(name)] if risk.calibrate else []),
        )

    def model(self) -> RiskModel:
        problems, ratios, flags = Problems(), {}, {}
        for outcome, measure, evidence in self.risk.evidence:
            with problems.gathering(f"risks.{self.name}.outcomes.{outcome}"):
                central = self._ratio(outcome, measure, evidence, {})
                moved = functools.partial(self._ratio, outcome, measure, evidence)
                ratios[outcome, measure] = replace(central, settings=self.settings, moved=moved)
                flags[outcome, measure] = _flags(self.risk, evidence, self.risk.outcomes[outcome], self.constants)
        problems.raise_any()
        scenarios = {key: self._movable(functools.partial(self._scenario, key)) for key in self.risk.scenarios}
        parts = {
            key: self._movable(functools.partial(self._part, key))
            for key in [*self.risk.split, OTHER_PART]
            if self.risk.split
        }
        scenarios, conditions = {PAF: REMOVED, **scenarios}, self._conditions({})
        return RiskModel(self.risk, ratios, flags, scenarios, parts or _level_parts(self.risk, ratios), conditions)

    def _values(self, shift: Shift) -> Values:
        return {key: constant.at(shift.get(f"constant {key}", 0)) for key, constant in self.constants.items()}

    def _movable(self, build: Callable[[Shift], Scenario]) -> Scenario:
        return replace(build({}), moved=build if self.constants else None)

    def _ratio(self, outcome: str, measure: str, evidence: outcomes.Evidence, shift: Shift) -> RelativeRisk:
        values, risk, general = self._values(shift), self.risk, self.risk.outcomes[outcome]
        owner = evidence if evidence.exceptions or evidence.is_given else general
        exceptions, factor = owner.exceptions, 1 + CALIBRATION_STEP * shift.get(calibration_of(self.name), 0)
        if shift and values:
            changed = {key: with_constants(getattr(risk, key), values) for key in ("reference", "cap")}
            risk, evidence, exceptions = (
                risk.model_copy(update=changed),
                with_constants(evidence, values),
                with_constants(exceptions, values),
            )
            if risk.calibrate and isinstance(target := risk.calibrate.mean, NamedNumber):
                factor *= with_constants(target, values) / target
        identity = evidence.shared_as or repr((self.name, outcome, measure))
        pieces = [
            Piece(
                CURVES[spec.kind](spec, risk, values),
                own,
                rule_for(spec.applies_to) if isinstance(spec, outcomes.Row) else None,
            )
            for spec, own in zip(evidence.curves, parameters_by_row(evidence, identity), strict=True)
        ]
        of_owner = identity if owner is not general else general.shared_as or repr((self.name, outcome, ALL))
        return RelativeRisk(
            exposures=() if evidence.is_given else tuple(risk.exposure),
            pieces=pieces,
            where=condition(general.where) if general.where else None,
            baseline_risk=evidence.baseline_risk,
            exceptions=[_exception(each, f"{of_owner} except {index}") for index, each in enumerate(exceptions)],
            exposure_factor=1 if evidence.is_given else factor,
        )

    def _scenario(self, name: str, shift: Shift) -> Scenario:
        values = self._values(shift)
        return Scenario(
            [step_of(step, self.risk, values) for step in with_constants(self.risk.scenarios[name], values)]
        )

    def _conditions(self, shift: Shift) -> list[Rule]:
        x = self.risk.exposure[0] if len(self.risk.exposure) == 1 else None
        return [condition(text, x, self._values(shift)) for text in self.risk.split.values()]

    def _part(self, name: str, shift: Shift) -> Scenario:
        """The first condition that a person meets is theirs. One that is unknown is not met."""
        rules = self._conditions(shift)
        place = [*self.risk.split, OTHER_PART].index(name)

        def belongs(people: Columns) -> Floats:
            return 1.0 * (np.select([rule(people) == 1 for rule in rules], range(len(rules)), len(rules)) == place)

        variables = tuple(dict.fromkeys(variable for rule in rules for variable in rule.variables))
        return Scenario(removes_for=Rule(belongs, variables, True, tuple(x for rule in rules for x in rule.thresholds)))


def _level_parts(risk: Risk, ratios: Mapping[tuple[str, str], RelativeRisk]) -> dict[str, Scenario]:
    """One part for each level. Under `except`, people at the reference level carry a risk too, and are the rest."""
    exposed = _levels_of(ratios)[1:]
    levels = [level for level in exposed if level != OTHER_PART]
    has_rest = OTHER_PART in exposed or any(ratio.exceptions for ratio in ratios.values())
    places = {level: place for place, level in enumerate(levels)} | ({OTHER_PART: -1} if exposed and has_rest else {})

    def belongs(place: int, people: Columns) -> Floats:
        return 1.0 * (positions(levels_of(people, risk.exposure[0]), levels, unlisted=-1) == place)

    return {
        name: Scenario(removes_for=Rule(functools.partial(belongs, place), (risk.exposure[0],)))
        for name, place in places.items()
    }


def _exception(spec: outcomes.Except, identity: str) -> Piece:
    se = parameters.log_se(*spec.limits) if spec.limits else 0
    return Piece(
        curves.Flat(), parameters.independent([identity], [math.log(spec.rr)], [se]), rule_for(spec.applies_to)
    )


def _flags(
    risk: Risk, evidence: outcomes.Evidence, general: outcomes.Evidence, constants: Collection[str]
) -> list[Flag]:
    specs, protective = evidence.curves, risk.direction == "protective"
    exceptions = [] if evidence.is_given else evidence.exceptions or general.exceptions
    raised = {
        Flag.ODDS_RATIO: evidence.ratio == "odds" and not evidence.baseline_risk,
        Flag.ODDS_CONVERTED: bool(evidence.baseline_risk),
        Flag.HAZARD_RATIO: evidence.ratio == "hazard",
        Flag.NO_RISK_ERROR: any(_has_no_error(spec, constants) for spec in specs)
        or any(each.ci == "none" for each in exceptions),
        Flag.CONTRARY_RATIO: any(s.rr not in (None, 1) and falls_with_exposure(s) != protective for s in specs),
    }
    return [flag for flag, is_raised in raised.items() if is_raised]


def _has_no_error(spec: outcomes.Curve, constants: Collection[str]) -> bool:
    if spec.covariance:
        return False
    if spec.parameters or spec.formula:
        if spec.parameters:
            return not all(isinstance(value, Named) for value in spec.parameters.values())
        return not set(parse(str(spec.formula)).names) & set(constants)
    if spec.fraction is not None:
        return not spec.limits and spec.fraction not in (0, 1) and not isinstance(spec.fraction, Named)
    return any(
        ratio.ci == "none" and not isinstance(ratio.rr, Named) for ratio in (spec, *spec.levels.values(), *spec.points)
    )
