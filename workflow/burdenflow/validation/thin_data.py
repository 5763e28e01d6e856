"""Simulations in which few people carry the estimate: a small domain, a rare exposure, and a total over small cells.

All use clustered samples with two PSUs in each stratum. The relative risk is exact, so that its error hides nothing.
"""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from burdenflow.core.columns import Floats
from burdenflow.core.error_sources import Kind
from burdenflow.core.estimators.empirical import empirical
from burdenflow.core.fractions import Fractions
from burdenflow.core.sample import Sample, identity
from burdenflow.schema.layouts import PAF
from burdenflow.validation.batches import (
    PSU_SIZE,
    SCENARIOS,
    batch_sizes,
    clustered_ranks,
    exact_risk,
    outcomes,
    performance,
    stacked,
)
from burdenflow.validation.populations import RATIO, Population, binary_paf

Generator = np.random.Generator

PSUS, CORRELATION = 60, 0.05
DOMAIN = Population("weibull", 0.25)
RARE_RATIO = 5
PREVALENCES = (0.3, 0.1)  # in the first cell and the last
DEATHS_RISE = 10  # from the first cell to the last


def small_domain(random: Generator, runs: int, domain_size: int, psus_with_domain: int) -> pd.DataFrame:
    """A subgroup that lives in some of the survey's PSUs. `domain_size` is its mean number of respondents."""
    n, true, batches = PSUS * PSU_SIZE, DOMAIN.paf, []
    homes = psus_with_domain * PSU_SIZE
    for size in batch_sizes(runs, n):
        belongs = np.zeros((size, n), bool)
        belongs[:, :homes] = random.random((size, homes)) < domain_size / homes
        x = DOMAIN.quantile(clustered_ranks(random, size, PSUS, CORRELATION) * belongs)
        sample = _survey(x).where(belongs.ravel())
        batches.append(outcomes(empirical(sample, exact_risk(RATIO), SCENARIOS)[PAF], true))
    return performance(batches, true)


def rare_exposure(random: Generator, runs: int, n: int, prevalence: float) -> pd.DataFrame:
    """A sample with nobody exposed has no interval, which counts as a miss."""
    true, risk = binary_paf(prevalence, RARE_RATIO), exact_risk(RARE_RATIO)
    batches, nobody = [], []
    for size in batch_sizes(runs, n):
        exposed = clustered_ranks(random, size, n // PSU_SIZE, CORRELATION) < prevalence
        batches.append(outcomes(empirical(_survey(1.0 * exposed), risk, SCENARIOS)[PAF], true))
        nobody.append(~exposed.any(axis=1))
    return performance(batches, true).assign(nobody_exposed=np.concatenate(nobody).mean())


def total(random: Generator, runs: int, ratio: float, cells: int) -> pd.DataFrame:
    """The attributable share of all deaths, added up over cells that are like age bands and cut across the PSUs."""
    n, prevalence, deaths = PSUS * PSU_SIZE, np.linspace(*PREVALENCES, cells), np.geomspace(1, DEATHS_RISE, cells)
    shares = deaths / deaths.sum()
    true, batches, flags = float(shares @ binary_paf(prevalence, ratio)), [], []
    for size in batch_sizes(runs, n):
        cell = random.permuted(np.tile(np.arange(n) % cells, (size, 1)), axis=1)
        whole = _survey(1.0 * (clustered_ranks(random, size, PSUS, CORRELATION) < prevalence[cell]))
        by_cell = replace(whole, cell=whole.cell * cells + cell.ravel(), pool=identity(size * cells))
        fractions = empirical(by_cell, exact_risk(ratio), SCENARIOS)[PAF].estimate
        into_runs = sparse.kron(identity(size), shares[None, :], "csr")
        summed = fractions.summed(into_runs)
        bias = into_runs @ (fractions.variance(Kind.SURVEY) / (1 - fractions.value))
        flags.append(bias > np.sqrt(summed.variance(Kind.SURVEY)) / 2)  # the rule for small_cells
        batches.append(outcomes(Fractions(summed, whole.n, whole.df), true))
    return performance(batches, true).assign(n=n, flagged=np.concatenate(flags).mean())


def _survey(x: Floats) -> Sample:
    return stacked(x, strata=x.shape[1] // PSU_SIZE // 2, psu_size=PSU_SIZE)
