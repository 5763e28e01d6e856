"""One run at a time in a folder. The system drops these locks when their process dies, so none is ever left over."""

import fcntl
import functools
import sys
from pathlib import Path
from typing import IO

from burdenflow.errors import InputError
from burdenflow.locations import DERIVED

NO_LOCKS = "Warning: this file system has no locks, so make sure yourself that no other run works in this folder."


def claim_project() -> None:
    """Keep other runs out for as long as this process lives."""
    _claim(Path.cwd())


@functools.cache  # holds the file open, and lets one run read the Snakefile twice, as a module
def _claim(project: Path) -> IO[str]:
    claim = _lock("run", fcntl.LOCK_EX, "Another run is at work in this folder. Wait until it ends, or stop it")
    _lock("jobs", fcntl.LOCK_EX, "A job of a stopped run is still at work in this folder. Wait until it ends").close()
    return claim


def mark_job_alive() -> IO[str]:
    """A job outlives a run that is killed, and must not write beside the next one."""
    return _lock("jobs", fcntl.LOCK_SH, "Another run has started in this folder. Wait until it ends")


def _lock(name: str, kind: int, refusal: str) -> IO[str]:
    DERIVED.mkdir(parents=True, exist_ok=True)
    file = (DERIVED / f".{name}.lock").open("a+")
    try:
        fcntl.flock(file, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        file.close()
        raise InputError(f"{refusal}, then run again.") from None
    except OSError:
        if name == "run":  # Receipts still keep a mix of two runs from verifying.
            print(NO_LOCKS, file=sys.stderr)
    return file
