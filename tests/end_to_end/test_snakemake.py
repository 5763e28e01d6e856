"""The workflow under Snakemake's own command."""

import fcntl
import functools
import http.server
import os
import re
import shutil
import threading
from pathlib import Path

from burdenflow.locations import WORKFLOW
from study import settings, survey_text


def test_another_config_replaces_the_first_and_a_jobs_problem_is_the_last_word(study):
    other = {key: value for key, value in settings().items() if key != "burden"}
    other["surveys"] = {2030: {**other["surveys"][2021], "files": ["data/absent.csv"]}}
    study.configure(other, "other.yaml")
    output = study.snakemake("tables", "--configfile", "other.yaml", status=1)
    assert "data/absent.csv" in output.splitlines()[-1]
    assert "ingest_burden" not in output
    assert "2021" not in re.findall(r"year=(\S+)", output)


def test_the_papers_summaries_run_from_another_config(project, built):
    project.env = built.env
    shutil.copytree(WORKFLOW / "data/published", project / "data/published")
    project.snakemake("tables", "--configfile", WORKFLOW / "config/paper.yaml")
    assert {row["year"] for row in project.table("fractions")} == {"2016"}
    assert '"path": "data/external/paper.yaml"' in (project / "reports/manifest.json").read_text(encoding="utf-8")
    assert "Nothing to be done" in project.run("tables", "--configfile", WORKFLOW / "config/paper.yaml")


def test_a_mistake_in_the_config_is_told_plainly_before_any_job(study):
    study.configure({**settings(), "method": ["empirical"]})
    assert study.snakemake(status=1).endswith("method: unknown key. Did you mean 'methods'?\n")


def test_a_setting_on_the_command_line_is_refused(study):
    assert "--config cannot set seed" in study.run("--config", "seed=2", status=1)


def test_lint_has_no_remark_but_on_conda(study):
    remarks = set(re.findall(r"^ +\* (.*):$", study.snakemake("--lint", status=1), re.MULTILINE))
    assert remarks == {"Specify a conda environment or container for each rule."}


PARENT = """
from burdenflow.locations import WORKFLOW

rule all:
    input: "by_rule.csv", "by_file.csv"

module burden:
    snakefile: str(WORKFLOW / "Snakefile")
    config: CONFIG

use rule * from burden as burden_*

use rule ingest_burden from burden as burden_ingest_burden with:
    resources: mem_mb=3000

onstart:
    burden.onstart()

rule by_rule:
    input: rules.burden_tables.input
    output: "by_rule.csv"
    shell: "cp reports/tables/fractions.csv {output}"

rule by_file:
    input: "reports/tables/fractions.csv"
    output: "by_file.csv"
    shell: "cp {input} {output}"
"""


def test_as_a_module_it_reruns_the_users_own_rules_just_after_new_results(study):
    def copies():
        return {(study / name).read_bytes() for name in ("by_rule.csv", "by_file.csv", "reports/tables/fractions.csv")}

    study.write("Parent.smk", PARENT.replace("CONFIG", '{"configfile": "config/config.yaml"}'))
    study.snakemake(file="Parent.smk")
    (first,) = copies()
    assert "Nothing to be done" in study.snakemake(file="Parent.smk")
    changed = settings()
    del changed["surveys"][2020]
    study.configure(changed)
    study.snakemake(file="Parent.smk")
    (second,) = copies()
    assert first != second
    assert not list((study / "data/derived").rglob("2020"))

    study.write("data/survey 2021.csv", survey_text(7))
    os.utime(study / "data/survey 2021.csv", (0, 0))
    study.snakemake("by_file.csv", file="Parent.smk")
    assert second != (study / "by_file.csv").read_bytes() == (study / "reports/tables/fractions.csv").read_bytes()


def test_a_module_may_be_given_the_settings_themselves(study, burdenflow):
    given = {**settings(), "surveys": {str(year): survey for year, survey in settings()["surveys"].items()}}
    given["burden"] = [{"file": {"path": "data/deaths.csv", "url": "https://example.org/deaths.csv?token=s3cret"}}]
    study.write("Parent.smk", PARENT.replace("CONFIG", repr(given)))
    (study / "config/config.yaml").unlink()
    study.snakemake(file="Parent.smk")
    assert "VERIFIED" in burdenflow("verify")
    assert [path for path, content in study.contents("data").items() if b"s3cret" in content] == []
    assert "Nothing to be done" in study.snakemake(file="Parent.smk")


