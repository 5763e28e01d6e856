"""Know files by their content, and write them whole or not at all."""

import hashlib
import json
import os
import re
import shutil
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

Checksums = dict[str, str | None]  # None stands for a file that cannot be read

LITTER = re.compile(r"\.|~\$|Thumbs\.db$|desktop\.ini$")
CLOCK_TICK = 2  # seconds within which a file system may give two changes the same time

_known: dict[tuple[int, ...], str] = {}


def checksum(path: Path) -> str | None:
    try:
        status = path.stat()
        # No program can set a file's change time back, unlike its modification time.
        state = (status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
        if state in _known or not path.is_file():
            return _known.get(state)
        settled = time.time() - status.st_ctime > CLOCK_TICK
        with path.open("rb") as file:
            found = hashlib.file_digest(file, "sha256").hexdigest()
        if settled:
            _known[state] = found
        return found
    except OSError:
        return None


def files_under(path: Path, follow_links: bool = False) -> list[Path]:
    """A file itself, or a folder's files without those that editors and systems leave behind."""
    if not path.is_dir():
        return [path]
    found = []
    for folder, folders, names in os.walk(path, followlinks=follow_links):
        folders[:] = [name for name in folders if not name.startswith(".") and name != "__pycache__"]
        found += [Path(folder, name) for name in names if not LITTER.match(name)]
    return sorted(found)


def checksums(paths: Iterable[str | Path]) -> Checksums:
    return {file.as_posix(): checksum(file) for path in paths for file in files_under(Path(path))}


def as_json(value: Any) -> str:
    return json.dumps(value, indent=1, ensure_ascii=False) + "\n"


def digest(value: Any) -> str:
    return hashlib.sha256(as_json(value).encode()).hexdigest()


def read_json(path: Path) -> Any:
    """None for a file that is absent or damaged."""
    try:
        return json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        return None


def write_json(path: Path, value: Any) -> None:
    """Leaves a file that already says the same untouched."""
    content = as_json(value).encode()
    if path.is_file() and path.read_bytes() == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
