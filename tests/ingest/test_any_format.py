import pandas as pd
import pytest

from burdenflow.config.loading import parse_config
from burdenflow.errors import InputError
from burdenflow.estimate.fraction_results import estimate_fractions
from burdenflow.ingest.survey import ingest_survey
from spellings import WAYS, survey


def results(file):
    config = parse_config(
        {
            "surveys": {
                "2018": {
                    "files": [file],
                    "key": "id",
                    "design": {"weight": "weight", "strata": "stratum", "psu": "psu"},
                    "variables": {
                        "sex": {"column": "sex", "labels": {"1": "male", "2": "female"}},
                        **{name: name for name in ("region", "age", "bmi")},
                    },
                }
            },
            "groups": {"sex": ["female", "male"], "region": ["Mexico", "nuevo león"]},
            "population": "age >= 25",
            "risks": {
                "bmi": {
                    "exposure": "bmi",
                    "reference": 22,
                    "outcomes": {"ihd": {"rr": 1.3, "ci": [1.2, 1.4], "per": 5, "source": "made up"}},
                }
            },
            "methods": ["empirical"],
        }
    )
    return estimate_fractions(config, "2018", ingest_survey(config, "2018"))


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    tables = results(WAYS["csv"](survey(), tmp_path_factory.mktemp("clean")))
    assert tables["fractions"]["se_survey"].gt(0).sum() == 9
    return tables


@pytest.mark.parametrize("way", [way for way in WAYS if way != "csv"])
def test_the_same_survey_in_every_format_and_spelling_gives_the_same_tables(clean, way, tmp_path):
    tables = results(WAYS[way](survey(), tmp_path))
    for name in ("fractions", "sample"):
        pd.testing.assert_frame_equal(tables[name], clean[name], check_exact=True)


def test_a_level_with_a_stray_mark_does_not_leave_the_population(tmp_path):
    people = survey()
    people.loc[0, "region"] = "México."
    with pytest.raises(InputError, match=r"some have 'México\.' for 'Mexico'"):
        results(WAYS["csv"](people, tmp_path))
