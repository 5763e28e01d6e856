"""One year's counts and rates, and the changes between years."""

import itertools
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from burdenflow.burden.all_causes import check_linked, share_columns
from burdenflow.burden.changes import add_change
from burdenflow.burden.comparisons import Comparisons
from burdenflow.burden.counts import SUPPRESSED_REACH, Counts, series
from burdenflow.burden.ledger import Ledger
from burdenflow.burden.life_expectancy import LifeTables
from burdenflow.burden.rates import Rates
from burdenflow.config import Config
from burdenflow.core.columns import Floats, Mask
from burdenflow.core.fractions import PART, WHY_EMPTY, Estimates, Flags, part_key
from burdenflow.core.intervals import Summary
from burdenflow.errors import Problems
from burdenflow.estimate.handover import open_handover
from burdenflow.estimate.joint_blocks import estimates_of, shares_of
from burdenflow.estimate.models import build_models
from burdenflow.estimate.questions import Question
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.survey_year import SurveyYear
from burdenflow.ingest.groups import domains_of
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL, OTHER_PART, PAF
from burdenflow.system.table_store import Tables

Paths = Path | Sequence[Path] | None
"""The files to which the stage before handed its estimates."""


def attribute_burden(config: Config, year: str, survey: Tables, burden: Tables, handover: Paths = None) -> Tables:
    with open_handover(handover) as store:
        ledger, problems = Ledger(SurveyYear(config, year, survey, store=store), burden), Problems()
        rows = Rows(ledger.year.domains, year=year)
        ledger.add_accounting(rows)
        check_linked(ledger)
        rates, life_tables = Rates(ledger), LifeTables(ledger)
        for name in config.names_in(year):
            with problems.gathering():
                _add_risk(rows, ledger, rates, life_tables, name)
    problems.raise_any()
    return {**rows.tables(config.age_group), "notes": ledger.year.notes.table()}


def _add_risk(rows: Rows, ledger: Ledger, rates: Rates, life_tables: LifeTables, name: str) -> None:
    comparisons = Comparisons(rows, ledger, rates, name)
    totals: dict[tuple[str, str], tuple[Floats, Floats, Flags]] = {}
    for keys, counts in series(ledger, name, _with_shares if name in ledger.config.joint else estimates_of):
        whole = keys["outcome"], keys["measure"]
        if keys["scenario"].startswith(PART):
            _add_part(rows, ledger.year, keys, counts, *totals[whole])
            continue
        summary, columns, flags = _columns(ledger.year, counts)
        about = {"burden_year": ledger.burden_year, "method": counts.method}
        shares = share_columns(ledger, keys["measure"], counts, columns)
        rows.add("attributable", keys | about | columns | shares, counts.domains, flags)
        rates.add(rows, keys, counts, summary)
        if whole == (ALL, "deaths"):
            life_tables.add(rows, keys, counts)
        if keys["scenario"] == PAF:
            totals[whole] = counts.total, counts.attributable.value, counts.flags
            comparisons.add(keys, counts)
        ledger.year.notes.add(Flag.COUNTS_NEED_METHOD, name, when=np.any(flags.get(Flag.MEAN_CLIPPED, False)))
    comparisons.finish()


def _with_shares(year: SurveyYear, question: Question) -> Estimates:
    """A joint set's Shapley shares are the parts of its PAF."""
    shares, found = shares_of(year, question), estimates_of(year, question)
    paf = found.fractions[PAF]
    nothing = paf.estimate * 0
    parts = {
        part_key(risk): replace(paf, estimate=nothing + shares.get(risk, 0))
        for risk in year.config.risks_of(question.name)
    }
    return replace(found, fractions={**found.fractions, **parts})


def _add_part(
    rows: Rows, year: SurveyYear, keys: dict[str, str], counts: Counts, total: Floats, paf: Floats, flags: Flags
) -> None:
    """A part of a split, or a Shapley share. Its fraction is of the whole burden, and its flags are the whole's."""
    part = keys["scenario"].removeprefix(PART)
    if part == OTHER_PART and keys["risk"] in year.models and np.all(counts.attributable.value[counts.domains] == 0):
        return
    why_empty = {flag: where for flag, where in counts.inherited.items() if flag in WHY_EMPTY}
    _, columns, own = _columns(year, replace(counts, total=total, inherited={**flags, **why_empty}))
    own |= {flag: flags[flag][counts.domains] for flag in (Flag.SMALL_CELLS, Flag.NO_SURVEY_VARIANCE)}
    if keys["risk"] in year.config.joint:
        share = columns["attributable"] / np.where(paf != 0, paf, np.nan)[counts.domains]
        rows.add("shapley", keys | {"joint": keys["risk"], "risk": part, "share": share} | columns, counts.domains, own)
    else:
        rows.add("split", keys | {"part": part} | columns, counts.domains, own)


def _columns(year: SurveyYear, counts: Counts) -> tuple[Summary, dict[str, Any], dict[Flag, Mask]]:
    domains, summary = counts.domains, counts.summary(year.rule)
    total, reach = counts.total[domains], SUPPRESSED_REACH * counts.suppressed[domains]
    flags = {flag: where[domains] for flag, where in counts.flags.items()}
    exempt = flags[Flag.NOT_APPLICABLE]
    of_total = np.where(total > 0, total, np.nan)
    columns = vars(summary) | {
        "attributable": summary.estimate,
        "total": total,
        "total_min": np.where(reach > 0, total - reach, np.nan),
        "total_max": np.where(reach > 0, total + reach, np.nan),
        "se_survey": summary.survey_error(flags.get(Flag.RISK_ERROR_ONLY, False)),
        "fraction": summary.estimate / of_total,
        "fraction_lower": summary.lower_given_total / of_total,
        "fraction_upper": summary.upper_given_total / of_total,
    }
    flags |= {
        Flag.NO_BURDEN: (total == 0) & ~exempt,
        Flag.NO_INTERVAL: ~np.isnan(summary.estimate) & np.isnan(summary.lower + summary.upper),
    }
    return summary, {name: np.where(exempt, np.nan, c) for name, c in columns.items()} | {"n": counts.n[domains]}, flags


def compare_years(
    config: Config, surveys: Mapping[str, Tables], burden: Tables, handovers: Mapping[str, Paths] | None = None
) -> Tables:
    """Between consecutive years that have a risk, and from its first to its last."""
    models, rows = build_models(config), Rows(domains_of(config))
    with ExitStack() as files:
        stores = {year: files.enter_context(open_handover((handovers or {}).get(year))) for year in config.surveys}
        ledgers = [Ledger(SurveyYear(config, year, surveys[year], models, stores[year]), burden) for year in stores]
        for name in [*config.risks, *config.joint]:
            having = [ledger for ledger in ledgers if name in config.names_in(ledger.year.label)]
            if len(having) < 2:
                continue
            pairs = dict.fromkeys([*itertools.pairwise(range(len(having))), (0, len(having) - 1)])
            for years in zip(*(series(ledger, name, _without_parts) for ledger in having), strict=True):
                for first, second in pairs:
                    add_change(rows, years[0][0], (having[first], having[second]), years[first][1], years[second][1])
    return rows.tables()


def _without_parts(year: SurveyYear, question: Question) -> Estimates:
    found = estimates_of(year, question)
    return replace(found, fractions={key: each for key, each in found.fractions.items() if not key.startswith(PART)})
