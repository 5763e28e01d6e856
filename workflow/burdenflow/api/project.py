"""Every table of a whole config, without the workflow."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from burdenflow.api.calls import plain
from burdenflow.api.frames import NAME, Summaries, as_table
from burdenflow.burden.count_results import attribute_burden, compare_years
from burdenflow.config import Config, load_config, parse_config
from burdenflow.errors import InputError, Problems, listing, suggestion
from burdenflow.estimate.contingency import estimate_contingency, estimate_counts
from burdenflow.estimate.fraction_results import estimate_fractions
from burdenflow.ingest.burden import ingest_burden
from burdenflow.ingest.ratios import ingest_ratios
from burdenflow.ingest.sample_tables import joined_samples
from burdenflow.ingest.survey import ingest_sample
from burdenflow.schema.layouts import LAYOUTS
from burdenflow.system.table_store import Tables, stack_tables

Frame: TypeAlias = pd.DataFrame | Summaries


def analyse(
    config: str | PathLike[str] | Mapping[str, Any], data: Mapping[Any, Frame | Mapping[str, Frame]] | None = None
) -> dict[str, pd.DataFrame]:
    """Compute every table of a config, as the workflow would, without writing or downloading anything.

    Parameters
    ----------
    config : path or dict
        A config file, or the same keys as a dict. Paths in it are relative to the working directory.
    data : dict, optional
        For any year, a DataFrame or `Summaries` in place of that survey's files. For a year with `samples`, a dict
        with one for any of its samples. If `config` is a dict, a survey or sample that is given here needs no `files`.

    Returns
    -------
    dict of DataFrame
        The tables of docs/outputs.md, by name. Small subgroups are not hidden.

    Raises
    ------
    InputError
        If the config or the data cannot be used.

    Examples
    --------
    >>> import pandas as pd
    >>> from burdenflow import analyse
    >>> people = pd.DataFrame({"smoking": ["current"] * 20 + ["never"] * 80})
    >>> outcomes = {"ihd": {"levels": {"current": {"rr": 2.25, "ci": [2, 2.5]}}}}
    >>> config = {
    ...     "surveys": {2024: {"variables": {"smoking": "smoking"}}},
    ...     "risks": {"tobacco": {"exposure": "smoking", "reference": "never", "outcomes": outcomes}},
    ... }
    >>> analyse(config, data={2024: people})["fractions"][["risk", "outcome", "estimate"]].round(3)
          risk outcome  estimate
    0  tobacco     ihd       0.2
    """
    frames = {
        (str(year), str(sample)): frame
        for year, each in (data or {}).items()
        for sample, frame in (each if isinstance(each, Mapping) else {"": each}).items()
    }
    checked = parse_config(_with_sources(config, frames)) if isinstance(config, Mapping) else load_config(Path(config))
    for (year, sample), frame in frames.items():
        _check_frame(checked, year, sample, frame)

    surveys = {year: _ingested(checked, year, frames) for year in checked.surveys}
    results = [ingest_ratios(checked), estimate_counts(checked), *surveys.values()]
    burden = ingest_burden(checked) if checked.burden else None
    for year, survey in surveys.items():
        results += [
            estimate_fractions(checked, year, survey, has_burden=bool(burden)),
            estimate_contingency(checked, year, survey),
        ]
        results += [attribute_burden(checked, year, survey, burden)] if burden else []
    if burden and len(surveys) > 1:
        results.append(compare_years(checked, surveys, burden))
    tables = stack_tables({name: table for name, table in each.items() if name in LAYOUTS} for each in results)
    return {name: t.astype(dict.fromkeys(t.select_dtypes("category").columns, "str")) for name, t in tables.items()}


def _with_sources(config: Mapping[str, Any], frames: Mapping[tuple[str, str], Frame]) -> Any:
    """The settings, in which each survey or sample that has a frame names it as its file."""
    settings = plain(config)
    for (year, sample), frame in frames.items():
        spec = settings
        for key in ("surveys", year, *(["samples", sample] if sample else [])):
            spec = spec.get(key) if isinstance(spec, dict) else None
        if isinstance(spec, dict) and not any(spec.get(key) for key in ("files", "summaries", "cycles", "samples")):
            spec["summaries" if isinstance(frame, Summaries) else "files"] = f"{NAME} of {year} {sample}".strip()
    return settings


def _check_frame(config: Config, year: str, sample: str, frame: object) -> None:
    if year not in config.surveys:
        raise InputError(f"data: '{year}' is no survey of the config. {suggestion(year, config.surveys)}")
    samples = config.surveys[year].by_name
    if "" in samples and sample:
        raise InputError(f"data: the survey of {year} has no samples. Give one DataFrame for it.")
    if sample not in samples:
        wrong = f"has no sample '{sample}'" if sample else "has several samples"
        raise InputError(f"data: {year} {wrong}. Give a dict of frames, by sample: {listing(samples, 20)}.")
    name = f"{year} {sample}".strip()
    if samples[sample].cycles:
        raise InputError(f"data: {name} pools cycles, which are read from their files. Remove it from data.")
    if not isinstance(frame, Frame):
        raise InputError(f"data: give a DataFrame or Summaries for {name}, not a {type(frame).__name__}.")
    if isinstance(frame, Summaries) and not samples[sample].summaries:
        raise InputError(f"data: the config reads {name} as people, but these are Summaries. Remove its files.")


def _ingested(config: Config, year: str, frames: Mapping[tuple[str, str], Frame]) -> Tables:
    samples, problems = [], Problems()
    for name in config.surveys[year].by_name:
        frame = frames.get((year, name))
        table = None if frame is None else as_table(frame.table if isinstance(frame, Summaries) else frame)
        with problems.gathering():
            samples.append(ingest_sample(config, year, name, table))
    problems.raise_any()
    return joined_samples(samples)
