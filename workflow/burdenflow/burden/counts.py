"""Attributable counts: burden × fraction in the finest cells, added up with their errors."""

import functools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from burdenflow.burden.cells import Cells
from burdenflow.burden.ledger import Ledger
from burdenflow.core.columns import Floats, Indices, Mask
from burdenflow.core.error_sources import TWO_SIDED, Kind, Linear, Source
from burdenflow.core.fractions import FEW_DEGREES, Estimates, Flags
from burdenflow.core.intervals import IntervalRule, Summary
from burdenflow.core.uncertain import Uncertain
from burdenflow.errors import InputError, listing
from burdenflow.estimate.study import Question, Study
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL, PAF

SUPPRESSED_REACH = 4  # a suppressed count is 1 to 9, and stands as 5
Estimator = Callable[[Ledger, Question], Estimates]


@dataclass(frozen=True)
class Term:
    """One outcome's cells, kept for the split of a change."""

    cells: Cells
    fraction: Floats
    paf: Floats
    method: str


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
    def domains(self) -> Indices:
        return np.flatnonzero(self.available)


def merged(one: Flags, other: Flags) -> dict[Flag, Mask]:
    return {flag: one.get(flag, False) | other.get(flag, False) for flag in {**one, **other}}  # type: ignore[misc]


def series(
    ledger: Ledger, name: str, estimator: Estimator = Ledger.estimates
) -> Iterator[tuple[dict[str, str], Counts]]:
    """The counts of a risk or joint set for each outcome, measure and scenario, and then over all its outcomes."""
    study = ledger.study
    sums: dict[tuple[str, str], Counts] = {}
    for outcome in study.outcomes_of(name):
        for scenario, measure, each in _of_outcome(ledger, name, outcome, estimator):
            yield {"risk": name, "outcome": outcome, "scenario": scenario, "measure": measure}, each
            sums[scenario, measure] = sums[scenario, measure] + each if (scenario, measure) in sums else each
    for (scenario, measure), total in sums.items():
        is_partial = np.full(len(total.n), len(total.terms) < len(study.outcomes_of(name)))
        flagged = replace(total, inherited=merged(total.inherited, {Flag.OUTCOME_WITHOUT_BURDEN: is_partial}))
        yield {"risk": name, "outcome": ALL, "scenario": scenario, "measure": measure}, flagged


def _of_outcome(ledger: Ledger, name: str, outcome: str, estimator: Estimator) -> Iterator[tuple[str, str, Counts]]:
    """One scenario at a time: without PSUs, each one's errors are as large as the survey."""
    study = ledger.study
    fractions: dict[tuple[str, ...], Estimates] = {}
    for measure in (measure for measure in ledger.measures if ledger.has(outcome, measure)):
        question = study.question(name, outcome, measure)
        cells = ledger.cells(outcome, measure, question.where)
        with study.about(name, outcome):
            if question.variant not in fractions:
                fractions[question.variant] = estimator(ledger, question)
        estimates = fractions[question.variant]
        cells = replace(cells, is_wider=ledger.beyond_survey(outcome, measure, question.where, estimates.oldest))
        burden = _burden(ledger, cells, f"{outcome} {measure}")
        with study.about(name, outcome):
            for scenario in estimates.fractions:
                yield scenario, measure, _counts(study, outcome, cells, burden, estimates, scenario)


def _burden(ledger: Ledger, cells: Cells, name: str) -> Uncertain:
    if not cells.se_together.any():
        return Uncertain(cells.value)
    if ledger.study.config.attribution.burden_errors == "together":
        source, errors = Source(Kind.BURDEN, str(ledger.year)), cells.se_together.T
    else:
        source = Source(Kind.BURDEN, f"{ledger.year} {name}")
        errors = sparse.hstack([sparse.diags_array(side) for side in cells.se_independent])
    return Uncertain(cells.value, {source: Linear(sparse.csr_array(errors), TWO_SIDED)})


def donors(study: Study, cells: Cells, is_empty: Mask) -> Indices:
    """The domain whose fraction each cell takes: its own, or on request a margin's."""
    borrow = study.config.attribution.borrow_across
    donor = np.where(is_empty[cells.index], study.domains.across(borrow)[cells.index], cells.index)
    if np.any(stranded := is_empty[donor] & (cells.value > 0)):
        where = listing((f"[{study.domains.describe(index)}]" for index in cells.index[stranded]), 3)
        raise InputError(
            f"{stranded.sum():,} cells have burden but no surveyed people with a known exposure: {where}. "
            "Use wider groups, or let them borrow the fraction of a margin, with as few of these groups as will do: "
            f"attribution: {{borrow_across: [{listing(study.config.groups)}]}}."
            + (" Summaries need a population column to be pooled." if study.summaries is not None else "")
        )
    return donor


def _counts(study: Study, outcome: str, cells: Cells, burden: Uncertain, estimates: Estimates, scenario: str) -> Counts:
    fractions, paf = estimates.fractions[scenario], estimates.fractions[PAF]
    nothing = np.zeros(len(study.domains), bool)
    is_empty = fractions.flags.get(Flag.NO_PEOPLE, nothing) | fractions.flags.get(Flag.NOT_APPLICABLE, nothing)
    donor = donors(study, cells, is_empty)
    active = np.flatnonzero(cells.value > 0)  # a cell with no burden needs no fraction
    into = sparse.csr_array(cells.into[:, active])

    def in_any_cell(where: Mask) -> Mask:
        return into @ where[active].astype(float) > 0

    # A small cell's limits matter little in a total, which has its own degrees of freedom and its own tail.
    flags = {flag: in_any_cell(where[donor]) for flag, where in fractions.flags.items()}
    # A domain with nobody in it reports the people of the margin that it borrows from.
    stand_in = np.where(
        fractions.n == 0, study.domains.across(study.config.attribution.borrow_across), np.arange(len(nothing))
    )
    total = cells.into @ cells.value
    n = np.where(total > 0, fractions.n[stand_in], fractions.n)
    df = np.where((total > 0) & (n != 0), fractions.df[stand_in], np.inf)
    flags |= {
        Flag.HEAVY_TAIL: fractions.flags.get(Flag.HEAVY_TAIL, nothing)[stand_in] & (total > 0),
        Flag.FEW_PSUS: df < FEW_DEGREES,
        Flag.BORROWED: in_any_cell(donor != cells.index),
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
        terms={outcome: Term(cells, value, paf.estimate.value[donor], estimates.method)},
        checks=checks,
    )
