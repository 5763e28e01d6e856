"""Checks across the sections of a config: every name must point at something, and the choices must fit together."""

import graphlib
from collections import Counter
from collections.abc import Collection, Iterator

from burdenflow.config.model import Config
from burdenflow.config.risk_checks import risk_problems
from burdenflow.config.risks import Joint
from burdenflow.config.surveys import VariableSpec
from burdenflow.errors import Problems, suggestion
from burdenflow.notation.bands import parse_band
from burdenflow.notation.codes import level_key
from burdenflow.notation.formulas import parse
from burdenflow.schema.layouts import ALL, LAYOUTS, PAF

RESERVED_COLUMNS = {column for layout in LAYOUTS.values() if "*" in layout.keys for column in layout.columns([])}


def check_references(config: Config) -> None:
    problems = Problems()
    for name, risk in config.risks.items():
        problems.add(*risk_problems(f"risks.{name}", risk))
    for name, joint in config.joint.items():
        problems.add(*_joint_problems(config, name, joint))
    for check in (_variable_problems, _survey_problems, _group_problems, _method_problems):
        problems.add(*check(config))
    for band in config.rates.own_standard:
        with problems.gathering("rates.own_standard"):
            parse_band(band)
    problems.raise_any()


def unknown(path: str, what: str, name: str, choices: Collection[str]) -> Iterator[str]:
    if name not in choices:
        yield f"{path}: there is no {what} '{name}'. {suggestion(name, choices)}"


def _uses(config: Config) -> Iterator[tuple[str, str]]:
    """Each key that names a survey variable, with that variable."""

    def in_formula(path: str, text: str | None, own: Collection[str] = ()) -> Iterator[tuple[str, str]]:
        yield from ((path, name) for name in (parse(text).names if text else ()) if name not in own)

    yield from ((f"groups.{name}", name) for name in config.groups)
    yield from in_formula("population", config.population)
    for name, risk in config.risks.items():
        x = ["x"] if len(risk.exposure) == 1 else []
        yield from ((f"risks.{name}.exposure", exposure) for exposure in risk.exposure)
        yield from [(f"risks.{name}.weight", risk.weight)] if risk.weight else []
        for outcome, _, evidence in risk.evidence:
            path = f"risks.{name}.outcomes.{outcome}"
            yield from in_formula(f"{path}.where", risk.outcomes[outcome].where)
            yield from ((f"{path}.rows", variable) for row in evidence.rows for variable in row.applies_to)
            for curve in evidence.curves:
                yield from in_formula(f"{path}.formula", curve.formula, [*x, *curve.parameters])
        for scenario, steps in risk.scenarios.items():
            for step in steps:
                yield from in_formula(f"risks.{name}.scenarios.{scenario}.formula", step.formula, ["x"])
                yield from in_formula(f"risks.{name}.scenarios.{scenario}.where", step.where, ["x"])
    yield from ((f"joint.{name}.weight", joint.weight) for name, joint in config.joint.items() if joint.weight)
    for name, analysis in config.contingency.items():
        yield from ((f"contingency.{name}.{key}", v) for key, names in analysis.variables.items() for v in names)


def _variable_problems(config: Config) -> Iterator[str]:
    cycles = [(year, cycle) for year, survey in config.surveys.items() for cycle in survey.microdata]
    for path, name in _uses(config):
        if lacking := [(year, cycle) for year, cycle in cycles if name not in cycle.variables]:
            year, cycle = lacking[0]
            yield (
                f"{path}: there is no variable '{name}' under surveys.{year}.variables. "
                f"Define it there, or change the name. {suggestion(name, cycle.variables)}"
            )
    for year, cycle in cycles:
        needs = {
            name: [used for used in definition_names(variable) if used in cycle.variables and used != name]
            for name, variable in cycle.variables.items()
        }
        if circle := _circle(needs):
            yield f"surveys.{year}.variables: {circle} are defined in a circle. Rename one, or read it from a column."
        yield from (f"surveys.{year}.variables.{name}: remove the # from this name." for name in needs if "#" in name)
        for name, group in config.groups.items():
            variable = cycle.variables.get(name, VariableSpec(column=name))
            # Labels that are not listed are outside the population, but a listed level that no label has is a slip.
            declared = [*variable.labels.values(), *variable.cases]
            for level in group.levels if declared else []:
                if level_key(level) not in map(level_key, declared):
                    yield from unknown(f"groups.{name}", f"label in surveys.{year}.variables.{name}", level, declared)


def definition_names(variable: VariableSpec) -> list[str]:
    texts = [variable.formula] if variable.formula else variable.cases.values()
    return [name for text in texts for name in parse(text).names]


def _circle(needs: dict[str, list[str]]) -> str:
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        return " → ".join(error.args[1])
    return ""


