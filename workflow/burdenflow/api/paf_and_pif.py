"""The attributable fraction and the impact fraction of one risk."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypedDict, Unpack

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from burdenflow.api.callables import with_callables
from burdenflow.api.frames import NAME, People, Summaries, as_table
from burdenflow.api.result import Result
from burdenflow.config import parse_config
from burdenflow.config.outcomes import Outcome
from burdenflow.errors import InputError, suggestion
from burdenflow.estimate.fraction_results import estimate_fractions
from burdenflow.estimate.models import build_models
from burdenflow.ingest.survey import ingest_survey
from burdenflow.schema.layouts import PAF
from burdenflow.system.table_store import stack_tables

Exposure = ArrayLike | str | Sequence[str] | Summaries
Step = Mapping[str, Any] | Callable[[Any], ArrayLike]
YEAR, RISK, OUTCOME, SCENARIO = "0000", "risk", "outcome", "scenario"
CONFIG_PATH = re.compile(
    rf"(risks\.{RISK}(\.outcomes\.{OUTCOME})?(\.scenarios)?(, in surveys\.{YEAR})?"
    rf"|surveys\.{YEAR}(\.design|\.variables)?)"
    r"(: |\.(?=\w))"
)


class Options(TypedDict, total=False):
    """Apart from `data`, `by` and `method`, these are the config's keys, with the same meaning."""

    data: pd.DataFrame
    """The people. Formulas may use its columns, and the other arguments may name them."""
    by: str | Sequence[str] | Mapping[str, Any]
    """Columns of `data` that split the results, or `groups` as in the config."""
    method: str | Sequence[str]
    """The default is `empirical`, and `approximate` for means and SDs."""

    rr: float
    ci: Sequence[float]
    per: float | str
    form: str
    levels: Mapping[Any, Mapping[str, Any]]
    points: Sequence[Mapping[str, Any]]
    rows: Sequence[Mapping[str, Any]]
    formula: str | Callable[[Any, np.ndarray], ArrayLike]
    """A callable takes the exposure (a dict of them, if several) and the array of parameters."""
    parameters: Mapping[str, float] | Sequence[float]
    covariance: ArrayLike
    errors: str
    ratio: str
    baseline_risk: float
    where: str

    reference: float | str | Sequence[float]
    cap: float | Sequence[float]
    direction: str
    range: Sequence[float]
    truncate_at: float

    weight: ArrayLike | str
    strata: ArrayLike | str
    psu: ArrayLike | str
    fpc: ArrayLike | str
    lonely_psu: str
    missing_weight: str
    replicates: Mapping[str, Any]
    """Its `columns` may also be an array with one column for each replicate."""

    interval: str | Mapping[str, Any]
    kernel: Mapping[str, Any]
    huber: Mapping[str, Any]
    sensitivity: Sequence[str] | Mapping[str, Any]
    fit_every_cell: bool
    seed: int


def paf(exposure: Exposure, **options: Unpack[Options]) -> Result:
    """The population attributable fraction, 1 − 1 / E[RR(X)] (Chan et al. 2022).

    `exposure` is an array, a column, the name or names of columns of `data`, or `Summaries`.
    """
    return _fraction(exposure, None, dict(options))


def pif(exposure: Exposure, scenario: Step | Sequence[Step], **options: Unpack[Options]) -> Result:
    """The potential impact fraction, 1 − E[RR(g(X))] / E[RR(X)].

    `scenario` is a step as in the config, such as `{"scale": 0.5}`; a function of the exposure; or a list of those.
    """
    return _fraction(exposure, list(scenario) if isinstance(scenario, list | tuple) else [scenario], dict(options))


def _fraction(exposure: Exposure, steps: list[Any] | None, options: dict[str, Any]) -> Result:
    for key in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unknown argument '{key}'. {suggestion(key, Options.__annotations__)}")
    try:
        frame, settings = _settings(exposure, steps, options)
        config = parse_config(settings)
        survey = ingest_survey(config, YEAR, as_table(frame))
        model = with_callables(build_models(config)[RISK], options.get("formula"), steps or [])
        results = estimate_fractions(config, YEAR, survey, {RISK: model})
    except InputError as error:
        raise InputError(*(CONFIG_PATH.sub("", problem) for problem in error.problems)) from None
    notes = stack_tables([{"notes": survey.get("notes", results["notes"])}, results]).get("notes", results["notes"])
    tables = {}
    for name, table in (results | {"notes": notes.drop_duplicates()}).items():
        if "scenario" in table and name != "sensitivity_exposure":
            table = table[table["scenario"] == (SCENARIO if steps else PAF)].drop(columns="scenario")
        table = table.drop(columns=["year", "risk", "outcome", "measure"], errors="ignore").reset_index(drop=True)
        tables[name] = table.astype(dict.fromkeys(table.select_dtypes("category").columns, "str"))
    return Result(tables, "PIF" if steps else "PAF", tuple(config.groups), 100 * config.interval.level)


