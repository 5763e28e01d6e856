"""Say why a file could not be read: it is damaged, it is past a limit, or burdenflow itself is at fault.

The error's own words are never shown, because they may quote the file's content.
"""

import csv
import errno
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from burdenflow.errors import DISK_FULL, InputError
from burdenflow.readers.limits import LINE_BYTES
from burdenflow.readers.source import Source

# The libraries that decode a format. When one of them gives up, the file is the cause.
_DECODERS = (
    *("zipfile", "gzip", "bz2", "lzma", "_lzma", "zlib", "xml.parsers.expat"),
    *("dbfread", "pyarrow.parquet", "pyreadstat", "python_calamine", "pyo3_runtime", "rdata"),
)


@contextmanager
def explained(source: Source) -> Iterator[None]:
    try:
        yield
    except (InputError, ImportError):
        raise
    except BaseException as error:
        # A panic in a Rust library is the only failure that is no Exception.
        if not isinstance(error, Exception) and type(error).__module__ != "pyo3_runtime":
            raise
        raise InputError(_cause(error, source.detected.get("format", "data"))) from None


def _cause(error: BaseException, kind: str) -> str:
    name = type(error).__name__
    if isinstance(error, OSError) and error.errno and error.strerror:
        return DISK_FULL if error.errno in (errno.ENOSPC, errno.EDQUOT) else f"it cannot be read: {error.strerror}."
    if isinstance(error, MemoryError):
        return "it does not fit into memory. Save a file with only the columns that you need."
    if isinstance(error, csv.Error) and "field limit" in str(error):
        return (
            f"it has a cell or a line longer than the limit of {LINE_BYTES // 1024**2} MB. "
            'Shorten it, or look for a quote (") that is never closed.'
        )
    if name == "PasswordError":
        return "it is locked with a password. Save a copy without one."
    frames = list(traceback.walk_tb(error.__traceback__))
    modules = [frame.f_globals.get("__name__", "") for frame, _ in frames]
    ours = max(place for place, module in enumerate(modules) if module.startswith("burdenflow."))
    if not any(module.startswith(_DECODERS) for module in [type(error).__module__, *modules[ours + 1 :]]):
        return (
            f"burdenflow itself failed while reading it ({name} in {modules[ours]}, line {frames[ours][1]}). The file "
            "may be sound. Please report this, and meanwhile save the table in another format."
        )
    if isinstance(error, NotImplementedError | RecursionError):
        advice = "Unpack it yourself" if kind == "zip" else "Save the table alone, as CSV, or get the file again"
        return f"it uses a feature of the {kind} format that burdenflow cannot read. {advice}."
    return (
        f"it starts like a {kind} file, but cannot be read to its end ({name}). "
        "It is damaged, cut short or locked with a password: get the file again."
    )
