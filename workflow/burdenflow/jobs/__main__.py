"""Run one job's script, and write its receipt: `python -m burdenflow.jobs data/derived/jobs/NAME/done`."""

import runpy
import sys
import traceback
from pathlib import Path

from burdenflow.errors import InputError, plain_failures
from burdenflow.jobs.job import SYNTHETIC, Job
from burdenflow.jobs.locking import mark_job_alive
from burdenflow.locations import JOBS, PACKAGE, WORKFLOW
from burdenflow.system.content import Checksums, checksums, remove, write_json
from burdenflow.system.software import code_checksums
from burdenflow.system.startup import collect_garbage_rarely


def run(job: Job) -> None:
    script = f"scripts/{job.rule}.py"
    # Taken first, so that a file edited while the job runs makes it stale.
    code, causes = code_checksums(), job.causes()
    products = [] if job.rule == SYNTHETIC else job.products  # it may refuse its file as the user's own
    for old in [job.folder / "receipt.json", job.folder / "problems.json", *products, *map(Path, job.outdates)]:
        remove(old)
    for path in job.writes:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
    runpy.run_path(str(WORKFLOW / script))["main"](job)
    used = {script: code[script], **_loaded(code)}
    write_json(job.folder / "receipt.json", {"causes": causes, "code": used, "wrote": checksums(job.products)})
    job.mark_done()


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


def main(done: Path) -> int:
    job = Job.named(done.parent.relative_to(JOBS).as_posix())
    try:
        with plain_failures(), mark_job_alive():
            run(job)
    except InputError as error:
        print(error, file=sys.stderr)
        problems = error.problems
    except Exception as error:
        traceback.print_exc()
        kind = type(error).__name__
        problems = (f"The job {job.name} met a fault in burdenflow itself ({kind}). Please report it, with {job.log}.",)
    else:
        return 0
    write_json(job.folder / "problems.json", problems)
    return 1


if __name__ == "__main__":
    collect_garbage_rarely()
    sys.exit(main(Path(sys.argv[1])))
