"""Joint sets of any size and from any samples.

The risks that one survey measures form a block, in which ratios are multiplied person by person. Summaries, given
fractions, risks with a method of their own and, under `assume: independent`, all risks are blocks of their own. Within
a domain the blocks are taken as independent, so what a scenario leaves of the burden is the product of what it leaves
in each block.
"""

import functools
import operator
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from burdenflow.core.columns import Mask
from burdenflow.core.estimators.empirical import empirical
from burdenflow.core.fractions import Estimates, Fractions, merged
from burdenflow.core.joint import JointRisk
from burdenflow.core.risk import RelativeRisk
from burdenflow.core.scenarios import OBSERVED, REMOVED
from burdenflow.core.shapley import shapley_shares
from burdenflow.core.uncertain import Uncertain
from burdenflow.errors import InputError, listing
from burdenflow.estimate.at_risk import share_at_risk
from burdenflow.estimate.given_fractions import GIVEN
from burdenflow.estimate.methods import main_method
from burdenflow.estimate.questions import Question
from burdenflow.estimate.smoothed import SMOOTHED
from burdenflow.estimate.study import Study
from burdenflow.estimate.survey_year import SurveyYear
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import PAF

MOST_BY_PERSON = 8  # Shapley shares visit every subset of a block,
MOST_MEDIATORS = 6  # and every subset of the mediators that link blocks
MIXED = "mixed"
Package = Mapping[str, str]
"""The name of a scenario for some risks."""


@dataclass(frozen=True, eq=False)
class Block:
    year: SurveyYear
    joint: Question
    risks: tuple[str, ...]
    study: Study | None
    """None for a given fraction."""
    by_person: bool

    def question(self, mediators: Collection[str] = ()) -> Question:
        """With each risk reduced to its direct part, as far as these mediators of other blocks carry it."""
        joint, questions = self.joint, self.year.questions
        if self.by_person:
            own = questions.one(joint.name, joint.outcome, joint.measure, self.risks)
            # Where a year has several samples, the set's weight is for those that have a subsample.
            own = replace(
                own, weight=own.weight if self.study and own.weight in self.study.microdata.own_weights else None
            )
        else:
            own = questions.one(self.risks[0], joint.outcome, joint.measure)
        links = {pair: share for pair, share in self.links.items() if pair[1] in mediators}
        if not links:
            return own

        def direct(name: str, risk: RelativeRisk) -> RelativeRisk:
            shares = [
                (share, joint.members[through].where) for (cause, through), share in links.items() if cause == name
            ]
            return replace(risk, mediated_elsewhere=shares)

        ratios = {name: direct(name, risk) for name, risk in own.members.items()}
        risk = JointRisk(ratios, own.risk.mediation) if self.by_person else ratios[own.name]
        return replace(own, risk=risk, parts={}, variant=(*own.variant, repr(links)))

    @functools.cached_property
    def links(self) -> dict[tuple[str, str], float]:
        """The mediation that leads out of this block."""
        mediation = self.joint.risk.mediation.items()
        return {(a, b): share for (a, b), share in mediation if share and a in self.risks and b not in self.risks}

    def under(self, packages: Mapping[str, Package], mediators: Collection[str], smooth: bool) -> Estimates:
        """The PAF and each package, among everybody who can have the outcome by any risk of the set."""
        question, models = self.question(mediators), self.year.models
        if self.by_person:
            own = {name: {r: s for r, s in package.items() if r in self.risks} for name, package in packages.items()}
            scenarios = {name: {r: models[r].scenarios[s] for r, s in package.items()} for name, package in own.items()}
            question = replace(question, scenarios={PAF: REMOVED, **scenarios}, variant=(*question.variant, repr(own)))
            found = self.year.estimates(question, smooth)
            fractions = dict(found.fractions)
        else:
            found = self.year.estimates(question, smooth)
            paf = found.fractions[PAF]
            idle = replace(
                paf, estimate=Uncertain(0 * paf.estimate.value), flags=_without(paf, Flag.NO_SURVEY_VARIANCE)
            )
            fractions = {PAF: paf}
            for name, package in packages.items():
                scenario = package.get(self.risks[0])
                fractions[name] = found.fractions.get(
                    scenario or "", idle.flagged(Flag.SCENARIO_NOT_APPLIED, bool(scenario))
                )
        paf = fractions[PAF]
        return replace(found, fractions={name: self._diluted(each, paf) for name, each in fractions.items()})

    def remaining(self, risks: tuple[str, ...], mediators: Collection[str]) -> Uncertain:
        """1 − PAF of some of its risks, among the people of the whole block."""
        if not self.by_person:
            return 1 - self.under({}, mediators, smooth=True).fractions[PAF].estimate
        question = self.question(mediators)
        question = replace(question, scenarios={PAF: REMOVED}, variant=(*question.variant, "subsets"))
        (task,), domains = self.year.tasks(question), self.year.domains
        paf = empirical(task.sample, task.prepared_set.subset(risks), task.scenarios, question.observed)[PAF]
        paf = paf.flagged(Flag.NOT_APPLICABLE, task.flags[Flag.NOT_APPLICABLE])
        for calibration in task.calibrations:
            paf = calibration.carried_into(paf, self.year.rule.redraws.z)
        if task.study.lacking_groups:
            paf = paf.borrowing(domains.across(task.study.lacking_groups))
        paf = self.year.finished(question, Estimates("empirical", {PAF: paf}), repr(risks)).fractions[PAF]
        return 1 - self._diluted(paf, paf).estimate

    @functools.cached_property
    def _share(self) -> Uncertain | None:
        own = self.question()
        return None if own.where == self.joint.where else share_at_risk(self.year, self.study, own, self.joint.where)

    def _diluted(self, fractions: Fractions, paf: Fractions) -> Fractions:
        """Those to whom the block does not apply have a ratio of 1. With s the share of the others, and m their mean
        ratio, a fraction shrinks by s·m / (1 + s·(m − 1)), which is s / (s + (1 − s)(1 − PAF))."""
        if self._share is None:
            return fractions
        share, exempt = self._share, paf.where(Flag.NOT_APPLICABLE) | (self._share.value == 0)
        everyone = share.value == 1
        factor = (share / (share + (1 - share) * (1 - paf.estimate))).replaced(everyone, 1)
        flags = {flag: where & ~exempt for flag, where in fractions.flags.items()}
        estimate = (fractions.estimate * factor).replaced(exempt, 0)
        result = Fractions(
            estimate, np.where(exempt, np.nan, fractions.n), np.where(exempt, np.inf, fractions.df), flags
        )
        return result.flagged(Flag.NOT_APPLICABLE, exempt).flagged(
            Flag.RISK_VARIES, np.isnan(estimate.value) & ~np.isnan(fractions.estimate.value)
        )


