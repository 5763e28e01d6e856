"""The attributable fraction and the impact fraction of one risk."""

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from burdenflow.api.calls import explaining_keywords
from burdenflow.api.frames import Summaries
from burdenflow.api.result import Result
from burdenflow.api.single_risk import fraction_of

Column = ArrayLike | str
Exposure = Column | Sequence[str] | Summaries
Keys = Mapping[str, Any]
Number = float | str  # the name of a constant may stand for a number
Step = Keys | Callable[[Any], ArrayLike]

GIVEN_FRACTION = "A published fraction has no exposure to estimate it from. To count deaths with it, use analyse."


@explaining_keywords(fraction=GIVEN_FRACTION)
def paf(
    exposure: Exposure,
    *,
    data: pd.DataFrame | None = None,
    by: str | Sequence[str] | Keys | None = None,
    method: str | Sequence[str] | None = "auto",
    rr: Number | None = None,
    ci: Sequence[float] | Literal["none"] | None = None,
    per: Number | None = None,
    form: Literal["exponential", "linear", "quadratic"] | None = None,
    levels: Mapping[Any, Keys] | None = None,
    points: Sequence[Keys] | None = None,
    formula: str | Callable[[Any, np.ndarray], ArrayLike] | None = None,
    parameters: Mapping[str, Number] | ArrayLike | None = None,
    covariance: ArrayLike | None = None,
    rows: Sequence[Keys] | None = None,
    file: str | PathLike[str] | Keys | None = None,
    select: Keys | None = None,
    columns: Mapping[str, str] | None = None,
    except_: Keys | Sequence[Keys] | None = None,
    errors: Literal["together", "independent"] | float | None = None,
    ratio: Literal["risk", "odds", "hazard"] | None = None,
    baseline_risk: Number | None = None,
    where: str | None = None,
    reference: Number | Sequence[Number] | None = None,
    cap: Number | Sequence[Number] | None = None,
    direction: Literal["harmful", "protective"] | None = None,
    range: Sequence[float] | None = None,
    truncate_at: float | Sequence[float] | None = None,
    calibrate: Number | Keys | None = None,
    constants: Mapping[str, float | Keys] | None = None,
    split: Mapping[str, str] | None = None,
    weight: Column | None = None,
    strata: Column | None = None,
    psu: Column | None = None,
    fpc: Column | None = None,
    lonely_psu: Literal["fail", "adjust", "average", "certainty"] | None = None,
    missing_weight: Literal["fail", "zero"] | None = None,
    replicates: Keys | None = None,
    interval: str | Keys | None = None,
    kernel: Keys | None = None,
    huber: Keys | None = None,
    sensitivity: Sequence[str] | Keys | None = None,
    fit_every_cell: bool | None = None,
    seed: int | None = None,
) -> Result:
    """Estimate the population attributable fraction, PAF = 1 − 1 / E[RR(X)].

    Give the relative risk in one form: `rr`, `levels`, `points`, `formula`, `rows` or `file`. Most keywords are the
    config's keys of the same name, which docs/risks.md describes in full. None leaves a key out.

    Parameters
    ----------
    exposure : array_like, str, list of str or Summaries
        Each person's exposure; the name of a column of `data`, or several for a formula of several; or summaries.
    data : DataFrame, optional
        One row for each person. Formulas and conditions may use any of its columns.
    by : str, list of str or dict, optional
        The columns that define subgroups. A dict gives levels or bands, as in ``{"age": {"breaks": [25, 45, 65]}}``.
    method : str or list of str, default "auto"
        The estimator: "empirical", "approximate", "approximate_published", "kernel", "huber" or "bounds"; "standard" or
        "mixture" for all their distributions; or one distribution, such as "mixture_gamma_truncated". "auto" is
        "empirical" for people and prevalences, and "approximate" for means. None runs the config's default methods.
    rr : float, optional
        The published relative risk for `per` units of exposure.
    ci : (float, float) or "none", optional
        Its 95% interval, or "none" if none was published.
    per : float, "doubling" or "tenfold", optional
        The amount of exposure that `rr` is for. It is negative for a ratio per decrease.
    form : {"exponential", "linear", "quadratic"}, optional
        How the relative risk grows with the exposure. The default is "exponential".
    levels : dict, optional
        A ratio for each level but the reference, as in ``{"current": {"rr": 2.1, "ci": (1.8, 2.4)}}``.
    points : list of dict, optional
        A dose-response curve, with the keys `at`, `rr` and `ci` for each point.
    formula : str or callable, optional
        The relative risk, as a formula of `x` and the parameters, or as a function ``f(x, theta)`` of two arrays. With
        several exposures, the function's `x` is a dict of arrays. It must treat each person on their own.
    parameters : dict or array_like, optional
        The parameters of `formula` or of the quadratic form.
    covariance : array_like, optional
        The covariance matrix of the parameters, or of the log ratios of `levels` or `points`.
    rows : list of dict, optional
        Ratios by age, sex or another column, as in ``[{"for": {"sex": "male"}, "rr": 1.3, "ci": (1.2, 1.4)}, ...]``.
    file : path or dict, optional
        A table of ratios or curves.
    select : dict, optional
        The rows of `file` to take, as in ``{"cause_name": "Stroke"}``.
    columns : dict, optional
        The file's own column names, as in ``{"at": "exposure", "rr": "mean"}``.
    except_ : dict or list of dict, optional
        A flat ratio for some people in place of the curve, as in ``{"for": {"status": "former"}, "rr": 1.2, "ci":
        (1.1, 1.3)}``. This is the config's `except`.
    errors : "together", "independent" or float, optional
        How the errors of the points, levels or rows are related. A number from 0 to 1 is their correlation.
    ratio : {"risk", "odds", "hazard"}, optional
        The kind of ratio that was published. The default is "risk".
    baseline_risk : float, optional
        The risk at the reference, to convert an odds ratio into a relative risk.
    where : str, optional
        The condition for who can have the outcome, such as ``'sex == "female"'``.
    reference : float or str, optional
        The exposure or level at which the relative risk is 1. Give a list for several exposures.
    cap : float, optional
        The exposure at which the relative risk stops growing. Give a list for several exposures.
    direction : {"harmful", "protective"}, optional
        "protective" counts the shortfall below the reference, as for fruit.
    range : (float, float), optional
        The lowest and highest possible exposure, for the methods "bounds" and "kernel".
    truncate_at : float or (float, float), optional
        The upper bound of the truncated mixtures, or their lower and upper bound.
    calibrate : float or dict, optional
        The true mean exposure, such as from sales: 16 or ``{"mean": 16}``. The exposure is scaled to have this mean.
    constants : dict, optional
        Numbers with an error of their own, as in ``{"lowest": {"uniform": (1, 5)}}`` or ``{"effect": {"value": 0.8,
        "ci": (0.7, 0.9)}}``. A name may then stand for a number in a formula, a scenario or an argument of the risk.
    split : dict, optional
        Parts to divide the PAF among, as in ``{"light": "x < 20", "heavy": "x >= 20"}``. The first match wins. The
        parts are in ``tables["split"]``, by the first method.
    weight, strata, psu, fpc : array_like or str, optional
        The survey's design, as arrays or columns of `data`. The default is a simple random sample.
    lonely_psu : {"fail", "adjust", "average", "certainty"}, optional
        What to do with a stratum that has one PSU. The default is "fail".
    missing_weight : {"fail", "zero"}, optional
        "zero" takes a missing weight as not sampled. The default is "fail".
    replicates : dict, optional
        Replicate weights, as in ``{"columns": "brr_*", "type": "brr"}``. `columns` may be an array, people by
        replicates.
    interval : str or dict, optional
        The interval's method, or a dict with `method`, `level` and `draws`. The default is "mover_skew" at 0.95.
    kernel, huber : dict, optional
        The settings of those two methods.
    sensitivity : list of str or dict, optional
        The sensitivity analyses to run: "exposure", "parameter", "leave_out" and "scenarios".
    fit_every_cell : bool, optional
        Run the slower methods in every cell of `by`, and not only overall and in each level of each group.
    seed : int, optional
        The seed of everything random. The default is 1.

    Returns
    -------
    Result
        The whole population's `estimate`, `se`, `lower`, `upper` and `flags`. Its `to_frame()` has every method and
        subgroup.

    Raises
    ------
    InputError
        If an argument or the data cannot be used.

    See Also
    --------
    pif : The fraction that a change in exposure would prevent.
    analyse : Several risks, joint fractions and attributable counts.

    References
    ----------
    Chan et al. (2022). Nonparametric Estimation of the Potential Impact Fraction and the Population Attributable
    Fraction with Individual-Level and Aggregated Data. arXiv:2207.03597.

    Examples
    --------
    Sugary drinks and diabetes, from the mean and variance that Chan et al. give:

    >>> from burdenflow import Summaries, paf
    >>> result = paf(Summaries(mean=1.483, variance=1.909, n=7762), rr=1.27, ci=(1.16, 1.38), per=1, reference=0)
    >>> round(result.estimate, 3), round(result.lower, 3), round(result.upper, 3)
    (0.335, 0.219, 0.44)
    """
    return fraction_of(exposure, [], locals())


