"""The first release's tables to filter and sort. They show only for a user who has a template of their own for them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from burdenflow.report.blocks import Cell, Flagged
from burdenflow.report.naming import capital
from burdenflow.report.quantities import CASE_FRACTION, COUNT, FRACTION, Quantity
from burdenflow.report.results import HEADLINE, Results, within_budget
from burdenflow.report.sections.phrases import case_note, count_year, period, pooled_note
from burdenflow.schema.flags import SEPARATOR
from burdenflow.schema.layouts import ALL

MOST_ROWS = 15_000
KINDS = {"risk": "risks", "outcome": "outcomes", "scenario": "scenarios", "measure": "measures"}


@dataclass
class Explorer(Flagged):
    """It formats its rows only when the page asks for them."""

    template = "explorer.html"
    results: Results
    id: str
    name: str
    caption: str
    values: dict[str, Quantity]

    @cached_property
    def table(self) -> pd.DataFrame:
        """Late years and broad margins first."""
        table = within_budget(self.results, self.name, MOST_ROWS)
        depth = (table[self.results.groups] != ALL).sum(axis="columns").to_numpy()
        return table.iloc[np.lexsort((-pd.factorize(table["year"], sort=True)[0], depth))]

    @cached_property
    def keys(self) -> dict[str, tuple[str, np.ndarray, list[str]]]:
        """For each key column: its title, each row's code, and each code's label."""
        say, name, keys = self.results.say, self.results.name, {}
        namers: dict[str, Callable[[str], str]] = {
            "year": period if self.name == HEADLINE else partial(count_year, self.results)
        }
        namers |= {column: partial(name.title, kind) for column, kind in KINDS.items()}
        namers |= {group: partial(name.level, group) for group in self.results.groups}
        for column, namer in namers.items():
            codes, levels = pd.factorize(self.table[column], sort=column == "year")
            if list(levels) != [ALL]:
                title = name.title("groups", column) if column in self.results.groups else say(f"common.{column}")
                keys[column] = title, codes, [capital(namer(level)) for level in levels]
        return keys

    @cached_property
    def data(self) -> dict[str, list]:
        """What the page's script reads."""
        marks, numbers = self.marks, self.results.numbers
        columns: list = [codes.tolist() for _, codes, _ in self.keys.values()]
        letters = {
            text: ",".join(sorted(marks[flag] for flag in _flags(text))) for text in self.table["flags"].unique()
        }
        columns.append([letters[text] for text in self.table["flags"]])
        for quantity in self.values.values():
            columns.append(
                [
                    [
                        None if math.isnan(value) else float(f"{value:.6g}"),
                        *numbers.estimate(value, lower, upper, quantity.percent),
                    ]
                    for value, lower, upper in self.table[[quantity.value, quantity.lower, quantity.upper]]
                    .to_numpy()
                    .tolist()
                ]
            )
        return {"labels": [labels for _, _, labels in self.keys.values()], "rows": list(zip(*columns, strict=True))}

    @property
    def note(self) -> str:
        results, total = self.results, len(self.results.table(self.name))
        methods = [{"method": method} for method in self.table["method"].unique()]
        note = pooled_note(results, methods) if self.name == HEADLINE else case_note(results)
        if len(self.table) < total:
            shown, every = results.numbers.fixed(len(self.table)), results.numbers.fixed(total)
            note += " " + results.say("explorer.cut", shown=shown, total=every, file=f"{self.id}.csv")
        return note

    def cells(self) -> list[Cell]:
        return [Cell("", flags=_flags(text)) for text in self.table["flags"].unique()]


def _flags(text: str) -> tuple[str, ...]:
    return tuple(filter(None, text.split(SEPARATOR)))


def long_tables(results: Results) -> list[Explorer]:
    if Explorer.template not in results.config.report.templates:
        return []
    say = results.say
    counts = {say("explorer.count"): COUNT, say("risks.case_weighted"): CASE_FRACTION}
    explorers = [
        Explorer(results, "attributable", "attributable", say("explorer.attributable"), counts),
        Explorer(results, "fractions", HEADLINE, say("explorer.fractions"), {say("risks.pooled"): FRACTION}),
    ]
    return [explorer for explorer in explorers if len(results.table(explorer.name))]
