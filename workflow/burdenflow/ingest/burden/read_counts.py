"""Read every table of counts into rows of year, outcome, measure, groups and value."""

from collections.abc import Sequence

import pandas as pd

from burdenflow.config.count_tables import BurdenTable, CountTable
from burdenflow.config.model import Config
from burdenflow.errors import Problems
from burdenflow.ingest.burden.causes import Cause, check_totals
from burdenflow.ingest.burden.count_table import Counts, read_counts
from burdenflow.ingest.burden.doubts import absent_people, doubts_table
from burdenflow.ingest.burden.redistribution import QUALITY, cause_quality, redistributed
from burdenflow.ingest.burden.remaining_life import with_years_lost
from burdenflow.ingest.burden.rows import OTHER_CAUSES
from burdenflow.ingest.burden.small_counts import replacements, without
from burdenflow.ingest.burden.summing import AGES, SERIES, group_keys, side_by_side, stacked, summed
from burdenflow.system.table_store import Tables

_OF_ALL_CAUSES = ["year", "measure"]


def ingest_burden(config: Config) -> Tables:
    """`burden_rows`, `all_cause_rows`, `population_rows`, `ill_defined_rows`, `readings` and `doubts`.

    Bands stay as fine as the file has them. `suppressed` counts the values that are known only to within 4 either way.
    """
    problems = Problems()
    burden, all_causes, populations = (
        _read_all(entries, config, problems) for entries in (config.burden, config.all_causes, config.rates.population)
    )
    with problems.gathering("burden"):
        check_totals(_causes(burden), config)
    problems.raise_any()
    if config.disclosure.strict:
        _replace_small_counts(burden, all_causes, config)
    for table in (*burden, *all_causes):
        table.rows = redistributed(table.rows, getattr(table.entry, "redistribute", []), config)
    linked = [table.rows[table.rows["outcome"] != OTHER_CAUSES] for table in burden]
    linked = side_by_side(linked, SERIES, config, "burden")
    totals = side_by_side([table.rows for table in all_causes], _OF_ALL_CAUSES, config, "all_causes")
    people = side_by_side([table.rows for table in populations], ["year"], config, "rates.population")
    readings = [pd.DataFrame(columns=["file", "setting", "value"], dtype=object)]
    readings += [table.readings for table in (*burden, *all_causes, *populations)]
    doubts = [doubt for table in (*burden, *all_causes, *populations) for doubt in table.doubts]
    for table, rows in zip((*burden, *all_causes, *populations), (*linked, *totals, *people), strict=True):
        if table.entry.tally:
            doubts += absent_people(_with_other_causes(rows, table), config)
    if config.years_lost:
        linked, totals, detected = with_years_lost(linked, totals, people, config.years_lost, config)
        readings += detected
    return {
        "burden_rows": stacked(linked, SERIES, config),
        "all_cause_rows": stacked(totals, _OF_ALL_CAUSES, config),
        "population_rows": stacked(people, ["year"], config),
        "ill_defined_rows": _quality(burden, all_causes),
        "readings": pd.concat(readings, ignore_index=True).drop_duplicates().astype(str),
        "doubts": doubts_table(doubts),
    }


def _with_other_causes(rows: pd.DataFrame, table: Counts) -> pd.DataFrame:
    """Deaths from any cause show that a file covers those people."""
    if not isinstance(table.entry, BurdenTable):
        return rows
    return pd.concat([rows, table.rows[(table.rows["outcome"] == OTHER_CAUSES) & (table.rows["value"] > 0)]])


def _read_all(entries: Sequence[CountTable] | None, config: Config, problems: Problems) -> list[Counts]:
    tables = []
    for entry in entries or []:
        with problems.gathering():
            tables.append(read_counts(entry, config))
    return tables


def _causes(burden: list[Counts]) -> set[Cause]:
    return {
        Cause(cause, outcome, measure, number)
        for number, table in enumerate(burden)
        for cause, outcome, measure in table.rows[["cause", "outcome", "measure"]].drop_duplicates().to_numpy()
        if cause and outcome != OTHER_CAUSES
    }


def _replace_small_counts(burden: list[Counts], all_causes: list[Counts], config: Config) -> None:
    """Other entries of the same file hold a small count too, so they change by as much as it does."""
    changes = [(table, _replace(table, config, of_others=False)) for table in burden]
    for table in burden:
        siblings = [change for other, change in changes if other is not table and other.people == table.people]
        is_other = table.rows["outcome"] == OTHER_CAUSES
        series, linked = table.rows[is_other][_OF_ALL_CAUSES].drop_duplicates(), table.rows["cause"][~is_other]
        among_others = [change[~change["cause"].isin(linked)].merge(series) for change in siblings]
        table.rows = pd.concat([table.rows, *(rows.assign(outcome=OTHER_CAUSES) for rows in among_others)])
        table.rows = table.rows.reset_index(drop=True)
        change = _replace(table, config, of_others=True)
        if not siblings:  # or else its other causes hold the siblings' outcomes
            changes.append((table, change))
    for table in all_causes:
        series = table.rows[_OF_ALL_CAUSES].drop_duplicates()
        within = [change.merge(series) for other, change in changes if set(table.people) <= set(other.people)]
        rows = pd.concat([table.rows, *within])
        keys = [*_OF_ALL_CAUSES, "file", "status", "below_ages", *group_keys(config), *AGES]
        rows = summed(rows, keys + ["assumed"] * ("assumed" in table.rows), config)
        rows = rows.assign(value=rows["value"].clip(lower=0), outcome=OTHER_CAUSES, cause="")
        is_small, stand_ins = replacements(rows, config, {}, [])
        table.rows, table.is_coded = pd.concat([without(rows, is_small), stand_ins], ignore_index=True), False


def _replace(table: Counts, config: Config, of_others: bool) -> pd.DataFrame:
    """Replace the small counts of the outcomes, or those of the other causes. Returns the change, as rows to add."""
    assert isinstance(table.entry, BurdenTable)
    is_small, stand_ins = replacements(table.rows, config, table.outcomes, table.entry.redistribute)
    is_small &= (table.rows["outcome"] == OTHER_CAUSES) == of_others
    stand_ins = stand_ins[(stand_ins["outcome"] == OTHER_CAUSES) == of_others]
    taken_out = table.rows[is_small]
    taken_out = taken_out.assign(value=-taken_out["value"], suppressed=-taken_out["suppressed"])
    table.rows = pd.concat([without(table.rows, is_small), stand_ins], ignore_index=True)
    return pd.concat([taken_out, stand_ins]).assign(se=float("nan"))


def _quality(burden: list[Counts], all_causes: list[Counts]) -> pd.DataFrame:
    """Each file counts once, and tables of all causes only in years that no table of the burden speaks for."""
    complete = {table.people for table in all_causes if table.entry.tally or table.is_coded}
    parts = [
        cause_quality(table.rows, table.people in complete).assign(people=repr(table.people), rank=rank)
        for rank, tables in enumerate([burden, all_causes])
        for table in tables
        if table.is_coded
    ]
    years = pd.concat(parts or [pd.DataFrame(columns=[*_OF_ALL_CAUSES, *QUALITY, "people", "rank"])])
    years = years[years["rank"] == years.groupby(_OF_ALL_CAUSES)["rank"].transform("min")]
    years = years.sort_values("moved", ascending=False).drop_duplicates([*_OF_ALL_CAUSES, "people"])
    types = {"year": int, "measure": object} | dict.fromkeys(QUALITY, float)
    return years.groupby(_OF_ALL_CAUSES, as_index=False)[QUALITY].sum().astype(types)