def _settings(exposure: Exposure, steps: list[Any] | None, options: dict[str, Any]) -> tuple[pd.DataFrame, Any]:
    def among(*keys: str) -> dict[str, Any]:
        return {key: options[key] for key in keys if options.get(key) is not None}

    design = among("weight", "strata", "psu", "fpc", "lonely_psu", "missing_weight", "replicates")
    if isinstance(exposure, Summaries):
        if design or "data" in options:
            raise InputError("summaries carry their design in se or deff. Remove data and the design's arguments.")
        frame = exposure.table if "variable" in exposure.table else exposure.table.assign(variable="x")
        names, survey = list(frame["variable"].unique()), {"summaries": NAME}
    else:
        frame, names, survey = _microdata(exposure, options.get("data"), design)  # type: ignore[assignment]

    outcome = among(*Outcome.model_fields)
    if not isinstance(outcome.get("parameters", {}), Mapping):
        outcome["parameters"] = {f"theta{i + 1}": value for i, value in enumerate(np.atleast_1d(outcome["parameters"]))}
    if "covariance" in outcome:
        outcome["covariance"] = np.atleast_2d(outcome["covariance"])
    if callable(outcome.get("formula")):  # a stand-in that passes the config's checks
        outcome["formula"] = " + ".join(f"`{name}`" for name in (*names, *outcome.get("parameters", ())))
    risk = {
        "exposure": names,
        "outcomes": {OUTCOME: outcome},
        **among("reference", "cap", "direction", "range", "truncate_at"),
    }
    if steps:
        if len(names) > 1 and any(map(callable, steps)):
            raise InputError("scenario: with several exposures, write each step as {'exposure': ..., 'formula': ...}.")
        stay = {"move": dict.fromkeys(("from", "to"), risk.get("reference"))}
        is_categorical = "levels" in outcome and not {"from", "below"} & set(next(iter(outcome["levels"].values()), ()))
        risk["scenarios"] = {
            SCENARIO: [(stay if is_categorical else {"formula": "x"}) if callable(s) else s for s in steps]
        }
    settings = {
        "surveys": {YEAR: survey},
        "groups": _groups(options.get("by", {}), frame),
        "risks": {RISK: risk},
        "methods": options.get("method", "approximate" if isinstance(exposure, Summaries) else "empirical"),
        **among("interval", "kernel", "huber", "sensitivity", "fit_every_cell", "seed"),
    }
    return frame, plain(settings)


def _microdata(exposure: Any, data: pd.DataFrame | None, design: dict[str, Any]) -> tuple[pd.DataFrame, list[str], Any]:
    people = People(data)
    if data is not None and isinstance(exposure, list | tuple) and all(name in data for name in exposure):
        names = [str(name) for name in exposure]
    else:
        names = [people.column(exposure, "exposure")]
    variables = [name for name in people.frame if "#" not in name]
    for key in design.keys() & {"weight", "strata", "psu", "fpc"}:
        design[key] = people.column(design[key], f"{key} array")
    if np.ndim(columns := design.get("replicates", {}).get("columns")) == 2:
        block = pd.DataFrame(np.asarray(columns)).add_prefix("replicate array ")
        if len(block) != len(people.frame):
            raise InputError("replicates: columns needs one row for each person, and one column for each replicate.")
        people.frame = pd.concat([people.frame, block], axis=1)
        design["replicates"] = {**design["replicates"], "columns": "replicate array *"}
    return people.frame, names, {"files": NAME, "design": design, "variables": {name: name for name in variables}}


def _groups(by: Any, frame: pd.DataFrame) -> Any:
    if isinstance(by, Mapping):
        return by
    groups = {}
    for name in [by] if isinstance(by, str) else by:
        if name not in frame:
            raise InputError(f"by: there is no column '{name}' in data. {suggestion(name, frame.columns)}")
        levels = frame[name].dropna().drop_duplicates().sort_values()
        groups[name] = [str(level).removesuffix(".0") for level in levels if level != "all"]
    return groups


def plain(value: Any) -> Any:
    """As YAML would give it: dicts, lists and plain scalars."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray | pd.Series):
        return [plain(item) for item in value]
    return (
        str(value) if isinstance(value, bool | np.bool_) else value.item() if isinstance(value, np.generic) else value
    )
