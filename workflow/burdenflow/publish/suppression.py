"""Secondary suppression: no sum may have just one blank, since subtraction would give it away."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from burdenflow.schema.layouts import ALL

SHOWN, PROTECTING, SMALL = 0, 1, 2


def lines_along(cells: pd.DataFrame, keys: Sequence[str], dimensions: Sequence[str]) -> pd.DataFrame:
    """A line is a margin and the cells that add up to it. One row for each node (cell) of each line."""
    lines, first = [], 0
    for dimension in dimensions:
        others = [key for key in keys if key != dimension]
        line = cells.groupby(others, sort=False, observed=True).ngroup().to_numpy()
        is_margin = (cells[dimension] == ALL).to_numpy()
        lines.append(pd.DataFrame({"line": first + line, "node": np.arange(len(cells)), "is_margin": is_margin}))
        first += line.max() + 1
    table = pd.concat(lines, ignore_index=True)
    return table[np.bincount(table["line"])[table["line"]] > 1]


def complete(state: np.ndarray, lines: pd.DataFrame, size: np.ndarray) -> np.ndarray:
    """Blank the next smallest cell of each line with one blank, until there is none; the margin is the last resort."""
    state = state.copy()
    lines = lines[size[lines["node"]] > 0]  # a blank zero would protect nothing
    line, node, is_margin = (lines[column].to_numpy(np.int64) for column in ("line", "node", "is_margin"))
    rank = np.argsort(np.argsort(size, kind="stable"))
    order = np.argsort((2 * line + is_margin) * len(size) + rank[node])  # by line, the margin last, then by size
    line, node = line[order], node[order]
    while True:
        blank = state[node] != SHOWN
        open_to_subtraction = (np.bincount(line, blank)[line] == 1) & ~blank
        if not open_to_subtraction.any():
            return state
        _, smallest = np.unique(line[open_to_subtraction], return_index=True)
        state[node[open_to_subtraction][smallest]] = PROTECTING
