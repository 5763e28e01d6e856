"""Read and check a survey's weights, strata, PSUs and replicate weights."""

import fnmatch
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from burdenflow.config import surveys
from burdenflow.core.columns import Floats, Indices, Mask, levels_of, numbers_of
from burdenflow.core.design import REPLICATE_SCALES, ClusterDesign, Design, ReplicateDesign, cluster_design
from burdenflow.errors import InputError, Problems, listing, suggestion
from burdenflow.ingest.variables import Variables
from burdenflow.schema.flags import Flag
from burdenflow.schema.notes import Notes

MOST_REPLICATE_RATIO = 10
"""No replicate's total is this many times above or below the full sample's."""


@dataclass(frozen=True)
class Identifiers:
    """A design as its files give it. Cycles that share their PSUs are matched by these."""

    strata: Sequence[pd.Categorical] = ()
    psu: Sequence[pd.Categorical] = ()
    fpc: Floats = field(default_factory=lambda: np.empty(0))
    replicates: Sequence[str] = ()


def replicate_columns(spec: surveys.Design, names: Collection[str]) -> list[str]:
    columns: dict[str, None] = {}
    for pattern in spec.replicates.columns if spec.replicates else []:
        found = [name for name in names if name == pattern or fnmatch.fnmatchcase(name.lower(), pattern.lower())]
        if not found:
            raise InputError(f"no column matches '{pattern}'. {suggestion(pattern, names)}")
        columns |= dict.fromkeys(name for name in found if name.lower() != str(spec.weight).lower())
    return list(columns)


def read_design(
    spec: surveys.Design, variables: Variables, notes: Notes, shares_psus: bool = False
) -> tuple[Design, Mask, Identifiers]:
    """The design, the rows that belong to it, and their identifiers.

    A row is left out if it has no weight and lacks a stratum or PSU. A cycle that shares its PSUs gets only its weights
    here, since its strata are complete only once the cycles are pooled.
    """
    joined, problems = variables.joined, Problems()
    weight, units = np.ones(len(joined)), {}
    if spec.weight:
        with problems.gathering("weight"):
            weight = checked_weight(_numbers(variables, spec.weight), spec.weight, spec, variables, notes)
    for key in ("strata", "psu"):
        with problems.gathering(key):
            units[key] = [_identifier(variables, name, weight > 0) for name in getattr(spec, key)]
    problems.raise_any()
    sampled = np.all([np.ones(len(joined), bool), *(~codes.isna() for codes in units["strata"] + units["psu"])], axis=0)
    if spec.replicates:
        columns = replicate_columns(spec, joined.names)
        return _replicated(spec, columns, weight, variables, notes), sampled, Identifiers(replicates=columns)
    identifiers = Identifiers(
        strata=[codes[sampled] for codes in units["strata"]],
        psu=[codes[sampled] for codes in units["psu"]],
        fpc=_numbers(variables, spec.fpc)[sampled] if spec.fpc else np.empty(0),
    )
    notes.add(Flag.NO_DESIGN, when=spec == surveys.Design())
    if shares_psus:
        return cluster_design(weight[sampled], lonely_psu="certainty"), sampled, identifiers
    return clustered(spec, weight[sampled], identifiers, notes), sampled, Identifiers()


def clustered(spec: surveys.Design, weight: Floats, identifiers: Identifiers, notes: Notes) -> ClusterDesign:
    fpc = identifiers.fpc if spec.fpc else None
    design = cluster_design(weight, _numbered(identifiers.strata), _numbered(identifiers.psu), fpc, spec.lonely_psu)
    notes.add(Flag.LONELY_PSUS, spec.lonely_psu, int(design.lonely.sum()), when=design.lonely.any())
    return design


def checked_weight(weight: Floats, name: str, spec: surveys.Design, variables: Variables, notes: Notes) -> Floats:
    problems, rows = Problems(), variables.joined.rows
    if np.any(negative := weight < 0):
        problems.add(
            f"{name} has {negative.sum():,} negative weights: {listing(f'{w:g}' for w in np.unique(weight[negative]))} "
            f"({rows(negative)}). Correct them. If they are codes for 'not sampled', read the weight as a variable "
            "with those codes under missing."
        )
    missing = np.isnan(weight)
    if missing.any() and spec.missing_weight != "zero":
        problems.add(
            f"{name} has {missing.sum():,} missing weights ({rows(missing)}). If those people are outside a subsample, "
            "add missing_weight: zero to the design."
        )
    if not np.any(weight > 0):
        problems.add(f"{name} has no weight above zero. Check that it is the right column.")
    problems.raise_any()
    notes.add(Flag.MISSING_WEIGHTS, name, int(missing.sum()), when=missing.any())
    return np.where(missing, 0, weight)


