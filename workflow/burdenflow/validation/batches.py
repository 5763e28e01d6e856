"""Many simulated samples as one survey whose cells are the runs, so that the estimators take them all at once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import ndtr

from burdenflow.core.columns import Columns, Floats, Mask
from burdenflow.core.curves import Exponential, Exposure, Function
from burdenflow.core.design import ClusterDesign
from burdenflow.core.estimators.approximate import approximate
from burdenflow.core.estimators.empirical import empirical
from burdenflow.core.fractions import Fractions
from burdenflow.core.intervals import IntervalRule, Summary
from burdenflow.core.parameters import independent
from burdenflow.core.parts import Members, parts_of
from burdenflow.core.risk import Piece, RelativeRisk
from burdenflow.core.sample import Sample, identity
from burdenflow.core.scenarios import REMOVED
from burdenflow.schema.layouts import PAF
from burdenflow.validation.populations import BETA, BETA_SE

PEOPLE_AT_ONCE = 200_000
PSU_SIZE = 20
INTERVALS = ("wald", "mover", "mover_skew")
SCENARIOS = {PAF: REMOVED}
PAPER_RISK = RelativeRisk(("x",), [Piece(Exponential(Exposure("x")), independent(["beta"], [BETA], [BETA_SE]))])


def batch_sizes(runs: int, n: int) -> Iterator[int]:
    step = max(PEOPLE_AT_ONCE // n, 1)
    return (min(step, runs - done) for done in range(0, runs, step))


def stacked(
    x: Floats, beta: Floats | float = BETA, weight: Floats | float = 1, strata: int = 1, psu_size: int = 1
) -> Sample:
    """`x` has a row for each run, in which the people stand in order of stratum and PSU, all of equal size."""
    runs, n = x.shape
    rows = np.arange(x.size)
    design = ClusterDesign(
        "simulation",
        weight=np.broadcast_to(weight, x.shape).astype(float).ravel(),
        psu=rows // psu_size,
        stratum=np.repeat(np.arange(runs * strata), n // strata // psu_size),
        sampled=np.zeros(runs * strata),
    )
    people = {"x": x.ravel(), "beta": np.repeat(np.broadcast_to(beta, runs), n)}
    return Sample(design, rows, people, np.repeat(np.arange(runs), n), identity(runs))


def clustered_ranks(random: np.random.Generator, runs: int, psus: int, correlation: float) -> Floats:
    """A uniform number for each run (row) and person. A Gaussian copula makes the people of a PSU alike."""
    shared, own = random.normal(size=(runs, psus, 1)), random.normal(size=(runs, psus, PSU_SIZE))
    return ndtr(np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own).reshape(runs, -1)


def drawn_betas(random: np.random.Generator, runs: int, se: float) -> Floats:
    """What a study of the relative risk would have published, in each run."""
    return random.normal(BETA, se, runs)


def published_risk(se: float) -> RelativeRisk:
    """exp(βx), where each run has a β of its own. The parameter is the error of that β."""

    def ratios(people: Columns, error: Floats) -> Floats:
        return np.exp((people["beta"] + error[0]) * people["x"])

    curve = Function([Exposure("x")], ratios, variables=("beta",))
    return RelativeRisk(("x",), [Piece(curve, independent(["beta"], [0], [se]))])


def exact_risk(ratio: float) -> RelativeRisk:
    """An exponential curve with this ratio per unit, and no error."""
    return RelativeRisk(("x",), [Piece(Exponential(Exposure("x")), independent(["beta"], [np.log(ratio)], [0]))])


def estimates(sample: Sample, risk: RelativeRisk, methods: Sequence[str]) -> dict[str, Fractions]:
    results = {"empirical": empirical(sample, risk, SCENARIOS)[PAF]}
    if expansions := [method for method in methods if method != "empirical"]:
        runs = len(sample.n)
        beta = sample.people["beta"].reshape(runs, -1)[:, 0]
        parts = replace(parts_of(sample, ["x"]), members=Members({"beta": beta}, np.arange(runs)))
        for method in expansions:
            results[method] = approximate(parts, risk, SCENARIOS, method == "approximate_published")[PAF]
    return results


def outcomes(fractions: Fractions, true: float) -> Floats:
    """(interval, quantity, run), where the quantities are the estimate, its SE, and whether the truth is covered."""
    summaries = [IntervalRule(interval).fraction(fractions.estimate, fractions.df) for interval in INTERVALS]
    return np.array([(each.estimate, each.se, covers(each, true)) for each in summaries])


def covers(summary: Summary, true: Floats | float) -> Mask:
    return (summary.lower <= true) & (true <= summary.upper)


def performance(batches: Sequence[Floats], true: float) -> pd.DataFrame:
    """A row for each interval, with Monte Carlo standard errors. A run with no interval counts as a miss."""
    rows = []
    for interval, (estimate, se, covered) in zip(INTERVALS, np.concatenate(batches, axis=-1), strict=True):
        coverage = covered.mean()
        rows.append(
            {"interval": interval, **bias(estimate, true)}
            | {"mean_se": pd.Series(se).mean(), "mean_se_mcse": pd.Series(se).sem()}
            | {"coverage": coverage, "coverage_mcse": np.sqrt(coverage * (1 - coverage) / len(covered))}
        )
    return pd.DataFrame(rows)


def bias(estimate: Floats, true: float) -> dict[str, float]:
    """Over the runs that have an estimate."""
    error = pd.Series(estimate - true).dropna()
    return {
        "runs": len(estimate),
        "undefined": len(estimate) - len(error),
        "true": true,
        "bias": error.mean(),
        "bias_mcse": error.sem(),
        "relative_bias": error.mean() / true,
        "sd": error.std(),
        "sd_mcse": ((error - error.mean()) ** 2).sem() / (2 * error.std()),
    }
