"""What `paf` and `pif` return."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from burdenflow.errors import InputError
from burdenflow.schema.flags import SEPARATOR
from burdenflow.schema.layouts import ALL


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """The attributes are those of the whole population, by the first method. No disclosure rule is applied."""

    tables: Mapping[str, pd.DataFrame]
    """The tables of docs/outputs.md, without the columns year, risk, outcome, measure and scenario where constant."""
    _name: str
    _groups: tuple[str, ...]
    _level: float

    def to_frame(self) -> pd.DataFrame:
        """One row for each method and subgroup."""
        return self.tables["fractions" if "fractions" in self.tables else "bounds"].copy()

    @property
    def _whole(self) -> pd.Series:
        frame = self.to_frame()
        frame = frame[(frame[list(self._groups)] == ALL).all(axis=1)]
        if frame.empty:
            raise InputError("these summaries have no margin without a population column. See to_frame().")
        return frame.iloc[0]

    def _number(self, column: str) -> float:
        return float(self._whole.get(column, float("nan")))

    @property
    def estimate(self) -> float:
        return self._number("estimate")

    @property
    def se(self) -> float:
        return self._number("se")

    @property
    def lower(self) -> float:
        return self._number("lower")

    @property
    def upper(self) -> float:
        return self._number("upper")

    @property
    def flags(self) -> tuple[str, ...]:
        return tuple(filter(None, self._whole["flags"].split(SEPARATOR)))

    def __repr__(self) -> str:
        frame, sample = self.to_frame(), self.tables["sample"].iloc[0]
        shown = [c for c in ("method", *self._groups, "n", "estimate", "lower", "upper", "se", "flags") if c in frame]
        limits = f"{self._level:.4g}% {frame['interval'].iloc[0]} interval" if "interval" in frame else "sharp bounds"
        formats = {"n": "{:,.0f}".format}
        table = frame[shown].to_string(
            index=False, na_rep="", float_format="{:.4f}".format, formatters=formats, max_rows=40
        )
        lines = [f"{self._name}, with its {limits}", *(line.rstrip() for line in table.splitlines())]
        reasons = ("outside_population", "zero_weight", "missing_exposure")
        if left_out := [f"{sample[reason]:,} {reason}" for reason in reasons if sample[reason]]:
            lines.append(f"Left out of {sample['read']:,} rows: {', '.join(left_out)}")
        notes = self.tables["notes"].query("flag != 'no_design'")
        lines += [f"Note: {n.flag}" + ("" if pd.isna(n.value) else f" ({n.value:g})") for n in notes.itertuples()]
        return "\n".join(lines)
