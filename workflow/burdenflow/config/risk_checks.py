"""Checks that a risk's reference, curves and scenarios fit together."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence

from burdenflow.config.outcomes import LOGARITHMIC, Curve, Level
from burdenflow.config.policies import Step
from burdenflow.config.risks import Risk
from burdenflow.errors import suggestion
from burdenflow.notation.codes import level_key
from burdenflow.notation.formulas import parse
from burdenflow.schema.layouts import ALL, OTHER_PART, PAF, UNSPLIT

OF_EXCESS = ("exponential", "linear", "quadratic", "doubling", "tenfold")
MOST_STEPS = 12  # each step that reaches a share of people doubles the work


def risk_problems(path: str, risk: Risk) -> Iterator[str]:
    """Ratios in a file are checked here too, once they have been read."""
    curves = [
        (f"{path}.outcomes.{outcome}", curve)
        for outcome, _, evidence in risk.evidence
        if not evidence.file and not evidence.is_given
        for curve in evidence.curves
    ]
    if misfits := list(_key_problems(path, risk, bool(curves))):
        yield from misfits
        return
    for key in ("reference", "cap"):
        if len(getattr(risk, key)) not in (0, len(risk.exposure)):
            yield f"{path}.{key}: give one value for each exposure, in their order."
            return
    if risk.range and risk.range[0] >= risk.range[1]:
        yield f"{path}.range: give the lowest value first."
    if PAF in risk.scenarios:
        yield f"{path}.scenarios.{PAF}: this scenario always exists. Give yours another name."
    kinds = {curve.kind == "levels" for _, curve in curves}
    if len(kinds) > 1:
        yield f"{path}: some outcomes take the exposure as levels and some as a number. Make two risks of it."
    elif kinds == {True}:
        yield from _level_problems(path, risk, curves)
    elif kinds:
        yield from _number_problems(path, risk, curves)
    for name, steps in risk.scenarios.items():
        if len(steps) > MOST_STEPS:
            yield f"{path}.scenarios.{name}: there are more than {MOST_STEPS} steps. Write them as one formula."
        for step in steps:
            yield from _step_problems(f"{path}.scenarios.{name}", step, risk, kinds)


def _key_problems(path: str, risk: Risk, has_ratios: bool) -> Iterator[str]:
    if has_ratios and not risk.exposure:
        yield f"{path}.exposure: this key is required for a relative risk. Add it."
    of_exposure = "exposure reference cap direction scenarios weight sample calibrate method split truncate_at range"
    if all(evidence.is_given for *_, evidence in risk.evidence) and (stray := risk.given(*of_exposure.split())):
        yield f"{path}.{stray[0]}: every outcome has a given fraction, which needs no exposure. Remove it."
    if not risk.file and (stray := risk.given("select", "columns")):
        yield f"{path}.{stray[0]}: it is for a file of ratios. Add file, or remove it."
    if len(risk.exposure) > 1 and risk.calibrate:
        yield f"{path}.calibrate: it scales one exposure, and this risk has several. Scale each in its variable."
    if len(risk.exposure) > 1 and risk.method not in (None, "empirical", "approximate", "huber"):
        yield f"{path}.method: {risk.method} is for a single exposure. Use empirical or approximate."
    if risk.split and risk.method == "huber":
        yield f"{path}.split: the parts of a robust mean do not add up to it. Remove split, or method."
    is_untruncated = (risk.method or "").startswith(("standard", "mixture")) and "truncated" not in str(risk.method)
    if is_untruncated and risk.given("truncate_at"):
        yield (
            f"{path}.truncate_at: the method {risk.method} is not truncated. "
            "Use one that is, such as mixture_gamma_truncated, or remove truncate_at."
        )
    for part in risk.split.keys() & {ALL, OTHER_PART, UNSPLIT}:
        yield f"{path}.split.{part}: the tables use this name for a part of their own. Choose another."


def _level_problems(path: str, risk: Risk, curves: Sequence[tuple[str, Curve]]) -> Iterator[str]:
    if len(risk.exposure) > 1 or not risk.reference:
        yield f"{path}: a risk with levels needs one exposure, and reference: its unexposed level."
        return
    if stray := risk.given("cap", "truncate_at", "range", "calibrate") or ["method"] * (
        risk.method not in (None, "empirical")
    ):
        yield f"{path}.{stray[0]}: it is for a continuous exposure, but this one has levels. Remove it."
    reference = level_key(risk.reference[0])
    moved = [(name, move) for name, steps in risk.scenarios.items() for step in steps for move in step.move]
    for place, curve in curves:
        if any(level_key(name) == reference and level.rr != 1 for name, level in curve.levels.items()):
            yield f"{place}.levels: the reference level '{risk.reference[0]}' must have a ratio of 1. Remove it here."
        if len(set(map(level_key, curve.levels))) < len(curve.levels):
            yield f"{place}.levels: two levels differ only in spelling. Keep one."
        valid = [*risk.reference, *curve.levels]
        for name, move in moved:
            for level in (*move.origins, move.to):
                if level_key(level) not in map(level_key, valid):
                    yield f"{path}.scenarios.{name}.move: there is no level '{level}'. {suggestion(level, valid)}"


def _number_problems(path: str, risk: Risk, curves: Sequence[tuple[str, Curve]]) -> Iterator[str]:
    references = numeric_references(risk)
    if risk.reference and not references and any(curve.kind != "cut_levels" for _, curve in curves):
        yield f"{path}.reference: expected a number, since the exposure is continuous, but found '{risk.reference[0]}'."
        return
    if any(cap <= reference for cap, reference in zip(risk.cap, references, strict=False)):
        yield f"{path}.cap: it must lie above the reference. Raise it, or remove it."
    for place, curve in curves:
        if len(risk.exposure) > 1 and curve.kind != "formula":
            yield f"{place}: a risk with several exposures needs a formula of them."
        elif curve.kind in OF_EXCESS and not references:
            yield f"{path}: add reference, the exposure at which the relative risk is 1, such as reference: 0."
        elif curve.kind in LOGARITHMIC and references[0] <= 0:
            yield f"{path}.reference: a ratio per {curve.kind} needs a reference above 0."
        elif falls_with_exposure(curve) and not risk.direction:
            yield (
                f"{place}: by this ratio, more exposure means less risk. If so, add direction: protective to the risk, "
                "with the healthy amount as its reference. If the ratio is per decrease, make per negative."
            )
        elif curve.formula and (
            unused := [name for name in curve.parameters if name not in parse(curve.formula).names]
        ):
            yield f"{place}.parameters: the formula does not use {unused[0]}. Check its spelling, or remove it."
        elif curve.formula and not {"x", *risk.exposure} & set(parse(curve.formula).names):
            yield f"{place}.formula: it does not use the exposure. Write the exposure as x."
        elif curve.kind == "cut_levels":
            bands = sorted(cut_bands(curve.levels))
            overlap = any(a[1] > b[0] for a, b in itertools.pairwise(bands)) or any(a >= b for a, b in bands)
            if overlap or not all(level.given("start", "below") for level in curve.levels.values()):
                yield f"{place}.levels: each level needs from or below, and no two may overlap."
            else:
                yield from _cut_problems(path, risk, curve)


def _cut_problems(path: str, risk: Risk, curve: Curve) -> Iterator[str]:
    references = numeric_references(risk)
    for (name, level), (start, below) in zip(curve.levels.items(), cut_bands(curve.levels), strict=True):
        holds_reference = any(start <= x < below for x in references) or risk.reference == [name]
        if holds_reference and level.rr != 1:
            yield f"{path}.reference: it lies in the level {name}, whose ratio is not 1. Move it, or remove it."
        for scenario, steps in risk.scenarios.items():
            if level.rr != 1 and any(step.ceiling == start for step in steps):
                yield (
                    f"{path}.scenarios.{scenario}: a ceiling of {start:g} leaves people in the level {name}, which "
                    f"starts there. Set it just below, such as {start - 0.01:g}."
                )


def _step_problems(path: str, step: Step, risk: Risk, kinds: set[bool]) -> Iterator[str]:
    if step.exposure is None and len(risk.exposure) > 1:
        yield f"{path}: the risk has several exposures. Add exposure, the one that this step changes."
    if step.exposure and step.exposure not in risk.exposure:
        yield f"{path}.exposure: the risk has no exposure '{step.exposure}'. {suggestion(step.exposure, risk.exposure)}"
    if kinds == {True} and not step.move:
        yield f"{path}: {step.change} is for a continuous exposure, but this one has levels. Use move."
    if kinds == {False} and step.move:
        yield f"{path}: move is for an exposure with levels, but this one is a number. Use ceiling, shift or formula."


def numeric_references(risk: Risk) -> list[float]:
    try:
        references = [float(text) for text in risk.reference]
    except ValueError:
        return []
    return references if all(map(math.isfinite, references)) else []


def falls_with_exposure(curve: Curve) -> bool:
    per = curve.per if isinstance(curve.per, float) else 1
    return curve.rr is not None and math.log(curve.rr) / per < 0


def cut_bands(levels: Mapping[str, Level]) -> list[tuple[float, float]]:
    starts = [-math.inf if level.start is None else level.start for level in levels.values()]
    ends = [min((other for other in starts if other > start), default=math.inf) for start in starts]
    return [
        (start, end if level.below is None else level.below)
        for start, end, level in zip(starts, ends, levels.values(), strict=True)
    ]
