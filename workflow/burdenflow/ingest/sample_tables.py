"""Keep the tables of a year's samples in one collection. Each has its sample's name in front, as in `exam.people`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from burdenflow.system.table_store import Tables, read_tables, stack_tables

OF_ALL_SAMPLES = ("notes", "readings")


def joined_samples(samples: Sequence[Tables]) -> Tables:
    common = stack_tables({key: tables[key] for key in OF_ALL_SAMPLES if key in tables} for tables in samples)
    return {key: table for tables in samples for key, table in tables.items()} | common


def read_samples(folders: Iterable[Path]) -> Tables:
    return joined_samples([read_tables(folder) for folder in folders])


def tables_of(survey: Tables, sample: str) -> Tables:
    prefix = f"{sample}." if sample else ""
    return {key.removeprefix(prefix): table for key, table in survey.items() if key.startswith(prefix)}