def _is_variable(variables: Variables, name: str) -> bool:
    """A design names columns. A variable serves where no column has the name, or where it reads that very column."""
    spec = variables.specs.get(name)
    return name in variables.people and (name not in variables.joined or bool(spec and spec.column == name))


def _numbers(variables: Variables, name: str) -> Floats:
    if _is_variable(variables, name) and name not in variables.not_numeric:
        return numbers_of(variables.people, name)
    return variables.joined.numbers(name)


def _identifier(variables: Variables, name: str, weighted: Mask) -> pd.Categorical:
    """One column of strata or PSUs, which everybody with a weight must have."""
    joined = variables.joined
    spec = variables.specs[name] if _is_variable(variables, name) else surveys.VariableSpec(column=name)
    if (column := spec.column) and not spec.labels:
        table = joined.holder(column, spec.in_file)
        codes = joined.read(table, lambda table: table.codes(column, spec.missing, identifier=True))
    else:
        codes = levels_of(variables.people, name)
    if np.any(missing := codes.isna() & weighted):
        raise InputError(
            f"{name} is missing for {missing.sum():,} people who have a weight ({joined.rows(missing)}). "
            "Fill it in from the survey's documentation."
        )
    return codes


def _numbered(columns: Sequence[pd.Categorical]) -> Indices | None:
    """A number for each stratum or PSU, in the order of their identifiers."""
    if not columns:
        return None
    unit = np.zeros(len(columns[0]), np.intp)
    for codes in columns:
        unit = pd.factorize(unit * len(codes.categories) + codes.codes, sort=True)[0]
    return unit


def _replicated(
    design: surveys.Design, columns: Sequence[str], weight: Floats, variables: Variables, notes: Notes
) -> ReplicateDesign:
    spec = design.replicates
    assert spec
    count = len(columns)
    if count < 2 or len(spec.scale or [0]) not in (1, count):
        raise InputError(f"replicates: {count} columns match. At least 2 must, with one scale for all or one for each.")
    factors, is_constant, problems = np.empty((len(weight), count)), np.zeros(count, bool), Problems()
    for index, column in enumerate(columns):
        with problems.gathering("replicates"):
            values = np.where(weight > 0, variables.joined.numbers(column), 0)
            if design.missing_weight == "zero":
                values = np.nan_to_num(values)
            # Successive differences and calibration can make a replicate weight negative, so that is allowed.
            if np.any(missing := np.isnan(values)):
                rows = variables.joined.rows(missing)
                raise InputError(f"{column} has {missing.sum():,} missing weights ({rows}). Fill them in.")
            factors[:, index] = values if spec.multiply else values / np.where(weight > 0, weight, 1)
            is_constant[index] = not spec.multiply and _ignores(values, weight)
    problems.raise_any()
    ratios = weight @ factors / weight.sum()
    is_stray = is_constant | _are_far_off(ratios)
    if is_stray.any() and not is_stray.all():
        raise InputError(
            f"replicates: {listing(np.array(columns)[is_stray])} cannot be replicate weights. Such a column adds up to "
            "about the same as the full-sample weight, and varies between people as that does. Change columns so that "
            "it takes the replicates alone: rep[0-9]* takes rep1 and rep80, but not rep or rep_flag."
        )
    if is_stray.all() or not 0.5 < ratios.mean() < 1.5:
        raise InputError(
            f"replicates: they add up to {ratios.mean():.3g} times the full-sample weights, where about 1 is expected. "
            "Set multiply: yes if they are factors for the weight, and leave it out if they are whole weights. "
            "If they are neither, correct columns."
        )
    scales = np.broadcast_to(spec.scale or REPLICATE_SCALES[spec.type](count, spec.rho or 0), count)
    notes.add(Flag.JACKKNIFE_SCALE, "replicates", scales[0], when=spec.type == "jackknife" and not spec.scale)
    return ReplicateDesign("", weight, factors, scales, spec.df or count - 1)


def _ignores(values: Floats, weight: Floats) -> bool:
    """Whether a column is a constant or a 0/1 flag, among people whose weights vary."""
    used = values != 0
    return bool(used.any() and np.ptp(values[used]) == 0 and len(np.unique(weight[used])) > 3)


def _are_far_off(ratios: Floats) -> Mask:
    """Which replicates' totals, as ratios to the full sample's, no resampling explains."""
    distance = np.abs(ratios - 1)
    # In a sample of very few PSUs, honest replicates differ widely, but then most of them do.
    is_outlier = distance > max(0.5, 10 * np.quantile(distance, 0.5, method="lower"))
    return is_outlier | (ratios > MOST_REPLICATE_RATIO) | (ratios < 1 / MOST_REPLICATE_RATIO)
