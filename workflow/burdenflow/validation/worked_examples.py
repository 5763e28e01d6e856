"""Chan et al.'s Tables 1 and 2 and Figures 1 and 2, from their published inputs.

`ours` is what burdenflow gives. `retraced` repeats the paper's slip, where there is one, to show that it is the cause.
"""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from burdenflow.api.frames import Summaries
from burdenflow.api.paf_and_pif import paf
from burdenflow.core.columns import Floats
from burdenflow.core.estimators.bounds import sharp_bounds
from burdenflow.core.estimators.parametric import parametric
from burdenflow.core.families import FAMILIES
from burdenflow.core.fits import Fits, fit_by_moments
from burdenflow.core.scenarios import REMOVED
from burdenflow.schema.layouts import PAF
from burdenflow.system.table_store import Tables
from burdenflow.validation.batches import PAPER_RISK, SCENARIOS
from burdenflow.validation.populations import BOUND, RATIO, RATIO_LIMITS, SIMULATED, Population
from burdenflow.validation.published import published

# The paper's survey
N, MEAN, VARIANCE, ZERO_SHARE, MAXIMUM = 7762, 1.483, 1.909, 0.0481, 11.855


def worked_examples(seed: int) -> Tables:
    return {"table_1": table_1(), "table_2": table_2(), "figure_1": figure_1(), "figure_2": figure_2(seed)}


def table_1() -> pd.DataFrame:
    """The relative bias of the standard method under each assumed family."""
    rows = []
    for row in published(1).to_dict("records"):
        family, parameters = FAMILIES[row["family"]], (row["parameter_1"], row["parameter_2"])
        true = _fitted_paf(Fits.of(row["family"], parameters))[0]
        mean, variance = family.distribution.stats(*family.arguments(*parameters))
        for assumed in FAMILIES:
            retraced = ours = _fitted_paf(fit_by_moments(assumed, mean, variance))[0]
            if assumed == "normal" != row["family"]:
                retraced = 1 - (1 - ours) / ndtr(mean / np.sqrt(variance))  # the mass below 0 is lost
            rows.append(
                {key: row[key] for key in ("family", "parameter_1", "parameter_2")}
                | {"published_true": row["true"], "true": true, "assumed": assumed, "published": row[assumed] / 100}
                | {"ours": ours / true - 1, "retraced": np.nan_to_num(retraced, nan=1) / true - 1}
            )
    return pd.DataFrame(rows)


def table_2() -> pd.DataFrame:
    """The PAF of sugary drinks by each method."""
    table = published(2).set_index("method")
    results = {method: _baseline(method, *table.loc[method].iloc[:2]) for method in table.index if "_" in method}
    # Without the microdata, only the range that the empirical estimate must lie in can be computed.
    lowest, highest = sharp_bounds(MEAN, VARIANCE, (0, MAXIMUM), PAPER_RISK, REMOVED)
    results["empirical"] = {"lower": lowest, "upper": highest}
    summaries = Summaries(mean=MEAN, variance=VARIANCE, n=N)
    right, printed = (
        paf(summaries, rr=RATIO, ci=RATIO_LIMITS, per=1, reference=0, method=method, interval="wald")
        for method in ("approximate", "approximate_published")
    )
    results["approximate"] = {
        "ours": right.estimate,
        "lower": right.lower,
        "upper": right.upper,
        "retraced": printed.estimate,
    }
    return table.join(pd.DataFrame(results).T).reset_index()


def figure_1() -> pd.DataFrame:
    """The PAF of a lognormal exposure against its truncation bound."""
    bounds = np.arange(1.0, 81)
    return pd.DataFrame(
        {"truncate_at": bounds, "paf": _fitted_paf(Fits.of("lognormal", SIMULATED["lognormal"], 0, bounds))}
    )


def figure_2(seed: int) -> pd.DataFrame:
    """The histogram of a synthetic sample, and the standard method's densities at the middle of each bin."""
    x = Population("weibull", ZERO_SHARE).quantile(np.random.default_rng(seed).random(N))
    heights, edges = np.histogram(x, np.linspace(0, BOUND, 49), density=True)
    middles = (edges[:-1] + edges[1:]) / 2
    densities = {name: np.exp(fit_by_moments(name, x.mean(), x.var()).log_density(middles)[0]) for name in FAMILIES}
    return pd.DataFrame({"bin_from": edges[:-1], "bin_to": edges[1:], "synthetic_sample": heights, **densities})


def _baseline(method: str, first: float, second: float) -> dict[str, float]:
    kind, family, *truncated = method.split("_")
    bound = BOUND if truncated else np.inf
    if kind == "standard":
        retraced = ours = _fitted_paf(fit_by_moments(family, MEAN, VARIANCE))[0]
    else:
        retraced = ours = _fitted_paf(Fits.of(family, (first, second), ZERO_SHARE, bound))[0]
        if family == "gamma":  # its second parameter is a rate
            ours = _fitted_paf(Fits.of(family, (first, 1 / second), ZERO_SHARE, bound))[0]
    return {"ours": ours, "retraced": np.nan_to_num(retraced, nan=1)}


def _fitted_paf(fits: Fits) -> Floats:
    return parametric(fits, PAPER_RISK, SCENARIOS)[PAF].estimate.value
