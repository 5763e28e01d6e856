"""Read one entry of the config, from its file to counts in the config's groups."""

import contextlib
import math
from dataclasses import dataclass, field

import pandas as pd

from burdenflow.config.count_tables import BurdenTable, CountTable, MeasureTable
from burdenflow.config.model import Config
from burdenflow.errors import InputError, located
from burdenflow.ingest.burden.absent import with_tally_zeros, with_wonder_zeros, with_zeros_like
from burdenflow.ingest.burden.causes import check_disjoint, first_overlap
from burdenflow.ingest.burden.conflicts import check_no_hidden_total
from burdenflow.ingest.burden.gbd import gbd_layout, is_gbd
from burdenflow.ingest.burden.hidden_totals import subtotal_among
from burdenflow.ingest.burden.layout import SUMMED_UNREAD, Doubt, Layout, apply_config, usual_roles
from burdenflow.ingest.burden.linking import of_all_causes, with_outcomes
from burdenflow.ingest.burden.opening import read_file, reshaped
from burdenflow.ingest.burden.placing import place_rows
from burdenflow.ingest.burden.redistribution import check_rules, with_other_codes_pooled
from burdenflow.ingest.burden.rows import OTHER_CAUSES, each, take_rows
from burdenflow.ingest.burden.summing import AGES, as_counts, cell_of
from burdenflow.ingest.burden.tally import added_up, check_one_year, keeping_private
from burdenflow.ingest.burden.units import check_units
from burdenflow.ingest.burden.values import (
    SUPPRESSED_REACH,
    check_signs,
    with_values,
    without_empty_counts,
    without_empty_years,
)
from burdenflow.ingest.burden.wonder import is_wonder, wonder_layout
from burdenflow.ingest.burden.words import means_all_causes
from burdenflow.notation import icd
from burdenflow.readers import Table

_MOSTLY = 0.9


@dataclass
class Counts:
    entry: CountTable
    rows: pd.DataFrame
    """By cause, in the columns of `as_counts`."""
    readings: pd.DataFrame
    outcomes: dict[str, str] = field(default_factory=dict)
    """The outcome of each key under `outcomes`."""
    is_coded: bool = False
    """The rows are every cause of the file, as ICD-10 codes that do not overlap."""
    people: tuple[str, ...] = ()
    """Equal for two entries that read the same people from the same file. An entry that selects more has more."""
    doubts: list[Doubt] = field(default_factory=list)


def read_counts(entry: CountTable, config: Config) -> Counts:
    table = read_file(entry, config)
    outcomes: dict[str, str] = {}
    with located(table.name), keeping_private(table, entry, config):
        layout = layout_of(reshaped(table, entry, config), entry, config)
        rows = take_rows(layout, entry, config)
        if entry.tally:
            check_one_year(rows, layout, entry)
        if isinstance(entry, BurdenTable):
            rows, outcomes = with_outcomes(rows, layout, entry, config)
            counts, is_coded = _by_cause(rows, layout, entry, config, set(outcomes.values()))
        else:
            rows = of_all_causes(rows, layout, entry) if isinstance(entry, MeasureTable) else rows
            counts = _counted(rows, layout, entry, config)
            if "cause" in counts and not layout.is_records:
                _check_all_causes(counts, layout, entry, config)
            is_coded = "cause" in counts and _are_codes(list(counts["cause"].unique()))
        if entry.tally:
            counts = with_tally_zeros(counts, outcomes.values(), layout, entry, config)
    chosen = {layout.column(name): sorted(values) for name, values in entry.select.items()}
    is_coded &= chosen.pop(layout.roles.get("outcome", ""), None) is None
    people = (
        table.name,
        repr((entry.file.member, entry.file.sheet, entry.file.rows)),
        *sorted(map(repr, chosen.items())),
    )
    return Counts(entry, counts.assign(file=table.name), readings_of(layout), outcomes, is_coded, people, layout.doubts)


def layout_of(table: Table, entry: CountTable, config: Config) -> Layout:
    if is_wonder(table):
        layout = wonder_layout(table, entry)
    else:
        layout = gbd_layout(table, entry) if is_gbd(table) else Layout(table, usual_roles(table))
    apply_config(layout, entry, config)
    return layout


