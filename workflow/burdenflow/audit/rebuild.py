"""Build an edition again from its inputs, in a folder of its own, and compare."""

import copy
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

from burdenflow.audit.editions import Edition
from burdenflow.audit.manifest import File, Manifest
from burdenflow.audit.number_comparison import first_difference
from burdenflow.audit.provenance import resolved_settings
from burdenflow.config import parse_config
from burdenflow.config.model import files_in
from burdenflow.errors import InputError, located
from burdenflow.locations import CONFIG, PROVENANCE, TABLES
from burdenflow.publish.csv_files import has_rows
from burdenflow.system.content import write_json


def settings_to_rebuild(manifest: Manifest) -> dict[str, Any]:
    """The settings that were given, and each recorded default that this version would fill in differently.

    No other default is written out, because giving a key can mean more than its value: `rates.age` asks for a group
    of that name. For the same reason a recorded default stays out if this version refuses it.
    """
    settings = manifest.config_given
    for path, value in _changed_defaults(manifest.config, resolved_settings(parse_config(settings))):
        with suppress(InputError):
            parse_config(pinned := _with_default(settings, path, value))
            settings = pinned
    return settings


def _changed_defaults(then: Any, now: Any, path: tuple[str | int, ...] = ()) -> Iterator[tuple[Any, Any]]:
    if (
        isinstance(then, list)
        and isinstance(now, list)
        and len(then) == len(now)
        and {*map(type, then + now)} == {dict}
    ):
        then, now = dict(enumerate(then)), dict(enumerate(now))
    if isinstance(then, dict) and isinstance(now, dict):
        for key in (key for key in then if key in now):
            yield from _changed_defaults(then[key], now[key], (*path, key))
    elif then != now:
        yield path, then


def _with_default(settings: Any, path: tuple[Any, ...], value: Any) -> Any:
    """A copy with the value at this path, unless one was given there."""
    if len(path) == 1:
        return settings if path[0] in settings else {**settings, path[0]: value}
    changed = copy.copy(settings)
    inner = settings.get(path[0], {}) if isinstance(settings, dict) else settings[path[0]]
    changed[path[0]] = _with_default(inner, path[1:], value)
    return changed


def rebuild(manifest: Manifest, sources: dict[str, Path], folder: Path, cores: str) -> None:
    with located("the manifest's config"):
        config = parse_config(settings := settings_to_rebuild(manifest))
    # An archive may come from anyone, so its config may name only the files that were supplied and checked.
    listed = {item.path for item in manifest.inputs}
    previous = config.audit.previous_edition
    if any(file.path not in listed or not (file.is_synthetic or file.path in sources) for file in files_in(config)) or (
        previous and not any(Path(path).is_relative_to(previous) for path in listed)
    ):
        raise InputError("The manifest's config names a file that is not among its inputs. Get an intact copy.")
    for item in manifest.inputs:
        if item.role != "synthetic":
            (folder / item.path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(sources[item.path], folder / item.path)
    write_json(folder / CONFIG, settings)

    def builds(target: str) -> bool:
        command = [sys.executable, "-P", "-m", "burdenflow.cli", "run", target, "--cores", cores, "--no-summary"]
        own_workflow_only = ["--profile", "none", "--workflow-profile", "none"]
        return subprocess.call([*command, *own_workflow_only], cwd=folder) == 0

    has_documents = any(not Path(file.path).is_relative_to(TABLES) for file in manifest.outputs)
    # Where a document fails, as the PDF does without Pango, the target `tables` lists all that was built.
    if not (builds("all" if has_documents else "tables") or ((folder / PROVENANCE).exists() and builds("tables"))):
        raise InputError("The rebuild failed, for the reason above, so there is no verdict.")


@dataclass
class Comparison:
    identical: list[str] = field(default_factory=list)
    equal: list[str] = field(default_factory=list)
    """Other bytes, but the same numbers within the tolerance."""
    drawn: list[str] = field(default_factory=list)
    """Documents and figures that have other bytes or were not rebuilt, and whose numbers were not compared."""
    different: list[str] = field(default_factory=list)
    """Each with what differs."""
    added: list[str] = field(default_factory=list)
    """Tables that only the version of the rebuild has."""
    same_software: bool = True


def compare_outputs(published: Edition, rebuilt: Edition) -> Comparison:
    before, after = _by_path(published.manifest.outputs), _by_path(rebuilt.manifest.outputs)
    same_software = all(
        getattr(published.manifest, key) == getattr(rebuilt.manifest, key) for key in ("code", "versions")
    )
    found = Comparison(same_software=same_software)
    for path in {**before, **after}:
        is_table = Path(path).is_relative_to(TABLES)
        if not is_table and path not in before and published.manifest.target == "tables":
            continue
        if is_table and not any(has_rows(edition.output(path)) for edition in (published, rebuilt)):
            found.identical += [path] if before.get(path) == after.get(path) else []
            continue  # a table with its header alone says what an absent one does
        unbuilt = path not in after and rebuilt.manifest.target == "tables"
        if before.get(path) == after.get(path):
            found.identical.append(path)
        elif not is_table and (unbuilt or not same_software):  # other software may draw the same tables another way
            found.drawn.append(path)
        elif path not in before and not same_software and Path(path).stem != "notes":
            found.added.append(path)
        elif path not in before or path not in after:
            found.different.append(f"{path}: only {'published' if path in before else 'rebuilt'}")
        elif not path.endswith((".csv", ".html")):
            found.drawn.append(path)
        elif difference := _difference(path, published, rebuilt, same_software):
            found.different.append(f"{path}: {difference}")
        else:
            found.equal.append(path)
    return found


def _by_path(files: list[File]) -> dict[str, str]:
    return {file.path: file.sha256 for file in files}


def _difference(path: str, published: Edition, rebuilt: Edition, same_software: bool) -> str | None:
    if path.endswith(".csv"):
        return first_difference(published.output(path), rebuilt.output(path), allow_new_columns=not same_software)
    old, new = (_words(edition.output(path)) for edition in (published, rebuilt))
    pair = next(((a, b) for a, b in zip([*old, ""], [*new, ""], strict=False) if a != b), None)
    return pair and f"it reads '{pair[0]}' where the rebuilt one reads '{pair[1]}'"


class _Text(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.words: list[str] = []

    def handle_data(self, data: str) -> None:
        if self.lasttag not in ("script", "style"):
            self.words += data.split()


def _words(page: Path) -> list[str]:
    """What a reader sees, but for checksums, which follow the last bit of a number."""
    text = _Text()
    text.feed(page.read_text(encoding="utf-8", errors="replace"))
    return [re.sub(r"[0-9a-f]{12,}", "", word) for word in text.words]
