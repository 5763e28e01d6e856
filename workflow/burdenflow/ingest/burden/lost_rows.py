"""Signs that the labels of a group were misread, so that counts would be lost or put in the wrong cell."""

import math

import pandas as pd

from burdenflow.config.surveys import GroupSpec
from burdenflow.errors import InputError
from burdenflow.ingest.burden.layout import TAKEN_AS_ZERO, Doubt
from burdenflow.ingest.burden.rows import cell_keys, each, is_total, is_unknown
from burdenflow.ingest.burden.words import means_total, means_unknown
from burdenflow.ingest.slips import SEXES, synonyms
from burdenflow.notation.codes import level_key

UNSTATED = 0.05  # the share of a total that may be missing from its parts, as deaths of unknown age or sex
_FEWEST_BANDS, _MOST_BANDS = 8, 35
_UNKNOWN_AGE = 97  # codes from here on


def short_of_total(rows: pd.DataFrame, is_part: pd.Series, group: str) -> list[Doubt]:
    """An office may leave out the small parts of a total. A tally would take them as 0."""
    totals, parts = (rows["value"].where(taken, 0).groupby(rows["year"]).sum() for taken in (~is_part, is_part))
    years = totals.index[parts < (1 - UNSTATED) * totals]
    return [Doubt(TAKEN_AS_ZERO, f"{group} < total", year) for year in years]


def check_ages_are_years(labels: pd.Series, column: str, needs_widths: bool) -> None:
    """Offices number their age bands from 1 to 20 or 30, or name each by its first age."""
    known = [label for label in labels.unique() if not (means_total(label) or means_unknown(label))]
    ages = {int(label) for label in known if label.isdecimal() and int(label) < _UNKNOWN_AGE}
    if not all(map(str.isdecimal, known)) or len(ages) < _FEWEST_BANDS:
        return
    if (are_numbered := max(ages) <= _MOST_BANDS) or (needs_widths and not any(age % 5 for age in ages - {1})):
        sign = f"end at {max(ages)}" if are_numbered else "go in steps of five"
        raise InputError(
            f"the ages in the column {column} {sign}, so they seem to be codes for age bands. Give each its band "
            f"under `labels`. If they are single years, say so with `variables: {{age: {column}}}`."
        )


def other_sexes(rows: pd.DataFrame, group: str, column: str, spec: GroupSpec, is_tally: bool) -> list[Doubt]:
    """Beside both sexes, a further value may be another spelling of one, unless it is their total."""
    if not all(any(synonyms(name) == sex for name in spec.levels) for sex in SEXES):
        return []
    level, labels, left_out = rows[f"group:{group}"], rows[f"by:{column}"], set(map(level_key, spec.leave_out))
    is_other = level.isna() & ~is_unknown(labels) & ~is_total(labels) & (rows["value"] > 0)
    is_other &= ~each(labels, lambda label: level_key(label) in left_out).astype(bool)
    if is_other.any() and not is_tally:  # a cell that has both sexes lacks nothing
        is_other &= level.groupby([rows[key] for key in cell_keys(rows, column)]).transform("nunique") < len(SEXES)
    placed, doubts = rows["value"].where(level.notna(), 0).groupby(rows["year"]).sum(), []
    for (year, label), count in rows["value"][is_other].groupby([rows["year"], labels]).sum().items():
        if count <= UNSTATED * placed[year]:
            doubts.append(Doubt(TAKEN_AS_ZERO, f"{group} < total", year))
        elif not math.isclose(count, placed[year], rel_tol=UNSTATED):
            raise InputError(
                f"many counts of {year} are under '{label}', and would be left out. Say what it stands for beside the "
                f"file, under `labels: {{{group}: ...}}`. If it is neither sex, list it under "
                f"`groups.{group}.leave_out`."
            )
    return doubts
