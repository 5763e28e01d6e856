"""Run one job's script, and write its receipt: `python -m burdenflow.jobs ORDER`."""

import runpy
import sys
import traceback
from pathlib import Path
from typing import Any

from burdenflow.errors import InputError, plain_failures
from burdenflow.jobs.job import Job, paths_in, receipt_path
from burdenflow.jobs.locking import mark_job_alive
from burdenflow.locations import JOBS, LOGS, PACKAGE, WORKFLOW
from burdenflow.system.content import Checksums, checksums, digest, read_json, remove, write_json
from burdenflow.system.software import code_checksums
from burdenflow.system.startup import collect_garbage_rarely


def run(order: dict[str, Any], shown: list[str]) -> None:
    job = Job(**{**order, "input": _as_paths(order["input"]), "output": _as_paths(order["output"])})
    script = f"scripts/{job.name.partition('/')[0]}.py"
    # Taken first, so that a file edited while the job runs makes it stale.
    code, read = (
        code_checksums(),
        {str(path): checksums([path]) for path in [*map(Path, job.user_files), *paths_in(job.input)]},
    )
    also_writes = [Path(path) for path in job.params.get("also_writes", [])]
    for old in [*map(Path, job.params.get("outdates", [])), *also_writes]:
        remove(old)
    runpy.run_path(str(WORKFLOW / script))["main"](job)
    files = read | {str(path): checksums([path]) for path in [*paths_in(job.output), *also_writes]}
    used = {script: code[script], **_loaded(code)}
    write_json(receipt_path(job.name), {"order": digest(order), "code": used, "files": files, "shown": shown})


def _as_paths(files: dict[str, Any]) -> dict[str, Any]:
    return {key: list(map(Path, value)) if isinstance(value, list) else Path(value) for key, value in files.items()}


def _loaded(code: Checksums) -> Checksums:
    """The modules that the job imported, with the templates and data in and below their subpackages."""
    files = [Path(getattr(module, "__file__", None) or "") for module in list(sys.modules.values())]
    ours = {file.relative_to(PACKAGE.parent) for file in files if file.is_relative_to(PACKAGE)}
    folders = tuple(f"{file.parent}/" for file in ours if len(file.parts) > 2)
    return {
        name: value
        for name, value in code.items()
        if Path(name) in ours or (name.startswith(folders) and not name.endswith(".py"))
    }


def main(order: dict[str, Any], shown: list[str]) -> int:
    name = order["name"]
    try:
        with plain_failures(), mark_job_alive():
            remove(JOBS / name / "problems.json")
            run(order, shown)
    except InputError as error:
        print(error, file=sys.stderr)
        problems = error.problems
    except Exception as error:
        traceback.print_exc()
        kind, log = type(error).__name__, LOGS / f"{name}.log"
        problems = (f"The job {name} met a fault in burdenflow itself ({kind}). Please report it, with {log}.",)
    else:
        return 0
    write_json(JOBS / name / "problems.json", problems)
    return 1


if __name__ == "__main__":
    collect_garbage_rarely()
    sys.exit(main(**read_json(Path(sys.argv[1]))))
