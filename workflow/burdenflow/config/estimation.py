"""Estimators and intervals."""

from typing import Annotated, Literal

from pydantic import Field

from burdenflow.config.base import Positive, Section

Method = Literal[
    "empirical", "approximate", "approximate_published", "standard", "mixture", "kernel", "huber", "bounds"
]
CountMethod = Literal[
    "empirical",
    "approximate",
    "approximate_published",
    "kernel",
    "huber",
    "standard_gamma",
    "standard_lognormal",
    "standard_normal",
    "standard_weibull",
    "mixture_gamma",
    "mixture_lognormal",
    "mixture_normal",
    "mixture_weibull",
    "mixture_gamma_truncated",
    "mixture_lognormal_truncated",
    "mixture_normal_truncated",
    "mixture_weibull_truncated",
]
DEFAULT_METHODS: list[Method] = ["empirical", "approximate", "standard", "mixture"]


class Interval(Section):
    method: Literal[
        "mover_skew", "mover", "wald", "bootstrap", "bayesian_bootstrap", "linear", "loglinear", "inverse", "one2one"
    ] = "mover_skew"
    """How the limits are computed."""
    level: Annotated[float, Field(ge=0.5, lt=1)] = 0.95
    """The confidence level, as a fraction."""
    draws: Annotated[int, Field(ge=100, le=100_000)] = 1000
    """The number of draws of a bootstrap."""
    force_min: bool = False
    """With `inverse` or `one2one`: keep the lower limit from falling below 0."""


class Mixture(Section):
    truncate_at: Positive | None = None
    """The upper bound of truncated mixtures. The default is the survey's largest value, rounded up."""


class Kernel(Section):
    type: Literal["gaussian", "epanechnikov", "rectangular", "triangular", "biweight", "cosine", "optcosine"] = (
        "gaussian"
    )
    """The kernel's shape."""
    bandwidth: Literal["nrd0", "nrd", "ucv", "bcv", "SJ"] | Positive = "SJ"
    """The kernel's standard deviation, or the rule that chooses it."""
    adjust: Positive = 1
    """A multiplier of the bandwidth."""


class Huber(Section):
    k: Positive = 1.345
    """How many robust standard deviations a relative risk may lie from the centre before it is pulled in."""


class Sensitivity(Section):
    analyses: list[Literal["exposure", "parameter", "leave_out", "scenarios"]] = []
    """Which to run."""
    leave_out: Annotated[int, Field(ge=1)] = 100
    """The most people that `leave_out` removes."""
    scales: list[Annotated[float, Field(ge=0)]] = [0.5, 0.6, 0.7, 0.8, 0.9, 1]
    """The values of a in the scenarios a·x + b."""
    shifts: list[float] = []
    """The values of b. The default runs from 0 to about one SD of the exposure, in the healthy direction."""
