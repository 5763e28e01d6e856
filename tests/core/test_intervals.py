import numpy as np
import pytest
from scipy import stats

from burdenflow import InputError, Summaries, paf, pif
from examples import BETA, RATIO, SE_BETA, SMOKING, mean, survey

PEOPLE = survey()
DESIGN = {"data": PEOPLE, "weight": "weight", "strata": "stratum", "psu": "psu", "reference": 0}


def log_mean_risk(beta):
    return np.log(mean(PEOPLE, np.exp(beta * PEOPLE["ssb"])))


@pytest.mark.parametrize("level", [0.8, 0.95])
def test_mover_by_its_definition(level):
    result = paf("ssb", interval={"method": "mover", "level": level}, **DESIGN, **RATIO)
    z, t = stats.norm.ppf((1 + level) / 2), stats.t.ppf((1 + level) / 2, 18)
    centre, survey_reach = log_mean_risk(BETA), t * result.to_frame()["se_survey"][0] / (1 - result.estimate)
    down, up = (np.hypot(log_mean_risk(BETA + s * z * SE_BETA) - centre, survey_reach) for s in (-1, 1))
    assert (result.lower, result.upper) == pytest.approx(1 - np.exp([down - centre, -centre - up]), rel=1e-10)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_default_stretches_the_long_side(sign):
    ratios = np.exp(BETA * PEOPLE["ssb"]) if sign > 0 else np.exp(BETA * np.maximum(12 - PEOPLE["ssb"] ** 2, 0) / 9)
    people = PEOPLE.assign(dose=np.log(ratios) / BETA)
    result = paf("dose", **DESIGN | {"data": people}, rr=1.27, ci=(1.27, 1.27), per=1)
    u = (people["weight"] * (ratios - mean(people, ratios))).groupby([people["stratum"], people["psu"]]).sum()
    g, z = (u**3).sum() / (u**2).sum() ** 1.5, stats.norm.ppf(0.975)
    reach = stats.t.ppf(0.975, 18) * result.se / (1 - result.estimate)
    down, up = (reach * (1 + (2 * z**2 + 1) / (3 * z) * max(side * g, 0)) for side in (-1, 1))
    assert np.sign(g) == sign
    assert (result.lower, result.upper) == pytest.approx(1 - (1 - result.estimate) * np.exp([down, -up]), rel=1e-9)


def test_summaries_get_no_stretch():
    table = Summaries(mean=1.5, sd=1.4, n=200)
    default, plain = (paf(table, reference=0, interval=name, **RATIO) for name in ("mover_skew", "mover"))
    assert (default.lower, default.upper) == (plain.lower, plain.upper)


def test_the_risk_error_is_the_analytic_derivative():
    ratios = np.exp(BETA * PEOPLE["ssb"])
    found = paf("ssb", **DESIGN, **RATIO).to_frame().iloc[0]
    assert found["se_risk"] == pytest.approx(mean(PEOPLE, PEOPLE["ssb"] * ratios) / mean(PEOPLE, ratios) ** 2 * SE_BETA)
    assert found["se"] == pytest.approx(np.hypot(found["se_risk"], found["se_survey"]))


def test_delta_intervals_on_their_scales():
    results = {
        name: paf("ssb", interval=name, **DESIGN, **RATIO) for name in ("wald", "linear", "loglinear", "inverse")
    }
    p, reach = results["wald"].estimate, np.array([-1, 1]) * 1.959963985 * results["wald"].se
    wanted = {
        "wald": p + reach,
        "linear": p + reach,
        "loglinear": 1 - (1 - p) * np.exp(-reach / (1 - p)),
        "inverse": 1 - 1 / (1 / (1 - p) + reach / (1 - p) ** 2),
    }
    for name, result in results.items():
        assert (result.lower, result.upper) == pytest.approx(wanted[name]), name


def test_one2one_spends_half_of_the_error_on_the_parameter():
    result = paf(Summaries(mean=2, sd=0), interval="one2one", reference=0, **RATIO)
    betas = BETA + np.array([-1, 1]) * stats.norm.ppf(1 - 0.05 / 4) * SE_BETA
    assert (result.lower, result.upper) == pytest.approx(1 - np.exp(-2 * betas))


def test_force_min():
    weak = {"rr": 1.05, "ci": (0.9, 1.22), "per": 1}
    assert paf("ssb", interval="inverse", **DESIGN, **weak).lower < 0
    assert paf("ssb", interval={"method": "inverse", "force_min": True}, **DESIGN, **weak).lower == 0


@pytest.mark.parametrize("method", ["bootstrap", "bayesian_bootstrap"])
@pytest.mark.parametrize("ci", [(1.27, 1.27), (1.16, 1.38)])
def test_bootstraps_agree_with_linearisation(method, ci):
    options = DESIGN | RATIO | {"ci": ci, "fpc": np.full(len(PEOPLE), 0.2), "method": ["empirical", "approximate"]}
    drawn, linear = (
        paf("ssb", interval={"method": method, "draws": 2000}, **options),
        paf("ssb", interval="mover", **options),
    )
    # The Monte Carlo error of a standard deviation from 2,000 draws is 1.6%.
    assert list(drawn.to_frame()["se"]) == pytest.approx(list(linear.to_frame()["se"]), rel=0.05)
    assert (drawn.lower, drawn.upper) == pytest.approx((linear.lower, linear.upper), abs=0.3 * linear.se)


def test_a_bootstrap_follows_its_seed():
    lowers = [
        paf("ssb", interval={"method": "bootstrap", "draws": 100}, seed=s, **DESIGN, **RATIO).lower for s in (1, 1, 2)
    ]
    assert lowers[0] == lowers[1] != lowers[2]


def test_a_covariance_enters_the_error():
    covariance = np.array([[4e-4, -1e-4], [-1e-4, 1e-4]])
    result = paf("ssb", form="quadratic", parameters=[0.2, 0.03], covariance=covariance, **DESIGN)
    moments = np.array([mean(PEOPLE, PEOPLE["ssb"] ** k) for k in (1, 2)])
    gradient = moments / (1 + moments @ [0.2, 0.03]) ** 2
    assert result.to_frame()["se_risk"][0] == pytest.approx(np.sqrt(gradient @ covariance @ gradient))


def test_pairings_that_make_no_sense_name_those_that_do():
    with pytest.raises(InputError, match=r"PAF alone.*Use mover"):
        pif("ssb", {"scale": 0.5}, interval="inverse", **DESIGN, **RATIO)
    with pytest.raises(InputError, match=r"only summaries.*Use mover"):
        paf(Summaries(mean=1, sd=1), interval="bootstrap", reference=0, **RATIO)
    with pytest.raises(InputError, match=r"single parameter.*Use mover"):
        paf(PEOPLE["smoking"], levels=SMOKING, reference="never", interval="one2one")
    with pytest.raises(InputError, match="semi-definite"):
        paf("ssb", form="quadratic", parameters=[0.2, 0.03], covariance=[[1, 2], [2, 1]], **DESIGN)
