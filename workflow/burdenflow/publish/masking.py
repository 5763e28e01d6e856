"""Withhold cells that are too small to publish. Totals still include them."""

import itertools
from collections.abc import Sequence

import numpy as np
import pandas as pd

from burdenflow.config.disclosure import Disclosure
from burdenflow.publish.suppression import PROTECTING, SHOWN, SMALL, complete, lines_along
from burdenflow.schema.flags import SEPARATOR, Flag
from burdenflow.schema.layouts import ALL, LAYOUTS
from burdenflow.system.table_store import Tables

NOT_COUNTS = ("dalys", "ylls", "ylds")
KEPT = ("burden_year", "truncate_at", "range_min", "range_max")  # settings, not results
ESTIMATES = {"fractions": "estimate", "attributable": "attributable", "rates": "rate", "shapley": "attributable"}
OF_WHOLE_POPULATION = ("densities", "truncation", "histograms", *(name for name in LAYOUTS if "sensitivity" in name))


def masked(results: Tables, groups: Sequence[str], rules: Disclosure) -> Tables:
    tables = dict(results)
    states = {name: _few_respondents(table, rules) for name, table in tables.items() if {"n", "flags"} <= set(table)}
    if groups and "exposures" in tables and states["exposures"].any():  # n × mean adds up, like a count
        table = tables["exposures"]
        lines = lines_along(table, LAYOUTS["exposures"].key_columns(groups), groups)
        states["exposures"] = complete(states["exposures"], lines, table["n"].to_numpy(float))
    if "attributable" in tables:
        states |= _count_states(tables, groups, rules)
        tables["burden_accounting"] = _masked_accounting(tables, states["attributable"], groups, rules)
    if "contingency_counts" in tables:
        states |= _contingency_states(tables, groups, rules)
    for name in set(states) & set(tables):
        tables[name] = _blanked(name, _flag_imprecise(name, tables[name], rules), states[name], groups)
    _drop_details(tables, results, rules)
    if "contingency_posterior" in tables:
        hidden = _whole(tables["contingency"][states["contingency"] != SHOWN], groups)
        tables["contingency_posterior"] = _without(tables["contingency_posterior"], hidden, ["year", "analysis"])
    return tables


def _is_small(counts: pd.Series, fewest: int) -> np.ndarray:
    return ((counts > 0) & (counts < fewest)).to_numpy()


def _few_respondents(table: pd.DataFrame, rules: Disclosure) -> np.ndarray:
    return np.where(_is_small(table["n"], rules.min_respondents), SMALL, SHOWN)


def _numbered(table: pd.DataFrame, keys: Sequence[str]) -> tuple[np.ndarray, pd.DataFrame]:
    """A number for each combination of keys, and the first row of each."""
    number = table.groupby(list(keys), sort=False, observed=True, dropna=False).ngroup().to_numpy()
    return number, table.iloc[np.unique(number, return_index=True)[1]].reset_index(drop=True)


def _count_states(tables: Tables, groups: Sequence[str], rules: Disclosure) -> dict[str, np.ndarray]:
    """A cell is withheld under all of a risk's scenarios, and a small count under all risks."""
    table, keys = tables["attributable"], ["year", "risk", "outcome", "measure", *groups]
    cell_of_row, cells = _numbered(table[[*keys, "total"]], keys)
    few = np.bincount(cell_of_row, _few_respondents(table, rules)) > 0
    small = _is_small(cells["total"], rules.min_count) & ~cells["measure"].isin(NOT_COUNTS).to_numpy()
    state = by_count = np.zeros(len(cells), int)
    if few.any() or small.any():
        lines = lines_along(cells, keys, ["outcome", *groups])
        by_count = _across_risks(cells, keys, lines, small)
        state = complete(np.where(few, SMALL, by_count), lines, cells["total"].to_numpy())
    hidden = cells.assign(state=state)[state != SHOWN]
    states = {"attributable": state[cell_of_row]}
    if "fractions" in tables:  # with the fractions of two blank cells, their margin would give both counts
        fractions, same = tables["fractions"], ["year", "risk", "outcome", *groups]
        revealing = _looked_up(fractions, cells.assign(state=PROTECTING)[by_count != SHOWN], same)
        states["fractions"] = np.maximum(_few_respondents(fractions, rules), revealing)
    for name in {"rates", "shapley", "changes"} & set(tables):
        years = ("from_year", "to_year") if name == "changes" else ("year",)
        renames = [{"year": year, "risk": "joint" if name == "shapley" else "risk"} for year in years]
        found = [_looked_up(tables[name], hidden.rename(columns=r), [r.get(k, k) for k in keys]) for r in renames]
        states[name] = np.max(found, axis=0)
    return states


def _across_risks(cells: pd.DataFrame, keys: Sequence[str], lines: pd.DataFrame, small: np.ndarray) -> np.ndarray:
    """Protect the small counts once for all risks, since they show the same totals."""
    by_risk = cells[cells["outcome"] != ALL].groupby(["risk", "measure"], observed=True)["outcome"]
    sets = pd.Series({key: set(names) for key, names in by_risk})
    covered = sets.map(lambda names: repr(sorted(names)))
    outcomes = dict(zip(covered, sets, strict=True))
    covers = covered.reindex(pd.MultiIndex.from_frame(cells[["risk", "measure"]])).to_numpy()
    node, nodes = _numbered(cells.assign(risk=np.where(cells["outcome"] == ALL, covers, "")), keys)
    all_lines = [lines.assign(node=node[lines["node"]])]
    # Two risks' totals over outcomes differ by the outcomes that only one of them has.
    for one, other in itertools.combinations(outcomes, 2):
        members = nodes[nodes["risk"].isin([one, other]) | nodes["outcome"].isin(outcomes[one] ^ outcomes[other])]
        pair = lines_along(members, [key for key in keys if key != "risk"], ["outcome"])
        pair = pair[pair.groupby("line")["is_margin"].transform("sum") == 2]
        first = max(each["line"].max() for each in all_lines if len(each)) + 1
        all_lines.append(pair.assign(line=pair["line"] + first, node=members.index[pair["node"]]))
    state = np.where(np.bincount(node, small) > 0, SMALL, SHOWN)
    return complete(state, pd.concat(all_lines), nodes["total"].to_numpy())[node]


