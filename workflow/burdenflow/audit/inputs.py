"""Find an edition's config and inputs, and check them against its manifest."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from burdenflow.audit.crate import is_crate
from burdenflow.audit.editions import Edition, mismatch
from burdenflow.audit.manifest import File
from burdenflow.audit.provenance import EXTERNAL
from burdenflow.errors import InputError, listing
from burdenflow.locations import PLACES
from burdenflow.system.content import checksum, files_under, read_json


@dataclass
class FoundInputs:
    sources: dict[str, Path] = field(default_factory=dict)
    """Where each file that matches lies."""
    faults: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    """Files that an archive or a lone report folder does not hold, where no data were supplied."""


def find_inputs(edition: Edition, folders: Sequence[Path] = ()) -> FoundInputs:
    """In the edition's own project first. In the other folders a file may lie anywhere, under its own name."""
    if absent := [folder for folder in folders if not folder.exists()]:
        raise InputError(f"{absent[0]}: there is no such folder. Name the one that holds the data.")
    manifest, found = edition.manifest, FoundInputs()
    supplied = [path for folder in folders for path in files_under(folder, follow_links=True)]
    must_be_there = bool(folders) or (edition.project is not None and not is_crate(edition))
    generated = {item.path for item in manifest.inputs if item.role == "synthetic"}
    for file in [*manifest.config_files, *manifest.inputs]:
        own = _in_project(edition, file)
        namesakes = [path for path in supplied if path.name == Path(file.path).name]
        if not own and (file.path in generated or (file in manifest.config_files and not edition.project)):
            continue  # a rebuild makes the first again, and takes its settings from the manifest
        candidates = [own] if own else namesakes
        if match := next((path for path in candidates if checksum(path) == file.sha256), None):
            found.sources[file.path] = match
        elif candidates:
            found.faults.append(f"{mismatch(file.path, candidates[0], file.sha256)}")
        elif must_be_there:
            hint = " (it lay outside the project: name its folder with --data)" * file.path.startswith(EXTERNAL)
            if folders:
                hint = f" (no file named {Path(file.path).name} lies under {listing(folders)})"
            found.faults.append(f"{file.path}: missing{hint}")
        else:
            found.unchecked.append(file.path)
    return found


def _in_project(edition: Edition, file: File) -> Path | None:
    if not edition.project:
        return None
    places = {} if is_crate(edition) else read_json(edition.project / PLACES) or {}
    path = Path(file.path)
    for name, place in places.items():
        if Path(file.path).is_relative_to(name):
            path = Path(place) / Path(file.path).relative_to(name)
    return edition.project / path if (edition.project / path).is_file() else None
