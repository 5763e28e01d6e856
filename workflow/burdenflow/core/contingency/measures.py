"""The PAR and the PAF, standardised over strata, and their derivatives."""

import numpy as np
from numpy.typing import ArrayLike

from burdenflow.core.columns import Floats
from burdenflow.errors import InputError

MEASURES = ("par", "paf")
ILL, WELL = 0, 1
CELL_AXES = (0, 1, 2)
MOST_PEOPLE = 10**12


def two_by_two(a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike) -> Floats:
    """Crude tables from the exposed ill, exposed well, unexposed ill and unexposed well."""
    counts = np.array([[c, d], [a, b]], dtype=float).reshape(2, 2, 1, -1)
    if not np.all((counts >= 0) & (counts <= MOST_PEOPLE) & (counts == np.round(counts))):
        raise InputError("each count must be a whole number of people, and none can be negative or missing.")
    return counts


def measures(counts: Floats) -> Floats:
    """PAR = excess / people and PAF = excess / cases, as (measure, part, table).

    The excess is Σ over strata of (exposed cases − exposed people · risk of the unexposed). Both are NaN where a
    stratum has exposed people and no unexposed, and the PAF is NaN where nobody is ill.
    """
    ill, people = counts[:, ILL], counts[:, ILL] + counts[:, WELL]
    with np.errstate(divide="ignore", invalid="ignore"):
        expected = people[1:] * (ill[0] / people[0])
        if counts.shape[2] > 1:
            np.copyto(expected, 0, where=people.sum(axis=0) == 0)  # an empty stratum has no weight
        excess = _with_whole((ill[1:] - expected).sum(axis=1))
        return np.stack([excess / people.sum(axis=(0, 1)), excess / ill.sum(axis=(0, 1))])


def gradient(counts: Floats) -> Floats:
    """The derivative of each result by each count: (measure, part, level, status, stratum, table)."""
    people = counts.sum(axis=1)
    unexposed = np.where(people[0] > 0, people[0], np.inf)
    risk = counts[0, ILL] / unexposed
    residual = np.stack([1 - risk, -risk])
    exposed_levels = np.arange(len(counts) - 1)
    excess = np.zeros((len(exposed_levels), *counts.shape))
    excess[exposed_levels, exposed_levels + 1] = residual
    excess[:, 0] = -(people[1:] / unexposed)[:, None] * residual
    excess = _with_whole(excess)
    par, paf = measures(counts)[:, :, None, None, None]
    is_ill = np.array([1, 0]).reshape(2, 1, 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.stack(
            [(excess - par) / counts.sum(axis=CELL_AXES), (excess - paf * is_ill) / counts[:, ILL].sum(axis=(0, 1))]
        )


def multinomial_se(counts: Floats) -> Floats:
    """The delta method's standard error, √Σ count · (∂measure/∂count)², as (measure, part, table).

    Scaling all counts changes no measure, so the covariances between cells cancel.
    """
    return np.sqrt((counts * gradient(counts) ** 2).sum(axis=(2, 3, 4)))


def _with_whole(by_level: Floats) -> Floats:
    return by_level if len(by_level) == 1 else np.concatenate([by_level.sum(axis=0, keepdims=True), by_level])
