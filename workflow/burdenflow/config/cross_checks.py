"""Checks across the sections of a config: every name must point at something, and the choices must fit together."""

from collections import Counter
from collections.abc import Iterator

from burdenflow.config.constants import constants_in
from burdenflow.config.model import Config
from burdenflow.config.places import FEWEST_TO_SMOOTH
from burdenflow.config.risk_checks import risk_problems
from burdenflow.config.risks import Joint
from burdenflow.config.surveys import sample_path
from burdenflow.config.variable_checks import circle_in, unknown, variable_problems
from burdenflow.errors import Problem, Problems
from burdenflow.notation.bands import parse_band
from burdenflow.notation.formulas import parse
from burdenflow.schema.layouts import ALL, LAYOUTS, PAF


def check_references(config: Config) -> None:
    problems = Problems()
    for name, risk in config.risks.items():
        problems.add(*risk_problems(f"risks.{name}", risk))
    for name, joint in config.joint.items():
        problems.add(*_joint_problems(config, name, joint))
    checks = (_survey_problems, _group_problems, _method_problems, _year_problems, _constant_problems, _area_problems)
    for check in (variable_problems, *checks):
        problems.add(*check(config))
    for band in config.rates.own_standard:
        with problems.gathering("rates.own_standard"):
            parse_band(band)
    problems.raise_any()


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
        for name, sample in survey.by_name.items():
            path = sample_path(year, name)
            if any(len(cycle.files) > 1 and not cycle.key for cycle in sample.microdata):
                yield f"{path}: several files need a key, the column that identifies a person in each. Add it."
            if len({repr(cycle.files) for cycle in sample.cycles}) < len(sample.cycles):
                yield f"{path}.cycles: two cycles read the same files. Give each its own."
        if config.risks and not config.contingency and not config.names_in(year):
            yield f"surveys.{year}: no risk has this year under its years. Add it to one, or remove the survey."


def _year_problems(config: Config) -> Iterator[str]:
    samples = [name for survey in config.surveys.values() for name in survey.samples]
    for name, analysis in config.contingency.items():
        yield from unknown(f"contingency.{name}.sample", "sample", analysis.sample, samples) if analysis.sample else []
    for name, risk in config.risks.items():
        yield from unknown(f"risks.{name}.sample", "sample", risk.sample, samples) if risk.sample else []
        for year in risk.years:
            yield from unknown(f"risks.{name}.years", "survey", year, config.surveys)
        if risk.calibrate and isinstance(targets := risk.calibrate.mean, dict):
            if any(constants_in(targets)):
                yield f"risks.{name}.calibrate.mean: a constant cannot stand for one year's mean. Write a number."
            years = risk.years or list(config.surveys)
            for year in targets:
                yield from unknown(f"risks.{name}.calibrate.mean", "survey of this risk in", year, years)
            yield from (f"risks.{name}.calibrate.mean: add the mean for {y}." for y in years if y not in targets)
    for name, joint in config.joint.items():
        if set(joint.risks) <= set(config.risks) and not any(name in config.names_in(y) for y in config.surveys):
            yield f"joint.{name}: no year has all of its risks. Repeat a sample under a common year, or drop a risk."


def _constant_problems(config: Config) -> Iterator[str]:
    in_formulas = {name for risk in config.risks.values() for text in risk.formulas for name in parse(text).names}
    parameters = {
        name for r in config.risks.values() for *_, e in r.evidence for c in e.curves for name in c.parameters
    }
    for name in config.constants:
        if not name.isidentifier() or name in ("x", "part", "doubling", "tenfold", "inf", "nan"):
            yield f"constants.{name}: choose an unused name of letters, digits and _, such as lowest_risk."
        elif name in parameters or name in config.groups:
            yield f"constants.{name}: a formula's parameter or a group has this name too. Rename one."
        elif name not in in_formulas and name not in constants_in(config.risks):
            yield f"constants.{name}: no risk or scenario uses it. Write its name in place of a number, or remove it."


def _area_problems(config: Config) -> Iterator[str]:
    for name in config.inequality:
        yield from unknown("inequality", "group", name, config.groups)
        if name in config.groups and (len(config.groups[name].labels) < 2 or name == config.age_group):
            yield f"inequality: {name} is no scale of deprivation. Name another group, of two or more levels."
    if (config.inequality or config.areas) and not config.risks:
        yield f"{'areas' if config.areas else 'inequality'}: it needs at least one risk. Add one under risks."
    if not (areas := config.areas):
        return
    yield from unknown(
        "areas.group", "group with levels named", areas.group, [g for g, s in config.groups.items() if s.levels]
    )
    if (
        areas.smooth
        and areas.group in config.groups
        and (count := len(config.groups[areas.group].labels)) < FEWEST_TO_SMOOTH
    ):
        yield (
            f"areas.smooth: smoothing learns how much areas differ from the areas themselves, and needs at least "
            f"{FEWEST_TO_SMOOTH}. There are {count}. Remove smooth."
        )


def _group_problems(config: Config) -> Iterator[str]:
    asked_for = {
        "split": any(risk.split for risk in config.risks.values()),
        "life_expectancy": config.all_causes,
        "inequality": config.inequality,
        "areas": config.areas,
    }
    tables = [layout for name, layout in LAYOUTS.items() if "*" in layout.keys and asked_for.get(name, True)]
    for name in [name for name in config.groups if any(name in layout.columns([]) for layout in tables)]:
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
    if joint.assume and joint.weight:
        yield f"{path}.weight: under assume: independent, each risk takes its own weight. Remove it."
    if own_weights and not (joint.weight or joint.assume):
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
        if circle := circle_in({link.risk: [o.through for o in links if o.risk == link.risk] for link in links}):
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
        for name, sample in survey.by_name.items():
            if method.endswith("bootstrap") and (sample.summaries or sample.microdata[0].design.replicates):
                has = "only summaries" if sample.summaries else "replicate weights"
                cause = f"{method} resamples PSUs, but {{}} has {has}. Use mover_skew, mover, wald or loglinear."
                yield Problem(
                    cause.format(sample_path(year, name)), "interval", without_config=cause.format("the survey")
                )
    scenarios = [name for name, item in (config.risks | config.joint).items() if item.scenarios]
    if method in ("inverse", "one2one") and scenarios:
        yield (
            f"interval: {method} is for the PAF alone, but {scenarios[0]} has a scenario. "
            "Use mover, wald, linear, loglinear or a bootstrap."
        )
    curves = [curve for risk in config.risks.values() for *_, each in risk.evidence for curve in each.curves]
    has_more = (
        config.joint or config.constants or any(e.exceptions for r in config.risks.values() for *_, e in r.evidence)
    )
    if method == "one2one" and (has_more or any(len(c.parameters or c.levels or c.points) > 1 for c in curves)):
        yield "interval: one2one needs a relative risk with a single parameter. Use mover, inverse or a bootstrap."
    if config.interval.force_min and method not in ("inverse", "one2one"):
        yield f"interval.force_min: it goes with inverse or one2one, not with {method}. Remove it."
    if any(ALL in risk.outcomes for risk in config.risks.values()):
        yield f"risks: the outcome '{ALL}' names the sum of a risk's outcomes. Use another name, such as all_causes."
