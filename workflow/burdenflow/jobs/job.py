"""One job as its script sees it, and the receipt that it leaves."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from burdenflow.config import Config
from burdenflow.locations import JOBS
from burdenflow.system.content import checksums, read_json


@dataclass(frozen=True)
class Job:
    name: str
    """The rule and its wildcards, as in `estimate_fractions/2020`."""
    wildcards: dict[str, str]
    input: dict[str, Any]
    """The rule's named inputs, each a path or a list of paths. `output` is alike."""
    output: dict[str, Any]
    params: dict[str, Any]
    settings: dict[str, Any]
    """The part of the config that the rule lists under `settings`."""
    user_files: list[str]
    """The files that those settings name, and any that the rule lists under `also_reads`."""
    versions: dict[str, str]

    @cached_property
    def config(self) -> Config:
        """Only the listed settings. Using another is an error, because its default would be silently wrong."""
        config = Config.model_validate(self.settings)
        in_part = self.settings.keys() - map(str, self.params["settings"])  # as `rates` is by `rates.age`
        for section, listed in [(config, self.settings), *((getattr(config, k), self.settings[k]) for k in in_part)]:
            for unlisted in getattr(type(section), "model_fields", {}).keys() - listed.keys():
                del section.__dict__[unlisted]
        return config


def paths_in(files: dict[str, Any]) -> list[Path]:
    return [Path(path) for value in files.values() for path in (value if isinstance(value, list) else [value])]


def receipt_path(name: str) -> Path:
    return JOBS / name / "receipt.json"


def valid_receipt(name: str, order: str) -> dict[str, Any] | None:
    """A job's receipt, if it is for the order with this hash, and all that the job read and wrote is unchanged."""
    receipt = read_json(receipt_path(name))
    if not isinstance(receipt, dict) or receipt.get("order") != order:
        return None
    return receipt if all(checksums([path]) == then for path, then in receipt["files"].items()) else None
