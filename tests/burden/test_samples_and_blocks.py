"""Several samples in a year, risks of some years, and joint sets across them."""

import itertools
import math

import numpy as np
import pandas as pd
import pytest

from burdenflow import InputError, analyse
from examples import (
    BETA,
    RATIO,
    SMOKING,
    adults,
    by_cell,
    deaths,
    deaths_by_cell,
    flags_of,
    linearised_se,
    mean,
    row,
    saved,
    ssb,
    survey,
    tables,
)

EXAM, INTERVIEW = survey(1), survey(2)
RISKS = {
    "ssb": ssb(),
    "bmi": {"exposure": "bmi", "reference": 23, "outcomes": {"ihd": RATIO | {"per": 5}}},
    "smoking": {"exposure": "smoking", "reference": "never", "outcomes": {"ihd": {"levels": SMOKING}}},
}


def ratios(people):
    return {
        "ssb": np.exp(BETA * people["ssb"]),
        "bmi": np.exp(BETA * np.maximum(people["bmi"] - 23, 0) / 5),
        "smoking": people["smoking"].map({"never": 1, "former": 1.4, "current": 2.1}),
    }


def count(*means):
    return sum(n * (1 - 1 / math.prod(each[cell] for each in means)) for cell, n in deaths_by_cell().items())


@pytest.fixture
def study(tmp_path):
    def sample(name, people, *variables):
        design = {"weight": "weight", "strata": "stratum", "psu": "psu"}
        return {
            "files": saved(people, tmp_path / f"{name}.csv"),
            "design": design,
            "variables": {v: v for v in variables},
        }

    def config(exam=("sex", "age", "bmi", "smoking"), interview=("sex", "age", "ssb"), **changes):
        samples = {"exam": sample("exam", EXAM, *exam), "interview": sample("interview", INTERVIEW, *interview)}
        return {
            "surveys": {2020: {"samples": samples}},
            "groups": {"sex": ["female", "male"], "age": {"breaks": [20, 45, 65]}},
            "risks": RISKS,
            "methods": "empirical",
            "burden": saved(deaths([2020, 2021, 2022]), tmp_path / "deaths.csv"),
        } | changes

    return config


def test_blocks_multiply_within_each_cell_and_keep_their_own_errors(study):
    def joint(exam, interview):
        return count(
            by_cell(exam, ratios(exam)["bmi"] * ratios(exam)["smoking"]), by_cell(interview, ratios(interview)["ssb"])
        )

    found = analyse(study(joint={"all_three": {"risks": list(RISKS)}}))
    total = row(found["attributable"], risk="all_three", outcome="ihd")
    errors = (
        linearised_se(EXAM, lambda people: joint(people, INTERVIEW)),
        linearised_se(INTERVIEW, lambda people: joint(EXAM, people)),
    )
    assert (total["attributable"], total["se_survey"]) == pytest.approx(
        (joint(EXAM, INTERVIEW), np.hypot(*errors)), rel=1e-5
    )
    assert dict(found["joint_blocks"][["risk", "sample"]].to_numpy()) == {
        "ssb": "interview",
        "bmi": "exam",
        "smoking": "exam",
    }
    assert row(found["notes"], flag="population_from_sample")["subject"] == "exam"


@pytest.mark.parametrize("assume", [None, "independent"])
def test_shapley_shares_with_mediation_across_blocks(study, assume):
    links = {("ssb", "bmi"): 0.4, ("bmi", "smoking"): 0.2, ("ssb", "smoking"): 0.1}

    def worth(subset):
        def direct(people, risk):
            return 1 + (ratios(people)[risk] - 1) * (
                1 - sum(s for (a, b), s in links.items() if a == risk and b in subset)
            )

        blocks = (
            [[risk] for risk in subset]
            if assume
            else [[r for r in subset if (r == "ssb") == side] for side in (True, False)]
        )
        samples = [INTERVIEW if block == ["ssb"] else EXAM for block in blocks]
        return count(
            *(
                by_cell(p, math.prod(direct(p, risk) for risk in block))
                for p, block in zip(samples, blocks, strict=True)
            )
        )

    mediation = [{"risk": a, "through": b, "outcome": "ihd", "share": share} for (a, b), share in links.items()]
    found = analyse(study(joint={"set": {"risks": list(RISKS), "mediation": mediation, "assume": assume}}))
    assert row(found["attributable"], risk="set", outcome="ihd")["attributable"] == pytest.approx(worth(list(RISKS)))
    for risk in RISKS:
        orders = [order[: order.index(risk)] for order in itertools.permutations(RISKS)]
        wanted = np.mean([worth([*before, risk]) - worth(before) for before in orders])
        assert row(found["shapley"], risk=risk, outcome="ihd")["attributable"] == pytest.approx(wanted)


def test_a_package_passes_its_change_to_a_mediator_of_another_block(study):
    def packages(bmi):
        link = {"risk": "ssb", "through": "bmi", "outcome": "ihd", "share": 0.9}
        scenarios = {"less": {"ssb": "halve"}, "neither": {"ssb": "paf", "bmi": "paf"}}
        risks = RISKS | {"bmi": RISKS["bmi"] | {"reference": bmi}}
        found = analyse(
            study(risks=risks, joint={"set": {"risks": ["ssb", "bmi"], "mediation": [link], "scenarios": scenarios}})
        )
        return lambda risk, scenario: row(found["attributable"], risk=risk, outcome="ihd", scenario=scenario)[
            "attributable"
        ]

    usual, nothing_to_gain = packages(10), packages(99)
    assert usual("set", "less") == pytest.approx(usual("ssb", "halve"))
    assert usual("set", "neither") == pytest.approx(usual("set", "paf"))
    before, after = (by_cell(INTERVIEW, 1 + 0.1 * np.expm1(BETA * INTERVIEW["ssb"] * k)) for k in (1, 0.5))
    assert nothing_to_gain("set", "less") == pytest.approx(count({cell: before[cell] / after[cell] for cell in before}))