def readings_of(layout: Layout) -> pd.DataFrame:
    kind = "one row for each death" if layout.is_records else layout.kind
    notes = [(layout.table.name, *note) for note in {"layout": kind, **layout.notes}.items()]
    return pd.concat([layout.table.readings, pd.DataFrame(notes, columns=layout.table.readings.columns)])


def _by_cause(
    rows: pd.DataFrame, layout: Layout, entry: BurdenTable, config: Config, outcomes: set[str]
) -> tuple[pd.DataFrame, bool]:
    """The counts, and whether they are those of all the file's ICD-10 codes.

    Causes without an outcome are read where they are needed, and otherwise only if they raise no problem.
    """
    is_linked = rows["outcome"] != OTHER_CAUSES
    every = rows[is_linked | ~each(rows["cause"], means_all_causes).astype(bool)]
    causes = list(every["cause"].unique())
    is_coded = "outcome" in layout.roles and _are_codes(causes)
    if entry.redistribute:
        check_rules(entry.redistribute, causes)
        check_disjoint([cause for cause in causes if icd.spans_in(cause)], "redistribution")
    else:
        is_coded = is_coded and not first_overlap(causes)
    without_rows = outcomes - set(rows["outcome"].unique())
    counts = None
    if entry.tally or entry.redistribute or without_rows:
        counts = _counted(every, layout, entry, config)
    elif is_coded:
        with contextlib.suppress(InputError):
            counts = _counted(every, layout, entry, config)
    if counts is None:
        return _counted(rows[is_linked], layout, entry, config), False
    if total := _hidden_total(counts):
        counts = counts[(counts["cause"] != total) | (counts["outcome"] != OTHER_CAUSES)]
    is_known = SUPPRESSED_REACH * counts["suppressed"].sum() <= (1 - _MOSTLY) * counts["value"].sum()
    return counts if entry.tally else with_zeros_like(counts, sorted(without_rows)), is_coded and is_known


def _check_all_causes(counts: pd.DataFrame, layout: Layout, entry: CountTable, config: Config) -> None:
    """Names do not show which cause is part of which. The counts do only where all its parts are listed."""
    causes, column = counts["cause"], layout.roles.get("outcome", "")
    is_named = causes.nunique() > 1 and not _are_codes(list(causes.unique()))
    cell = cell_of(counts, config, *AGES)
    if total := _hidden_total(counts) or (is_named and subtotal_among(counts["value"], causes, cell)):
        raise InputError(
            f"the cause '{total}' holds as much as other causes together, so it looks like their total. "
            f"Take the row of all causes alone, or list causes that do not overlap: `select: {{{column}: [...]}}`."
        )
    if is_named and column not in map(layout.column, entry.select):
        layout.doubts.append(Doubt(SUMMED_UNREAD, column))


def _hidden_total(counts: pd.DataFrame) -> str:
    """A cause that is the sum of the others under a name of its own, as AAA is in WHO's mortality database."""
    sums = counts["value"].groupby(counts["cause"]).sum() if "cause" in counts else pd.Series()
    if len(sums) < 3 or icd.is_code(largest := str(sums.idxmax())):
        return ""
    return largest if sums.max() > 0 and math.isclose(2 * sums.max(), sums.sum(), rel_tol=0.005) else ""


def _are_codes(causes: list[str]) -> bool:
    named = [cause for cause in causes if cause]
    return sum(bool(icd.spans_in(cause)) for cause in named) >= max(_MOSTLY * len(named), 1)


def _counted(rows: pd.DataFrame, layout: Layout, entry: CountTable, config: Config) -> pd.DataFrame:
    check_units(rows, layout, entry)
    rows = without_empty_years(with_values(rows, layout, entry), layout)
    if entry.tally:
        check_signs(rows, layout)
        if layout.is_records and "cause" in rows:
            rows = with_other_codes_pooled(rows, getattr(entry, "redistribute", []))
        rows = added_up(rows, layout, entry, config)
    rows = place_rows(rows, layout, entry, config)
    summed = layout.breakdowns if layout.kind == "plain" else map(layout.column, entry.sum_over)
    for column in sorted((set(summed) & set(layout.breakdowns)) - set(map(layout.column, entry.select))):
        if not layout.is_records:
            check_no_hidden_total(rows, column)
    check_signs(rows, layout)
    return as_counts(with_wonder_zeros(without_empty_counts(rows, layout), layout), layout, config)
