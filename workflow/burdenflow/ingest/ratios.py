"""Published relative risks: read those kept in files, and list them all for the report."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from burdenflow.config import Config
from burdenflow.config.outcomes import Curve, Evidence, Ratio
from burdenflow.config.risk_checks import risk_problems
from burdenflow.config.risks import Risk
from burdenflow.core.parameters import Z_95
from burdenflow.errors import InputError, Problems, listing, located, suggestion
from burdenflow.ingest.summaries import REMARKS
from burdenflow.notation.codes import fold, level_key
from burdenflow.readers import Table, read_table
from burdenflow.schema.layouts import ALL, LAYOUTS
from burdenflow.system.table_store import Tables

NUMBERS = ("rr", "lower", "upper")
OTHER_COLUMNS = ("per", "level", "risk", "outcome", "measure", *REMARKS)


def resolved_risks(config: Config, readings: list[pd.DataFrame] | None = None) -> dict[str, Risk]:
    """The config's risks, with each file of ratios replaced by its rows."""
    variables = [*config.groups, *(v for s in config.surveys.values() for c in s.microdata for v in c.variables)]
    problems, risks = Problems(), {}
    for name, risk in config.risks.items():
        with problems.gathering():
            outcomes = {}
            for outcome, spec in risk.outcomes.items():
                with located(f"risks.{name}.outcomes.{outcome}.file"):
                    read = {
                        measure: _read(
                            evidence, {"risk": name, "outcome": outcome, "measure": measure}, variables, readings
                        )
                        for measure, evidence in {ALL: spec, **spec.measures}.items()
                    }
                outcomes[outcome] = read.pop(ALL).model_copy(update={"measures": read})
            risks[name] = risk.model_copy(update={"outcomes": outcomes})
            problems.add(*risk_problems(f"risks.{name}", risks[name]))
    problems.raise_any()
    return risks


def _read(evidence: Evidence, wanted: Mapping[str, str], variables: list[str], readings: list[Any] | None) -> Evidence:
    if not evidence.file:
        return evidence
    table = read_table(evidence.file)
    by_spelling = {fold(name): name for name in variables}
    splits = {column: by_spelling.get(fold(column), column) for column in table.columns}
    splits = {column: name for column, name in splits.items() if fold(column) not in (*NUMBERS, *OTHER_COLUMNS)}
    if not splits:
        raise InputError(f"{table.name}: it has no column such as age or sex. Write a single ratio in the config.")
    for column, name in splits.items():
        if variables and name not in variables:
            choices = dict.fromkeys([*variables, *NUMBERS, *OTHER_COLUMNS])
            raise InputError(
                f"{table.name}: the column '{column}' is no survey variable. {suggestion(column, choices)}"
            )
    frame = _chosen_rows(table, wanted, list(splits))
    rows: dict[tuple[str, ...], dict[str, Any]] = {}
    for line in frame.to_dict("records"):
        ratio = {"rr": line["rr"], "ci": [line["lower"], line["upper"]]}
        key = tuple(line[column] for column in splits)
        row = rows.setdefault(key, {"for": dict(zip(splits.values(), key, strict=True))})
        if "rr" in row or line.get("level") in row.get("levels", {}):
            raise InputError(f"{table.name}: row {line['#row']} repeats an earlier one. Remove the duplicate.")
        with located(f"{table.name}: row {line['#row']}"):
            _validated(Ratio, ratio)
        if "level" in line:
            row.setdefault("levels", {})[line["level"]] = ratio
        else:
            row |= ratio | ({"per": line["per"]} if "per" in line else {})
    if readings is not None:
        readings.append(table.readings)
    settings = evidence.model_dump(include=set(Evidence.model_fields) - {"file"}, exclude_unset=True, by_alias=True)
    if "source" in frame and not evidence.source:
        settings["source"] = "; ".join(frame["source"].dropna().unique())
    with located(table.name):
        return _validated(type(evidence), settings | {"rows": list(rows.values())}).model_copy(
            update={"where": evidence.where} if hasattr(evidence, "where") else {}
        )


def _chosen_rows(table: Table, wanted: Mapping[str, str], splits: list[str]) -> pd.DataFrame:
    texts = [*splits, *(column for column in ("level", "source", *wanted) if column in table)]
    frame = pd.DataFrame({column: table.codes(column, keep=["none"]).astype(object) for column in texts})
    for column in [*NUMBERS, *(["per"] if "per" in table else [])]:
        frame[column] = table.numbers(column)
    frame["#row"] = table.rows
    for column in filter(frame.__contains__, wanted):
        values = frame[column].fillna(ALL)
        frame = frame[values.map(level_key) == level_key(wanted[column])]
        if frame.empty:
            raise InputError(
                f"{table.name}: no row has the {column} '{wanted[column]}'. It has {listing(values.unique())}."
            )
    frame = frame.drop(
        columns=[column for column in ("level", "per") if column in frame and frame[column].isna().all()]
    )
    if np.any(gaps := frame.drop(columns=["source", *wanted], errors="ignore").isna().any(axis=1)):
        raise InputError(
            f"{table.name}: rows {listing(frame['#row'][gaps])} have an empty cell. For everybody, write all."
        )
    return frame


def _validated(section: Any, settings: dict[str, Any]) -> Any:
    try:
        return section.model_validate(settings)
    except ValidationError as error:
        first = error.errors()[0]
        cause = first["ctx"]["error"] if first["type"] == "value_error" else "ratios and their limits must be above 0."
        raise InputError(str(cause)) from None


def ingest_ratios(config: Config) -> Tables:
    readings: list[pd.DataFrame] = []
    rows = []
    for name, risk in resolved_risks(config, readings).items():
        for outcome, measure, evidence in risk.evidence:
            general = risk.outcomes[outcome]
            for curve in evidence.curves:
                keys = (name, outcome, measure, applies_to(general.where, curve))
                per, source = curve.per if isinstance(curve.per, float) else np.nan, evidence.source or general.source
                rows += [
                    (*keys, term, curve.kind, evidence.ratio, *numbers, per, source) for term, *numbers in _terms(curve)
                ]
    table = pd.DataFrame(rows, columns=LAYOUTS["relative_risks"].columns([]))
    return {"relative_risks": table} | ({"readings": pd.concat(readings).drop_duplicates()} if readings else {})


def applies_to(where: str | None, curve: Curve) -> str:
    rows = [f"{name} {', '.join(values)}" for name, values in getattr(curve, "applies_to", {}).items()]
    return "; ".join([*rows, *filter(None, [where])]) or ALL


def _terms(curve: Curve) -> Iterator[tuple[Any, ...]]:
    ratios: dict[str, Ratio] = {**curve.levels, **{f"{point.at:g}": point for point in curve.points}}
    for term, ratio in (ratios or ({"rr": curve} if curve.rr else {})).items():
        yield term, ratio.rr, *(ratio.ci or (None, None))
    for index, (term, value) in enumerate(curve.parameters.items()):
        reach = Z_95 * math.sqrt(abs(curve.covariance[index][index])) if curve.covariance else np.nan
        yield term, value, value - reach, value + reach
    if curve.formula:
        yield curve.formula, None, None, None
