"""Tables of the remaining years of life at each age: GBD's, the population's own, or one from a file.

Each has the columns `age` and `remaining`, and `year` or `group:G` where it differs by those.
"""

import math

import numpy as np
import pandas as pd

from burdenflow.config.count_tables import CountTable
from burdenflow.config.model import Config
from burdenflow.core.life_table import life_expectancy
from burdenflow.errors import InputError, listing, located
from burdenflow.ingest.burden.conflicts import check_single_valued
from burdenflow.ingest.burden.count_table import layout_of, readings_of
from burdenflow.ingest.burden.layout import role_of
from burdenflow.ingest.burden.opening import read_file, reshaped
from burdenflow.ingest.burden.rows import USED, each, is_total, refuse, take_rows
from burdenflow.ingest.burden.summing import AGES
from burdenflow.ingest.burden.values import with_values
from burdenflow.ingest.burden.words import header
from burdenflow.ingest.slips import synonyms
from burdenflow.notation.bands import parse_band

# GBD 2019 Reference Life Table, IHME, doi 10.6069/1D4Y-YQ37. IHME's terms allow non-commercial use.
GBD_2019_TABLE = pd.DataFrame(
    {
        "age": [0, 1, *range(5, 100, 5)],
        "remaining": [
            *(88.8718951, 88.00051053, 84.03008056, 79.04633476, 74.0665492, 69.10756792, 64.14930031, 59.1962771),
            *(54.25261364, 49.31739311, 44.43332057, 39.63473787, 34.91488095, 30.25343822, 25.68089534),
            *(21.28820012, 17.10351469, 13.23872477, 9.990181244, 7.617724915, 5.922359078),
        ],
    }
)
_STARTS = (0, 1, *range(5, 95, 5))
_EARLIEST_OPEN_BAND = 80
_FEWEST_PEOPLE = 5000
_VALUE_NAMES = ("ex", "e(x)", "life expectancy", "remaining", "remaining life", "remaining years")
_LONGEST_LIFE = 125
_ANY_YEAR = 0


def read_life_table(entry: CountTable, config: Config) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The table and its readings. A band stands for its first age, as in any abridged life table."""
    table = read_file(entry, config)
    with located(table.name):
        named = [name for name in table.columns if header(name) in _VALUE_NAMES]
        if named and not entry.across and "value" not in entry.variables:
            entry = entry.model_copy(update={"columns": {"value": named[0]} | entry.columns})
        layout = layout_of(reshaped(table, entry, config), entry, config)
        if (age := layout.roles.get("age")) is None:
            raise InputError("there is no column 'age'. Name it, as in `columns: {age: ...}`.")
        by_year = "year" in layout.roles and entry.year is None
        rows = take_rows(
            layout, entry.model_copy(update={"year": None if by_year else entry.year or _ANY_YEAR}), config
        )
        rows = with_values(rows, layout, entry)
        layout.breakdowns = dict.fromkeys(set(layout.breakdowns) - {age}, False)
        check_single_valued(rows, layout)
        is_wrong = ~rows["value"].between(0, _LONGEST_LIFE, "right") | (rows["suppressed"] > 0)
        refuse(rows[is_wrong], f"the column {layout.roles['value']} must hold the remaining years of life.")
        life = pd.DataFrame(
            {"age": each(rows[f"by:{age}"], lambda band: parse_band(band)[0]), "remaining": rows["value"]}
        )
        if by_year and rows["year"].nunique() > 1:
            life["year"] = rows["year"]
        for group, column in layout.groups.items():
            if column != age and not is_total(rows[f"by:{column}"]).all():
                levels = config.groups[group].labels
                spelled = {word: level for level in levels for word in synonyms(level)}
                life[f"group:{group}"] = each(rows[f"by:{column}"], lambda label: min(synonyms(label))).map(spelled)
        life = life.dropna()
        repeated = life.duplicated([key for key in life if key != "remaining"])
        refuse(rows.loc[life.index[repeated]], "this age has a row already. Take one table with `select`.")
        if life["age"].nunique() < 2:
            raise InputError("it needs a row for each age or age band, with the config's levels or `labels` for them.")
        if (by_age := life.groupby("age")["remaining"].mean()).iloc[-1] > by_age.iloc[0]:
            raise InputError(
                f"the column {layout.roles['value']} rises with age, so it holds no remaining years of life. "
                "Take those with `columns: {value: ...}` or `select`."
            )
    return life, readings_of(layout)


def own_life_table(all_causes: list[pd.DataFrame], people: list[pd.DataFrame], config: Config) -> pd.DataFrame:
    """For each year and sex. The other groups are pooled, so a death weighs the same in every region or class."""
    if not (all_causes and people and config.age_group):
        raise InputError("the table `own` needs all_causes, rates.population and a group of age bands. Add them.")
    deaths, sizes = (pd.concat(tables) for tables in (all_causes, people))
    deaths, sizes = (
        rows[(rows["status"] == USED) | rows["below_ages"]] for rows in (deaths[deaths["measure"] == "deaths"], sizes)
    )
    sexes = [f"group:{name}" for name in config.groups if role_of(name, config) == "sex"]
    keys = ["year", *(key for key in sexes if deaths[key].notna().all() and sizes[key].notna().all())]
    by_cell, parts = dict(list(sizes.groupby(keys))), []
    for levels, died in deaths.groupby(keys):
        if levels in by_cell:
            with located(f"the table `own` for {listing(levels)}"):
                parts.append(_abridged(died, by_cell[levels]).assign(**dict(zip(keys, levels, strict=True))))
    if not parts:
        raise InputError("the table `own` needs all_causes and rates.population for the same year. Add that year.")
    return pd.concat(parts, ignore_index=True)


def _abridged(deaths: pd.DataFrame, people: pd.DataFrame) -> pd.DataFrame:
    top = min(rows[AGES[0]][rows[AGES[1]] == math.inf].min() for rows in (deaths, people))
    starts = np.array([start for start in _STARTS if start <= top], float)
    counts = []
    for key, rows in (("all_causes", deaths), ("rates.population", people)):
        band = np.searchsorted(starts, rows[AGES[0]], side="right") - 1
        fits = (rows[AGES[1]] <= np.append(starts[1:], math.inf)[band]).all() and len(set(band)) == len(starts)
        if not (top >= _EARLIEST_OPEN_BAND and fits):
            raise InputError(f"{key} must have the ages 0, 1-4, 5-9 and so on, or finer, up to at least 80+.")
        counts.append(np.bincount(band, rows["value"], len(starts)))
    if counts[1].sum() < _FEWEST_PEOPLE or not (counts[1].all() and counts[0][-1]):
        raise InputError("the population is too small for a life table. Use gbd_2019, or a national table.")
    rates = list((counts[0] / counts[1])[:, np.newaxis])
    remaining = [life_expectancy(list(starts[band:]), rates[band:])[0] for band in range(len(starts))]
    return pd.DataFrame({"age": starts, "remaining": remaining})
