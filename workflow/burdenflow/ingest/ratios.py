"""List every published number behind the risks, with its source, for `relative_risks.csv`."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.config import Config
from burdenflow.config.constants import constants_in
from burdenflow.config.outcomes import Curve, Ratio
from burdenflow.config.risks import Risk
from burdenflow.core.parameters import Z_95
from burdenflow.ingest.ratio_files import resolved_risks
from burdenflow.notation.formulas import parse
from burdenflow.readers import Table
from burdenflow.schema.layouts import ALL, LAYOUTS
from burdenflow.system.table_store import Tables

NO_LIMITS = (None, None)


def ingest_ratios(config: Config) -> Tables:
    files: dict[str, Table] = {}
    rows = [
        (name, *row)
        for name, risk in resolved_risks(config, files).items()
        for row in (*_ratios(risk), *_constants(risk, config))
    ]
    table = pd.DataFrame(rows, columns=LAYOUTS["relative_risks"].columns([]))
    readings = [file.readings for file in files.values()]
    return {"relative_risks": table} | ({"readings": pd.concat(readings).drop_duplicates()} if readings else {})


def _ratios(risk: Risk) -> Iterator[tuple[Any, ...]]:
    for outcome, measure, evidence in risk.evidence:
        general = risk.outcomes[outcome]
        kind, source = "fraction" if evidence.is_given else evidence.ratio, evidence.source or general.source
        for curve in evidence.curves:
            keys, per = (
                (outcome, measure, applies_to(general.where, curve)),
                curve.per if isinstance(curve.per, float) else np.nan,
            )
            yield from ((*keys, term, curve.kind, kind, *numbers, per, source) for term, *numbers in _terms(curve))
        for each in evidence.exceptions:
            keys = (outcome, measure, applies_to(general.where, each))
            yield (*keys, "rr", "except", kind, each.rr, *(each.limits or NO_LIMITS), np.nan, source)


def _constants(risk: Risk, config: Config) -> Iterator[tuple[Any, ...]]:
    used = {*constants_in(risk), *(name for text in risk.formulas for name in parse(text).names)}
    for name, constant in config.constants.items():
        if name in used:
            form, limits = "uniform" if constant.uniform else "constant", constant.uniform or constant.ci or NO_LIMITS
            yield ALL, ALL, ALL, name, form, "constant", constant.estimate, *limits, np.nan, constant.source


def applies_to(where: str | None, ratio: Ratio) -> str:
    rows = [f"{name} {', '.join(values)}" for name, values in getattr(ratio, "applies_to", {}).items()]
    return "; ".join([*rows, *filter(None, [where])]) or ALL


def _terms(curve: Curve) -> Iterator[tuple[Any, ...]]:
    if curve.fraction is not None:
        yield "fraction", curve.fraction, *(curve.limits or NO_LIMITS)
    ratios: dict[str, Ratio] = {**curve.levels, **{f"{point.at:.10g}": point for point in curve.points}}
    for term, ratio in (ratios or ({"rr": curve} if curve.rr else {})).items():
        yield term, ratio.rr, *(ratio.limits or NO_LIMITS)
    for index, (term, value) in enumerate(curve.parameters.items()):
        reach = Z_95 * math.sqrt(abs(curve.covariance[index][index])) if curve.covariance else np.nan
        yield term, value, value - reach, value + reach
    if curve.formula:
        yield curve.formula, None, None, None
