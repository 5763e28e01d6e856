"""Scale a self-reported exposure up to a known mean: k = target / the survey's mean.

k is an estimate too. A sample that happens to be high gets a low k, so k's error cancels much of the survey's.
"""

from dataclasses import dataclass, replace

import numpy as np

from burdenflow.core.error_sources import Kind
from burdenflow.core.fractions import Fractions
from burdenflow.core.uncertain import Uncertain
from burdenflow.errors import InputError
from burdenflow.estimate.models import CALIBRATION_STEP, calibration_of
from burdenflow.schema.flags import Flag


@dataclass(frozen=True)
class Calibration:
    risk: str
    mean: Uncertain
    """The survey's one mean, over the whole population."""
    n: float
    target: float

    def __post_init__(self) -> None:
        if not self.mean.value[0] > 0:
            raise InputError(
                "calibrate needs a mean exposure above 0 for the whole population. Summaries give one only if they "
                "have a column population, or a row for everybody."
            )

    @property
    def factor(self) -> float:
        return self.target / float(self.mean.value[0])

    @property
    def relative(self) -> Uncertain:
        """k with its error, divided by its estimate."""
        return (self.mean.value / self.mean).shared(f"{calibration_of(self.risk)} from {self.mean.value[0]!r}")

    def carried_into(self, fractions: Fractions, z: float) -> Fractions:
        """A method that leaves the survey's error out leaves k's out too."""
        error = Uncertain(np.ones(1)) if fractions.where(Flag.RISK_ERROR_ONLY).all() else self.relative
        return replace(
            fractions, estimate=fractions.estimate.through(calibration_of(self.risk), error, CALIBRATION_STEP, z)
        )

    @property
    def row(self) -> dict[str, float | str]:
        return {
            **{"risk": self.risk, "n": self.n, "survey_mean": self.mean.value[0], "target": self.target},
            **{"factor": self.factor, "coverage": 1 / self.factor},
            "se": self.factor * np.sqrt(self.relative.variance(Kind.SURVEY)[0]) or np.nan,
        }
