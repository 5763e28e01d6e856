"""Signs that an exposure is not what its relative risk expects."""

import functools
import re

import numpy as np
import pandas as pd

from burdenflow.config.risks import Risk
from burdenflow.core.columns import Columns, Floats, numbers_of, take
from burdenflow.core.curves import Function, Points
from burdenflow.core.risk import RelativeRisk
from burdenflow.core.sample import Sample
from burdenflow.core.scenarios import OBSERVED
from burdenflow.errors import InputError, listing, suggestion
from burdenflow.estimate.forms import rule_for
from burdenflow.estimate.tasks import Task
from burdenflow.ingest.ratio_files import EVERYBODY
from burdenflow.notation.codes import level_key
from burdenflow.schema.flags import Flag

# 99, 999.96, 7777, 888.8, 9998 and the like, and the small negative numbers
CODE = re.compile(r"-?(9+[0-9]|7{2,}|8{2,})(\.[0-9]{1,3})?|-[1-9]|-(1{2,}|6{2,})")
MOST_CODES = 6
IMPLAUSIBLE_FACTOR = 6  # surveys of alcohol usually find 30% to 60% of sales
IMPLAUSIBLE_RATIO = 50  # for the median person


def diagnose(task: Task) -> None:
    """Raise what is surely wrong, and note what may be."""
    study, name = task.study, task.question.name
    _note_missing(task)
    if isinstance(task.source, Sample) and not task.question.is_joint:
        risk = task.question.risk
        covariates = [each for scenario in task.scenarios.values() for each in risk.covariates(scenario)]
        study.microdata.check_cycles([*risk.exposures, *covariates], task.question.weight)
    if task.question.is_joint:
        return
    _check_exceptions(task)
    if study.models[name].levels:
        return
    if isinstance(task.source, Sample):
        people = task.sample.people
        for variable in task.risk.exposures:
            _check_scale(people, variable, study.models[name].spec.range)
            for code in _suspect_codes_in(study.everybody(task.question.weight), variable):
                study.notes.add(Flag.LOOKS_LIKE_MISSING_CODE, name, code)
    else:
        members = task.source.parts.members
        people = {**members.people, **{key: mean.value[members.part] for key, mean in task.source.parts.means.items()}}
        task.risk.known(OBSERVED, people)
    ratios = task.risk.under(OBSERVED, people)({})
    _check_reference(task.risk, people, study.models[name].spec)
    typical = np.median(ratios) if len(ratios) else 1
    study.notes.add(Flag.LOOKS_LIKE_OTHER_UNIT, name, float(f"{typical:.2g}"), when=typical > IMPLAUSIBLE_RATIO)
    # A cap hides another unit from the ratios, but then nearly everybody lies beyond it.
    spec = study.models[name].spec
    for calibration in task.calibrations:
        is_odd = not 1 / IMPLAUSIBLE_FACTOR < calibration.factor < IMPLAUSIBLE_FACTOR and isinstance(
            task.source, Sample
        )
        study.notes.add(Flag.LARGE_CALIBRATION, name, float(f"{calibration.factor:.2g}"), when=is_odd)
    for variable, cap in zip(spec.exposure, spec.cap, strict=False):
        beyond = np.mean(numbers_of(people, variable) > cap) if len(ratios) else 0
        study.notes.add(Flag.MOSTLY_CAPPED, name, round(float(beyond), 2), when=beyond > 0.5)


def _check_exceptions(task: Task) -> None:
    """A misspelt level under `except` would silently put its people on the curve."""
    people = task.source.people if isinstance(task.source, Sample) else task.source.parts.members.people
    general = task.study.models[task.question.name].spec.outcomes[task.question.outcome]
    specs = general.measures.get(task.question.measure, general).exceptions or general.exceptions
    for spec, piece in zip(specs, task.risk.exceptions, strict=True):
        for variable, values in spec.applies_to.items():
            for value in values if isinstance(people[variable], pd.Categorical) else []:
                known = people[variable].categories
                if level_key(value) not in map(level_key, [*known, *EVERYBODY]) and not np.any(
                    rule_for({variable: [value]})(people) == 1
                ):
                    advice = suggestion(value, known) if len(known) <= 50 else "Check its spelling."
                    raise InputError(f"except: '{variable}' has no level '{value}'. {advice}")
        is_idle = piece.applies and not np.any(piece.applies(people) == 1)
        task.study.notes.add(Flag.NO_EFFECT, f"{task.question.name}: except", when=is_idle)


