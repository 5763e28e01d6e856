"""The manifest: what went into an edition, and what came out."""

from pathlib import Path, PurePosixPath
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError

from burdenflow.errors import InputError
from burdenflow.system.content import as_json, digest, read_json

FORMAT = 1


def _inside(path: str) -> str:
    if PurePosixPath(path).is_absolute() or ".." in PurePosixPath(path).parts or "\0" in path or not path:
        raise ValueError("the path leaves its folder")
    return path


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class File(Record):
    path: Annotated[str, AfterValidator(_inside)]
    """Relative to the project folder."""
    sha256: str


class Input(File):
    role: Literal["data", "synthetic", "report", "previous_edition"]
    """`report` is a logo, text or template; `synthetic` is made by the workflow itself."""
    source: str | None = None
    licence: str | None = None


class Manifest(Record):
    format: int = FORMAT
    fingerprint: str
    target: Literal["report", "tables"]
    code: str
    seed: int
    versions: dict[str, str]
    config_file: File
    config_includes: list[File] = []
    """The further YAML files that it includes. Readers that do not know this field lose nothing but their checks."""
    config: dict[str, Any]
    """Every setting, with its default filled in."""
    config_given: dict[str, Any]
    """Only those that the user gave, which is what a rebuild runs: giving a key can mean more than its value."""
    inputs: list[Input]
    readings: list[dict[str, str]]
    rules: dict[str, list[str]]
    outputs: list[File]

    @property
    def config_files(self) -> list[File]:
        return [self.config_file, *self.config_includes]

    def sealed(self) -> dict[str, Any]:
        """With a checksum of its own, so that a damaged manifest is told from a damaged output."""
        content = self.model_dump(mode="json")
        return {**content, "checksum": digest(content)}


def read_manifest(path: Path) -> tuple[Manifest, bool]:
    """The manifest, and whether it is byte for byte as it was written."""
    content = read_json(path)
    damaged = InputError("its manifest.json is damaged, or is not one of burdenflow's. Get an intact copy.")
    if not isinstance(content, dict) or not isinstance(content.get("format"), int):
        raise damaged
    if content["format"] > FORMAT:
        raise InputError(
            f"its manifest.json has format {content['format']}, and this burdenflow reads up to {FORMAT}. Upgrade it."
        )
    try:
        manifest = Manifest.model_validate(content)
        rest = {key: value for key, value in content.items() if key != "checksum"}
        return manifest, path.read_bytes() == as_json({**rest, "checksum": digest(rest)}).encode()
    except (ValidationError, UnicodeError):
        raise damaged from None
