"""From rows of summaries to the parts of a population, and the domains that they make up."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse

from burdenflow.config.sample_choice import other_years
from burdenflow.config.surveys import GroupSpec
from burdenflow.core.columns import Floats, Indices, Mask, take
from burdenflow.core.parts import Members, Parts
from burdenflow.core.uncertain import selection
from burdenflow.errors import InputError, listing, located, suggestion
from burdenflow.estimate.calibration import Calibration
from burdenflow.estimate.study import Study
from burdenflow.estimate.summary_errors import content_name, estimates
from burdenflow.ingest import probes
from burdenflow.ingest.coverage import cover
from burdenflow.ingest.summaries import allowed
from burdenflow.notation.codes import fold, level_key
from burdenflow.schema.flags import Flag

ROUNDING = 0.02  # how far from 1 published shares may add up


@dataclass(frozen=True)
class Summarised:
    parts: Parts
    available: Mask
    """The domains that the table has, or can pool."""
    not_applicable: Mask
    population: Floats
    rows: pd.DataFrame
    name: str
    """Of the rows as published, like that of a survey's design."""
    calibration: Calibration | None = None

    @property
    def is_exact(self) -> Mask:
        """The rows that come with no sampling error: with neither `n` nor `se`, or with an `se` of 0."""
        se, n = (self.rows.groupby("cell")[column].transform("max") for column in ("se", "n"))
        return ((se == 0) | (se.isna() & n.isna())).to_numpy()


def rows_of(study: Study, variable: str) -> pd.DataFrame:
    table = study.summaries
    assert table is not None
    rows = table[table["variable"].map(fold) == fold(variable)]
    if rows.empty:
        raise InputError(
            f"the summaries have no variable '{variable}'. {suggestion(variable, table['variable'].unique())} "
            + other_years("risks.")
        )
    return rows


def summarised(study: Study, name: str, where: str | None = None) -> Summarised:
    """A risk's summaries. Calibration scales the means and the SDs alike."""
    spec, source = study.models[name].spec, _as_published(study, name, where)
    if not spec.calibrate:
        return source
    whole, (exposure,), last = (
        _as_published(study, name, None) if where else source,
        spec.exposure,
        [len(study.domains) - 1],
    )
    pool, size = whole.parts.pool[last], whole.parts.size
    mean = ((size * whole.parts.means[exposure]).summed(pool) / size.summed(pool)).emptied(~whole.available[last])
    calibration = Calibration(name, mean, whole.parts.n[-1], spec.calibrate.target(study.year))
    k, parts = calibration.factor, source.parts
    parts = replace(
        parts,
        means={exposure: parts.means[exposure] * k},
        covariances={pair: variance * k**2 for pair, variance in parts.covariances.items()},
    )
    rows = source.rows.assign(mean=source.rows["mean"] * k, variance=source.rows["variance"] * k**2)
    return replace(source, parts=parts, rows=rows, calibration=calibration)


def _as_published(study: Study, name: str, where: str | None) -> Summarised:
    """Each row is a part. The rows of one subgroup, one for each level or part, share a number in `cell`."""
    spec, levels, groups = study.models[name].spec, study.models[name].levels, study.config.groups
    with located(rows_of(study, spec.exposure[0])["file"].iloc[0]):
        each = _aligned_rows(study, spec.exposure)
        if each[0]["level"].notna().any() != bool(levels):
            has, needs = ("a mean", "prevalences of levels") if levels else ("levels", "a mean and an sd")
            raise InputError(f"it gives {has} for '{spec.exposure[0]}', but the relative risk needs {needs}.")
        rows = _completed(each[0], levels).reset_index(drop=True)
        applies, is_cut = allowed(rows, groups, where)
        holds = _pooling(rows, study, where, ~is_cut)
        size, means, covariances = estimates(rows, [] if levels else each, spec.exposure, _within_margins(rows, study))

    pool = _without_zeros(holds * applies[None, :])
    once = ~rows["cell"].duplicated().to_numpy()  # to count each subgroup once
    n = np.where(once, rows.groupby("cell")["n"].transform("max"), 0)
    limits = spec.range or (0 if (rows["mean"] >= 0).all() else -np.inf, np.inf)
    has_error, is_designed = rows[["n", "se"]].notna().any(axis=1), rows[["se", "deff"]].notna().any(axis=1)
    flags = {Flag.RISK_ERROR_ONLY: ~has_error, Flag.ASSUMES_SIMPLE_SAMPLE: has_error & ~is_designed}
    parts = Parts(
        size=size,
        means=means,
        covariances=covariances,
        lowest=np.full(len(rows), limits[0]),
        highest=np.full(len(rows), limits[1]),
        members=_members(rows, groups, spec.exposure[0], applies),
        pool=pool,
        n=pool @ n,
        df=np.maximum(np.nan_to_num(pool @ (n - once), nan=np.inf), 1),
        flags={flag: pool @ raised.to_numpy(float) > 0 for flag, raised in flags.items()},
        redraws=study.rule.redraws,
        follow_the_curve=bool(rows["part"].notna().any()),
    )
    subgroups, population = holds @ (1.0 * once), holds @ (rows["population"] * once).to_numpy()
    available = (subgroups == 1) | (population > 0)
    not_applicable = (subgroups > 0) & (np.diff(pool.indptr) == 0)
    return Summarised(
        parts, available, not_applicable, np.where(available, population, np.nan), rows, content_name(rows)
    )


