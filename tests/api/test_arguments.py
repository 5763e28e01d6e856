"""The functions' signatures, docstrings and messages."""

import doctest
import inspect
import pickle
import re

import numpy as np
import pandas as pd
import pytest

import burdenflow
from burdenflow import InputError, Summaries, paf, pif
from burdenflow.config.outcomes import Outcome
from burdenflow.config.risks import Risk
from burdenflow.config.surveys import Design
from burdenflow.errors import located
from examples import RATIO, SMOKING, survey

PEOPLE = survey()
X, RISK = PEOPLE["ssb"].to_numpy(), {**RATIO, "reference": 0}
KEYWORDS = inspect.signature(paf).parameters


@pytest.mark.parametrize("name", ["paf", "pif", "analyse", "attributable_risk", "Summaries"])
def test_the_docstring_has_an_example_that_runs(name):
    (example,) = [t for t in doctest.DocTestFinder().find(getattr(burdenflow, name), globs={}) if t.examples]
    assert doctest.DocTestRunner().run(example).failed == 0


@pytest.mark.parametrize("function", [paf, burdenflow.analyse, burdenflow.attributable_risk])
def test_the_docstring_describes_every_parameter(function):
    section = inspect.getdoc(function).partition("Returns\n")[0]
    described = ", ".join(re.findall(r"^(\w[\w, ]*) : ", section, re.MULTILINE)).split(", ")
    assert sorted(described) == sorted(inspect.signature(function).parameters)


def test_pif_has_the_keywords_of_paf():
    own = dict(inspect.signature(pif).parameters)
    del own["scenario"]
    assert own == {name: keyword for name, keyword in KEYWORDS.items() if name != "split"}


def test_no_key_of_a_risk_is_forgotten():
    keys = {field.alias or name for model in (Risk, Outcome, Design) for name, field in model.model_fields.items()}
    only_for_reports = {"outcomes", "scenarios", "measures", "shared_as", "source", "unit", "sample", "years"}
    assert keys - {name.removesuffix("_") for name in KEYWORDS} == {"fraction", *only_for_reports}


def test_none_leaves_any_keyword_out():
    nothing = dict.fromkeys(KEYWORDS.keys() - {"exposure"})
    result = paf(X, **nothing | RISK)
    assert result.estimate == pytest.approx(1 - 1 / np.mean(1.27**X))
    assert {"empirical", "approximate", "standard_gamma", "mixture_gamma"} < set(result.to_frame()["method"])


@pytest.mark.parametrize(
    ("keyword", "message"), [("wieght", "Did you mean 'weight'"), ("fraction", "use analyse"), ("split", "Use paf")]
)
def test_an_unknown_keyword_is_a_type_error(keyword, message):
    with pytest.raises(TypeError, match=f"unknown argument '{keyword}'.*{message}"):
        pif(X, {"scale": 0.5}, **RISK, **{keyword: 1})


@pytest.mark.parametrize(
    ("arguments", "start"),
    [
        ({"rr": -1}, "rr: it must be greater"),
        ({"rr": None, "ci": None}, "give the relative risk"),
        ({"rr": 0.8, "ci": (0.7, 0.9)}, "by this ratio, more exposure means less risk"),
        ({"exposure": "sbb"}, "exposure: there is no column 'sbb' in the data. Did you mean 'ssb'"),
        ({"where": "agee > 40"}, "where: there is no column 'agee'"),
        ({"constants": {"bmi": 0}, "reference": "bmi"}, "constants.bmi: a column of the data"),
        ({"interval": "inverse"}, "interval: inverse is for the PAF alone"),
        ({"exposure": Summaries(mean=1, sd=1), "data": None, "interval": "bootstrap"}, "interval: bootstrap resamples"),
        ({"cap": -1}, "cap: it must lie above"),
        ({"method": "mixture_gama"}, "method: 'mixture_gama' is not a valid choice. Did you mean 'mixture_gamma'"),
        ({"method": []}, "method: "),
        ({"by": {"sex": ["child"]}}, "by.sex: nobody"),
        ({"weight": "wt"}, "weight: there is no column"),
        ({"weight": X[1:]}, "weight: it has 599 values"),
        ({"lonely_psu": "drop"}, "lonely_psu: 'drop'"),
        ({"interval": {"level": 95}}, "interval.level: it must be less"),
        ({"scenario": [{"scale": 0.5}, {"shfit": 1}]}, "scenario.1.shfit: unknown key"),
        ({"scenario": {"shift": 1e9}}, "scenario: the relative risk is not"),
        ({"scenario": lambda x: x[:2]}, "scenario: the function must"),
        ({"except_": {"for": {"smoking": "former"}, "rr": 1.2}}, "except_: add ci"),
        ({"except_": {"for": {"smoking": "formr"}, "rr": 1}}, "except_: 'smoking' has no level"),
        ({"calibrate": {"mean": {2020: 2}}}, "calibrate: these data are one survey"),
        ({"file": PEOPLE}, "file: give the path"),
        ({"constants": {"idle": 1}}, "constants.idle: no risk or scenario uses it"),
        ({"exposure": Summaries(mean=1, sd=1)}, "data: summaries carry"),
        ({"exposure": Summaries(mean=1, cv=-1), "data": None}, "exposure: in rows 1, cv must be"),
    ],
)
def test_a_message_starts_with_the_argument_and_shows_no_config_path(arguments, start):
    with pytest.raises(InputError) as raised:
        pif(**{"exposure": "ssb", "scenario": {"scale": 0.5}, "data": PEOPLE} | RISK | arguments)
    assert raised.value.problems[0].startswith(start)
    assert not re.search(r"risks?\.\w|surveys\.|0000", str(raised.value))


def test_problems_are_strings_that_survive_pickling():
    with pytest.raises(InputError) as raised, located("people.csv"), located("age"):
        raise InputError("row 3: too old.", "no unit.")
    expected = ("people.csv: age: row 3: too old.", "people.csv: age: no unit.")
    assert raised.value.problems == pickle.loads(pickle.dumps(raised.value)).problems == expected
    assert raised.value.problems[0].places == ("people.csv", "age", "row 3")


def test_a_pif_says_nothing_of_the_paf():
    move = {"move": {"from": "current", "to": "former"}}
    assert "split" not in pif(PEOPLE["smoking"], move, levels=SMOKING, reference="never").tables
    harmless = {**RATIO, "reference": 50}
    assert "no_effect" in repr(paf(X, **harmless))
    assert "no_effect" not in repr(pif(X, {"shift": 50}, **harmless))
    assert repr(pif(X, {"scale": 0.5}, **harmless)).count("no_effect") == 1
    assert set(pif(X, {"scale": 0.5}, method="mixture", **RISK).tables["truncation"]["scenario"]) == {"paf"}


def test_the_callers_data_stay_as_they_were():
    people = PEOPLE.copy()
    pif("ssb", lambda x: np.multiply(x, 0.5, out=x), data=people, weight=X + 1, calibrate=3, **RISK)
    pd.testing.assert_frame_equal(people, PEOPLE)
