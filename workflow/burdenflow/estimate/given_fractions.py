"""Attributable fractions that are published as they are, and need no survey."""

import numpy as np
import pandas as pd

from burdenflow.config import Config
from burdenflow.core.columns import Floats, Indices, Mask, take
from burdenflow.core.domains import Domains
from burdenflow.core.error_sources import Redraws
from burdenflow.core.fractions import Estimates, Fractions, part_key
from burdenflow.core.parts import Members
from burdenflow.core.scenarios import OBSERVED
from burdenflow.core.uncertain import propagate
from burdenflow.errors import InputError, listing
from burdenflow.estimate.questions import Question
from burdenflow.ingest import probes
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import PAF, UNSPLIT

GIVEN = "given"


def given_estimates(config: Config, domains: Domains, question: Question, redraws: Redraws) -> Estimates:
    """A margin has a fraction only where all its cells have the same one: pooling them takes the burden."""
    risk = question.risk.for_everybody()
    if others := [name for name in risk.covariates(OBSERVED) if name not in config.groups]:
        raise InputError(
            f"a given fraction can differ only between groups, and {listing(others)} is none. Add it to groups."
        )
    cells, members = cell_probes(config, domains)
    at_risk = np.flatnonzero(probes.meets(members, [config.population, question.where]) != 0)
    if not len(at_risk):
        raise InputError("its where leaves nobody in the population. Check it against groups.")
    remaining, cell = risk.under(OBSERVED, take(members.people, at_risk)), cells[members.part[at_risk]]
    # Two rows count as one if they agree in their estimates and in their limits.
    row = pd.factorize(remaining({}) + 1j * remaining(dict.fromkeys(risk.directions, 1.0)))[0]
    first, is_uniform = _first_probe(domains, cell, row)
    if not is_uniform[cells].all():
        raise InputError(
            f"its rows give {domains.describe(cells[~is_uniform[cells]][0])} more than one fraction. "
            "Give the groups a break wherever the fraction changes."
        )
    estimate = propagate(lambda _, shift: 1 - remaining(shift)[first], [], risk.directions, redraws)
    paf = Fractions(estimate, np.full(len(domains), np.nan), np.full(len(domains), np.inf))
    paf = paf.emptied(Flag.NOT_APPLICABLE, first < 0).emptied(Flag.RISK_VARIES, ~is_uniform)
    for flag in question.flags:
        paf = paf.flagged(flag, first >= 0)
    return Estimates(GIVEN, {PAF: paf} | ({part_key(UNSPLIT): paf} if question.parts else {}))


def cell_probes(config: Config, domains: Domains) -> tuple[Indices, Members]:
    """The finest cells, and representative people for each."""
    cells = np.flatnonzero(domains.finest(list(config.groups)))
    rows = probes.rows_for({name: place[cells] for name, place in domains.places.items()}, config.groups)
    return cells, probes.probe(config.groups, rows, probes.grids(config.groups, rows))


def _first_probe(domains: Domains, cell: Indices, row: Indices) -> tuple[Indices, Mask]:
    """A probe of each domain, or -1; and whether all its probes are in one row."""

    def extreme(pick: np.ufunc, values: Floats, start: float) -> Floats:
        by_cell = np.full(len(domains), start)
        pick.at(by_cell, cell, values)
        return pick.reduceat(by_cell[domains.pool.indices], domains.pool.indptr[:-1])

    first = extreme(np.maximum, np.arange(len(cell)), -1.0).astype(np.intp)
    return first, extreme(np.maximum, row, -np.inf) <= extreme(np.minimum, row, np.inf)
