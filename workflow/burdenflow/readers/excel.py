"""Excel and OpenDocument workbooks, through calamine."""

import datetime
import re
import zipfile
from typing import IO, Any
from xml.parsers import expat

import numpy as np
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from burdenflow.errors import InputError
from burdenflow.readers import grid, limits
from burdenflow.readers.source import Contents, Source, pick

_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]{1,3})([0-9]+)["'][^>/]*>""")
_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml|content\.xml")
_OVERLAP_BYTES = 256


def read_excel(source: Source) -> Contents:
    if zipfile.is_zipfile(source.path):
        _scan(source)
    with source.path.open("rb") as stream:
        workbook = CalamineWorkbook.from_filelike(stream)
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets if source.file.sheet or sheet.visible == SheetVisibleEnum.Visible]
    if not source.file.sheet and len(names) > 1:
        merits = {
            name: _merit(workbook.get_sheet_by_name(name).to_python(nrows=grid.HEAD_ROWS), source) for name in names
        }
        names = [name for name in names if merits[name] == max(merits.values())]
    source.detected["sheet"] = pick("sheet", source.file.sheet, names, "sheet")
    sheet = workbook.get_sheet_by_name(source.detected["sheet"])
    cells = sheet.to_python(skip_empty_area=False)
    contents = grid.read_grid(([_text(cell) for cell in row] for row in cells), source)
    _fill_merged(contents, sheet.merged_cell_ranges or [])
    return contents


def _fill_merged(contents: Contents, ranges: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
    """A cell that is merged down over several rows of data is stored only in the first."""
    for place, name in enumerate(contents.names):
        spans = [(top + 1, bottom + 1) for (top, left), (bottom, _) in ranges if left == place and bottom > top]
        if spans and name in contents.columns:
            column, origin = contents.columns[name], np.arange(len(contents.rows))
            for top, bottom in spans:
                start, end = np.searchsorted(contents.rows, [top, bottom + 1])
                if start < end and contents.rows[start] == top:
                    origin[start:end] = start
            column.cells = column.cells.take(origin)
            column.merged_rows = contents.rows[origin != np.arange(len(origin))].tolist()


def _merit(head: list[list[Any]], source: Source) -> tuple[bool, bool, bool]:
    """A codebook has no row with several of the wanted names, and a sheet of notes has one column."""
    rows = [[str(cell) for cell in row if cell != ""] for row in head]
    has_names = any(grid.names_found(row, source.wanted) > 1 for row in rows)
    return has_names, any(len(row) > 1 for row in rows), bool(rows)


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        if abs(cell) >= 1e15:  # a spreadsheet keeps 15 digits
            return f"{cell:.15e}"
        if cell.is_integer():
            return f"{cell:.0f}"
        # 1234e-3 means the same whichever decimal mark the cells of text use.
        digits, _, exponent = repr(cell).partition("e")
        whole, _, decimals = digits.partition(".")
        return f"{int(whole + decimals)}e{int(exponent or 0) - len(decimals)}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return str(cell)


def _scan(source: Source) -> None:
    """calamine sets memory aside for all cells up to the farthest one, and takes errors for empty cells."""
    errors = 0
    with zipfile.ZipFile(source.path) as archive:
        size = sum(member.file_size for member in archive.infolist())
        limits.check_unpacked(size, source.path.stat().st_size, limits.WORKBOOK_BYTES)
        for name in filter(_SHEET.fullmatch, archive.namelist()):
            with archive.open(name) as stream:
                errors += _scan_ods(stream) if name == "content.xml" else _scan_xlsx(stream)
    if errors:
        source.detected["error_cells_taken_as_missing"] = str(errors)


def _scan_xlsx(stream: IO[bytes]) -> int:
    """Check the sheet's size, and count its errors."""
    rows, columns, errors, tail = 0, 0, 0, b""
    while block := stream.read(limits.LINE_BYTES):
        if cells := _CELL.findall(tail + block):
            letters, numbers = map(set, zip(*cells, strict=True))
            rows, columns = max(rows, *map(int, numbers)), max(columns, *map(_position, letters))
        errors += block.count(b' t="e"')
        tail = block[-_OVERLAP_BYTES:]
    limits.check_cells(rows, columns, limits.WORKBOOK_CELLS)
    return errors


def _scan_ods(stream: IO[bytes]) -> int:
    """The same for all sheets. A place follows from the repeats before it, and calamine sees no merged cells."""
    row = column = widest = errors = 0

    def visit(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, widest, errors
        if tag == "table:table":
            row = widest = 0
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if attributes.get("table:number-rows-spanned", "1") != "1":
                raise InputError("it has cells that are merged over several rows. Save it as xlsx.")
            errors += attributes.get("calcext:value-type") == "error"
            if "office:value-type" in attributes:
                widest = max(widest, column)
                limits.check_cells(row, widest, limits.WORKBOOK_CELLS)

    parser = expat.ParserCreate()
    parser.StartElementHandler = visit
    parser.ParseFile(stream)
    return errors


def _position(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
