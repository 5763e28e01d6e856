import numpy as np
import pandas as pd
import pytest

from burdenflow import InputError, analyse
from burdenflow.cli.preflight import check_project
from burdenflow.config import parse_config
from burdenflow.ingest.synthetic import small_study
from examples import deaths, mean, row, saved, settings, ssb, survey, tables

PEOPLE = survey()
DESIGN = {"weight": "weight", "strata": "stratum", "psu": "psu"}
VARIABLES = {"sex": "sex", "age": "age", "ssb": "ssb"}


def from_files(folder, *frames, **survey_settings):
    files = [saved(frame, folder / f"file{index}.csv") for index, frame in enumerate(frames)]
    surveys = {2020: {"files": files, "design": DESIGN, "variables": VARIABLES} | survey_settings}
    return analyse(settings(PEOPLE, surveys=surveys))


def with_values(column, values, people=PEOPLE):
    people = people.astype({column: object})
    people.loc[: len(values) - 1, column] = values
    return people


def test_every_row_is_accounted_for():
    people = survey().assign(age=40, income=1.0)
    for start, column, value in [
        (0, "age", 10),
        (5, "income", np.nan),
        (12, "weight", 0),
        (20, "ssb", np.nan),
        (30, "sex", None),
    ]:
        people.loc[start : start + 2 + start // 10, column] = value
    found = tables(people, population="income > 0")
    counts = found["sample"].iloc[0].drop(["year", "risk", "outcome", "sample"]).to_dict()
    assert counts == {
        **{"read": 600, "outside_population": 6, "zero_weight": 4, "missing_exposure": 5, "used": 585},
        **{"unknown_population": 3, "missing_group": 6, "missing_covariate": 0},
    }
    n = {sex: row(found["fractions"], sex=sex)["n"] for sex in ("female", "male", "all")}
    assert n["female"] + n["male"] + 6 == n["all"] == 585
    assert row(found["fractions"], age="65+")["flags"] == "no_people"


def test_joins_labels_and_cases(tmp_path):
    coded = PEOPLE.assign(id=PEOPLE.index, sex=np.where(PEOPLE["sex"] == "male", 1, 2), ml=PEOPLE["ssb"] * 336)
    second = coded[["id", "ml"]].sample(frac=1, random_state=0).assign(id=lambda table: table["id"].map("{:04}".format))
    variables = {
        "sex": {"cases": {"male": "code == 'm'", "female": "code == 2 or code == 1"}},
        "code": {"column": "sex", "labels": {1: "m", 2: "f"}},
        "age": "age",
        "ssb": {"formula": "ml / 336"},
    }
    found = from_files(tmp_path, coded.drop(columns=["ssb", "ml"]), second, key="id", variables=variables)
    pd.testing.assert_frame_equal(found["fractions"], tables()["fractions"])


def test_unmatched_rows_are_counted_without_the_folder_of_their_file(tmp_path):
    people = PEOPLE.assign(id=PEOPLE.index)
    notes = from_files(tmp_path, people.drop(columns="ssb")[2:], people[["id", "ssb"]], key="id")["notes"]
    assert notes[["subject", "flag", "value"]].to_numpy().tolist() == [["file1.csv", "unmatched_rows", 2]]


def test_a_household_file_joins_many_to_one(tmp_path):
    people = PEOPLE.assign(home=PEOPLE.index // 3, line=PEOPLE.index % 3)
    people["ssb"] = people.groupby("home")["ssb"].transform("first")
    files = people.drop(columns="ssb"), people[["home", "ssb"]].drop_duplicates("home")
    for key in ({"key": ["home", "line"]}, {"key": "home", "many_per_key": "yes"}):
        pd.testing.assert_frame_equal(from_files(tmp_path, *files, **key)["fractions"], tables(people)["fractions"])


@pytest.mark.parametrize("repeated", [0, 1])
def test_a_duplicate_key_is_named_by_its_row_only(tmp_path, repeated):
    people = PEOPLE.assign(id=PEOPLE.index + 880_000)
    files = [people.drop(columns="ssb"), people[["id", "ssb"]]]
    files[repeated] = pd.concat([files[repeated], files[repeated][:1]])
    with pytest.raises(InputError, match=rf"file{repeated}.csv: the key id is a duplicate.*602") as raised:
        from_files(tmp_path, *files, key="id")
    assert "880000" not in str(raised.value)


@pytest.mark.parametrize(
    ("people", "changes", "message"),
    [
        (with_values("weight", [-1, -1, -5]), {}, r"3 negative weights: -5, -1 \(rows 2, 3, 4"),
        (with_values("weight", [None]), {}, r"1 missing weights \(rows 2.*missing_weight: zero"),
        (with_values("ssb", [1, "lots", "lots"]), {}, r"2 of the values are not numbers: 'lots' \(rows 3, 4"),
        (with_values("age", ["old"]), {}, r"not numbers: 'old' \(rows 2"),
        (with_values("psu", [None]), {}, "psu is missing for 1 people"),
        (with_values("stratum", [99]), {}, "only one PSU.*adjust.*average.*certainty"),
        (
            PEOPLE,
            {"variables": VARIABLES | {"sex": {"column": "sex", "labels": {"male": "male", "f": "female"}}}},
            "no label: female",
        ),
        (PEOPLE, {"variables": VARIABLES | {"ssb": "sbb"}}, "no column 'sbb'.*Did you mean 'ssb'"),
        (PEOPLE, {"variables": VARIABLES | {"ssb": {"formula": "1 / ssb"}}}, "gives no number"),
        (PEOPLE.assign(sex=1), {}, "nobody has any of these values"),
        (PEOPLE.replace("female", "femal"), {}, "some have 'femal'"),
        (PEOPLE.assign(n=3), {"design": DESIGN | {"fpc": "n"}}, "below the number of PSUs"),
        (
            PEOPLE.assign(r1=1, r2=1),
            {"design": {"weight": "weight", "replicates": {"columns": "r?", "type": "brr"}}},
            "multiply",
        ),
    ],
)
def test_bad_data_is_refused_with_its_place(tmp_path, people, changes, message):
    with pytest.raises(InputError, match=message):
        from_files(tmp_path, people, **changes)


def test_a_subsample_has_its_own_weight():
    people = PEOPLE.assign(fasting=np.where(PEOPLE.index % 5 < 2, 2.5 * PEOPLE["weight"] + PEOPLE["age"], np.nan))
    surveys = {2020: {"design": DESIGN | {"missing_weight": "zero"}, "variables": VARIABLES | {"fasting": "fasting"}}}
    found = tables(people, surveys=surveys, risks={"ssb": ssb(weight="fasting")})
    alone = tables(people.assign(weight=people["fasting"].fillna(0)))
    pd.testing.assert_frame_equal(found["fractions"], alone["fractions"])
    assert "missing_weights" in set(found["notes"]["flag"])


@pytest.mark.parametrize("design", [DESIGN, {"weight": "weight", "replicates": {"columns": "r?", "type": "bootstrap"}}])
def test_pooled_cycles_are_independent_parts_of_one_population(tmp_path, design):
    cycles = [survey(seed) for seed in (1, 2)]
    cycles = [c.assign(**{f"r{i}": c["weight"] * (0.9 + 0.2 * (c["psu"] % 2 == i)) for i in range(2)}) for c in cycles]
    specs = [
        {"files": saved(c, tmp_path / f"{i}.csv"), "design": design, "variables": VARIABLES, "share": i + 1}
        for i, c in enumerate(cycles)
    ]
    found = row(analyse(settings(PEOPLE, groups={}, surveys={"2019-2022": {"cycles": specs}}))["fractions"])
    both = pd.concat(
        [
            cycle.assign(weight=cycle["weight"] * (i + 1), stratum=cycle["stratum"] + 10 * i)
            for i, cycle in enumerate(cycles)
        ]
    )
    assert found["estimate"] == pytest.approx(1 - 1 / mean(both, 1.27 ** both["ssb"]))
    if design is DESIGN:
        assert found["se_survey"] == pytest.approx(row(tables(both, groups={})["fractions"])["se_survey"])
    else:
        cycle = np.repeat([0, 1], 600)
        varied = [
            both.assign(weight=np.where(cycle == c, both[r] * (c + 1), both["weight"]))
            for c in (0, 1)
            for r in ("r0", "r1")
        ]
        again = np.array([1 - 1 / mean(each, 1.27 ** each["ssb"]) for each in varied])
        assert found["se_survey"] == pytest.approx(np.linalg.norm(again - found["estimate"]))


def test_check_lists_every_problem_at_once(tmp_path):
    files = {2020: with_values("weight", [-1], with_values("age", ["old"])), 2022: PEOPLE.assign(ssb=9000)}
    surveys = {
        y: {"files": saved(p, tmp_path / f"{y}.csv"), "design": DESIGN, "variables": VARIABLES}
        for y, p in files.items()
    }
    config = settings(PEOPLE, surveys=surveys, burden=[saved(deaths(), tmp_path / "deaths.csv")])
    with pytest.raises(InputError) as raised:
        check_project(parse_config(config))
    for cause in ("negative weights", "'old'", "not positive and finite", "no year 2022"):
        assert sum(cause in problem for problem in raised.value.problems) == 1, raised.value.problems


def test_the_synthetic_drinks_are_shaped_like_the_papers():
    people = pd.concat([small_study.survey(2020, seed) for seed in range(4)]).query("ssb_ml != 9999")
    servings = people["ssb_ml"] / 336
    assert mean(people, servings) == pytest.approx(1.48, abs=0.05)
    assert np.sqrt(np.cov(servings, aweights=people["weight"])) == pytest.approx(1.38, abs=0.06)
    assert mean(people, servings == 0) == pytest.approx(0.05, abs=0.005)


@pytest.mark.parametrize("slip", ["mael", "mal", "malle", "M", "Men", "ma le", "male."])
def test_a_slip_in_a_group_is_not_left_outside_the_population(slip):
    with pytest.raises(InputError, match=f"some have '{slip}' for 'male'"):
        tables(with_values("sex", [slip]))


@pytest.mark.parametrize(
    ("level", "other", "count"),
    [
        ("female", "male", 1),
        ("Zone A", "Zone B", 1),
        ("Iran", "Iraq", 300),
        ("1.5", "15", 1),
        ("5", ".5", 1),
        ("East", "West", 50),
        ("Northeast", "Northwest", 50),
        ("Region VIII", "Region VII", 50),
    ],
)
def test_a_different_value_is_left_outside(level, other, count):
    people = with_values("place", [other] * count, PEOPLE.assign(place=level))
    assert tables(people, groups={"place": [level]})["sample"]["outside_population"].tolist() == [count]


@pytest.mark.parametrize(("level", "other"), [("Iran", "Iraq"), ("Employed", "Employer"), ("male", "M")])
def test_leave_out_says_that_a_similar_value_is_a_different_thing(level, other):
    people = with_values("place", [other] * 9, PEOPLE.assign(place=level))
    with pytest.raises(InputError, match=f"'{other}' for '{level}'.*leave_out"):
        tables(people, groups={"place": [level]})
    group = {"levels": [level], "leave_out": other.lower()}
    assert tables(people, groups={"place": group})["sample"]["outside_population"].tolist() == [9]
    with pytest.raises(InputError, match=f"'{level}.' for '{level}'"):
        tables(with_values("place", [f"{level}."], people), groups={"place": group})
    with pytest.raises(InputError, match="both under levels and under leave_out"):
        tables(people, groups={"place": group | {"levels": [level, other]}})


def test_a_code_labelled_as_no_answer_is_no_measurement(tmp_path):
    path = tmp_path / "a.dta"
    people = PEOPLE.assign(age=PEOPLE["age"].where(PEOPLE.index > 0, 98))
    people.to_stata(path, value_labels={"age": {89: "89 or more", 98: "Don't know"}})
    with pytest.raises(InputError, match=r"98 \(Don't know\).*missing: \[98\]"):
        from_files(tmp_path, files=str(path))
    found = from_files(tmp_path, files=str(path), variables=VARIABLES | {"age": {"column": "age", "missing": [98]}})
    assert found["sample"]["missing_group"].tolist() == [1]


@pytest.mark.parametrize(
    ("labels", "text", "is_refused"),
    [
        ({99: "Not applicable"}, "ifelse(cups == 99, 0, cups)", False),
        ({99: "Not applicable"}, "ifelse(cups in (98, 99), 0, cups)", False),
        ({99: "Not applicable"}, "ifelse(99 == cups, 0, cups)", False),
        ({99: "Not applicable"}, "ifelse((`cups`) != (99.0), cups, 0)", False),
        ({99: "Not applicable"}, "ifelse(cups not in [-1, 99], cups, 0)", False),
        ({99: "Not applicable"}, "ifelse(cups == 99 + age, 0, cups)", True),
        ({99: "Not applicable"}, "ifelse(age - cups == 99, 0, cups)", True),
        ({99: "Not applicable"}, "ifelse(age == 99, 0, cups)", True),
        ({0: "No missing teeth"}, "cups % 99", False),
    ],
)
def test_a_labelled_code_may_stand_for_a_number(tmp_path, labels, text, is_refused):
    cups = np.resize([0, 1, 2, 3, 4, 5, 99], len(PEOPLE))
    PEOPLE.assign(cups=cups).to_stata(tmp_path / "a.dta", value_labels={"cups": labels})
    keys = {"files": str(tmp_path / "a.dta"), "variables": VARIABLES | {"ssb": {"formula": text}}}
    if is_refused:
        with pytest.raises(InputError, match="no measurements"):
            from_files(tmp_path, **keys)
    else:
        expected = tables(PEOPLE.assign(ssb=cups % 99))["fractions"]
        pd.testing.assert_frame_equal(from_files(tmp_path, **keys)["fractions"], expected)
