"""Run `python -m MODULE` in a fork of a process that has imported Snakemake, which is most of a short command's time.

The fork has imported nothing of burdenflow, so it takes the code that PYTHONPATH names. Jobs start as they always do.
"""

import atexit
import multiprocessing
import os
import runpy
import sys
import tempfile
from pathlib import Path

FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(
    ["snakemake.cli", "snakemake.report.html_reporter", "snakemake_executor_plugin_slurm", "pydantic", "pytest"]
)


def run_module(module, arguments, folder, env):
    """The exit status, and all that was printed."""
    with tempfile.NamedTemporaryFile() as output:
        fork = FORKS.Process(target=_as_main, args=(module, arguments, folder, env, output.name))
        fork.start()
        fork.join()
        return fork.exitcode, Path(output.name).read_text(encoding="utf-8")


def _as_main(module, arguments, folder, env, output):
    assert "burdenflow" not in sys.modules
    file = os.open(output, os.O_WRONLY | os.O_APPEND)
    for stream in (sys.stdout, sys.stderr):
        os.dup2(file, stream.fileno())
        stream.reconfigure(encoding="utf-8", line_buffering=True)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(env)
    sys.path[:0] = filter(None, env.get("PYTHONPATH", "").split(os.pathsep))
    sys.argv[1:] = arguments
    try:
        runpy.run_module(module, run_name="__main__", alter_sys=True)
    finally:
        atexit._run_exitfuncs()  # multiprocessing leaves without them
