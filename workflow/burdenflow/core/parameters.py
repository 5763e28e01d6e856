"""The parameters θ of a relative risk, with their published errors.

θ = estimate + Σ z · direction, for independent standard normal z. The directions are the columns of a square root of
θ's covariance matrix, and each has θ's shape, (parameters,).
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from burdenflow.core.columns import Floats
from burdenflow.core.error_sources import Shift
from burdenflow.errors import InputError

Z_95 = 1.959964


@dataclass(frozen=True)
class Parameters:
    estimate: Floats
    directions: Mapping[str, Floats]
    """Keyed by identity: a direction of one name is the same error wherever it appears."""

    def at(self, shift: Shift) -> Floats:
        return self.estimate + sum(shift[name] * step for name, step in self.directions.items() if name in shift)


def log_se(lower: float, upper: float) -> float:
    """The standard error of a log ratio, from its 95% interval: (log upper − log lower) / (2 · 1.96)."""
    return float(np.log(upper) - np.log(lower)) / (2 * Z_95)


def independent(names: Sequence[str], estimate: ArrayLike, se: ArrayLike) -> Parameters:
    """Parameters with independent errors. All arguments are (parameters,)."""
    return _along(names, estimate, np.diag(np.asarray(se, float)))


def together(name: str, estimate: ArrayLike, se: ArrayLike) -> Parameters:
    """Parameters whose errors are perfectly correlated, so that all reach their limits at once."""
    return _along([name], estimate, np.asarray(se, float)[None, :])


def correlated(names: Sequence[str], estimate: ArrayLike, covariance: ArrayLike) -> Parameters:
    """Parameters (parameters,) with a covariance matrix (parameters, parameters)."""
    return _along(names, estimate, square_root(np.asarray(covariance, float)).T)


def evenly_correlated(se: Floats, correlation: float) -> Floats:
    """The covariance matrix with these standard errors, and one correlation between any two."""
    covariance = correlation * np.outer(se, se)
    np.fill_diagonal(covariance, np.square(se))
    return covariance


def across_rows(rows: Sequence[Parameters], correlation: float) -> list[Parameters]:
    """Give each direction, which the rows of a table share, this correlation between any two rows."""
    root = square_root(evenly_correlated(np.ones(len(rows)), correlation))
    return [
        Parameters(
            row.estimate,
            {
                f"{name} row {j}": step * part
                for name, step in row.directions.items()
                for j, part in enumerate(own)
                if part
            },
        )
        for row, own in zip(rows, root, strict=True)
    ]


def square_root(covariance: Floats) -> Floats:
    """The symmetric square root of the correlation matrix, with its rows scaled by the standard errors."""
    if np.any(np.diag(covariance) < 0) or not np.allclose(covariance, covariance.T, rtol=1e-6, atol=0):
        raise InputError("the covariance must be symmetric, with no negative variance. Check its entries.")
    se = np.sqrt(np.diag(covariance))
    scale = np.where(se > 0, se, 1)
    values, vectors = np.linalg.eigh(covariance / np.outer(scale, scale))
    if values.min() < -1e-8:
        raise InputError("the covariance is impossible (not positive semi-definite). Check it, or give more digits.")
    return se[:, None] * (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T


def _along(names: Sequence[str], estimate: ArrayLike, steps: Floats) -> Parameters:
    directions = {name: step for name, step in zip(names, steps, strict=True) if step.any()}
    return Parameters(np.asarray(estimate, float), directions)
