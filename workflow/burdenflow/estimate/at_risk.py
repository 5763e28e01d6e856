"""The share of a joint set's people to whom one of its blocks applies."""

import numpy as np

from burdenflow.core.columns import Floats
from burdenflow.core.expressions import condition
from burdenflow.core.uncertain import Uncertain
from burdenflow.estimate.given_fractions import cell_probes
from burdenflow.estimate.questions import Question
from burdenflow.estimate.study import Study
from burdenflow.estimate.summary_parts import summarised
from burdenflow.estimate.survey_year import SurveyYear
from burdenflow.ingest import probes
from burdenflow.notation.formulas import parse


def share_at_risk(year: SurveyYear, study: Study | None, block: Question, everybody: str | None) -> Uncertain:
    """By domain, among those who meet the condition `everybody`. Empty where the data cannot tell."""
    has_people = study is not None and study.summaries is None
    sizes = summarised(study, block.name, block.where).population if study and not has_people else None
    by_groups = _by_groups(year, block.where, everybody, sizes)
    if not study or not has_people:
        return Uncertain(by_groups)
    study.require(parse(everybody).names if everybody else [])
    sample = study.everybody(block.weight)
    own = condition(str(block.where))(sample.people)
    among = ~np.isnan(own) & (condition(everybody)(sample.people) == 1 if everybody else True)
    share = sample.total_of(1.0 * (own == 1)) / sample.total_of(1.0 * among)
    return share[year.domains.across(study.lacking_groups)].replaced(
        np.isin(by_groups, (0, 1)), np.nan_to_num(by_groups)
    )


def _by_groups(year: SurveyYear, own: str | None, everybody: str | None, sizes: Floats | None) -> Floats:
    """From the groups alone: 0 or 1 for a cell that the condition leaves or takes whole, and margins by `sizes`."""
    cells, members = cell_probes(year.config, year.domains)
    among, truth = probes.meets(members, [year.config.population, everybody]) != 0, probes.meets(members, [own])
    counted, taken, left = (probes.by_row(members, among & each, len(cells)) for each in (True, truth == 1, truth == 0))
    pool = year.domains.pool[:, cells]
    by_cell = np.select([left == counted, taken == counted], [0, 1], np.nan)
    weights = np.where(counted > 0, np.nan if sizes is None else sizes[cells], 0)
    with np.errstate(all="ignore"):
        pooled = (pool @ (by_cell * weights)) / (pool @ weights)
    return np.select([pool @ (counted - left) == 0, pool @ (counted - taken) == 0], [0, 1], pooled)
