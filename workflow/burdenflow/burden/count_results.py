"""One year's counts and rates, and the changes between years."""

import itertools
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np

from burdenflow.burden.changes import add_change
from burdenflow.burden.counts import SUPPRESSED_REACH, Counts, series
from burdenflow.burden.ledger import Ledger
from burdenflow.burden.rates import RateWriter
from burdenflow.burden.shapley import shapley_fractions, share_key
from burdenflow.config import Config
from burdenflow.core.intervals import Summary
from burdenflow.errors import Problems
from burdenflow.estimate.handover import open_handover
from burdenflow.estimate.methods import main_method
from burdenflow.estimate.models import build_models
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.study import Study
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import PAF
from burdenflow.system.table_store import Tables


def attribute_burden(config: Config, year: str, survey: Tables, burden: Tables, handover: Path | None = None) -> Tables:
    with open_handover(handover) as store:
        return _attribute(Ledger(Study(config, year, survey), burden, store))


def _attribute(ledger: Ledger) -> Tables:
    study, config, problems = ledger.study, ledger.study.config, Problems()
    rows = Rows(study.domains, year=study.year)
    ledger.add_accounting(rows)
    rates = RateWriter(ledger)
    for name in [*config.risks, *config.joint]:
        with problems.gathering():
            for keys, counts in series(ledger, name):
                summary, columns, flags = _columns(study, counts)
                about = {"burden_year": ledger.year, "method": main_method(study, name)}
                rows.add("attributable", keys | about | columns, counts.domains, flags)
                rates.add(rows, keys, counts, summary)
            if name in config.joint:
                _add_shapley(rows, ledger, name)
    problems.raise_any()
    return {**rows.tables(), "notes": study.notes.table()}


def _columns(study: Study, counts: Counts) -> tuple[Summary, dict[str, Any], dict[Flag, np.ndarray]]:
    domains = counts.domains
    total, reach = counts.total[domains], SUPPRESSED_REACH * counts.suppressed[domains]
    summary = counts.summary(study.rule)
    flags = {flag: where[domains] for flag, where in counts.flags.items()}
    exempt = flags[Flag.NOT_APPLICABLE]
    of_total = np.where(total > 0, total, np.nan)
    columns = vars(summary) | {
        "attributable": summary.estimate,
        "total": total,
        "total_min": np.where(reach > 0, total - reach, np.nan),
        "total_max": np.where(reach > 0, total + reach, np.nan),
        "se_survey": np.where(flags.get(Flag.RISK_ERROR_ONLY, False), np.nan, summary.se_survey),
        "fraction": summary.estimate / of_total,
        "fraction_lower": summary.lower_given_total / of_total,
        "fraction_upper": summary.upper_given_total / of_total,
    }
    flags |= {
        Flag.NO_BURDEN: (total == 0) & ~exempt,
        Flag.NO_INTERVAL: ~np.isnan(summary.estimate) & np.isnan(summary.lower + summary.upper),
    }
    return summary, {name: np.where(exempt, np.nan, c) for name, c in columns.items()} | {"n": counts.n[domains]}, flags


def _add_shapley(rows: Rows, ledger: Ledger, name: str) -> None:
    risks = {share_key(risk): risk for risk in ledger.study.risks_of(name)}
    joint = {}
    for keys, counts in series(ledger, name, shapley_fractions):
        whole = keys["outcome"], keys["measure"]
        if keys["scenario"] == PAF:
            joint[whole] = counts.attributable.value[counts.domains]
            continue
        _, columns, flags = _columns(ledger.study, counts)
        share = columns["attributable"] / np.where(joint[whole] != 0, joint[whole], np.nan)
        rows.add(
            "shapley",
            keys | {"joint": name, "risk": risks[keys["scenario"]], "share": share} | columns,
            counts.domains,
            flags,
        )


def compare_years(
    config: Config, surveys: Mapping[str, Tables], burden: Tables, handovers: Mapping[str, Path] | None = None
) -> Tables:
    models = build_models(config)
    with ExitStack() as files:
        stores = {year: files.enter_context(open_handover((handovers or {}).get(year))) for year in config.surveys}
        return _compare(
            config, [Ledger(Study(config, year, surveys[year], models), burden, stores[year]) for year in stores]
        )


def _compare(config: Config, ledgers: list[Ledger]) -> Tables:
    pairs = dict.fromkeys([*itertools.pairwise(range(len(ledgers))), (0, len(ledgers) - 1)])
    rows = Rows(ledgers[0].study.domains)
    for name in [*config.risks, *config.joint]:
        for years in zip(*(series(ledger, name) for ledger in ledgers), strict=True):
            for first, second in pairs:
                add_change(rows, years[0][0], (ledgers[first], ledgers[second]), years[first][1], years[second][1])
    return rows.tables()
