"""Read the relative risks, curves and given fractions that are kept in files."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from burdenflow.config import Config
from burdenflow.config.outcomes import Curve, Evidence, Ratio, Row
from burdenflow.config.risk_checks import risk_problems
from burdenflow.config.risks import Risk
from burdenflow.errors import InputError, Problems, listing, located, suggestion
from burdenflow.ingest.summaries import REMARKS
from burdenflow.notation.codes import fold, level_key
from burdenflow.readers import Table, read_table
from burdenflow.schema.layouts import ALL

NUMBERS = ("at", "rr", "fraction", "lower", "upper", "per")
CHOICES = ("risk", "outcome", "measure")
ROLES = (*NUMBERS, *CHOICES, "level", *REMARKS)
EVERYBODY = (ALL, "both", "both sexes", "all ages")


def resolved_risks(config: Config, tables: dict[str, Table] | None = None) -> dict[str, Risk]:
    """The config's risks, with each file of ratios replaced by its rows. The files that were read go into `tables`."""
    tables = {} if tables is None else tables
    variables = [*config.groups, *(v for s in config.surveys.values() for c in s.microdata for v in c.variables)]
    problems, risks = Problems(), {}
    for name, risk in config.risks.items():
        with problems.gathering():
            outcomes = {}
            for outcome, spec in risk.outcomes.items():
                read = {ALL: spec, **spec.measures}
                for measure, evidence in read.items():
                    if file := evidence.file:
                        with located(f"risks.{name}.outcomes.{outcome}.file"):
                            tables[repr(file)] = table = tables.get(repr(file)) or read_table(file)
                            wanted = {"risk": name, "outcome": outcome, "measure": measure}
                            read[measure] = _filled(evidence, table, wanted, variables)
                outcomes[outcome] = read.pop(ALL).model_copy(update={"measures": read})
            risks[name] = risk.model_copy(update={"outcomes": outcomes})
            problems.add(*risk_problems(f"risks.{name}", risks[name]))
    problems.raise_any()
    return risks


def _filled(evidence: Evidence, table: Table, wanted: Mapping[str, str], variables: Sequence[str]) -> Evidence:
    frame = _chosen_rows(evidence, table, wanted, variables)
    splits = [column for column in frame if column not in (*ROLES, "#row")]
    for column in splits:  # Female and female are one curve
        frame[column] = frame[column].groupby(frame[column].map(level_key), sort=False).transform("first")
    with located(table.name):
        groups = frame.groupby(splits, sort=False) if splits else [((), frame)]
        curves = [(dict(zip(splits, key, strict=True)), _curve(rows)) for key, rows in groups]
        update: dict[str, Any] = {"file": None, "select": {}, "columns": {}, "ci": None}
        if splits:
            update["rows"] = [_validated(Row, curve | {"for": who}) for who, curve in curves]
        else:
            single = _validated(Curve, curves[0][1])
            update |= {key: getattr(single, key) for key in single.model_fields_set}
        if "at" in frame and evidence.errors is None:
            update["errors"] = "together"  # a fitted function, unlike typed points
        if "source" in frame and not evidence.source:
            update["source"] = "; ".join(frame["source"].dropna().unique())
        filled = evidence.model_copy(update=update)
        try:
            return filled.checked()
        except ValueError as error:
            raise InputError(str(error)) from None


def _curve(rows: pd.DataFrame) -> dict[str, Any]:
    """The settings of one curve, as if they had been typed."""
    terms = [column for column in ("at", "level") if column in rows]
    if np.any(repeated := rows.duplicated(terms) if terms else np.arange(len(rows)) > 0):
        raise InputError(
            f"row {rows['#row'][repeated].iloc[0]} repeats an earlier one. Remove the duplicate, "
            "or take some rows with select."
        )
    value, ratios = "fraction" if "fraction" in rows else "rr", []
    for line in rows.sort_values("at").to_dict("records") if "at" in rows else rows.to_dict("records"):
        ratio = {value: line[value], "ci": [line["lower"], line["upper"]] if "lower" in line else "none"}
        with located(f"row {line['#row']}"):
            _validated(Ratio if value == "rr" else Curve, ratio)
        ratios.append(ratio | {key: line[key] for key in ("at", "level", "per") if key in line})
    if "at" in rows:
        return {"points": ratios}
    return {"levels": {ratio.pop("level"): ratio for ratio in ratios}} if "level" in rows else ratios[0]


