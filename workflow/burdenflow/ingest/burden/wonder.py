"""Exports of CDC WONDER."""

import re

import pandas as pd

from burdenflow.config.count_tables import CountTable, MeasureTable
from burdenflow.errors import InputError
from burdenflow.ingest.burden.layout import Layout
from burdenflow.notation import icd
from burdenflow.notation.codes import fold
from burdenflow.readers import Table

_ROLES = {
    "age": r"single.year ages|(five.year |ten.year )?age groups?",
    "sex": "sex|gender",
    "year": "years?|yearly july 1st estimates|month",
    "outcome": r"(ucd - )?(icd.*|.*cause of death|.*leading causes.*|injury .*|drug/alcohol.*)",
}
_PLACE = re.compile(r"\b(states?|county|region|division|msa)\b")
_KIND_OF_PERSON = re.compile(r"\b(race|hispanic|ethnicity|urbanization)\b")
# One death has several contributing causes, so those rows overlap.
_CONTRIBUTING_CAUSE = re.compile(r"mcd - |multiple cause")


def is_wonder(table: Table) -> bool:
    has_codes = any(f"{column} Code" in table for column in table.columns)
    has_notes = any(line.startswith("Dataset:") for line in table.footer)
    return has_notes or ("Notes" in table and has_codes and ("Deaths" in table or "Population" in table))


def wonder_layout(table: Table, entry: CountTable) -> Layout:
    is_burden = isinstance(entry, MeasureTable)
    layout = Layout(table, {}, "CDC WONDER")
    if value := table.find("Deaths" if is_burden else "Population"):
        layout.roles["value"] = value
    query = _query(table.footer)
    layout.notes = {f"query: {name}": text for name, text in query.items()}

    dimensions = [column for column in table.columns if f"{column} Code" in table]
    for role, pattern in _ROLES.items():
        found = [column for column in dimensions if re.fullmatch(pattern, fold(column))]
        found = [column for column in found if not _CONTRIBUTING_CAUSE.match(fold(column))]
        if found and (is_burden or role != "outcome"):
            layout.roles[role] = max(found, key=lambda column: layout.text(column).nunique())
    for column in dimensions:
        # A population is repeated for each cause or place of death, and must not be added over those.
        splits_counts = (
            not _CONTRIBUTING_CAUSE.match(fold(column)) if is_burden else _KIND_OF_PERSON.search(fold(column))
        )
        layout.breakdowns[column] = bool(splits_counts) and not _PLACE.search(fold(column))
    if cause := layout.roles.get("outcome"):
        layout.breakdowns[cause] = any("ICD" in name and query[name] != "All" for name in query)
        # A # marks the causes that can be ranked. In a config it would start a comment.
        layout.derived[cause] = layout.text(cause).str.removeprefix("#")
        codes = dict(zip(layout.text(cause), layout.text(f"{cause} Code"), strict=True))
        layout.codes = {name: code for name, code in codes.items() if icd.is_codes(code)}

    limits = [name for name in query if "ICD" in name and not _CONTRIBUTING_CAUSE.match(fold(name))]
    layout.cause = "; ".join(query[name] for name in limits if query[name] != "All")

    if "Notes" in table:
        layout.skipped = set(table.rows[layout.text("Notes").map(fold) == "total"])
    _settle_year(layout, query)
    sex = query.get("Sex") or query.get("Gender")
    if "sex" not in layout.roles and sex in ("Female", "Male"):
        _add_constant(layout, "sex", sex)

    has_suppressed = re.search("suppress(ion|ed [Dd]eaths)|Show Zero Values: Disabled", " ".join(table.footer))
    # Without its notes, the file may have been cut short or may hide rows.
    if not query or (has_suppressed and query.get("Show Suppressed", "True") != "True"):
        layout.absent_rows = "hidden"
    elif query.get("Show Zero Values", "True") != "True":
        layout.absent_rows = "zero" if is_burden else "hidden"
    if not query:  # rows are sorted by each column in turn
        varies = [layout.text(column).nunique() > 1 for column in dimensions]
        layout.open_ended = dimensions[: varies.index(True) + 1] if any(varies) else dimensions
    return layout


def _query(footer: list[str]) -> dict[str, str]:
    """The dataset and the query's parameters. A long one runs on over several lines."""
    query: dict[str, str] = {}
    name = ""
    for line in footer:
        if line == "---" and query:
            break
        if match := re.fullmatch(r"([^:;]+):(?: (.*))?", line):
            name = match[1]
            query[name] = match[2] or ""
        elif name:
            query[name] += f" {line}"
    return {name: text for name, text in query.items() if text}


def _settle_year(layout: Layout, query: dict[str, str]) -> None:
    period = next((query[name] for name in ("Year/Month", "Year", "Years") if query.get(name, "All") != "All"), "")
    if re.search(r"[0-9]{4}/[0-9]|[A-Za-z]\.?, [0-9]{4}", period) and len(re.findall("[0-9]{4}", period)) % 12:
        raise InputError(f"the query covers part of a year ({period}). Export whole years.")
    if column := layout.roles.get("year"):
        labels = layout.text(column)
        if fold(column) != "month":
            del layout.breakdowns[column]
        layout.roles["year"] = "year"
        layout.derived["year"] = labels.str.extract("([0-9]{4})")[0].fillna("")
        # The running year must not pass for a whole one.
        years = layout.derived["year"]
        running = set(years[labels.str.contains("partial")])
        if fold(column) == "month" and (latest := years.max()) and labels[years == latest].nunique() < 12:
            running.add(latest)
        if running:
            layout.notes["incomplete years left out"] = ", ".join(sorted(running))
            layout.skipped |= set(layout.table.rows[years.isin(running)])
        return
    period = period or query.get("Dataset", "")
    years = set(re.findall("[0-9]{4}", period))
    if len(years) > 1 or re.search("partial|through", period):
        raise InputError(
            f"its counts cover {period}, and not one whole year. "
            "Export it again for one year, or with Year under 'Group Results By'."
        )
    if years:
        _add_constant(layout, "year", years.pop())


def _add_constant(layout: Layout, role: str, text: str) -> None:
    layout.roles[role] = role
    layout.derived[role] = pd.Series([text] * len(layout.table), dtype=object)
