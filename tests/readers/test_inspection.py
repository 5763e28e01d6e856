import zipfile

import pandas as pd
import pyreadstat

from burdenflow.cli import main
from burdenflow.config.files import FileSpec
from burdenflow.readers.inspection import describe
from spellings import survey


def test_it_shows_columns_labels_ranges_and_missing_counts_but_nobody(tmp_path):
    people = survey()
    people = people.assign(
        home=770_000 + people.index // 3, hh_id=5_500 + people.index // 6, who=people.id.map("N{}".format)
    )
    labels = {"column_labels": {"sex": "Sex at birth"}, "variable_value_labels": {"sex": {1: "male", 2: "female"}}}
    pyreadstat.write_sav(people, tmp_path / "a.sav", **labels)
    text = describe(FileSpec(path=str(tmp_path / "a.sav")))
    assert "60 rows, 11 columns" in text
    assert "sex  (Sex at birth)" in text
    assert f"1 = male ({(people.sex == 1).sum()})" in text
    assert f"from {people.bmi.min():g} to {people.bmi.max():g}" in text
    assert f"{people.bmi.isna().sum()} missing" in text
    assert not any(str(value) in text for column in ("id", "home", "hh_id", "who") for value in people[column])


def test_a_column_that_cannot_be_used_does_not_hide_the_others(tmp_path):
    (tmp_path / "a.csv").write_text("a;b;b;c\n1,234;1;2;5\n2,345;1;2;5\n")
    text = describe(FileSpec(path=str(tmp_path / "a.csv")))
    assert all(part in text for part in ("decimal: point", "several columns have this name", "from 5 to 5"))


def test_it_shows_codes_but_no_household_numbers_or_free_text(tmp_path):
    people = pd.DataFrame(
        {
            "home": [f"H{row // 4:05}" for row in range(400)],
            "other": ["no"] * 380 + [f"lives with {letter}" for letter in "abcdefghijklmnopqrst"],
            "sex_id": [1, 2] * 200,
            "answer": [-9, -1, 2, 10] * 100,
        }
    )
    people.to_csv(tmp_path / "a.csv", index=False)
    text = describe(FileSpec(path=str(tmp_path / "a.csv")))
    assert all(part in text for part in ("no (380)", "1 (200), 2 (200)", "-9 (100), -1 (100), 2 (100), 10 (100)"))
    assert not any(part in text for part in ("H000", "lives with"))


def test_a_small_file_shows_its_labels(tmp_path):
    pd.DataFrame({"a": [1, 9]}).to_stata(tmp_path / "a.dta", value_labels={"a": {1: "yes", 9: "refused"}})
    assert "1 = yes (1), 9 = refused (1)" in describe(FileSpec(path=str(tmp_path / "a.dta")))


def test_a_doubt_is_settled_by_the_option_that_the_message_names(tmp_path, capsys):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for name in ("my people.csv", "homes.csv"):
            archive.writestr(name, "a,b\n1,2\n")
    assert main(["inspect", str(tmp_path / "a.zip")]) == 1
    assert "--member 'my people.csv'" in capsys.readouterr().err
    assert main(["inspect", str(tmp_path / "a.zip"), "--member", "my people.csv"]) == 0


def test_a_table_of_counts_shows_what_its_entry_needs(tmp_path):
    rows = "".join(f"NR,C{row}\t{row} \t{row}0 b\t: \n" for row in range(30, 90)).replace("0 b", "0 ", 50)
    (tmp_path / "a.tsv").write_text(f"Deaths by country\nunit,geo\\time\t2019 \t2020 \t2021 \n{rows}")
    text = describe(FileSpec(path=str(tmp_path / "a.tsv")))
    assert all(part in text for part in ("1  Deaths by country", "rows 3-62", "\ngeo\n", "'C89'", "'N b'", "':'"))


def test_people_with_a_column_for_each_year_are_no_table_of_counts(tmp_path):
    for key in ("id", "name"):
        rows = "".join(f"Person{row},1,2,3\n" for row in range(30))
        (tmp_path / "a.csv").write_text(f"{key},2019,2020,2021\n{rows}")
        assert "Person" not in describe(FileSpec(path=str(tmp_path / "a.csv")))
