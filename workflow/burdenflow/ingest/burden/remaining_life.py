"""Years of life lost: deaths × the remaining life at the middle of the file's age band."""

import math

import numpy as np
import pandas as pd

from burdenflow.config.count_tables import GBD_2019, YearsLost
from burdenflow.config.model import Config
from burdenflow.errors import InputError, located
from burdenflow.ingest.burden.life_tables import GBD_2019_TABLE, own_life_table, read_life_table
from burdenflow.ingest.burden.rows import UNKNOWN_GROUP, USED
from burdenflow.ingest.burden.summing import AGES, AMOUNTS

# The mean age at death in an open band that starts at each age, in the United States in 2018.
_MEAN_AGE_FROM = {80: 89, 85: 91, 90: 94, 95: 98, 100: 102}
_YEARS_BEYOND = 2
_LAST_BAND = 5  # years past an early last age, for which a life table still speaks

Frames = list[pd.DataFrame]


def with_years_lost(
    burden: Frames, all_causes: Frames, people: Frames, spec: YearsLost, config: Config
) -> tuple[Frames, Frames, Frames]:
    """The tables of the burden and of all causes with rows of `ylls` added, and the readings of the life table."""
    with located("years_lost"):
        for rows in (*burden, *all_causes):
            if (rows["measure"] == "ylls").any():
                raise InputError(
                    f"{rows['file'].iloc[0]} already has years of life lost. Remove years_lost, or take only the "
                    "deaths from that file, with `measure: deaths`."
                )
        if not any((rows["measure"] == "deaths").any() for rows in burden):
            raise InputError("it needs deaths, and the tables under burden have none. Add them, or remove this key.")
        starts = [start for rows in (*burden, *all_causes) for start in _open_starts(rows)]
        if spec.open_age and not any(start < spec.open_age for start in starts):
            raise InputError("open_age lies in no open age band of the deaths. Correct it, or remove it.")
        readings: Frames = []
        if spec.file:
            table, detected = read_life_table(spec.file, config)
            readings.append(detected)
        else:
            table = GBD_2019_TABLE if spec.table == GBD_2019 else own_life_table(all_causes, people, config)
        burden, all_causes = ([_with_ylls(rows, table, spec) for rows in tables] for tables in (burden, all_causes))
    return burden, all_causes, readings


def _open_starts(rows: pd.DataFrame) -> np.ndarray:
    return rows[AGES[0]][(rows[AGES[1]] == math.inf) & (rows["measure"] == "deaths")].unique()


def _with_ylls(rows: pd.DataFrame, table: pd.DataFrame, spec: YearsLost) -> pd.DataFrame:
    deaths = rows[rows["measure"] == "deaths"]
    if "year" in table and (has_table := deaths["year"].isin(table["year"])).any():
        deaths = deaths[has_table]  # a year without years of life lost is reported later, if it is needed
    if deaths.empty:
        return rows
    with located(deaths["file"].iloc[0]):
        age = _age_at_death(deaths, spec.open_age)
        life = _remaining_life(deaths, age, table)
    # Deaths of unknown age are left out. The accounting shows them at the mean loss of the others.
    series = [deaths[key] for key in ("year", "outcome")]
    lost, counted = (
        (deaths["value"] * factor).groupby(series).transform("sum") for factor in (life, life.notna().astype(float))
    )
    is_unknown = life.isna() & (deaths["status"] == USED) & (deaths["value"] > 0)
    life = life.fillna(lost / counted).fillna(0)
    amounts = {name: deaths[name] * life for name in (*AMOUNTS, "se")}
    ylls = deaths.assign(measure="ylls", status=deaths["status"].mask(is_unknown, UNKNOWN_GROUP), **amounts)
    # A cell whose only deaths are of unknown age still needs its row.
    empty = deaths[is_unknown].assign(measure="ylls", **dict.fromkeys((*AMOUNTS, "se"), 0.0))
    return pd.concat([rows, ylls, empty], ignore_index=True)


def _age_at_death(deaths: pd.DataFrame, open_age: float | None) -> pd.Series:
    start, end = deaths[AGES[0]], deaths[AGES[1]]
    is_open, counts = end == math.inf, (deaths["status"] == USED) & (deaths["value"] > 0)
    if counts.any() and (start[counts].isna().all() or (is_open & counts & (start == 0)).any()):
        raise InputError("its deaths are not split by age. Get them by age, or name the column: `columns: {age: ...}`.")
    usual = np.maximum(np.interp(start, list(_MEAN_AGE_FROM), list(_MEAN_AGE_FROM.values())), start + _YEARS_BEYOND)
    in_open_band = usual.where(start >= min(_MEAN_AGE_FROM)).mask(start < (open_age or 0), open_age)
    if len(early := start[is_open & counts & in_open_band.isna()]):
        raise InputError(
            f"its top band is open from {early.min():g}, so the age at death in it is not known. Get finer bands, up "
            "to 80+ at least, or give the mean age at death in that band: `years_lost: {open_age: ...}`."
        )
    return ((start + end) / 2).mask(is_open, in_open_band)


def _remaining_life(deaths: pd.DataFrame, age: pd.Series, table: pd.DataFrame) -> pd.Series:
    """Straight between the table's ages, and flat beyond the last. The table may differ by year and group."""
    keys = [key for key in table if key not in ("age", "remaining")]
    life = pd.Series(np.nan, deaths.index)
    is_covered, counts = pd.Series(False, deaths.index), (deaths["status"] == USED) & (deaths["value"] > 0)
    for levels, part in table.groupby(keys) if keys else [((), table)]:
        here = (deaths[keys] == list(levels)).all(axis=1)
        part = part.sort_values("age")
        last = part["age"].iloc[-1]
        if last < min(_MEAN_AGE_FROM) and (age[here & counts] > last + _LAST_BAND).any():
            raise InputError(
                f"the life table ends at age {last:g}, so older people would lose as many years as those of {last:g}. "
                "Under `table`, name one that goes on to 80 or beyond."
            )
        life[here] = np.interp(age[here], part["age"], part["remaining"], left=np.nan)
        is_covered |= here & ~(age < part["age"].iloc[0])
    lacking = deaths[~is_covered & (deaths["status"] == USED)]
    if len(lacking):
        cell = "".join(f", {key.removeprefix('group:')} {lacking[key].iloc[0]}" for key in keys)
        raise InputError(
            f"the life table has nothing for the deaths at age {lacking[AGES[0]].iloc[0]:g}{cell}. "
            "It must start at the youngest age, and be split by no more than the deaths are."
        )
    return life
