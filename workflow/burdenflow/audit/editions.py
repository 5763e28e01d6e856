"""Open a finished edition: a project, a report folder or an archive."""

import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from burdenflow.audit.manifest import Manifest, read_manifest
from burdenflow.errors import InputError, located
from burdenflow.locations import MANIFEST, REPORTS, TABLES, UNFINISHED, VALIDATION
from burdenflow.system.content import checksum, files_under

MOST_UNPACKED_BYTES = 20 * 10**9
MOST_MEMBERS = 100_000


@dataclass(frozen=True)
class Edition:
    manifest: Manifest
    intact: bool
    """Whether the manifest is as it was written."""
    reports: Path
    project: Path | None
    """The project or unpacked archive around the report folder, if there is one."""

    @property
    def tables(self) -> Path:
        return self.reports / TABLES.name

    def output(self, path: str) -> Path:
        return self.reports.joinpath(*PurePosixPath(path).parts[1:])

    def faults(self, only: Path = REPORTS) -> list[str]:
        """How the report folder, or a part of it, differs from its manifest."""
        found = [] if self.intact else [f"{MANIFEST}: changed since it was written"]
        if (self.reports / UNFINISHED.name).exists():
            found.append(f"{UNFINISHED}: the last run did not finish, so the report is out of date or incomplete")
        listed = [file for file in self.manifest.outputs if Path(file.path).is_relative_to(only)]
        found += filter(None, (mismatch(file.path, self.output(file.path), file.sha256) for file in listed))
        known = {MANIFEST, UNFINISHED, *(Path(file.path) for file in listed)}
        present = [REPORTS / path.relative_to(self.reports) for path in files_under(self.reports)]
        return found + [
            f"{path}: not in the manifest, so it does not belong in this folder"
            for path in present
            if path.is_relative_to(only) and path not in known and not path.is_relative_to(VALIDATION)
        ]


def mismatch(name: str, path: Path, sha256: str) -> str | None:
    found = checksum(path)
    return None if found == sha256 else f"{name}: {'changed' if found else 'missing'}"


@contextmanager
def open_edition(place: Path) -> Iterator[Edition]:
    with tempfile.TemporaryDirectory(prefix="burdenflow-") as scratch:
        with located("this folder" if place == Path() else str(place)):
            if place.is_file() and place.name != MANIFEST.name:
                _unpack(place, Path(scratch))
                edition = _in_folder(Path(scratch))
            else:
                edition = _in_folder(place.parent if place.is_file() else place)
        yield edition


def _in_folder(folder: Path) -> Edition:
    if not folder.exists():
        raise InputError("there is no such file or folder. Name a project, a report folder or an archive.")
    reports = folder / REPORTS if (folder / REPORTS).is_dir() else folder
    if not (reports / MANIFEST.name).exists():
        raise InputError(
            f"it has no {MANIFEST}, so it holds no finished edition. "
            "In a project, the last run did not finish, or there was none: run `burdenflow run`."
        )
    manifest, intact = read_manifest(reports / MANIFEST.name)
    around = folder if reports != folder else folder.absolute().parent
    is_project = reports != folder or (
        folder.absolute().name == REPORTS.name and (around / manifest.config_file.path).exists()
    )
    return Edition(manifest, intact, reports, around if is_project else None)


def _unpack(path: Path, folder: Path) -> None:
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
            if len(members) > MOST_MEMBERS or sum(member.file_size for member in members) > MOST_UNPACKED_BYTES:
                raise InputError(
                    f"it unpacks to more than {MOST_UNPACKED_BYTES // 10**9} GB or {MOST_MEMBERS:,} files. "
                    "If you trust it, unpack it yourself and name the folder."
                )
            archive.extractall(folder)  # which drops any `..` or leading `/` from a name, and makes no links
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, UnicodeError) as error:
        raise InputError(f"it is no zip archive, or a damaged one ({error}). Get an intact copy.") from None