def _roles(evidence: Evidence, table: Table, variables: Sequence[str]) -> dict[str, str]:
    """The file's column for each role and each variable that it has."""
    known = {fold(name): name for name in (*variables, *ROLES)}
    for key, columns in (("columns", evidence.columns.values()), ("select", evidence.select)):
        for column in columns:
            if not table.find(column):
                raise InputError(
                    f"{table.name}: {key} names '{column}', which is no column. {suggestion(column, table.columns)}"
                )
    roles = {known.get(fold(name), name): str(table.find(column)) for name, column in evidence.columns.items()}
    for column in table.columns:
        if column not in roles.values():
            roles.setdefault(known.get(fold(column), column), column)
    if ("rr" in roles) == ("fraction" in roles):
        raise InputError(
            f"{table.name}: it needs one column of ratios, rr, or one of fractions. Name it, as in "
            f"columns: {{rr: ...}}. The file has: {listing(table.columns, 20)}."
        )
    if evidence.ci == "none":
        return {role: column for role, column in roles.items() if role not in ("lower", "upper")}
    if not {"lower", "upper"} <= set(roles):
        raise InputError(
            f"{table.name}: it needs the columns lower and upper. Name them under columns; or, if no intervals were "
            "published, add ci: none."
        )
    return roles


def _chosen_rows(evidence: Evidence, table: Table, wanted: Mapping[str, str], variables: Sequence[str]) -> pd.DataFrame:
    roles = _roles(evidence, table, variables)
    selected = {str(table.find(column)): values for column, values in evidence.select.items()}
    chosen = {roles[role]: [wanted[role]] for role in CHOICES if role in roles} | selected
    keep = np.ones(len(table), bool)
    for column, values in chosen.items():
        found = pd.Series(table.codes(column, keep=["none"])).astype(object).fillna(ALL)
        for value in values:
            if not np.any(keep & (found.map(level_key) == level_key(value))):
                raise InputError(
                    f"{table.name}: no row has the {column} '{value}'. {suggestion(value, found[keep].unique())}"
                )
        keep &= found.map(level_key).isin(map(level_key, values)).to_numpy()

    frame = pd.DataFrame({"#row": table.rows})
    for role, column in roles.items():
        frame[role] = table.numbers(column) if role in NUMBERS else table.codes(column, keep=["none"]).astype(object)
    frame = frame[keep]
    idle = [role for role in ("level", "per", "at") if role in frame and frame[role].isna().all()]
    for role in (role for role in roles if role not in ROLES):
        is_constant = frame[role].nunique(dropna=False) == 1
        is_for_everybody = role not in variables and fold(str(frame[role].iloc[0])) in EVERYBODY
        if is_constant and (roles[role] in selected or is_for_everybody):
            idle.append(role)
        elif variables and role not in (*variables, "part"):
            if not (is_constant and (evidence.select or evidence.columns)):
                raise InputError(
                    f"{table.name}: the column '{roles[role]}' is no survey variable. Say what it is under columns, or "
                    f"take one of its values with select. {suggestion(role, dict.fromkeys([*variables, *ROLES]))}"
                )
            idle.append(role)
    frame = frame.drop(columns=idle)
    if np.any(gaps := frame.drop(columns=[*REMARKS, *CHOICES], errors="ignore").isna().any(axis=1)):
        raise InputError(
            f"{table.name}: rows {listing(frame['#row'][gaps])} have an empty cell. For everybody, write all."
        )
    return frame


def _validated(section: Any, settings: dict[str, Any]) -> Any:
    try:
        return section.model_validate(settings)
    except ValidationError as error:
        first = error.errors()[0]
        usual = "a ratio must be above 0, and a fraction at most 1."
        raise InputError(str(first["ctx"]["error"]) if first["type"] == "value_error" else usual) from None
