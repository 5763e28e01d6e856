"""What `paf` and `pif` return."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from burdenflow.errors import InputError
from burdenflow.schema.flags import SEPARATOR
from burdenflow.schema.layouts import ALL


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """What `paf` and `pif` return. Small subgroups are not hidden.

    Attributes
    ----------
    estimate, se, lower, upper : float
        The whole population's fraction, with its standard error and limits, by the first method of `to_frame()`.
    flags : tuple of str
        Warnings about that estimate, which docs/flags.md explains.
    tables : dict of DataFrame
        The tables of docs/outputs.md, such as `sample`, `notes` and `split`, without their constant key columns.
    """

    tables: Mapping[str, pd.DataFrame]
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
        for note in notes.itertuples():
            about = note.subject.partition(": ")[2]  # what follows the name of the risk or group
            details = ", ".join(filter(None, [about, "" if pd.isna(note.value) else f"{note.value:g}"]))
            lines.append(f"Note: {note.flag}" + f" ({details})" * bool(details))
        return "\n".join(lines)
