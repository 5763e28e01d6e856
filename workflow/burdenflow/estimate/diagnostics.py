"""Signs that an exposure is not what its relative risk expects."""

import numpy as np
import pandas as pd

from burdenflow.core.columns import Columns, Floats, numbers_of
from burdenflow.core.sample import Sample
from burdenflow.core.scenarios import OBSERVED
from burdenflow.errors import InputError, listing
from burdenflow.estimate.methods import Task
from burdenflow.notation.codes import level_key
from burdenflow.schema.flags import Flag

USUAL_CODES = [
    *(-999, -99, -98, -88, -77, -9, -8, -7, -1, 99.9, 99.99, 999.9, 999.99),
    *(int(digit * width) for digit in "789" for width in range(2, 7)),
    *(int("9" * width + last) for last in "5678" for width in range(1, 6)),
]
IMPLAUSIBLE_RATIO = 50  # for the median person


def diagnose(task: Task) -> None:
    """Raise what is surely wrong, and note what may be."""
    study, name = task.study, task.question.name
    if task.question.is_joint or study.models[name].levels:
        return
    if isinstance(task.source, Sample):
        people = task.source.people
        for variable in task.risk.exposures:
            _check_scale(people, variable, study.models[name].spec.range)
            for code in suspect_codes(numbers_of(people, variable)):
                study.notes.add(Flag.LOOKS_LIKE_MISSING_CODE, name, code)
    else:
        members = task.source.parts.members
        people = {**members.people, **{key: mean.value[members.part] for key, mean in task.source.parts.means.items()}}
        task.risk.known(OBSERVED, people)
    ratios = task.risk.under(OBSERVED, people)({})
    typical = np.median(ratios) if len(ratios) else 1
    study.notes.add(Flag.LOOKS_LIKE_OTHER_UNIT, name, float(f"{typical:.2g}"), when=typical > IMPLAUSIBLE_RATIO)
    # A cap hides another unit from the ratios, but then nearly everybody lies beyond it.
    spec = study.models[name].spec
    for variable, cap in zip(spec.exposure, spec.cap, strict=False):
        beyond = np.mean(numbers_of(people, variable) > cap) if len(ratios) else 0
        study.notes.add(Flag.MOSTLY_CAPPED, name, round(float(beyond), 2), when=beyond > 0.5)


def suspect_codes(x: Floats) -> list[float]:
    """Usual codes for "don't know" that stand apart from the other values."""
    is_code = np.isin(x, USUAL_CODES)
    if is_code.all() or not is_code.any():
        return []
    rest = x[~is_code]
    low, high = np.quantile(rest, [0.001, 0.999])
    apart = (x > high + (high - low) / 2) | (x < low - (high - low) / 2) | ((x < 0) & (rest.min() >= 0))
    return [float(code) for code in np.unique(x[is_code & apart])]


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
