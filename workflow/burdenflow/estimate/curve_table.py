"""Each continuous relative risk as a curve with its band, for the report to draw."""

import functools

import numpy as np

from burdenflow.config.risk_checks import numeric_references
from burdenflow.core.columns import Floats, numbers_of
from burdenflow.core.error_sources import Redraws
from burdenflow.core.intervals import IntervalRule
from burdenflow.core.risk import RelativeRisk
from burdenflow.core.sample import Sample
from burdenflow.core.scenarios import OBSERVED
from burdenflow.core.uncertain import propagate
from burdenflow.core.weighted import round_down, round_up
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.summary_parts import Summarised
from burdenflow.estimate.tasks import Task
from burdenflow.ingest.ratios import applies_to

POINTS = 61


def add_curves(rows: Rows, task: Task, keys: dict[str, str]) -> None:
    """A formula that reads other variables is no single curve, and is left out."""
    study, model = task.study, task.study.models[task.question.name]
    if model.levels or len(model.spec.exposure) != 1:
        return
    outcome = model.spec.outcomes[keys["outcome"]]
    evidence = outcome.measures.get(keys["measure"], outcome)
    low, high = _usual_range(task)
    for row, spec in enumerate(evidence.curves):
        risk = task.risk.row(row)
        if risk.covariates(OBSERVED):
            continue
        corners = [corner for corner in risk.corners(OBSERVED) if low < corner < high]
        jumps = [corner - 1e-6 * (high - low) for corner in corners if spec.levels]
        x = np.unique([*np.linspace(low, high, POINTS), *(corners if len(corners) < POINTS else []), *jumps])
        values = {"applies_to": applies_to(outcome.where, spec), "x": x, **_band(risk, x, study.rule.level)}
        rows.add("risk_curves", keys | values)


def _usual_range(task: Task) -> tuple[float, float]:
    """Round numbers around nearly everybody, and the reference."""
    exposure = task.risk.exposures[0]
    if isinstance(task.source, Summarised):
        mean, sd = task.source.rows["mean"], np.sqrt(task.source.rows["variance"])
        low, high = max((mean - 3 * sd).min(), task.source.parts.lowest[0]), (mean + 3 * sd).max()
    else:
        low, high = _central_range(task.source, exposure)
    known = [low, high, *numeric_references(task.study.models[task.question.name].spec)]
    return round_down(min(known)), round_up(max(known)) if max(known) > min(known) else round_up(abs(high) * 2 + 1)


@functools.lru_cache(maxsize=1)  # a risk's outcomes share its exposure
def _central_range(sample: Sample, exposure: str) -> Floats:
    return np.nanquantile(numbers_of(sample.people, exposure), [0.005, 0.995])


def _band(risk: RelativeRisk, x: Floats, level: float) -> dict[str, Floats]:
    ratios = risk.under(OBSERVED, {risk.exposures[0]: x})
    rule = IntervalRule("mover", level)
    logs = propagate(lambda _, shift: np.log(ratios(shift)), [], risk.directions, Redraws(rule.redraws.z))
    summary = rule.difference(logs, np.full(len(x), np.inf))
    return {"rr": np.exp(summary.estimate), "lower": np.exp(summary.lower), "upper": np.exp(summary.upper)}
