import datetime
import io
import struct
import zipfile

import numpy as np
import pytest
import shapefile

from burdenflow import InputError
from burdenflow.readers import dbase

FIELDS = [("PLACE", "C", 12), ("AGE", "N", 5)]
RECORDS = [b" Iran           71", b"*Iraq            3", b" Peru         12.5"]


def dbf(fields=FIELDS, records=RECORDS, version=3, code_page=0, count=None, closing=b"\r"):
    """A file laid out byte by byte. A field is its name, type, width and optionally its flags."""
    listed = b"".join(
        struct.pack("<11sc4xBxB13x", name.encode(), kind.encode(), width, sum(flags))
        for name, kind, width, *flags in fields
    )
    listed += closing + bytes(263 if version == 0x30 else 0)
    sizes = len(records) if count is None else count, 32 + len(listed), 1 + sum(field[2] for field in fields)
    return struct.pack("<4BLHH17xB2x", version, 120, 1, 31, *sizes, code_page) + listed + b"".join(records) + b"\x1a"


def detected(table):
    return dict(table.readings[["setting", "value"]].to_numpy())


def test_a_file_from_another_writer(read):
    stream = io.BytesIO()
    with shapefile.Writer(dbf=stream) as writer:
        for field in [("name", "C", 20), ("id", "N", 18), ("x", "N", 9, 3), ("ill", "L"), ("day", "D")]:
            writer.field(*field)
        writer.record("São Paulo", 123456789012345678, 1.234, True, datetime.date(2019, 3, 1))
        writer.record("Pará", 123456789012345679, None, False, None)
        writer.record("", 7, -2, None, datetime.date(2020, 12, 31))
    table = read(stream.getvalue(), name="a.dbf", decimal="comma")
    assert list(table.codes("name"))[:2] == ["São Paulo", "Pará"]
    assert list(table.codes("id", identifier=True)) == ["123456789012345678", "123456789012345679", "7"]
    np.testing.assert_array_equal(table.numbers("x"), [1.234, np.nan, -2])
    np.testing.assert_array_equal(table.numbers("ill"), [1, 0, np.nan])
    np.testing.assert_array_equal(table.numbers("day"), [20190301, np.nan, 20201231])


@pytest.mark.parametrize("keys", [{}, {"closing": b"\0"}, {"closing": b"\r\0"}, {"version": 0x30}])
def test_deleted_records_are_left_out_and_counted(read, monkeypatch, keys):
    monkeypatch.setattr(dbase, "_BLOCK_BYTES", 40)
    table = read(dbf(**keys), ["age"], name="a.DBF")
    assert (table.columns, table.numbers("age").tolist(), table.rows.tolist()) == (["AGE"], [71, 12.5], [1, 3])
    assert detected(table)["deleted_records_left_out"] == "1"


def test_in_a_zip_and_without_records(read):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("deaths.dbf", dbf())
    assert list(read(stream.getvalue(), name="a.zip").codes("place")) == ["Iran", "Peru"]
    assert len(read(dbf(records=[]), name="a.dbf").numbers("age")) == 0


@pytest.mark.parametrize(
    ("encoding", "code_page", "keys"),
    [
        ("cp850", 0x02, {}),
        ("cp1252", 0x03, {}),
        ("cp1252", 0, {}),
        ("utf-8", 0x57, {}),
        ("cp850", 0x03, {"encoding": "cp850"}),
    ],
)
def test_code_pages(read, encoding, code_page, keys):
    content = dbf(FIELDS[:1], [b" " + "Michoacán".encode(encoding).ljust(12)], code_page=code_page)
    assert list(read(content, name="a.dbf", **keys).codes("place")) == ["Michoacán"]


def test_binary_columns_and_nulls_of_visual_foxpro(read):
    fields = [("A", "I", 4, 2), ("NOTE", "M", 4), ("B", "B", 8, 2), ("_NullFlags", "0", 1, 5)]
    records = [b" " + struct.pack("<i4xdB", *values) for values in [(0, 1.5, 1), (256, 0, 2), (0, 0, 0)]]
    table = read(dbf(fields, records, version=0x30), name="a.dbf")
    np.testing.assert_array_equal(table.numbers("A"), [np.nan, 256, 0])
    np.testing.assert_array_equal(table.numbers("B"), [1.5, np.nan, 0])
    with pytest.raises(InputError, match="NOTE has the dBase type M"):
        read(dbf(fields, records, version=0x30), ["note"], name="a.dbf")


def test_a_bad_number_is_named_and_not_taken_as_missing(read):
    with pytest.raises(InputError, match=r"not numbers: '7x' \(rows 4\)"):
        read(dbf(records=[*RECORDS, b" Chad           7x"]), name="a.dbf").numbers("age")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (dbf()[:-5], "ends before the last of its 3 records"),
        (dbf(count=2), "more than the 2 records"),
        (dbf(records=[RECORDS[0], b"x" * 18]), "damaged at record 2"),
        (dbf(FIELDS[:1], [b" " + "Michoacán".encode("cp850").ljust(12)]), "encoding: cp850"),
        (dbf(records=[b"\n\x92\x03\xf1\x00\x06packed"], count=900), "DATASUS.*dbc2dbf"),
    ],
)
@pytest.mark.parametrize("name", ["a.dbf", "a.dbc"])
def test_refusals(read, content, message, name):
    with pytest.raises(InputError, match=message):
        read(content, name=name)
