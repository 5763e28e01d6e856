"""Attributable risk from a survey that measures both exposure and disease, or from four counts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from burdenflow.config import Config
from burdenflow.config.contingency_analyses import Contingency
from burdenflow.config.sample_choice import samples_for_analysis
from burdenflow.config.surveys import sample_path
from burdenflow.core.columns import Columns, Floats, Indices, levels_of, positions
from burdenflow.core.contingency.analysis import Result, judged, posterior_densities
from burdenflow.core.contingency.measures import CELL_AXES, MEASURES, two_by_two
from burdenflow.core.contingency.survey_tables import SurveyTables, is_complex
from burdenflow.core.contingency.table_intervals import INTERVALS, Settings
from burdenflow.core.expressions import condition
from burdenflow.core.sample import Sample
from burdenflow.errors import InputError, Problems, located, suggestion
from burdenflow.estimate.result_rows import Rows
from burdenflow.ingest.groups import domains_of
from burdenflow.ingest.microdata import Microdata
from burdenflow.ingest.sample_tables import tables_of
from burdenflow.ingest.variables import explaining
from burdenflow.notation.codes import level_key
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL
from burdenflow.schema.notes import Notes
from burdenflow.system.table_store import Tables

CRUDE = "none"
TWO_LEVELS = ("unexposed", "exposed")
SIMPLE_METHODS, COMPLEX_METHODS = ("bayes", "bootstrap"), ("design", "bayes")
MOST_LEVELS = 20
MOST_ADJUSTMENT_VALUES = 60


@dataclass(frozen=True)
class Tabulated:
    """One analysis's tables of exposure by disease, crude and adjusted, and the count of who was left out."""

    levels: Sequence[str]
    tables: Mapping[str, SurveyTables]
    """By what they are adjusted for."""
    accounting: Mapping[str, int]
    sample: str = ""


def estimate_contingency(config: Config, year: str, survey: Tables) -> Tables:
    """The PAR and PAF of each analysis of one year's microdata, crude and adjusted, in every domain."""
    rows, notes = Rows(domains_of(config), year=year), Notes(year)
    for name, sample in _samples(config, year).items():
        notes.add(Flag.METHOD_SKIPPED, name, when=sample is None)
    domains = np.arange(len(domains_of(config)))
    for name, tabulated in _tabulate_all(config, year, survey).items():
        spec, crude = config.contingency[name], tabulated.tables[CRUDE]
        settings = _settings(config, spec)
        methods = spec.methods or (COMPLEX_METHODS if is_complex(crude.sample.design) else SIMPLE_METHODS)
        for adjusted_for, tables in tabulated.tables.items():
            keys = {"analysis": name, "adjusted_for": adjusted_for}
            for method in methods:
                result = tables.result(method, settings, wald=config.interval.method in ("wald", "linear"))
                result = result.flagged(Flag.MISSING_COVARIATE, tables.sample.n < crude.sample.n)
                _add_result(rows, keys | {"method": method, "n": tables.sample.n}, result, tabulated.levels, domains)
            if "bayes" in methods:
                _add_posterior(rows, keys, tables.effective(settings)[..., -1:], settings)
        _add_counts(rows, {"analysis": name}, crude.respondents, tabulated.levels, domains)
        rows.add("sample", {"risk": name, "outcome": ALL, "sample": tabulated.sample or ALL, **tabulated.accounting})
    return {**rows.tables(), "notes": notes.table()}


def estimate_counts(config: Config) -> Tables:
    """The PAR and PAF of each analysis that is given as four counts. These belong to no survey and no group."""
    rows = Rows(domains_of(config))
    whole = np.array([len(domains_of(config)) - 1])
    for name, spec in config.contingency.items():
        if spec.counts:
            counts, settings = two_by_two(*dict(spec.counts).values()), _settings(config, spec)
            keys = {"year": spec.year or ALL, "analysis": name, "adjusted_for": CRUDE}
            for method in (methods := spec.methods or SIMPLE_METHODS):
                result = judged(counts, INTERVALS[method](counts, settings))
                _add_result(rows, keys | {"method": method, "n": counts.sum(CELL_AXES)}, result, TWO_LEVELS, whole)
            if "bayes" in methods:
                _add_posterior(rows, keys, counts, settings)
            _add_counts(rows, keys, counts, TWO_LEVELS, whole)
    return rows.tables()


def check_contingency(config: Config, year: str, survey: Tables) -> None:
    """Raise every problem that `estimate_contingency` would, without estimating."""
    _tabulate_all(config, year, survey)


def _samples(config: Config, year: str) -> dict[str, str | None]:
    """The sample behind each analysis of microdata; None where the year has only summaries for it."""
    samples = config.surveys[year].by_name
    first = {
        name: samples_for_analysis(config, year, name)[0]
        for name, spec in config.contingency.items()
        if not spec.counts
    }
    return {name: None if samples[sample].summaries else sample for name, sample in first.items()}


def _settings(config: Config, spec: Contingency) -> Settings:
    return Settings(config.interval.level, spec.four_priors, spec.draws, config.seed)


