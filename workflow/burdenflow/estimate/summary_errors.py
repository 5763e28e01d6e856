"""The sizes, means and covariances of summarised parts, with their sampling errors."""

import hashlib
import itertools
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from burdenflow.core.columns import Floats, Indices
from burdenflow.core.error_sources import INDEPENDENT, Kind, Linear, Source
from burdenflow.core.parameters import square_root
from burdenflow.core.uncertain import Uncertain
from burdenflow.errors import InputError
from burdenflow.ingest.summaries import CORRELATION
from burdenflow.notation.codes import fold


def content_name(rows: pd.DataFrame) -> str:
    """The same for one table under several years, which is then one source of error."""
    content = pd.util.hash_pandas_object(rows.drop(columns=["file", "row"]), index=False).to_numpy().tobytes()
    return hashlib.sha256(content).hexdigest()[:16]


def estimates(
    rows: pd.DataFrame, each: Sequence[pd.DataFrame], names: Sequence[str], within: tuple[Indices, Indices]
) -> tuple[Uncertain, dict[str, Uncertain], dict[tuple[str, str], Uncertain]]:
    """Sizes, means and covariances. Their errors are named by the table's content, like a survey's.

    `within` pairs each published margin with the finer rows inside it.
    """
    content = content_name(rows)

    def uncertain(value: Floats, **errors: sparse.sparray) -> Uncertain:
        tied = {key: _tied_to_parts(sparse.csr_array(own), rows, within) for key, own in errors.items()}
        linear = {Source(Kind.SURVEY, f"{content} {key}"): Linear(influence) for key, influence in tied.items()}
        return Uncertain(np.asarray(value, float), linear)

    shares = uncertain(rows["prevalence"].to_numpy(), shares=_share_errors(rows, of_levels=not each))
    size = shares * rows["population"].fillna(1).to_numpy()
    if not each:
        return size, {}, {}
    roots = np.array([square_root(matrix) for matrix in _correlations(each, names)])
    correlations = roots @ roots.transpose(0, 2, 1)
    means, variances = {}, {}
    for i, (name, table) in enumerate(zip(names, each, strict=True)):
        variance, se, n, deff, kurtosis = (table[c].to_numpy() for c in ("variance", "se", "n", "deff", "kurtosis"))
        with np.errstate(all="ignore"):
            n = n * rows["prevalence"].to_numpy()  # a part holds its share of the subgroup's people
            effective = np.where(np.isnan(se), n / np.nan_to_num(deff, nan=1), variance / se**2)
            n = np.maximum(np.where(np.isnan(n), effective, n), 2)
            spread = np.where(np.isnan(kurtosis), 2 * n / (n - 1), kurtosis - (n - 3) / (n - 1))
            se_mean, se_variance = (np.nan_to_num(np.sqrt(v / effective)) for v in (variance, spread * variance**2))
        errors = {f"mean_{j}": sparse.diags_array(se_mean * roots[:, i, j]) for j in range(len(names))}
        means[name] = uncertain(table["mean"].to_numpy(), **errors)
        variances[name] = uncertain(variance, **{f"variance_{i}": sparse.diags_array(se_variance)})
    covariances = {}
    for (i, a), (j, b) in itertools.combinations_with_replacement(enumerate(names), 2):
        covariance = correlations[:, i, j] * np.sqrt(variances[a].value * variances[b].value)
        covariances[a, b] = variances[a] if a == b else Uncertain(covariance)
    return size, means, covariances


def _tied_to_parts(errors: sparse.csr_array, rows: pd.DataFrame, within: tuple[Indices, Indices]) -> sparse.csr_array:
    """A margin rests on the same respondents as the rows inside it, so it errs as their weighted mean does.

    `errors` (rows × causes) gives each row causes of its own. A margin's are replaced by a mix of its parts' causes,
    with a length of 1, so that the margin keeps its own standard error.
    """
    outer, inner = within
    size = rows["population"].fillna(rows["n"]).fillna(1).to_numpy()
    pull = (size * np.sqrt(INDEPENDENT.variance(errors)))[inner]
    length = np.sqrt(np.bincount(outer, pull**2, len(rows)))
    if not length.any():
        return errors
    mix = sparse.csr_array((pull / np.where(length > 0, length, 1)[outer], (outer, inner)), errors.shape)
    return sparse.csr_array(errors @ (mix + sparse.diags_array(1.0 * (length == 0))))


def _correlations(each: Sequence[pd.DataFrame], names: Sequence[str]) -> Floats:
    matrices = np.tile(np.eye(len(names)), (len(each[0]), 1, 1))
    for i, j in itertools.combinations(range(len(names)), 2):
        given = np.full(len(each[0]), np.nan)
        for table, other in ((each[i], names[j]), (each[j], names[i])):
            given = np.where(np.isnan(given), table.get(CORRELATION + fold(other), np.nan), given)
        if np.isnan(given).any():
            raise InputError(f"the rows of {names[i]} need a column {CORRELATION}{names[j]}. For none, write 0 in it.")
        matrices[:, i, j] = matrices[:, j, i] = given
    return matrices


def _share_errors(rows: pd.DataFrame, of_levels: bool) -> sparse.sparray:
    """Multinomial errors within each cell, stretched to each level's own `se` where it has one."""
    errors = sparse.lil_array((len(rows), len(rows)))
    for _, cell in rows.groupby("cell"):
        p = (cell["prevalence"] / cell["prevalence"].sum()).to_numpy()
        if len(p) == 1:
            continue
        unit = np.sqrt(p * (1 - p))
        se = unit * np.sqrt(cell["deff"].fillna(1) / cell["n"].fillna(cell["n"].max()))
        se = (cell["se"].fillna(se) if of_levels else se).fillna(0).to_numpy()
        block = (se / np.where(unit > 0, unit, 1))[:, None] * (np.eye(len(p)) - p[:, None]) * np.sqrt(p)
        if (rest := cell["is_rest"].to_numpy()).any():
            block[rest] = -block[~rest].sum(axis=0)
        errors[np.ix_(cell.index, cell.index)] = block
    return errors
