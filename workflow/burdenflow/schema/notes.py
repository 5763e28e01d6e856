"""Warnings about the inputs, gathered for `notes.csv`."""

import math

import pandas as pd

from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL, LAYOUTS


class Notes:
    def __init__(self, year: str) -> None:
        self.year = year
        self._rows: list[tuple[str, str, str, float]] = []

    def add(self, flag: Flag, subject: str = ALL, value: float = math.nan, when: object = True) -> None:
        if when:
            self._rows.append((self.year, subject, flag.value, float(value)))

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self._rows, columns=LAYOUTS["notes"].columns([])).drop_duplicates()
