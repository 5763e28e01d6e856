"""The manifest, verify, diff and archive, on a built study."""

import getpass
import hashlib
import json
import re
import shutil
import socket
import zipfile
from pathlib import Path

import pytest

from burdenflow.audit.manifest import Manifest
from burdenflow.system.content import write_json
from study import settings, survey_text


def manifest_of(project):
    return json.loads((project / "reports/manifest.json").read_bytes())


def flip_a_byte(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)


def test_the_manifest_lists_every_file_and_nothing_of_the_machine(built):
    manifest = manifest_of(built)
    listed = {file["path"]: file["sha256"] for file in [*manifest["outputs"], *manifest["inputs"]]}
    files = [*built.contents(), "data/survey 2020.csv", "data/survey 2021.csv", "data/deaths.csv"]
    files.remove("reports/manifest.json")
    assert listed == {path: hashlib.sha256((built / path).read_bytes()).hexdigest() for path in files}
    assert (manifest["inputs"][0]["source"], manifest["inputs"][0]["licence"]) == ("Synthetic", "CC0")
    assert manifest["config"]["interval"]["level"] == 0.95
    assert {"python", "numpy", "snakemake"} < set(manifest["versions"])
    assert {row["file"] for row in manifest["readings"]} == {file["path"] for file in manifest["inputs"]}
    assert manifest["rules"]["estimate_fractions"] == ["ingest_survey"]
    assert manifest["rules"]["attribute_burden"] == ["estimate_fractions", "ingest_burden", "ingest_survey"]
    assert manifest["fingerprint"] in (built / "reports/report.html").read_text(encoding="utf-8")
    private = rf'"/|\b({getpass.getuser()}|{socket.gethostname()})"|\d\d:\d\d|\d{{4}}-\d\d-\d\d'
    assert not re.findall(private, json.dumps(manifest))


def test_the_run_ends_with_its_progress_and_headline(built):
    output = (built / "output.txt").read_text(encoding="utf-8")
    whole = {"year": "2021", "outcome": "all", "scenario": "paf", "sex": "all"}
    (row,) = [row for row in built.table("attributable") if whole.items() <= row.items()]
    assert (
        "{:.0f} ({:.0f} to {:.0f})".format(*(float(row[key]) for key in ("attributable", "lower", "upper"))) in output
    )
    assert re.search(r"\[(\d+)/\1\] write_manifest", output)
    assert "reports/report.html" in output.splitlines()[-1]


@pytest.mark.parametrize(
    "path", ["data/survey 2020.csv", "config/config.yaml", "reports/tables/fractions.csv", "reports/report.pdf"]
)
def test_one_changed_byte_fails_verify_and_archive(study, burdenflow, path):
    burdenflow("verify")
    flip_a_byte(study / path)
    assert re.findall(r"^  (.*): changed$", burdenflow("verify", status=1), re.MULTILINE) == [path]
    assert path in burdenflow("archive", status=1)
    assert not (study / "archives").exists()


def test_a_missing_a_stray_and_an_edited_manifest_fail_verify(study, burdenflow):
    (study / "data/deaths.csv").unlink()
    study.write("reports/tables/old.csv", "a\n")
    study.write("reports/validation/coverage.csv", "a\n")
    study.write("reports/manifest.json", (study / "reports/manifest.json").read_text().replace("CC0", "CC1"))
    assert re.findall(r"^  (.*)$", burdenflow("verify", status=1), re.MULTILINE) == [
        "reports/manifest.json: changed since it was written",
        "reports/tables/old.csv: not in the manifest, so it does not belong in this folder",
        "data/deaths.csv: missing",
    ]


def test_an_archive_rebuilds_to_identical_bytes_elsewhere(study, burdenflow, tmp_path, monkeypatch):
    """In another folder, locale and time zone, at another time, and on one core in place of two."""
    burdenflow("archive", tmp_path / "edition.zip")
    assert not [name for name in zipfile.ZipFile(tmp_path / "edition.zip").namelist() if name.startswith("data/")]
    shutil.copytree(study / "data", tmp_path / "supplied/anywhere", ignore=shutil.ignore_patterns("derived"))
    monkeypatch.chdir(tmp_path)
    assert "the outputs only" in burdenflow("verify", "edition.zip")
    assert "--data" in burdenflow("verify", "edition.zip", "--rebuild", status=2)
    for name, value in {"TZ": "Pacific/Auckland", "LC_ALL": "tr_TR.UTF-8", "SOURCE_DATE_EPOCH": "2000000000"}.items():
        monkeypatch.setenv(name, value)
    assert "IDENTICAL" in burdenflow("verify", "edition.zip", "--rebuild", "--data", "supplied", "--cores", "1")