def _tabulate_all(config: Config, year: str, survey: Tables) -> dict[str, Tabulated]:
    problems, tabulated = Problems(), {}
    for name, sample in _samples(config, year).items():
        if sample is not None:
            microdata = Microdata.from_tables(tables_of(survey, sample))
            with problems.gathering(f"contingency.{name}, in {sample_path(year, sample)}"):
                found = _tabulate(config.contingency[name], microdata, microdata.sample(domains_of(config)))
                tabulated[name] = replace(found, sample=sample)
    problems.raise_any()
    return tabulated


def _tabulate(spec: Contingency, microdata: Microdata, everybody: Sample) -> Tabulated:
    assert spec.case
    with located("case"), explaining(microdata.not_numeric):
        ill = condition(spec.case)(everybody.people)
    with located("exposed" if spec.exposed else "exposure"), explaining(microdata.not_numeric):
        levels, level = _levels(spec, everybody.people)
    known = (level >= 0) & ~np.isnan(ill)
    if not known.any():
        raise InputError("nobody in the population has both a known exposure and a known case. Check their variables.")
    exposure = condition(spec.exposed).variables if spec.exposed else [str(spec.exposure)]
    microdata.check_cycles([*condition(spec.case).variables, *exposure, *spec.adjust_for])
    strata = {CRUDE: np.where(known, 0, -1)}
    if spec.adjust_for:
        with located("adjust_for"):
            strata["+".join(spec.adjust_for)] = _strata(spec.adjust_for, microdata, everybody, known)
    tables = {}
    for adjusted_for, stratum in strata.items():
        used = stratum >= 0
        tables[adjusted_for] = SurveyTables(
            everybody.where(used), level[used], ill[used] == 1, stratum[used], len(levels)
        )
    left_out = int(known.sum()) - min(len(each.level) for each in tables.values())
    accounting = microdata.accounting(everybody, tables[CRUDE].sample) | {"missing_covariate": left_out}
    return Tabulated(levels, tables, accounting)


def _levels(spec: Contingency, people: Columns) -> tuple[Sequence[str], Indices]:
    """The levels, with the unexposed first, and each person's place among them, or -1."""
    if spec.exposed:
        return TWO_LEVELS, np.nan_to_num(condition(spec.exposed)(people), nan=-1).astype(np.intp)
    assert spec.exposure and spec.reference
    column = levels_of(people, spec.exposure)
    held = [str(level) for level in column.remove_unused_categories().categories]
    if len(held) > MOST_LEVELS:
        raise InputError(
            f"'{spec.exposure}' has {len(held):,} different values, and the limit is {MOST_LEVELS}. Cut it into levels "
            "with a variable of cases, or give a condition under exposed."
        )
    if ALL in map(level_key, held):
        raise InputError(f"'{ALL}' names the whole exposure in the results. Give that level another label.")
    exposed = [level for level in held if level_key(level) != level_key(spec.reference)]
    if len(exposed) == len(held):
        raise InputError(
            f"nobody in the population has the reference '{spec.reference}'. {suggestion(spec.reference, held)}"
        )
    if not exposed:
        raise InputError(f"everybody has the reference '{spec.reference}', so nobody is exposed. Check the variable.")
    levels = [*(level for level in held if level not in exposed)][:1] + exposed
    return levels, positions(column, levels)


def _strata(names: Iterable[str], microdata: Microdata, everybody: Sample, known: np.ndarray) -> Indices:
    """Each person's stratum of the adjustment, or −1 if unknown. A variable that is a group counts by its bands."""
    columns = {}
    for name in names:
        is_group = name in microdata.places
        codes = microdata.places[name][everybody.rows] if is_group else levels_of(everybody.people, name).codes
        columns[name] = np.where(known & (codes >= 0), codes, np.nan)
        if not is_group and (values := pd.Series(columns[name]).nunique()) > MOST_ADJUSTMENT_VALUES:
            raise InputError(
                f"'{name}' has {values:,} different values, and the limit is {MOST_ADJUSTMENT_VALUES}. "
                "Cut it into bands: list it under groups with breaks, or define a variable of cases."
            )
    stratum = pd.DataFrame(columns).groupby(list(columns)).ngroup().fillna(-1).to_numpy(np.intp)
    if stratum.max() < 0:
        raise InputError("nobody has a known value of all of these. Check the variables.")
    return stratum


def _add_result(
    rows: Rows, keys: Mapping[str, object], result: Result, levels: Sequence[str], domains: Indices
) -> None:
    parts = [ALL, *levels[1:]]
    for place in np.ndindex(result.estimate.shape[:2]):
        values = {name: column[place] for name, column in vars(result).items() if name != "flags"}
        flags = {flag: where[place] for flag, where in result.flags.items()}
        rows.add(
            "contingency", {**keys, "measure": MEASURES[place[0]], "level": parts[place[1]], **values}, domains, flags
        )


def _add_posterior(rows: Rows, keys: Mapping[str, str], table: Floats, settings: Settings) -> None:
    for measure, x, density in posterior_densities(table, settings):
        rows.add("contingency_posterior", {**keys, "measure": measure, "x": x, "density": density})


def _add_counts(rows: Rows, keys: Mapping[str, str], counts: Floats, levels: Sequence[str], domains: Indices) -> None:
    for level, (ill, well) in zip(levels, counts.sum(axis=2), strict=True):
        rows.add("contingency_counts", {**keys, "level": level, "n": ill + well, "ill": ill, "well": well}, domains)
