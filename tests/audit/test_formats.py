"""format_1.zip is an archive of a synthetic study in the first format. It is frozen: every version must open it."""

import json
import zipfile
from pathlib import Path
from urllib.parse import unquote

import pytest

from burdenflow.audit.manifest import Manifest
from burdenflow.audit.provenance import public_names, resolved_settings
from burdenflow.audit.rebuild import settings_to_rebuild
from burdenflow.config import Config, load_config, parse_config
from burdenflow.locations import WORKFLOW
from burdenflow.system.content import as_json, write_json
from study import settings

FROZEN = Path(__file__).with_name("format_1.zip")


@pytest.fixture
def unpacked(project):
    zipfile.ZipFile(FROZEN).extractall(project / "crate")
    return project / "crate"


def reseal(folder, change):
    manifest = json.loads((folder / "reports/manifest.json").read_bytes())
    change(manifest)
    write_json(folder / "reports/manifest.json", Manifest(**manifest).sealed())
    (folder / "ro-crate-metadata.json").unlink()


def test_the_first_format_still_verifies_and_compares(burdenflow, unpacked):
    assert burdenflow("verify", FROZEN).endswith("VERIFIED.\n")
    assert "No differences" in burdenflow("diff", FROZEN, unpacked / "reports")
    config = json.loads((unpacked / "reports/manifest.json").read_bytes())["config_given"]
    assert parse_config(config).report.title == settings()["report"]["title"]


def test_the_first_format_is_rebuilt_with_the_defaults_that_it_recorded(burdenflow, project):
    output = burdenflow("verify", FROZEN, "--keep", "again")
    assert output.splitlines()[-1].startswith("EQUAL")
    assert "interval.method" not in output
    assert load_config(project / "again/config/config.yaml").interval.method == "mover" != Config().interval.method
    assert (project / "again/reports/tables/notes.csv").read_text().count("\n") == 1
    assert "notes.csv" not in output + burdenflow("diff", FROZEN, "again", "--all", status=1)


def test_only_defaults_that_have_changed_are_written_out(unpacked):
    manifest = json.loads((unpacked / "reports/manifest.json").read_bytes())
    settings = settings_to_rebuild(Manifest(**manifest))
    assert settings["interval"] == {"method": "mover"}
    assert settings["risks"]["bmi"]["outcomes"]["stroke"]["errors"] == "together"
    assert settings["rates"] == {}
    manifest["config"]["rates"]["age"] = "years"  # given, it would ask for a group that the study lacks
    assert settings_to_rebuild(Manifest(**manifest)) == settings


def test_a_rebuild_that_differs_says_that_the_version_differs_too(burdenflow, unpacked):
    def with_another_ratio(manifest):
        for key in ("config", "config_given"):
            manifest[key]["risks"]["bmi"]["outcomes"]["stroke"]["rr"] = 1.21

    reseal(unpacked, with_another_ratio)
    verdict = burdenflow("verify", unpacked, "--rebuild", status=1).splitlines()[-1]
    assert verdict.startswith("DIFFERENT")
    assert "The version of burdenflow or of its packages differs too" in verdict


def test_the_archive_is_an_ro_crate():
    archive = zipfile.ZipFile(FROZEN)
    graph = {entity["@id"]: entity for entity in json.loads(archive.read("ro-crate-metadata.json"))["@graph"]}
    root = graph[graph["ro-crate-metadata.json"]["about"]["@id"]]
    assert {"name", "description", "datePublished", "license"} < set(root)
    assert {"ro-crate-metadata.json", *(unquote(part["@id"]) for part in root["hasPart"])} == set(archive.namelist())


def test_a_later_format_asks_for_an_upgrade(burdenflow, unpacked):
    path = unpacked / "reports/manifest.json"
    path.write_text(path.read_text().replace('"format": 1', '"format": 99', 1))
    assert "Upgrade" in burdenflow("verify", unpacked, status=2)


def test_a_file_changed_inside_an_archive_is_named(burdenflow, unpacked):
    (unpacked / "requirements.txt").write_text("numpy==1.0\n")
    assert "requirements.txt: changed" in burdenflow("verify", unpacked, status=1)


@pytest.mark.parametrize("content", [FROZEN.read_bytes()[:-100], b"", b"<html>"], ids=["cut", "empty", "page"])
def test_a_damaged_archive_is_trouble_not_a_difference(burdenflow, project, content):
    (project / "bad.zip").write_bytes(content)
    assert "bad.zip: it is no zip archive" in burdenflow("diff", FROZEN, "bad.zip", status=2)


def test_an_archive_past_the_limit_is_not_unpacked(burdenflow, monkeypatch):
    monkeypatch.setattr("burdenflow.audit.editions.MOST_UNPACKED_BYTES", 1000)
    assert "unpack it yourself" in burdenflow("verify", FROZEN, status=2)


def test_a_manifest_cannot_point_outside_its_folder(burdenflow, unpacked):
    path = unpacked / "reports/manifest.json"
    path.write_text(path.read_text().replace('"reports/tables/', '"reports/../../'))
    assert "damaged" in burdenflow("verify", unpacked, status=2)


def test_a_rebuild_reads_only_the_inputs_that_were_checked(burdenflow, unpacked):
    reseal(unpacked, lambda manifest: manifest["config_given"]["burden"][0]["file"].update(path="../other.csv"))
    assert "not among its inputs" in burdenflow("verify", unpacked, "--rebuild", status=2)


def test_files_outside_the_project_get_distinct_relative_names():
    paths = ["/secure/a/x.csv", "../b/x.csv", "./data/x.csv"]
    names = public_names(Config.model_validate({"burden": paths}))
    assert [names[path] for path in paths] == ["data/external/x.csv", "data/external/2/x.csv", "data/x.csv"]


@pytest.mark.parametrize("path", ["/secure/exam.csv", "./data/exam.csv", "..\\secure\\exam.csv"])
def test_a_variable_follows_its_file_to_its_name_in_the_manifest(path):
    survey = {"files": ["data/main.csv", path], "key": "id", "variables": {"bmi": {"column": "bmi", "in_file": path}}}
    resolved = resolved_settings(Config.model_validate({"surveys": {"2020": survey}}))["surveys"]["2020"]
    assert resolved["variables"]["bmi"]["in_file"] == resolved["files"][1]["path"] != path


@pytest.mark.parametrize("path", sorted((WORKFLOW / "config").glob("*.yaml")), ids=lambda path: path.name)
def test_the_config_of_a_rebuild_resolves_to_the_same_settings(project, path):
    resolved = resolved_settings(load_config(path))
    write_json(project / "again.yaml", resolved_settings(load_config(path), given_only=True))
    assert as_json(resolved_settings(load_config(project / "again.yaml"))) == as_json(resolved)