def _aligned_rows(study: Study, exposures: Sequence[str]) -> list[pd.DataFrame]:
    """Each exposure's rows, in one order."""
    keys = [f"{side}:{group}" for group in study.config.groups for side in ("group", "from", "below")]
    each = [rows_of(study, name).query("inside").sort_values([*keys, "part"], ignore_index=True) for name in exposures]
    if each[0].empty:
        raise InputError("none of its rows is inside the population. Check groups and population against it.")
    if not all(other[[*keys, "part"]].equals(each[0][[*keys, "part"]]) for other in each):
        raise InputError("the exposures of one risk must be given for the same groups. Add the missing rows.")
    cell = each[0].groupby(keys, dropna=False).ngroup() if keys else 0
    return [rows.assign(cell=cell) for rows in each]


def _completed(rows: pd.DataFrame, levels: Sequence[str]) -> pd.DataFrame:
    """Shares that add up to 1 in each subgroup. Where the reference level has no row, it takes the rest."""
    rows = rows.assign(prevalence=rows["prevalence"].fillna(1), is_rest=False)
    for level in reversed(levels):
        is_level = rows["level"].map(level_key) == level_key(level)
        lacking = rows[~is_level.groupby(rows["cell"]).transform("any")]
        if level == levels[0]:
            rest = (1 - lacking.groupby("cell")["prevalence"].transform("sum")).clip(lower=0)
            added = lacking.assign(level=level, prevalence=rest, is_rest=True).drop_duplicates("cell")
            rows = pd.concat([rows.assign(is_rest=is_level), added], ignore_index=True)
        elif len(lacking):
            raise InputError(
                f"the subgroups of rows {listing(lacking['row'])} lack the level {level}. Add it, even if 0."
            )
    if np.any(wrong := (rows.groupby("cell")["prevalence"].transform("sum") - 1).abs() > ROUNDING):
        raise InputError(
            f"the prevalences in rows {listing(rows['row'][wrong].unique())} do not add up to 1. Check them."
        )
    if np.any(wrong := rows.groupby("cell")["population"].transform("nunique") > 1):
        raise InputError(
            f"rows {listing(rows['row'][wrong].unique())} share a subgroup but not a population. "
            "Give the whole subgroup's population in each."
        )
    return rows.assign(population=rows.groupby("cell")["population"].transform("max"))


def _finest_split(rows: pd.DataFrame, study: Study) -> tuple[dict[str, GroupSpec], Indices, Mask]:
    """The groups of the table's finest rows, each row's domain, and which rows are the finest."""
    groups = study.config.groups
    split_by = rows[[f"group:{name}" for name in groups]].notna().to_numpy()
    finest = dict(itertools.compress(groups.items(), split_by[split_by.sum(axis=1).argmax()]))
    domain = probes.domain_of(rows, groups, study.domains)
    return finest, domain, study.domains.finest(finest)[domain]


def _within_margins(rows: pd.DataFrame, study: Study) -> tuple[Indices, Indices]:
    """Pairs of rows: a published margin, and a finest row of the same level or part that lies inside it."""
    _, domain, is_finest = _finest_split(rows, study)
    margins, finest, count = np.flatnonzero(~is_finest), np.flatnonzero(is_finest), len(study.domains)
    outer, inner = (study.domains.pool[domain[margins]] @ selection(domain[finest], count).T).nonzero()
    outer, inner = margins[outer], finest[inner]
    kind = pd.factorize(rows["level"].fillna(rows["part"]).fillna("").map(level_key))[0]
    same = kind[outer] == kind[inner]
    for name in study.config.groups:
        start, below = rows[f"from:{name}"].to_numpy(), rows[f"below:{name}"].to_numpy()
        same &= ~((start[inner] < start[outer]) | (start[inner] >= below[outer]))
    return outer[same], inner[same]


def _pooling(rows: pd.DataFrame, study: Study, where: str | None, usable: Mask) -> sparse.csr_array:
    """Which rows (columns) make up each domain (row): its own, or else those of the table's finest split."""
    domains, (finest, domain, is_finest) = study.domains, _finest_split(rows, study)
    advice = "Add the missing rows, or leave those people out by groups or population."
    cover(rows[is_finest].drop_duplicates("cell"), finest, domains, [study.config.population, where], advice)
    own = _without_zeros(selection(domain, len(domains)).T * usable[None, :])
    is_pooled = domains.within(finest) & (np.diff(own.indptr) == 0)
    return _without_zeros(own + domains.pool @ (own * is_finest[None, :]) * is_pooled[:, None])


def _members(rows: pd.DataFrame, groups: Mapping[str, GroupSpec], exposure: str, applies: Mask) -> Members:
    members = probes.probe(groups, rows, probes.grids(groups, rows))
    people = dict(members.people)
    for column, variable in (("level", exposure), ("part", "part")):
        if rows[column].notna().any():
            people[variable] = pd.Categorical(rows[column])[members.part]
    kept = np.flatnonzero(applies[members.part])
    return Members(take(people, kept), members.part[kept])


def _without_zeros(matrix: sparse.sparray) -> sparse.csr_array:
    matrix = sparse.csr_array(matrix)
    matrix.eliminate_zeros()
    return matrix
