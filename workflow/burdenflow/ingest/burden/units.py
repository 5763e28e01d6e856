"""Refuse a table that says, anywhere, that its values are rates, or are in thousands while no `scale` is given."""

import re

import pandas as pd

from burdenflow.config.count_tables import CountTable
from burdenflow.errors import InputError
from burdenflow.ingest.burden.layout import VALUE_ROLES, Layout
from burdenflow.ingest.burden.words import header

_PER = (
    r"(\b(per|por|pour|par|je|pro|cada|na|op)\b|/|\bx) ?"
    r"(1[0 .,']*00|100 ?k|10\^?[35]|1e\+?0?5|(one )?(hundred|thousand|million|capita)|cien|cent|cem|mille|mil\b)"
)
_RATE_WORDS = r"rates?|tasas?|taxas?|taux|tass[oi]|coeficientes?|(sterbe)?ziffer|sterberate"
_SHARE_WORDS = r"percent(age)?s?|pct|porcentajes?|percentual|pourcentage|prozent|proportions?|ratio|share|rank"
_RATE = re.compile(rf"{_PER}|%|‰|\b({_RATE_WORDS}|{_SHARE_WORDS}|age.(standardi[sz]ed|adjusted)|asm?r|asdr|cdr)\b")
# A cause may be called "Heart rate disorders", and a place "Share", so labels need plainer signs than units do.
_RATE_IN_LABEL = re.compile(
    rf"{_PER}|^(%|{_RATE_WORDS}|percent(age)?)$|^({_RATE_WORDS}) (de|bruta|brut|of)\b"
    r"|\b(crude|death|mortality|incidence|prevalence|daly|specific|standardi[sz]ed|adjusted) rates?\b|\((%|rate)\)"
)
_RATE_CODE = re.compile(r"rt|pc|pt|p [hm]?thab|.*\b10p[35]\w*|.*100k|(crude|std|cr|as) ?rt")
_MULTIPLE = re.compile(
    r"\b(thousands?|millions?|miles|millares|milhares|milliers|tausend|migliaia|millones|milhoes|ths|mio)\b"
    r"|(?<![0-9.,])(?<![0-9] )'?000'?s\b|'000|\((000|1[ ,.]?000s?)\)|(\bin|\ben|\bx|×) ?1[ ,.]?000s?\b(?![ ,.]?[0-9])"
)
_UNIT_COLUMN = re.compile(
    r"\b(units?|uom|unidad|unidade|unite|einheit|metrics?|metrica|statistics?|scalar|scale|multiplier|indicators?"
    r"|indicador|measure|medida|characteristics|type|tipo)\b"
)
_NAMES_COUNTS = re.compile(r"\b(numbers?|counts?|numero|nombre|anzahl)\b|\b(and|y|e|et|und) ")
# IHME numbers its metrics, and SDMX files and Statistics Canada give a power of ten.
_CODED_UNITS = {("metric id", "2"): "percent", ("metric id", "3"): "rate"} | {
    (column, power): word
    for column in ("unit mult", "scalar id", "powercode code")
    for power, word in (("3", "thousands"), ("6", "millions"))
}
_MOST_LABELS = 2000


def check_units(rows: pd.DataFrame, layout: Layout, entry: CountTable) -> None:
    """`scale: 1` is the user's word that the values are plain counts, whatever the table seems to say."""
    if layout.is_records or entry.scale == 1:
        return
    value = layout.roles["value"]
    named = [value, layout.table.description(value)]
    if spec := entry.variables.get("value"):
        named = [spec.column or ""]  # a formula may well turn a rate into a count
    for text in filter(None, named):
        _check(f"the column of values is headed '{text}'", header(text), _RATE, entry, "Name a column of counts.")
    if layout.kind != "plain" or (spec and not spec.column):
        return
    has_rates_too = any(
        _RATE.search(header(name)) and layout.table.is_numeric(name)
        for name in layout.table.columns
        if name != value and header(value) not in ("value", "val", "valor", "obs value")
    )
    if has_rates_too:  # what the labels and the title say of rates is then about that column
        return
    for column in sorted(set(layout.table.columns) - {layout.roles.get(role) for role in VALUE_ROLES}):
        labels = layout.text(column)[rows.index].unique()
        if len(labels) <= _MOST_LABELS and column not in layout.groups.values():
            _check_labels(column, list(labels), layout, entry)
    for line in layout.table.title:
        if not _NAMES_COUNTS.search(header(line)) or not _RATE_IN_LABEL.search(header(line)):
            fix = "Get a table of counts. If the title is about other columns, set `scale: 1`."
            _check(f"its title says '{line[:120]}'", header(line), _RATE_IN_LABEL, entry, fix)


def _check_labels(column: str, labels: list[str], layout: Layout, entry: CountTable) -> None:
    is_unit = bool(_UNIT_COLUMN.search(header(column)))
    is_place = column == layout.roles.get("location") or header(column) in ("geo", "country", "region", "state")
    fix = f"Take the rows of counts with `select: {{{column}: ...}}`, or get a table of counts."
    for label in labels:
        text = header(layout.table.value_labels(column).get(label, label))
        if (is_unit or (len(labels) <= 3 and not is_place)) and _RATE_CODE.fullmatch(text):
            text = "rate"
        text = _CODED_UNITS.get((header(column), label), text)
        if not is_unit and not _RATE_IN_LABEL.search(text) and not re.search(r"^(in )?\w+$|\(.*\)", text):
            continue
        if is_unit or not is_place:
            _check(f"the column {column} has '{label}'", text, _RATE if is_unit else _RATE_IN_LABEL, entry, fix)


def _check(evidence: str, text: str, rate: re.Pattern[str], entry: CountTable, fix: str) -> None:
    multiple = _MULTIPLE.search(text)
    is_factor = multiple and re.match("[x×]", multiple[0])  # "x 1000" is how some offices write thousands
    if rate.search(text) and not is_factor:
        raise InputError(f"{evidence}, so the values are rates or shares, and no counts. {fix}")
    if multiple and entry.scale is None:
        raise InputError(
            f"{evidence}, so the values seem to be in thousands or millions. Set `scale: 1000` or `scale: 1000000` "
            "beside the file, or `scale: 1` if they are plain counts."
        )
