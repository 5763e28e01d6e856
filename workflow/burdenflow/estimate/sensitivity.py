"""How the whole population's fraction responds to the exposure, the parameters, the sample and the scenario."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from burdenflow.core.columns import levels_of, numbers_of, positions
from burdenflow.core.error_sources import SurveySetting
from burdenflow.core.parameters import Parameters
from burdenflow.core.risk import Piece, RelativeRisk
from burdenflow.core.sample import Sample
from burdenflow.core.scenarios import OBSERVED, Affine, Scenario, Step
from burdenflow.core.weighted import round_up
from burdenflow.estimate.exposures import bin_edges, histogram
from burdenflow.estimate.methods import answers, main_method
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.tasks import Task
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL, PAF

STANDARD_ERRORS = np.linspace(-3, 3, 13)
REMOVALS = 200


def add_sensitivity(rows: Rows, task: Task) -> None:
    for name in task.study.config.sensitivity.analyses:
        if isinstance(task.source, Sample) or name in ("parameter", "scenarios"):
            ANALYSES[name](rows, task)
        else:
            task.study.notes.add(Flag.METHOD_SKIPPED, f"{task.question.name}: {name}")


def _keys(task: Task) -> dict[str, str]:
    return {"risk": task.question.name, "outcome": task.question.outcome}


def _whole_population(task: Task, **changes: object) -> dict[str, tuple[float, float, float]]:
    """Each scenario's estimate and limits, for a variation of the task."""
    (answer,) = answers(replace(task, **changes), main_method(task.study, task.question.name))  # type: ignore[arg-type]
    if answer.domains[-1] != len(task.study.domains) - 1:
        return {}
    last = np.array([len(answer.domains) - 1])
    results = {
        name: task.study.rule.fraction(each.estimate[last], each.df[last]) for name, each in answer.fractions.items()
    }
    return {name: (each.estimate[0], each.lower[0], each.upper[0]) for name, each in results.items()}


def _moved(risk: RelativeRisk, standard_errors: float) -> RelativeRisk:
    shift = dict.fromkeys(risk.directions, standard_errors)

    def exact(pieces: Sequence[Piece]) -> list[Piece]:
        return [replace(piece, parameters=Parameters(piece.parameters.at(shift), {})) for piece in pieces]

    fixed = replace(risk, pieces=exact(risk.pieces), exceptions=exact(risk.exceptions), settings=(), moved=None)
    calibration = tuple(name for name in risk.settings if isinstance(name, SurveySetting))
    return replace(
        fixed, settings=calibration, moved=lambda by: replace(fixed, exposure_factor=risk.at(by).exposure_factor)
    )


def _parameter(rows: Rows, task: Task) -> None:
    is_one_ratio = task.study.models[task.question.name].spec.outcomes[task.question.outcome].rr is not None
    # Constants are not moved here, so a ratio whose only error is a constant's would give a flat line.
    has_error = any(piece.parameters.directions for piece in (*task.risk.pieces, *task.risk.exceptions))
    is_skipped = bool(task.risk.directions) and not has_error
    task.study.notes.add(Flag.METHOD_SKIPPED, f"{task.question.name}: parameter", when=is_skipped)
    for distance in STANDARD_ERRORS if has_error else []:
        risk = _moved(task.question.risk, distance)
        ratio = np.exp(risk.pieces[0].parameters.estimate[0]) if is_one_ratio else np.nan
        for name, limits in _whole_population(task, question=replace(task.question, risk=risk)).items():
            values = dict(zip(("estimate", "lower", "upper"), limits, strict=True))
            moved = {"scenario": name, "standard_errors": distance, "ratio": ratio}
            rows.add("sensitivity_parameter", _keys(task) | moved | values)


def _scenarios(rows: Rows, task: Task) -> None:
    model, settings = task.study.models[task.question.name], task.study.config.sensitivity
    if model.levels or len(model.spec.exposure) > 1 or PAF not in task.scenarios:
        return
    (exposure,) = model.spec.exposure
    sd = round_up(np.sqrt(np.nan_to_num(task.parts().pooled_moments(exposure)[1][-1])))
    shifts = settings.shifts or np.linspace(0, sd if model.spec.direction == "protective" else -sd, 5)
    grid = list(dict.fromkeys(itertools.product(settings.scales, shifts)))
    scenarios = {str(index): Scenario([Step(exposure, Affine(*pair))]) for index, pair in enumerate(grid)}
    exact = replace(task.question, risk=_moved(task.question.risk, 0))
    for name, (estimate, *_) in _whole_population(task, question=exact, scenarios=scenarios).items():
        scale, shift = grid[int(name)]
        rows.add("sensitivity_scenarios", _keys(task) | {"scale": scale, "shift": shift + 0.0, "estimate": estimate})


def _leave_out(rows: Rows, task: Task) -> None:
    sample = task.sample
    most = min(task.study.config.sensitivity.leave_out, len(sample.rows) // 2)
    removed = np.unique(np.linspace(0, most, 11).round().astype(int))
    random = sample.redraws.random(f"leave out {task.study.year}")
    leavers = np.array([random.choice(len(sample.rows), most, replace=False) for _ in range(REMOVALS)])

    def remaining(scenario: Scenario) -> np.ndarray:
        risk = sample.weight * task.risk.under(scenario, sample.people)({})
        return risk.sum() - np.pad(np.cumsum(risk[leavers], axis=1), ((0, 0), (1, 0)))[:, removed]

    before = remaining(OBSERVED)
    for name, scenario in task.scenarios.items():
        fractions = 1 - remaining(scenario) / before
        lower, upper = np.quantile(fractions, [0.025, 0.975], axis=0)
        values = {"removed": removed, "mean": fractions.mean(axis=0), "lower": lower, "upper": upper}
        rows.add("sensitivity_leave_out", _keys(task) | {"scenario": name} | values)


def _exposure(rows: Rows, task: Task) -> None:
    model, sample = task.study.models[task.question.name], task.sample
    if task.question.outcome != next(iter(model.spec.outcomes)) or len(model.spec.exposure) > 1:
        return
    (exposure,), fewest = model.spec.exposure, task.study.config.disclosure.min_respondents
    for name, scenario in task.scenarios.items():
        keys = {"risk": task.question.name, "scenario": "observed" if name == PAF else name}
        branches = scenario.branches(sample.people)
        people = np.concatenate([np.full(len(sample.rows), probability) for probability, _ in branches])
        weight = people * np.tile(sample.weight, len(branches))
        if model.levels:
            place = np.concatenate([positions(levels_of(after, exposure), model.levels) for _, after in branches])
            for index, level in enumerate(model.levels):
                values = {"n": people[place == index].sum(), "share": weight[place == index].sum() / weight.sum()}
                rows.add("sensitivity_exposure", keys | {"level": level} | values)
        else:
            x = np.concatenate([numbers_of(after, exposure) for _, after in branches])
            edges = bin_edges(np.append(x, numbers_of(sample.people, exposure)))
            edges = edges[np.searchsorted(edges, x.min(), side="right") - 1 :]
            rows.add("sensitivity_exposure", keys | {"level": ALL} | histogram(x, weight, edges, fewest, people))


ANALYSES: dict[str, Callable[[Rows, Task], None]] = {
    "exposure": _exposure,
    "parameter": _parameter,
    "leave_out": _leave_out,
    "scenarios": _scenarios,
}
