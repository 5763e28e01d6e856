"""Offices' tables that could be misread without a word. All counts are made up; only the layouts are the real ones."""

import contextlib

import pytest

import burdenflow
from burdenflow.config.model import Config
from burdenflow.errors import InputError
from burdenflow.ingest.burden import ingest_burden

GROUPS = {"sex": ["female", "male"], "age": {"breaks": [25, 65]}}
RISKS = {"bmi": {"exposure": "bmi", "outcomes": {"ihd": {"rr": 1.2, "ci": [1.1, 1.3], "per": 1}}}}
ENTRY = {"file": "counts.csv", "year": 2020, "outcomes": {"I20-I25": "ihd"}, "tally": True}


@pytest.fixture
def ingest(project):
    def write_and_ingest(text, more=None, **keys):
        project.write("counts.csv", text)
        return ingest_burden(Config(**{"risks": RISKS, "burden": ENTRY | keys} | (more or {})))

    return write_and_ingest


def deaths(tables, table="burden_rows"):
    return tables[table].query("status == 'used' and measure == 'deaths'")["value"].sum()


def doubts(tables):
    return set(zip(tables["doubts"]["flag"], tables["doubts"]["subject"], strict=True))


def by_area(*cells):
    rows = (f"{area},I2{cause},{count}\n" for cause, cell in enumerate(cells) for area, count in cell.items())
    return "area,cause,deaths\n" + "".join(rows)


@pytest.mark.parametrize(
    ("causes", "key", "count"),
    [
        (["I21_I22", "I20_I23-I25", "C33_C34"], "I20-I25", 3),
        (["I21_9", "I21-", "I21 9", "I26"], "I20-I25", 7),
        (["E11,2", "E11.2", "E11,9"], "E11.2", 3),
        (["Ischaemic (I20 to I22)", "Chronic (I25)", "Stroke (I60 to I69)"], "I20-I25", 3),
    ],
)
def test_spellings_of_codes(ingest, causes, key, count):
    text = "cause;deaths\n" + "".join(f"{cause};{2**power}\n" for power, cause in enumerate(causes))
    assert deaths(ingest(text, outcomes={key: "ihd"})) == count


@pytest.mark.parametrize("cause", ["I20_I21", "Ischaemic (I20 to I25)"])
def test_a_code_inside_a_wider_cause_is_not_taken_as_zero(ingest, cause):
    with pytest.raises(InputError, match="only a part"):
        ingest(f"cause,deaths\n{cause},5\nC34,1\n", outcomes={"I21": "ihd"})


def test_a_year_in_icd_9_is_no_year_without_deaths(ingest):
    tables = ingest("year,cause,deaths\n1997,410,50\n1997,162,9\n1997,E812,3\n1998,I21,40\n", year=None)
    assert set(tables["burden_rows"]["year"]) == {1998}


@pytest.mark.parametrize(
    "total", ["A-R_V-Y", "A00-Y89", "001-102 I-XXII.Todas las causas", "A00-R99,U00-Y89 All causes, all ages"]
)
def test_offices_names_for_all_causes(ingest, total):
    more = {"all_causes": {"file": "counts.csv", "year": 2020, "tally": True}}
    text = f"cause;deaths\n{total};100\nCirculatory;60\nI21;40\nTumours;40\nC34;15\n"
    assert deaths(ingest(text, more), "all_cause_rows") == 100
    with pytest.raises(InputError, match="several rows for all causes"):
        ingest(f"{text}All causes (excluding COVID-19);80\n", more)


def test_statistics_canadas_ages(ingest):
    ages = {"25 to 64 years": 4, "65 years and over": 6, "not stated": 1, "all ages": 11}
    text = "age,cause,deaths\n" + "".join(f'"Age at time of death, {age}",I21,{n}\n' for age, n in ages.items())
    assert deaths(ingest(text, {"groups": {"age": GROUPS["age"]}}, tally=False)) == 10


