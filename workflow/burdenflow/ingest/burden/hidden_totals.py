"""Find a total that stands among its parts under a name of its own, such as a country among its provinces."""

import re

import numpy as np
import pandas as pd

from burdenflow.ingest.burden.rows import cell_keys

_CLOSE = 0.01
_MOST_TIERS = 4
_FEWEST_CELLS = 4
_ENOUGH_TO_TELL = 100
_MOST_WHOLES, _MOST_PARTS, _MOST_CELLS = 10, 200, 499  # these bound the time of the search


def total_among(rows: pd.DataFrame, labels: pd.Series, column: str) -> str | None:
    """The label whose rows are the sum of all or some of the others' in every cell. It may be an empty text.

    With tiers, such as a country, its regions and their provinces, the others hold it two or three times over.
    """
    sums = rows["value"].groupby(labels).sum().sort_values(ascending=False)
    if len(sums) < 3 or not sums.iloc[0] > 0:
        return None
    largest, second = map(str, sums.index[:2])
    tiers = round(sums.sum() / sums.iloc[0])
    is_stem = re.fullmatch("[A-Z]{2}[A-Z0-9]*", largest) and all(str(code).startswith(largest) for code in sums.index)
    if is_stem or (largest == "T" and tiers == 2):  # Eurostat's BE beside BE1 and BE2, and its T beside F and M
        return largest
    if sums.iloc[0] < _ENOUGH_TO_TELL:
        return None
    cell = rows.groupby(cell_keys(rows, column), dropna=False, sort=False).ngroup()
    whole, first, runner_up = (
        rows["value"].where(taken, 0).groupby(cell).sum() for taken in (cell >= 0, labels == largest, labels == second)
    )
    miss = (first - whole / tiers).abs().sum() / first.sum()
    # A part can hold a half or a third by chance, but then it follows the sum no more closely than other parts do.
    usual_miss = (runner_up - whole * runner_up.sum() / whole.sum()).abs().sum() / max(runner_up.sum(), 1)
    if 2 <= tiers <= _MOST_TIERS and miss <= _CLOSE and usual_miss > max(3 * miss, _CLOSE):
        return largest
    return subtotal_among(rows["value"], labels, cell)


def subtotal_among(values: pd.Series, labels: pd.Series, cell: pd.Series) -> str | None:
    """A label whose count is, in every cell, the sum of some others', as a chapter's is of its causes."""
    table = values.groupby([cell % _MOST_CELLS, labels]).sum().unstack(fill_value=0)
    table = table[table.sum().nlargest(_MOST_PARTS).index]
    counts = table.to_numpy(float)
    for place in range(min(_MOST_WHOLES, counts.shape[1] - 2)):
        whole, others = counts[:, place], counts[:, place + 1 :]
        others = others[:, (others <= whole[:, np.newaxis]).all(axis=0)]
        if others.shape[1] < 2 or whole.sum() < _ENOUGH_TO_TELL or np.count_nonzero(whole) < _FEWEST_CELLS:
            continue
        from scipy.optimize import nnls  # slow to import, and seldom needed

        parts = others[:, nnls(others, whole, maxiter=100 * _MOST_PARTS)[0].round() == 1]
        is_sum = np.allclose(parts.sum(axis=1), whole, rtol=0, atol=0.5)
        # Counts that are in proportion, but for their rounding, can add up by chance.
        if is_sum and np.linalg.matrix_rank(parts, tol=np.sqrt(parts.size) / 2) > 1:
            return str(table.columns[place])
    return None
