"""A file is called damaged only if it is."""

import io
import zipfile

import pandas as pd
import pyreadstat
import pytest

from burdenflow.config.files import FileSpec
from burdenflow.errors import InputError
from burdenflow.readers import column_names, limits, read_table
from burdenflow.readers.source import Source


@pytest.mark.parametrize("fault", [lambda *_: {}["Ana Pérez"], lambda *_: pd.Series([1]).loc["Ana Pérez"]])
def test_a_fault_of_ours_is_not_blamed_on_the_file(read, monkeypatch, fault):
    monkeypatch.setattr(Source, "choose", fault)
    with pytest.raises(InputError, match=r"burdenflow itself failed.*KeyError in burdenflow\.readers") as raised:
        read("a\n1\n")
    assert "damaged" not in str(raised.value) and "Ana" not in str(raised.value)


def test_a_request_to_stop_passes_through(read, monkeypatch):
    class Cancelled(BaseException):
        pass

    def cancel(*_):
        raise Cancelled

    monkeypatch.setattr(Source, "choose", cancel)
    with pytest.raises(Cancelled):
        read("a\n1\n")


@pytest.mark.parametrize("reading", [column_names, read_table])
@pytest.mark.parametrize("times", [1.1, 5])
def test_a_long_line_is_past_a_limit(tmp_path, reading, times):
    (tmp_path / "a.csv").write_text(f"a,b\n1,{'x' * int(times * limits.LINE_BYTES)}\n2,y\n")
    with pytest.raises(InputError, match="longer than the limit of 4 MB"):
        reading(FileSpec(path=str(tmp_path / "a.csv")))


def test_a_zip_with_an_unknown_compression_is_not_damaged(read):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("a.csv", "a\n1\n")
        archive.filelist[0].compress_type = 9  # Deflate64
    with pytest.raises(InputError, match=r"feature of the zip format.*Unpack it yourself"):
        read(stream.getvalue(), name="a.zip")


def test_an_spss_portable_file_is_named(read, tmp_path):
    pyreadstat.write_por(pd.DataFrame({"A": [1.0]}), str(tmp_path / "a.por"))
    with pytest.raises(InputError, match=r"SPSS portable file.*\.sav"):
        read((tmp_path / "a.por").read_bytes(), name="survey.dat")


@pytest.mark.parametrize(
    ("encoding", "word"),
    [("mac-roman", "Peña"), ("latin-1", "Peña"), ("cp850", "Peña"), ("iso8859-2", "Łódź"), ("shift_jis", "東京")],
)
def test_any_of_pythons_encodings_serves_for_spss(read, tmp_path, encoding, word):
    labels = {"variable_value_labels": {"n": {1: "QQQQ"}}, "column_labels": {"n": "QQQQ"}}
    pyreadstat.write_sav(pd.DataFrame({"QQQQ": ["QQQQ"], "n": [1.0]}), str(tmp_path / "a.sav"), **labels)
    content = (tmp_path / "a.sav").read_bytes().replace(b"QQQQ", word.encode(encoding))
    table = read(content, [word, "n"], name="a.sav", encoding=encoding)
    assert (list(table.codes(word)), table.value_labels("n"), table.description("n")) == ([word], {"1": word}, word)
    for wrong in ("utf-8", "utf-16"):
        with pytest.raises(InputError, match=f"cannot be read as {wrong}"):
            read(content, name="a.sav", encoding=wrong)