def test_a_block_that_applies_to_some_people_is_diluted_by_the_others(study):
    risks = RISKS | {"ssb": ssb(outcomes={"ihd": RATIO | {"where": 'sex == "female" and age >= 50'}})}
    found = analyse(study(risks=risks, joint={"set": {"risks": ["ssb", "bmi"]}}))
    drinks = ratios(INTERVIEW)["ssb"].where((INTERVIEW["sex"] == "female") & (INTERVIEW["age"] >= 50), 1)
    wanted = count(by_cell(INTERVIEW, drinks), by_cell(EXAM, ratios(EXAM)["bmi"]))
    assert row(found["attributable"], risk="set", outcome="ihd")["attributable"] == pytest.approx(wanted)


def test_a_sample_that_lacks_a_group(study):
    with pytest.raises(InputError, match=r"borrow_across: \[sex\]"):
        analyse(study(interview=("age", "ssb")))
    found = analyse(
        study(interview=("age", "ssb"), attribution={"borrow_across": "sex"}, joint={"set": {"risks": ["ssb", "bmi"]}})
    )
    old = adults(INTERVIEW).query("age >= 65")
    drinks, both = (
        row(found["attributable"], risk=risk, outcome="ihd", sex="male", age="65+") for risk in ("ssb", "set")
    )
    assert drinks["fraction"] == pytest.approx(1 - 1 / mean(old, ratios(old)["ssb"]))
    assert 1 - both["fraction"] == pytest.approx(
        (1 - drinks["fraction"]) / by_cell(EXAM, ratios(EXAM)["bmi"])["male", "65+"]
    )
    assert "borrowed" in flags_of(drinks) & flags_of(both)


def test_an_exposure_in_two_samples_needs_a_choice(study, tmp_path):
    twice = ("sex", "age", "ssb", "bmi")
    with pytest.raises(InputError, match="Choose one, as in sample: exam"):
        analyse(study(interview=twice))
    found = analyse(study(interview=twice, risks={"bmi": RISKS["bmi"] | {"sample": "interview"}}))
    assert row(found["attributable"], outcome="ihd")["attributable"] == pytest.approx(
        count(by_cell(INTERVIEW, ratios(INTERVIEW)["bmi"]))
    )
    config = study(attribution={"borrow_across": ["sex", "age"]})
    table = pd.DataFrame({"variable": ["bmi"], "mean": 27, "sd": 4})
    config["surveys"][2020]["samples"]["table"] = {"summaries": saved(table, tmp_path / "table.csv")}
    with pytest.raises(InputError, match="exam and table of 2020 each have"):
        analyse(config)


def test_a_risk_of_some_years_and_a_sample_that_serves_two(study):
    config = study(joint={"set": {"risks": ["ssb", "bmi"]}})
    both = config["surveys"][2020]
    config["surveys"] |= {2021: both["samples"]["exam"], 2022: both}
    with pytest.raises(InputError, match="list them under its key years"):
        analyse(config)
    found = analyse(config | {"risks": RISKS | {"ssb": ssb(years=[2020, 2022])}})
    changes = found["changes"]
    pairs = changes.groupby("risk").apply(lambda rows: set(rows["from_year"] + "-" + rows["to_year"]))
    assert pairs["ssb"] == pairs["set"] == {"2020-2022"} < pairs["bmi"]
    keys = {"risk": "set", "outcome": "ihd", "sex": "male", "age": "65+"}
    level = row(found["attributable"], year="2020", **keys)
    # Only the deaths changed, by 44, so the surveys' errors cancel but for those.
    assert row(changes, **keys)["se"] == pytest.approx(level["se"] * 44 / level["total"])


def test_many_risks():
    names = [f"x{index}" for index in range(20)]
    random = np.random.RandomState(3)
    people = survey().assign(**{name: np.where(random.rand(600) < 0.06, np.nan, random.rand(600)) for name in names})
    risks = {name: ssb(exposure=name, scenarios={}) for name in names}
    with pytest.raises(InputError, match="at most 8 can be multiplied person by person"):
        tables(people, risks=risks, joint={"set": {"risks": names}})
    assert "joint_loses_people" in set(
        tables(people, risks=risks, joint={"set": {"risks": names[:6]}})["notes"]["flag"]
    )


def test_shapley_shares_of_twenty_independent_risks(tmp_path):
    """Nineteen are alike, so the odd one's share is the mean of what it adds after 0 to 19 of them."""
    risks = {f"r{index}": {"outcomes": {"ihd": {"fraction": 0.1 if index else 0.5}}} for index in range(20)}
    found = tables(risks=risks, joint={"set": {"risks": list(risks)}}, burden=saved(deaths(), tmp_path / "d.csv"))
    whole = row(found["attributable"], risk="set", outcome="ihd")
    assert whole["fraction"] == pytest.approx(1 - 0.5 * 0.9**19)
    assert row(found["shapley"], risk="r0", outcome="ihd")["attributable"] == pytest.approx(
        whole["total"] * np.mean(0.5 * 0.9 ** np.arange(20))
    )