@pytest.mark.parametrize(
    ("text", "keys", "cause"),
    [
        ("TIME_PERIOD,cause,deaths\n2019,I21,11\n2020,I21,10\n", {}, "several years.*as 2020"),
        ("date_of_death,cause\n2019-05-01,I21\n2020-03-01,I21\n", {}, "several years"),
        ("cause,MS_N\nI21,10\n", {}, "seems to hold counts"),
        ("cause,Nb décès\nI21,10\n", {}, "seems to hold counts"),
        ("cause,Deaths1\nI21,10\n", {}, "seems to hold counts"),
        ("cause,area,Antal\nI21,1,10\nI21,2,4\nI22,1,1\nI22,2,1\n", {}, "column Antal seems to hold counts"),
        ("cause,deaths\nI21,1\nI22XX,2\n", {}, "starts like a code in I20-I25"),
        (
            "cause,2019,2020\nMen,,\nI21,1,2\nPersons,,\nI21,3,4\n",
            {"across": "year", "measure": "deaths", "markers": {"": 0}},
            "rows 2, 4 seem to head several tables",
        ),
        ("SEXE,cause,deaths\nM,I21,1\nF,I21,2\nT,I21,3\n", {}, "'T' looks like the total"),
        ("tranche,cause,deaths\n65+,I21,20\n85+,I21,12\n", {}, "bands that overlap"),
        ("what,cause,value\nDeaths,I21,30\nYLL,I21,400\n", {"measure": "deaths"}, "several measures"),
        ("cause,n2020,r2020\nI21,10,1.5\n", {"across": "year", "measure": "deaths"}, "would add up the columns"),
        (
            "cause,a,b\nI21,1.000,500\nI22,544,500\n",
            {"measure": "deaths", "variables": {"value": {"formula": "a + b"}}},
            "decimal",
        ),
        ("Ana,female,70,I21\nLuz,female,71,I21\n", {"columns": {"outcome": "cause"}}, "csv: its first row seems"),
    ],
)
def test_what_is_refused(ingest, text, keys, cause):
    with pytest.raises(InputError, match=cause):
        ingest(text, **keys)


def test_markers_do_not_stand_for_the_result_of_a_formula():
    with pytest.raises((InputError, ValueError), match="markers do not reach"):
        Config(risks=RISKS, burden=ENTRY | {"variables": {"value": {"formula": "a + b"}}, "markers": {"": 0}})


def test_years_of_birth_and_late_deaths_are_no_series(ingest):
    text = "year_x,year_y,cause\n" + "".join(f"{1930 + n},{2020 - (n == 0)},I21\n" for n in range(20))
    assert deaths(ingest(text)) == 20


@pytest.mark.parametrize("keys", [{}, {"tally": False, "sum_over": "area"}])
@pytest.mark.parametrize(
    "cells",
    [
        [{"BE": 10, "BE1": 6, "BE2": 4, "BE10": 6, "BE21": 1, "BE22": 3}],
        [{"Spain": 1000, "a": 600, "b": 395}, {"Spain": 500, "a": 200, "b": 299}],
        [
            {"Land": 100, "N": 60, "S": 40, "a": 35, "b": 25, "c": 40},
            {"Land": 90, "N": 40, "S": 50, "a": 40, "b": 0, "c": 50},
        ],
    ],
)
def test_a_country_is_not_added_to_its_regions(ingest, cells, keys):
    with pytest.raises(InputError, match="looks like the"):
        ingest(by_area(*cells), **keys)


def test_a_region_may_hold_a_third_of_the_deaths(ingest):
    cells = [{area: size * count for size, area in enumerate("abcde", 1)} for count in (100, 30)]
    tables = ingest(by_area(*cells))
    assert deaths(tables) == 1950
    assert doubts(tables) == {("summed_unread", "area")}
    assert not doubts(ingest(by_area(*cells), sum_over="area"))


@pytest.mark.parametrize(
    ("rows", "subjects"),
    [
        ("male,25-64,I21,5\nfemale,65+,C34,9\n", []),
        ("male,25-64,I21,5\nmale,65+,I21,9\n", ["sex female"]),
        ("male,25-64,I21,5\nfemale,25-64,I21,9\n", ["age 65+"]),
        ("male,25-64,I21,5\nfemale,65-69,I21,9\n", ["age 70+"]),
        ("male,25-64,I21,5\nfemale,65+,I21,9\ntotal,65+,I21,30\n", ["sex < total"]),
    ],
)
def test_a_tally_warns_of_people_whom_it_lacks(ingest, rows, subjects):
    tables = ingest(f"sex,age,cause,deaths\n{rows}", {"groups": GROUPS})
    assert doubts(tables) == {("taken_as_zero", subject) for subject in subjects}


