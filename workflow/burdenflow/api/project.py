"""Every table of a whole config, without the workflow."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from burdenflow.api.frames import NAME, as_table
from burdenflow.api.paf_and_pif import plain
from burdenflow.burden.count_results import attribute_burden, compare_years
from burdenflow.config import load_config, parse_config
from burdenflow.errors import InputError
from burdenflow.estimate.contingency import estimate_contingency, estimate_counts
from burdenflow.estimate.fraction_results import estimate_fractions
from burdenflow.ingest.burden import ingest_burden
from burdenflow.ingest.ratios import ingest_ratios
from burdenflow.ingest.survey import ingest_survey
from burdenflow.schema.layouts import LAYOUTS
from burdenflow.system.table_store import stack_tables


def analyse(
    config: str | PathLike[str] | Mapping[str, Any], data: Mapping[Any, pd.DataFrame] | None = None
) -> dict[str, pd.DataFrame]:
    """The tables of docs/outputs.md by name, with no disclosure rule applied. It writes and downloads nothing.

    `config` is a config file, or the same keys as a dict. Paths are relative to the working directory. `data` gives
    a frame for any year, in place of that survey's files; in a dict, such a survey needs no `files`.
    """
    frames = {str(year): frame for year, frame in (data or {}).items()}
    if isinstance(config, Mapping):
        settings = plain(config)
        for year in frames.keys() & settings.get("surveys", {}).keys():
            if "summaries" not in settings["surveys"][year]:
                settings["surveys"][year].setdefault("files", f"{NAME} of {year}")
        checked = parse_config(settings)
    else:
        checked = load_config(Path(config))
    for year in frames:
        if year not in checked.surveys or checked.surveys[year].given("cycles", "samples"):
            raise InputError(
                f"data: '{year}' is no survey of the config, or one that reads several cycles or samples from files."
            )

    surveys = {
        year: ingest_survey(checked, year, as_table(frames[year]) if year in frames else None)
        for year in checked.surveys
    }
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
