"""Attributable risk from a table of exposure by disease."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from burdenflow.api.calls import SURVEY, YEAR, given, naming_arguments, plain
from burdenflow.api.frames import NAME, People
from burdenflow.api.project import analyse
from burdenflow.errors import InputError

ANALYSIS = "analysis"
KEY = f"contingency.{ANALYSIS}"
ARGUMENTS = {
    KEY: "",
    f"{KEY}, in {SURVEY}": "",
    f"{KEY}.methods": "method",
    f"{KEY}.exposure": "exposed",
    "exposure": "exposed",
    "interval": "",
}
Column = ArrayLike | str


@dataclass(frozen=True, repr=False, eq=False)
class AttributableRisk:
    """What `attributable_risk` returns. Small counts are not hidden.

    Attributes
    ----------
    par, paf : float
        The population attributable risk and fraction of the whole exposure, adjusted if `adjust_for` was given.
    tables : dict of DataFrame
        The tables of docs/outputs.md, without the columns year and analysis.
    """

    tables: Mapping[str, pd.DataFrame]
    _level: float

    def to_frame(self) -> pd.DataFrame:
        """One row for each level, adjustment, measure and method."""
        return self.tables["contingency"].copy()

    @property
    def par(self) -> float:
        return self._estimate("par")

    @property
    def paf(self) -> float:
        return self._estimate("paf")

    def _estimate(self, measure: str) -> float:
        frame = self.to_frame()
        return float(frame["estimate"][(frame["level"] == "all") & (frame["measure"] == measure)].iloc[-1])

    def __repr__(self) -> str:
        frame = self.to_frame().sort_values("measure", ascending=False, kind="stable")
        keys = [key for key in ("adjusted_for", "level") if frame[key].nunique() > 1]
        shown = frame[["measure", *keys, "method", "estimate", "lower", "upper", "flags"]]
        lines = [
            f"Attributable risk in {frame['n'].max():,.0f} people, with {100 * self._level:.4g}% intervals",
            *map(str.rstrip, shown.to_string(index=False, na_rep="", float_format="{:.4f}".format).splitlines()),
        ]
        for sample in self.tables.get("sample", pd.DataFrame()).to_dict("records"):
            reasons = ("zero_weight", "missing_exposure", "missing_covariate")
            if left_out := [f"{sample[reason]:,} {reason}" for reason in reasons if sample[reason]]:
                lines.append(f"Left out of {sample['read']:,} rows: {', '.join(left_out)}")
        return "\n".join(lines)


def attributable_risk(
    counts: ArrayLike | None = None,
    *,
    exposed: Column | None = None,
    case: Column | None = None,
    reference: str | float | None = None,
    adjust_for: Column | Sequence[Column] | None = None,
    data: pd.DataFrame | None = None,
    weight: Column | None = None,
    strata: Column | None = None,
    psu: Column | None = None,
    method: str | Sequence[str] | None = None,
    level: float = 0.95,
    prior: float | Sequence[float] = 1,
    draws: int = 10_000,
    seed: int = 1,
) -> AttributableRisk:
    """Estimate the population attributable risk and fraction from data on both exposure and disease.

    PAR = P(ill) − P(ill | unexposed), and PAF = PAR / P(ill). Give either `counts`, or `exposed` and `case`.

    Parameters
    ----------
    counts : array_like of 4 int, optional
        The exposed ill, exposed well, unexposed ill and unexposed well.
    exposed, case : array_like or str, optional
        Who is exposed and who is ill: 0 and 1 for each person, a column of `data`, or a condition such as "bmi >= 30".
    reference : str or float, optional
        The unexposed level. With it, `exposed` holds levels, and each level gets its own part of the result.
    adjust_for : array_like, str or a list of them, optional
        Variables with few values, to standardise over. The crude figures are given too.
    data : DataFrame, optional
        One row for each person.
    weight, strata, psu : array_like or str, optional
        The survey's design. The default is a simple random sample.
    method : str or list of str, optional
        The intervals: "bayes", "bootstrap", "delta", "jackknife", "logit" or "design". The default is "bayes" and
        "bootstrap", or "design" and "bayes" for a complex design.
    level : float, default 0.95
        The confidence level.
    prior : float or 4 floats, default 1
        The Dirichlet prior of "bayes", in the order of `counts`.
    draws : int, default 10000
        The number of draws of "bayes" and "bootstrap".
    seed : int, default 1
        The seed of those draws.

    Returns
    -------
    AttributableRisk
        The estimates `par` and `paf`. Its `to_frame()` has the intervals.

    Raises
    ------
    InputError
        If an argument or the data cannot be used.

    References
    ----------
    Saari (2025). Bayesian and Bootstrap Methods for Estimating Population Attributable Risk. Master's thesis,
    University of Turku.

    Examples
    --------
    >>> from burdenflow import attributable_risk
    >>> result = attributable_risk([22, 25, 82, 251])
    >>> round(result.par, 4), round(result.paf, 4)
    (0.0274, 0.1003)
    """
    analysis = {"methods": method, "prior": prior, "draws": draws, "reference": reference, "counts": counts}
    design = given({"weight": weight, "strata": strata, "psu": psu})
    settings: dict[str, Any] = {"interval": {"level": level}, "seed": seed}
    frames = {}
    if counts is None and exposed is not None and case is not None:
        people = People(data)
        analysis |= _about_people(people, exposed, case, reference is not None, adjust_for)
        variables = {name: name for name in people.frame if "#" not in name}
        design = {key: people.column(column, key, f"{key} array") for key, column in design.items()}
        settings["surveys"] = {YEAR: {"files": NAME, "design": design, "variables": variables}}
        frames[YEAR] = people.frame
    elif counts is None or design or any(each is not None for each in (exposed, case, adjust_for, data)):
        raise InputError("give either the four counts alone, as [a, b, c, d], or exposed and case.")
    with naming_arguments(ARGUMENTS):
        tables = analyse(settings | {"contingency": {ANALYSIS: plain(given(analysis))}}, frames)
    constant = ["year", "analysis", "risk", "outcome"]
    return AttributableRisk(
        {name: table.drop(columns=constant, errors="ignore") for name, table in tables.items()}, level
    )


def _about_people(people: People, exposed: Column, case: Column, has_levels: bool, adjust_for: Any) -> dict[str, Any]:
    def truth(values: Column, name: str) -> str:
        column = people.column(values, name)
        if column not in people.frame:
            return column  # a condition
        if not people.frame[column].dropna().isin([0, 1]).all():
            raise InputError(
                f"{name}: it holds values other than 0 and 1. Give a condition, or levels and a reference."
            )
        people.frame[column] = people.frame[column].astype("Float64")
        return f"`{column}` == 1"

    keys: dict[str, Any] = (
        {"exposure": people.column(exposed, "exposed")} if has_levels else {"exposed": truth(exposed, "exposed")}
    )
    keys["case"] = truth(case, "case")
    if adjust_for is not None:
        are_columns = isinstance(adjust_for, list | tuple) and len(adjust_for) != len(people.frame)
        columns = adjust_for if are_columns else [adjust_for]
        keys["adjust_for"] = [
            people.column(each, "adjust_for", f"stratum{place or ''}") for place, each in enumerate(columns)
        ]
    return keys
