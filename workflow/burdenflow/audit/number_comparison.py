"""Compare the numbers in two sets of published tables."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.errors import InputError
from burdenflow.publish.csv_files import read_published
from burdenflow.schema.layouts import ALL, LAYOUTS

# Two numbers are equal within RELATIVE of their size plus ABSOLUTE: room for another processor's rounding, which the
# likelihood fits enlarge, and far below any printed digit.
RELATIVE, ABSOLUTE = 1e-6, 1e-9
HEADLINES = {
    "attributable": "attributable",
    "fractions": "estimate",
    "rates": "rate",
    "changes": "change",
    "shapley": "attributable",
    "split": "attributable",
    "life_expectancy": "gain",
    "inequality": "estimate",
    "areas": "difference",
    "contingency": "estimate",
}


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except ValueError:
        raise InputError(f"{name} is damaged: it is no longer a table of figures. Get an intact copy.") from None


def _numbers(column: pd.Series) -> np.ndarray:
    return pd.to_numeric(column, errors="coerce").to_numpy(dtype=float)


def _close(old: np.ndarray, new: np.ndarray, equal_nan: bool = False) -> np.ndarray:
    return np.isclose(new, old, rtol=RELATIVE, atol=ABSOLUTE, equal_nan=equal_nan)


def first_difference(published: Path, rebuilt: Path, allow_new_columns: bool = False) -> str | None:
    """Where two CSV files differ by more than the tolerance, if they do."""
    with _reading(published.name):
        old, new = (pd.read_csv(path, dtype=str, keep_default_na=False) for path in (published, rebuilt))
    if allow_new_columns:  # which a later version may have added
        new = new[[name for name in new if name in old]]
    if list(old) != list(new):
        return "other columns"
    if len(old) != len(new):
        return f"{len(old):,} rows published, {len(new):,} rebuilt"
    unequal = np.column_stack(
        [(old[name] != new[name]).to_numpy() & ~_close(_numbers(old[name]), _numbers(new[name])) for name in old]
    )
    if not unequal.any():
        return None
    row, column = np.argwhere(unequal)[0]
    return (
        f"cells that differ: {unequal.sum():,}; the first is {old.columns[column]} in row {row + 2}, "
        f"published as '{old.iat[row, column]}' and rebuilt as '{new.iat[row, column]}'"
    )


@dataclass(frozen=True)
class Movements:
    figures: list[dict[str, Any]]
    """Those that moved most against their old intervals, largest first."""
    moved: int
    limits_moved: int
    """Figures that stayed where they were, while their intervals changed."""
    compared: int
    added: int
    """Figures that only the new edition shows."""
    removed: int


def compare_figures(old_folder: Path, new_folder: Path, most: int | None) -> Movements:
    moves, limits_moved, compared, added, removed = [], 0, 0, 0, 0
    for table in HEADLINES:
        both, keys = _side_by_side(table, old_folder, new_folder)
        in_old, in_new = both["old"].notna(), both["new"].notna()
        compared += int((in_old & in_new).sum())
        added += int((in_new & ~in_old).sum())
        removed += int((in_old & ~in_new).sum())
        stayed = _close(both["old"].to_numpy(), both["new"].to_numpy())
        limits = both[["old_lower", "old_upper"]].to_numpy(), both[["lower", "upper"]].to_numpy()
        limits_moved += int((stayed & ~_close(*limits, equal_nan=True).all(axis=1)).sum())
        moves.append((table, keys, both[in_old & in_new & ~stayed]))
    ranked = [(rank, _figure(table, keys, row)) for table, keys, moved in moves for rank, row in _largest(moved, most)]
    ranked.sort(key=lambda item: item[0], reverse=True)
    total = sum(len(moved) for _, _, moved in moves)
    return Movements([figure for _, figure in ranked[:most]], total, limits_moved, compared, added, removed)


def _side_by_side(table: str, old_folder: Path, new_folder: Path) -> tuple[pd.DataFrame, list[str]]:
    """One row a figure. A group that only one edition has counts as its margin in the other."""
    with _reading(f"{table}.csv"):
        old, new = (read_published(folder, [table]).get(table, pd.DataFrame()) for folder in (old_folder, new_folder))
    keys = [name for name in dict.fromkeys([*new, *old]) if name not in LAYOUTS[table].values.split()]

    def side(frame: pd.DataFrame, *names: str) -> pd.DataFrame:
        numbers = frame.reindex(columns=[HEADLINES[table], "lower", "upper"]).astype(float).set_axis(names, axis=1)
        labels = frame.reindex(columns=keys, fill_value=ALL).itertuples(index=False, name=None)
        return numbers.assign(labels=pd.Series(list(labels), dtype=object))

    before, after = side(old, "old", "old_lower", "old_upper"), side(new, "new", "lower", "upper")
    gone = before[~before["labels"].isin(after["labels"])]
    return pd.concat([after.merge(before, on="labels", how="left"), gone]), keys


def _largest(moved: pd.DataFrame, most: int | None) -> list[tuple[tuple[float, float], dict[str, Any]]]:
    """Ranked by the move over the old interval's reach on that side; without an interval, by the relative move."""
    step = moved["new"] - moved["old"]
    reach = (moved["old_upper"].where(step > 0, moved["old_lower"]) - moved["old"]).abs()
    ranks = moved.assign(
        against=(step.abs() / reach).fillna(-1).round(9),
        relative=step.abs() / moved[["old", "new"]].abs().max(axis=1),
    )
    top = ranks.sort_values(["against", "relative"], ascending=False, kind="stable").iloc[:most]
    return [((row["against"], row["relative"]), row) for row in top.to_dict("records")]


def _figure(table: str, keys: list[str], row: dict[str, Any]) -> dict[str, Any]:
    numbers = ("old", "new", "old_lower", "old_upper", "lower", "upper")
    return {
        "table": table,
        "keys": dict(zip(keys, row["labels"], strict=True)),
        **{name: None if np.isnan(row[name]) else row[name] for name in numbers},
        "outside_interval": bool(row["new"] < row["old_lower"] or row["new"] > row["old_upper"]),
    }
