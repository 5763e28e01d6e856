"""Every table as a sheet, after the contents, a data dictionary and the flags' meanings."""

import datetime
import math
import re
from pathlib import Path

import pandas as pd
import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from burdenflow.report.dictionary import column_meaning
from burdenflow.report.results import Results, within_budget
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import LAYOUTS
from burdenflow.system.table_store import Tables

MOST_CELLS = 2_000_000  # beyond this a workbook is slow to write and to open, long before a sheet is full
CUT_ROWS = 5_000
FIXED_DATE = datetime.datetime(2000, 1, 1)  # so that the file's bytes repeat


def write_workbook(results: Results, path: Path) -> None:
    say, report = results.say, results.config.report
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        book.set_properties({"title": report.title, "author": report.institute or "", "created": FIXED_DATE})
        writer = _Writer(book, results)
        sheets = _sheets(results)
        writer.contents(sheets)
        meanings = [
            (name, column, column_meaning(results, name, column)) for name in sheets for column in sheets[name].columns
        ]
        titles = [say(f"workbook.{key}") for key in ("table", "column", "meaning")]
        writer.table(writer.title("workbook.dictionary"), pd.DataFrame(meanings, columns=titles))
        flags = [(flag.value, say.flag(flag)) for flag in Flag]
        writer.table(writer.title("workbook.flags"), pd.DataFrame(flags, columns=["flag", say("workbook.meaning")]))
        for name, table in sheets.items():
            if len(table):
                writer.table(writer.sheet_name(name, table), table)


def _sheets(results: Results) -> Tables:
    """Whole tables if they all fit; otherwise the broadest rows of each long one."""
    if sum(table.size for table in results.tables.values()) <= MOST_CELLS:
        return dict(results.tables)
    return {name: within_budget(results, name, CUT_ROWS) for name in results.tables}


class _Writer:
    """Text goes in through write_string alone, so that none becomes a formula or a link."""

    def __init__(self, book: xlsxwriter.Workbook, results: Results) -> None:
        self.book, self.results, self.say = book, results, results.say
        self.heading = book.add_format({"bold": True, "font_color": "white", "bg_color": results.edition.ink})
        self.wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        self.whole = book.add_format({"num_format": "#,##0", "valign": "top"})
        self.tenths = book.add_format({"num_format": "#,##0.0"})
        self.fine = book.add_format({"num_format": "0.0000"})

    def sheet_name(self, name: str, table: pd.DataFrame) -> str:
        return name if len(table) == len(self.results.tables[name]) else self.title("workbook.part", table=name)

    def title(self, key: str, **values: str) -> str:
        """A catalogue's text as a name that Excel allows, and that no table has: French "Notes" would be one."""
        name = re.sub(r"[][:*?/\\]", " ", self.say(key, **values).replace("'", "’"))[:31]
        return f"{name}_" if name.lower() in LAYOUTS else name

    def contents(self, sheets: Tables) -> None:
        say, report, sheet = self.say, self.results.config.report, self._sheet(self.title("workbook.contents"))
        sheet.hide_gridlines(2)
        for column, width in enumerate([26, 12, 100]):
            sheet.set_column(column, column, width)
        title = self.book.add_format({"bold": True, "font_size": 16, "font_color": self.results.edition.ink})
        sheet.write_string(0, 0, report.title, title)
        lines = [
            say("page.synthetic_long") if self.results.edition.synthetic else "",
            " · ".join(filter(None, [report.subtitle, report.institute, report.edition])),
            say("page.fingerprint", fingerprint=self.results.provenance["fingerprint"]),
            say("workbook.reading"),
        ]
        row = 0
        for row, line in enumerate(filter(None, lines), 1):
            sheet.write_string(row, 0, line)
        for column, key in enumerate(["table", "rows", "meaning"]):
            sheet.write_string(row + 2, column, say(f"workbook.{key}"), self.heading)
        for place, (name, table) in enumerate(sheets.items(), row + 3):
            rows, meaning = len(self.results.tables[name]), say(f"tables.{name}")
            if len(table) < rows:
                shown = self.results.numbers.fixed(len(table))
                meaning += " " + say(
                    "workbook.cut" if len(table) else "workbook.left", shown=shown, file=f"tables/{name}.csv"
                )
            if len(table):
                sheet.write_url(place, 0, f"internal:'{self.sheet_name(name, table)}'!A1", string=name)
            else:
                sheet.write_string(place, 0, name)
            sheet.write_number(place, 1, rows, self.whole)
            sheet.write_string(place, 2, meaning, self.wrapped)

    def table(self, name: str, table: pd.DataFrame) -> None:
        sheet, writers = self._sheet(name), []
        for place, (title, column) in enumerate(table.items()):
            numeric = pd.api.types.is_numeric_dtype(column)
            width = 11 if numeric else min(max(len(text) for text in column.unique()), 120)
            sheet.set_column(place, place, max(width, len(title) + 2) + 2, self._format(column) if numeric else None)
            sheet.write_string(0, place, title, self.heading)
            writers.append(sheet.write_number if numeric else sheet.write_string)
        if self.results.edition.synthetic:
            sheet.write_string(0, len(writers) + 1, self.say("page.synthetic_long"))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(table), len(writers) - 1)
        sheet.repeat_rows(0)
        for row, values in enumerate(zip(*(column.tolist() for _, column in table.items()), strict=True), 1):
            for place, value in enumerate(values):
                if value if isinstance(value, str) else math.isfinite(value):
                    writers[place](row, place, value)

    def _format(self, column: pd.Series) -> object:
        """Only how a number shows: the cell keeps all its digits."""
        values = column.dropna()
        if column.name == "burden_year":
            return None
        if (values % 1 == 0).all():
            return self.whole
        return self.tenths if values.abs().median() >= 10 else self.fine

    def _sheet(self, name: str) -> Worksheet:
        sheet = self.book.add_worksheet(name)
        if self.results.edition.synthetic:
            sheet.set_footer("&L" + self.say("page.synthetic_long").replace("&", "&&"))
        return sheet
