import gzip
import io
import subprocess
import sys
import zipfile
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet
import pytest
import xlsxwriter

from burdenflow.errors import InputError
from burdenflow.readers import limits

# Run apart, so that a limit that fails to hold ends one process and not the machine.
UNDER_CAPS = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from pathlib import Path
from burdenflow.config.files import FileSpec
from burdenflow.config.yaml_text import read_yaml
from burdenflow.errors import InputError
from burdenflow.notation.formulas import parse
from burdenflow.readers import read_table

for path in map(Path, sys.argv[1:]):
    try:
        if path.suffix == ".formula":
            parse(path.read_text())
        else:
            read_yaml(path) if path.suffix == ".yaml" else read_table(FileSpec(path=str(path)))
        print("accepted")
    except InputError as error:
        print(error)
"""
FAR_CELL = """
<table:table><table:table-row table:number-rows-repeated="1000000"/><table:table-row>
<table:table-cell table:number-columns-repeated="89"/><table:table-cell office:value-type="float" office:value="1"/>
</table:table-row></table:table>
"""


def zipped(name, content):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are those of Linux")
def test_past_a_limit_the_refusal_comes_within_caps_on_memory_and_time(tmp_path):
    rows = b"1,1\n" * 2**22
    aliases = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(35))
    contents = {
        "bomb.csv.gz": gzip.compress(rows) * 200,
        "bomb.zip": zipped("a.csv", rows * 5),
        "nested.zip": zipped("a.zip", zipped("b.zip", zipped("c.zip", zipped("d.csv", "a\n1\n")))),
        "line.csv": b"a" * (2 * limits.LINE_BYTES),
        "wide.csv": b"a," * limits.COLUMNS + b"a\n",
        "endless.rds": (Path(__file__).parent / "files/endless.rds").read_bytes(),
        "far.ods": zipped("content.xml", FAR_CELL),
        "aliases.yaml": aliases.encode(),
        "long.formula": b"x + " * 10**6,
        "deep.formula": b"-" * 300 + b"x",
    }
    for name, content in contents.items():
        (tmp_path / name).write_bytes(content)
    with xlsxwriter.Workbook(tmp_path / "far.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "a")
        sheet.write("XFD1048576", 1)
    pyarrow.parquet.write_table(pa.table({"a": pa.nulls(limits.ROWS + 1)}), tmp_path / "long.parquet")

    causes = {
        "bomb.csv.gz": "500 times its size",
        "bomb.zip": "500 times its size",
        "nested.zip": "packed more than 3 times",
        "line.csv": "line longer than the limit",
        "wide.csv": "columns, and the limit",
        "endless.rds": "more rows than the limit",
        "aliases.yaml": "aliases expand",
        "long.formula": "longer than",
        "deep.formula": "operations deep",
        "far.xlsx": "limit of 50,000,000 cells",
        "far.ods": "limit of 50,000,000 cells",
        "long.parquet": "more rows than the limit",
    }
    command = [sys.executable, "-c", UNDER_CAPS, *causes]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    for cause, message in zip(causes.values(), done.stdout.splitlines(), strict=True):
        assert cause in message


@pytest.mark.parametrize("footer", ["", "\nSource: made up\n"])
def test_only_the_cells_that_are_read_count(read, monkeypatch, footer):
    monkeypatch.setattr(limits, "CELLS", 5)
    assert len(read(f"a,b,c\n1,2,3\n4,5,6\n{footer}", ["a"])) == 2
    with pytest.raises(InputError, match="limit of 5 cells"):
        read(f"a,b,c\n1,2,3\n4,5,6\n{footer}")


def test_an_archive_writes_only_in_its_scratch_folder_and_leaves_nothing(read, tmp_path, monkeypatch):
    scratch = tmp_path / "deep/scratch"
    scratch.mkdir(parents=True)
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    for member in ("../../escaped.csv", str(tmp_path / "escaped.csv")):
        assert len(read(zipped(member, "a\n1\n"), name="a.zip")) == 1
    assert {path.name for path in tmp_path.rglob("*")} == {"deep", "scratch", "a.zip"}