def test_microdata_go_in_on_request_and_no_archive_is_overwritten(study, burdenflow):
    burdenflow("archive", "--include-microdata")
    (path,) = (study / "archives").iterdir()
    archive = zipfile.ZipFile(path)
    assert archive.read("data/survey 2020.csv") == (study / "data/survey 2020.csv").read_bytes()
    assert f"numpy=={manifest_of(study)['versions']['numpy']}" in archive.read("requirements.txt").decode().split()
    assert burdenflow("verify", path).endswith("VERIFIED.\n")
    before = path.read_bytes()
    assert "never overwrites" in burdenflow("archive", status=1)
    assert path.read_bytes() == before


def test_an_archive_goes_into_a_new_folder_but_not_among_the_outputs(study, burdenflow):
    assert "data/deaths.csv" in burdenflow("archive", "kept/")
    assert [path.name for path in (study / "kept").iterdir()] == [f"report-{manifest_of(study)['fingerprint']}.zip"]
    assert "rewrites that folder" in burdenflow("archive", "reports/", status=1)


def test_a_previous_edition_is_archived_only_if_no_data_lie_at_any_depth_of_it(study, burdenflow):
    manifest = manifest_of(study)

    def holds(previous, name, *options):
        sha256 = hashlib.sha256((study / previous).read_bytes()).hexdigest()
        inputs = [*manifest["inputs"], {"path": previous, "sha256": sha256, "role": "previous_edition"}]
        write_json(study / "reports/manifest.json", Manifest(**{**manifest, "inputs": inputs}).sealed())
        told_to_keep = previous in burdenflow("archive", name, *options)
        assert told_to_keep != (previous in zipfile.ZipFile(name).namelist())
        return not told_to_keep

    burdenflow("archive", "open.zip")
    burdenflow("archive", "closed.zip", "--include-microdata")
    assert holds("open.zip", "second.zip")
    assert holds("second.zip", "third.zip")
    assert not holds("closed.zip", "without.zip")
    assert holds("closed.zip", "with.zip", "--include-microdata")
    with zipfile.ZipFile("with.zip") as whole, zipfile.ZipFile("nested.zip", "w") as nested:
        for name in whole.namelist():
            if not name.startswith("data/"):
                nested.writestr(name, whole.read(name))
    assert not holds("nested.zip", "last.zip")


def test_a_rebuild_exposes_a_forged_number_and_forgives_rounding(study, burdenflow, estimates_kept):
    """The manifest is forged to match, so that only a rebuild can tell."""
    for table, column, factor in [("fractions", "estimate", 1.001), ("attributable", "attributable", 1 + 1e-9)]:
        value, path = study.table(table)[0][column], study / f"reports/tables/{table}.csv"
        path.write_bytes(path.read_bytes().replace(value.encode(), repr(float(value) * factor).encode(), 1))
    outputs = [
        {"path": path, "sha256": hashlib.sha256(content).hexdigest()}
        for path, content in study.contents("reports/tables").items()
    ]
    for path in (study / "reports").iterdir():
        if path.name not in ("tables", "manifest.json"):
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    forged = Manifest(**{**manifest_of(study), "outputs": outputs, "target": "tables"})
    write_json(study / "reports/manifest.json", forged.sealed())
    before = study.contents()
    burdenflow("verify")
    output = burdenflow("verify", "--rebuild", status=1)
    assert "equal numbers: reports/tables/attributable.csv." in output
    assert "fractions.csv: cells that differ: 1; the first is estimate in row 2" in output
    assert "differs too" not in output
    assert study.contents() == before


def test_the_next_edition_shows_its_revisions(study, burdenflow, tmp_path):
    """Its new file lies outside the project, where the manifest may not point."""
    burdenflow("archive", "first.zip")
    assert "No differences" in burdenflow("diff", "first.zip", "reports")
    (tmp_path / "revised.csv").write_text(survey_text(8))
    changed = {**settings(), "audit": {"previous_edition": "first.zip"}}
    changed["surveys"][2021]["files"] = [str(tmp_path / "revised.csv")]
    study.configure(changed)
    study.run()

    output = burdenflow("diff", "first.zip", "reports", status=1)
    assert "data/external/revised.csv: added" in output
    assert "surveys.2021.files.0.path: data/survey 2021.csv -> data/external/revised.csv" in output
    assert "fractions: year 2021" in burdenflow("diff", "first.zip", ".", "--all", status=1)
    assert ": year 2020" not in output
    first = json.loads(zipfile.ZipFile("first.zip").read("reports/manifest.json"))["fingerprint"]
    assert first in (study / "reports/report.html").read_text(encoding="utf-8")
    assert not [path for path, content in study.contents().items() if str(tmp_path).encode() in content]
    burdenflow("verify")
    flip_a_byte(Path(tmp_path / "revised.csv"))
    assert "data/external/revised.csv: changed" in burdenflow("verify", status=1)
