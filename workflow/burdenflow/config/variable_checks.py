"""Checks that every variable which the config uses is defined in the sample that must supply it."""

import graphlib
from collections.abc import Collection, Iterator

from burdenflow.config.model import Config
from burdenflow.config.risks import Risk
from burdenflow.config.sample_choice import other_years, samples_for, samples_for_analysis
from burdenflow.config.surveys import Cycle, VariableSpec, sample_path
from burdenflow.errors import InputError, Problem, suggestion
from burdenflow.notation.codes import level_key
from burdenflow.notation.formulas import parse

Use = tuple[str, str]
"""A key, and the variable that it names."""


def unknown(path: str, what: str, name: str, choices: Collection[str]) -> Iterator[str]:
    if name not in choices:
        yield f"{path}: there is no {what} '{name}'. {suggestion(name, choices)}"


def variable_problems(config: Config) -> Iterator[str]:
    reported: set[Use] = set()
    for year, survey in config.surveys.items():
        uses = {sample: list(_common_uses(config, bool(sample))) for sample in survey.by_name}
        for name, own in _uses_by_name(config, year):
            try:
                for sample in (samples_for_analysis if name in config.contingency else samples_for)(config, year, name):
                    uses[sample] += own
            except InputError as error:
                yield from error.problems
        for name, spec in survey.by_name.items():
            for cycle in spec.microdata:
                place = f"{sample_path(year, name)}.variables"
                for path, variable in uses[name]:
                    if variable not in cycle.variables and (path, variable) not in reported:
                        reported.add((path, variable))
                        yield _undefined(config, path, variable, place, cycle)
                yield from _definition_problems(config, place, cycle)


def _undefined(config: Config, path: str, variable: str, place: str, cycle: Cycle) -> str:
    if variable in config.constants:
        return f"{path}: the constant '{variable}' cannot stand here, where it would change who counts. Write a number."
    advice = [suggestion(variable, cycle.variables)]
    if path.endswith(".exposure") and len(config.surveys) > 1:
        advice.append(other_years(path))
    if path.startswith("groups.") and ".samples." in place:
        advice.append(
            f"If this sample lacks it, let every {variable} take the sample's overall fraction: "
            f"attribution: {{borrow_across: [{variable}]}}."
        )
    return Problem(
        f"there is no variable '{variable}' under {place}. Define it there, or change the name. {' '.join(advice)}",
        path,
        without_config=f"there is no column '{variable}' in the data. {advice[0]}",
    )


def _in_formula(path: str, text: str | None, own: Collection[str] = ()) -> Iterator[Use]:
    yield from ((path, name) for name in (parse(text).names if text else ()) if name not in own)


def _common_uses(config: Config, may_borrow: bool) -> Iterator[Use]:
    borrowed = config.attribution.borrow_across if may_borrow else []
    yield from ((f"groups.{name}", name) for name in config.groups if name not in borrowed)
    yield from _in_formula("population", config.population)


def _uses_by_name(config: Config, year: str) -> Iterator[tuple[str, list[Use]]]:
    for name in config.names_in(year):
        if name in config.risks:
            yield name, list(_risk_uses(f"risks.{name}", config.risks[name], config.constants))
        elif (joint := config.joint[name]).weight and set(joint.risks) <= set(config.risks):
            has_own = [risk for risk in joint.risks if config.risks[risk].weight]
            yield (has_own or [name])[0], [(f"joint.{name}.weight", joint.weight)]
    for name, analysis in config.contingency.items():
        if not analysis.counts:
            yield name, [(f"contingency.{name}.{key}", v) for key, names in analysis.variables.items() for v in names]


def _risk_uses(path: str, risk: Risk, constants: Collection[str]) -> Iterator[Use]:
    x = ["x"] if len(risk.exposure) == 1 else []
    yield from ((f"{path}.exposure", exposure) for exposure in risk.exposure)
    yield from [(f"{path}.weight", risk.weight)] if risk.weight else []
    for outcome, _, evidence in risk.evidence:
        if evidence.is_given:
            continue
        place = f"{path}.outcomes.{outcome}"
        yield from _in_formula(f"{place}.where", risk.outcomes[outcome].where)
        yield from ((f"{place}.rows", variable) for row in evidence.rows for variable in row.applies_to)
        yield from ((f"{place}.except", variable) for each in evidence.exceptions for variable in each.applies_to)
        for curve in evidence.curves:
            yield from _in_formula(f"{place}.formula", curve.formula, [*x, *curve.parameters, *constants])
    for scenario, steps in risk.scenarios.items():
        for step in steps:
            yield from _in_formula(f"{path}.scenarios.{scenario}.formula", step.formula, ["x", *constants])
            yield from _in_formula(f"{path}.scenarios.{scenario}.where", step.where, ["x", *constants])
    for part, condition in risk.split.items():
        yield from _in_formula(f"{path}.split.{part}", condition, [*x, *constants])


def _definition_problems(config: Config, place: str, cycle: Cycle) -> Iterator[str]:
    needs = {
        name: [used for used in definition_names(variable) if used in cycle.variables and used != name]
        for name, variable in cycle.variables.items()
    }
    if circle := circle_in(needs):
        yield f"{place}: {circle} are defined in a circle. Rename one, or read it from a column."
    yield from (f"{place}.{name}: remove the # from this name." for name in needs if "#" in name)
    for name, variable in cycle.variables.items():
        if name in config.constants:
            yield Problem(
                f"a variable under {place} has this name too. Rename one.",
                f"constants.{name}",
                without_config="a column of the data has this name too. Rename one.",
            )
        for constant in [used for used in definition_names(variable) if used in config.constants]:
            yield (
                f"{place}.{name}: a variable cannot carry the error of the constant '{constant}'. "
                "Use the constant in the risk's formula or in a scenario instead."
            )
    for name, group in config.groups.items():
        variable = cycle.variables.get(name, VariableSpec(column=name))
        # Labels that are not listed are outside the population, but a listed level that no label has is a slip.
        declared = [*variable.labels.values(), *variable.cases]
        for level in group.levels if declared else []:
            if level_key(level) not in map(level_key, declared):
                yield from unknown(f"groups.{name}", f"label in {place}.{name}", level, declared)


def definition_names(variable: VariableSpec) -> list[str]:
    texts = [variable.formula] if variable.formula else variable.cases.values()
    return [name for text in texts for name in parse(text).names]


def circle_in(needs: dict[str, list[str]]) -> str:
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        return " → ".join(error.args[1])
    return ""
