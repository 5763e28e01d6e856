"""Read each job from its rule, and tell Snakemake whether it is stale. `docs/architecture.md` explains how."""

import functools
import math
import os
import re
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import cached_property
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from snakemake.io import ancient

from burdenflow.config import Config
from burdenflow.config.files import FileSpec
from burdenflow.config.model import files_in
from burdenflow.jobs.job import Job, paths_in, receipt_path, valid_receipt
from burdenflow.jobs.settings import select
from burdenflow.locations import JOBS, PACKAGE
from burdenflow.system.content import digest, write_json
from burdenflow.system.software import code_checksums, versions

SIGNAL = Path(".snakemake/stale")  # a folder, so that Snakemake judges it by its time alone


class Jobs:
    """What the rules call. `workflow` and `rules` are Snakemake's objects of those names."""

    def __init__(self, config: Config, workflow: Any, rules: Any) -> None:
        self.config, self._workflow, self.rules = config, workflow, rules
        self.downloads = {_label(file): file for file in files_in(config) if file.url and not file.is_synthetic}
        self.requested: set[Step] = set()
        """The jobs behind this run's targets."""
        self._outputs: dict[str, list[re.Pattern[str]]] = {}
        self._steps: dict[str, Step] = {}

    def watch(self, rule: str) -> Callable[[Any], list[str]]:
        """A rule's input: the files that its settings name, the receipts of the jobs before it, and the signal."""
        return lambda wildcards: self._watched(self.step(rule, wildcards))

    def _watched(self, step: "Step") -> list[str]:
        if not self._workflow.is_main_process:  # a cluster's node runs the one job that it was given
            return []
        self.requested.add(step)
        SIGNAL.mkdir(parents=True, exist_ok=True)
        receipts = [str(receipt_path(need.name)) for need in step.needs]
        written = min(map(_time, [receipt_path(step.name), *paths_in(step.output)]))
        if step.is_stale:
            SIGNAL.touch()
            if _time(SIGNAL) <= written < math.inf:  # as after a copy from a machine whose clock is ahead
                os.utime(SIGNAL, (written + 2, written + 2))
            return [*step.shown, *receipts, str(SIGNAL)]
        # No more is `ancient` than must be, since Snakemake does not pass a rerun on through such a file.
        is_forced = self._workflow.dag_settings.forcerun or self._workflow.dag_settings.forcetargets
        newer = {path for path in [*step.shown, *([] if is_forced else receipts)] if _time(Path(path)) >= written}
        return [*(ancient(path) if path in newer else path for path in [*step.shown, *receipts]), ancient(str(SIGNAL))]

    def script(self, rule: str) -> Callable[..., list[str]]:
        """The command that runs `scripts/RULE.py`."""
        self._outputs[rule] = []

        def command(wildcards: Any, input: Any) -> list[str]:  # Snakemake records no parameter that takes `input`
            step = self.step(rule, wildcards)
            order = Path(order_folder().name, f"{digest(step.order)}.json")
            shown = step.shown if self._workflow.is_main_process else step.listing
            write_json(order, {"order": step.order, "shown": shown})
            # macOS hides these variables from a shell and from all that it starts.
            hidden = [f"{name}={value}" for name, value in os.environ.items() if name.startswith("DYLD_")]
            return [sys.executable, "-I", "-S", str(PACKAGE / "jobs/start.py"), str(order), *hidden]

        return command

    def resources(self, mem_mb: int = 1000, minutes: int = 10) -> dict[str, Callable[..., int]]:
        """Memory and time for a cluster: a base, more for each MB of data behind the job, doubled on a retry."""

        def megabytes(inputs: list[str]) -> float:
            files = {Path(path) for path in [*inputs, *(f for step in self.behind(inputs) for f in step.user_files)]}
            return sum(file.stat().st_size for file in files if file.is_file() and JOBS not in file.parents) / 1e6

        def scaled(base: int, per_mb: float) -> Callable[..., int]:
            return lambda wildcards, input, attempt: math.ceil(base + per_mb * megabytes(input)) * 2 ** (attempt - 1)

        return {"mem_mb": scaled(mem_mb, 20), "runtime": scaled(minutes, 0.2)}

    def step(self, rule: str, wildcards: Any) -> "Step":
        step = Step(self, rule, dict(sorted(wildcards.items())))
        return self._steps.setdefault(step.name, step)

    def makers(self, paths: Iterable[str | Path]) -> list["Step"]:
        """The jobs that write these files."""
        found = []
        for rule, patterns in self._outputs.items():
            if not patterns:
                escaped = map(re.escape, map(str, getattr(self.rules, rule).output))
                patterns += [re.compile(re.sub(r"\\{(\w+)\\}", r"(?P<\1>.+)", output)) for output in escaped]
            matches = (pattern.fullmatch(str(path)) for path in paths for pattern in patterns)
            found += [self.step(rule, match.groupdict()) for match in matches if match]
        return list(dict.fromkeys(found))

    def behind(self, paths: Iterable[str | Path]) -> list["Step"]:
        """The jobs that write these files, and all the jobs before them."""
        found = self.makers(paths)
        for step in found:
            found += [need for need in step.needs if need not in found]
        return found

    def orders(self, paths: Iterable[str | Path]) -> dict[str, str]:
        """The hash of the order of each job behind these files."""
        return {step.name: digest(step.order) for step in self.behind(paths)}

    def graph(self, path: str) -> dict[str, list[str]]:
        """The rules behind a file, each with the rules that it reads from."""
        steps = self.behind([path])
        rules = [rule for rule in self._outputs if any(step.rule == rule for step in steps)]
        return {rule: sorted({need.rule for s in steps if s.rule == rule for need in s.needs}) for rule in rules}


