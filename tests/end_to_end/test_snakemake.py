"""The workflow under Snakemake's own command."""

import functools
import http.server
import re
import shutil
import threading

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


def test_as_a_module_it_reruns_the_users_own_rule_just_after_new_results(study):
    study.write(
        "Parent.smk",
        f"""
rule all:
    input: "copy.csv"

module burden:
    snakefile: "{study.snakefile}"

use rule * from burden as burden_*

onstart:
    burden.onstart()

rule copy:
    input: rules.burden_tables.input
    output: "copy.csv"
    shell: "cp reports/tables/fractions.csv {{output}}"
""",
    )
    study.snakemake(file="Parent.smk")
    first = (study / "copy.csv").read_bytes()
    assert "Nothing to be done" in study.snakemake(file="Parent.smk")
    changed = settings()
    del changed["surveys"][2020]
    study.configure(changed)
    study.snakemake(file="Parent.smk")
    assert first != (study / "copy.csv").read_bytes() == (study / "reports/tables/fractions.csv").read_bytes()
    assert not list((study / "data/derived").rglob("2020"))


def test_snakemake_without_a_target_builds_the_report(study):
    (study / "reports/report.pdf").unlink()
    assert re.findall(r"log: logs/(\S+)\.log", study.snakemake("--dry-run")) == ["write_pdf", "write_manifest"]


def test_no_cores_are_refused_rather_than_waited_for(study):
    assert "1 or more" in study.run("--cores", "0", status=1)


def test_snakemakes_own_report_is_written(built, tmp_path):
    built.snakemake("--report", tmp_path / "run.html")
    assert "estimate_fractions" in (tmp_path / "run.html").read_text(encoding="utf-8")


def test_an_absent_file_is_downloaded_once(study, tmp_path):
    (tmp_path / "served").mkdir()
    (tmp_path / "served/survey.csv").write_text(survey_text(9))
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path / "served")
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/survey.csv?token=secret"
        changed = {key: value for key, value in settings().items() if key != "burden"}
        changed["surveys"][2021]["files"] = [{"path": "data/new folder/it's $new.csv", "url": url}]
        study.configure(changed)
        study.run("tables", env={"no_proxy": "127.0.0.1"})
        server.shutdown()
    assert (study / "data/new folder/it's $new.csv").read_text() == survey_text(9)
    assert "secret" not in (study / "reports/manifest.json").read_text(encoding="utf-8")
    assert "Nothing to be done" in study.run("tables")
