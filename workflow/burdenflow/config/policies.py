"""Scenarios: what a policy would do to an exposure."""

from collections import Counter
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from burdenflow.config.base import Formula, Name, OneOrMore, Section, Share
from burdenflow.config.constants import OrConstant

CHANGES = ("scale", "shift", "ceiling", "floor", "move", "formula")


def _no_percentage(scale: float) -> float:
    if scale >= 10:
        raise ValueError(f"this multiplies the exposure by {scale:g}. For a cut of 20%, write 0.8; or use a formula.")
    return scale


class Move(Section):
    origins: OneOrMore[Name] = Field(alias="from")
    """The level, or levels, that people leave."""
    to: Name
    """The level whose risk they take."""
    share: OrConstant[Share] = 1
    """The share of them who move."""


class Step(Section):
    scale: OrConstant[Annotated[float, Field(ge=0), AfterValidator(_no_percentage)]] | None = None
    """Multiply the exposure: 0.8 is a cut of 20%."""
    shift: OrConstant[float] | None = None
    """Add to the exposure: -1 is one unit less."""
    ceiling: OrConstant[float] | None = None
    """Lower every exposure above this value to it."""
    floor: OrConstant[float] | None = None
    """Raise every exposure below this value to it."""
    move: OneOrMore[Move] = []
    """Move people between levels. Several moves happen at once."""
    formula: Formula | None = None
    """The new exposure, from `x` and any other variable."""
    where: Formula | None = None
    """Change only the people who meet this condition."""
    share: OrConstant[Share] = 1
    """Change only this share of people, taken at random."""
    exposure: Name | None = None
    """Which exposure changes, where the risk has several."""

    @model_validator(mode="after")
    def _one_change(self) -> Self:
        if len(given := self.given(*CHANGES)) > 1:
            steps = ", ".join(f"{{{key}: ...}}" for key in given)
            raise ValueError(f"the order of {' and '.join(given)} matters. Write them as a list of steps: [{steps}].")
        self.one_of(*CHANGES)
        leaving: Counter[str] = Counter()
        for move in self.move:
            leaving.update(dict.fromkeys(move.origins, move.share))
        if over := [level for level, share in leaving.items() if share > 1 + 1e-9]:
            raise ValueError(f"the shares that leave '{over[0]}' add up to more than 1. Lower them.")
        return self

    @property
    def change(self) -> str:
        return self.given(*CHANGES)[0]


Scenario = Annotated[OneOrMore[Step], Field(min_length=1)]
