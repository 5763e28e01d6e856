"""Smoothing against a separate calculation in pandas, and against what must hold in any survey."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize

from burdenflow.core.design import cluster_design
from burdenflow.core.domains import Domains
from burdenflow.core.error_sources import Kind
from burdenflow.core.sample import Sample
from burdenflow.core.smoothing import AreaGrid, Sizes, smooth

AREAS, AGES = 13, 3  # the last area has no respondents
DOMAINS = Domains({"age": list("abc"), "area": [str(area) for area in range(AREAS)]})


def survey(seed=1, spread=0.5, psus=120):
    random = np.random.default_rng(seed)
    psu = np.repeat(np.arange(psus), 10)
    area, age = psu % (AREAS - 1), random.integers(AGES, size=len(psu))
    scale = np.exp(random.normal(0, spread, AREAS)[area] + random.normal(0, 0.2, psus)[psu] - 0.3 * age)
    people = pd.DataFrame({"psu": psu, "stratum": psu % 5, "area": area, "age": age})
    people["w"], people["rr"] = random.uniform(1, 4, len(psu)), 1 + scale * random.exponential(size=len(psu))
    return people.query("area != 2 or age != 1").reset_index(drop=True)  # and one cell is empty


def smoothed(people, **scenarios):
    """A scenario is each person's relative risk under it."""
    weight, stratum, psu, area, age = (people[name].to_numpy() for name in ("w", "stratum", "psu", "area", "age"))
    cell = DOMAINS.index({"area": area, "age": age}, len(people))
    sample = Sample(cluster_design(weight, stratum, psu), np.arange(len(people)), {}, cell, DOMAINS.pool)
    means = {name: sample.total_of(np.asarray(rr, float)) / sample.size for name, rr in scenarios.items()}
    with np.errstate(all="ignore"):
        sizes = Sizes(sample.size, sample.n, sample.size.value**2 / sample.sums(weight))
    observed = sample.total_of(people["rr"].to_numpy()) / sample.size
    return smooth(AreaGrid(DOMAINS, "area"), observed, means, sizes, "estimates", "model")


def cells(values):
    """Areas × ages, without the margins."""
    return values.reshape(DOMAINS.shape)[:-1, :-1].T


def mean_by(people, values, keys):
    return (people["w"] * values).groupby([people[key] for key in keys]).sum() / people.groupby(keys)["w"].sum()


def thetas(people):
    expected = people["age"].map(mean_by(people, people["rr"], ["age"]))
    return (mean_by(people, people["rr"], ["area"]) / mean_by(people, expected, ["area"])).to_numpy()


def design_variance(people, statistic, step=1e-6):
    """From the numerical derivative with respect to each PSU's weights."""
    psus, centre = people.groupby("psu")["stratum"].first(), statistic(people)
    moved = [statistic(people.assign(w=people["w"] * (1 + step * (people["psu"] == psu)))) for psu in psus.index]
    strata = pd.DataFrame((np.array(moved) - centre) / step).groupby(psus.to_numpy())
    return strata.var().mul(strata.size(), axis=0).sum().to_numpy()


def fay_herriot(people):
    """A, and each surveyed area's D."""
    weights, gaps = people.groupby("area")["w"], (thetas(people) - 1) ** 2
    n, size = weights.size().to_numpy(), (weights.sum() ** 2 / weights.agg(lambda w: w @ w)).to_numpy()
    noise = np.sum(n * design_variance(people, thetas) * size) / np.sum(n - 1) / size

    def excess(between):
        return np.sum(gaps / (between + noise)) - (len(gaps) - 1)

    return optimize.brentq(excess, 0, 10, xtol=1e-14) if excess(0) > 0 else 0, noise


def cell_means(people, lean, shares_of):
    """Areas × ages. The areas' shares of each age band count as fixed, as B does."""
    ratio = np.append(1 + (1 - lean) * (thetas(people) - 1), 1)
    given_back = mean_by(shares_of, ratio[people["area"]], ["age"])
    return np.outer(ratio, mean_by(people, people["rr"], ["age"]) / given_back)


