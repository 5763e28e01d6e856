"""Exposure distributions whose true PAF is known."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import integrate

from burdenflow.core.columns import Floats
from burdenflow.core.families import FAMILIES
from burdenflow.core.parameters import log_se

# Chan et al. 2022, section 4: type 2 diabetes per daily serving of sugary drinks
RATIO, RATIO_LIMITS = 1.27, (1.16, 1.38)
BETA, BETA_SE = float(np.log(RATIO)), log_se(*RATIO_LIMITS)
BOUND = 12.0
# Their Table 3 took the normal's SD of 1.37 for a variance. So do we, or the rows could not be compared.
SIMULATED = {"lognormal": (0.05, 0.98), "normal": (1.56, 1.37**0.5), "weibull": (1.2, 1.66)}


@dataclass(frozen=True)
class Population:
    """A share of zeros, and a family cut to [0, 12]."""

    family: str
    p0: float

    @property
    def _distribution(self) -> tuple[Any, tuple[float, ...]]:
        family = FAMILIES[self.family]
        return family.distribution, family.arguments(*SIMULATED[self.family])

    @property
    def mean_risk(self) -> float:
        """By adaptive quadrature, which no estimator uses."""
        distribution, arguments = self._distribution
        below, above = distribution.cdf([0, BOUND], *arguments)
        integral, _ = integrate.quad(lambda x: np.exp(BETA * x) * distribution.pdf(x, *arguments), 0, BOUND)
        return self.p0 + (1 - self.p0) * integral / (above - below)

    @property
    def paf(self) -> float:
        return 1 - 1 / self.mean_risk

    def quantile(self, probability: Floats) -> Floats:
        distribution, arguments = self._distribution
        below, above = distribution.cdf([0, BOUND], *arguments)
        x, positive = np.zeros_like(probability), probability > self.p0
        within = (probability[positive] - self.p0) / (1 - self.p0)
        x[positive] = distribution.ppf(below + within * (above - below), *arguments)
        return x


def binary_paf(prevalence: Any, ratio: float) -> Any:
    """Levin's formula, for one prevalence or an array of them."""
    return 1 - 1 / (1 + prevalence * (ratio - 1))
