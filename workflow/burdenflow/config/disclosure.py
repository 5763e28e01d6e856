"""Which cells are too small to publish."""

from typing import Annotated

from pydantic import Field

from burdenflow.config.base import Positive, Section


class Disclosure(Section):
    min_respondents: Annotated[int, Field(ge=0)] = 10
    """A cell with fewer respondents is withheld. 0 turns the rule off."""
    min_count: Annotated[int, Field(ge=0)] = 10
    """A cell with fewer deaths or cases, but not none, is withheld. 0 turns the rule off."""
    strict: bool = False
    """Replace each count below min_count by half of min_count before anything is computed, so no table reveals it."""
    imprecise_above: Positive = 0.3
    """A figure is flagged when its standard error is more than this share of it."""
