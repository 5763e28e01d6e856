"""One study is built once, and each test takes a copy of it."""

import fcntl
import os
import shutil

import pytest

from burdenflow.audit import rebuild
from burdenflow.locations import JOBS, WORKFLOW
from scratch import Project
from study import write_study


def copy_software(source, target):
    for name in ("workflow", "scripts", "config"):
        shutil.copytree(source / name, target / name)
    shutil.copy2(source / "Snakefile", target)
    return {"PYTHONPATH": str(target / "workflow")}


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Shared among pytest's workers. It runs on a copy of the code, so that editing the checkout spoils no test."""
    base = tmp_path_factory.getbasetemp()
    shared = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "built"
    project = Project(shared / "study", {"PYTHONPATH": str(shared / "software/workflow")})
    shared.mkdir(exist_ok=True)
    with (shared / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not project.folder.exists():
            copy_software(WORKFLOW, shared / "software")
            write_study(project)
            project.write("output.txt", project.run("--cores", "2"))
    assert (project / "output.txt").exists(), "the study could not be built"
    return project


@pytest.fixture
def study(built, tmp_path, monkeypatch):
    """A copy of the built study under a path with a space, which is also the working directory."""
    project = built.copy_to(tmp_path / "my stüdy")
    monkeypatch.chdir(project.folder)
    monkeypatch.setenv("PYTHONPATH", project.env["PYTHONPATH"])
    return project


@pytest.fixture
def software(study, built, tmp_path):
    """A copy of the code for `study` alone, to be edited."""
    study.env = copy_software(built.folder.parent / "software", tmp_path / "software")
    return Project(tmp_path / "software")


@pytest.fixture
def estimates_kept(built, monkeypatch):
    """A rebuild starts with the built study's estimates, for a test of what it does after them."""
    from_nothing = rebuild.rebuild

    def from_estimates(manifest, sources, folder, cores):
        shutil.copytree(built / JOBS, folder / JOBS)
        from_nothing(manifest, sources, folder, cores)

    monkeypatch.setattr(rebuild, "rebuild", from_estimates)