def _note_missing(task: Task) -> None:
    """The whole population if its exposure is often missing, and otherwise the cell where that is worst."""
    share, study = task.missing_share, task.study
    if share is None or np.isnan(share).all():
        return
    worst = len(share) - 1 if share[-1] > 0 else int(np.nanargmax(share))
    subject = ": ".join(filter(None, [task.question.name, study.domains.briefly(worst)]))
    study.notes.add(Flag.OFTEN_MISSING, subject, round(float(share[worst]), 2))


@functools.lru_cache(maxsize=8)  # a risk's outcomes share its exposure
def _suspect_codes_in(sample: Sample, variable: str) -> list[float]:
    """Before any calibration, which would disguise them."""
    return suspect_codes(numbers_of(sample.people, variable))


def suspect_codes(x: Floats) -> list[float]:
    """Values that may mean "not known": usual codes that stand apart, and heaps of any value very far out."""
    values, counts = np.unique(x[~np.isnan(x)], return_counts=True)
    outermost = np.r_[values[: 4 * MOST_CODES], values[-4 * MOST_CODES :]]
    codes = [value for value in outermost if CODE.fullmatch(f"{value:.10g}")]
    found = set(_far_heaps(values, counts)) | {-value for value in _far_heaps(-values[::-1], counts[::-1])}
    rest = x[~np.isin(x, [*codes, *found]) & ~np.isnan(x)]
    if len(rest):
        low, high = np.quantile(rest, [0.001, 0.999])
        reach = (high - low) / 2
        found |= {code for code in codes if not low - reach <= code <= high + reach or code < 0 <= rest.min()}
    return sorted(map(float, found))


def _far_heaps(values: Floats, counts: Floats) -> Floats:
    """The highest few values, if several people share each, and they lie three times the range above all others."""
    for first in range(max(len(values) - MOST_CODES, 10), len(values)):
        if values[first] - values[first - 1] > 3 * (values[first - 1] - values[0]):
            return values[first:][counts[first:] >= 3]
    return values[:0]


def _check_reference(risk: RelativeRisk, people: Columns, spec: Risk) -> None:
    for piece in risk.pieces:
        if not isinstance(piece.curve, Function | Points):
            continue
        own = take(people, np.flatnonzero(piece.applies(people) == 1)) if piece.applies else people
        if isinstance(piece.curve, Function) and (erased := piece.curve.erased(own, piece.parameters.estimate)).any():
            raise InputError(
                f"the formula is divided by its value at the reference, and that takes away the risk that "
                f"it gives {erased.sum():,} people whatever their exposure. Remove reference, so that the "
                "formula counts as it stands; or give those people a flat ratio under except."
            )
        if spec.direction and not spec.reference and np.any(piece.curve.given(own)(piece.parameters.estimate) < 1):
            raise InputError(
                f"direction: {spec.direction} holds the curve at 1 beyond the reference, but the risk has none, and "
                "some ratios are below 1. Add reference; or remove direction, to take the curve as it stands."
            )


def _check_scale(people: Columns, name: str, limits: tuple[float, float] | None) -> None:
    x, column = numbers_of(people, name), people[name]
    if isinstance(column, pd.Categorical) and all(isinstance(level_key(level), str) for level in column.unique()):
        raise InputError(
            f"'{name}' has levels ({listing(column.unique())}), but its ratio is per unit. "
            "Give a ratio for each level. If the codes themselves are amounts, read them with {formula: COLUMN}."
        )
    if limits and np.any(outside := (x < limits[0]) | (x > limits[1])):
        raise InputError(
            f"{outside.sum():,} people lie outside its range. Widen range, or declare those values missing."
        )
