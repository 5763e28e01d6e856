"""`burdenflow check`."""

import shlex
from argparse import Namespace
from pathlib import Path

from burdenflow.audit.provenance import previous_edition_files
from burdenflow.audit.revisions import open_previous
from burdenflow.cli.closing_lines import note_lines
from burdenflow.cli.preflight import check_project
from burdenflow.config import load_config
from burdenflow.config.files import FileSpec
from burdenflow.config.model import files_in
from burdenflow.errors import Problems
from burdenflow.ingest.synthetic import write_synthetic
from burdenflow.jobs.invocation import refuse_among_outputs
from burdenflow.jobs.locking import claim_project
from burdenflow.locations import CONFIG
from burdenflow.readers.download import download
from burdenflow.report.checks import check_report


def main(arguments: Namespace) -> int:
    config, problems = load_config(arguments.configfile), Problems()
    for file in files_in(config):
        with problems.gathering():
            refuse_among_outputs(file.path)
            _obtain(file, config.seed)
    with problems.gathering():
        notes = check_project(config)
    with problems.gathering():
        check_report(config)
    with problems.gathering():
        if previous := previous_edition_files(config):
            refuse_among_outputs(previous[0])
            with open_previous(Path(f"{config.audit.previous_edition}")):
                pass
    problems.raise_any()
    if warnings := note_lines(notes.astype(object).fillna("").astype(str).to_dict("records"), most=None):
        print("Warnings:", *warnings, sep="\n")
    option = "" if arguments.configfile == CONFIG else f" --configfile {shlex.quote(str(arguments.configfile))}"
    print(f"{arguments.configfile} and its data pass the checks. Build the report with `burdenflow run{option}`.")
    return 0


def _obtain(file: FileSpec, seed: int) -> None:
    """Make or fetch a file that is absent, as a run would."""
    if Path(file.path).exists():
        return
    if file.is_synthetic:
        claim_project()
        write_synthetic(Path(file.path), seed)
    elif file.url:
        print(f"Downloading {file.path}")
        download(file)
