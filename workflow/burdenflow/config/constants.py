"""Named constants: numbers with an error of their own, such as a reference level that is known only within a range.

Where a risk or a scenario names one, the loaded config holds its central value, marked with the name. So whatever reads
the config sees a plain number, and `with_constants` gives the same settings at other values.
"""

from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from typing import Annotated, Any, Self, TypeVar

from pydantic import BaseModel, WrapSerializer, WrapValidator, model_validator

from burdenflow.config.base import Section, shorthand
from burdenflow.errors import suggestion

Z_95 = 1.959964
T = TypeVar("T")

DECLARED: ContextVar[Mapping[str, float]] = ContextVar("constants")
"""The central values, while a config is being checked."""


class ConstantSpec(Section):
    value: float | None = None
    """The estimate."""
    ci: tuple[float, float] | None = None
    """Its 95% interval. Without one, the value is exact."""
    uniform: tuple[float, float] | None = None
    """In place of a value: a range, in which every number is equally likely."""
    source: str | None = None
    """The publication that it comes from."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.one_of("value", "uniform") == "uniform" and self.ci:
            raise ValueError("ci has no meaning beside uniform. Remove it.")
        if not self.limits[0] <= self.estimate <= self.limits[1]:
            raise ValueError("the limits must lie on either side of the value, with the lower one first.")
        return self

    @property
    def estimate(self) -> float:
        return sum(self.uniform) / 2 if self.uniform else self.value or 0

    @property
    def limits(self) -> tuple[float, float]:
        if self.uniform:
            reach = 0.475 * (self.uniform[1] - self.uniform[0])
            return self.estimate - reach, self.estimate + reach
        return self.ci or (self.estimate, self.estimate)

    def at(self, standard_errors: float) -> float:
        """At ± 1.96 it stands at its own limits."""
        value = self.estimate + abs(standard_errors) / Z_95 * (self.limits[int(standard_errors > 0)] - self.estimate)
        return min(max(value, self.uniform[0]), self.uniform[1]) if self.uniform else value


Constant = Annotated[ConstantSpec, shorthand("value", (str, int, float))]


class Named:
    """A value that came from a constant."""

    written: str
    """Its name, perhaps with a minus sign before it."""

    @property
    def name(self) -> str:
        return self.written.removeprefix("-")


class NamedNumber(float, Named):
    pass


class NamedText(str, Named):
    pass


def _value_of(written: str, values: Mapping[str, float]) -> float:
    return -values[written[1:]] if written.startswith("-") else values[written]


def _resolved(value: Any, validate: Any) -> Any:
    declared = DECLARED.get({})
    if isinstance(value, Named):
        return value
    if not isinstance(value, str) or value.removeprefix("-") not in declared:
        try:
            return validate(value)
        except ValueError:
            if declared and isinstance(value, str) and value.removeprefix("-").isidentifier():
                raise ValueError(
                    f"'{value}' is neither a number nor a constant. {suggestion(value, declared)}"
                ) from None
            raise
    checked = validate(_value_of(value, declared))
    named = NamedText(checked) if isinstance(checked, str) else NamedNumber(checked)
    named.written = value
    return named


def as_written(value: Any) -> Any:
    return value.written if isinstance(value, Named) else value


def _dumped(value: Any, dump: Any) -> Any:
    return value.written if isinstance(value, Named) else dump(value)


OrConstant = Annotated[T, WrapValidator(_resolved), WrapSerializer(_dumped)]


def constants_in(value: Any) -> Iterator[str]:
    """The constants that stand for numbers in a part of the config. Those in formulas are not among them."""
    if isinstance(value, Named):
        yield value.name
    elif isinstance(value, BaseModel | dict | list | tuple):
        for item in value if isinstance(value, list | tuple) else dict(value).values():
            yield from constants_in(item)


def with_constants(value: Any, values: Mapping[str, float]) -> Any:
    """A part of the config, with its constants at these values."""
    if isinstance(value, Named):
        return (repr if isinstance(value, str) else float)(float(_value_of(value.written, values)))
    if isinstance(value, BaseModel):
        return value.model_copy(
            update={key: with_constants(getattr(value, key), values) for key in value.model_fields_set}
        )
    if isinstance(value, dict):
        return {key: with_constants(item, values) for key, item in value.items()}
    return type(value)(with_constants(item, values) for item in value) if isinstance(value, list | tuple) else value