class Step:
    """One job of a rule, with its wildcards filled in."""

    def __init__(self, jobs: Jobs, rule: str, wildcards: dict[str, str]) -> None:
        self.jobs, self.rule, self.wildcards, self._declared = jobs, rule, wildcards, getattr(jobs.rules, rule)
        self.name = Path(self._fill(self._declared.output.receipt)).parent.relative_to(JOBS).as_posix()

    def _fill(self, value: Any) -> Any:
        if isinstance(value, str):
            return str(value).format_map(self.wildcards)
        if callable(value):
            return value(SimpleNamespace(**self.wildcards))
        return [self._fill(item) for item in value] if isinstance(value, list) else value

    def _param(self, key: str) -> Any:
        return self._fill(self._declared.params.get(key, []))

    @cached_property
    def input(self) -> dict[str, Any]:
        return {key: self._fill(value) for key, value in self._declared.input.items() if key != "watched"}

    @cached_property
    def output(self) -> dict[str, Any]:
        return {key: self._fill(value) for key, value in self._declared.output.items() if key != "receipt"}

    @cached_property
    def _selection(self) -> tuple[dict[str, Any], list[FileSpec]]:
        return select(self.jobs.config, self._param("settings"))

    @cached_property
    def user_files(self) -> list[str]:
        paths = [*(file.path for file in self._selection[1]), *self._param("also_reads")]
        return list(dict.fromkeys(Path(path).as_posix() for path in paths))

    @cached_property
    def needs(self) -> list["Step"]:
        return self.jobs.makers([*paths_in(self.input), *self.user_files])

    @cached_property
    def order(self) -> dict[str, Any]:
        """All that the script is told."""
        params = {key: self._fill(value) for key, value in self._declared.params.items() if key != "script"}
        settings: dict[str, Any] = {section: {} for section in self._param("blank")} | self._selection[0]
        return vars(
            Job(self.name, self.wildcards, self.input, self.output, params, settings, self.user_files, versions())
        )

    @cached_property
    def receipt(self) -> dict[str, Any] | None:
        """None unless the job, its code and all the jobs before it are unchanged."""
        receipt = None if any(need.is_stale for need in self.needs) else valid_receipt(self.name, digest(self.order))
        return receipt if receipt and receipt["code"].items() <= code_checksums().items() else None

    @property
    def is_stale(self) -> bool:
        if self.rule == "download_file":  # a downloaded file is the user's own from then on
            return not Path(self._param("file")["path"]).exists()
        return not self.receipt

    @property
    def shown(self) -> list[str]:
        """The user's files as Snakemake sees them. It would rerun a finished job whose list had changed."""
        return self.receipt["shown"] if self.receipt else self.listing

    @cached_property
    def listing(self) -> list[str]:
        """Snakemake is not shown a file that is absent, which the job explains better, or one that it cannot handle."""
        absent = {Path(file.path): label for label, file in self.jobs.downloads.items() if not Path(file.path).exists()}
        listed = []
        for path in map(Path, self.user_files):
            if path in absent:
                listed.append(str(receipt_path(f"download_file/{absent[path]}")))
            elif self.jobs.makers([path]) or (path.is_file() and "{" not in str(path) and not is_in_future(path)):
                listed.append(str(path))
        return listed


def _time(path: Path) -> float:
    """A file's time as Snakemake takes it. An absent file has none, and counts as the newest."""
    dated = next(filter(Path.exists, [path / ".snakemake_timestamp", path]), None)
    return dated.stat().st_mtime if dated else math.inf


def is_in_future(path: Path) -> bool:
    """Snakemake fails a job that has such an input."""
    return path.exists() and path.stat().st_mtime > time.time()


@functools.cache
def order_folder() -> tempfile.TemporaryDirectory[str]:
    """Private to the user, and gone when the run ends."""
    return tempfile.TemporaryDirectory(prefix="burdenflow-")


def _label(file: FileSpec) -> str:
    """A name for a download that is safe in any path or command."""
    return f"{re.sub(r'[^A-Za-z0-9]', '_', Path(file.path).stem)[:40]}-{digest(file.path)[:6]}"
