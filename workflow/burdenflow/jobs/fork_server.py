"""Import the libraries once for a whole run, and fork each job from there. Imports are half of a typical job.

A job is still a process of its own, with the same results. Where no server answers, it starts afresh (`start.py`).
"""

import atexit
import gc
import importlib
import marshal
import os
import select
import socket
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

from burdenflow.jobs.start import JOB, environment

# None of our own modules, since a receipt lists those that its job loaded.
LIBRARIES = ["pandas", "pyarrow.csv", "pyarrow.dataset", "pyarrow.parquet", "scipy.sparse", "scipy.special"]


def start_fork_server(folder: str) -> None:
    """Serve the orders in this private folder, until this process ends."""
    if sys.platform == "linux":  # the system libraries of macOS are not safe to fork
        with suppress(OSError), socket.create_server(f"{folder}/socket", family=socket.AF_UNIX) as listener:
            server = subprocess.Popen(
                JOB, env=environment(), stdin=listener.fileno(), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
            )
            atexit.register(server.wait)
            atexit.register(server.stdout.close)  # type: ignore[union-attr]


def serve(run_job: Callable[[str], int]) -> None:
    """Standard input is the socket. Standard output is a pipe, which breaks when the run ends or is killed."""
    for library in LIBRARIES:
        importlib.import_module(library)
    gc.freeze()
    listener = socket.socket(fileno=0)
    while 1 not in select.select([0, 1], [], [])[0]:
        with listener.accept()[0] as caller:
            if os.fork() == 0:
                os.dup2(os.open(os.devnull, os.O_RDONLY), listener.detach())
                return _answer(socket.socket(fileno=caller.detach()), run_job)
    with suppress(ChildProcessError):
        while True:
            os.wait()


def _answer(caller: socket.socket, run_job: Callable[[str], int]) -> None:
    """Take on the caller's log and environment, and run its job."""
    for stream, log in enumerate(socket.recv_fds(caller, 1, 2)[1], start=1):
        os.dup2(log, stream)
    order, variables = marshal.load(caller.makefile("rb"))
    os.environ.update(variables)
    caller.sendall(b"started ")
    # Snakemake stops a job by ending the caller.
    threading.Thread(target=lambda: caller.recv(1) or os._exit(1), daemon=True).start()
    caller.sendall(b"status %d" % run_job(order))
