"""Tell a file's format from its first bytes, and read it."""

import re
import tempfile
from collections.abc import Collection
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from burdenflow.config.files import FileSpec
from burdenflow.errors import InputError, located
from burdenflow.readers import archives
from burdenflow.readers.failures import explained
from burdenflow.readers.integrity import check_checksum, is_web_page
from burdenflow.readers.source import Contents, Source
from burdenflow.readers.table import Table


class Format(NamedTuple):
    signature: bytes
    module: str
    """Imported when the format is met. It has a function read_<module>."""
    endings: str
    """Those that promise this format."""


_FORMATS = {
    "Parquet": Format(rb"PAR1\x15", "parquet", ".parquet"),
    "SPSS": Format(rb"\$FL[23]", "statistical", ".sav .zsav"),
    "Stata": Format(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", "statistical", ".dta"),
    "SAS transport": Format(rb"HEADER RECORD\*{7}LIB", "statistical", ".xpt"),
    "SAS": Format(rb"\x00{12}\xc2\xea\x81\x60", "statistical", ".sas7bdat"),
    "R": Format(rb"RD[XA][23]\n|X\n\x00\x00|A\r?\n[23]\r?\n[0-9]{6}", "r_data", ".rds .rda .rdata"),
    # A version, a date, and the type of the first column. DATASUS's dbc files start in the same way.
    "dBase": Format(
        rb"(?s)[\x03\x30-\x32\x43\x63\x83\x8b\xcb\xf5\xfb].[\0-\x0c][\0-\x1f].{28}[^\0].{10}[A-Z]", "dbase", ".dbf .dbc"
    ),
    # WONDER calls its tab-separated text .xls, so that ending promises nothing.
    "Excel": Format(rb"\xd0\xcf\x11\xe0", "excel", ".xlsx .xlsm .xlsb .ods"),
    "zip": Format(rb"PK(\x03\x04|\x05\x06)", "archives", ".zip"),
    "gzip": Format(rb"\x1f\x8b", "archives", ""),
    "bzip2": Format(rb"BZh[1-9]1AY", "archives", ""),
    "xz": Format(rb"\xfd7zXZ", "archives", ""),
    "text": Format(rb"", "delimited", ".csv .tsv"),
    "fixed width": Format(rb"", "fixed_width", ".csv .tsv"),
}
_UNREADABLE = {
    rb"%PDF": "a PDF document",
    rb"\*\*COMPRESSED\*\*": "a SAS CPORT file, which only SAS can open",
    rb"(?s).{456,470}SPSSPORT|.{40}ASCII SPSS PORT FILE": (
        "an SPSS portable file (.por), which SPSS, PSPP or R's haven::read_por() can open and save as .sav"
    ),
    rb"Rar!|7z\xbc\xaf": "a RAR or 7z archive",
    rb"\s*(<\?xml|\{\s*\"|\[\s*\{)": "XML or JSON",
    rb"version https://git-lfs": "a Git LFS pointer to the real file",
}
_DEEPEST = 3


def column_names(file: FileSpec, wanted: Collection[str] = ()) -> list[str]:
    """`wanted` helps to find the header under title rows."""
    return [name for name in _read(Source(file, Path(file.path), wanted, names_only=True)).names if name]


def read_table(file: FileSpec, columns: Collection[str] | None = None) -> Table:
    """Read these columns, or all. A name that the file lacks is left for the caller to report."""
    source = Source(file, Path(file.path), columns)
    return Table(source, _read(source))


def _read(source: Source) -> Contents:
    with located(source.file.path), explained(source), ExitStack() as stack:
        if not source.path.is_file():
            raise InputError("there is no such file. Paths are relative to the project folder.")
        if not source.names_only:
            check_checksum(source.file, source.path)
        name = source.path.name
        for _ in range(_DEEPEST + 1):
            kind = _identify(source, name)
            module = _FORMATS[kind].module
            if module != "archives":
                _check_keys(source, kind)
                return getattr(import_module(f"burdenflow.readers.{module}"), f"read_{module}")(source)
            target = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="burdenflow-"))) / "unpacked"
            name = archives.unpack(source, kind, target) or re.sub(r"\.(gz|bz2|xz)$", "", name, flags=re.I)
            source.path = target
        raise InputError(f"it is packed more than {_DEEPEST} times over, which is the limit. Unpack it yourself.")


def _identify(source: Source, name: str) -> str:
    with source.path.open("rb") as stream:
        start = stream.read(1024)
    if not start:
        raise InputError("it is empty. Get the file again.")
    if is_web_page(start):
        raise InputError("it is a web page, and no table. The download probably failed: get the file again.")
    for signature, description in _UNREADABLE.items():
        if re.match(signature, start):
            raise InputError(
                f"it is {description}. Get the table as CSV, Excel, Stata, SPSS, SAS, R, dBase or Parquet."
            )
    kind = next(kind for kind, known in _FORMATS.items() if re.match(known.signature, start))
    source.detected["format"] = kind
    if kind == "zip" and archives.is_workbook(source.path):
        kind = "Excel"
    elif kind == "text" and source.file.layout:
        kind = "fixed width"
    ending = PurePosixPath(name).suffix.lower()
    promised = [other for other, known in _FORMATS.items() if ending in known.endings.split()]
    if promised and kind not in (*promised, "gzip", "bzip2", "xz"):
        raise InputError(
            f"its name ends in {ending}, but its content is {kind}, and not {promised[0]}. "
            "Give it the right ending, or get the file again."
        )
    source.detected["format"] = kind
    return kind


def _check_keys(source: Source, kind: str) -> None:
    """A key that has no effect shows that the file is not the one that the user has in mind."""
    applies = {
        "member": "member" in source.detected,
        "sheet": kind in ("Excel", "R"),
        "layout": kind == "fixed width",
        "delimiter": kind == "text",
        "header_row": kind in ("text", "fixed width", "Excel"),
    }
    for key in source.file.given(*applies):
        if not applies[key]:
            raise InputError(f"`{key}` does not apply to this file, whose format is {kind}. Remove it.")
