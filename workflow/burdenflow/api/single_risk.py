"""Run the workflow's own estimation on the arguments of `paf` or `pif`, and keep the tables that answer the call."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

import numpy as np
import pandas as pd

from burdenflow.api.callables import with_callables
from burdenflow.api.calls import SURVEY, YEAR, given, naming_arguments, plain
from burdenflow.api.frames import NAME, People, Summaries, as_table
from burdenflow.api.result import Result
from burdenflow.config import Config, parse_config
from burdenflow.config.estimation import CountMethod, Method
from burdenflow.config.outcomes import Outcome
from burdenflow.config.risks import OWN_RATIO
from burdenflow.config.surveys import Design
from burdenflow.errors import InputError, suggestion
from burdenflow.estimate.fraction_results import estimate_fractions
from burdenflow.estimate.models import build_models
from burdenflow.ingest.survey import ingest_survey
from burdenflow.notation.codes import level_key
from burdenflow.schema.layouts import PAF
from burdenflow.system.table_store import Tables, stack_tables

RISK, OUTCOME, SCENARIO = "risk", "outcome", "scenario"
RISK_KEY, OUTCOME_KEY = f"risks.{RISK}", f"risks.{RISK}.outcomes.{OUTCOME}"
ARGUMENTS = {
    **{key + where: "" for key in (RISK_KEY, OUTCOME_KEY) for where in ("", f", in {SURVEY}")},
    f"{OUTCOME_KEY}.except": "except_",
    "except": "except_",
    f"{RISK_KEY}.scenarios": "",
    f"under the scenario {SCENARIO}": "scenario",
    f"{SURVEY}.summaries": "exposure",
    "groups": "by",
    "methods": "method",
}
OF_RISK = ("reference", "cap", "direction", "range", "truncate_at", "calibrate", "split")
OF_RUN = ("constants", "interval", "kernel", "huber", "sensitivity", "fit_every_cell", "seed")
FAMILY = {name: name.partition("_")[0] for name in get_args(CountMethod) if name not in get_args(Method)}
"""The method that computes each single distribution: `mixture` for `mixture_gamma`."""


def fraction_of(exposure: Any, steps: Sequence[Any], arguments: Mapping[str, Any]) -> Result:
    """The PIF of these steps, or the PAF if there are none."""
    options = given({key.removesuffix("_"): value for key, value in arguments.items()})
    with naming_arguments(ARGUMENTS):
        frame, names, survey = _survey(exposure, options)
        methods, main = _methods(exposure, options)
        settings = {
            "surveys": {YEAR: survey},
            "groups": _groups(options.get("by", {}), frame),
            "risks": {RISK: _risk(names, steps, options) | {"method": main}},
            "methods": methods and list(dict.fromkeys(FAMILY.get(name, name) for name in methods)),
            **_among(options, *OF_RUN),
        }
        config = parse_config(plain(settings))
        ingested = ingest_survey(config, YEAR, as_table(frame))
        model = with_callables(build_models(config)[RISK], options.get("formula"), steps)
        results = estimate_fractions(config, YEAR, ingested, {RISK: model})
    notes = stack_tables([{"notes": ingested.get("notes", results["notes"])}, results]).get("notes", results["notes"])
    tables = results | {"notes": notes.drop_duplicates()}
    tables = _of_methods(_of_scenario(tables, SCENARIO if steps else PAF), methods or [], main)
    return _result(tables, "PIF" if steps else "PAF", config)


def _among(options: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: options[key] for key in keys if key in options}


def _survey(exposure: Any, options: Mapping[str, Any]) -> tuple[pd.DataFrame, list[str], dict[str, Any]]:
    """The data, the names of the exposures in them, and the survey's settings."""
    design, data = _among(options, *Design.model_fields), options.get("data")
    if isinstance(exposure, Summaries):
        if stray := [*design, *_among(options, "data")]:
            raise InputError(f"{stray[0]}: summaries carry their design in se or deff, and need no data. Remove it.")
        frame = exposure.table if "variable" in exposure.table else exposure.table.assign(variable="x")
        return frame, list(frame["variable"].unique()), {"summaries": NAME}
    people = People(data)
    if data is not None and isinstance(exposure, list | tuple) and all(name in data for name in exposure):
        names = [str(name) for name in exposure]
    else:
        names = [people.column(exposure, "exposure")]
    variables = {name: name for name in people.frame if "#" not in name}
    for key in _among(design, "weight", "strata", "psu", "fpc"):
        design[key] = people.column(design[key], key, f"{key} array")
    replicates = design.get("replicates")
    if isinstance(replicates, Mapping) and np.ndim(replicates.get("columns", ())) == 2:
        block = pd.DataFrame(np.asarray(replicates["columns"])).add_prefix("replicate array ")
        if len(block) != len(people.frame):
            raise InputError("replicates: columns needs one row for each person, and one column for each replicate.")
        people.frame = pd.concat([people.frame, block], axis=1)
        design["replicates"] = {**replicates, "columns": "replicate array *"}
    return people.frame, names, {"files": NAME, "design": design, "variables": variables}


