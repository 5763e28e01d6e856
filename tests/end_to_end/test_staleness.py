"""Changed content reruns exactly what depends on it. Every copy of the study has lost `.snakemake/`.

`pending` asks both `burdenflow run` and plain `snakemake`.
"""

import os
import shutil

import pytest

from scratch import jobs_in
from study import SURVEY, settings, survey_text


def numerical(jobs):
    return {job for job in jobs if job.startswith(("ingest", "estimate", "attribute", "compare", "publish"))}


def of_year(year):
    return {f"{rule}/{year}" for rule in ("ingest_survey", "estimate_fractions", "attribute_burden")}


def append(path, text):
    """Without a trace in its time stamp."""
    before = path.stat()
    path.write_text(path.read_text(encoding="utf-8") + text, encoding="utf-8")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_a_second_run_does_nothing_even_after_a_move_and_a_touch_of_every_file(study):
    for number, path in enumerate(sorted(study.folder.rglob("*"))):
        os.utime(path, (0, 2e9 - 1000 * number))
    before = {path: path.stat().st_mtime_ns for path in (study / "reports").rglob("*")}
    assert "Nothing to be done" in study.run()
    assert "Nothing to be done" in study.snakemake()
    assert before == {path: path.stat().st_mtime_ns for path in (study / "reports").rglob("*")}


def test_a_data_file_with_an_older_time_stamp_reruns_its_year_until_it_is_put_back(study):
    study.write("data/survey 2021.csv", survey_text(7))
    os.utime(study / "data/survey 2021.csv", (0, 0))
    assert numerical(study.pending()) == {*of_year(2021), "compare_years", "publish_tables"}
    study.write("data/survey 2021.csv", survey_text(2021))
    assert study.pending() == set()


def test_descriptions_rerun_no_estimate(study):
    changed = settings()
    changed["report"]["title"] = "Another title"
    changed["surveys"][2020]["files"][0] |= {"source": "Another", "licence": "MIT"}
    changed["risks"]["bmi"]["unit"] = "points"
    changed["risks"]["bmi"]["outcomes"]["stroke"]["source"] = "Another"
    study.configure(changed)
    pending = study.pending()
    assert numerical(pending) == {"ingest_ratios", "publish_tables"}
    assert "record_provenance" in pending


def test_a_comment_in_the_config_renews_the_manifest_alone(study):
    append(study / "config/config.yaml", "# a remark\n")
    assert study.pending() == {"write_manifest"}


def test_a_setting_reruns_only_the_jobs_that_use_it(study):
    study.configure({**settings(), "methods": ["approximate"]})
    assert numerical(study.pending()) == {*of_year(2020), *of_year(2021), "compare_years", "publish_tables"} - {
        "ingest_survey/2020",
        "ingest_survey/2021",
    }


def test_a_new_year_reruns_no_old_year(study):
    changed = settings()
    changed["surveys"][2022] = {"files": ["data/survey 2022.csv"], **SURVEY}
    study.configure(changed)
    assert numerical(study.pending()) == {*of_year(2022), "compare_years", "publish_tables"}


def test_a_template_or_report_module_reruns_no_estimate_and_the_core_does(study, software):
    append(next((software / "workflow/burdenflow/report/templates").glob("*.html")), "\n")
    append(software / "workflow/burdenflow/report/catalogue.py", "\n")
    pending = study.pending()
    assert numerical(pending) == set()
    assert pending > {"record_provenance", "write_manifest"}
    append(software / "workflow/burdenflow/core/intervals.py", "\n")
    assert study.pending() >= {"estimate_fractions/2020", "estimate_fractions/2021"}


@pytest.mark.parametrize("damage", [lambda path: append(path, "0"), lambda path: path.unlink()])
def test_a_damaged_output_is_made_again(study, damage):
    damage(study / "reports/tables/fractions.csv")
    assert numerical(study.pending()) == {"publish_tables"}


def test_what_a_removed_year_and_risk_made_disappears(study, burdenflow):
    changed = settings()
    del changed["surveys"][2020], changed["burden"]
    changed["risks"] = {"weight": changed["risks"]["bmi"]}
    study.configure(changed)
    study.run("tables")
    assert {(row["year"], row["risk"]) for row in study.table("fractions")} == {("2021", "weight")}
    assert {path.name for path in (study / "reports").iterdir()} == {"tables", "manifest.json"}
    assert not (study / "reports/tables/attributable.csv").exists()
    assert not list((study / "data/derived").rglob("2020"))
    assert "VERIFIED" in burdenflow("verify")


def test_snakemakes_own_records_rerun_nothing_after_a_touch_and_hide_no_edit(built, tmp_path):
    study = built.copy_to(tmp_path / "with records", without=())
    for path in study.folder.rglob("*"):
        path.touch()
    assert "Nothing to be done" in study.snakemake()
    append(study / "data/deaths.csv", "2019,stroke,deaths,male,1\n")
    assert numerical(study.pending()) == {
        "ingest_burden",
        "attribute_burden/2020",
        "attribute_burden/2021",
        "compare_years",
        "publish_tables",
    }


def test_another_version_of_a_dependency_reruns_everything(study, software):
    everything = jobs_in(study.run("--forceall", "--dry-run"))
    software.write("workflow/numpy-99.dist-info/METADATA", "Name: numpy\nVersion: 99\n")
    assert study.pending() == everything > of_year(2020)


def test_a_forced_job_takes_those_after_it_along(study):
    for number, path in enumerate(sorted(study.folder.rglob("*"))):
        os.utime(path, (0, 1e9 + 1000 * number))
    assert study.pending("--forcerun", "ingest_burden") >= {"compare_years", "write_pdf", "write_manifest"}


def test_plain_snakemake_mends_an_edited_table_and_reads_new_data_whatever_the_clock_says(study, burdenflow):
    before = study.contents("reports/tables")
    append(study / "reports/tables/fractions.csv", "0")
    study.write("data/survey 2021.csv", survey_text(2021) + "\n")
    for path in study.folder.rglob("*"):
        os.utime(path, (0, 4e9))
    study.snakemake("tables")
    assert study.contents("reports/tables") == before
    burdenflow("verify")
    assert study.pending("tables") == set()


def test_jobs_that_a_stopped_run_left_undone_run_with_the_job_before_them(study):
    shutil.rmtree(study / "data/derived/jobs/estimate_fractions/2021")
    study.configure({**settings(), "disclosure": {"min_count": 5}})
    assert study.pending() >= {"estimate_fractions/2021", "ingest_burden", "publish_tables", "write_pdf"}
