import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from burdenflow.errors import InputError
from burdenflow.notation.codes import code_of
from burdenflow.readers import delimited

REUSING_FILES = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.mark.parametrize(
    ("text", "keys", "expected"),
    [
        ('a,b\n"1,234",x\n', {"decimal": "point"}, [1234]),
        ('a,b\n"1,234",x\n', {"decimal": "comma"}, [1.234]),
        ('a,b\n"1,234",2.5\n', {}, [1234]),
        ("a;b\n1,234;2,5\n", {}, [1.234]),
        ("a;b\n1.234;2,5\n", {}, [1234]),
        ("a;b\n1.234;2.5\n", {}, [1.234]),
        ("a,b\n1.234,x\n", {}, [1.234]),
        ("a;b\n1.234.567;x\n1.234;y\n", {}, [1234567, 1234]),
        ("a\n41,5\n36\n", {}, [41.5, 36]),
        ("a;b\n0,123;x\n", {}, [0.123]),
        ('a,b\n"12,34,567.5",x\n−2,y\n1e-3,z\n1\'000,w\n', {}, [1234567.5, -2, 0.001, 1000]),
        ("a,b\nTRUE,x\nfalse,y\n", {}, [1, 0]),
        ("a  b\n 1   2\n", {"delimiter": "space"}, [1]),
    ],
)
def test_numbers_are_read_as_the_file_means_them(read, text, keys, expected):
    assert list(read(text, **keys).numbers("a")) == expected


@pytest.mark.parametrize(
    "text",
    [
        'a,b\n"1,234",x\n',
        "a;b\n1,234;x\n",
        "a;b\n1.234;x\n",
        "a\tb\n1.234\tx\n",
        'a,b\n1.234,"1,2"\n',  # b may be a list of answers
        "a;b\n1,234;1.1\n",  # b may be a section number
    ],
)
def test_an_ambiguous_number_names_the_key_that_settles_it(read, text):
    with pytest.raises(InputError, match=r"above a thousand.*decimal: point"):
        read(text).numbers("a")


def test_mixed_decimal_marks_are_refused(read):
    with pytest.raises(InputError, match="mixes decimal points and decimal commas"):
        read("a;b\n1,5;x\n2.5;y\n").numbers("a")
    with pytest.raises(InputError, match=r"'2\.5' \(rows 3\)"):
        read("a;b\n1,5;x\n2.5;y\n", decimal="comma").numbers("a")


def test_text_among_numbers_gives_the_count_the_values_and_the_rows(read):
    table = read("Title\n\nid,a\n1,2\n\n2,tall\n3,inf\n4,0x1F\n5,tall\n")
    assert not table.is_numeric("a")
    with pytest.raises(InputError, match=r"4 of the values.*'tall', 'inf', '0x1F' \(rows 6, 7, 8, 9\)"):
        table.numbers("a")


def test_missing_codes_match_as_numbers_and_as_text(read):
    table = read("id,a\n1,99.0\n2,Refused\n3,5\n4,n/a\n")
    np.testing.assert_array_equal(table.numbers("a", ["99", "refused"]), [np.nan, np.nan, 5, np.nan])
    assert list(table.codes("a", ["99", "refused"]).categories) == ["5"]


def test_a_label_that_looks_missing_can_be_kept(read):
    table = read("id,a\n1,None\n2,NA\n3,Some\n")
    assert list(table.codes("a").categories) == ["Some"]
    assert list(table.codes("a", keep=["none"]).categories) == ["None", "Some"]


def test_identifiers_never_merge(read):
    written = ["01", "1", "1.1", "1.10", "12E3", "12000", "123456789012345678", "123456789012345679", "1e+05", '="007"']
    table = read("x\tpsu\n" + "".join(f"1\t{psu}\n" for psu in written))
    assert list(table.codes("psu", identifier=True)) == [*written[:-2], "100000", "007"]


