"""Withhold cells that are too small to publish. Totals still include them."""

import itertools
from collections.abc import Sequence

import numpy as np
import pandas as pd

from burdenflow.config.disclosure import Disclosure
from burdenflow.publish.suppression import PROTECTING, SHOWN, SMALL, complete, lines_along
from burdenflow.schema.flags import SEPARATOR, Flag
from burdenflow.schema.layouts import ALL, LAYOUTS
from burdenflow.system.table_store import Tables, stack_tables

NOT_COUNTS = ("dalys", "ylls", "ylds")
KEPT = ("burden_year", "truncate_at", "range_min", "range_max")  # settings, not results
ESTIMATES = {
    "fractions": "estimate",
    "attributable": "attributable",
    "rates": "rate",
    "shapley": "attributable",
    "split": "attributable",
    "life_expectancy": "gain",
}
OF_WHOLE_POPULATION = (
    "densities",
    "truncation",
    "histograms",
    "risk_curves",
    "calibration",
    *(name for name in LAYOUTS if "sensitivity" in name),
)
FROM_COUNTS = ("rates", "shapley", "changes", "split", "areas", "gradients", "inequality", "life_expectancy")


def masked(results: Tables, groups: Sequence[str], rules: Disclosure, ylls_from_deaths: bool = False) -> Tables:
    """Years of life lost that come from deaths would give those deaths away, so they are blank wherever those are."""
    tables = dict(results)
    states = {name: _few_respondents(table, rules) for name, table in tables.items() if {"n", "flags"} <= set(table)}
    if groups and "exposures" in tables and states["exposures"].any():  # n × mean adds up, like a count
        table = tables["exposures"]
        lines = lines_along(table, LAYOUTS["exposures"].key_columns(groups), groups)
        states["exposures"] = complete(states["exposures"], lines, table["n"].to_numpy(float))
    if "attributable" in tables:
        for name, state in _count_states(tables, groups, rules, ylls_from_deaths).items():
            states[name] = np.maximum(state, states.get(name, SHOWN))
        tables["burden_accounting"] = _masked_accounting(
            tables, states["attributable"], groups, rules, ylls_from_deaths
        )
        if not rules.strict:
            notes = [tables.get("notes", pd.DataFrame()), _solvable_counts(tables["attributable"], rules)]
            tables |= stack_tables({"notes": each} for each in notes)
    if "cause_quality" in tables:
        tables["cause_quality"] = _masked_quality(tables["cause_quality"], rules, ylls_from_deaths)
    if "gradients" in tables:
        states["inequality"] = _mask_lines(tables, states, groups)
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


def _count_states(
    tables: Tables, groups: Sequence[str], rules: Disclosure, ylls_from_deaths: bool
) -> dict[str, np.ndarray]:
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
        if ylls_from_deaths:
            state = np.maximum(state, _as_deaths(cells, state, keys))
    hidden = cells.assign(state=state)[state != SHOWN]
    states = {"attributable": state[cell_of_row]}
    if "fractions" in tables:  # with the fractions of two blank cells, their margin would give both counts
        fractions, same = tables["fractions"], ["year", "risk", "outcome", *groups]
        revealing = _looked_up(fractions, cells.assign(state=PROTECTING)[by_count != SHOWN], same)
        states["fractions"] = np.maximum(_few_respondents(fractions, rules), revealing)
    for name in set(FROM_COUNTS) & set(tables):
        years = ("from_year", "to_year") if name == "changes" else ("year",)
        renames = [{"year": year, "risk": "joint" if name == "shapley" else "risk"} for year in years]
        # A life table rests on the deaths of all outcomes and all ages.
        table = tables[name].assign(
            **{k: "deaths" if k == "measure" else ALL for k in keys[2:] if k not in tables[name]}
        )
        found = [_looked_up(table, hidden.rename(columns=r), [r.get(k, k) for k in keys]) for r in renames]
        states[name] = np.max(found, axis=0)
    return states


def _as_deaths(table: pd.DataFrame, state: np.ndarray, keys: Sequence[str]) -> np.ndarray:
    """For the rows of years of life lost, the state of the same deaths."""
    hidden = table.assign(state=state)[(state != SHOWN) & (table["measure"] == "deaths")]
    return _looked_up(table, hidden.assign(measure="ylls"), keys)


