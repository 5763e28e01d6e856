"""`burdenflow run`: Snakemake on the installed workflow, with less to read."""

import itertools
import json
import os
import re
import shutil
import sys
import time
from argparse import Namespace
from pathlib import Path

from burdenflow.cli.closing_lines import closing_summary
from burdenflow.cli.progress import TARGETS, Progress, follow_progress
from burdenflow.errors import DISK_FULL, InputError, suggestion
from burdenflow.jobs.invocation import recorded_problems, stop_message
from burdenflow.locations import WORKFLOW

# With any other option the user wants something of Snakemake itself, and sees all that it prints.
ORDINARY_OPTIONS = {
    *("-F", "--forceall", "-R", "--forcerun", "-k", "--keep-going", "-j", "--jobs", "--retries", "--config"),
    *("--resources", "--default-resources", "--set-resources", "--latency-wait", "--workflow-profile"),
}


def main(arguments: Namespace) -> int:
    command, words = _snakemake_arguments(arguments), arguments.for_snakemake
    options = {re.sub(r"=.*|(?<=^-j)\d+", "", word) for word in words if word.startswith("-")}
    if arguments.full_output or not options <= ORDINARY_OPTIONS:
        return _snakemake(command)
    started, progress = time.monotonic(), follow_progress()
    if status := _snakemake([*command, "--logger", "burdenflow"]):
        if not (progress.failed and recorded_problems()):  # the Snakefile says those itself
            print(stop_message([_why(progress)]), file=sys.stderr)
        return status
    if not arguments.no_summary:
        targets = [word for word in words if word in TARGETS] + [word for word in _targets(words) if "/" in word]
        print(f"Done in {time.monotonic() - started:.0f} s." if progress.started else "Nothing to be done.")
        print(closing_summary(targets or ["all"], brief=not progress.started))
    return 0


def _targets(words: list[str]) -> list[str]:
    return list(itertools.takewhile(lambda word: not word.startswith("-"), words))


def _snakemake_arguments(arguments: Namespace) -> list[str]:
    words = arguments.for_snakemake
    for word in _targets(words):
        if word.endswith((".yaml", ".yml")):
            raise InputError(f"To run with another config, write --configfile {word}.")
        if word not in TARGETS and "/" not in word:
            raise InputError(f"'{word}' is no target. {suggestion(word, TARGETS)}")
    # The workflow judges a job by its receipt, and its `onstart` takes a lock that cannot go stale.
    command = ["--rerun-triggers", "mtime", "--rerun-incomplete", "--scheduler", "greedy"]
    command += [] if "--no-hooks" in words else ["--nolock"]
    command += ["--snakefile", str(WORKFLOW / "Snakefile")]
    if arguments.profile:
        bundled = WORKFLOW / "workflow/profiles" / arguments.profile
        is_ours = bundled.is_dir() and not (Path(arguments.profile) / "config.yaml").exists()
        command += ["--profile", str(bundled) if is_ours else arguments.profile]
    decided_elsewhere = (
        arguments.profile not in (None, "none")
        or "SNAKEMAKE_PROFILE" in os.environ
        or any(word.startswith(("-j", "--jobs", "--executor")) for word in words)
    )
    if arguments.cores or not decided_elsewhere:
        command += ["--cores", arguments.cores or "all"]
    command += words
    if files := arguments.configfile:
        if len(files) > 1:
            raise InputError("--configfile takes one file, as configs are never merged.")
        moves = any(word == "-d" or word.startswith("--directory") for word in words)
        # Not as --configfile, which Snakemake would try to read before the workflow can explain a mistake in it.
        setting = f"configfile={json.dumps(str(Path(files[0]).absolute()) if moves else files[0], ensure_ascii=False)}"
        place = command.index("--config") + 1 if "--config" in command else None
        command = [*command[:place], setting, *command[place:]] if place else [*command, "--config", setting]
    return command


def _snakemake(command: list[str]) -> int:
    from snakemake.cli import main as snakemake

    try:
        snakemake(command)
    except SystemExit as stop:
        if isinstance(stop.code, str):  # the workflow's own refusal
            raise InputError(stop.code.lstrip()) from None
        return stop.code or 0
    return 0


def _why(progress: Progress) -> str:
    """The cause of a failure that no job could record."""
    errors = "\n".join(progress.errors)
    if "No space left on device" in errors or "quota exceeded" in errors or shutil.disk_usage(".").free < 100_000:
        return DISK_FULL
    if progress.interrupted:
        return "The run was interrupted. The same command goes on where it stopped."
    if progress.failed:
        return (
            f"The job {progress.failed[0]} ended without a word, as when it runs out of memory or time. See "
            f"logs/{progress.failed[0]}.log and the logs under .snakemake/, then run again, perhaps with --cores 1."
        )
    return "Snakemake said:\n" + "\n".join(errors.strip().splitlines()[-8:])
