"""The bundled examples, and the tutorial that follows the starter."""

import re

import pytest

from burdenflow import analyse
from burdenflow.cli.bundled_examples import EXAMPLES
from burdenflow.config import load_config
from burdenflow.locations import WORKFLOW

TUTORIAL = (WORKFLOW / "docs/tutorial.md").read_text(encoding="utf-8")


def printed(language):
    return re.findall(rf"```{language}\n(.*?)```", TUTORIAL, re.DOTALL)


def test_every_bundled_config_is_an_example_that_the_tutorial_lists():
    assert {example.config for example in EXAMPLES.values()} == {path.name for path in WORKFLOW.glob("config/*.yaml")}
    assert [name for name in EXAMPLES if f"| `{name}` |" not in TUTORIAL] == []


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name != "nhanes"])  # which would download its files
def test_an_example_passes_its_checks_without_a_warning(project, burdenflow, name):
    assert "cd " not in burdenflow("init", ".", "--example", name)
    assert burdenflow("check").startswith("config/config.yaml and its data pass the checks")


def test_every_file_of_the_nhanes_example_has_the_address_of_its_cycle(project, burdenflow):
    burdenflow("init", ".", "--example", "nhanes")
    for year, survey in load_config(project / "config/config.yaml").surveys.items():
        letter = {"2014": "H", "2016": "I", "2018": "J"}[year]
        for file in survey.files:
            table = re.fullmatch(rf"data/nhanes/(\w+_{letter})\.XPT", file.path)[1]
            assert file.url.endswith(f"/Public/{int(year) - 1}/DataFiles/{table}.xpt")


def test_an_unknown_example_lists_the_others_and_writes_nothing(project, burdenflow):
    output = burdenflow("init", "study", "--example", "../config/paper", status=1)
    assert re.findall(r"^  (\w+): ", output, re.MULTILINE) == list(EXAMPLES)
    assert not list(project.folder.iterdir())


def test_the_tutorial_prints_what_its_edits_to_the_starter_give(project, burdenflow):
    burdenflow("init", ".")
    anchor, *added = (line[1:] for line in printed("diff")[0].splitlines(keepends=True))
    starter = (project / "config/config.yaml").read_text(encoding="utf-8")
    project.configure(starter.replace(anchor, "".join([anchor, *added])) + printed("yaml")[0])

    before, after = (text.partition("\n\n")[0].splitlines() for text in printed("text")[:2])
    assert "\n".join(after) in project.run("tables")
    assert set(before) < set(after)
    keys = {"risk": "bmi", "scenario": "one_lower", "measure": "deaths", "outcome": "all", "sex": "all", "age": "all"}
    [row] = [row for row in project.table("attributable") if keys.items() <= row.items()]
    averted, lower, upper = (f"{round(float(row[key]), -2):,.0f}" for key in ("attributable", "lower", "upper"))
    assert f"avert {averted} deaths ({lower} to {upper})" in TUTORIAL


def test_the_first_releases_example_keeps_its_counts(project, burdenflow):
    """`estimators` is that example with another interval. The counts are those that the first release gave."""
    burdenflow("init", ".", "--example", "estimators")
    burdenflow("check")  # makes the synthetic files
    counts = analyse("config/config.yaml")["attributable"]
    overall = counts.query("year == '2024' and measure == 'deaths' and scenario == 'paf' and outcome == sex == age")
    expected = {"ssb": 4120, "bmi": 17256, "smoking": 6821, "combined": 24275}
    assert overall.set_index("risk")["attributable"].round().to_dict() == expected
