"""Write an edition as an RO-Crate 1.1 zip (https://w3id.org/ro/crate/1.1)."""

import datetime
import hashlib
import mimetypes
import os
import shutil
import zipfile
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from burdenflow.audit.editions import Edition, mismatch, open_edition
from burdenflow.audit.manifest import Input, Manifest
from burdenflow.errors import InputError
from burdenflow.locations import MANIFEST
from burdenflow.system.content import as_json, checksum, read_json

CRATE, REQUIREMENTS = "ro-crate-metadata.json", "requirements.txt"
FORMAT = 1


def write_archive(edition: Edition, sources: dict[str, Path], target: Path, with_data: bool) -> list[str]:
    """Archive a verified edition, whose config and inputs lie at `sources`. Returns the inputs that were left out."""
    manifest = edition.manifest
    needed = [item for item in manifest.inputs if item.role != "synthetic"]
    taken = [item for item in needed if with_data or _is_public(item, sources[item.path])]
    files = {
        str(MANIFEST): edition.reports / MANIFEST.name,
        **{file.path: edition.output(file.path) for file in manifest.outputs},
        **{file.path: sources[file.path] for file in [*manifest.config_files, *taken]},
    }
    pins = requirements(manifest)
    listed = {name: checksum(path) for name, path in files.items()}
    listed[REQUIREMENTS] = hashlib.sha256(pins.encode()).hexdigest()
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        with zipfile.ZipFile(draft, "w") as archive:
            archive.writestr(_member(CRATE), as_json(_crate(manifest, listed)))
            archive.writestr(_member(REQUIREMENTS), pins)
            for name, path in files.items():
                with path.open("rb") as source, archive.open(_member(name, path.stat().st_size), "w") as member:
                    shutil.copyfileobj(source, member)
        with open_edition(draft) as written:
            if written.manifest != manifest or written.faults() or crate_faults(written):
                raise InputError("The report changed while it was being archived. Try again when no run is at work.")
        _place(draft, target)
    finally:
        draft.unlink(missing_ok=True)
    return [item.path for item in needed if item not in taken]


def _is_public(item: Input, path: Path) -> bool:
    """Whether an input is sure to hold no data. A previous edition is, unless it is a zip with more than an edition."""
    if item.role != "previous_edition" or not zipfile.is_zipfile(path):
        return item.role in ("report", "previous_edition")
    with zipfile.ZipFile(path) as archive, open_edition(path) as old:
        inputs = {item.path: item for item in old.manifest.inputs}
        own = {
            CRATE,
            REQUIREMENTS,
            str(MANIFEST),
            *(f.path for f in [*old.manifest.config_files, *old.manifest.outputs]),
        }
        others = set(archive.namelist()) - own
        return all(name in inputs and _is_public(inputs[name], old.reports.parent / name) for name in others)


def refuse_to_overwrite(target: Path) -> None:
    if os.path.lexists(target):
        raise InputError(f"{target} exists, and an archive never overwrites. Give another name.")


def _place(draft: Path, target: Path) -> None:
    try:
        target.hardlink_to(draft)  # unlike a rename, this fails if the name is taken
    except OSError:
        refuse_to_overwrite(target)
        draft.rename(target)  # a file system without links


def _member(name: str, size: int = 0) -> zipfile.ZipInfo:
    member = zipfile.ZipInfo(name)
    member.compress_type, member.external_attr, member.file_size = zipfile.ZIP_DEFLATED, 0o100644 << 16, size
    return member


def requirements(manifest: Manifest) -> str:
    pins = dict(manifest.versions)
    python, ours = pins.pop("python", ""), pins.pop("burdenflow", "")
    head = f"# Python {python}. Install burdenflow {ours} (code {manifest.code[:16]}) beside these.\n"
    return head + "".join(f"{name}=={version}\n" for name, version in pins.items())


def _crate(manifest: Manifest, listed: dict[str, str | None]) -> dict[str, Any]:
    inputs = {item.path: item for item in manifest.inputs}
    ids = {name: {"@id": quote(name) if name in listed else f"#{quote(name)}"} for name in [*listed, *inputs]}
    known_types = mimetypes.MimeTypes()  # Python's own list, which is the same on every machine
    files = [
        {
            **ids[name],
            "@type": "File" if name in listed else "CreativeWork",
            "name": name,
            "encodingFormat": known_types.guess_type(name)[0],
            "sha256": listed[name] if name in listed else inputs[name].sha256,
            **(_terms(inputs[name]) if name in inputs else {}),
        }
        for name in ids
    ]
    graph: list[dict[str, Any]] = [
        {
            "@id": CRATE,
            "@type": "CreativeWork",
            "conformsTo": {"@id": "https://w3id.org/ro/crate/1.1"},
            "about": {"@id": "./"},
            "version": FORMAT,
        },
        {
            "@id": "./",
            "@type": "Dataset",
            "name": manifest.config["report"]["title"],
            "description": "A burden-of-disease report, with what an audit needs. Run `burdenflow verify` on it.",
            "identifier": manifest.fingerprint,
            "datePublished": datetime.date.today().isoformat(),
            "license": "The publisher's terms apply to the report. An input keeps the licence that is given with it.",
            "hasPart": [ids[name] for name in listed],
            "mentions": {"@id": "#run"},
        },
        {
            "@id": "#run",
            "@type": "CreateAction",
            "name": "burdenflow run",
            "instrument": {"@id": "#burdenflow"},
            "object": [ids[file.path] for file in [*manifest.config_files, *manifest.inputs]],
            "result": [ids[file.path] for file in manifest.outputs],
        },
        {
            "@id": "#burdenflow",
            "@type": "SoftwareApplication",
            "name": "burdenflow",
            "version": manifest.versions.get("burdenflow"),
            "identifier": manifest.code,
        },
        *files,
    ]
    return {
        "@context": ["https://w3id.org/ro/crate/1.1/context", {"sha256": "http://schema.org/sha256"}],
        "@graph": [{key: value for key, value in entity.items() if value is not None} for entity in graph],
    }


def _terms(item: Input) -> dict[str, str | None]:
    return {"creditText": item.source, "license": item.licence}


def is_crate(edition: Edition) -> bool:
    return bool(edition.project and (edition.project / CRATE).exists())


def crate_faults(edition: Edition) -> list[str]:
    """How an archive's files differ from its own list of them."""
    assert edition.project
    try:
        graph = read_json(edition.project / CRATE)["@graph"]
        version = next(entity["version"] for entity in graph if entity["@id"] == CRATE)
        if version > FORMAT:
            raise InputError(f"The archive has format {version}, and this burdenflow reads up to {FORMAT}. Upgrade it.")
        files = {unquote(entity["@id"]): entity["sha256"] for entity in graph if entity["@type"] == "File"}
    except (TypeError, KeyError, StopIteration):
        return [f"{CRATE}: damaged"]
    if any(Path(name).is_absolute() or ".." in Path(name).parts for name in files):
        return [f"{CRATE}: damaged"]
    return list(filter(None, (mismatch(name, edition.project / name, sha256) for name, sha256 in files.items())))
