"""The jobs of a project, as the rule files declare them."""

import graphlib
import math
import os
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from burdenflow.config import Config
from burdenflow.config.files import SYNTHETIC_FOLDER, FileSpec
from burdenflow.errors import InputError
from burdenflow.jobs.job import DOWNLOAD, SYNTHETIC, Job
from burdenflow.jobs.settings import select
from burdenflow.locations import JOBS, LOGS, REPORTS, UNFINISHED
from burdenflow.system.content import digest, remove, write_json
from burdenflow.system.software import versions

EVERYTHING = tuple(Config.model_fields)


class Plan:
    def __init__(self, config: Config) -> None:
        self.config = config
        self.jobs: dict[str, Job] = {}
        self.results: list[str] = []
        self._downloads: dict[str, FileSpec] = {}

    def add(
        self,
        name: str,
        *,
        settings: Iterable[str] = (),
        blank: Iterable[str] = (),
        descriptive: bool = False,
        params: Mapping[str, Any] | None = None,
        needs: Iterable[str] = (),
        reads: Iterable[str | Path] = (),
        writes: Iterable[str | Path] = (),
        result: bool = False,
    ) -> str:
        """Declare the job `rule` or `rule/part`, which `scripts/rule.py` carries out.

        It reads the files that its `settings` name. It sees `source`, `licence`, `unit` and `url` only if
        `descriptive`. A `blank` section, which it looks at but which cannot change its results, it sees as empty.
        The tables that a `result` saves are published, and its `readings` go into the manifest.
        """
        chosen, files = select(self.config, settings, descriptive)
        makers = [self._synthetic(file) for file in files if file.is_synthetic]
        self._downloads |= {file.path: file for file in files if file.url and not file.is_synthetic}
        self.jobs[name] = Job(
            name=name,
            settings={section: {} for section in blank} | chosen,
            params=dict(params or {}),
            needs=list(dict.fromkeys([*needs, *makers])),
            reads=list(dict.fromkeys([*(file.path for file in files), *map(str, reads)])),
            writes=[str(path) for path in writes],
            versions=versions(),
        )
        if result:
            self.results.append(name)
        return name

    def _synthetic(self, file: FileSpec) -> str:
        return self.add(f"{SYNTHETIC}/{_label(file.path)}", settings=["seed"], writes=[file.path])

    def of(self, *rules: str) -> list[str]:
        return [name for name, job in self.jobs.items() if job.rule in rules]

    def upstream(self, *names: str) -> list[str]:
        """These jobs and all that they rest on. Names not declared yet are passed over."""
        found: set[str] = set()
        waiting = list(names)
        while waiting:
            name = waiting.pop()
            if name in self.jobs and name not in found:
                found.add(name)
                waiting += self.jobs[name].needs
        return [name for name in self.jobs if name in found]

    def rule_graph(self, name: str) -> dict[str, list[str]]:
        """The rules behind a job, each with the rules that it reads from."""
        graph: dict[str, set[str]] = {}
        for job in (self.jobs[name] for name in self.upstream(name)):
            graph.setdefault(job.rule, set()).update(need.partition("/")[0] for need in job.needs)
        return {rule: sorted(needs - {rule}) for rule, needs in graph.items()}

    # What a rule says to Snakemake. `name` may hold the wildcard {part}.

    @staticmethod
    def done(name: str) -> str:
        return f"{JOBS}/{name}/done"

    @staticmethod
    def log(name: str) -> str:
        return f"{LOGS}/{name}.log"

    def inputs(self, name: str) -> Callable[[Any], list[str]]:
        def waits_for(wildcards: Any) -> list[str]:
            job = self.jobs[name.format_map(dict(wildcards.items()))]
            return [*map(self.done, self._awaited(job)), str(job.folder / "due")]

        return waits_for

    def resources(self, name: str, mem_mb: int = 1000, minutes: int = 10) -> dict[str, Callable[..., int]]:
        """Memory and time for a cluster: a base, more for each MB of data behind the job, doubled on a retry."""

        def scaled(base: int, per_mb: float) -> Callable[..., int]:
            def amount(wildcards: Any, attempt: int) -> int:
                behind = self.upstream(name.format_map(dict(wildcards.items())))
                files = {Path(path) for job in behind for path in self.jobs[job].reads}
                megabytes = sum(file.stat().st_size for file in files if file.is_file()) / 1e6
                return math.ceil(base + per_mb * megabytes) * 2 ** (attempt - 1)

            return amount

        return {"mem_mb": scaled(mem_mb, 20), "runtime": scaled(minutes, 0.2)}

    def settle(self) -> None:
        """Write each job's stamp, and leave a `done` file just where the job need not run."""
        self._refuse_inputs_among_outputs()
        for path, file in self._downloads.items():
            # The file is the user's from then on, so it is no output, which Snakemake might delete.
            self.add(f"{DOWNLOAD}/{_label(path)}", params={"file": file.model_dump(mode="json", by_alias=True)})
        finished: dict[str, int] = {}
        awaited = {name: self._awaited(job) for name, job in self.jobs.items()}
        for name in graphlib.TopologicalSorter(awaited).static_order():
            job = replace(self.jobs[name], outdates=self._outdated_by(self.jobs[name]))
            write_json(job.folder / "stamp.json", asdict(job))
            is_current = all(need in finished for need in awaited[name]) and _is_current(job)
            due = job.folder / "due"
            if not (is_current and due.exists()):
                write_json(due, time.time_ns())
            if is_current:
                earlier = [_keep(due, not_before=[]), *(finished[need] for need in awaited[name])]
                finished[name] = _keep(job.mark_done(), not_before=earlier)
            else:
                remove(Path(self.done(name)))

    def _awaited(self, job: Job) -> list[str]:
        return [*job.needs, *(f"{DOWNLOAD}/{_label(path)}" for path in job.reads if path in self._downloads)]

    def _outdated_by(self, job: Job) -> list[str]:
        if not job.writes or job.rule == SYNTHETIC:
            return []
        later = [other for other in self.jobs.values() if other.writes and job.name in self.upstream(*other.needs)]
        published = {path for other in later for path in other.writes if Path(path).is_relative_to(REPORTS)}
        return sorted(published - {str(UNFINISHED)})

    def _refuse_inputs_among_outputs(self) -> None:
        made = {path for job in self.jobs.values() if job.rule == SYNTHETIC for path in job.writes}
        written = [Path(path).resolve() for job in self.jobs.values() for path in job.writes if path not in made]
        for path in dict.fromkeys(path for job in self.jobs.values() for path in job.reads):
            if path in made and ".." in Path(path).parts:
                raise InputError(f"{path}: a path under {SYNTHETIC_FOLDER} cannot hold '..'. Write it directly.")
            refuse_among_outputs(path, written)

    def prune(self) -> None:
        """Remove the intermediates of jobs that the config no longer has."""
        for stamp in list(JOBS.glob("**/stamp.json")):
            if stamp.parent.relative_to(JOBS).as_posix() not in self.jobs:
                remove(stamp.parent)


def refuse_among_outputs(path: str | Path, written: Iterable[Path] = ()) -> None:
    resolved = Path(path).resolve()
    if any(resolved.is_relative_to(place) for place in [*written, JOBS.resolve(), REPORTS.resolve()]):
        raise InputError(f"{path}: this place is for what a run writes, not for inputs. Move the file to data/.")


def _label(path: str) -> str:
    """A name for a file's job that is safe in any path or command."""
    stem = "".join(letter if letter.isascii() and letter.isalnum() else "_" for letter in Path(path).stem)
    return f"{stem[:40]}-{digest(path)[:6]}"


def _is_current(job: Job) -> bool:
    return Path(job.params["file"]["path"]).exists() if job.rule == DOWNLOAD else job.receipt_holds()


def _keep(marker: Path, not_before: list[int]) -> int:
    """Give a marker a time stamp that makes Snakemake agree, whatever a copy or a touch did to it."""
    found = marker.stat().st_mtime_ns
    wanted = max([min(found, time.time_ns()), *not_before])
    if wanted != found:
        os.utime(marker, ns=(wanted, wanted))
    return wanted
