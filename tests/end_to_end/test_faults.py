"""Bad input, kills, a full disk and a second run."""

import os
import resource
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

from burdenflow.cli import main
from scratch import Project


@contextmanager
def started(project, *arguments, **options):
    """A run in a process group of its own, which is killed whole on leaving."""
    command = [sys.executable, "-m", "burdenflow.cli", "run", *arguments]
    with subprocess.Popen(
        command,
        cwd=project.folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        process_group=0,
        **options,
    ) as run:
        try:
            yield run
        finally:
            if run.poll() is None:
                os.killpg(run.pid, signal.SIGKILL)


def test_bad_data_end_in_their_plain_message_and_the_old_report_no_longer_verifies(study, burdenflow):
    good, report = (study / "data/survey 2021.csv").read_text(), study.contents()
    study.write("data/survey 2021.csv", good + "1,1,-5,male,25\n")
    output = study.run(status=1)
    assert "weight" in output.splitlines()[-1]
    assert "out of date" in output
    assert study.contents().items() > report.items()
    assert "the last run did not finish" in burdenflow("verify", status=1)

    study.write("data/survey 2021.csv", good)
    study.run("tables")
    assert study.contents("reports/tables") == {path: text for path, text in report.items() if "/tables/" in path}
    burdenflow("verify")


def test_a_second_run_is_refused_and_a_killed_one_is_recovered(study, software, burdenflow):
    """The job is held, and then killed, with half of a table written."""
    tables, inputs = study.contents("reports/tables"), (study / "data/deaths.csv").read_bytes()
    script = (software / "scripts/publish_tables.py").read_text()
    stall = "TABLES.mkdir(); (TABLES / 'fractions.csv').write_text('year,ri'); __import__('time').sleep(300)"
    software.write("scripts/publish_tables.py", script.replace("    publish_tables(", f"    {stall}; publish_tables("))
    half = study / "reports/tables/fractions.csv"
    with started(study, "tables", env={**os.environ, **study.env}) as run:
        while not any(path.read_bytes() == b"year,ri" for path in half.parent.glob("fractions.csv")):
            assert run.poll() is None, run.stdout.read()
            time.sleep(0.1)
        assert "Another run is at work" in study.run("tables", status=1)
    assert not (study / "reports/report.html").exists()
    assert "did not finish" in burdenflow("verify", status=2)

    software.write("scripts/publish_tables.py", script)
    study.run("tables")
    assert study.contents("reports/tables") == tables
    assert (study / "data/deaths.csv").read_bytes() == inputs
    burdenflow("verify")


def test_a_write_that_fails_for_want_of_space_is_explained_and_recovered(study, software, burdenflow):
    tables = study.contents("reports/tables")
    script = (software / "scripts/publish_tables.py").read_text()
    # From here on, the system refuses to let any file of the job grow past 600 bytes.
    limit = f"__import__('resource').setrlimit({resource.RLIMIT_FSIZE}, (600, 600))"
    software.write("scripts/publish_tables.py", script.replace("    publish_tables(", f"    {limit}; publish_tables("))
    assert "The disk is full" in study.run("tables", status=1).splitlines()[-1]
    burdenflow("verify", status=2)

    software.write("scripts/publish_tables.py", script)
    study.run("tables")
    assert study.contents("reports/tables") == tables


def test_without_pango_all_but_the_pdf_is_built_and_a_rebuild_gives_a_verdict(
    study, tmp_path, estimates_kept, monkeypatch, capfd
):
    (tmp_path / "shadow").mkdir()
    (tmp_path / "shadow/weasyprint.py").write_text("raise OSError(\"cannot load library 'libpango-1.0-0'\")\n")
    monkeypatch.setenv("PYTHONPATH", f"{tmp_path / 'shadow'}:{study.env['PYTHONPATH']}")
    assert main(["verify", "--keep", str(tmp_path / "again")]) == 0
    output, errors = capfd.readouterr()
    assert "Traceback" not in output + errors
    assert "pango" in errors.partition("burdenflow stopped:")[2].lower()
    assert output.splitlines()[-2].endswith("): reports/report.pdf.")
    assert output.splitlines()[-1].startswith("EQUAL")
    assert study.contents().keys() - Project(tmp_path / "again").contents().keys() == {"reports/report.pdf"}