@explaining_keywords(fraction=GIVEN_FRACTION, split="It is the attributable fraction that is split. Use paf.")
def pif(
    exposure: Exposure,
    scenario: Step | Sequence[Step],
    *,
    data: pd.DataFrame | None = None,
    by: str | Sequence[str] | Keys | None = None,
    method: str | Sequence[str] | None = "auto",
    rr: Number | None = None,
    ci: Sequence[float] | Literal["none"] | None = None,
    per: Number | None = None,
    form: Literal["exponential", "linear", "quadratic"] | None = None,
    levels: Mapping[Any, Keys] | None = None,
    points: Sequence[Keys] | None = None,
    formula: str | Callable[[Any, np.ndarray], ArrayLike] | None = None,
    parameters: Mapping[str, Number] | ArrayLike | None = None,
    covariance: ArrayLike | None = None,
    rows: Sequence[Keys] | None = None,
    file: str | PathLike[str] | Keys | None = None,
    select: Keys | None = None,
    columns: Mapping[str, str] | None = None,
    except_: Keys | Sequence[Keys] | None = None,
    errors: Literal["together", "independent"] | float | None = None,
    ratio: Literal["risk", "odds", "hazard"] | None = None,
    baseline_risk: Number | None = None,
    where: str | None = None,
    reference: Number | Sequence[Number] | None = None,
    cap: Number | Sequence[Number] | None = None,
    direction: Literal["harmful", "protective"] | None = None,
    range: Sequence[float] | None = None,
    truncate_at: float | Sequence[float] | None = None,
    calibrate: Number | Keys | None = None,
    constants: Mapping[str, float | Keys] | None = None,
    weight: Column | None = None,
    strata: Column | None = None,
    psu: Column | None = None,
    fpc: Column | None = None,
    lonely_psu: Literal["fail", "adjust", "average", "certainty"] | None = None,
    missing_weight: Literal["fail", "zero"] | None = None,
    replicates: Keys | None = None,
    interval: str | Keys | None = None,
    kernel: Keys | None = None,
    huber: Keys | None = None,
    sensitivity: Sequence[str] | Keys | None = None,
    fit_every_cell: bool | None = None,
    seed: int | None = None,
) -> Result:
    """Estimate the potential impact fraction of a change g in exposure, PIF = 1 − E[RR(g(X))] / E[RR(X)].

    Parameters
    ----------
    exposure : array_like, str, list of str or Summaries
        The observed exposure, as for `paf`. The keywords are those of `paf` too, apart from `split`.
    scenario : dict, callable or a list of them
        The change. A dict has one of the keys `scale`, `shift`, `ceiling`, `floor`, `move` and `formula`, and may
        limit it with `where` or `share`. A function takes an array of exposures and returns the new ones, treating
        each person on their own. A list is applied in order. With `calibrate`, it changes the calibrated exposure.

    Returns
    -------
    Result
        The whole population's `estimate`, `se`, `lower`, `upper` and `flags`. Its `to_frame()` has every method and
        subgroup. A negative estimate means that the change would add cases.

    Raises
    ------
    InputError
        If an argument or the data cannot be used.

    See Also
    --------
    paf : The fraction that removing the exposure would prevent.

    References
    ----------
    Chan et al. (2022). Nonparametric Estimation of the Potential Impact Fraction and the Population Attributable
    Fraction with Individual-Level and Aggregated Data. arXiv:2207.03597.

    Examples
    --------
    If each serving doubles the risk, one serving less for everybody halves it:

    >>> from burdenflow import pif
    >>> result = pif([1, 2, 2, 3, 4], {"shift": -1}, rr=2, ci=(1.6, 2.5), per=1, reference=0)
    >>> round(result.estimate, 3), round(result.lower, 3), round(result.upper, 3)
    (0.5, 0.375, 0.6)
    """
    return fraction_of(exposure, scenario if isinstance(scenario, list | tuple) else [scenario], locals())