def _solvable_counts(counts: pd.DataFrame, rules: Disclosure) -> pd.DataFrame:
    """A margin's total and attributable count are two equations, from which two blank counts can be solved."""
    is_small = _is_small(counts["total"], rules.min_count) & ~counts["measure"].isin(NOT_COUNTS).to_numpy()
    cells = [key for key in counts.columns[: counts.columns.get_loc("burden_year")] if key not in ("risk", "scenario")]
    small = (
        counts[is_small & (counts["outcome"] != ALL)]
        .drop_duplicates(cells)["year"]
        .astype(str)
        .value_counts()
        .sort_index()
    )
    return pd.DataFrame(
        {"year": small.index, "subject": ALL, "flag": Flag.SMALL_COUNTS_SOLVABLE.value, "value": 1.0 * small.to_numpy()}
    )


def _mask_lines(tables: Tables, states: dict[str, np.ndarray], groups: Sequence[str]) -> np.ndarray:
    """A fitted line and the other levels would give a blank level away, so the line goes with it."""
    levels, keys = tables["gradients"], LAYOUTS["gradients"].key_columns(groups)
    lines = levels.assign(**{g: levels[g].astype(str).mask(levels["group"] == g, ALL) for g in groups})
    hidden = lines[states["gradients"] != SHOWN].assign(state=PROTECTING)
    tables["gradients"] = levels.assign(fitted=levels["fitted"].mask(_looked_up(lines, hidden, keys) != SHOWN))
    return np.maximum(states["inequality"], _looked_up(tables["inequality"], hidden, keys))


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
    place, places = _numbered(nodes, [key for key in keys if key not in ("risk", "outcome")])
    kind, kinds = pd.factorize(pd.MultiIndex.from_frame(nodes[["risk", "outcome"]].astype(str)))
    is_margin, first = (nodes["outcome"] == ALL).to_numpy(), lines["line"].max() + 1 if len(lines) else 0
    for number, (one, other) in enumerate(itertools.combinations(outcomes, 2)):
        differing = outcomes[one] ^ outcomes[other]
        members = np.flatnonzero(
            np.array([risk in (one, other) or outcome in differing for risk, outcome in kinds])[kind]
        )
        members = members[np.bincount(place[members], is_margin[members])[place[members]] == 2]
        line = first + number * len(places) + place[members]
        all_lines.append(pd.DataFrame({"line": line, "node": members, "is_margin": is_margin[members]}))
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


def _masked_accounting(
    tables: Tables, state: np.ndarray, groups: Sequence[str], rules: Disclosure, ylls_from_deaths: bool
) -> pd.DataFrame:
    table, keys = tables["burden_accounting"], ["year", "outcome", "measure"]
    is_count = ~table["measure"].isin(NOT_COUNTS).to_numpy()
    hidden = _whole(tables["attributable"][state != SHOWN], groups).assign(state=SMALL)
    blank = {
        part: _is_small(table[part], rules.min_count) & is_count for part in ("outside_population", "unknown_group")
    }
    blank["used"] = _looked_up(table, hidden, keys) != SHOWN
    blank["read"] = np.any(list(blank.values()), axis=0)
    as_registered = _is_small(table["used"] - table["redistributed"], rules.min_count) & is_count
    blank["redistributed"] = (blank["used"] | as_registered) & (table["redistributed"] > 0).to_numpy()
    return _with_blanks(table, blank, keys, ylls_from_deaths)


def _masked_quality(table: pd.DataFrame, rules: Disclosure, ylls_from_deaths: bool) -> pd.DataFrame:
    is_count = ~table["measure"].isin(NOT_COUNTS).to_numpy()
    parts = ["all_causes", "ill_defined", "moved", "not_moved"]
    blank = {part: _is_small(table[part], rules.min_count) & is_count for part in parts}
    blank["moved"] = blank["not_moved"] = blank["moved"] | blank["not_moved"] | blank["ill_defined"]
    blank["share"] = blank["all_causes"] | blank["ill_defined"]
    return _with_blanks(table, blank, ["year", "measure"], ylls_from_deaths)


def _with_blanks(
    table: pd.DataFrame, blank: dict[str, np.ndarray], keys: Sequence[str], ylls_from_deaths: bool
) -> pd.DataFrame:
    if ylls_from_deaths:
        blank = {part: where | (_as_deaths(table, SMALL * where, keys) != SHOWN) for part, where in blank.items()}
    flags = np.where(np.any(list(blank.values()), axis=0), Flag.WITHHELD.value, "")
    return table.assign(flags=flags, **{part: table[part].mask(where) for part, where in blank.items()})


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
