"""The published tables as the sections see them: a few rows at a time."""

import functools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.config import Config
from burdenflow.readers.map_files import Outlines
from burdenflow.report.area_outlines import outlines_of
from burdenflow.report.base_map import BaseMap
from burdenflow.report.edition import Edition
from burdenflow.report.naming import Namer
from burdenflow.schema.layouts import ALL, LAYOUTS, PAF
from burdenflow.system.table_store import Tables

Row = dict[str, Any]
HEADLINE = "headline"  # the rows of `fractions` from the method that the report leads with
METHOD_ORDER = ["empirical", "approximate", "kernel", "mixture_gamma_truncated", "standard_gamma"]
SMOOTHED = "smoothed"
MEASURE_ORDER = ["deaths", "dalys", "ylls", "ylds", "incidence", "prevalence"]
DATED = ["year", "risk", "analysis", "outcome", "scenario", "measure"]  # what `years` can select by


class Results:
    def __init__(self, config: Config, tables: Tables, provenance: Mapping[str, Any]) -> None:
        self.config, self.tables, self.provenance = config, tables, provenance
        self.edition = Edition(config.report, config.is_synthetic)
        self.say, self.numbers = self.edition.say, self.edition.numbers
        self.name = Namer(config, self.edition)
        self.groups = list(config.groups)
        self._layers: dict[tuple[str, int], _Lookup] = {}
        self._depths: dict[str, np.ndarray] = {}
        self._dates: dict[str, _Lookup] = {}

    def table(self, name: str) -> pd.DataFrame:
        return self._headline if name == HEADLINE else self.tables.get(name, pd.DataFrame())

    def depth(self, name: str) -> np.ndarray:
        """For each row, how many groups are at a level rather than at their margin."""
        if name not in self._depths:
            table = self.table(name)
            own = LAYOUTS[name].columns([]) if name in LAYOUTS else []  # smoothing.csv has a column `area` of its own
            split = [
                (table[group] != ALL).to_numpy(int) for group in self.groups if group in table and group not in own
            ]
            self._depths[name] = sum(split, np.zeros(len(table), int))
        return self._depths[name]

    def rows(self, name: str, /, by: Sequence[str] = (), **keys: str) -> list[Row]:
        """The rows with these keys, at each level of the groups `by` and at the margin of the others."""
        return [row for row in self._layer(name, len(by)).rows(keys) if all(row[group] != ALL for group in by)]

    def row(self, name: str, /, **keys: str) -> Row:
        """The first such row for the whole population, or an empty one."""
        return next(iter(self.rows(name, by=(), **keys)), {})

    def broadest(self, name: str, /, **keys: str) -> list[Row]:
        """The rows for the whole population or, from summaries without margins, the broadest that exist."""
        return next(filter(None, (self._layer(name, depth).rows(keys) for depth in range(len(self.groups) + 1))), [])

    def distinct(self, name: str, column: str) -> list[str]:
        """A column's values for the whole population."""
        return list(self._layer(name, 0).table.get(column, pd.Series()).unique())

    def years(self, name: str, /, **keys: str) -> list[str]:
        """Latest last. Years of summaries without margins count too."""
        if name not in self._dates:
            self._dates[name] = _Lookup(self.table(name).filter(DATED).drop_duplicates())
        return sorted(unique(self._dates[name].rows(keys), "year"))

    @functools.cached_property
    def measures(self) -> list[str]:
        """The burden's measures. The report leads with the first."""
        return in_order(self.distinct("attributable", "measure"), MEASURE_ORDER)

    @functools.cached_property
    def ranking(self) -> list[Row]:
        """The single risks' latest attributable counts of the leading measure, largest first."""
        if not self.measures:
            return []
        keys = {"outcome": ALL, "scenario": PAF, "measure": self.measures[0]}
        rows = self.rows("attributable", by=(), year=self.years("attributable", **keys)[-1], **keys)
        return largest_first((row for row in rows if row["risk"] in self.config.risks), "attributable")

    @functools.cached_property
    def subjects(self) -> list[Row]:
        """The widest joint set, the ranking, and the other joint sets. The report leads with the first."""
        if not self.ranking:
            return []
        sets, keys = self.config.joint, like(self.ranking[0], "year outcome scenario measure")
        joints = largest_first(
            filter(None, (self.row("attributable", risk=key, **keys) for key in sets)), "attributable"
        )
        joints.sort(key=lambda row: (not known(row, "attributable"), -len(sets[row["risk"]].risks)))
        return joints[:1] + self.ranking + joints[1:]

    @functools.cached_property
    def outlines(self) -> Outlines | None:
        return outlines_of(self.config)

    @functools.cached_property
    def base_map(self) -> BaseMap | None:
        return BaseMap.of(self.outlines) if self.outlines else None

    @property
    def groups_but_areas(self) -> list[str]:
        """Areas are compared in a chapter of their own, by a better test than overlapping intervals."""
        areas = self.config.areas if len(self.table("areas")) else None
        return [group for group in self.groups if not areas or group != areas.group]

    def latest(self, risk: str) -> str:
        """The last year with results for a risk, which need not be the study's, or ''."""
        return max(self.years(HEADLINE, risk=risk) + self.years("attributable", risk=risk), default="")

    def count(self, risk: str, year: str) -> Row:
        """A risk's attributable count, in the first measure that it has, or an empty row."""
        keys = {"year": year, "risk": risk, "outcome": ALL, "scenario": PAF}
        return next(filter(None, (self.row("attributable", measure=measure, **keys) for measure in self.measures)), {})

    def outcomes(self, risk: str, year: str) -> list[str]:
        """A risk's outcomes: by attributable count where there is one, then by fraction."""
        keys = {"risk": risk, "year": year, "scenario": PAF}
        count = self.count(risk, year)
        counts = self.rows("attributable", by=(), measure=count["measure"], **keys) if count else []
        rows = largest_first(counts, "attributable") + largest_first(self.broadest(HEADLINE, **keys), "estimate")
        return [outcome for outcome in unique(rows, "outcome") if outcome != ALL]

    @functools.cached_property
    def _headline(self) -> pd.DataFrame:
        fractions = self.table("fractions")
        if fractions.empty:
            return fractions
        order = in_order(fractions["method"].unique(), METHOD_ORDER)
        rank = fractions["method"].map({method: place for place, method in enumerate(order)}).astype(int)
        counts = self._layer("attributable", 0).table
        for risk, method in counts[["risk", "method"]].drop_duplicates().to_numpy() if len(counts) else []:
            if method not in METHOD_ORDER[:2]:  # the user chose it for this risk
                rank[(fractions["risk"] == risk) & (fractions["method"] == method)] = -1
        rank[fractions["method"] == SMOOTHED] = -2  # with or without counts
        best = rank.groupby([fractions[key] for key in ("year", "risk", "outcome")], observed=True).transform("min")
        return fractions if (rank == best).all() else fractions[rank == best]

    def _layer(self, name: str, depth: int) -> "_Lookup":
        if (name, depth) not in self._layers:
            self._layers[name, depth] = _Lookup(self.table(name)[self.depth(name) == depth])
        return self._layers[name, depth]


