"""Rules for a kernel's standard deviation, named as in R's `density`, with weights and Kish's effective n."""

from collections.abc import Callable

import numpy as np
from scipy import optimize

from burdenflow.core.columns import Floats
from burdenflow.core.weighted import quantile

BINS = 4096


def bandwidth(x: Floats, weight: Floats, rule: str) -> float:
    """The bandwidth for exposures `x` with their `weight`, both (people,). NaN without spread, or without a solution.

    `nrd0` is 0.9 · min(SD, IQR / 1.34) · n^−0.2, and `nrd` has 1.06 for 0.9. `SJ` is Sheather and Jones's rule.
    `ucv` and `bcv` minimise the unbiased and the biased cross-validation score.
    """
    if len(x) < 2 or np.ptp(x) == 0:
        return np.nan
    shares = weight / weight.sum()
    n = 1 / (shares @ shares)
    sd = np.sqrt(shares @ (x - shares @ x) ** 2 * n / (n - 1))
    iqr = float(np.diff(quantile(x, weight, [0.25, 0.75]))[0])
    if rule in ("nrd0", "nrd"):
        return (0.9 if rule == "nrd0" else 1.06) * (min(sd, iqr / 1.34) or sd) * n**-0.2

    mass, edges = np.histogram(x, BINS, weights=shares)
    pairs = np.correlate(mass, mass, "full")[BINS - 1 :] * np.append(1, np.full(BINS - 1, 2))
    gaps = edges[:-1] - edges[0]

    def over_pairs(term: Callable[[Floats], Floats], h: float) -> float:
        """The mean of a function of (distance / h)² over all pairs of people, each with themselves too."""
        return float(pairs @ term((gaps / h) ** 2))

    widest = 1.144 * sd * n**-0.2
    if rule == "SJ":
        return _sheather_jones(over_pairs, n, min(sd, iqr / 1.349) or sd, widest)
    term = CROSS_VALIDATION[rule]

    def score(h: float) -> float:
        return (1 / n + over_pairs(term, h) - float(term(np.zeros(1))[0]) / n) / h

    options = {"xatol": 1e-8 * widest}
    return float(optimize.minimize_scalar(score, bounds=(widest / 10, widest), method="bounded", options=options).x)


CROSS_VALIDATION: dict[str, Callable[[Floats], Floats]] = {
    "ucv": lambda d: np.exp(-d / 4) - np.sqrt(8) * np.exp(-d / 2),
    "bcv": lambda d: np.exp(-d / 4) * (d**2 - 12 * d + 12) / 64,
}


def _sheather_jones(over_pairs: Callable[..., float], n: float, scale: float, widest: float) -> float:
    """Solve h = (2√π · n · R(f″))^−0.2, where the roughness R(f″) is estimated with a pilot bandwidth."""

    def roughness(order: int, h: float) -> float:
        hermite = np.polynomial.HermiteE.basis(order)
        mean = over_pairs(lambda d: hermite(np.sqrt(d)) * np.exp(-d / 2), h)
        return abs(mean) * n / (n - 1) / (h ** (order + 1) * np.sqrt(2 * np.pi))

    pilot = 1.357 * (roughness(4, 1.24 * scale * n ** (-1 / 7)) / roughness(6, 1.23 * scale * n ** (-1 / 9))) ** (1 / 7)

    def equation(h: float) -> float:
        return (2 * np.sqrt(np.pi) * n * roughness(4, pilot * h ** (5 / 7))) ** -0.2 - h

    # Heaped data give several roots, so walk down to the widest.
    for h in 4 * widest * 0.7 ** np.arange(30):
        if equation(h) > 0 >= equation(h / 0.7):
            return float(optimize.brentq(equation, h, h / 0.7, xtol=1e-12 * widest))
    return np.nan
