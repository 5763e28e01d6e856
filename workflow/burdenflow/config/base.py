"""What every section of the config shares."""

from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from burdenflow.notation.formulas import parse

T = TypeVar("T")


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
    )

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) not in (None, [], {})]

    def one_of(self, *keys: str) -> str:
        given = self.given(*keys)
        if len(given) != 1:
            found = f" It has {' and '.join(given)}." if given else ""
            raise ValueError(f"give exactly one of {', '.join(keys)}.{found}")
        return given[0]


def shorthand(key: str, kind: type | tuple[type, ...] = str) -> BeforeValidator:
    """Let a bare value stand for `{key: value}`."""
    return BeforeValidator(lambda value: {key: value} if isinstance(value, kind) else value)


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _parsed(text: str) -> str:
    parse(text)
    return text


OneOrMore = Annotated[list[T], BeforeValidator(_as_list)]
Name = Annotated[str, Field(min_length=1)]
Formula = Annotated[str, AfterValidator(_parsed)]
Share = Annotated[float, Field(ge=0, le=1)]
Positive = Annotated[float, Field(gt=0)]