class _Lookup:
    """Rows by their keys. A report asks about a thousand times, for which pandas is too slow."""

    def __init__(self, table: pd.DataFrame) -> None:
        self.table = table
        self._codes = functools.cache(self._factorized)
        self._reader = functools.cache(self._reader_of)

    def _reader_of(self, column: str) -> Callable[[np.ndarray], np.ndarray]:
        """A function from row numbers to the column's values. Texts stay coded until they are asked for."""
        if not isinstance(self.table[column].dtype, pd.CategoricalDtype):
            return self.table[column].to_numpy().take
        coded = self.table[column].array
        codes, levels = coded.codes, np.array([*coded.categories, math.nan], object)
        return lambda places: levels[codes[places]]

    def _factorized(self, column: str) -> tuple[np.ndarray, dict[str, int]]:
        codes, levels = pd.factorize(self.table[column])
        return codes, {level: code for code, level in enumerate(levels)}

    def rows(self, keys: Mapping[str, str]) -> list[Row]:
        places = np.arange(len(self.table))
        for column, level in keys.items() if len(places) else ():
            codes, code_of = self._codes(column)
            places = places[codes[places] == code_of.get(level, -2)]
        columns = self.table.columns.tolist()
        values = zip(*(self._reader(column)(places).tolist() for column in columns), strict=True) if len(places) else ()
        return [dict(zip(columns, row, strict=True)) for row in values]


def like(row: Row, columns: str) -> dict[str, Any]:
    """Some of a row's keys, to select other rows by."""
    return {column: row[column] for column in columns.split()}


def unique(rows: Iterable[Row], column: str) -> list[str]:
    return list(dict.fromkeys(row[column] for row in rows))


def in_order(items: Iterable[str], order: Sequence[str]) -> list[str]:
    """Those named in `order` first, and the others as they came."""
    return sorted(items, key=lambda item: order.index(item) if item in order else len(order))


def known(row: Row, column: str) -> bool:
    return math.isfinite(row.get(column, math.nan))


def largest_first(rows: Iterable[Row], column: str) -> list[Row]:
    return sorted(rows, key=lambda row: -row[column] if known(row, column) else math.inf)


def within_budget(results: Results, name: str, budget: int) -> pd.DataFrame:
    """A table cut to so many rows: broad margins before fine cells, and late years before early ones."""
    table = results.table(name)
    if len(table) <= budget:
        return table
    dates = table.filter(["to_year", "year"])
    years = pd.factorize(dates.iloc[:, 0], sort=True)[0] if dates.size else 0
    priority = results.depth(name) * (np.max(years) + 1) - years
    return table[priority < np.sort(priority)[budget]]
