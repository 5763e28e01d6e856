"""Every simulated scenario, dealt out over jobs. Each has its own random stream, so the dealing changes nothing."""

import itertools
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import pandas as pd

from burdenflow.core.error_sources import Redraws
from burdenflow.system.table_store import Tables, stack_tables
from burdenflow.validation import area_study, studies, thin_data
from burdenflow.validation.populations import BETA_SE, SIMULATED
from burdenflow.validation.saari_grid import SIZES, tally_grid

FAMILIES = list(SIMULATED)
# Each table's study, and the values that it crosses. What sets the cost comes first, so that the jobs are even.
STUDIES: dict[str, tuple[Callable[..., pd.DataFrame], dict[str, list[Any]]]] = {
    "coverage": (studies.table_3, {"n": [100, 1000, 10_000], "family": FAMILIES, "p0": [0, 0.05, 0.25, 0.5, 0.75]}),
    "clustered": (studies.clustered, {"psus": [16, 60], "correlation": [0.02, 0.1], "beta_se": [0, BETA_SE]}),
    "heavy_tail": (
        studies.heavy_tail,
        {"n": [100, 300, 1000], "family": ["lognormal", "weibull"], "p0": [0.75], "beta_se": [0, BETA_SE]},
    ),
    "baselines": (studies.baselines, {"family": FAMILIES, "p0": [0.05, 0.5]}),
    "small_domain": (thin_data.small_domain, {"domain_size": [30, 60, 120], "psus_with_domain": [6, 60]}),
    "rare_exposure": (thin_data.rare_exposure, {"n": [400, 2000], "prevalence": [0.005, 0.02, 0.05]}),
    "total": (thin_data.total, {"ratio": [2.5, 20], "cells": [4, 12, 30, 60]}),
    "smoothing": (area_study.smoothing, {"n": [5000, 30_000], "ratio": [2.5, 20], "area_sd": [0, 0.1, 0.3]}),
}
GRID_SHARES = dict(zip(SIZES, (1, 1, 4, 8), strict=True))


def simulate(part: int, parts: int, runs: int, seed: int) -> Tables:
    """The scenarios of one job, numbered from 0."""
    tasks = list(enumerate(_tasks(runs, seed)))[part::parts]
    return stack_tables({table: task().assign(task=number)} for number, (table, task) in tasks)


def _tasks(runs: int, seed: int) -> Iterator[tuple[str, Callable[[], pd.DataFrame]]]:
    for table, (_, choices) in STUDIES.items():
        for values in itertools.product(*choices.values()):
            yield table, partial(_run, table, dict(zip(choices, values, strict=True)), runs, seed)
    for n, shares in GRID_SHARES.items():
        for share in range(shares):
            yield "grid", partial(tally_grid, n, share, shares, runs, seed)


def _run(table: str, scenario: dict[str, Any], runs: int, seed: int) -> pd.DataFrame:
    random = Redraws(seed=seed).random(f"{table} {scenario}")
    return STUDIES[table][0](random, runs, **scenario).assign(**scenario)
