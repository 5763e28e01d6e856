"""Rows of counts that cannot be added up: they repeat, overlap, or do not fit the config's bands."""

import math

import numpy as np
import pandas as pd

from burdenflow.config.model import looks_like_age
from burdenflow.errors import InputError, listing
from burdenflow.ingest.burden.hidden_totals import total_among
from burdenflow.ingest.burden.layout import Layout
from burdenflow.ingest.burden.overlaps import Band
from burdenflow.ingest.burden.rows import OUTSIDE, cell_keys, refuse
from burdenflow.ingest.slips import synonyms


def check_single_valued(rows: pd.DataFrame, layout: Layout) -> None:
    for column, may_sum in layout.breakdowns.items():
        values = rows[f"by:{column}"].unique()
        if len(values) > 1 and not may_sum:
            raise InputError(
                f"the column {column} has several values: {listing(values, 10)}. Take one with "
                f"`select: {{{column}: {values[0]}}}`. If they do not overlap, `sum_over: {column}` adds them up."
            )
        shown = f"{len(values):,} values" if layout.is_records else listing(values, 30)
        layout.notes[f"summed over {column}" if len(values) > 1 else column] = shown
        if column == layout.roles.get("age") and len(values) > 1 and not looks_like_age(column):
            layout.notes["summed over age"] = f"the column {column}"


def check_no_hidden_total(rows: pd.DataFrame, column: str) -> None:
    """A total may go by any name or none, such as T among the sexes, or the country's among its provinces."""
    sums = rows.groupby(f"by:{column}")["value"].sum()
    if len(sums) < 3 or not sums.max() > 0:
        return
    largest = str(sums.idxmax())
    is_band = f"from:{column}" in rows and rows[f"from:{column}"][rows[f"by:{column}"] == largest].notna().all()
    is_part = is_band or len(synonyms(largest)) > 1
    is_half = math.isclose(sums.max(), sums.sum() - sums.max(), rel_tol=0.01)
    total = None if is_part else largest if is_half else total_among(rows, rows[f"by:{column}"], column)
    if total is not None:
        raise InputError(
            f"in the column {column}, '{total}' holds as much as {'all' if is_half else 'some of'} the others "
            "together, so it looks like their total. "
            f"List the rows to add up, with no sum_over: `select: {{{column}: [...]}}`."
        )


def check_straddling(rows: pd.DataFrame, group: str, column: str, edges: tuple[float, ...]) -> None:
    rows = rows[rows[f"group:{group}"].notna()]
    for edge in edges:
        across = rows[(rows[f"from:{column}"] < edge) & (edge < rows[f"below:{column}"])]
        refuse(
            across,
            f"the band {listing(across[f'by:{column}'].unique())} straddles the break at {edge:g} of the group "
            f"{group}. Get the counts in finer bands, or move the break to the edge of a band.",
        )


def check_repeats(rows: pd.DataFrame, layout: Layout, banded: list[str], is_tally: bool) -> None:
    keys = cell_keys(rows)
    repeated = rows[rows.duplicated(keys, keep=False)]
    if len(repeated) and not is_tally:
        pair = repeated[(repeated[keys] == repeated[keys].iloc[0]).all(axis=1)][:2]
        cell = ", ".join(dict.fromkeys(str(label) for label in pair[keys].iloc[0] if label != ""))
        refuse(pair, f"both hold the count of {cell}. {_how_they_differ(layout, pair)}")
    rows = rows[rows["status"] != OUTSIDE]
    for column in [] if is_tally else banded:
        keys = cell_keys(rows, column)
        ordered = rows.dropna(subset=f"from:{column}").sort_values([*keys, f"from:{column}"]).reset_index(drop=True)
        step = ordered[f"from:{column}"] - ordered.groupby(keys)[f"below:{column}"].shift()
        # The gaps of a group are found with its cells, and WONDER's are hidden zeros.
        must_touch = column in layout.breakdowns and layout.absent_rows == "unknown"
        faults = {
            "overlap. Keep one of the two.": step < 0,
            "leave a gap. Add the rest.": must_touch & (step > 0),
        }
        for fault, found in faults.items():
            if found.any():
                pair = ordered.iloc[found.argmax() - 1 :][:2]
                refuse(pair, f"the bands {' and '.join(pair[f'by:{column}'])} {fault}")


def check_gaps(rows: pd.DataFrame, group: str, column: str, bands: dict[str, Band]) -> None:
    """For a group whose levels are bands. The rows of a group with breaks keep their bands, and are checked later."""
    for _, cell in rows.groupby([*cell_keys(rows, column), f"group:{group}"]):
        start, end = bands[cell[f"group:{group}"].iloc[0]]
        if [*sorted(cell[f"from:{column}"]), end] != [start, *sorted(cell[f"below:{column}"])]:
            refuse(cell, f"these bands do not fill {cell[f'group:{group}'].iloc[0]}. Add the missing ones.")


def _how_they_differ(layout: Layout, pair: pd.DataFrame) -> str:
    known = {*layout.roles.values(), *layout.groups.values()}
    both = np.isin(layout.table.rows, pair["row"])
    others = [column for column in layout.table.columns if column not in known]
    differing = [column for column in others if layout.text(column)[both].nunique() > 1]
    if not differing:
        return "Remove the duplicate. If the file holds several tables, take one with `rows`."
    column = min(differing, key=lambda column: layout.text(column).nunique())
    return (
        f"They differ in the column {column}. Add its rows up with `sum_over: {column}`, take some with "
        f"`select: {{{column}: ...}}`, or name it as a group under `columns`. "
        "To add up all equal rows, set `tally: yes`."
    )