def _without(fractions: Fractions, flag: Flag) -> dict[Flag, Mask]:
    return {key: where for key, where in fractions.flags.items() if key != flag}


def blocks_of(year: SurveyYear, question: Question) -> list[Block]:
    joint, together = year.config.joint[question.name], defaultdict[Study | str, list[str]](list)
    studies = {name: year.study_of(name) if risk.exposures else None for name, risk in question.members.items()}
    for name, study in studies.items():
        if study and study.summaries is None and not joint.assume and main_method(study, name) == "empirical":
            together[study].append(name)
        else:
            together[name].append(name)
    blocks = [
        Block(year, question, tuple(risks), studies[risks[0]], isinstance(key, Study))
        for key, risks in together.items()
    ]
    for block in blocks:
        _check_block(block, studies)
    if len(_mediators(blocks)) > MOST_MEDIATORS:
        raise InputError(
            f"more than {MOST_MEDIATORS} mediators lie in other blocks than their risks. Keep the main ones."
        )
    return blocks


def _check_block(block: Block, studies: Mapping[str, Study | None]) -> None:
    if len(block.risks) > MOST_BY_PERSON:
        raise InputError(
            f"{len(block.risks)} risks of one sample bear on this outcome, and at most {MOST_BY_PERSON} can be "
            "multiplied person by person. Add assume: independent to the set."
        )
    if given := [name for pair in block.links for name in pair if studies[name] is None]:
        raise InputError(
            f"mediation divides a relative risk, and {listing(given)} has a given fraction. Remove that link."
        )
    for name in (name for name in block.risks if block.year.models[name].spec.calibrate):
        (exposure,) = block.joint.members[name].exposures or [""]
        for other in (other for other in block.risks if other != name):
            risk = block.joint.members[other]
            steps = [package.get(other, OBSERVED) for key, package in block.joint.scenarios.items() if key != PAF]
            if exposure in risk.exposures or any(exposure in risk.covariates(each) for each in (OBSERVED, *steps)):
                raise InputError(
                    f"{name} calibrates '{exposure}', which {other} reads too. Give each risk a variable of its own."
                )