def _survey_problems(config: Config) -> Iterator[str]:
    if (config.risks or config.burden) and not config.surveys:
        yield "surveys: this key is required beside risks. Add a survey under its year."
    if config.surveys and not (config.risks or config.contingency):
        yield "risks: there is nothing to estimate. Add a risk, or a contingency analysis."
    if config.burden and not config.risks:
        yield "burden: counts need at least one risk. Add one under risks."
    for name, analysis in config.contingency.items():
        if not analysis.counts and not any(survey.microdata for survey in config.surveys.values()):
            yield f"contingency.{name}: it needs a survey with files. Add one under surveys, or give counts."
        if name in config.risks | config.joint:
            yield f"contingency.{name}: a risk or joint set has this name too. Rename one."
    for year, survey in config.surveys.items():
        if config.burden and not (survey.burden_year or year.isdigit()):
            yield f"surveys.{year}: a period needs burden_year, the year whose counts go with it. Add it."
        if any(len(cycle.files) > 1 and not cycle.key for cycle in survey.microdata):
            yield f"surveys.{year}: several files need a key, the column that identifies a person in each. Add it."
        if len({repr(cycle.files) for cycle in survey.cycles}) < len(survey.cycles):
            yield f"surveys.{year}.cycles: two cycles read the same files. Give each its own."
        if survey.summaries and config.joint:
            yield f"joint: risks are combined person by person, but surveys.{year} has only summaries. Remove one."


def _group_problems(config: Config) -> Iterator[str]:
    for name in RESERVED_COLUMNS.intersection(config.groups):
        yield f"groups.{name}: the result tables have a column of this name. Give the variable another name."
    for name in config.attribution.borrow_across:
        yield from unknown("attribution.borrow_across", "group", name, config.groups)
    banded = [name for name, group in config.groups.items() if group.breaks]
    given = config.rates.model_fields_set
    if "age" in given or (given & {"standards", "own_standard"} and config.rates.standards and not config.age_group):
        yield from unknown("rates.age", "group with breaks named", config.rates.age, banded)


def _joint_problems(config: Config, name: str, joint: Joint) -> Iterator[str]:
    path = f"joint.{name}"
    if name in config.risks:
        yield f"{path}: a risk has this name too. Rename one."
    if missing := [problem for risk in joint.risks for problem in unknown(f"{path}.risks", "risk", risk, config.risks)]:
        yield from missing
        return
    risks = {risk: config.risks[risk] for risk in joint.risks}
    if len(risks) < len(joint.risks):
        yield f"{path}.risks: a risk is listed twice. Remove one."
    own_weights = [risk for risk in risks if risks[risk].weight]
    if own_weights and not joint.weight:
        yield f"{path}: {own_weights[0]} has a weight of its own. Add weight, usually that of the smallest subsample."
    shares: Counter[tuple[str, str]] = Counter()
    for index, link in enumerate(joint.mediation):
        for key, risk in (("risk", link.risk), ("through", link.through)):
            yield from unknown(f"{path}.mediation.{index}.{key}", "risk in this set named", risk, risks)
            if risk in risks:
                what = f"outcome of {risk} named"
                yield from unknown(f"{path}.mediation.{index}.outcome", what, link.outcome, risks[risk].outcomes)
        shares.update({(link.risk, link.outcome): link.share})  # type: ignore[dict-item]
    if len({(link.risk, link.through, link.outcome) for link in joint.mediation}) < len(joint.mediation):
        yield f"{path}.mediation: one risk, mediator and outcome are listed twice. Remove one."
    for (risk, outcome), share in shares.items():
        if share > 1 + 1e-9:
            yield f"{path}.mediation: the shares of {risk} for {outcome} add up to more than 1. Lower them."
        links = [link for link in joint.mediation if link.outcome == outcome]
        if circle := _circle({link.risk: [o.through for o in links if o.risk == link.risk] for link in links}):
            yield f"{path}.mediation: {circle} act through each other in a circle. Remove one link."
    for package, choices in joint.scenarios.items():
        if package == PAF:
            yield f"{path}.scenarios.{PAF}: this scenario always exists. Give yours another name."
        for risk, scenario in choices.items():
            yield from unknown(f"{path}.scenarios.{package}", "risk in this set named", risk, risks)
            if risk in risks:
                valid = [PAF, *risks[risk].scenarios]
                yield from unknown(f"{path}.scenarios.{package}.{risk}", "scenario", scenario, valid)


def _method_problems(config: Config) -> Iterator[str]:
    method = config.interval.method
    for year, survey in config.surveys.items():
        if method.endswith("bootstrap") and (survey.summaries or survey.microdata[0].design.replicates):
            has = "only summaries" if survey.summaries else "replicate weights"
            yield f"interval: {method} resamples PSUs, but surveys.{year} has {has}. Use mover, wald or loglinear."
    scenarios = [f"{name}.scenarios" for name, item in (config.risks | config.joint).items() if item.scenarios]
    if method in ("inverse", "one2one") and scenarios:
        yield (
            f"interval: {method} is for the PAF alone, but there are {scenarios[0]}. "
            "Use mover, wald, linear, loglinear or a bootstrap."
        )
    curves = [curve for risk in config.risks.values() for *_, each in risk.evidence for curve in each.curves]
    if method == "one2one" and (config.joint or any(len(c.parameters or c.levels or c.points) > 1 for c in curves)):
        yield "interval: one2one needs a relative risk with a single parameter. Use mover, inverse or a bootstrap."
    if config.interval.force_min and method not in ("inverse", "one2one"):
        yield f"interval.force_min: it goes with inverse or one2one, not with {method}. Remove it."
    if any(ALL in risk.outcomes for risk in config.risks.values()):
        yield f"risks: the outcome '{ALL}' names the sum of a risk's outcomes. Use another name, such as all_causes."
