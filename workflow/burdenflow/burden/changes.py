"""The change in a count between two surveys, and its split into four causes."""

import numpy as np

from burdenflow.burden.counts import Counts, Term, merged
from burdenflow.burden.ledger import Ledger
from burdenflow.core.columns import Floats
from burdenflow.core.decomposition import das_gupta
from burdenflow.estimate.result_rows import Rows
from burdenflow.schema.flags import Flag

CAUSES = ("population_growth", "ageing", "exposure", "underlying_rates")


def add_change(rows: Rows, keys: dict[str, str], ledgers: tuple[Ledger, Ledger], before: Counts, after: Counts) -> None:
    study = ledgers[0].study
    domains = np.flatnonzero(before.available & after.available)
    change = (after.attributable - before.attributable)[domains]
    summary = study.rule.difference(change, np.minimum(before.df, after.df)[domains])
    causes = dict(zip(CAUSES, sum(_split(ledgers, before.terms[o], after.terms[o]) for o in before.terms), strict=True))  # type: ignore[arg-type]
    flags = {flag: where[domains] for flag, where in merged(before.flags, after.flags).items()}
    summary = summary.without_vanished_limits(flags[Flag.NO_SURVEY_VARIANCE])
    unsplit = np.isnan(causes["exposure"][domains]) & ~np.isnan(change.value)
    flags |= {
        Flag.NO_POPULATION: unsplit,
        Flag.SURVEY_POPULATION: ~unsplit & any(ledger.population[1] for ledger in ledgers),
        Flag.METHOD_CHANGED: np.full(
            len(domains), any(t.method != after.terms[o].method for o, t in before.terms.items())
        ),
        Flag.OVERLAPPING_SURVEYS: np.full(len(domains), _overlap(*ledgers)),
    }
    exempt = np.where(flags[Flag.NOT_APPLICABLE], np.nan, 1)
    values = vars(summary) | {"change": change.value} | {name: part[domains] for name, part in causes.items()}
    years = {"from_year": study.year, "to_year": ledgers[1].study.year, "n": np.fmin(before.n, after.n)[domains]}
    rows.add("changes", keys | years | {name: value * exempt for name, value in values.items()}, domains, flags)


def _split(ledgers: tuple[Ledger, Ledger], before: Term, after: Term) -> Floats:
    """count = population of all ages × the age's share × fraction / (1 − PAF) × the rate without the risk."""
    study, cells = ledgers[0].study, before.cells
    if list(cells.groups) != list(after.cells.groups):
        return np.full((len(CAUSES), len(study.domains)), np.nan)
    factors = []
    with np.errstate(all="ignore"):
        for ledger, term, other in zip(ledgers, (before, after), (after, before), strict=True):
            population = ledger.population[0]
            size, all_ages = (
                population[cells.index],
                population[study.domains.across([study.config.age_group or ""])[cells.index]],
            )
            # A cell with no burden may have no fraction. Its exposure then counts as unchanged.
            fraction, paf = (
                np.where(np.isnan(own) & (term.cells.value == 0), others, own)
                for own, others in ((term.fraction, other.fraction), (term.paf, other.paf))
            )
            values = (all_ages, size / all_ages, fraction / (1 - paf), term.cells.value * (1 - paf) / size)
            factors.append(dict(zip(CAUSES, values, strict=True)))
        effects = das_gupta(*factors)
    has_burden = cells.value + after.cells.value > 0
    return np.array([cells.into @ np.where(has_burden, effects[cause], 0) for cause in CAUSES])


def _overlap(one: Ledger, other: Ledger) -> bool:
    """Whether two surveys share a file of people, but are not the very same sample."""
    studies = one.study, other.study
    files = [
        {(c.files[0].path, c.files[0].member, c.files[0].sheet) for c in s.config.surveys[s.year].microdata}
        for s in studies
    ]
    return bool(files[0] & files[1]) and studies[0].microdata.design.name != studies[1].microdata.design.name
