"""A survey's weights, strata, PSUs and replicate weights, checked."""

import fnmatch
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from burdenflow.config import surveys
from burdenflow.core.columns import Floats, Indices, Mask, levels_of, numbers_of
from burdenflow.core.design import REPLICATE_SCALES, ClusterDesign, Design, ReplicateDesign, cluster_design
from burdenflow.errors import InputError, Problems, listing, suggestion
from burdenflow.ingest.variables import Variables
from burdenflow.schema.flags import Flag
from burdenflow.schema.notes import Notes


def replicate_columns(spec: surveys.Design, names: Collection[str]) -> list[str]:
    columns: dict[str, None] = {}
    for pattern in spec.replicates.columns if spec.replicates else []:
        found = [name for name in names if name == pattern or fnmatch.fnmatchcase(name.lower(), pattern.lower())]
        if not found:
            raise InputError(f"no column matches '{pattern}'. {suggestion(pattern, names)}")
        columns |= dict.fromkeys(name for name in found if name.lower() != str(spec.weight).lower())
    return list(columns)


def read_design(spec: surveys.Design, variables: Variables, notes: Notes) -> tuple[Design, Mask]:
    """The design, and the rows that belong to it: all but those that have neither a weight nor a place in it."""
    joined, problems = variables.joined, Problems()
    weight, units = np.ones(len(joined)), {}
    if spec.weight:
        with problems.gathering("weight"):
            weight = checked_weight(_numbers(variables, spec.weight), spec.weight, spec, variables, notes)
    for key in spec.given("strata", "psu"):
        with problems.gathering(key):
            units[key] = _units(variables, getattr(spec, key), weight > 0)
    problems.raise_any()
    sampled = np.all([np.ones(len(joined), bool), *(unit >= 0 for unit in units.values())], axis=0)
    if spec.replicates:
        return _replicated(spec, spec.replicates, weight, variables, notes), sampled
    fpc = _numbers(variables, spec.fpc)[sampled] if spec.fpc else None
    strata, psu = (units[key][sampled] if key in units else None for key in ("strata", "psu"))
    design = cluster_design(weight[sampled], strata, psu, fpc, spec.lonely_psu)
    notes.add(Flag.LONELY_PSUS, spec.lonely_psu, int(design.lonely.sum()), when=design.lonely.any())
    notes.add(Flag.NO_DESIGN, when=spec == surveys.Design())
    return design, sampled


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


def _units(variables: Variables, names: Sequence[str], weighted: Mask) -> Indices:
    """A number for each stratum or PSU, in the order of their identifiers; -1 where one is missing."""
    joined, unit = variables.joined, np.zeros(len(weighted), np.intp)
    known = np.ones(len(weighted), bool)
    for name in names:
        spec = variables.specs[name] if _is_variable(variables, name) else surveys.VariableSpec(column=name)
        if spec.column and not spec.labels:
            table = joined.holder(spec.column, spec.in_file)
            codes = joined.read(table, lambda t: t.codes(spec.column, spec.missing, identifier=True))  # type: ignore[arg-type]  # noqa: B023
        else:
            codes = levels_of(variables.people, name)
        if np.any(missing := codes.isna() & weighted):
            raise InputError(
                f"{name} is missing for {missing.sum():,} people who have a weight ({joined.rows(missing)}). "
                "Fill it in from the survey's documentation."
            )
        known &= ~codes.isna()
        unit = pd.factorize(unit * (len(codes.categories) + 1) + codes.codes, sort=True)[0]
    return np.where(known, unit, -1)


def _replicated(
    design: surveys.Design, spec: surveys.Replicates, weight: Floats, variables: Variables, notes: Notes
) -> ReplicateDesign:
    columns = replicate_columns(design, variables.joined.names)
    count = len(columns)
    if count < 2 or len(spec.scale or [0]) not in (1, count):
        raise InputError(f"replicates: {count} columns match. At least 2 must, with one scale for all or one for each.")
    factors, problems = np.empty((len(weight), count)), Problems()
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
    problems.raise_any()
    if not 0.5 < (ratio := np.mean(weight @ factors) / weight.sum()) < 1.5:
        raise InputError(
            f"replicates: they add up to {ratio:.3g} times the full-sample weights, where about 1 is expected. Set "
            "multiply: yes if they are factors for the weight, and leave it out if they are whole weights."
        )
    scales = np.broadcast_to(spec.scale or REPLICATE_SCALES[spec.type](count, spec.rho or 0), count)
    notes.add(Flag.JACKKNIFE_SCALE, "replicates", scales[0], when=spec.type == "jackknife" and not spec.scale)
    return ReplicateDesign("", weight, factors, scales, spec.df or count - 1)


def pooled(designs: Sequence[Design], shares: Floats) -> Design:
    """Independent cycles as one survey of the period's average population."""
    first = designs[0]
    if len(designs) == 1:
        return first
    weight = np.concatenate([design.weight * share for design, share in zip(designs, shares, strict=True)])
    if isinstance(first, ReplicateDesign):
        replicated = [design for design in designs if isinstance(design, ReplicateDesign)]
        scales = np.concatenate([design.scales for design in replicated])
        factors, row, column = np.ones((len(weight), len(scales))), 0, 0
        for design in replicated:  # each replicate varies its own cycle, and leaves the others whole
            rows, columns = design.factors.shape
            factors[row : row + rows, column : column + columns] = design.factors
            row, column = row + rows, column + columns
        return ReplicateDesign("", weight, factors, scales, sum(design.df for design in replicated))
    clustered = [design for design in designs if isinstance(design, ClusterDesign)]
    psus = np.cumsum([0, *(len(design.stratum) for design in clustered)])
    strata = np.cumsum([0, *(len(design.sampled) for design in clustered)])
    return replace(
        first,
        weight=weight,
        psu=np.concatenate([design.psu + start for design, start in zip(clustered, psus, strict=False)]),
        stratum=np.concatenate([design.stratum + start for design, start in zip(clustered, strata, strict=False)]),
        sampled=np.concatenate([design.sampled for design in clustered]),
    )
