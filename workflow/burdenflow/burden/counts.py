"""Attributable counts: burden × fraction in the finest cells, added up with their errors."""

import functools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse

from burdenflow.burden.cells import Cells
from burdenflow.burden.ledger import Ledger
from burdenflow.core.columns import Floats, Indices, Mask
from burdenflow.core.error_sources import TWO_SIDED, Kind, Linear, Source
from burdenflow.core.fractions import FEW_DEGREES, PART, Estimates, Flags, merged
from burdenflow.core.intervals import IntervalRule, Summary
from burdenflow.core.uncertain import Uncertain
from burdenflow.errors import InputError, listing
from burdenflow.estimate.given_fractions import GIVEN
from burdenflow.estimate.joint_blocks import common_method, estimates_of
from burdenflow.estimate.questions import Question
from burdenflow.estimate.survey_year import SurveyYear
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL, PAF

SUPPRESSED_REACH = 4  # a suppressed count is 1 to 9, and stands as 5
Estimator = Callable[[SurveyYear, Question], Estimates]


@dataclass(frozen=True, eq=False)
class Term:
    """One outcome's cells, kept for the split of a change."""

    cells: Cells
    fraction: Floats
    paf: Floats
    method: str
    basis: tuple[str, ...]
    """Every method behind it."""
    splits: dict["Term", Floats] = field(default_factory=dict)
    """The four parts of its change to the same term of a later year."""


@dataclass(frozen=True)
class Counts:
    """Everything is by domain."""

    attributable: Uncertain
    total: Floats
    suppressed: Floats
    available: Mask
    n: Floats
    df: Floats
    inherited: Flags
    """The flags of the cells, and of the burden."""
    terms: Mapping[str, Term]
    checks: Floats
    """3 × domains, summed over cells: the bias, the |count| whose survey error vanished, and the whole |count|."""

    @functools.cached_property
    def flags(self) -> Flags:
        """A mean of 1/E[RR] over small cells is biased by about Σ se² / (total − attributable), as 1/x is convex."""
        bias, unsampled, gross = self.checks
        vanished = self.inherited.get(Flag.NO_SURVEY_VARIANCE, False) & (unsampled >= gross / 2)
        small = bias > np.sqrt(self.attributable.variance(Kind.SURVEY)) / 2 + 1e-9 * self.total
        return {**self.inherited, Flag.NO_SURVEY_VARIANCE: vanished, Flag.SMALL_CELLS: small}

    def summary(self, rule: IntervalRule) -> Summary:
        """In its available domains."""
        domains = self.domains
        estimate = self.attributable if self.available.all() else self.attributable[domains]
        summary = rule.count(estimate, self.total[domains], self.df[domains])
        return summary.without_vanished_limits(self.flags[Flag.NO_SURVEY_VARIANCE][domains])

    def __add__(self, other: "Counts") -> "Counts":
        flags = merged(self.inherited, other.inherited)
        exempt = [counts.inherited.get(Flag.NOT_APPLICABLE, np.zeros(len(self.n), bool)) for counts in (self, other)]
        return Counts(
            self.attributable + other.attributable,
            self.total + other.total,
            self.suppressed + other.suppressed,
            self.available & other.available,
            np.fmax(self.n, other.n),
            np.minimum(self.df, other.df),
            flags | {Flag.NOT_APPLICABLE: exempt[0] & exempt[1]},
            {**self.terms, **other.terms},
            self.checks + other.checks,
        )

    @property
    def method(self) -> str:
        return common_method([term.method for term in self.terms.values()])

    @property
    def domains(self) -> Indices:
        return np.flatnonzero(self.available)


Series = tuple[dict[str, str], Counts]
"""The keys risk, outcome, scenario and measure, with their counts."""


