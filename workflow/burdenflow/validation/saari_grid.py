"""Saari's grid (thesis, section 4.3): Bayesian against bootstrap intervals over 4,000 settings of a 2 x 2 table."""

import itertools

import numpy as np
import pandas as pd

from burdenflow.core.contingency.measures import MEASURES, measures, two_by_two
from burdenflow.core.contingency.table_intervals import INTERVALS, Settings

RISKS = (0.001, 0.01, 0.05, 0.1, 0.2, 0.3, 0.35, 0.4, 0.45, 0.5)
EXPOSED_SHARES = (0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
SIZES = (16, 64, 256, 1024)
METHODS = ("bayes", "bootstrap")
DRAWS = 1000
RUNS_PER_TABLE = 10
SETTING = ["risk_exposed", "risk_unexposed", "exposed_share"]
ROUNDING = 1e-12  # a limit that equals the true value covers it


def tally_grid(n: int, share: int, shares: int, runs: int, seed: int) -> pd.DataFrame:
    """Sums by setting, over one share of the distinct tables of size n. Every share draws the same tables."""
    settings = pd.DataFrame(itertools.product(RISKS, RISKS, EXPOSED_SHARES), columns=SETTING)
    p, q, e = settings.to_numpy().T
    cells = np.column_stack([p * e, (1 - p) * e, q * (1 - e), (1 - q) * (1 - e)])
    truth = np.stack([e * (p - q), e * (p - q) / (p * e + q * (1 - e))])

    per_setting = max(runs // RUNS_PER_TABLE, 1)
    tables = np.random.default_rng((seed, n)).multinomial(n, cells[:, None], (len(cells), per_setting)).reshape(-1, 4)
    a, b, c, _ = tables.T
    # In this order, neighbours agree in most counts, so the intervals can share their draws.
    _, first, distinct = np.unique(((a + b) * (n + 1) + a) * (n + 1) + c, return_index=True, return_inverse=True)
    start, stop = (len(first) * edge // shares for edge in (share, share + 1))
    mine = np.flatnonzero((distinct >= start) & (distinct < stop))
    setting, table = mine // per_setting, distinct[mine] - start
    counts = two_by_two(*tables[first[start:stop]].T)
    defined = ~np.isnan(measures(counts))

    tallies = []
    for method in METHODS:
        limits = INTERVALS[method](counts, Settings(draws=DRAWS, seed=(seed, n, share + 1)))
        for index, measure in enumerate(MEASURES):
            lower, upper = limits.lower[index, 0, table], limits.upper[index, 0, table]
            true, exists = truth[index, setting], defined[index, 0, table]
            terms = {
                "tables": np.ones(len(table)),
                "defined": exists,
                "covered": exists & (lower - ROUNDING <= true) & (true <= upper + ROUNDING),
                "length": np.where(exists, upper - lower, 0),
            }
            sums = {name: np.bincount(setting, term, len(cells)) for name, term in terms.items()}
            tallies.append(settings.assign(n=n, measure=measure, method=method, true=truth[index], **sums))
    return pd.concat(tallies, ignore_index=True)


def summarise_grid(tallies: pd.DataFrame) -> pd.DataFrame:
    """Coverage and mean length in each setting, among the tables in which the measure is defined."""
    sums = tallies.groupby(["n", *SETTING, "measure", "method", "true"], as_index=False).sum()
    defined = sums["defined"].where(sums["defined"] > 0)
    return (
        sums.assign(coverage=sums["covered"] / defined, length=sums["length"] / defined)
        .drop(columns="covered")
        .astype({"tables": int, "defined": int})
    )
