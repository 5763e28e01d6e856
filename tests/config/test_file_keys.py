import pytest

from burdenflow.config.count_tables import BurdenTable
from burdenflow.config.files import FileSpec
from burdenflow.config.yaml_text import read_yaml


def test_no_break_spaces_are_spaces_except_in_quotes(tmp_path):
    text = "report:\n~~title:~'Rapport~: 2020'\npopulation:~age~>=~18\n".replace("~", "\xa0")
    (tmp_path / "a.yaml").write_text(text, encoding="utf-8")
    assert read_yaml(tmp_path / "a.yaml") == {"report": {"title": "Rapport\xa0: 2020"}, "population": "age >= 18"}


@pytest.mark.parametrize("key", ["file", "path"])
def test_a_table_of_counts_takes_the_keys_of_a_file_beside_its_path(key):
    beside = BurdenTable.model_validate({key: "a.csv", "decimal": "comma", "year": 2018})
    assert beside == BurdenTable(file=FileSpec(path="a.csv", decimal="comma"), year=2018)


@pytest.mark.parametrize(("written", "meant"), [("comma", ","), ("semicolon", ";"), ("\t", "tab"), (r"\t", "tab")])
def test_a_delimiter_in_other_words(written, meant):
    assert FileSpec(path="a.txt", delimiter=written).delimiter == meant
