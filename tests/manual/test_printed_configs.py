"""Every config that the manual prints is estimated, on synthetic files in the layouts that it describes.

A block of YAML is seldom a whole config. Its keys replace those of its page's first block if that is whole, and
otherwise those of a small study. A block that starts with a comment such as `# config/smoking.yaml` is that file. A
block of CSV is the last file that the text before it names, unless the text says that the file only "starts like this".
The files that `report` names, such as a logo, are not read.
"""

import json
import re
import textwrap
from pathlib import Path

import pytest

from burdenflow import analyse
from burdenflow.config import load_config
from burdenflow.config.model import files_in
from burdenflow.config.surveys import Survey
from burdenflow.config.yaml_text import read_yaml
from burdenflow.readers import read_table
from manual_files import REGIONS, write_file

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "config/README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^ *```(yaml|csv)\n(.*?)^ *```", re.DOTALL | re.MULTILINE)
NAMED = re.compile(r"# (\S+\.yaml)\n")
VARIABLES = "sex age region income born_in bmi sbp ssb fruit salt smoking hypertension"
RATIO = {"rr": 1.3, "ci": [1.2, 1.4], "per": 5}
BMI = {"exposure": "bmi", "reference": 22.5, "outcomes": {"ihd": RATIO}, "scenarios": {"one_lower": {"shift": -1}}}
SMOKERS = {"former": {"rr": 1.3, "ci": [1.2, 1.4]}, "current": {"rr": 2, "ci": [1.8, 2.3]}}
RISKS = {
    "bmi": BMI,
    "sbp": {"exposure": "sbp", "reference": 115, "outcomes": {"ihd": RATIO}},
    "smoking": {"exposure": "smoking", "reference": "never", "outcomes": {"ihd": {"levels": SMOKERS}}},
}
SURVEY = {
    "files": "data/survey.csv",
    "design": {"weight": "weight", "strata": "stratum", "psu": "psu"},
    "variables": {name: name for name in VARIABLES.split()},
}
WHOLE = {"surveys", "groups", "risks"}
GROUPS = {"sex": ["female", "male"], "age": {"breaks": [25, 45]}}


def blocks(page, language):
    """Each block's text, and the text of the page before it."""
    text = page.read_text(encoding="utf-8")
    return [
        (textwrap.dedent(found[2]), text[: found.start()]) for found in BLOCK.finditer(text) if found[1] == language
    ]


def examples(of_files):
    """`of_files` takes the blocks that show only how to name a file."""
    for page in PAGES:
        for text, before in blocks(page, "yaml"):
            if not NAMED.match(text) and text.startswith(("- {path", "files:\n")) == of_files:
                yield pytest.param(page, text, id=f"{page.name}:{len(before.splitlines()) + 1}")


def settings_of(text):
    Path("block.yaml").write_text(text, encoding="utf-8")
    return read_yaml(Path("block.yaml"))


def values_of(key, settings):
    """Wherever the key stands."""
    if isinstance(settings, dict):
        yield from [settings[key]] if key in settings else []
    for item in settings.values() if isinstance(settings, dict) else settings if isinstance(settings, list) else []:
        yield from values_of(key, item)


def study_around(block):
    """A small study that has what the block refers to: its year, its outcomes, its risks and its variables."""
    year = next((str(year) for year in values_of("year", block) if str(year).isdigit()), "2022")
    year = "2022" if "years_lost" in block or "contingency" in block else year
    study = {"surveys": {year: SURVEY}, "groups": GROUPS, "risks": {"bmi": BMI}, "methods": "empirical"}
    study["burden"] = "data/deaths.csv"
    if "joint" in block:
        study["risks"] = RISKS
    if "areas" in block:
        study["groups"] = {"region": ["North", "South"] if any(values_of("labels", block)) else REGIONS}
    if "burden" in block:
        tables = block["burden"] if isinstance(block["burden"], list) else [block["burden"]]
        tables = [table for table in tables if isinstance(table, dict)]
        named = [name for t in tables for name in [t.get("outcome"), *t.get("outcomes", {}).values()] if name]
        study["risks"] = {"bmi": BMI | {"outcomes": dict.fromkeys(named or ["ihd"], RATIO)}}
    if any(values_of("summaries", block)):
        study |= {"groups": {"sex": GROUPS["sex"]}, "risks": {"ssb": BMI | {"exposure": "ssb", "reference": 0}}}
        study["methods"] = "approximate"
    elif "surveys" in block and "bmi" not in str(block):
        study["risks"] = {"smoking": RISKS["smoking"]}
    if "tps00001" in str(block):  # Eurostat's table of whole populations
        study["groups"] = {}
    return study


def completed(page, text):
    block = settings_of(text)
    if "design" in block:  # one survey's entry
        survey = block | {"variables": block.get("variables", {}) | {"x_bmi": "bmi"}}
        return {"surveys": {"2022": survey}, "risks": {"bmi": BMI | {"exposure": "x_bmi"}}, "methods": "empirical"}
    first = settings_of(blocks(page, "yaml")[0][0])
    if block.keys() >= WHOLE:
        return block
    if first.keys() >= WHOLE:
        return {key: value for key, value in first.items() if key != "joint" or "risks" not in block} | block
    return study_around(block) | block


def write_printed_files(project, page):
    for text, _ in blocks(page, "yaml"):
        if named := NAMED.match(text):
            project.write(named[1], text)
    for text, before in blocks(page, "csv"):
        if "starts like this" not in before[-80:].replace("\n", " "):
            project.write(re.findall(r"`(data/\S+\.csv)`", before)[-1], text)


def write_other_files(files, text):
    for path in (Path(file.path) for file in files):
        if not path.exists():
            write_file(path, text)


@pytest.mark.parametrize(("page", "text"), list(examples(of_files=True)))
def test_a_printed_file_entry_is_read(project, page, text):
    block = settings_of(text)
    files = list(files_in(Survey.model_validate(block if "files" in block else {"files": block})))
    write_other_files(files, text)
    assert min(len(read_table(file)) for file in files) > 50


@pytest.mark.parametrize(("page", "text"), list(examples(of_files=False)))
def test_a_printed_config_is_estimated(project, page, text):
    write_printed_files(project, page)
    project.write("config.yaml", json.dumps(completed(page, text)))
    config = load_config(Path("config.yaml"))
    write_other_files(files_in([getattr(config, key) for key in config.model_fields_set - {"report"}]), text)

    tables = analyse("config.yaml")
    results = tables["attributable" if config.burden else "fractions"]
    overall = results[(results[list(config.groups)] == "all").all(axis=1)]
    overall = overall.dropna(subset="attributable" if config.burden else "estimate")
    for name, risk in (config.risks | config.joint).items():
        assert set(overall["scenario"][overall["risk"] == name]) == {"paf", *risk.scenarios}
    warnings = set(tables["notes"]["flag"]) if "notes" in tables else set()
    assert not warnings & {"no_effect", "method_skipped", "counts_need_method"}
    if config.all_causes and config.rates.population:
        assert (tables["life_expectancy"]["gain"] > 0).all()
