"""The methods and the appendix describe what a study used, and nothing else."""

import numpy as np
import pandas as pd
import pytest

from burdenflow.config import parse_config
from burdenflow.ingest.ratios import ingest_ratios
from burdenflow.report.sections import compose
from made_up_tables import RATIO, made_up_config, made_up_results
from report_reading import assert_whole, change, text_of

POINTS = [{"at": at, "rr": 1 + at / 1000, "ci": [1, 1 + at / 500]} for at in range(1, 1001)]
OPTIONAL = ["calibration", "cause_quality", "life_expectancy", "split"]


def with_evidence(language="en"):
    outcomes = {
        "ihd": RATIO | {"except": {"for": {"sex": "male"}, "rr": 1.75, "ci": "none"}},
        "stroke": {"points": POINTS},
        "poisoning": {"fraction": 0.15, "ci": [0.1, 0.2]},
        "copd": RATIO | {"per": "tenfold"},
    }
    settings = made_up_config({"language": language}, risks=["ssb"]).model_dump(exclude_unset=True, by_alias=True)
    settings["risks"]["ssb"] |= {"outcomes": outcomes, "reference": "lowest", "method": "standard_gamma"}
    config = parse_config(settings | {"constants": {"lowest": {"uniform": [1, 2]}}})
    results = made_up_results(config)
    results.tables["relative_risks"] = ingest_ratios(config)["relative_risks"].fillna({"source": ""})
    return results


def test_a_plain_study_has_none_of_the_optional_methods():
    text = text_of(compose(made_up_results(made_up_config(risks=["ssb"]), OPTIONAL)), "methods")
    for words in ("flat relative", "as given", "constant", "factor", "Chiang", "ICD-10", "Fay", "slope", "replaced"):
        assert words not in text


def test_each_kind_of_evidence_is_described_and_listed():
    document = compose(with_evidence())
    methods, table = text_of(document, "methods"), text_of(document, "inputs")
    for words in ("one flat relative", "taken as given", "interpolated", "named constant", "“standard, gamma”"):
        assert words in methods
    assert "In place of the curve; male Invented 1.75" in table
    assert "At 1,000, the last of 1,000 points from 1  2.00 (1.00 to 3.00)" in table
    assert "fraction itself  15% (10% to 20%)" in table
    assert "Per tenfold increase" in table
    assert "range in brackets  1.5 (1 to 2)" in table
    assert_whole(compose(with_evidence("es")))


def test_the_methods_give_the_calibration_and_what_was_done_to_the_deaths():
    burden = {"file": "data/deaths.csv", "outcomes": {"I20-I25": "ihd", "I60-I69": "stroke"}}
    burden["redistribute"] = {"from": "R00-R99", "to": "A00-Q99"}
    results = made_up_results(made_up_config(burden=burden, years_lost="gbd_2019", disclosure={"strict": True}))
    change(results, "calibration", {"survey_mean": 8, "target": 16, "factor": 2, "coverage": 0.5}, risk="bmi")
    quality = {"all_causes": 8000, "ill_defined": 400, "share": 0.05, "moved": 390, "not_moved": 10}
    change(results, "cause_quality", quality, measure="deaths")
    text = text_of(compose(results), "methods")
    for words in (
        "2012 8 16 50% 2.00",
        "8,000 400 5.0% 390 10",
        "from R00-R99 to A00-Q99",
        "GBD 2019",
        "replaced by 5",
    ):
        assert words in text


@pytest.mark.parametrize(
    ("blocks", "by_person", "independent"),
    [((1, 1, 1), True, False), ((1, 2, 3), False, True), ((1, 1, 2), True, True)],
)
def test_a_joint_figure_says_what_it_assumes(blocks, by_person, independent):
    results = made_up_results(made_up_config(risks=["bmi", "ssb", "smoking"]))
    for risk, block in zip(results.config.risks, blocks, strict=True):
        change(results, "joint_blocks", {"block": block}, risk=risk)
    document = compose(results)
    for text in (text_of(document, "risk-1"), text_of(document, "methods")):
        assert ("person by person" in text, "independently" in text) == (by_person, independent)
    if by_person and independent:
        assert "outcome: body mass index and sugar-sweetened beverages." in text_of(document, "risk-1")


def test_the_report_names_the_survey_behind_each_risk_and_behind_the_population():
    people = {"sex": "column", "age": "column"}
    samples = {"exam": {"files": "data/a.csv", "variables": people | {"x": "column"}}}
    samples["phone"] = {"files": "data/b.csv", "variables": people}
    names = {"names": {"samples": {"exam": "the Health Examination"}}}
    results = made_up_results(made_up_config(names, 1, ["ssb"], surveys={"2011": {"samples": samples}}))
    results.tables["sample"] = results.tables["sample"].assign(outcome="all", sample="exam").head(1)
    notes = [["2011", "phone", "population_from_sample", np.nan], ["2011", "ssb", "joint_loses_people", 0.39]]
    results.tables["notes"] = pd.DataFrame(notes, columns=["year", "subject", "flag", "value"])
    document = compose(results)
    assert "Sugar-sweetened beverages The Health Examination: 2011" in text_of(document, "methods")
    assert "These samples give them: phone (2011)." in text_of(document, "methods")
    assert "Sugar-sweetened beverages, 2011 (39%)" in text_of(document, "limitations")