def series(ledger: Ledger, name: str, estimator: Estimator = estimates_of, spread_over: str = "") -> Iterator[Series]:
    """The counts of a risk or joint set for each outcome, measure and scenario, and then over all its outcomes.

    The PAF always comes before the other scenarios, and the parts of a split follow as if they were scenarios. With
    `spread_over`, each level of that group gets the burden of all its levels.
    """
    outcomes = ledger.year.questions.outcomes(name)
    sums: dict[tuple[str, str], Counts] = {}
    for outcome in outcomes:
        for scenario, measure, each in _of_outcome(ledger, name, outcome, estimator, spread_over):
            yield {"risk": name, "outcome": outcome, "scenario": scenario, "measure": measure}, each
            sums[scenario, measure] = sums[scenario, measure] + each if (scenario, measure) in sums else each
    for (scenario, measure), total in sums.items():
        counted = len(sums[PAF, measure].terms)
        raised = {
            Flag.OUTCOME_WITHOUT_BURDEN: counted < len(outcomes),
            Flag.SCENARIO_NOT_APPLIED: len(total.terms) < counted and not scenario.startswith(PART),
        }
        flags = merged(total.inherited, {flag: np.full(len(total.n), value) for flag, value in raised.items()})
        yield {"risk": name, "outcome": ALL, "scenario": scenario, "measure": measure}, replace(total, inherited=flags)


def _of_outcome(
    ledger: Ledger, name: str, outcome: str, estimator: Estimator, spread_over: str
) -> Iterator[tuple[str, str, Counts]]:
    """One scenario at a time: without PSUs, each one's errors are as large as the survey."""
    year, by_variant = ledger.year, dict[tuple[str, ...], Estimates]()
    for measure in (measure for measure in ledger.measures if ledger.has(outcome, measure)):
        question = year.questions.one(name, outcome, measure)
        cells = ledger.cells(outcome, measure, question.where)
        with year.about(name, outcome):
            if question.variant not in by_variant:
                by_variant[question.variant] = estimator(year, question)
        estimates = by_variant[question.variant]
        cells = replace(cells, is_wider=ledger.beyond_survey(outcome, measure, question.where, estimates.oldest))
        if spread_over:
            cells = cells.for_each_level(spread_over, year.domains)
        burden = _burden(ledger, cells, f"{outcome} {measure}")
        cut = {Flag.WHERE_CUTS_CELL: _cut_by_a_member(ledger, question)} if question.is_joint else {}
        with year.about(name, outcome):
            _check_given(year, cells, estimates)
            for scenario in [PAF] if spread_over else estimates.fractions:
                counts = _counts(year, outcome, cells, burden, estimates, scenario, not spread_over)
                yield scenario, measure, replace(counts, inherited={**counts.inherited, **cut})


def _cut_by_a_member(ledger: Ledger, question: Question) -> Mask:
    """The domains with a cell of which one risk of a joint set takes only some ages, while the set takes them all."""
    outcome, measure = question.outcome, question.measure
    whole = ledger.cells(outcome, measure, question.where)
    conditions = {ledger.year.models[risk].spec.outcomes[outcome].where for risk in question.members}
    own = np.array([ledger.cells(outcome, measure, where).value for where in conditions])
    return whole.into @ np.any((own > 0) & (own < whole.value * (1 - 1e-9)), axis=0) > 0


def _check_given(year: SurveyYear, cells: Cells, estimates: Estimates) -> None:
    varies = estimates.fractions[PAF].where(Flag.RISK_VARIES)[cells.index] & (cells.value > 0)
    lacking = [group for group in year.config.groups if group not in cells.groups]
    if GIVEN in (estimates.method, *estimates.basis) and varies.any() and lacking:
        raise InputError(
            f"its given fraction differs between groups, and the burden is not split by {listing(lacking)}. "
            "Give one fraction for those groups together, or a burden table that has them."
        )


def _burden(ledger: Ledger, cells: Cells, name: str) -> Uncertain:
    if not cells.se_together.any():
        return Uncertain(cells.value)
    if ledger.config.attribution.burden_errors == "together":
        source, errors = Source(Kind.BURDEN, str(ledger.burden_year)), cells.se_together.T
    else:
        source = Source(Kind.BURDEN, f"{ledger.burden_year} {name}")
        errors = sparse.hstack([sparse.diags_array(side) for side in cells.se_independent])
    return Uncertain(cells.value, {source: Linear(sparse.csr_array(errors), TWO_SIDED)})


