import pytest

from burdenflow.config import load_config
from study import settings, write_study


def test_init_writes_a_valid_project_and_never_overwrites(project, burdenflow):
    project.write("my study/.gitignore", "mine\n")
    assert "cd 'my study'" in burdenflow("init", "my study")
    assert load_config(project / "my study/config/config.yaml").is_synthetic
    assert (project / "my study/config/config.schema.json").exists()
    project.write("my study/config/config.yaml", "seed: 2\n")
    assert "never overwrites" in burdenflow("init", "my study", status=1)
    assert (project / "my study/config/config.yaml").read_text() == "seed: 2\n"
    assert (project / "my study/.gitignore").read_text() == "mine\n"


def test_init_explains_a_file_in_its_way(project, burdenflow):
    project.write("study", "")
    assert "Check that path" in burdenflow("init", "study", status=1)


def test_check_passes_a_good_project_and_lists_every_problem_of_a_bad_one(project, burdenflow):
    write_study(project)
    assert "pass the checks" in burdenflow("check")
    absent = {"report": {"logo": "no_logo.png"}, "burden": ["no_deaths.csv"], "audit": {"previous_edition": "no.zip"}}
    project.configure({**settings(), **absent})
    (project / "data/survey 2020.csv").unlink()
    output = burdenflow("check", status=1)
    assert [name for name in ("no_logo.png", "no_deaths.csv", "no.zip", "survey 2020.csv") if name not in output] == []
    assert not (project / "reports").exists()


def test_check_refuses_an_input_among_the_outputs_as_a_run_does(project, burdenflow):
    write_study(project)
    project.write("reports/deaths.csv", (project / "data/deaths.csv").read_text())
    project.configure({**settings(), "burden": ["reports/deaths.csv"]})
    assert "reports/deaths.csv: this place is for what a run writes" in burdenflow("check", status=1)


def test_inspect_describes_a_file_and_checks_its_options(project, burdenflow):
    write_study(project)
    assert "female" in burdenflow("inspect", "data/survey 2020.csv")
    assert burdenflow("inspect", "data/deaths.csv", "--header-row", "x", status=1).startswith("--header-row:")


@pytest.mark.parametrize(
    ("arguments", "status", "advice"),
    [
        (["run", "table"], 1, "Did you mean 'tables'?"),
        (["run", "other.yaml"], 1, "--configfile other.yaml"),
        (["run", "--configfile", "a", "--configfile", "b"], 1, "never merged"),
        (["check"], 1, "burdenflow init"),
        (["verify"], 2, "burdenflow run"),
        (["archive"], 1, "burdenflow run"),
        (["diff", "a", "b"], 2, "a: there is no such file"),
    ],
)
def test_a_slip_gets_advice_and_leaves_nothing_behind(project, burdenflow, arguments, status, advice):
    assert advice in burdenflow(*arguments, status=status)
    assert not list(project.folder.iterdir())
