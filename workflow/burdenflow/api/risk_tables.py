"""Attributable risk from a table of exposure by disease."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from burdenflow.api.frames import NAME, People
from burdenflow.api.paf_and_pif import YEAR, plain
from burdenflow.api.project import analyse
from burdenflow.errors import InputError

ANALYSIS = "analysis"
CONFIG_PATH = re.compile(
    rf"(contingency\.{ANALYSIS}(, in surveys\.{YEAR})?|surveys\.{YEAR}(\.design|\.variables)?|^interval)(: |\.(?=\w))"
)
Column = ArrayLike | str


@dataclass(frozen=True, repr=False, eq=False)
class AttributableRisk:
    """No disclosure rule is applied."""

    tables: Mapping[str, pd.DataFrame]
    """The tables of docs/outputs.md, without the columns year and analysis."""
    _level: float

    def to_frame(self) -> pd.DataFrame:
        """One row for each level, adjustment, measure and method."""
        return self.tables["contingency"].copy()

    @property
    def par(self) -> float:
        """Of the whole exposure, and adjusted if that was asked for; like `paf`."""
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
    """The population attributable risk (PAR) and fraction (PAF) of a cross-sectional table (Saari 2025).

    Give `counts`: the exposed ill, exposed well, unexposed ill and unexposed well. Or give `exposed` and `case`, each
    as an array of 0 and 1 or as a condition on `data`. With a `reference`, `exposed` is an array or column of levels.
    """
    analysis = {"methods": method, "prior": prior, "draws": draws, "reference": reference, "counts": counts}
    design = _given({"weight": weight, "strata": strata, "psu": psu})
    settings: dict[str, Any] = {"interval": {"level": level}, "seed": seed}
    frames = {}
    if counts is None and exposed is not None and case is not None:
        people = People(data)
        analysis |= _about_people(people, exposed, case, reference is not None, adjust_for)
        variables = {name: name for name in people.frame if "#" not in name}
        design = {key: people.column(column, f"{key} array") for key, column in design.items()}
        settings["surveys"] = {YEAR: {"files": NAME, "design": design, "variables": variables}}
        frames[YEAR] = people.frame
    elif counts is None or design or any(each is not None for each in (exposed, case, adjust_for, data)):
        raise InputError("give either the four counts alone, as [a, b, c, d], or exposed and case.")
    try:
        tables = analyse(settings | {"contingency": {ANALYSIS: plain(_given(analysis))}}, frames)
    except InputError as error:
        raise InputError(*(CONFIG_PATH.sub("", problem) for problem in error.problems)) from None
    constant = ["year", "analysis", "risk", "outcome"]
    return AttributableRisk(
        {name: table.drop(columns=constant, errors="ignore") for name, table in tables.items()}, level
    )


def _given(arguments: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in arguments.items() if value is not None}


def _about_people(people: People, exposed: Column, case: Column, has_levels: bool, adjust_for: Any) -> dict[str, Any]:
    def truth(given: Column, name: str) -> str:
        column = people.column(given, name)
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
        keys["adjust_for"] = [people.column(each, f"stratum{place or ''}") for place, each in enumerate(columns)]
    return keys
