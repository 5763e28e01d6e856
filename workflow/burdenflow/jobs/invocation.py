"""One run of the Snakefile: which config it takes, what it does before its first job, and what it says on failure."""

import atexit
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from burdenflow.config import Config, load_config, parse_config
from burdenflow.config.files import SYNTHETIC_FOLDER
from burdenflow.config.model import files_in
from burdenflow.errors import InputError, listing, plain_failures
from burdenflow.jobs.job import paths_in
from burdenflow.jobs.locking import claim_project
from burdenflow.jobs.reruns import SIGNAL, Jobs, is_in_future
from burdenflow.locations import CONFIG, JOBS, MANIFEST, REPORTS, TABLES, UNFINISHED
from burdenflow.system.content import read_json, remove

UNFINISHED_NOTE = (
    "The last run did not finish, so what lies in this folder is out of date or incomplete. Do not publish it.\n"
    "Run `burdenflow run` again. This note goes away when a run succeeds.\n"
)


def read_config(workflow: Any, given: Mapping[str, Any]) -> tuple[Config, Path | None]:
    """The checked config and its file. A module that is given the settings themselves has no file."""
    with refusing():
        if 0 in (workflow.resource_settings.cores, workflow.resource_settings.nodes):  # Snakemake would wait forever
            raise InputError("--cores and --jobs must be 1 or more. For every core, write --cores all.")
        path = _config_path(workflow, given)
        config = load_config(path) if path else parse_config(dict(given))
        for file in files_in(config):
            refuse_among_outputs(file.path)
        return config, path


def _config_path(workflow: Any, given: Mapping[str, Any]) -> Path | None:
    """Snakemake's own reading of a config is not used: it merges files, and takes the label `no` for false."""
    if list(given) == ["configfile"]:
        return Path(given["configfile"])
    if not workflow.modifier.is_main_snakefile():
        return None if given else CONFIG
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


def refuse_among_outputs(path: str | Path) -> None:
    if str(path).startswith(SYNTHETIC_FOLDER) and (".." in Path(path).parts or "{" in str(path)):
        raise InputError(f"{path}: a path under {SYNTHETIC_FOLDER} cannot hold '..' or a brace. Write it directly.")
    if any(Path(path).resolve().is_relative_to(place.resolve()) for place in (JOBS, REPORTS)):
        raise InputError(f"{path}: this place is for what a run writes, not for inputs. Move the file to data/.")


def start_run(jobs: Jobs, targets: Iterable[str]) -> None:
    """Take the lock, tidy up after earlier runs, and mark the old report as out of date."""
    with refusing():
        claim_project()
        _prune(JOBS, {JOBS / step.name for step in [*jobs.behind(targets), *jobs.requested]})
        for old in JOBS.glob("**/problems.json"):
            remove(old)
        for path in [
            SIGNAL,
            *JOBS.glob("**/receipt.json"),
            *(p for step in jobs.requested for p in paths_in(step.output)),
        ]:
            for dated in filter(is_in_future, [path, path / ".snakemake_timestamp"]):
                dated.touch()
        if any(step.is_stale for step in jobs.requested if step.rule in ("write_manifest", "list_tables")):
            _mark_unfinished()
    atexit.register(_say_problems, not jobs.requested.isdisjoint(jobs.behind([MANIFEST])))  # after Snakemake's words


def _prune(folder: Path, wanted: set[Path]) -> None:
    """Remove the intermediates of jobs that the config no longer has."""
    for path in set(folder.glob("*")) - wanted:
        if any(path in job.parents for job in wanted):
            _prune(path, wanted)
        else:
            remove(path)


def _mark_unfinished() -> None:
    if TABLES.exists():
        UNFINISHED.write_text(UNFINISHED_NOTE)


def _say_problems(concerns_report: bool) -> None:
    if problems := recorded_problems():
        if concerns_report:
            with suppress(OSError):  # the disk may be full
                _mark_unfinished()
        print(stop_message(problems), file=sys.stderr)


def recorded_problems() -> list[str]:
    """What the failed jobs of this run had to say."""
    return list(dict.fromkeys(line for path in sorted(JOBS.glob("**/problems.json")) for line in read_json(path) or []))


def stop_message(problems: Iterable[str]) -> str:
    warning = [f"{REPORTS}/ is out of date or incomplete until a run succeeds."] if UNFINISHED.exists() else []
    return "\n".join(["", *warning, "burdenflow stopped:", *(f"- {problem}" for problem in problems)])


@contextmanager
def refusing() -> Iterator[None]:
    try:
        with plain_failures():
            yield
    except InputError as error:
        sys.exit(stop_message(error.problems))  # Snakemake would wrap an exception in a traceback
