"""Divide each year's work into jobs, so that a new file of one sample reruns only what rests on that sample."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from burdenflow.config import Config
from burdenflow.config.sample_choice import samples_for
from burdenflow.jobs.settings import SettingPath

AnyPath = TypeVar("AnyPath", str, Path)


@dataclass(frozen=True)
class Part:
    """Some samples of one year, and the risks and joint sets that rest on just those."""

    year: str
    samples: tuple[str, ...]
    names: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        """2018, for a year with one sample; else as in 2018.exam or 2018.exam+interview."""
        return f"{self.year}.{'+'.join(self.samples)}".removesuffix(".")

    @property
    def sample_labels(self) -> list[str]:
        return [Part(self.year, (sample,)).label for sample in self.samples]

    def settings(self, config: Config) -> list[SettingPath]:
        surveys = [("surveys", self.year, *(("samples", sample) if sample else ())) for sample in self.samples]
        risks = [("risks", risk) for name in self.names for risk in config.risks_of(name)]
        return [*surveys, *risks, *(("joint", name) for name in self.names if name in config.joint)]


def sample_parts(config: Config) -> dict[str, Part]:
    parts = [Part(year, (sample,)) for year, survey in config.surveys.items() for sample in survey.by_name]
    return {part.label: part for part in parts}


def estimate_parts(config: Config) -> dict[str, Part]:
    parts = []
    for year, survey in config.surveys.items():
        # The job that counts the burden sees all samples, and refuses an exposure that a table of summaries has too.
        # Without it, each job here must see those tables.
        tables = [] if config.burden else [name for name, sample in survey.samples.items() if sample.summaries]
        by_samples: dict[tuple[str, ...], list[str]] = {}
        for name in config.names_in(year):
            needed = {*samples_for(config, year, name), *tables} or {next(iter(survey.by_name))}
            by_samples.setdefault(tuple(sample for sample in survey.by_name if sample in needed), []).append(name)
        parts += [Part(year, samples, tuple(names)) for samples, names in by_samples.items()]
    return {part.label: part for part in parts}


def of_year(paths: Iterable[AnyPath], year: str) -> list[AnyPath]:
    """Among outputs that lie in folders named by their parts' labels, those of one year."""
    return [path for path in paths if Path(path).parent.name.partition(".")[0] == year]