@pytest.mark.parametrize(("seed", "spread", "areas_differ"), [(1, 0.5, True), (2, 0, False)])
def test_weights_and_estimates_equal_a_separate_calculation(seed, spread, areas_differ):
    people = survey(seed, spread, psus=60)
    between, noise = fay_herriot(people)
    found, lean = smoothed(people), noise / (between + noise)
    assert (between > 0) == areas_differ
    assert found.national_weights == pytest.approx([*lean, 1], rel=1e-4)
    assert cells(found.observed.value) == pytest.approx(cell_means(people, lean, shares_of=people), rel=1e-5)


def test_errors_equal_a_separate_calculation():
    people = survey(psus=60)
    between, noise = fay_herriot(people)
    found, lean = smoothed(people).observed, noise / (between + noise)
    survey_variance = design_variance(people, lambda moved: cell_means(moved, lean, shares_of=people)[:, 0])
    assert cells(found.variance(Kind.SURVEY))[:, 0] == pytest.approx(survey_variance, rel=1e-4)

    g3 = noise**2 / (between + noise) ** 3 * 2 * len(noise) / np.sum(1 / (between + noise)) ** 2
    model_variance, ratio = lean**2 * between + 2 * g3, 1 + (1 - lean) * (thetas(people) - 1)
    youngest = people.query("age == 0")
    shares, m = youngest.groupby("area")["w"].sum() / youngest["w"].sum(), mean_by(people, people["rr"], ["age"])[0]
    slopes = m / (shares @ ratio) * (np.eye(len(ratio)) - np.outer(ratio, shares) / (shares @ ratio))
    assert cells(found.variance(Kind.MODEL))[:-1, 0] == pytest.approx(slopes**2 @ model_variance, rel=1e-4)


def test_a_scenario_without_other_groups_is_shrunk_by_the_same_weight():
    people = survey().assign(age=0)
    capped = np.minimum(people["rr"], 2)
    found, nation = smoothed(people, capped=capped), np.average(capped, weights=people["w"])
    gaps = (1 - found.national_weights[:-1]) * (mean_by(people, capped, ["area"]).to_numpy() - nation)
    expected = nation + gaps - np.average(gaps[people["area"]], weights=people["w"])
    # The observed means are rescaled by a factor, and this calculation by a difference.
    assert cells(found.scenarios["capped"].value)[:-1, 0] == pytest.approx(expected, rel=2e-3)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(seed=st.integers(0, 1000), spread=st.sampled_from([0, 0.2, 0.8]))
def test_areas_give_back_the_nation_and_scenarios_keep_their_meaning(seed, spread):
    people = survey(seed, spread)
    rr = people["rr"]
    scenarios = {"half": (1 + rr) / 2, "tenth": 0.9 * rr, "young": rr.where(people["age"] > 0, rr.clip(upper=2))}
    found = smoothed(people, **scenarios)
    for estimate, own in [(found.observed, rr), *((found.scenarios[name], scenarios[name]) for name in scenarios)]:
        given_back = mean_by(people, cells(estimate.value)[people["area"], people["age"]], ["age"])
        assert given_back.to_numpy() == pytest.approx(mean_by(people, own, ["age"]).to_numpy())

    before, after = found.observed, found.scenarios
    must_vanish = [
        (after["half"] - (1 + before) / 2, slice(None)),
        (after["tenth"] - 0.9 * before, slice(None)),
        (after["young"] - before, slice(1, None)),  # the older bands are spared
    ]
    for gap, ages in must_vanish:
        for values in (gap.value, gap.variance(Kind.SURVEY), gap.variance(Kind.MODEL)):
            assert cells(values)[:, ages] == pytest.approx(0, abs=1e-10)
    assert np.all(cells((after["young"] - before).variance(Kind.MODEL))[:, 0] > 0)