def test_the_other_sex_may_be_in_another_file(ingest, project):
    project.write("men.csv", "sex,cause\nmale,I21\nmale,C34\n")
    more = {"groups": {"sex": GROUPS["sex"]}, "burden": [ENTRY, ENTRY | {"file": "men.csv"}]}
    assert not doubts(ingest("sex,cause\nfemale,I21\nfemale,C34\n", more))


def test_late_registrations_and_absent_codes_are_warned_of(ingest):
    tables = ingest("year,cause\n" + "2021,I21\n" * 200 + "2020,I21\n" * 3, outcomes={"I21": "ihd", "I22": "ihd"})
    assert doubts(tables) == {("incomplete_year", "2020"), ("taken_as_zero", "I22")}


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("IDADE,cause\n430,I21\n470,I21\n", {}),
        ("GRUPEDAD,cause,deaths\n1,I21,1\n2,I21,1\n", {}),
        ("Tramo,cause,deaths\n0-64,I21,1\n65+,I21,1\n", {"tally": False, "columns": {"age": "Tramo"}}),
    ],
)
def test_a_sum_over_ages_is_recorded(ingest, text, keys):
    assert {"summed over age", "summed over GRUPEDAD"} & set(ingest(text, **keys)["readings"]["setting"])


def test_years_lost_leave_the_total_of_deaths_as_it_is(ingest):
    text, more = "age,cause,deaths\nTotal,I21,100\n60-64,I21,50\n65-69,I21,{}\n", {"years_lost": "gbd_2019"}
    assert deaths(ingest(text.format(47), more, tally=False)) == 100
    with pytest.raises(InputError, match="far less than their total"):
        ingest(text.format(10), more, tally=False)


RULE = {"redistribute": {"from": "R00-R99", "to": "A00-Q99"}}


@pytest.mark.parametrize(
    "burden",
    [
        [ENTRY | RULE, ENTRY | RULE | {"outcomes": {"C34": "lung"}}],
        [ENTRY | {"select": {"sex": sex}} for sex in GROUPS["sex"]],
    ],
)
def test_strict_disclosure_with_several_entries_of_one_file(ingest, burden):
    more = {"groups": {"sex": GROUPS["sex"]}, "burden": burden, "disclosure": {"strict": True}}
    more["all_causes"] = {"file": "counts.csv", "year": 2020, "tally": True}
    text = "sex,cause,deaths\nfemale,I21,{}\nfemale,C34,40\nfemale,R99,20\nmale,I21,30\n"
    one, other = (ingest(text.format(count), more) for count in (3, 8))
    assert deaths(one) == pytest.approx(deaths(other))
    assert deaths(one, "all_cause_rows") == deaths(other, "all_cause_rows") == 95


def test_doubts_reach_the_notes(project):
    project.write("people.csv", "age,bmi\n" + "30,20\n70,30\n" * 20)
    project.write("counts.csv", "country,GRUPEDAD,cause,deaths\nA,1,I21,20\nB,2,I21,30\n")
    survey = {"files": "people.csv", "variables": {"age": "age", "bmi": "bmi"}}
    config = {"surveys": {"2020": survey}, "risks": {"bmi": RISKS["bmi"] | {"reference": 20}}, "burden": ENTRY}
    assert {"summed_unread", "age_not_grouped"} <= set(burdenflow.analyse(config)["notes"]["flag"])


def test_records_may_have_columns_of_numbers(ingest):
    text = "cause,id,children\n" + "".join(f"I2{n % 2},{n * 7 % 20},{n % 3}\n" for n in range(20))
    assert deaths(ingest(text)) == 20


PARTS = {"a": [50, 31, 8, 70], "b": [20, 44, 13, 9], "c": [90, 12, 61, 25]}
NESTED = PARTS | {"whole": [70, 75, 21, 79]}


def by_age(column, series):
    bands = ("0-24", "25-44", "45-64", "65+")
    rows = (f"{name},{band},{n}\n" for name, counts in series.items() for band, n in zip(bands, counts, strict=True))
    return f"{column},age,deaths\n" + "".join(rows)


def test_a_region_is_not_added_to_its_provinces(ingest):
    keys = {"tally": False, "outcomes": {}, "outcome": "ihd"}
    with pytest.raises(InputError, match="'whole' holds as much as some"):
        ingest(by_age("area", NESTED), sum_over="area", **keys)
    country = by_age("area", NESTED | {"": [160, 87, 82, 104], "rest": PARTS["c"]})
    with pytest.raises(InputError, match="'' holds as much"):
        ingest(country, sum_over="area", **keys)
    assert deaths(ingest(country, select={"area": ""}, **keys)) == 433


