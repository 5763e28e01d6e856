"""How fractions become counts and rates."""

from typing import Literal

from burdenflow.config.base import Name, OneOrMore, Positive, Section
from burdenflow.config.count_tables import Population


class Attribution(Section):
    burden_errors: Literal["together", "independent"] = "together"
    """Whether the errors of one year's burden counts move together."""
    borrow_across: OneOrMore[Name] = []
    """A cell with burden but no surveyed people takes the fraction of the margin over these groups."""


class Rates(Section):
    population: Population | None = None
    """A table of year, group columns and value. The default is the sum of the survey's weights."""
    standards: OneOrMore[Literal["who", "european", "us"]] = ["who"]
    """The standard populations: WHO 2000-2025, European 2013, US 2000."""
    own_standard: dict[Name, Positive] = {}
    """A standard of your own: the size of each age band."""
    age: Name = "age"
    """The group that holds age bands."""
