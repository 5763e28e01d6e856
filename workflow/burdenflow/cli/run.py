"""`burdenflow run`: Snakemake on the installed workflow, with less to read."""

import io
import json
import os
import re
import shutil
import sys
import time
from argparse import Namespace
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import TextIO

from burdenflow.cli.closing_lines import closing_summary
from burdenflow.errors import DISK_FULL, InputError, suggestion
from burdenflow.jobs.problems import recorded_problems, stop_message
from burdenflow.locations import WORKFLOW

TARGETS = ("all", "tables", "validation")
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
    started, progress = time.monotonic(), Progress(sys.stdout)
    with redirect_stderr(progress), redirect_stdout(progress):
        status = _snakemake(command)
    if status:
        if not recorded_problems():  # the Snakefile says those itself
            print(stop_message([_why(progress.getvalue())]), file=sys.stderr)
        return status
    if not arguments.no_summary:
        print(f"Done in {time.monotonic() - started:.0f} s." if progress.started else "Nothing to be done.")
        print(closing_summary([word for word in words if word in TARGETS] or ["all"], brief=not progress.started))
    return 0


def _snakemake_arguments(arguments: Namespace) -> list[str]:
    words = arguments.for_snakemake
    for word in words:
        if word.startswith("-"):
            break
        if word.endswith((".yaml", ".yml")):
            raise InputError(f"To run with another config, write --configfile {word}.")
        if word not in TARGETS:
            raise InputError(f"'{word}' is no target. {suggestion(word, TARGETS)}")
    # The workflow holds a lock that cannot go stale, and judges a job by its receipt.
    command = ["--rerun-triggers", "mtime", "--nolock", "--rerun-incomplete", "--scheduler", "greedy"]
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


class Progress(io.StringIO):
    """Takes in Snakemake's output, and shows one line for each job that starts."""

    def __init__(self, screen: TextIO) -> None:
        super().__init__()
        self.screen = screen
        self.started = 0
        self.total = 0

    def write(self, text: str) -> int:
        if text.startswith("Job stats"):
            counts = re.findall(r"^(\w+) +(\d+)$", text, re.MULTILINE)
            self.total = sum(int(count) for rule, count in counts if rule not in (*TARGETS, "total"))
        elif job := re.search(r"^\S*(?:local)?rule \w+:.*?log: logs/(\S+)\.log", text, re.MULTILINE | re.DOTALL):
            self.started += 1
            name = re.sub(r"-[0-9a-f]{6}$", "", job[1]).replace("/", " ")
            print(f"[{self.started:>{len(str(self.total))}}/{self.total}] {name}", file=self.screen, flush=True)
        return super().write(text)


def _why(output: str) -> str:
    """The cause of a failure that no job could record."""
    if "No space left on device" in output or "quota exceeded" in output or shutil.disk_usage(".").free < 100_000:
        return DISK_FULL
    if "Terminating processes on user request" in output or "Will exit after finishing" in output:
        return "The run was interrupted. The same command goes on where it stopped."
    if failed := re.search(r"Error in rule \w+:.*?log: logs/(\S+)\.log", output, re.DOTALL):
        return (
            f"The job {failed[1]} ended without a word, as when it runs out of memory or time. "
            f"See logs/{failed[1]}.log and the logs under .snakemake/, then run again, perhaps with --cores 1."
        )
    return "Snakemake said:\n" + "\n".join(output.strip().splitlines()[-8:])
