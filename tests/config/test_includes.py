from pathlib import Path

import pytest
import yaml

from burdenflow import InputError
from burdenflow.config import load_config, parse_config
from study import SETTINGS

CONFIG = Path("config/config.yaml")


def test_a_section_a_survey_and_part_of_a_risk_in_files_of_their_own(project):
    bmi = SETTINGS["risks"]["bmi"]
    project.write("config/risks.yaml", yaml.safe_dump({"bmi": {"include": "config/bmi.yml", "reference": 22}}))
    project.write("config/bmi.yml", yaml.safe_dump({key: value for key, value in bmi.items() if key != "reference"}))
    project.write("config/2021.yaml", yaml.safe_dump(SETTINGS["surveys"][2021]))
    project.configure(
        SETTINGS
        | {
            "risks": {"include": "config/risks.yaml"},
            "surveys": SETTINGS["surveys"] | {2021: {"include": "config/2021.yaml"}},
        }
    )
    config = load_config(CONFIG)
    assert config.model_dump() == parse_config(SETTINGS).model_dump()
    assert sorted(config.included_files) == ["config/2021.yaml", "config/bmi.yml", "config/risks.yaml"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "there is no file config/bmi.yaml"),
        ("include: config/bmi.yaml", "includes itself"),
        ("exposure: waist", "this key is in config/bmi.yaml too"),
        ("outcomes: {stroke: {fraction: 2}}", r"risks.bmi.outcomes.stroke.fraction: .*See config/bmi.yaml"),
        ("outcomes: [", r"config/bmi.yaml: line 1"),
    ],
)
def test_a_fault_names_its_file(project, content, words):
    if content:
        project.write("config/bmi.yaml", content)
    project.configure(SETTINGS | {"risks": {"bmi": {"include": "config/bmi.yaml", "exposure": "bmi"}}})
    with pytest.raises(InputError, match=words):
        load_config(CONFIG)