@pytest.mark.parametrize("rounded", ["1.23E+17", "1.23457E+11", "1,23457E+11", "1.2345678901234568e+17"])
def test_rounded_identifiers_are_refused_without_showing_them(read, rounded):
    with pytest.raises(InputError, match=r"rounded.*rows 3") as refusal:
        read(f"x;psu\n1;5\n2;{rounded}\n").codes("psu", identifier=True)
    assert rounded not in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b,c\n1,2,3\n4,5", "row 3 has 2 cells.*cut short"),
        ("a,b,c\nx,2,3\ny", "row 3 has 1 cells"),
        ("a,b,c\n1,2,3\n4,5,6,7\n8,9,1\n", "row 3 has 4 cells"),
        ('a,b,c\n1,2,"x\n4,5,6\n', "opens in row 2"),
        ('a,b,c\n1,2,3\n4,5,"x', "opens in row 3"),
        ('a,b,c\n1,2,"x\n4,5,6\n7,8,y"\n', "opens in row 2"),
        ("a,b\n1,2\na,b\n3,4\n", "row 3 repeats the column names"),
        ("a,b\n1,2\n---\n3,4\n", "more data follow"),
        ("a,b,a\n1,2,3\n", "2 columns are named 'a'"),
        ("1,2\n3,4\n", "no row of column names"),
    ],
)
def test_a_broken_table_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, ["a"])


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("id,a,b\n1,2,3\n2,,\n", [2, 3]),
        ("id,a,b\nP1,2,3\nP2,,\n", [2, 3]),
        ("id,a,b\n1,2,3\n,,7\n", [2, 3]),
        ('id,a,b\n1,2,"two\nlines, and a comma"\n2,3,x\n', [2, 3]),
        ("id,a,b\nP1,2,3\nTotal,2,3\n", [2]),
        ("id,a,b\n,(kg),[m]\n1,2,3\n", [3]),
        ("id,a,b\n1,2,3\nFuente: INEGI, 2018\n", [2]),
        ("Survey,2018\nid,a\n1,2\n", [3]),
        (",id,a\n1,7,8\n", [2]),
    ],
)
def test_people_with_missing_values_stay_and_notes_go(read, text, rows):
    assert list(read(text, ["a"]).rows) == rows


def test_exact_names_come_before_lenient_ones(read):
    table = read("weight,Weight\n1,2\n")
    assert (list(table.numbers("weight")), list(table.numbers("Weight"))) == ([1], [2])


@pytest.mark.parametrize("encoding", ["mac-roman", "cp850"])
def test_another_code_page_is_not_taken_for_windows(read, encoding):
    content = "id,region\n1,México\n2,León\n".encode(encoding)
    with pytest.raises(InputError, match=r"line 2.*encoding: cp1252"):
        read(content)
    assert list(read(content, encoding=encoding).codes("region")) == ["México", "León"]


def test_what_was_detected_is_recorded(read):
    table = read("Título\n\na;b\n1,5;é\nn/d;e\n\nFuente: x\n".encode("cp1252"))
    table.numbers("a")
    assert dict(zip(table.readings["setting"], table.readings["value"], strict=True)) == {
        "format": "text",
        "encoding": "cp1252",
        "delimiter": ";",
        "header_row": "3",
        "blank_rows": "1",
        "footer_rows": "1",
        "decimal": "comma",
        "missing_markers": "n/d",
    }


def test_a_large_file_is_held_as_numbers_with_the_same_values(read, monkeypatch):
    frame = pd.DataFrame(np.random.default_rng(1).normal(size=(3000, 8)), columns=list("abcdefgh")).astype(object)
    frame.loc[2999, "c"], frame.loc[5, "d"], frame["f"] = "n/a", None, "007"
    monkeypatch.setattr(delimited, "_MANY_CELLS", 0)
    monkeypatch.setattr(delimited, "LINE_BYTES", 2**15)
    table = read(frame.to_csv(index=False))
    for column in "cd":
        np.testing.assert_array_equal(table.numbers(column), frame[column].replace("n/a", None).astype(float))
    assert set(table.codes("f", identifier=True)) == {"007"}


@REUSING_FILES
@given(
    st.lists(
        st.tuples(st.floats(allow_nan=False, allow_infinity=False), st.text("ab ,;\t\"é'", max_size=6)), min_size=1
    ),
    st.sampled_from([",", ";", "\t"]),
    st.sampled_from(["", "\nSource: made up\n"]),
)
def test_what_the_csv_module_writes_is_read_back(read, rows, delimiter, footer):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([("x", "word"), *((x, f"<{word}>") for x, word in rows)])
    table = read(text.getvalue() + footer, decimal="point")
    assert list(table.numbers("x")) == [x for x, _ in rows]
    assert list(table.codes("word")) == [f"<{word}>" for _, word in rows]


@REUSING_FILES
@given(st.text('a1,;."\n\r \t-é', max_size=40))
def test_any_text_is_read_or_refused_for_its_own_cause(read, text):
    try:
        table = read(text)
        assert all(len(table.codes(column)) == len(table.numbers(column)) == len(table) for column in table.columns)
    except InputError as error:
        assert "cannot be read to its end" not in str(error)


def test_one_spelling_for_each_code():
    written = ["1", "1.0", " +1 ", "1e+00", "TRUE", "01", "1.50", "-0.0", "1A"]
    assert [code_of(code) for code in written] == ["1", "1", "1", "1", "1", "01", "1.5", "0", "1A"]


def test_row_names_from_r_shift_no_column(read):
    assert list(read('"a"\t"b"\n"1"\t5\t6\n"2"\t7\tNA\n').numbers("a")) == [5, 7]
    with pytest.raises(InputError, match="row 2 has 3 cells"):
        read('"a","b"\n1,27,5\n', ["a", "b"])


def test_a_missing_marker_starts_no_footer(read):
    assert len(read("a,b\n1,2\n#N/A,3\n")) == 2
