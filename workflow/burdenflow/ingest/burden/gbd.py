"""Exports of IHME's GBD Results tool, in English or, where they have ids, in any language."""

from collections.abc import Callable

import pandas as pd

from burdenflow.config.count_tables import CountTable
from burdenflow.errors import InputError
from burdenflow.ingest.burden.layout import Layout, usual_roles
from burdenflow.ingest.burden.words import header, means_total, measure_of
from burdenflow.notation.bands import is_band
from burdenflow.notation.codes import fold
from burdenflow.readers import Table

_INFANTS = {
    "early neonatal": "0-6 days",
    "late neonatal": "7-27 days",
    "neonatal": "0-27 days",
    "post neonatal": "28-364 days",
}
_NO_AGE_BAND = ("age-standardized", "age standardized", "birth", "at birth")
_AGE_IDS = {1: "<5", 2: "0-6 days", 3: "7-27 days", 4: "28-364 days", 5: "1-4", 21: "80+", 22: "all ages", 23: "5-14"}
_AGE_IDS |= {24: "15-49", 25: "50-69", 26: "70+", 27: "age-standardized", 28: "<1", 30: "80-84", 31: "85-89"}
_AGE_IDS |= {32: "90-94", 34: "2-4", 42: "0-27 days", 164: "birth", 235: "95+", 238: "12-23 months"}
_AGE_IDS |= {388: "1-5 months", 389: "6-11 months"} | {id_: f"{5 * id_ - 25}-{5 * id_ - 21}" for id_ in range(6, 21)}
# For each role: whether a name needs no translation, and the English name of each id.
_BY_ID: dict[str, tuple[Callable[[str], object], dict[int, str]]] = {
    "measure": (measure_of, dict(enumerate(("deaths", "dalys", "ylds", "ylls", "prevalence", "incidence"), 1))),
    "metric": (lambda name: fold(name) in ("number", "percent", "rate"), {1: "Number", 2: "Percent", 3: "Rate"}),
    "sex": (lambda name: fold(name) in ("male", "female", "both"), {1: "Male", 2: "Female", 3: "Both"}),
    "age": (lambda name: fold(name) in (*_INFANTS, *_NO_AGE_BAND) or means_total(name) or is_band(name), _AGE_IDS),
}


def is_gbd(table: Table) -> bool:
    names = {header(column).removesuffix(" id").removesuffix(" name") for column in table.columns}
    return {"location", "sex", "metric", "upper", "lower"} <= names and bool({"val", "value"} & names)


def gbd_layout(table: Table, entry: CountTable) -> Layout:
    layout = Layout(table, usual_roles(table), "IHME GBD")
    if not {"metric", "age", "sex", "location"} <= set(layout.roles):
        raise InputError("this GBD export has ids without names. Download it again with names, or with both.")
    for column in table.columns:
        name = header(column).removesuffix(" name")
        if name in ("rei", "risk", "risk factor"):
            raise InputError(
                f"its column {column} shows that it holds only the part of the burden that is due to a risk. "
                "Download the estimate 'Cause of death or injury' in its place."
            )
        if name in ("population group", "race"):
            layout.breakdowns[column] = False
    is_english = all(
        _BY_ID[role][0](name) for role in ("metric", "sex") for name in set(layout.text(layout.roles[role]))
    )
    if not is_english and "outcome" in layout.roles and "cause_id" in table:
        causes = zip(layout.text(layout.roles["outcome"]), layout.text("cause_id"), strict=True)
        layout.codes = {name: f"GBD {id_}" for name, id_ in causes}
    for role, (is_understood, by_id) in _BY_ID.items():
        if role in layout.roles and (ids := table.find(f"{role}_id") or table.find(f"{role}_group_id")):
            pairs = pd.Series(list(zip(layout.text(layout.roles[role]), layout.text(ids), strict=True)), dtype=object)
            english = {str(id_): name for id_, name in by_id.items()}
            known = {(name, id_): name if is_understood(name) else english.get(id_, name) for name, id_ in set(pairs)}
            # The config may name a value in the file's own language.
            named = {fold(name) for names in (*entry.select.values(), *entry.labels.values()) for name in names}
            names = [pair[0] if role == "sex" and fold(pair[0]) in named else known[pair] for pair in pairs]
            layout.derived[layout.roles[role]] = pd.Series(names, dtype=object)
    ages = layout.text(layout.roles["age"])
    layout.derived[layout.roles["age"]] = ages.map({age: _INFANTS.get(fold(age), age) for age in set(ages)})
    layout.skipped = set(table.rows[ages.str.lower().isin(_NO_AGE_BAND)])
    return layout
