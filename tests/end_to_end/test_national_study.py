"""Several samples, and a config in several files, under the workflow."""

import zipfile

import yaml

from study import SETTINGS, SURVEY, survey_text, write_study


def test_a_new_file_of_one_sample_reruns_only_what_rests_on_it(project, burdenflow):
    write_study(project)
    interview = {"files": "data/interview.csv", **SURVEY, "variables": {"sex": "sex", "waist": "bmi"}}
    waist = SETTINGS["risks"]["bmi"] | {"exposure": "waist", "reference": "lowest", "years": 2021}
    project.write("data/interview.csv", survey_text(5))
    project.write("config/waist.yaml", yaml.safe_dump(waist))
    project.configure(
        SETTINGS
        | {
            "surveys": {
                2020: SETTINGS["surveys"][2020],
                2021: {"samples": {"exam": SETTINGS["surveys"][2021], "interview": interview}},
            },
            "constants": {"lowest": {"uniform": [20, 24]}},
            "risks": SETTINGS["risks"] | {"waist": {"include": "config/waist.yaml"}},
            "joint": {"both": {"risks": ["bmi", "waist"]}},
        }
    )
    project.run("tables")
    assert {
        (row["year"], row["risk"], row["sample"]) for row in project.table("sample") if row["outcome"] == "all"
    } == {
        ("2020", "bmi", "all"),
        ("2021", "bmi", "exam"),
        ("2021", "waist", "interview"),
    }
    burdenflow("archive", "first.zip")
    assert "config/waist.yaml" in zipfile.ZipFile(project / "first.zip").namelist()

    project.write("data/interview.csv", survey_text(6))
    assert {job for job in project.pending("tables") if "/" in job} == {
        "ingest_survey/2021.interview",
        "estimate_fractions/2021.interview",
        "estimate_fractions/2021.exam+interview",
        "attribute_burden/2021",
    }
    project.write("config/waist.yaml", yaml.safe_dump(waist | {"cap": 30}))
    assert "config/waist.yaml: changed" in burdenflow("verify", status=1)
    project.run("tables")
    assert "risks.waist.cap: (none) -> [30]" in burdenflow("diff", "first.zip", ".", status=1)