def _mediators(blocks: Collection[Block]) -> set[str]:
    return {mediator for block in blocks for _, mediator in block.links}


def estimates_of(year: SurveyYear, question: Question, smooth: bool = True) -> Estimates:
    """The estimates of a single risk or of a joint set."""
    if not question.is_joint:
        return year.estimates(question, smooth)
    blocks, packages = blocks_of(year, question), year.config.joint[question.name].scenarios
    found = [block.under(packages, _mediators(blocks), smooth) for block in blocks]
    basis = tuple(method for each in found for method in each.basis or [each.method])
    if len(blocks) == 1:
        return replace(found[0], basis=basis)
    fractions = {name: _product([each.fractions[name] for each in found]) for name in question.scenarios}
    for name in packages:
        for mediator in sorted(_mediators(blocks)):
            if change := _passed_on(blocks, found, name, packages, mediator, smooth):
                fractions[name] = replace(fractions[name], estimate=1 - (1 - fractions[name].estimate) * change)
    return Estimates(
        common_method([each.method for each in found]), fractions, min(each.oldest for each in found), basis
    )


def common_method(methods: Collection[str]) -> str:
    distinct = set(methods) - {GIVEN} or {GIVEN}
    return SMOOTHED if SMOOTHED in distinct else distinct.pop() if len(distinct) == 1 else MIXED


def _product(blocks: list[Fractions]) -> Fractions:
    exempt = np.all([each.where(Flag.NOT_APPLICABLE) for each in blocks], axis=0)
    remaining = functools.reduce(
        lambda product, each: product * (1 - each.estimate), blocks, Uncertain(np.ones(len(exempt)))
    )
    flags = functools.reduce(merged, [each.flags for each in blocks])
    n, df = np.fmin.reduce([each.n for each in blocks]), np.min([each.df for each in blocks], axis=0)
    return Fractions((1 - remaining).emptied(exempt), n, df, {**flags, Flag.NOT_APPLICABLE: exempt})


def _passed_on(
    blocks: list[Block], found: list[Estimates], name: str, packages: Mapping[str, Package], mediator: str, smooth: bool
) -> Uncertain | None:
    """What a package does to a mediator of another block, as a multiplier of the burden that remains.

    It is the change in the mediated risks' blocks with this mediator's part counted in, over the change without it. But
    it takes away no more than removing the mediator would.
    """
    package, mediators = packages[name], _mediators(blocks)
    causes = [
        i
        for i, block in enumerate(blocks)
        if any(m == mediator for _, m in block.links) and set(package) & set(block.risks)
    ]
    if not causes or package.get(mediator) == PAF:
        return None

    def relative(place: int, packages: Mapping[str, Package], mediators: Collection[str]) -> Uncertain:
        other, own = blocks[place].under(packages, mediators, smooth).fractions[name], found[place].fractions[name]
        return ((1 - other.estimate) / (1 - own.estimate)).replaced(own.estimate.value == 1, 1)

    def from_block(place: int) -> Uncertain:
        reached = sorted({through for risk, through in blocks[place].links if risk in package} | {mediator})
        alone = {through: relative(place, packages, mediators - {through}) for through in reached}
        if len(reached) == 1:
            return alone[mediator]
        # Taken one at a time, the mediators would pass on more than the whole change. They share the excess evenly.
        excess = functools.reduce(operator.mul, alone.values()) / relative(place, packages, mediators - set(reached))
        return alone[mediator] / excess ** (1 / len(reached))

    change = functools.reduce(operator.mul, map(from_block, causes))
    home = next(place for place, block in enumerate(blocks) if mediator in block.risks)
    floor = relative(home, {name: {**package, mediator: PAF}}, mediators)
    floor = floor.replaced(floor.value > 1, 1)
    return change.replaced(change.value < floor.value, floor)


def shares_of(year: SurveyYear, question: Question) -> dict[str, Uncertain]:
    """Each risk's Shapley share of the set's PAF."""
    blocks = blocks_of(year, question)

    @functools.cache
    def alone(place: int, mediators: frozenset[str]) -> Uncertain:
        return blocks[place].remaining(blocks[place].risks, mediators)

    def remaining(place: int, risks: tuple[str, ...], present: frozenset[str]) -> Uncertain:
        own = present & {mediator for _, mediator in blocks[place].links}
        return alone(place, own) if risks == blocks[place].risks else blocks[place].remaining(risks, own)

    return shapley_shares([block.risks for block in blocks], _mediators(blocks), remaining, len(year.domains))