def _methods(exposure: Any, options: Mapping[str, Any]) -> tuple[list[str] | None, str | None]:
    """The methods that were asked for, and the one that a split or a single distribution makes the main one."""
    if "method" not in options:
        return None, None
    methods = plain(options["method"])
    if methods == "auto":
        return ["approximate" if isinstance(exposure, Summaries) else "empirical"], None
    methods = [str(name) for name in (methods if isinstance(methods, list) else [methods])]
    valid = [*get_args(Method), *FAMILY]
    if unknown := [name for name in methods if name not in valid]:
        raise InputError(f"method: '{unknown[0]}' is not a valid choice. {suggestion(unknown[0], valid)}")
    if not methods or not (methods[0] in FAMILY or options.get("split")):
        return methods, None
    if methods[0] not in get_args(CountMethod):
        raise InputError(
            f"method: a split divides one estimate, and {methods[0]} gives no single one. "
            "Name another first, such as empirical or mixture_gamma."
        )
    return methods, methods[0]


def _groups(by: Any, frame: pd.DataFrame) -> Any:
    if isinstance(by, Mapping):
        return by
    groups = {}
    for name in [by] if isinstance(by, str) else by:
        if name not in frame:
            raise InputError(f"by: there is no column '{name}' in data. {suggestion(str(name), frame.columns)}")
        levels = frame[name].dropna().drop_duplicates().sort_values()
        groups[name] = [str(level).removesuffix(".0") for level in levels if level != "all"]
    return groups


def _risk(names: list[str], steps: Sequence[Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """A Python function is checked as a formula that stands in for it, until `with_callables` puts it in."""
    outcome = _among(options, *Outcome.model_fields, "except")
    if not outcome.keys() & {*OWN_RATIO, "form"}:
        raise InputError("give the relative risk, as one of rr, levels, points, formula, rows and file.")
    if isinstance(outcome.get("file"), pd.DataFrame):
        raise InputError("file: give the path of a table. For ratios that are in memory, use points, levels or rows.")
    if not isinstance(values := outcome.get("parameters", {}), Mapping):
        outcome["parameters"] = {f"theta{i + 1}": value for i, value in enumerate(np.atleast_1d(values))}
    if "covariance" in outcome:
        outcome["covariance"] = np.atleast_2d(outcome["covariance"])
    if callable(outcome.get("formula")):
        outcome["formula"] = " + ".join(f"`{name}`" for name in (*names, *outcome.get("parameters", ())))
    risk = {"exposure": names, "outcomes": {OUTCOME: outcome}, **_among(options, *OF_RISK)}
    if "calibrate" in risk:
        target = options["calibrate"]
        risk["calibrate"] = calibrate = target if isinstance(target, Mapping) else {"mean": target}
        if isinstance(calibrate.get("mean"), Mapping):
            raise InputError("calibrate: these data are one survey, so give one mean. For several years, use analyse.")
    if any(map(callable, steps)):
        if len(names) > 1:
            raise InputError("scenario: with several exposures, write each step as {'exposure': ..., 'formula': ...}.")
        stay = {"move": dict.fromkeys(("from", "to"), risk.get("reference"))}
        steps = [(stay if _has_levels(options) else {"formula": "x"}) if callable(step) else step for step in steps]
    return risk | ({"scenarios": {SCENARIO: steps}} if steps else {})


def _has_levels(options: Mapping[str, Any]) -> bool:
    """Whether the exposure is categorical. Levels with `from` or `below` are cut from a continuous one."""
    if "file" in options:
        reference = options.get("reference")
        is_text = isinstance(reference, str) and isinstance(level_key(reference), str)
        return is_text and reference not in options.get("constants", ())
    levels = next(iter(options.get("rows", [])), options).get("levels") or {}
    return bool(levels) and not {"from", "below"} & set(next(iter(levels.values())))


def _of_scenario(tables: Tables, scenario: str) -> Tables:
    """The PAF is always computed, but its rows and notes are no answer to a call for a PIF."""
    kept = {
        name: table[table["scenario"] == scenario].drop(columns="scenario")
        if "scenario" in table and name != "sensitivity_exposure"
        else table
        for name, table in tables.items()
    }
    if scenario != PAF:
        kept.pop("split", None)
        kept["notes"] = kept["notes"][kept["notes"]["subject"] != f"{RISK}: {PAF}"]
        if "truncation" in kept:
            kept["truncation"] = kept["truncation"].assign(scenario=PAF)
    return kept


def _of_methods(tables: Tables, methods: Sequence[str], main: str | None) -> Tables:
    """A family's distributions are computed together. Keep those that were asked for, with the main method first."""
    unwanted = [name for name, family in FAMILY.items() if methods and not {name, family} & set(methods)]

    def chosen(table: pd.DataFrame) -> pd.DataFrame:
        table = table[~table["method"].isin(unwanted)]
        return table.sort_values("method", key=lambda method: method != main, kind="stable")

    kept = {name: chosen(table) if "method" in table else table for name, table in tables.items()}
    # Summaries without parts allow one named mixture, though not the whole family, which is then noted as skipped.
    if main in FAMILY and [name for name in methods if FAMILY.get(name, name) == FAMILY[main]] == [main]:
        kept["notes"] = kept["notes"][kept["notes"]["subject"] != f"{RISK}: {FAMILY[main]}"]
    return kept


def _result(tables: Tables, measure: str, config: Config) -> Result:
    tidy = {}
    for name, table in tables.items():
        table = table.drop(columns=["year", "risk", "outcome", "measure"], errors="ignore").reset_index(drop=True)
        tidy[name] = table.astype(dict.fromkeys(table.select_dtypes("category").columns, "str"))
    return Result(tidy, measure, tuple(config.groups), 100 * config.interval.level)
