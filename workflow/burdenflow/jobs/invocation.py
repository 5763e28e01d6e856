"""One run of the Snakefile: which config it takes, how it starts its jobs, and what it says when it fails."""

import atexit
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from burdenflow.config import load_config, parse_config
from burdenflow.errors import InputError, listing, plain_failures
from burdenflow.jobs.locking import claim_project
from burdenflow.jobs.plan import Plan
from burdenflow.jobs.problems import problem_files, recorded_problems, stop_message
from burdenflow.locations import CONFIG, DERIVED, TABLES, UNFINISHED
from burdenflow.system.content import remove, write_json

UNFINISHED_NOTE = (
    "The last run did not finish, so what lies in this folder is out of date or incomplete. Do not publish it.\n"
    "Run `burdenflow run` again. This note goes away when a run succeeds.\n"
)


class Invocation:
    def __init__(self, workflow: Any, snakemake_config: Mapping[str, Any]) -> None:
        self._workflow = workflow
        # Named through a variable, because Snakemake reruns a job whose command has changed.
        os.environ["BURDENFLOW_PYTHON"] = sys.executable
        with refusing():
            resources = workflow.resource_settings
            if 0 in (resources.cores, resources.nodes):  # Snakemake would wait forever
                raise InputError("--cores and --jobs must be 1 or more. For every core, write --cores all.")
            self.config_path = _config_path(workflow, snakemake_config)
            self.plan = Plan(load_config(self.config_path))

    def settle(self) -> None:
        # A job on a cluster reads the Snakefile again, and must leave the run's records alone.
        if not self._workflow.is_main_process:
            return
        with refusing():
            claim_project()
            for old in problem_files():
                remove(old)
            self.plan.settle()
        atexit.unregister(_say_problems)
        atexit.register(_say_problems)  # after Snakemake's own last words

    def start(self) -> None:
        with refusing():
            self.plan.prune()
            outputs = {path for job in self._workflow.dag.needrun_jobs() for path in job.output}
            if TABLES.exists() and outputs & set(map(self.plan.done, self.plan.of("write_manifest"))):
                UNFINISHED.write_text(UNFINISHED_NOTE)


def _config_path(workflow: Any, given: Mapping[str, Any]) -> Path:
    """Snakemake's own reading of a config is not used: it merges files, and takes the label `no` for false."""
    if list(given) == ["configfile"]:
        return Path(given["configfile"])
    if not workflow.modifier.is_main_snakefile():
        if not given:
            return CONFIG
        settings = parse_config(dict(given)).model_dump(mode="json", by_alias=True, exclude_unset=True)
        write_json(DERIVED / "config.yaml", settings)
        return DERIVED / "config.yaml"
    if overrides := [key for key in workflow.config_settings.config or {} if key != "configfile"]:
        raise InputError(
            f"--config cannot set {listing(overrides)}: every setting must stand in a file that can be audited. "
            "Edit the config, or name a copy of it with --configfile."
        )
    files = workflow.overwrite_configfiles
    if len(files) + ("configfile" in given) > 1:
        raise InputError("--configfile takes one file, as configs are never merged. Put targets before the options.")
    path = Path(files[0]) if files else CONFIG
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


@contextmanager
def refusing() -> Iterator[None]:
    try:
        with plain_failures():
            yield
    except InputError as error:
        sys.exit(stop_message(error.problems))  # Snakemake would wrap an exception in a traceback


def _say_problems() -> None:
    if problems := recorded_problems():
        print(stop_message(problems), file=sys.stderr)
