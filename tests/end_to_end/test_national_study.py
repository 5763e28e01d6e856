"""Several samples, and a config in several files, under the workflow."""

import json
import zipfile

import yaml

from burdenflow.config import load_config, parse_config
from study import SETTINGS, SURVEY, survey_text


def test_a_new_file_of_one_sample_reruns_only_what_rests_on_it(study, burdenflow):
    interview = {"files": "data/interview.csv", **SURVEY, "variables": {"sex": "sex", "waist": "bmi"}}
    waist = SETTINGS["risks"]["bmi"] | {"exposure": "waist", "reference": "lowest", "years": 2021}
    study.write("data/interview.csv", survey_text(5))
    study.write("config/waist.yaml", yaml.safe_dump(waist))
    study.configure(
        SETTINGS
        | {
            "surveys": {
                2020: SETTINGS["surveys"][2020],
                2021: {"samples": {"exam": SETTINGS["surveys"][2021], "interview": interview}},
            },
            "constants": {"lowest": {"uniform": [20, 24]}},
            "risks": SETTINGS["risks"] | {"waist": {"include": "config/waist.yaml"}},
            "joint": {"both": {"risks": ["bmi", "waist"]}},
            "contingency": {"trial": {"counts": [8, 4, 10, 30]}},
        }
    )
    study.run("tables")
    assert {(row["year"], row["risk"], row["sample"]) for row in study.table("sample") if row["outcome"] == "all"} == {
        ("2020", "bmi", "all"),
        ("2021", "bmi", "exam"),
        ("2021", "waist", "interview"),
    }
    assert {row["analysis"] for row in study.table("contingency")} == {"trial"}
    given = json.loads((study / "reports/manifest.json").read_bytes())["config_given"]  # which a rebuild runs
    assert parse_config(given).model_dump_json() == load_config(study / "config/config.yaml").model_dump_json()
    assert given["risks"]["waist"]["reference"] == ["lowest"]
    burdenflow("archive", "first.zip")
    assert "config/waist.yaml" in zipfile.ZipFile(study / "first.zip").namelist()

    study.write("data/interview.csv", survey_text(6))
    assert {job for job in study.pending("tables") if "/" in job} == {
        "ingest_survey/2021.interview",
        "estimate_fractions/2021.interview",
        "estimate_fractions/2021.exam+interview",
        "attribute_burden/2021",
    }
    study.write("data/interview.csv", survey_text(5))
    study.write("config/waist.yaml", yaml.safe_dump(waist | {"cap": 30}))
    assert "config/waist.yaml: changed" in burdenflow("verify", status=1)
    assert {job for job in study.pending("tables") if job.startswith("estimate")} == {
        "estimate_fractions/2021.interview",
        "estimate_fractions/2021.exam+interview",
    }
    study.write("config/waist.yaml", yaml.safe_dump(waist | {"unit": "cm"}))
    study.run("tables")
    assert "risks.waist.unit: kg/m² -> cm" in burdenflow("diff", "first.zip", ".", status=1)
