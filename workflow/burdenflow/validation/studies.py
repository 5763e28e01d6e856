"""The simulations of the continuous estimators. Each function runs one scenario, and returns its rows."""

from collections import defaultdict

import numpy as np
import pandas as pd

from burdenflow.core.estimators.empirical import has_heavy_tail
from burdenflow.core.estimators.parametric import parametric
from burdenflow.core.families import FAMILIES
from burdenflow.core.fits import Fits, Observed, fit_by_moments, fit_mixture
from burdenflow.core.scenarios import OBSERVED
from burdenflow.schema.layouts import PAF
from burdenflow.validation.batches import (
    INTERVALS,
    PAPER_RISK,
    PSU_SIZE,
    SCENARIOS,
    batch_sizes,
    bias,
    clustered_ranks,
    drawn_betas,
    estimates,
    outcomes,
    performance,
    published_risk,
    stacked,
)
from burdenflow.validation.populations import BOUND, Population

Generator = np.random.Generator

METHODS = ("empirical", "approximate", "approximate_published")
# Each region has half of the sample, whatever its share of the population.
REGIONS = {Population("weibull", 0.05): 0.75, Population("weibull", 0.5): 0.25}
RUNS_PER_FIT = 20
BASELINE_N = 1000


def table_3(random: Generator, runs: int, family: str, p0: float, n: int) -> pd.DataFrame:
    """Chan et al. 2022, section 5: the relative risk gets more precise as the survey grows."""
    population, se = Population(family, p0), 0.0443 * np.sqrt(10_000 / n)
    true, risk, results = population.paf, published_risk(se), defaultdict(list)
    for size in batch_sizes(runs, n):
        sample = stacked(population.quantile(random.random((size, n))), drawn_betas(random, size, se))
        for method, fractions in estimates(sample, risk, METHODS).items():
            results[method].append(outcomes(fractions, true))
    return _by("method", {method: performance(batches, true) for method, batches in results.items()})


def clustered(random: Generator, runs: int, beta_se: float, psus: int, correlation: float) -> pd.DataFrame:
    """Two PSUs in each stratum, analysed with the whole design, with the weights alone, and with neither."""
    true = 1 - 1 / sum(share * region.mean_risk for region, share in REGIONS.items())
    n, risk, results = psus * PSU_SIZE, published_risk(beta_se), defaultdict(list)
    weight = np.repeat(list(REGIONS.values()), n // len(REGIONS))
    for size in batch_sizes(runs, n):
        ranks = clustered_ranks(random, size, psus, correlation).reshape(size, len(REGIONS), -1)
        x = np.hstack([region.quantile(ranks[:, index]) for index, region in enumerate(REGIONS)])
        beta = drawn_betas(random, size, beta_se)
        analyses = {
            "design": stacked(x, beta, weight, psus // 2, PSU_SIZE),
            "weights_only": stacked(x, beta, weight),
            "ignored": stacked(x, beta),
        }
        for analysis, sample in analyses.items():
            results[analysis].append(outcomes(estimates(sample, risk, ["empirical"])["empirical"], true))
    return _by("analysis", {analysis: performance(batches, true) for analysis, batches in results.items()}).assign(n=n)


def heavy_tail(random: Generator, runs: int, beta_se: float, family: str, p0: float, n: int) -> pd.DataFrame:
    """A small survey with many zeros beside a precise relative risk, and how well the flag warns of it."""
    population, risk = Population(family, p0), published_risk(beta_se)
    true, batches, flags = population.paf, [], []
    for size in batch_sizes(runs, n):
        sample = stacked(population.quantile(random.random((size, n))), drawn_betas(random, size, beta_se))
        batches.append(outcomes(estimates(sample, risk, ["empirical"])["empirical"], true))
        flags.append(has_heavy_tail(sample, risk.under(OBSERVED, sample.people)({})))
    flagged, covered = np.concatenate(flags), np.concatenate(batches, axis=-1)[:, -1]
    silent_misses = [np.mean(~flagged & (covered[index] == 0)) for index in range(len(INTERVALS))]
    return performance(batches, true).assign(flagged=flagged.mean(), missed_unflagged=silent_misses)


def baselines(random: Generator, runs: int, family: str, p0: float) -> pd.DataFrame:
    """The bias of each assumed distribution, under the true relative risk. Fits are slow, so there are fewer runs."""
    population, runs = Population(family, p0), max(runs // RUNS_PER_FIT, 2)
    x = population.quantile(random.random((runs, BASELINE_N)))
    results = estimates(stacked(x), published_risk(0), METHODS[:2])
    samples = [Observed.of(row, np.ones(BASELINE_N)) for row in x]
    for assumed in FAMILIES:
        mixture = fit_mixture(assumed, samples)
        fits = {
            f"standard_{assumed}": fit_by_moments(assumed, *np.transpose([sample.moments for sample in samples])),
            f"mixture_{assumed}": mixture,
            f"mixture_{assumed}_truncated": Fits.of(assumed, mixture.parameters, mixture.zero_share, BOUND),
        }
        results |= {method: parametric(fit, PAPER_RISK, SCENARIOS)[PAF] for method, fit in fits.items()}
    true = population.paf
    return pd.DataFrame(
        {"n": BASELINE_N, "method": method, **bias(result.estimate.value, true)} for method, result in results.items()
    )


def _by(key: str, frames: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(frames, names=[key]).reset_index(key).reset_index(drop=True)
