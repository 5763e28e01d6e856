"""Start a job in a fixed environment: `python -I -S start.py ORDER [NAME=VALUE ...]`."""

import marshal
import os
import socket
import sys

# Nothing of the machine or the moment may reach a result. Threads would change the order of sums.
# The locale is UTF-8, or Python could not start from a checkout whose path has an accent.
FIXED = (
    "OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 VECLIB_MAXIMUM_THREADS=1 PYTHONDONTWRITEBYTECODE= "
    "PYTHONHASHSEED=0 PYTHONUTF8=1 LC_ALL=C.UTF-8 LANGUAGE= TZ=UTC SOURCE_DATE_EPOCH=946684800 MPLBACKEND=agg"
)
# glibc then reuses the memory of large arrays. Asking the kernel for each anew took a third of a large survey's time.
REUSE_MEMORY = "MALLOC_MMAP_MAX_=0 MALLOC_TRIM_THRESHOLD_=1000000000"
JOB = [sys.executable, "-P", "-m", "burdenflow.jobs"]


def environment(*more: str) -> dict[str, str]:
    return os.environ | dict(pair.split("=", 1) for pair in [*FIXED.split(), *REUSE_MEMORY.split(), *more])


def ask_fork_server(order: str) -> bytes:
    """All that the job answers until it ends. Nothing, if no fork server took it."""
    try:
        with socket.socket(socket.AF_UNIX) as server:
            server.connect(f"{order.rpartition('/')[0]}/socket")
            socket.send_fds(server, [b"."], [sys.stdout.fileno(), sys.stderr.fileno()])
            server.sendall(marshal.dumps((order, environment())))
            return server.makefile("rb").read()
    except OSError:
        return b""


if __name__ == "__main__":
    if answer := ask_fork_server(sys.argv[1]):
        sys.exit(not answer.endswith(b"status 0"))
    os.execve(sys.executable, [*JOB, sys.argv[1]], environment(*sys.argv[2:]))
