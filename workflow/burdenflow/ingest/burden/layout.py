"""What each column of a table of counts means."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import pandas as pd

from burdenflow.config.count_tables import CountTable, MeasureTable
from burdenflow.config.model import Config
from burdenflow.errors import InputError, listing, located, suggestion
from burdenflow.ingest.burden.words import HEADERS, header, measure_of
from burdenflow.readers import Table

MAPPED_ROLES = ("year", "outcome", "measure", "value", "lower", "upper", "se")
VALUE_ROLES = MAPPED_ROLES[3:]
GROUP_ROLES = ("sex", "age", "location")
"""Columns that split the counts whether or not the config groups by them."""

TAKEN_AS_ZERO, SUMMED_UNREAD, INCOMPLETE_YEAR = "taken_as_zero", "summed_unread", "incomplete_year"


class Doubt(NamedTuple):
    flag: str
    subject: str
    year: int | None = None


@dataclass
class Layout:
    table: Table
    roles: dict[str, str]
    """The column of the year, the value and so on."""
    kind: Literal["plain", "CDC WONDER", "IHME GBD"] = "plain"
    groups: dict[str, str] = field(default_factory=dict)
    """The column of each config group that the file has."""
    breakdowns: dict[str, bool] = field(default_factory=dict)
    """The other columns that split the counts, and whether their rows may be added up."""
    derived: dict[str, pd.Series] = field(default_factory=dict)
    """Columns that an export implies, or spells in its own way."""
    skipped: set[int] = field(default_factory=set)
    """Rows that are no counts to use, such as totals and rates."""
    cause: str = ""
    """What an export without a column of causes was limited to."""
    codes: dict[str, str] = field(default_factory=dict)
    """The ICD-10 codes or GBD ids of the causes whose names do not give them."""
    open_ended: list[str] = field(default_factory=list)
    """Columns whose last values may have been cut off without leaving a gap."""
    absent_rows: Literal["unknown", "zero", "hidden"] = "unknown"
    notes: dict[str, str] = field(default_factory=dict)
    """What was detected and done, for the manifest."""
    doubts: list[Doubt] = field(default_factory=list)
    """What the user is warned of."""

    @property
    def is_records(self) -> bool:
        """Whether each row is one death."""
        return "value" not in self.roles

    def text(self, column: str, keep: Iterable[str] = ()) -> pd.Series:
        """A column's labels, with an empty text where there is none."""
        if column in self.derived:
            return self.derived[column]
        codes = self.table.codes(column, keep=list(keep))
        return pd.Series(pd.array([*codes.categories, ""], dtype="str").take(codes.codes))  # a missing code is -1

    def column(self, name: str) -> str:
        """The column that the user means by a group's name, a role or the file's own name."""
        found = self.groups.get(name) or self.roles.get(header(name)) or self.table.find(name)
        if found is None:
            raise InputError(f"there is no column '{name}'. {suggestion(name, self.table.columns)}")
        return found


def usual_roles(table: Table) -> dict[str, str]:
    by_header = {header(column): column for column in table.columns}
    found = {role: [by_header[name] for name in names if name in by_header] for role, names in HEADERS.items()}
    return {role: columns[0] for role, columns in found.items() if columns}


def role_of(name: str, config: Config) -> str:
    """The role behind a group's name: `age` for the group edad. Any other name is returned as it is."""
    usual = (role for role in GROUP_ROLES if header(name) in HEADERS[role])
    return "age" if name == config.age_group else next(usual, name)


def value_columns(names: Iterable[str], entry: CountTable) -> list[str]:
    """The columns whose names say that they hold this table's counts."""
    if isinstance(entry, MeasureTable):
        return [name for name in names if measure_of(name)]
    return [name for name in names if header(name) in ("population", "poblacion")]


