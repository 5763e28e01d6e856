"""The change in a count between two surveys, and its split into four causes."""

import itertools

import numpy as np

from burdenflow.burden.counts import Counts, Term
from burdenflow.burden.ledger import Ledger
from burdenflow.core.columns import Floats
from burdenflow.core.decomposition import das_gupta
from burdenflow.core.fractions import merged
from burdenflow.estimate.result_rows import Rows
from burdenflow.schema.flags import Flag

CAUSES = ("population_growth", "ageing", "exposure", "underlying_rates")


def add_change(rows: Rows, keys: dict[str, str], ledgers: tuple[Ledger, Ledger], before: Counts, after: Counts) -> None:
    year = ledgers[0].year
    domains = np.flatnonzero(before.available & after.available)
    change = (after.attributable - before.attributable)[domains]
    summary = year.rule.difference(change, np.minimum(before.df, after.df)[domains])
    for outcome, term in before.terms.items():  # the sum over outcomes has the same terms again
        if after.terms[outcome] not in term.splits:
            term.splits[after.terms[outcome]] = _split(ledgers, term, after.terms[outcome])
    splits = [term.splits[after.terms[outcome]] for outcome, term in before.terms.items()]
    causes = dict(zip(CAUSES, np.sum(splits, axis=0), strict=True))
    flags = {flag: where[domains] for flag, where in merged(before.flags, after.flags).items()}
    summary = summary.without_vanished_limits(flags[Flag.NO_SURVEY_VARIANCE])
    unsplit = np.isnan(causes["exposure"][domains]) & ~np.isnan(change.value)
    flags |= {
        Flag.NO_POPULATION: unsplit,
        Flag.SURVEY_POPULATION: ~unsplit & any(ledger.population[1] for ledger in ledgers),
        Flag.METHOD_CHANGED: np.full(
            len(domains), any(t.basis != after.terms[o].basis for o, t in before.terms.items())
        ),
        Flag.OVERLAPPING_SURVEYS: np.full(len(domains), _overlap(*ledgers, keys["risk"])),
    }
    exempt = np.where(flags[Flag.NOT_APPLICABLE], np.nan, 1)
    values = vars(summary) | {"change": change.value} | {name: part[domains] for name, part in causes.items()}
    years = {"from_year": year.label, "to_year": ledgers[1].year.label, "n": np.fmin(before.n, after.n)[domains]}
    rows.add("changes", keys | years | {name: value * exempt for name, value in values.items()}, domains, flags)


def _split(ledgers: tuple[Ledger, Ledger], before: Term, after: Term) -> Floats:
    """count = population of all ages × the age's share × fraction / (1 − PAF) × the rate without the risk."""
    year, cells = ledgers[0].year, before.cells
    if list(cells.groups) != list(after.cells.groups):
        return np.full((len(CAUSES), len(year.domains)), np.nan)
    factors = []
    with np.errstate(all="ignore"):
        for ledger, term, other in zip(ledgers, (before, after), (after, before), strict=True):
            population = ledger.population[0]
            size, all_ages = (
                population[cells.index],
                population[year.domains.across([year.config.age_group or ""])[cells.index]],
            )
            # A cell with no burden may have no fraction. Its exposure then counts as unchanged.
            fraction, paf = (
                np.where(np.isnan(own) & (term.cells.value == 0), others, own)
                for own, others in ((term.fraction, other.fraction), (term.paf, other.paf))
            )
            # A cause that is wholly attributable has no rate without the risk, so its own rate stands there.
            left = np.where((before.paf == 1) | (after.paf == 1), 1, 1 - paf)
            values = (all_ages, size / all_ages, fraction / left, term.cells.value * left / size)
            factors.append(dict(zip(CAUSES, values, strict=True)))
        effects = das_gupta(*factors)
    has_burden = cells.value + after.cells.value > 0
    return np.array([cells.into @ np.where(has_burden, effects[cause], 0) for cause in CAUSES])


def _overlap(one: Ledger, other: Ledger, name: str) -> bool:
    """Whether a risk's two surveys share a file of people, but are not the very same sample."""

    def surveys(ledger: Ledger) -> list[tuple[str, set[tuple[str | None, ...]]]]:
        config, year = ledger.config, ledger.year
        studies = {year.study_of(risk) for risk in config.risks_of(name) if config.risks[risk].exposure}
        return [
            (
                study.microdata.design.name,
                {
                    (c.files[0].path, c.files[0].member, c.files[0].sheet)
                    for c in config.surveys[year.label].by_name[study.name].microdata
                },
            )
            for study in studies
            if study.summaries is None
        ]

    return any(a != b and own & others for (a, own), (b, others) in itertools.product(surveys(one), surveys(other)))
