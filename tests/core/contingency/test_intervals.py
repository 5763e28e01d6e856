import itertools

import numpy as np
import pytest
from scipy import stats

from burdenflow.core.contingency.analysis import judged, posterior_densities
from burdenflow.core.contingency.measures import measures, two_by_two
from burdenflow.core.contingency.table_intervals import INTERVALS, Settings, bayes, bootstrap, delta, jackknife

A, B, C, D = 22, 25, 82, 251
N = A + B + C + D
TABLE = two_by_two(A, B, C, D)
Z = 1.959963984540054
MANY = Settings(draws=200_000)


def par_and_paf(a, b, c, d):
    prevalence = (a + c) / (a + b + c + d)
    return np.array([prevalence - c / (c + d), 1 - c / (c + d) / prevalence])


def limits(result):
    return np.array([result.lower[:, 0, 0], result.upper[:, 0, 0]])


def test_logit_equals_leung_and_kuppers_closed_form():
    """Saari 2025, eq. 3.12 and 3.13."""
    cross, margins = A * D - B * C, (A + C) * (C + D)
    u = Z * margins / cross * np.sqrt((A * D * (N - C) + B * C**2) / (N * C * margins))
    expected = [cross * np.exp(side) / (N * C + cross * np.exp(side)) for side in (-u, u)]
    assert limits(INTERVALS["logit"](TABLE, Settings()))[:, 1] == pytest.approx(expected, rel=1e-12)


def test_the_jackknife_equals_leaving_out_each_person():
    people = np.repeat(np.arange(4), [A, B, C, D])
    left = np.array([par_and_paf(*np.bincount(np.delete(people, person))) for person in range(N)])
    assert jackknife(TABLE, Settings()).se.ravel() == pytest.approx(np.sqrt((N - 1) * left.var(axis=0)))


@pytest.mark.parametrize("prior", [(1, 1, 1, 1), (30, 0.5, 2, 60)])
def test_bayes_equals_quantiles_of_scipys_dirichlet(prior):
    drawn = stats.dirichlet(np.add([A, B, C, D], prior)).rvs(200_000, random_state=3)
    expected = np.quantile(par_and_paf(*drawn.T), [0.05, 0.95], axis=1)
    assert limits(bayes(TABLE, Settings(0.9, prior, 200_000))) == pytest.approx(expected, rel=0.015)


def test_the_bootstrap_of_each_table_in_a_batch_equals_its_exact_distribution():
    batch = np.array([(5, 3, 1, 1), (5, 3, 2, 0), (4, 4, 1, 1), (1, 1, 3, 5), (2, 2, 2, 3)])
    result = bootstrap(two_by_two(*batch.T), Settings(draws=20_000))
    for index, table in enumerate(batch):
        n = table.sum()
        every = np.array([cells for cells in itertools.product(range(n + 1), repeat=4) if sum(cells) == n])
        every = every[every[:, 2:].sum(axis=1) > 0]
        chance, par = stats.multinomial(n, table / n).pmf(every), measures(two_by_two(*every.T))[0, 0]
        assert result.undefined_draws[0, 0, index] / 20_000 == pytest.approx(1 - chance.sum(), abs=0.008)
        assert result.se[0, 0, index] == pytest.approx(np.sqrt(np.cov(par, aweights=chance, ddof=0)), rel=0.025)
        lower = result.lower[0, 0, index]
        assert chance[par < lower - 1e-9].sum() / chance.sum() < 0.029
        assert chance[par < lower + 1e-9].sum() / chance.sum() > 0.021


@pytest.mark.parametrize("method", list(INTERVALS))
def test_all_methods_agree_on_a_large_stratified_table_with_three_levels(method):
    counts = np.array([[[100, 300], [900, 700]], [[150, 500], [600, 500]], [[300, 200], [500, 100]]]) * 10.0
    counts = counts[..., None]
    result, reference = INTERVALS[method](counts, Settings()), delta(counts, Settings())
    assert result.se.shape == (2, 3, 1)
    assert result.se == pytest.approx(reference.se, rel=0.03)
    assert np.all(np.abs(result.lower - reference.lower) < 0.12 * reference.se)
    assert np.all(np.abs(result.upper - reference.upper) < 0.12 * reference.se)


def test_many_strata_do_not_multiply_the_prior():
    counts = np.repeat(two_by_two(3, 97, 1, 99), 40, axis=2)
    assert limits(bayes(counts, Settings())).mean(axis=0) == pytest.approx(measures(counts).ravel(), rel=0.04)


@pytest.mark.parametrize("method", list(INTERVALS))
@pytest.mark.filterwarnings("error")
def test_every_gap_and_every_zero_cell_is_flagged(method):
    batch = np.array(list(itertools.product([0, 1, 7], repeat=4)))
    counts = two_by_two(*batch.T)
    result = judged(counts, INTERVALS[method](counts, Settings(draws=200)))
    flags = result.flags
    assert np.array_equal(np.isnan(result.estimate[0, 0]), batch[:, 2:].sum(axis=1) == 0)
    assert np.array_equal(np.isnan(result.estimate), flags["no_people"] | flags["no_unexposed"] | flags["no_cases"])
    assert np.array_equal(~(result.lower < result.upper), np.isnan(result.estimate) | flags["no_interval"])
    assert np.array_equal(flags["zero_cell"][0, 0], (batch == 0).any(axis=1) & batch.any(axis=1))


def test_the_posterior_density_holds_the_interval():
    expected = limits(bayes(TABLE, MANY))
    for index, (_, points, density) in enumerate(posterior_densities(TABLE, Settings())):
        below = (np.cumsum(density) - density / 2) * (points[1] - points[0])
        assert np.interp(expected[:, index], points, below) == pytest.approx([0.025, 0.975], abs=0.007)
