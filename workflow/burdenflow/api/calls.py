"""What the public functions share: checking keywords, passing values on, and naming arguments in errors.

The arguments are checked by the same code as a config's keys, so that a notebook and a report accept the same things.
"""

import functools
import inspect
import keyword
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, ParamSpec, TypeVar

import numpy as np
import pandas as pd

from burdenflow.api.frames import NAME
from burdenflow.errors import InputError, Problem, suggestion

YEAR = "0000"
SURVEY = f"surveys.{YEAR}"
SURVEY_ARGUMENTS = {SURVEY: "", f"{SURVEY}.design": "", f"{SURVEY}.variables": "data", NAME: ""}
P = ParamSpec("P")
R = TypeVar("R")


def explaining_keywords(**refused: str) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Answer an unknown keyword with the nearest known one, or with the reason why it is `refused`.

    A key that Python reserves, as in `**{"except": ...}`, is passed on as `except_`.
    """

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        known = inspect.signature(function).parameters

        @functools.wraps(function)
        def checked(*args: P.args, **keywords: P.kwargs) -> R:
            for key in list(keywords):
                if keyword.iskeyword(key) and f"{key}_" in known and f"{key}_" not in keywords:
                    keywords[f"{key}_"] = keywords.pop(key)
                elif key not in known:
                    raise TypeError(f"unknown argument '{key}'. {refused.get(key) or suggestion(key, known)}")
            return function(*args, **keywords)

        return checked

    return decorate


@contextmanager
def naming_arguments(arguments: Mapping[str, str]) -> Iterator[None]:
    """Report the problems raised inside under the caller's own arguments.

    `arguments` gives the argument for each place, or "" for a place that means nothing to the caller. The keys below a
    place follow it: if `groups` is `by`, then `groups.sex` is `by.sex`.
    """
    names = {**SURVEY_ARGUMENTS, **arguments}

    def argument_at(place: str) -> str:
        keys = place.split(".")
        for depth in range(len(keys), 0, -1):
            if (name := names.get(".".join(keys[:depth]))) is not None:
                return ".".join([name, *keys[depth:]] if name else keys[depth:])
        return place

    try:
        yield
    except InputError as error:
        renamed = (
            Problem(problem.without_config, *dict.fromkeys(filter(None, map(argument_at, problem.places))))
            for problem in map(Problem.of, error.problems)
        )
        raise InputError(*dict.fromkeys(renamed)) from None


def given(arguments: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in arguments.items() if value is not None}


def plain(value: Any) -> Any:
    """A value as YAML would give it: dicts, lists, text and Python's own numbers."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray | pd.Series):
        return [plain(item) for item in value]
    if isinstance(value, bool | np.bool_ | os.PathLike):
        return str(value)
    return value.item() if isinstance(value, np.generic) else value