def _looked_up(table: pd.DataFrame, hidden: pd.DataFrame, keys: Sequence[str]) -> np.ndarray:
    if hidden.empty:
        return np.full(len(table), SHOWN)
    hidden = hidden.drop_duplicates(list(keys))
    place = pd.MultiIndex.from_frame(hidden[list(keys)]).get_indexer(pd.MultiIndex.from_frame(table[list(keys)]))
    return np.append(hidden["state"], SHOWN)[place]


def _whole(table: pd.DataFrame, groups: Sequence[str]) -> pd.DataFrame:
    return table[(table[list(groups)] == ALL).all(axis=1)]


def _without(table: pd.DataFrame, hidden: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    return table[_looked_up(table, hidden.assign(state=SMALL), keys) == SHOWN]


def _masked_accounting(tables: Tables, state: np.ndarray, groups: Sequence[str], rules: Disclosure) -> pd.DataFrame:
    table = tables["burden_accounting"].copy()
    is_count = ~table["measure"].isin(NOT_COUNTS).to_numpy()
    hidden = _whole(tables["attributable"][state != SHOWN], groups).assign(state=SMALL)
    blank = {
        part: _is_small(table[part], rules.min_count) & is_count for part in ("outside_population", "unknown_group")
    }
    blank["used"] = _looked_up(table, hidden, ["year", "outcome", "measure"]) != SHOWN
    blank["read"] = np.any(list(blank.values()), axis=0)
    table["flags"] = np.where(blank["read"], Flag.WITHHELD.value, "")
    return table.assign(**{part: table[part].mask(where) for part, where in blank.items()})


def _contingency_states(tables: Tables, groups: Sequence[str], rules: Disclosure) -> dict[str, np.ndarray]:
    counts, keys = tables["contingency_counts"].reset_index(drop=True), ["year", "analysis", *groups]
    small = _is_small(counts["ill"], rules.min_count) | _is_small(counts["n"], rules.min_respondents)
    lines = lines_along(counts, [*keys, "level"], ["level", *groups])
    cases = counts[counts["level"] != ALL].groupby(keys, observed=True, as_index=False)["ill"].sum()
    few_cases = cases[_is_small(cases["ill"], rules.min_count)].assign(state=SMALL)
    estimates, state = (
        tables["contingency"],
        complete(np.where(small, SMALL, SHOWN), lines, counts["ill"].to_numpy(float)),
    )
    of_level = _looked_up(estimates, counts.assign(state=state)[state != SHOWN], [*keys, "level"])
    reasons = [_few_respondents(estimates, rules), _looked_up(estimates, few_cases, keys), of_level]
    return {"contingency_counts": state, "contingency": np.max(reasons, axis=0)}


def _drop_details(tables: Tables, results: Tables, rules: Disclosure) -> None:
    """Tables of the whole population have no flags. They go where it is too small."""
    if "fractions" not in results:
        return
    n = results["fractions"].groupby(["year", "risk"], observed=True, as_index=False)["n"].max()
    for name in set(OF_WHOLE_POPULATION) & set(tables):
        table = _without(tables[name], n[_is_small(n["n"], rules.min_respondents)], ["year", "risk"])
        # The slack is for the expected numbers under a scenario, which are sums of fractions.
        tables[name] = table[~_is_small(table["n"] * (1 + 1e-9), rules.min_respondents)] if "n" in table else table


def _with_flag(flags: pd.Series, flag: Flag, where: np.ndarray) -> pd.Series:
    codes, lists = pd.factorize(flags)
    both = [*lists, *(f"{each}{SEPARATOR}{flag}" if each else flag.value for each in lists)]
    places, distinct = pd.factorize(pd.Index(both))
    return pd.Series(pd.Categorical.from_codes(places[codes + len(lists) * where], distinct), flags.index)


def _flag_imprecise(name: str, table: pd.DataFrame, rules: Disclosure) -> pd.DataFrame:
    if name not in ESTIMATES:
        return table
    imprecise = (table["se"] > rules.imprecise_above * table[ESTIMATES[name]].abs() + 1e-12).to_numpy()
    return table.assign(flags=_with_flag(table["flags"], Flag.IMPRECISE, imprecise))


def _blanked(name: str, table: pd.DataFrame, state: np.ndarray, groups: Sequence[str]) -> pd.DataFrame:
    """A withheld row also loses its other flags, which could tell what it held."""
    if name not in LAYOUTS or not np.any(hidden := state != SHOWN):
        return table
    numbers = [c for c in LAYOUTS[name].values.split() if c not in KEPT and pd.api.types.is_numeric_dtype(table[c])]
    flags = table["flags"].astype("str").mask(state == SMALL, Flag.WITHHELD.value)
    flags = flags.mask(state == PROTECTING, Flag.WITHHELD_TO_PROTECT.value)
    return table.assign(flags=flags, **{column: table[column].mask(hidden) for column in numbers})
