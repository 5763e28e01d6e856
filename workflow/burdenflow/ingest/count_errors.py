"""Add up the errors of counts. Each has an `se`, and in `above` the share of its interval that lies above its value."""

import numpy as np
import pandas as pd

from burdenflow.core.columns import Floats, Indices


def sides(errors: pd.DataFrame) -> Floats:
    """2 × rows: the distances to the lower and to the upper limit, each divided by 1.96."""
    above = np.nan_to_num(errors["above"].to_numpy(float), nan=0.5)
    return 2 * np.nan_to_num(errors["se"].to_numpy(float)) * [1 - above, above]


def summed_errors(rows: pd.DataFrame, cell: Indices, cells: int, together: bool) -> pd.DataFrame:
    """`se` and `above` of each cell. Errors that are independent add in quadrature."""
    power, given = 1 if together else 2, rows["se"].to_numpy(float)
    se, down, up = (
        np.bincount(cell, each**power, cells) ** (1 / power) for each in (np.nan_to_num(given), *sides(rows))
    )
    with np.errstate(all="ignore"):
        return pd.DataFrame(
            {"se": np.where(np.bincount(cell, ~np.isnan(given), cells), se, np.nan), "above": up / (down + up)}
        )
