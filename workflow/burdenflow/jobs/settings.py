"""Cut out the part of the config that a job uses."""

from collections.abc import Collection
from typing import Any

from pydantic import BaseModel

from burdenflow.config import Config
from burdenflow.config.constants import ConstantSpec, as_written
from burdenflow.config.files import FileSpec
from burdenflow.config.outcomes import Evidence
from burdenflow.config.risks import Risk

SettingPath = str | tuple[str, ...]
EVERYTHING = [*Config.model_fields, "descriptions"]
# Keys that describe and decide no number. A job sees them only if "descriptions" is among its settings.
DESCRIPTIVE = {FileSpec: {"url", "source", "licence"}, Evidence: {"source"}, Risk: {"unit"}, ConstantSpec: {"source"}}


def select(config: Config, paths: Collection[SettingPath]) -> tuple[dict[str, Any], list[FileSpec]]:
    """The settings at paths such as `groups` or `surveys.2018`, and the files that they name."""
    chosen: dict[str, Any] = {}
    files: list[FileSpec] = []
    for path in (path for path in paths if path != "descriptions"):
        *parents, last = path.split(".") if isinstance(path, str) else path
        source: Any = config
        target = chosen
        for key in parents:
            source, target = dict(source)[key], target.setdefault(key, {})
        target[last] = _plain(dict(source)[last], "descriptions" in paths, files)
    return chosen, files


def _plain(value: Any, descriptive: bool, files: list[FileSpec]) -> Any:
    if isinstance(value, FileSpec):
        files.append(value)
    if isinstance(value, BaseModel):
        dropped = {key for kind, keys in DESCRIPTIVE.items() if isinstance(value, kind) for key in keys}
        return {
            field.alias or key: _plain(getattr(value, key), descriptive, files)
            for key, field in type(value).model_fields.items()
            if key in value.model_fields_set and (descriptive or key not in dropped)
        }
    if isinstance(value, dict):
        return {key: _plain(item, descriptive, files) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, descriptive, files) for item in value]
    return as_written(value)
