"""From a YAML file to a checked config, or to a list of plain problems."""

import re
import typing
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from burdenflow.config.cross_checks import check_references
from burdenflow.config.includes import Includes
from burdenflow.config.model import Config
from burdenflow.config.yaml_text import read_yaml
from burdenflow.errors import InputError, Problem, Problems, located, suggestion

EXPECTED = {
    "dict_type": "keys with values, such as {name: value}",
    "model_type": "keys with values, such as {name: value}",
    "list_type": "a list, such as [a, b]",
    "tuple_type": "a list, such as [0, 12]",
    "string_type": "text. If it starts with [ or {, put it in quotes",
    "float_type": "a number",
    "float_parsing": "a number, with a decimal point and no unit",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "bool_parsing": "yes or no",
}


def load_config(path: Path) -> Config:
    """Read and check a config file. Each problem names the file and the key."""
    with located(str(path)):
        return parse_config(read_yaml(path))


def parse_config(settings: Any) -> Config:
    """Check settings that are already in memory, as dicts and lists, after reading any files that they include."""
    includes = Includes()
    settings = includes.expanded(settings)
    try:
        config = _validated(settings)
    except InputError as error:
        raise InputError(*map(includes.naming_the_file, error.problems)) from None
    config._included = list(dict.fromkeys(includes.paths))
    return config


def _validated(settings: Any) -> Config:
    try:
        config = Config.model_validate(settings)
    except ValidationError as error:
        problems = Problems()
        problems.add(*(_problem(details, settings) for details in error.errors()))
        raise InputError(*problems.found) from None
    check_references(config)
    return config


def _problem(error: ErrorDetails, settings: Any) -> Problem:
    kind, value, key = error["type"], error["input"], str(error["loc"][-1]) if error["loc"] else ""
    if kind == "extra_forbidden":
        cause = f"unknown key. {suggestion(key, _keys_at(error['loc'][:-1]))}"
        if value is None:
            cause += " If it is the rest of a value that holds a comma, put that value in quotes."
    elif kind == "missing":
        cause = "this key is required. Add it."
    elif kind == "literal_error":
        choices = re.findall(r"'([^']*)'", error["ctx"]["expected"])
        cause = f"'{value}' is not a valid choice. {suggestion(str(value), choices)}"
    elif kind == "value_error":
        cause = str(error["ctx"]["error"])
    elif value is None:
        cause = "this key has no value. Give it one, or remove it."
    elif kind in EXPECTED:
        cause = f"expected {EXPECTED[kind]}" + (f", but found '{value}'." if isinstance(value, str) else ".")
    else:
        cause = error["msg"].replace("Input should", "it must").replace(" after validation", "") + "."
    path = _written_path(error["loc"], settings) + ([key] if kind == "missing" else [])
    return Problem(cause, ".".join(path) or "the top level")


def _written_path(location: tuple[int | str, ...], settings: Any) -> list[str]:
    """The part of pydantic's location that the user wrote, without the steps that shorthands add."""
    path = []
    for step in location:
        if (isinstance(settings, dict) and step in settings) or (isinstance(settings, list) and isinstance(step, int)):
            settings = settings[step]  # type: ignore[index]
            path.append(str(step))
    return path


def _keys_at(location: tuple[int | str, ...]) -> list[str]:
    kind: Any = Config
    for step in location:
        kind = _bare(kind)
        is_section = isinstance(kind, type) and issubclass(kind, BaseModel)
        kind = _fields(kind)[str(step)] if is_section else typing.get_args(kind)[-1]
    return list(_fields(_bare(kind)))


def _fields(section: type[BaseModel]) -> dict[str, Any]:
    return {field.alias or name: field.annotation for name, field in section.model_fields.items()}


def _bare(kind: Any) -> Any:
    """A type without its annotations and without `| None`."""
    while typing.get_origin(kind) not in (None, list, dict):
        kind = typing.get_args(kind)[0]
    return kind