def apply_config(layout: Layout, entry: CountTable, config: Config) -> None:
    """Settle the columns of the value, the groups and the breakdowns. The config overrules what was detected."""
    mappable = list(dict.fromkeys([*MAPPED_ROLES, *GROUP_ROLES, *config.groups]))
    made = [name for name in (*entry.fixed, *entry.across, *entry.variables) if name in mappable]
    for name, column in (entry.columns | {name: name for name in made}).items():
        with located(f"columns.{name}"):
            if name not in mappable:
                raise InputError(f"'{name}' cannot be mapped. {suggestion(name, mappable)}")
            found = layout.table.find(column) or layout.column(column)
            layout.roles = {
                role: other for role, other in layout.roles.items() if other != found or role in ("age", "sex")
            }
            (layout.groups if name in config.groups else layout.roles)[name] = found
            if (name in made or entry.tally) and role_of(name, config) in GROUP_ROLES:
                layout.roles[role_of(name, config)] = found
    for name in set(entry.fixed) - {*GROUP_ROLES, *config.groups}:
        raise InputError(f"fixed.{name}: there is no such group. {suggestion(name, config.groups)}")
    for group in config.groups:
        if group not in layout.groups and (found_column := _column_of_group(layout, group, config)):
            layout.groups[group] = found_column
    for group, column in layout.groups.items():
        if role_of(group, config) == "age":
            layout.roles.setdefault("age", column)
    labelled = [*layout.groups, *entry.across, *(role for role in layout.roles if role not in (*VALUE_ROLES, "metric"))]
    for name in set(entry.labels) - {"measure", *labelled}:
        raise InputError(f"labels.{name}: the file has no such group. {suggestion(name, labelled)}")
    if entry.counts_rows:
        del layout.roles["value"]
    else:
        _find_value(layout, entry)
    _find_breakdowns(layout, entry, config)


def _column_of_group(layout: Layout, group: str, config: Config) -> str | None:
    role = role_of(group, config)
    by_role = [layout.roles.get(role)] if role in GROUP_ROLES else []
    by_name = [column for column in layout.table.columns if header(column) in (header(group), f"{header(group)} name")]
    # An export's column "Age" may hold ids, so its role comes first.
    candidates = [*by_name, *by_role] if layout.kind == "plain" else [*by_role, *by_name]
    return next((column for column in candidates if column and column not in layout.groups.values()), None)


def _find_value(layout: Layout, entry: CountTable) -> None:
    if "value" not in layout.roles:
        named = value_columns(layout.table.columns, entry)
        if len(named) == 1:
            layout.roles["value"] = named[0]
        elif named or not entry.tally:
            raise InputError(
                "there is no column 'value'. Name the column of counts, as in `columns: {value: ...}`. If the counts "
                "are in several columns, say what those are with `across`. If each row is one death, set `tally: yes`. "
                f"The file has: {listing(layout.table.columns, 20)}."
            )
        elif keys := entry.given("markers"):
            raise InputError(f"`{keys[0]}` needs a column of counts. Name it, as in `columns: {{value: ...}}`.")
    if ("lower" in layout.roles) != ("upper" in layout.roles):
        raise InputError("it has only one of the limits lower and upper. Name the other under `columns`.")


def _find_breakdowns(layout: Layout, entry: CountTable, config: Config) -> None:
    for role in GROUP_ROLES:
        # Records are only counted, so their sex or age is not even read unless something needs it.
        is_needed = not layout.is_records or (role == "age" and config.years_lost)
        if role in layout.roles and is_needed:
            layout.breakdowns[layout.roles[role]] = role != "location" or entry.tally
    for name in entry.across:
        layout.breakdowns.setdefault(name, False)
    for key, names in (("select", entry.select), ("sum_over", entry.sum_over)):
        with located(key):
            layout.breakdowns |= {layout.column(name): True for name in names}
    keys = [*layout.groups.values(), *(layout.roles.get(role) for role in ("year", "measure", "metric"))]
    layout.breakdowns = {column: may_sum for column, may_sum in layout.breakdowns.items() if column not in keys}
