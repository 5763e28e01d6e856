"""Exceptions, calibration, splits, constants, files and samples from Python, against direct calculations."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

from burdenflow import InputError, Summaries, analyse, paf, pif
from examples import BETA, RATIO, SE_BETA, SMOKING, linearised_se, mean, row, saved, ssb, survey

PEOPLE = survey()
X = PEOPLE["ssb"].to_numpy()
DESIGN = {"data": PEOPLE, "weight": "weight", "strata": "stratum", "psu": "psu"}
RISK = {**RATIO, "reference": 0}
FORMER = {"for": {"smoking": "former"}, "rr": 1.5, "ci": (1.2, 1.9)}


def exponential(x, theta):
    return np.exp(theta[0] * x)


CALLED = {"formula": exponential, "parameters": [BETA], "covariance": SE_BETA**2, "reference": 0}


def limits(result):
    return result.estimate, result.se, result.lower, result.upper


@pytest.mark.parametrize("risk", [RISK, CALLED])
@pytest.mark.parametrize("spelling", ["except_", "except"])
def test_some_people_have_a_flat_ratio(risk, spelling):
    ratios = np.where(PEOPLE["smoking"] == "former", 1.5, 1.27**X)
    assert paf("ssb", **DESIGN, **risk, **{spelling: FORMER}).estimate == pytest.approx(1 - 1 / mean(PEOPLE, ratios))


@pytest.mark.parametrize("calibrate", [3, {"mean": 3}])
def test_functions_get_the_calibrated_exposure_and_its_error(calibrate):
    def impact(people):
        x = people["ssb"] * 3 / mean(people, people["ssb"])
        return 1 - mean(people, 1.27 ** np.sqrt(x)) / mean(people, 1.27**x)

    result = pif("ssb", np.sqrt, calibrate=calibrate, **DESIGN, **CALLED)
    assert result.estimate == pytest.approx(impact(PEOPLE))
    assert result.to_frame()["se_survey"][0] == pytest.approx(linearised_se(PEOPLE, impact), rel=1e-3)
    assert result.tables["calibration"]["factor"][0] == pytest.approx(3 / mean(PEOPLE, X))


@pytest.mark.parametrize("interval", ["mover_skew", "wald", {"method": "bootstrap", "draws": 100}])
@pytest.mark.parametrize("method", ["empirical", "standard_gamma"])
def test_functions_follow_the_constants_as_formulas_do(interval, method):
    constants = {
        "beta": {"value": 0.2, "ci": (0.1, 0.3)},
        "lowest": {"uniform": (0, 0.6)},
        "tax": {"value": 0.8, "ci": (0.7, 0.9)},
    }
    common = {"constants": constants, "reference": "lowest", "direction": "harmful", "parameters": {"b": "beta"}}
    common |= {"calibrate": 2, "interval": interval, "method": method, "cap": 9, **DESIGN}
    written = pif("ssb", [{"formula": "sqrt(x)"}, {"scale": "tax"}], formula="exp(b * x)", **common)
    called = pif("ssb", [np.sqrt, {"scale": "tax"}], formula=exponential, **common)
    assert limits(called) == pytest.approx(limits(written))


def test_a_constant_carries_its_error_into_a_function():
    def attributable(reference):
        return 1 - 1 / np.mean(1.27 ** np.maximum(X - reference, 0))

    constants = {"lowest": {"value": 0.5, "ci": (0.2, 0.8)}}
    result = paf(
        X, formula=exponential, parameters=[BETA], reference="lowest", direction="harmful", constants=constants
    )
    assert result.estimate == pytest.approx(attributable(0.5))
    assert result.to_frame()["se_risk"][0] == pytest.approx((attributable(0.2) - attributable(0.8)) / 3.919928)


def test_kehoes_gamma_on_summaries_by_parts():
    drinking = Summaries(
        part=["never", "former", "current"], prevalence=[0.2, 0.1, 0.7], mean=[0, 0, 9], cv=[0, 0, 1.2], n=4000
    )
    result = paf(
        drinking,
        **{"rr": 1.1, "ci": "none", "per": 10, "reference": 0, "calibrate": 12, "truncate_at": (0.03, 150)},
        except_={"for": {"part": "former"}, "rr": 1.3, "ci": "none"},
        method="mixture_gamma_truncated",
        split={"former": 'part == "former"', "light": "x < 20", "heavy": "x >= 20"},
    )
    gamma = stats.gamma(1 / 1.2**2, scale=12 / 0.7 * 1.2**2)

    def excess(low, high):
        area = integrate.quad(lambda x: (1.1 ** (x / 10) - 1) * gamma.pdf(x), low, high)[0]
        return 0.7 * area / (gamma.cdf(150) - gamma.cdf(0.03))

    parts = np.array([0.1 * 0.3, excess(0.03, 20), excess(20, 150)])
    assert list(result.to_frame()["method"]) == ["mixture_gamma_truncated"]
    assert list(result.tables["split"]["fraction"]) == pytest.approx(parts / (1 + parts.sum()))
    assert result.estimate == pytest.approx(1 - 1 / (1 + parts.sum()))
    assert "no_risk_error" in result.flags


def test_single_distributions_are_those_of_their_family():
    family = paf(X, method="mixture", **RISK).to_frame().set_index("method")["estimate"]
    chosen = paf(X, method=["mixture_weibull", "empirical", "mixture_gamma"], **RISK)
    assert list(chosen.to_frame()["method"]) == ["mixture_weibull", "empirical", "mixture_gamma"]
    assert list(chosen.to_frame()["estimate"][::2]) == pytest.approx(list(family[["mixture_weibull", "mixture_gamma"]]))


def test_one_mixture_of_a_mean_and_an_sd_is_not_called_skipped():
    result = paf(Summaries(mean=1, sd=1), method="mixture_gamma", **RISK)
    assert result.estimate == pytest.approx(BETA)  # the exponential distribution has E[RR] = 1 / (1 − β)
    assert result.tables["notes"].empty


@pytest.mark.parametrize("method", ["auto", ["kernel", "empirical"], "mixture_gamma"])
def test_a_split_adds_up_to_the_estimate_beside_it(method):
    result = paf("ssb", split={"light": "x < 2", "heavy": "x >= 2"}, method=method, **DESIGN, **CALLED)
    assert result.tables["split"]["fraction"].sum() == pytest.approx(result.estimate)
    if method == "auto":
        heavy = mean(PEOPLE, (1.27**X - 1) * (X >= 2)) / mean(PEOPLE, 1.27**X)
        assert result.tables["split"]["fraction"][1] == pytest.approx(heavy)


def test_a_split_needs_a_single_estimator():
    with pytest.raises(InputError, match="method: a split divides one estimate"):
        paf(X, split={"light": "x < 2"}, method="mixture", **RISK)


def test_a_ratio_per_tenfold():
    expected = 1 - 1 / np.mean(2 ** np.log10(np.maximum(X, 0.5) / 0.5))
    assert paf(X, rr=2, ci="none", per="tenfold", reference=0.5).estimate == pytest.approx(expected)


def test_errors_as_a_correlation():
    se = np.log([1.6 / 1.2, 2.4 / 1.8]) / 3.919928
    covariance = np.outer(se, se) * [[1, 0.4], [0.4, 1]]
    found, expected = (
        paf(PEOPLE["smoking"], levels=SMOKING, reference="never", **keys)
        for keys in ({"errors": 0.4}, {"covariance": covariance})
    )
    assert limits(found) == pytest.approx(limits(expected))


def test_a_curve_from_a_file(tmp_path):
    at, ratios = [0, 2, 20], np.array([1, 1.5, 3])
    curves = pd.DataFrame({"cause": ["Stroke"] * 3 + ["Gout"] * 3, "dose": at * 2, "mean": [*ratios, *ratios**2]})
    saved(curves, tmp_path / "curves.csv")
    keys = {"select": {"cause": "Stroke"}, "columns": {"at": "dose", "rr": "mean"}, "ci": "none"}
    before, after = (np.exp(np.interp(x, at, np.log(ratios))).mean() for x in (X, X / 2))
    assert pif(X, lambda x: x / 2, file=tmp_path / "curves.csv", **keys).estimate == pytest.approx(1 - after / before)


def test_a_function_moves_levels_whose_ratios_are_in_a_file(tmp_path):
    file = saved(pd.DataFrame({"level": ["former", "current"], "rr": [1.4, 2.1]}), tmp_path / "levels.csv")
    ratios = PEOPLE["smoking"].map({"never": 1, "former": 1.4, "current": 2.1})
    result = pif(
        PEOPLE["smoking"], lambda s: np.where(s == "current", "former", s), file=file, ci="none", reference="never"
    )
    assert result.estimate == pytest.approx(1 - np.minimum(ratios, 1.4).mean() / ratios.mean())


def samples(**more):
    smoking = {"exposure": "smoking", "reference": "never", "outcomes": {"ihd": {"levels": SMOKING}}}
    return {
        "surveys": {2020: {"samples": {"diet": {"variables": {"ssb": "ssb"}}, "tobacco": more}}},
        "risks": {"ssb": ssb(), "smoking": smoking, "work": {"outcomes": {"ihd": {"fraction": 0.1}}}},
        "joint": {"three": {"risks": ["ssb", "smoking", "work"]}},
        "methods": "empirical",
    }


@pytest.mark.parametrize("source", ["frame", "summaries", "file"])
def test_analyse_takes_a_frame_for_each_sample(source, tmp_path):
    smokers = pd.DataFrame({"smoking": ["current"] * 20 + ["former"] * 30 + ["never"] * 50})
    shares = Summaries(variable="smoking", level=["current", "former"], prevalence=[0.2, 0.3], n=100)
    variables = {"variables": {"smoking": "smoking"}}
    spec, frames = {
        "frame": (variables, {"tobacco": smokers}),
        "summaries": ({}, {"tobacco": shares}),
        "file": ({"files": saved(smokers, tmp_path / "smokers.csv"), **variables}, {}),
    }[source]
    fractions = analyse(samples(**spec), {2020: {"diet": PEOPLE, **frames}})["fractions"]
    expected = 1 - 0.9 / np.mean(1.27**X) / (0.5 + 0.2 * 2.1 + 0.3 * 1.4)
    assert row(fractions, risk="three")["estimate"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({2021: PEOPLE}, "'2021' is no survey"),
        ({2020: PEOPLE}, "2020 has several samples.*diet, tobacco"),
        ({2020: {"deit": PEOPLE}}, "2020 has no sample 'deit'"),
        ({2020: {"diet": X}}, "give a DataFrame or Summaries"),
        ({2020: {"diet": Summaries(mean=1, sd=1)}}, "the config reads 2020 diet as people"),
    ],
)
def test_a_frame_that_has_no_place_is_refused(data, message):
    config = samples(summaries="smokers.csv")
    config["surveys"][2020]["samples"]["diet"]["files"] = "diet.csv"
    with pytest.raises(InputError, match=f"^data: {message}"):
        analyse(config, data)


def test_the_sensitivity_to_a_parameter_that_is_a_constant_is_no_flat_line():
    constants = {"ratio": {"value": 1.27, "ci": (1.16, 1.38)}}
    result = paf(X, rr="ratio", per=1, reference=0, constants=constants, sensitivity=["parameter"])
    assert "sensitivity_parameter" not in result.tables
    assert "method_skipped (parameter)" in repr(result)
