"""The HTML's explorer: the published numbers, packed for the script that draws what the reader chooses."""

import base64
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.report.blocks import Block, Chapter, Paragraph
from burdenflow.report.charts.choropleth import MOST_CLASSES, class_colours
from burdenflow.report.naming import capital
from burdenflow.report.quantities import CASE_FRACTION, COUNT, FRACTION, RATE, SHARE_OF_ALL, Quantity
from burdenflow.report.results import HEADLINE, Results, in_order, unique
from burdenflow.report.sections.long_tables import long_tables
from burdenflow.report.sections.phrases import case_note, count_year, period, pooled_note
from burdenflow.schema.flags import SEPARATOR
from burdenflow.schema.layouts import ALL, PAF

MOST_ROWS = 80_000
POOLED = "pooled"  # the measure under which the fractions of outcomes without counts are offered


@dataclass
class View(Block):
    """It packs its rows only when the page asks for them."""

    template = "view.html"
    results: Results

    @property
    def keys(self) -> list[str]:
        """In the order in which the reader's choices narrow each other."""
        return ["measure", "year", "scenario", "outcome", "risk", *self.results.groups]

    @cached_property
    def every(self) -> pd.DataFrame:
        """The counts, and the pooled fractions of what has no count."""
        counts, pooled = self.results.table("attributable"), self.results.table(HEADLINE)
        if len(counts) and len(pooled):
            pairs = [pd.MultiIndex.from_frame(table[["year", "risk", "outcome"]]) for table in (pooled, counts)]
            pooled = pooled[~pairs[0].isin(pairs[1].unique())]
        if len(pooled):
            variants = pooled["measure"].astype(str)
            pooled = pooled.assign(measure=(f"{POOLED}:" + variants).where(variants != ALL, POOLED))
        return pd.concat([table for table in (counts, pooled) if len(table)], ignore_index=True)

    @cached_property
    def table(self) -> pd.DataFrame:
        """As many rows as a page can hold: broad margins and totals over outcomes first, then late years."""
        table = self.every
        if len(table) <= MOST_ROWS:
            return table
        detail = sum((table[group] != ALL).to_numpy(int) for group in self.results.groups) * 2
        detail += 5 * ((table["outcome"] != ALL) & table["measure"].isin(self.results.measures)).to_numpy(int)
        years = pd.factorize(table["year"].astype(str), sort=True)[0]
        priority = detail * (years.max() + 1) - years
        return table[(priority < np.sort(priority)[MOST_ROWS]) | (priority == priority.min())]

    @cached_property
    def levels(self) -> dict[str, list[str]]:
        """Each key's values. The first is the one that the explorer opens with."""
        results = self.results
        orders = {"measure": results.measures, "scenario": [PAF], "risk": unique(results.subjects, "risk")}
        orders |= {group: [ALL, *spec.labels] for group, spec in results.config.groups.items()}
        levels = {key: in_order(self.table[key].unique(), orders.get(key, [ALL])) for key in self.keys}
        return levels | {"year": sorted(levels["year"], reverse=True)}

    def _codes(self, table: pd.DataFrame) -> list[np.ndarray]:
        columns = (table[key].astype("category").cat.set_categories(self.levels[key]) for key in self.keys)
        return [column.cat.codes.to_numpy(int) for column in columns]

    def _quantities(self) -> Iterator[tuple[str, str, Quantity, pd.DataFrame]]:
        """Each way to show a row: its key, its title, its columns, and the rows that have it, indexed as `table`."""
        say, table, rates = self.results.say, self.table, self.results.table("rates")
        is_pooled = table["measure"].isin([key for key in self.levels["measure"] if key.partition(":")[0] == POOLED])
        counts = table[~is_pooled]
        if len(counts):
            yield "count", say("explorer.count"), COUNT, counts
            if SHARE_OF_ALL.value in counts and counts[SHARE_OF_ALL.value].notna().any():
                yield "share_of_all", say("explorer.share_of_all"), SHARE_OF_ALL, counts
            yield "fraction", say("explorer.fraction"), CASE_FRACTION, counts
        if len(rates) and len(counts):
            sizes = [len(self.levels[key]) + 1 for key in self.keys]  # one more, for a value that is not held
            own, theirs = (np.ravel_multi_index(self._codes(each), sizes, "wrap") for each in (table, rates))
            places = pd.Index(own).get_indexer(pd.Index(theirs))
            rates = rates.set_axis(table.index[places])[places >= 0]
            for standard in in_order(rates["standard"].unique(), ["crude"]):
                title = f"{say('common.per_100000')}: {self.results.name('standards', standard)}"
                if (rows := rates[rates["standard"] == standard])[RATE.value].notna().any():
                    yield f"rate_{standard}", title, RATE, rows
        if is_pooled.any():
            yield POOLED, say("risks.pooled"), FRACTION, table[is_pooled]

    def _label(self, key: str) -> Callable[[str], str]:
        results, name = self.results, self.results.name

        def measure(level: str) -> str:
            kind, _, variant = level.partition(":")
            if kind != POOLED:
                return name.title("measures", level)
            return results.say("explorer.pooled") + (f" ({name('measures', variant)})" if variant else "")

        if key in results.groups:
            return lambda level: capital(name.level(key, level))
        own = {"measure": measure, "year": partial(count_year, results) if results.measures else period}
        return own.get(key) or partial(name.title, f"{key}s")

    @cached_property
    def data(self) -> dict[str, Any]:
        """What the script reads. `packed` holds each quantity's value and limits, then each key, then their flags."""
        results, say, table = self.results, self.results.say, self.table
        quantities, numbers, codes, flags = [], [], self._codes(table), list[str]()
        for key, title, quantity, rows in self._quantities():
            columns = [quantity.value, quantity.lower, quantity.upper]
            flags += sorted(set(rows["flags"].unique()) - set(flags))
            own = rows["flags"].astype("category").cat.set_categories(flags).cat.codes + 1  # 0: no such row
            codes.append(own.reindex(table.index, fill_value=0).to_numpy())
            numbers.append(rows[columns].reindex(table.index).to_numpy("<f4").T)
            looks = {"percent": quantity.percent, "finest": quantity.finest}
            quantities.append({"key": key, "title": title, "columns": columns, **looks})
        packed = np.concatenate(numbers).tobytes() + np.array(codes, "<u2").tobytes()
        raised = dict.fromkeys(flag for each in flags for flag in each.split(SEPARATOR) if flag)
        titles = {
            key: results.name.title("groups", key) if key in results.groups else say(f"common.{key}")
            for key in self.keys
        }
        return {
            "keys": [
                {"key": key, "title": titles[key], "levels": levels, "labels": list(map(self._label(key), levels))}
                for key, levels in self.levels.items()
            ],
            "quantities": quantities,
            "rows": len(table),
            "packed": base64.b64encode(zlib.compress(packed, 1)).decode(),
            "flags": [[flag for flag in each.split(SEPARATOR) if flag] for each in flags],
            "meanings": {flag: [say(f"flags.{flag}.label"), say.flag(flag)] for flag in raised},
            "groups": results.groups,
            "age": results.config.age_group,
            "area": results.name.area,
            "map": self._map(),
            "joint": list(results.config.joint),
            "format": results.numbers.symbols,
            "file": "synthetic-selection.csv" if results.edition.synthetic else "selection.csv",
        }

    def _map(self) -> dict[str, object] | None:
        """The outlines, and the colours for each number of classes."""
        if not (base := self.results.base_map):
            return None
        colours = [class_colours(count) for count in range(1, MOST_CLASSES + 1)]
        return base.for_script() | {"colours": colours, "empty": self.results.say("explorer.no_value")}

    @property
    def note(self) -> str:
        results, kinds = self.results, {quantity["key"] for quantity in self.data["quantities"]}
        notes = [case_note(results), results.say("common.no_adding")] if "count" in kinds else []
        if POOLED in kinds:
            methods = self.table.loc[self.table[FRACTION.value].notna(), "method"].unique()
            notes.append(pooled_note(results, [{"method": method} for method in methods]))
        if len(self.table) < len(self.every):
            shown, every = (results.numbers.fixed(len(table)) for table in (self.table, self.every))
            file = "attributable.csv" if "count" in kinds else "fractions.csv"
            notes.append(results.say("explorer.cut", shown=shown, total=every, file=file))
        return " ".join(notes)


def chapters(results: Results) -> Iterator[Chapter]:
    if len(results.table("attributable")) or len(results.table(HEADLINE)):
        blocks = [Paragraph(results.say("explorer.introduction")), View(results), *long_tables(results)]
        yield Chapter("explorer", results.say("explorer.title"), blocks, "screen")
