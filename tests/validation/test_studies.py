import numpy as np
import pandas as pd
import pytest
from scipy import stats

from burdenflow.validation import studies
from burdenflow.validation.batches import estimates, outcomes, published_risk, stacked
from burdenflow.validation.populations import Population
from burdenflow.validation.published import published
from burdenflow.validation.saari_grid import summarise_grid, tally_grid
from burdenflow.validation.worked_examples import figure_1, table_1, table_2


def random():
    return np.random.default_rng(1)


def test_every_true_paf_rounds_to_the_papers():
    for row in published(3).drop_duplicates(["family", "p0"]).itertuples():
        assert Population(row.family, row.p0).paf == pytest.approx(row.true, abs=0.005)


@pytest.mark.parametrize("family", ["lognormal", "normal", "weibull"])
def test_the_sampler_has_the_true_paf(family):
    population = Population(family, 0.25)
    x = population.quantile((np.arange(200_000) + 0.5) / 200_000)
    assert (np.mean(x == 0), 1 - 1 / np.mean(1.27**x)) == pytest.approx((0.25, population.paf), abs=1e-4)


def test_each_run_of_a_batch_equals_the_papers_formulas_on_that_run_alone():
    """Eq. 7, 8, 10 and 12, with n - 1 in the survey's variance."""
    x, beta = random().gamma(1.2, 1.3, (5, 40)), np.array([-0.3, 0.01, 0.2, 0.4, 0.9])
    found = estimates(stacked(x, beta), published_risk(0.1), studies.METHODS)
    ratios = np.exp(beta[:, None] * x)
    variance = ratios.var(axis=1, ddof=1) / 40 + (0.1 * (x * ratios).mean(axis=1)) ** 2
    estimate, se, _ = outcomes(found["empirical"], 0.3)[0]
    assert estimate == pytest.approx(1 - 1 / ratios.mean(axis=1))
    assert se == pytest.approx(np.sqrt(variance) / ratios.mean(axis=1) ** 2, rel=1e-5)
    for method, spread in [("approximate", x.var(axis=1)), ("approximate_published", x.std(axis=1))]:
        expected = 1 - np.exp(-beta * x.mean(axis=1)) / (1 + beta**2 * spread / 2)
        assert found[method].estimate.value == pytest.approx(expected, rel=1e-6)


def test_a_hard_scenario_reproduces_the_papers_poor_wald_coverage_and_mover_mends_it():
    found = studies.table_3(random(), 4000, "lognormal", 0.5, 100).set_index(["method", "interval"])
    wald, mover = found.loc["empirical", "wald"], found.loc["empirical", "mover"]
    assert wald[["coverage", "mean_se", "sd"]].tolist() == pytest.approx([0.77, 0.39, 0.41], abs=0.02)
    assert 0.93 < mover["coverage"] < 0.98


def test_only_the_whole_design_covers_a_clustered_sample():
    found = studies.clustered(random(), 600, 0, 60, 0.1).query("interval == 'mover'").set_index("analysis")
    # The exposure is skewed, so even the right standard error covers a little less than 95%.
    assert found["coverage"]["weights_only"] < 0.9 < found["coverage"]["design"]
    assert abs(found["mean_se"]["design"] - found["sd"]["design"]) < 3 * found["sd_mcse"]["design"]
    assert abs(found["bias"]["design"]) < 3 * found["bias_mcse"]["design"] < -found["bias"]["ignored"]


def test_the_stretch_mends_a_heavy_tail():
    found = studies.heavy_tail(random(), 4000, 0, "lognormal", 0.75, 300).set_index("interval")["coverage"]
    assert found["mover"] < 0.9
    assert 0.93 < found["mover_skew"] < 0.98


def test_the_papers_tables_are_reproduced_once_its_slips_are_repeated():
    first, second = table_1(), table_2().dropna(subset="retraced").set_index("method")
    assert first["true"].to_numpy() == pytest.approx(first["published_true"], abs=5e-5)
    assert first["retraced"].to_numpy() == pytest.approx(first["published"], abs=6e-4)
    assert len(second) == 13
    assert second["retraced"].to_numpy() == pytest.approx(second["published"], abs=2e-4)
    assert second["ours"][["approximate", "mixture_gamma"]].tolist() == pytest.approx([0.3347, 0.340], abs=1e-4)
    assert figure_1().set_index("truncate_at")["paf"][[20, 40, 50]].tolist() == pytest.approx(
        [0.456, 0.675, 0.834], abs=5e-4
    )


def test_the_grids_shares_hold_every_table_once_and_score_it_against_its_own_setting():
    grid = summarise_grid(pd.concat(tally_grid(16, share, 3, runs=2000, seed=1) for share in range(3)))
    assert len(grid) == 4000
    assert (grid["tables"] == 200).all()
    par = grid.query("measure == 'par' and method == 'bootstrap'")
    assert par.query("exposed_share == 0.9")["defined"].mean() / 200 == pytest.approx(1 - 0.9**16, abs=0.01)
    # With no exposed person the interval is [0, 0], which misses any PAR but 0.
    rare = par.query("exposed_share == 0.01 and true != 0")
    assert 0.02 < rare["coverage"].mean() < stats.binom.sf(0, 16, 0.01) + 0.01
