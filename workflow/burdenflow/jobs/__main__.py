"""Run one job's script, and write its receipt: `python -m burdenflow.jobs ORDER`. Without one, serve many."""

import runpy
import sys
import traceback
from pathlib import Path
from typing import Any

from burdenflow.config import Config
from burdenflow.errors import InputError, plain_failures
from burdenflow.jobs.fork_server import serve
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
    read = {str(path): checksums([path]) for path in [*map(Path, job.user_files), *paths_in(job.input)]}
    also_writes = [Path(path) for path in job.params.get("also_writes", [])]
    for old in [*map(Path, job.params.get("outdates", [])), *also_writes]:
        remove(old)
    runpy.run_path(str(WORKFLOW / script))["main"](job)
    files = read | {str(path): checksums([path]) for path in [*paths_in(job.output), *also_writes]}
    used = {script: code_checksums()[script], **_loaded(code_checksums())}
    write_json(receipt_path(job.name), {"order": digest(order), "code": used, "files": files, "shown": shown})


def _as_paths(files: dict[str, Any]) -> dict[str, Any]:
    return {key: list(map(Path, value)) if isinstance(value, list) else Path(value) for key, value in files.items()}


def _loaded(code: Checksums) -> Checksums:
    """The modules that the job imported, with the templates and data in and below their subpackages."""
    files = [__file__, *(module.__file__ for name, module in sys.modules.items() if name.startswith("burdenflow"))]
    ours = {Path(file).relative_to(PACKAGE.parent) for file in files if file}
    folders = tuple(f"{file.parent}/" for file in ours if len(file.parts) > 2)
    return {
        name: value
        for name, value in code.items()
        if Path(name) in ours or (name.startswith(folders) and not name.endswith(".py"))
    }


def main(order_file: str) -> int:
    given = read_json(Path(order_file))
    name = given["order"]["name"]
    try:
        with plain_failures(), mark_job_alive():
            remove(JOBS / name / "problems.json")
            run(**given)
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
    code_checksums()  # once for all jobs, and before any of them loads its code
    if sys.argv[1:]:
        sys.exit(main(sys.argv[1]))
    Config.model_rebuild()
    serve(main)
