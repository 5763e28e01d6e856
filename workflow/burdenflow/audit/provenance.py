"""What goes into an edition, told without anything of the machine that built it."""

from collections.abc import Iterable, Mapping
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import urlsplit

from burdenflow.audit.manifest import File, Input
from burdenflow.config import Config
from burdenflow.config.model import files_in
from burdenflow.errors import InputError
from burdenflow.locations import MANIFEST, REPORTS, TABLES
from burdenflow.system.content import checksum, checksums, digest
from burdenflow.system.software import code_checksums, versions

EXTERNAL = "data/external"


def public_names(config: Config, *others: str) -> dict[str, str]:
    """The name in the manifest of each path in the config. One outside the project is put under data/external/."""
    paths = [*(file.path for file in files_in(config)), *filter(None, [config.audit.previous_edition]), *others]
    names = {path: PurePosixPath(path).as_posix() for path in paths if not _is_outside(path)}
    for path in dict.fromkeys(path for path in paths if path not in names):
        name = Path(path).absolute().name.replace("..", "parent")
        free = (f"{EXTERNAL}/{f'{number}/' if number > 1 else ''}{name}" for number in range(1, len(paths) + 2))
        names[path] = next(candidate for candidate in free if candidate not in names.values())
    return names


def _is_outside(path: str) -> bool:
    return Path(path).is_absolute() or ".." in Path(path).parts


def previous_edition_files(config: Config) -> list[Path]:
    """What the comparison reads: an archive, or a report folder's manifest and tables."""
    if not config.audit.previous_edition:
        return []
    place = Path(config.audit.previous_edition)
    folder = place / REPORTS if (place / MANIFEST).exists() else place
    if folder.resolve() == REPORTS.resolve():
        raise InputError(
            f"audit.previous_edition: each run replaces {REPORTS}/. "
            "Keep the old edition with `burdenflow archive`, and name that file here."
        )
    return [folder / MANIFEST.name, folder / TABLES.name] if place.is_dir() else [place]


def describe_inputs(config: Config) -> list[Input]:
    names = public_names(config)
    for_report = {file.path for file in files_in(config.report)} - {
        file.path for key, section in config if key != "report" for file in files_in(section)
    }
    inputs: dict[str, Input] = {}
    for file in files_in(config):
        earlier = inputs.get(names[file.path])
        inputs[names[file.path]] = Input(
            path=names[file.path],
            sha256=_checksum(file.path),
            role="synthetic" if file.is_synthetic else "report" if file.path in for_report else "data",
            source=(earlier and earlier.source) or file.source,
            licence=(earlier and earlier.licence) or file.licence,
        )
    if edition := config.audit.previous_edition:
        for path in checksums(previous_edition_files(config)):
            name = PurePosixPath(names[edition], Path(path).relative_to(edition)).as_posix()
            inputs[name] = Input(path=name, sha256=_checksum(path), role="previous_edition")
    return list(inputs.values())


def _checksum(path: str) -> str:
    if found := checksum(Path(path)):
        return found
    raise InputError(f"{path}: this file cannot be read. Check its path in the config, and its permissions.")


def describe_files(paths: Iterable[str | Path], names: Mapping[str, str] | None = None) -> list[File]:
    return [File(path=(names or {}).get(path, path), sha256=found) for path, found in checksums(paths).items() if found]


def resolved_settings(config: Config, given_only: bool = False) -> dict[str, Any]:
    names = public_names(config)

    def public(key: str, value: Any) -> Any:
        if isinstance(value, dict):
            return {inner: public(inner, item) for inner, item in value.items()}
        if isinstance(value, list):
            return [public(key, item) for item in value]
        if key == "url" and isinstance(value, str):  # a login or a token may stand before the host or after the path
            url = urlsplit(value)
            return url._replace(netloc=url.netloc.rpartition("@")[2], query="", fragment="").geturl()
        if key in ("path", "in_file", "previous_edition") and isinstance(value, str):
            return names.get(value.replace("\\", "/"), value)
        return value

    return public("", config.model_dump(mode="json", by_alias=True, exclude_unset=given_only))


def describe_edition(config: Config) -> dict[str, Any]:
    """The manifest's fields that are known once the tables are written. The fingerprint covers them, and the tables."""
    facts = {
        "code": digest(code_checksums()),
        "seed": config.seed,
        "versions": versions(indirect=True),
        "config": resolved_settings(config),
        "inputs": [item.model_dump() for item in describe_inputs(config)],
    }
    return {"fingerprint": digest([facts, checksums([TABLES])])[:16], **facts}
