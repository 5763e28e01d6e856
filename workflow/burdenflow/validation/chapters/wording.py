"""Names and numbers as the validation report writes them. It is in English only."""

from collections.abc import Callable

import pandas as pd

from burdenflow.report.blocks import Cell
from burdenflow.report.number_format import NumberFormat

NUMBERS = NumberFormat("en", "{lower} to {upper}")
INTERVAL_NAMES = {"wald": "Wald", "mover": "MOVER", "mover_skew": "MOVER-skew"}
DEFAULT = "mover_skew"
LEVEL, ACCEPTED = 0.95, (0.93, 0.98)
ERRORS_NOTE = "Monte Carlo standard errors are in brackets."
fixed, plain = NUMBERS.fixed, NUMBERS.plain


def percent(value: float, decimals: int = 1) -> str:
    return NUMBERS.fixed(value, decimals, percent=True)


def points(value: float, decimals: int = 1) -> str:
    """A share in per cent, for a column whose heading has the sign."""
    return NUMBERS.fixed(100 * value, decimals)


def with_error(value: float, error: float, write: Callable[[float], str] = points) -> Cell:
    return Cell(write(value), "" if pd.isna(error) else write(error))


def span(values: pd.Series, write: Callable[[float], str] = percent) -> str:
    return f"{write(values.min())} to {write(values.max())}"


def under(table: pd.DataFrame, interval: str = DEFAULT) -> pd.DataFrame:
    return table[table["interval"] == interval]


def on_target(coverage: pd.Series) -> str:
    low, high = (percent(limit, 0) for limit in ACCEPTED)
    return f"within the target of {low} to {high} in {coverage.between(*ACCEPTED).sum()} of {len(coverage)} scenarios"


def coverage_cells(scenario: pd.DataFrame) -> list[Cell]:
    """One for each interval."""
    return [with_error(*under(scenario, name).iloc[0][["coverage", "coverage_mcse"]]) for name in INTERVAL_NAMES]


def bias_cell(row: pd.Series) -> Cell:
    return with_error(row["relative_bias"], row["bias_mcse"] / row["true"])


def method_name(method: str) -> str:
    if method == "approximate_published":
        return "Approximate, as printed"
    return method.capitalize().replace("_truncated", ", cut at 12").replace("_", " ").replace("weibull", "Weibull")


def precision_name(beta_se: float) -> str:
    return "as published" if beta_se else "exact"