def test_named_causes_are_not_added_up_unchecked(ingest):
    def all_causes(series, **keys):
        more = {"all_causes": {"file": "counts.csv", "year": 2020} | keys}
        return ingest(by_age("cause", series), more, tally=False, outcomes={"a": "ihd"})

    with pytest.raises(InputError, match="'whole' holds as much as other causes"):
        all_causes(NESTED, sum_over="cause")
    assert doubts(all_causes(PARTS, sum_over="cause")) == {("summed_unread", "cause")}
    listed = all_causes(NESTED, select={"cause": ["whole", "c"]})
    assert (deaths(listed, "all_cause_rows"), doubts(listed)) == (433, set())


@pytest.mark.parametrize(
    ("causes", "are_nested"),
    [
        (["053-061 IX.Circulatorio", "055 Infarto"], True),
        (["7. Circulatoire", "7.1. Ischémie"], True),
        (["053-061 IX.Circulatorio", "062 Gripe"], False),
        (["7.1 Ischémie", "7.10 Autres"], False),
    ],
)
def test_causes_in_a_numbered_list(ingest, causes, are_nested):
    text = "cause,deaths\n" + "".join(f"{cause},5\n" for cause in causes)
    with pytest.raises(InputError, match="overlap") if are_nested else contextlib.nullcontext():
        assert deaths(ingest(text, tally=False, outcomes=dict.fromkeys(causes, "ihd"))) == 10


def test_a_list_of_selected_causes_may_lack_a_part_of_a_range(ingest):
    assert doubts(ingest("cause,deaths\nInfarction (I21-I22),5\n")) == {("taken_as_zero", "I20-I25")}
    assert not doubts(ingest("cause,deaths\nI21,5\n"))


def test_other_spellings_of_a_sex_are_not_dropped(ingest):
    def with_row(sex, count, leave_out=(), **keys):
        text = f"sex,cause,deaths\nMänner,I21,40\nfemale,I21,60\n{sex},I22,{count}\n"
        groups = {"sex": {"levels": GROUPS["sex"], "leave_out": list(leave_out)}}
        return ingest(text, {"groups": groups}, **{"labels": {"sex": {"Männer": "male"}}} | keys)

    assert deaths(with_row("Men+", 30)) == 130
    assert doubts(with_row("Masc", 2)) == {("taken_as_zero", "sex < total")}
    assert deaths(with_row("X", 30, leave_out=["X"])) == 100
    for tally in (True, False):
        with pytest.raises(InputError, match="many counts of 2020 are under '1'"):
            with_row("1", 30, tally=tally)
    for garbled in ("MÃ¤nner", "M\ufffdnner", "M?nner", "M„nner"):
        with pytest.raises(InputError, match="seems to be 'Männer' in a wrong encoding"):
            with_row(garbled, 1, tally=False)


def test_a_total_does_not_stand_in_for_columns_that_were_not_understood(ingest):
    with pytest.raises(InputError, match="which sex these columns hold: männlich, weiblich"):
        text = "cause,männlich,weiblich,Insgesamt\nI21,1,2,3\n"
        ingest(text, {"groups": {"sex": GROUPS["sex"]}}, tally=False, across="sex", measure="deaths")


@pytest.mark.parametrize(("ages", "sign"), [([*range(1, 21), 99], "end at 20"), (range(0, 90, 5), "steps of five")])
def test_codes_for_age_bands_are_no_years(ingest, ages, sign):
    text, more = "age,cause,deaths\n" + "".join(f"{age},I21,1\n" for age in ages), {"years_lost": "gbd_2019"}
    with pytest.raises(InputError, match=sign):
        ingest(text, more)
    assert deaths(ingest(text, more, variables={"age": "age"})) == len(ages)


@pytest.mark.parametrize(("rows", "cause"), [("0,80\n60,23", "ends at age 60"), ("0,0.004\n90,0.2", "rises with age")])
def test_life_tables_that_would_give_wrong_years(ingest, project, rows, cause):
    project.write("life.csv", f"age,value\n{rows}\n")
    with pytest.raises(InputError, match=cause):
        ingest("age,cause\n84,I21\n", {"years_lost": "life.csv"})


def test_notes_below_a_rule(ingest):
    assert deaths(ingest("cause;deaths\nI21;5\n__________\nAb 2011 neue Methode\n© Amt\n")) == 5