def donors(year: SurveyYear, cells: Cells, is_empty: Mask, strict: bool = True) -> Indices:
    """The domain whose fraction each cell takes: its own, or on request a margin's."""
    borrow = year.config.attribution.borrow_across
    donor = np.where(is_empty[cells.index], year.domains.across(borrow)[cells.index], cells.index)
    if strict and np.any(stranded := is_empty[donor] & (cells.value > 0)):
        where = listing((f"[{year.domains.describe(index)}]" for index in cells.index[stranded]), 3)
        raise InputError(
            f"{stranded.sum():,} cells have burden but no surveyed people with a known exposure: {where}. "
            "Use wider groups, or let them borrow the fraction of a margin, with as few of these groups as will do: "
            f"attribution: {{borrow_across: [{listing(year.config.groups)}]}}."
            + (
                " Summaries need a population column to be pooled."
                if any(s.summaries is not None for s in year.studies.values())
                else ""
            )
        )
    return donor


def _counts(
    year: SurveyYear, outcome: str, cells: Cells, burden: Uncertain, estimates: Estimates, scenario: str, strict: bool
) -> Counts:
    fractions, paf = estimates.fractions[scenario], estimates.fractions[PAF]
    nothing = np.zeros(len(year.domains), bool)
    is_empty = fractions.flags.get(Flag.NO_PEOPLE, nothing) | fractions.flags.get(Flag.NOT_APPLICABLE, nothing)
    donor = donors(year, cells, is_empty, strict)
    active, into = cells.active, cells.active_into

    def in_any_cell(where: Mask) -> Mask:
        return into @ where[active].astype(float) > 0

    # A small cell's limits matter little in a total, which has its own degrees of freedom and its own tail.
    flags = {flag: in_any_cell(where[donor]) for flag, where in fractions.flags.items()}
    # A domain with nobody in it reports the people of the margin that it borrows from.
    stand_in = np.where(
        fractions.n == 0, year.domains.across(year.config.attribution.borrow_across), np.arange(len(nothing))
    )
    total = cells.totals
    n = np.where(total > 0, fractions.n[stand_in], fractions.n)
    df = np.where((total > 0) & (n != 0), fractions.df[stand_in], np.inf)
    flags |= {
        Flag.HEAVY_TAIL: fractions.flags.get(Flag.HEAVY_TAIL, nothing)[stand_in] & (total > 0),
        Flag.FEW_PSUS: df < FEW_DEGREES,
        Flag.BORROWED: flags.get(Flag.BORROWED, False) | in_any_cell(donor != cells.index),
        Flag.BURDEN_WIDER: in_any_cell(cells.is_wider),
        Flag.SUPPRESSED_INPUT: in_any_cell(cells.suppressed > 0),
        Flag.NOT_APPLICABLE: cells.into @ (1.0 * ~cells.exempt) == 0,
    }
    value, size = fractions.estimate.value[donor], cells.value
    with np.errstate(all="ignore"):
        bias = size * fractions.estimate.variance(Kind.SURVEY)[donor] / (1 - value)
    vanished = fractions.flags.get(Flag.NO_SURVEY_VARIANCE, nothing)[donor]
    by_cell = np.nan_to_num([bias, np.abs(size * value) * vanished, np.abs(size * value)], posinf=0)
    checks = (into @ by_cell[:, active].T).T
    checks[0] *= np.diff(into.indptr) > 1  # a single cell is no sum
    return Counts(
        attributable=(fractions.estimate[donor[active]] * burden[active]).summed(into),
        total=total,
        suppressed=cells.into @ cells.suppressed,
        available=cells.available,
        n=n,
        df=df,
        inherited=flags,
        terms={
            outcome: Term(
                cells, value, paf.estimate.value[donor], estimates.method, (estimates.method, *estimates.basis)
            )
        },
        checks=checks,
    )
