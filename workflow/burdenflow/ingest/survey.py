"""Read one year's survey: its people and their variables, its design, and each person's groups."""

import hashlib
from dataclasses import replace

import numpy as np
import pandas as pd

from burdenflow.config import Config
from burdenflow.config.surveys import Cycle, sample_path
from burdenflow.config.variable_checks import definition_names
from burdenflow.core.columns import numbers_of, take
from burdenflow.core.design import ClusterDesign
from burdenflow.core.expressions import condition
from burdenflow.errors import InputError, Problems, located
from burdenflow.ingest.groups import OUTSIDE, domains_of, places_in
from burdenflow.ingest.joining import Joined
from burdenflow.ingest.microdata import Microdata
from burdenflow.ingest.pooling import IngestedCycle, pool
from burdenflow.ingest.sample_tables import OF_ALL_SAMPLES, joined_samples
from burdenflow.ingest.summaries import ingest_summaries
from burdenflow.ingest.survey_design import checked_weight, read_design, replicate_columns
from burdenflow.ingest.variables import Variables, explaining
from burdenflow.readers import Table, column_names, read_table
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL
from burdenflow.schema.notes import Notes
from burdenflow.system.table_store import Tables


def ingest_survey(config: Config, year: str, table: Table | None = None) -> Tables:
    """Each of the year's samples that the config holds. A `table` stands in for the files of a year's only sample.

    The tables of a named sample have its name before theirs: see `sample_tables`.
    """
    samples, problems = [], Problems()
    for name in config.surveys[year].by_name:
        with problems.gathering():
            samples.append(ingest_sample(config, year, name, table))
    problems.raise_any()
    return joined_samples(samples)


def ingest_sample(config: Config, year: str, name: str, table: Table | None = None) -> Tables:
    tables = _ingest(config, year, name, table)
    if name and "notes" in tables:
        subjects = [name if subject == ALL else f"{subject} ({name})" for subject in tables["notes"]["subject"]]
        tables["notes"] = tables["notes"].assign(subject=subjects)
    return {key if key in OF_ALL_SAMPLES or not name else f"{name}.{key}": each for key, each in tables.items()}


def _ingest(config: Config, year: str, sample: str, table: Table | None) -> Tables:
    survey, notes, place = config.surveys[year].by_name[sample], Notes(year), sample_path(year, sample)
    domains_of(config)  # refuses too many cells before any file is read
    if survey.summaries:
        with located(f"{place}.summaries"):
            return ingest_summaries(config, read_table(survey.summaries) if table is None else table)
    problems, cycles, readings = Problems(), [], []
    for index, cycle in enumerate(survey.microdata):
        path = f"{place}.cycles.{index}" if survey.cycles else place
        with problems.gathering():
            with located(path):
                joined = _read(cycle) if table is None else Joined([table], table.columns, [], False)
            for file, count in joined.unmatched.items():
                notes.add(Flag.UNMATCHED_ROWS, file.rpartition("/")[2], count, when=count > 0)  # no folder is published
            cycles.append(_ingest_cycle(config, cycle, joined, path, notes, survey.shared_psus))
            readings += [each.readings for each in joined.tables]
    problems.raise_any()
    del joined  # the files are as large as the result
    with located(f"{place}.cycles"):
        microdata = pool(survey, cycles, notes)
    for name in microdata.places:
        group = config.groups[name]
        held = np.bincount(microdata.places[name][microdata.inside] + 1, minlength=len(group.labels) + 1)[1:]
        for level in np.flatnonzero(held == 0):
            notes.add(Flag.EMPTY_LEVEL, f"{name}: {group.labels[level]}")
    return {**_named(microdata).to_tables(), "notes": notes.table(), "readings": pd.concat(readings)}


def _read(cycle: Cycle) -> Joined:
    design = cycle.design
    wanted = [*cycle.key, *design.strata, *design.psu, *filter(None, [design.weight, design.fpc])]
    for name, spec in cycle.variables.items():
        others = [other for other in definition_names(spec) if other == name or other not in cycle.variables]
        wanted += [spec.column] if spec.column else others
    problems, names, tables = Problems(), [], []
    for file in cycle.files:
        with problems.gathering():
            names += column_names(file, wanted)
    problems.raise_any()
    with located("design.replicates.columns"):
        wanted += replicate_columns(design, names)
    for file in cycle.files:
        with problems.gathering():
            tables.append(read_table(file, wanted))
    problems.raise_any()
    return Joined(tables, dict.fromkeys(names), cycle.key, cycle.many_per_key)


def _ingest_cycle(
    config: Config, cycle: Cycle, joined: Joined, path: str, notes: Notes, shares_psus: bool
) -> IngestedCycle:
    problems = Problems()
    variables = Variables(joined, cycle.variables, f"{path}.variables", problems)
    people, places, weights, meets = variables.people, {}, {}, np.ones(len(joined))
    with problems.gathering(f"{path}.design"):
        design, sampled, identifiers = read_design(cycle.design, variables, notes, shares_psus)
    for name in filter(people.__contains__, config.weight_variables):
        with problems.gathering(f"{path}.variables"), explaining(variables.not_numeric):
            weights[name] = checked_weight(numbers_of(people, name), name, cycle.design, variables, notes)
    for name in filter(people.__contains__, config.groups):
        with problems.gathering(f"{path}: groups.{name}"), explaining(variables.not_numeric):
            places[name] = places_in(config.groups[name], people, name)
    if config.population and set((rule := condition(config.population)).variables) <= set(people):
        with problems.gathering(f"{path}: population"), explaining(variables.not_numeric):
            meets = rule({"#rows": meets, **people})
    problems.raise_any()

    in_groups = np.all([np.ones(len(joined), bool), *(place != OUTSIDE for place in places.values())], axis=0)
    belongs = np.where(in_groups, meets, 0)
    rows = np.flatnonzero(sampled)
    if not np.any((belongs[rows] == 1) & (design.weight > 0)):
        raise InputError(f"{path}: nobody with a weight is inside the population. Check groups and population.")
    for name, weight in weights.items():
        if np.any(stray := (weight > 0)[rows] & (design.weight == 0)) or np.any(weight[~sampled] > 0):
            raise InputError(
                f"{path}: {max(stray.sum(), 1):,} people have the weight {name} but no design weight. "
                "Make design.weight the weight of the largest sample, such as the interview weight."
            )
    microdata = Microdata(
        design=design,
        people=take(people, rows),
        belongs=belongs[rows],
        places=dict(take(places, rows)),
        own_weights=dict(take(weights, rows)),
        is_weighted=bool(cycle.design.weight),
        outside_design=int((~sampled).sum()),
        not_numeric=variables.not_numeric,
    )
    return IngestedCycle(microdata, identifiers)


def _named(microdata: Microdata) -> Microdata:
    """Name the design by its content, so that one survey listed under two years shares its error between them."""
    design = microdata.design
    if isinstance(design, ClusterDesign):
        design = design.sorted_by(list(microdata.places.values()))  # first, as one name means one numbering of PSUs
    digest = hashlib.sha256(design.weight.tobytes())
    digest.update(np.asarray(getattr(design, "psu", getattr(design, "scales", None))).tobytes())
    if not microdata.is_weighted or np.ptp(design.weight) == 0:  # equal weights do not tell two surveys apart
        digest.update(pd.util.hash_pandas_object(pd.DataFrame(microdata.people), index=False).to_numpy().tobytes())
    return replace(microdata, design=replace(design, name=digest.hexdigest()[:16]))
