"""Find a total that stands among its parts under a name of its own, such as a country among its provinces."""

import re

import pandas as pd

from burdenflow.ingest.burden.rows import cell_keys

_CLOSE = 0.01
_MOST_TIERS = 4
_ENOUGH_TO_TELL = 100


def total_among(rows: pd.DataFrame, labels: pd.Series, column: str) -> str:
    """The label whose rows are the sum of the others' in every cell, or an empty text.

    With tiers, such as a country, its regions and their provinces, the others hold it two or three times over.
    """
    sums = rows["value"].groupby(labels).sum().sort_values(ascending=False)
    if len(sums) < 3 or not sums.iloc[0] > 0:
        return ""
    largest, second = map(str, sums.index[:2])
    tiers = round(sums.sum() / sums.iloc[0])
    is_stem = re.fullmatch("[A-Z]{2}[A-Z0-9]*", largest) and all(str(code).startswith(largest) for code in sums.index)
    if is_stem or (largest == "T" and tiers == 2):  # Eurostat's BE beside BE1 and BE2, and its T beside F and M
        return largest
    if not 2 <= tiers <= _MOST_TIERS or sums.iloc[0] < _ENOUGH_TO_TELL:
        return ""
    cell = rows.groupby(cell_keys(rows, column), dropna=False, sort=False).ngroup()
    whole, first, runner_up = (
        rows["value"].where(taken, 0).groupby(cell).sum() for taken in (cell >= 0, labels == largest, labels == second)
    )
    miss = (first - whole / tiers).abs().sum() / first.sum()
    # A part can hold a half or a third by chance, but then it follows the sum no more closely than other parts do.
    usual_miss = (runner_up - whole * runner_up.sum() / whole.sum()).abs().sum() / max(runner_up.sum(), 1)
    return largest if miss <= _CLOSE and usual_miss > max(3 * miss, _CLOSE) else ""