def test_any_output_can_be_a_target(study, burdenflow):
    pdf = (study / "reports/report.pdf").read_bytes()
    for name in ("report.pdf", "report.xlsx"):
        (study / "reports" / name).unlink()
    assert study.pending("reports/report.pdf") == {"write_pdf"}
    assert "reports/report.xlsx is up to date" in study.run("reports/report.xlsx")
    study.snakemake("reports/report.pdf")
    assert (study / "reports/report.pdf").read_bytes() == pdf
    burdenflow("verify")
    study.configure({**settings(), "report": {"title": "Another"}})
    assert study.pending("reports/tables/fractions.csv") == set()
    assert "reports/tables/shapley.csv" in study.run("reports/tables/shapley.csv", status=1)


def test_commands_that_only_look_show_real_files_write_nothing_and_take_no_lock(study):
    def state():
        paths = [path for path in study.folder.rglob("*") if ".snakemake" not in path.parts]
        return {path: (path.stat().st_mtime_ns, path.is_file() and path.read_bytes()) for path in paths}

    study.write("data/survey 2021.csv", survey_text(7))
    before = state()
    with (study / "data/derived/.run.lock").open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert "data/survey 2021.csv" in study.run("--dry-run")
        assert "estimate_fractions" in study.snakemake("--dag")
        assert "reports/tables/fractions.csv" in study.snakemake("--filegraph")
        summary = study.snakemake("--summary")
        assert re.search(r"^reports/report.pdf\t.*\tupdate pending$", summary, re.MULTILINE)
        assert re.search(r"/ingest_survey/2020/tables\t.*\tno update$", summary, re.MULTILINE)
        assert "Another run is at work" in study.snakemake(status=1)
    assert state() == before


def test_deleting_all_output_leaves_the_users_files_and_nothing_person_level(study):
    own = {path: content for path, content in study.contents("data").items() if "derived" not in path}
    study.configure({**settings(), "surveys": {2021: settings()["surveys"][2021]}})
    study.run("--delete-all-output", "-np")
    assert (study / "data/derived/jobs/ingest_survey/2020/tables").exists()
    study.configure(settings())
    shutil.copytree(study / "data/derived/jobs/ingest_survey/2020", study / "data/derived/jobs/ingest_survey/2019")
    study.snakemake("--delete-all-output")
    assert study.contents() == {}
    assert {Path(path).name for path in study.contents("data/derived")} == {".run.lock", ".jobs.lock", "places.json"}
    assert own.items() < study.contents("data").items()


def test_a_quiet_profile_does_not_hide_a_rebuild(study):
    study.write("quiet/config.yaml", "quiet: [all]\ncores: 2\n")
    (study / "reports/manifest.json").unlink()
    output = study.run("--profile", "quiet")
    assert "[1/1] write_manifest" in output
    assert "Nothing to be done" not in output


def test_resources_follow_the_data(study):
    def memory():
        return int(re.search(r"rule compare_years:.*?mem_mb=(\d+)", study.run("--dry-run", "--forceall"), re.DOTALL)[1])

    assert memory() == 1001
    os.truncate(study / "data/survey 2020.csv", 50_000_000)
    assert memory() == 2001


def test_an_own_file_among_the_synthetic_ones_is_refused_and_kept(study):
    study.write("data/derived/synthetic/mine.csv", "mine\n")
    study.configure({**settings(), "burden": ["data/derived/synthetic/mine.csv"]})
    assert "Keep your own files outside" in study.run("tables", status=1)
    assert (study / "data/derived/synthetic/mine.csv").read_text() == "mine\n"


def test_snakemake_without_a_target_builds_the_report(study):
    (study / "reports/report.pdf").unlink()
    assert re.findall(r"log: logs/(\S+)\.log", study.snakemake("--dry-run")) == ["write_pdf", "write_manifest"]


def test_no_cores_are_refused_rather_than_waited_for(study):
    assert "1 or more" in study.run("--cores", "0", status=1)


def test_snakemakes_own_report_is_written(built, tmp_path):
    built.snakemake("--report", tmp_path / "run.html")
    assert "estimate_fractions" in (tmp_path / "run.html").read_text(encoding="utf-8")


def test_an_absent_file_is_downloaded_once(study, tmp_path, burdenflow):
    (tmp_path / "served").mkdir()
    (tmp_path / "served/survey.csv").write_text(survey_text(9))
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path / "served")
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/survey.csv?token=s3cret"
        changed = {key: value for key, value in settings().items() if key != "burden"}
        changed["surveys"][2021]["files"] = [{"path": "data/new folder/it's $new.csv", "url": url}]
        study.configure(changed)
        study.run("tables", env={"no_proxy": "127.0.0.1"})
        server.shutdown()
    assert (study / "data/new folder/it's $new.csv").read_text() == survey_text(9)
    assert [path for path, content in study.contents(".").items() if b"s3cret" in content] == ["config/config.yaml"]
    assert "config/config.yaml has a url" in burdenflow("archive")
    assert study.pending("tables") == set()
    (study / "data/new folder/it's $new.csv").unlink()
    assert {job.split("/")[0] for job in study.pending("tables")} > {"download_file", "ingest_survey"}
