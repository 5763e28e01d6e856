import errno
import json
import subprocess
import sys
from types import SimpleNamespace

import pytest

from burdenflow.audit.provenance import previous_edition_files
from burdenflow.config import Config, load_config, parse_config
from burdenflow.errors import InputError
from burdenflow.jobs import Job
from burdenflow.jobs.invocation import refuse_among_outputs
from burdenflow.jobs.locking import claim_project, mark_job_alive
from burdenflow.jobs.reruns import Jobs
from burdenflow.jobs.settings import EVERYTHING, select
from burdenflow.locations import PACKAGE, WORKFLOW
from burdenflow.publish.csv_files import publish_tables, read_published
from burdenflow.publish.table_list import tables_of
from burdenflow.system.content import as_json, digest
from study import settings


def study_config(**changes):
    plain = {**settings(), **changes}
    return parse_config({**plain, "surveys": {str(year): survey for year, survey in plain["surveys"].items()}})


def as_a_job_sees(config, paths):
    chosen, files = select(config, paths)
    job = Job("job", {}, {}, {}, {"settings": paths}, json.loads(as_json(chosen)), [file.path for file in files], {})
    return SimpleNamespace(config=job.config, files=job.user_files)


@pytest.mark.parametrize("path", sorted((WORKFLOW / "config").glob("*.yaml")), ids=lambda path: path.name)
def test_a_config_reaches_a_job_whole(path):
    config = load_config(path)
    assert as_a_job_sees(config, EVERYTHING).config.model_dump_json() == config.model_dump_json()


def test_a_job_sees_only_the_settings_that_it_declares():
    config = study_config(seed=5, disclosure={"min_respondents": 3, "min_count": 4})
    job = as_a_job_sees(config, ["surveys.2020", "risks", "disclosure.min_respondents"])
    assert list(job.config.surveys) == ["2020"]
    assert job.files == ["data/survey 2020.csv"]
    assert job.config.disclosure.min_respondents == 3
    assert not hasattr(job.config.disclosure, "min_count")
    assert not hasattr(job.config, "seed")
    assert job.config.risks["bmi"].unit is None


def test_the_order_of_keys_is_part_of_the_settings():
    def hashed(groups):
        return digest(select(Config.model_validate({"groups": {group: ["a"] for group in groups}}), ["groups"])[0])

    assert hashed(["sex", "age"]) == hashed(["sex", "age"]) != hashed(["age", "sex"])


def test_the_config_decides_the_tables_and_one_without_rows_has_its_header(project):
    config = study_config(sensitivity=["parameter"])
    names = tables_of(config)
    assert {"fractions", "attributable", "changes", "sensitivity_parameter", "notes"} <= set(names)
    assert not {"shapley", "bounds", "contingency", "sensitivity_exposure"} & set(names)
    assert "attributable" not in tables_of(study_config(burden=[]))
    publish_tables(config, {}, project / "tables", names)
    assert {path.stem for path in (project / "tables").iterdir()} == set(names)
    assert (project / "tables/notes.csv").read_text() == "year,subject,flag,value\n"
    assert read_published(project / "tables") == {}


@pytest.mark.parametrize("path", ["reports/tables/a.csv", "reports/a.csv", "data/derived/synthetic/../../a.csv"])
def test_no_input_may_lie_among_the_outputs(project, path):
    with pytest.raises(InputError, match=path):
        refuse_among_outputs(path)


def test_the_report_folder_cannot_be_its_own_previous_edition(project):
    with pytest.raises(InputError, match="burdenflow archive"):
        previous_edition_files(study_config(audit={"previous_edition": "./reports/"}))


def test_a_job_starts_in_a_fixed_environment_with_the_variables_that_a_shell_would_lose(project):
    """An editable install names the checkout in a .pth file, which Python reads in the locale's encoding."""
    project.write("packages/checkout.pth", "/home/josé/burdenflow\n")
    project.write("probe/burdenflow/__init__.py", "")
    project.write(
        "probe/burdenflow/jobs.py",
        "import os, site, sys; site.addsitedir('packages')\n"
        "print(sys.flags.hash_randomization, os.environ['TZ'], os.environ['DYLD_FALLBACK_LIBRARY_PATH'])",
    )
    command = [sys.executable, "-I", "-S", PACKAGE / "jobs/start.py", "order", "DYLD_FALLBACK_LIBRARY_PATH=/a=b c"]
    printed = subprocess.check_output(
        command, env={"PYTHONPATH": "probe", "LC_ALL": "C", "TZ": "Asia/Tokyo"}, text=True
    )
    assert printed == "0 UTC /a=b c\n"


def test_a_job_that_outlived_its_run_keeps_the_next_run_out(project):
    with mark_job_alive(), pytest.raises(InputError, match="still at work"):
        claim_project()


def test_a_file_system_without_locks_gets_a_warning(project, monkeypatch, capsys):
    def no_locks(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.flock", no_locks)
    claim_project()
    assert "has no locks" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import burdenflow.audit.provenance, burdenflow.publish.table_list, burdenflow.cli.run", {"numpy", "pandas"}),
        ("import burdenflow.jobs.__main__, burdenflow.audit.recording", {"numpy", "snakemake"}),
        ("import burdenflow.cli", {"numpy", "pydantic", "snakemake"}),
    ],
)
def test_planning_jobs_and_help_load_no_library_that_they_do_not_need(code, unwanted):
    loaded = subprocess.check_output([sys.executable, "-c", f"{code}, sys; print(*sys.modules)"], text=True).split()
    assert "burdenflow" in loaded
    assert not unwanted & set(loaded)


def test_a_retry_asks_for_twice_as_much(project):
    for amount in Jobs(study_config(), None, None).resources().values():
        assert amount(None, input=[], attempt=2) == 2 * amount(None, input=[], attempt=1) > 0
