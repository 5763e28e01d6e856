"""Warn of what a table of counts may lack. Each row has a flag, its subject, and a year unless it holds for all."""

import math
from collections.abc import Iterable, Iterator

import pandas as pd

from burdenflow.config.model import Config
from burdenflow.errors import listing
from burdenflow.ingest.burden.layout import TAKEN_AS_ZERO, Doubt
from burdenflow.ingest.burden.rows import USED

_OLD = 80  # any register has deaths above this age, unless it is tiny or an extract


def doubts_table(doubts: Iterable[Doubt]) -> pd.DataFrame:
    table = pd.DataFrame(list(dict.fromkeys(doubts)), columns=list(Doubt._fields))
    return table.astype({"flag": object, "subject": object, "year": float})


def absent_people(tally: pd.DataFrame, config: Config) -> Iterator[Doubt]:
    """The levels, and the old ages, for which a tally has nothing in a year. It may be an extract."""
    for year, rows in tally[tally["status"] == USED].groupby("year"):
        for name in config.groups:
            sums = rows.groupby(f"group:{name}")["value"].sum()
            if len(absent := sums.index[sums == 0]):
                yield Doubt(TAKEN_AS_ZERO, f"{name} {listing(absent)}", year)
            elif name == config.age_group:
                ends = rows[f"below:{name}"]
                if (oldest := ends[rows["value"] > 0].max()) <= _OLD and ends.max() == math.inf:
                    yield Doubt(TAKEN_AS_ZERO, f"{name} {oldest:g}+", year)
