"""Strict disclosure: replace small counts before anything is computed, so that no result depends on them."""

import ast
import itertools
import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from burdenflow.config.count_tables import Redistribution
from burdenflow.config.model import Config
from burdenflow.ingest.burden.redistribution import ILL_DEFINED, is_within
from burdenflow.ingest.burden.rows import OTHER_CAUSES, USED
from burdenflow.ingest.burden.summing import AGES, cell_of
from burdenflow.ingest.burden.values import SUPPRESSED_REACH
from burdenflow.notation import icd
from burdenflow.notation.formulas import parse

_NOT_COUNTS = ("dalys", "ylls", "ylds")
_USUAL_AGE_AT_DEATH = 80


def replacements(
    counts: pd.DataFrame, config: Config, outcomes: Mapping[str, str], rules: list[Redistribution]
) -> tuple[pd.Series, pd.DataFrame]:
    """Which rows make up a small count, and the one row that stands in for each such count.

    A count is that of a published cell: one outcome in one cell of the groups. The other causes count as an outcome,
    and so does each kind of ill-defined cause. A stand-in's age and cause follow from the cell alone.
    """
    fewest = config.disclosure.min_count
    intervals = {f"part:{name}": _interval(counts, name, config) for name in _banded(config)}
    place = cell_of(counts.assign(**intervals), config, "outcome", *intervals)
    kind = _kinds(counts, outcomes, rules)
    totals = counts["value"].groupby([place, kind]).transform("sum")
    is_small = (totals > 0) & (totals < fewest) & ~counts["measure"].isin(_NOT_COUNTS)

    start, end = counts[AGES[0]].groupby(place).transform("min"), counts[AGES[1]].groupby(place).transform("max")
    middle = ((start + end) / 2).where(end < math.inf, np.maximum(start, _USUAL_AGE_AT_DEATH))
    distance = np.maximum(counts[AGES[0]] - middle, middle + 1e-9 - counts[AGES[1]])
    central = counts.assign(place=place, distance=distance)
    central = central.sort_values(["distance", *(f"from:{name}" for name in _banded(config))]).drop_duplicates("place")
    small = pd.DataFrame({"place": place, "cause": kind})[is_small].drop_duplicates()
    stand_ins = small.merge(central.drop(columns="cause"))[list(counts)]
    stand_ins = stand_ins.assign(value=fewest / 2, se=np.nan, suppressed=max(fewest / 2 - 1, 0) / SUPPRESSED_REACH)
    stand_ins.loc[(stand_ins["status"] != USED) & ~stand_ins["below_ages"], AGES] = np.nan
    if counts[AGES[0]].notna().any() and counts.get(f"from:{config.age_group}", pd.Series()).isna().all():
        # Where age is no group, the ages that a cell happens to have would tell something of its deaths.
        stand_ins[AGES] = np.tile([_USUAL_AGE_AT_DEATH, _USUAL_AGE_AT_DEATH + 1.0], (len(stand_ins), 1))
    return is_small, stand_ins


def without(counts: pd.DataFrame, is_small: pd.Series) -> pd.DataFrame:
    """The rows of a small count stay, as zeros, since every band must have a row."""
    return counts.assign(**{name: counts[name] * ~is_small for name in ("value", "se", "suppressed")})


def _kinds(counts: pd.DataFrame, outcomes: Mapping[str, str], rules: list[Redistribution]) -> pd.Series:
    """The cause that a stand-in would have: its outcome's first code, or the first code of its ill-defined kind."""
    first_key = {outcome: key for key, outcome in reversed(list(outcomes.items())) if icd.is_codes(key)}
    kinds = counts["outcome"].map(first_key).astype(object).fillna("")
    for keys in reversed([*(rule.sources for rule in rules), [ILL_DEFINED]]):
        kinds = kinds.mask((counts["outcome"] == OTHER_CAUSES) & is_within(counts["cause"], keys), keys[0])
    return kinds


def _banded(config: Config) -> list[str]:
    return [name for name, group in config.groups.items() if group.breaks]


def _interval(counts: pd.DataFrame, name: str, config: Config) -> np.ndarray:
    """A condition such as `age >= 35` publishes a part of the band 25-44, so the parts are judged one by one."""
    conditions = [config.population, *(o.where for risk in config.risks.values() for o in risk.outcomes.values())]
    cuts = set()
    for node in (node for text in filter(None, conditions) for node in ast.walk(parse(text).tree)):
        if isinstance(node, ast.Compare):
            for sign, pair in zip(node.ops, itertools.pairwise([node.left, *node.comparators]), strict=True):
                match pair:
                    case ast.Name(id=found), ast.Constant(value=int() | float() as edge) if found == name:
                        cuts.add(edge + isinstance(sign, ast.Gt | ast.LtE))
                    case ast.Constant(value=int() | float() as edge), ast.Name(id=found) if found == name:
                        cuts.add(edge + isinstance(sign, ast.Lt | ast.GtE))
    return np.searchsorted(sorted(cuts), counts[f"from:{name}"].fillna(-1), side="right")
