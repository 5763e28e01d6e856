"""Death registers and offices' tables. All counts are made up; only the layouts are the real ones."""

import itertools

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import burdenflow
from burdenflow.config.model import Config
from burdenflow.errors import InputError
from burdenflow.ingest.burden import ingest_burden

GROUPS = {"sex": ["female", "male"], "age": {"breaks": [25, 65]}}
RATIO = {"rr": 1.2, "ci": [1.1, 1.3], "per": 1}
BY_CELL = ["outcome", "measure", "group:sex", "group:age"]
FEW = settings(max_examples=8, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.fixture
def ingest(project):
    def write_and_ingest(text, groups=None, linked=("ihd",), more=None, **keys):
        project.write("counts.csv", text)
        risks = {"bmi": {"exposure": "bmi", "outcomes": dict.fromkeys(linked, RATIO)}}
        entry = {"file": "counts.csv", "year": 2020} | keys
        return ingest_burden(Config(**{"groups": groups or {}, "risks": risks, "burden": entry} | (more or {})))

    return write_and_ingest


def sums(tables, *keys, table="burden_rows", column="value"):
    rows = tables[table]
    return rows[rows["status"] == "used"].groupby(list(keys or ["outcome"]))[column].sum().to_dict()


def records(*deaths):
    """Each is a sex, an age, a cause and how many died so."""
    return "sex,age,cause\n" + "".join(f"{sex},{age},{cause}\n" * count for sex, age, cause, count in deaths)


@pytest.mark.parametrize(
    ("text", "keys", "cause"),
    [
        ("unit,deaths\nper 100000,10.4\n", {}, "column unit has 'per 100000'.*rates"),
        ("unit,value\nRT,10.4\n", {}, "column unit has 'RT'.*rates"),
        ("code,value\nP_HTHAB,10.4\n", {}, "column code.*rates"),
        ("Indicador,valor\nTasa bruta,10.4\n", {}, "column Indicador.*rates"),
        ("what,value\nAge-standardised rate,10.4\n", {}, "column what.*rates"),
        ("metric_id,val\n3,10.4\n", {}, "column metric_id.*rates"),
        ("UOM,value\nNumber,10\nPercent,3\n", {"sum_over": "UOM"}, "select: {UOM"),
        ("a,Crude Rate\nx,10.4\n", {"columns": {"value": "Crude Rate"}}, "headed 'Crude Rate'.*rates"),
        ("a,deaths_per_100k\nx,10.4\n", {"columns": {"value": "deaths_per_100k"}}, "rates"),
        ("Deaths per 100,000 people\n\na,deaths\nx,10.4\n", {}, "title.*rates"),
        ("a,deaths\n,(per 1000)\nx,10.4\n", {}, "rates"),
        ("unit,deaths\nTHS,10.4\n", {}, "scale: 1000"),
        ("UNIT_MULT,deaths\n3,10.4\n", {}, "scale: 1000"),
        ("a,Deaths (000s)\nx,10.4\n", {"columns": {"value": "Deaths (000s)"}}, "scale: 1000"),
        ("Deaths (x 1000)\n\na,deaths\nx,10.4\n", {}, "scale: 1000"),
        ("code;deaths\n4.1;12.853\n", {}, "decimal"),
        ("code;deaths\n4,1;12.853\n", {}, "decimal"),
        ("area,deaths\na,544\nb,12.853\n", {"sum_over": "area"}, "decimal"),
        ("a,deaths\nx,12 k\n", {}, "markers"),
    ],
)
def test_values_that_may_be_no_plain_counts_are_refused(ingest, text, keys, cause):
    with pytest.raises(InputError, match=cause):
        ingest(text, outcome="ihd", measure="deaths", **keys)


@pytest.mark.parametrize(
    ("text", "keys", "count"),
    [
        ("unit,deaths\nthousands,10.4\n", {"scale": 1000}, 10400),
        ("unit,value\nNR,10\nRT,x\n", {"select": {"unit": "NR"}}, 10),
        ("deaths,rate,rate_unit\n10,2.5,per 100000\n", {}, 10),
        ("note,deaths\nHeart rate disorders,10\n", {}, 10),
        ("area;deaths\na;12.853\nb;1.000.000\n", {"select": {"area": "a"}}, 12853),
        ("a,deaths\nw,1 b\nx,20*\ny,300 (p)\nz,4000E\n", {"sum_over": "a"}, 4321),
        ("a,deaths\nw,-\nx,x\ny,\nz,30\n", {"sum_over": "a", "markers": {"-": 0, "x": "suppressed", "": 0}}, 35),
        (
            "unit,geo\\time\t2019 \t2020 \nNR,AD\t: \t7 e\nNR,BE\t8 \t: \n",
            {"across": "year", "select": {"geo": "AD"}},
            7,
        ),
        ("a,b,deaths\nx,rank,1\n,n,20\ny,n,3\n", {"fill_down": "a", "select": {"a": "x", "b": "n"}}, 20),
        ("Men\nage,deaths\n0+,1\n\nWomen\nage,deaths\n0+,2\n\nAll\nage,deaths\n0+,3\n", {"rows": "7-7"}, 2),
        ("age,deaths\n0-74,1\n75+,6\n75-84,2\n85+,4\n", {}, 7),
    ],
)
def test_counts_as_offices_write_them(ingest, text, keys, count):
    assert sums(ingest(text, outcome="ihd", measure="deaths", **keys)) == {"ihd": count}


def test_text_in_a_sheet_is_not_read_by_its_other_cells(ingest, project):
    with xlsxwriter.Workbook(project / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["code", "deaths"])
        sheet.write_row(1, 0, ["4.1", "12.853"])
    with pytest.raises(InputError, match="decimal"):
        ingest("", file="a.xlsx", outcome="ihd")
    assert sums(ingest("", file="a.xlsx", outcome="ihd", decimal="comma")) == {"ihd": 12853}


def test_a_level_that_is_left_out_is_no_slip(ingest):
    text = "land,age,deaths\n" + "".join(f"Iran,{age},9\n" for age in range(5)) + "Iraq,0,1\n"
    with pytest.raises(InputError, match="leave_out"):
        ingest(text, {"land": ["Iran"]}, outcome="ihd")
    assert sums(ingest(text, {"land": {"levels": ["Iran"], "leave_out": "Iraq"}}, outcome="ihd")) == {"ihd": 45}


def test_the_age_group_finds_the_column_of_age_under_any_name(ingest):
    tables = ingest("age,deaths\n25-64,1\n65+,2\n", {"age_years": {"breaks": [25, 65]}}, outcome="ihd")
    assert sums(tables, "group:age_years") == {"25-64": 1, "65+": 2}


def test_bands_may_overlap_outside_the_population(ingest):
    rows = ingest("age,deaths\n0-9,1\n5-24,2\n25+,4\n", {"age": {"breaks": [25]}}, outcome="ihd")["burden_rows"]
    assert rows.groupby("status")["value"].sum().to_dict() == {"outside_population": 3, "used": 4}


@pytest.mark.parametrize("tally", [False, True])
def test_a_wide_band_is_dropped_only_if_the_finer_ones_hold_its_count(ingest, tally):
    with pytest.raises(InputError, match="do not add up"):
        ingest("age,deaths\n25-44,1\n45+,2\n25+,30\n", outcome="ihd", tally=tally)


@pytest.mark.parametrize(
    "causes", [("All causes", "ihd"), ("Total", "ihd"), ("stroke", "ischemic_stroke"), ("I00-I99", "Angina (I20)")]
)
def test_a_plain_table_cannot_add_a_cause_to_its_part(ingest, causes):
    text = f"cause,deaths\n{causes[0]},10\n{causes[1]},2\n"
    with pytest.raises(InputError, match=r"overlap|only a part"):
        ingest(text, linked="ab", outcomes=dict(zip(causes, "ab", strict=True)))


CODED = "cause,deaths\nE10,1\nE11,2\nE112,4\nE11.9,8\nI10X,16\nI219,32\n"


@pytest.mark.parametrize(
    ("outcomes", "expected"),
    [
        ({"E11": "a"}, {"a": 14}),
        ({"E11.2": "b", "E10-E14": "a"}, {"a": 11, "b": 4}),
        ({"e119": "a", "I10-25": "b"}, {"a": 8, "b": 48}),
        ({"E10": "a", "C32": "b"}, {"a": 1, "b": 0}),
    ],
)
def test_codes_and_ranges(ingest, outcomes, expected):
    assert sums(ingest(CODED, linked="ab", outcomes=outcomes)) == expected


@pytest.mark.parametrize(
    ("text", "key", "cause"),
    [
        (CODED, "C00-C97", "no code of the file"),
        (CODED + "E10-E14,15\n", "E10-E14", "overlap"),
        ("cause,deaths\nE11,2\n", "E11.2", "only three-character"),
        ("cause,deaths\nI20-I25,2\n", "I21", "only a part"),
        ("cause,deaths\nC33-C34,2\nC37,1\n", "C34-C39", "only a part"),
        ("cause,deaths\nstroke,2\n", "I63", "no row has"),
    ],
)
def test_codes_that_the_file_cannot_give(ingest, text, key, cause):
    with pytest.raises(InputError, match=cause):
        ingest(text, outcomes={key: "ihd"})


def test_several_header_rows(ingest):
    text = "Title\n,Men,,Women,,Total\nCause,25-64,65+,25-64,65+,\nihd,1,2,3,4,10\n"
    tables = ingest(text, GROUPS, header_row=2, across=["sex", "age"], measure="deaths")
    assert list(sums(tables, "group:sex", "group:age").values()) == [3, 4, 1, 2]


def test_a_column_across_is_never_lost_from_a_sum(ingest):
    text, keys = "age,Men,Women,Indet\n0+,1,2,4\n", {"across": "sex", "outcome": "ihd", "measure": "deaths"}
    with pytest.raises(InputError, match="which sex these columns hold: Indet"):
        ingest(text, **keys)
    assert sums(ingest(text, labels={"sex": {"Indet": "unknown"}}, **keys)) == {"ihd": 7}


@pytest.mark.parametrize("tally", [False, True])
def test_a_file_for_each_sex(ingest, tally):
    entry = {"file": "counts.csv", "year": 2020, "outcome": "ihd", "tally": tally}
    burden = [entry | {"rows": rows, "fixed": {"sex": sex}} for sex, rows in (("male", "2-3"), ("female", "5-"))]
    tables = ingest("age,deaths\n25-64,1\n65+,2\nage,deaths\n25-64,3\n65+,4\n", GROUPS, more={"burden": burden})
    assert sums(tables, "group:sex") == {"female": 7, "male": 3}


def test_a_tally_leaves_the_other_sex_to_the_other_file(ingest, project):
    project.write("men.csv", records(("male", 70, "I21", 2)))
    burden = [{"file": f, "year": 2020, "tally": True, "outcomes": {"I21": "ihd"}} for f in ("counts.csv", "men.csv")]
    tables = ingest(records(("female", 30, "I21", 1)), GROUPS, more={"burden": burden})
    assert list(sums(tables, "group:sex", "group:age").values()) == [1, 0, 0, 2]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("age,CUENTA\n30,5\n", "seems to hold counts"),
        ("area,deaths\nNorth,5\nTotal,5\nSouth,0\n", "looks like the total"),
        ("area,deaths\nNorth,500\nChile,700\nSouth,200\n", "looks like the total"),
        ("age,x\n30,a\n999,b\n", "is a code"),
    ],
)
def test_what_a_tally_must_not_add_up(ingest, text, cause):
    with pytest.raises(InputError, match=cause):
        ingest(text, GROUPS, outcome="ihd", tally=True)


def test_records_with_coded_ages_and_dates(ingest):
    text = "uf,died,code,n\nRS,2020-03-01,310,7\nRS,01/02/2020,470,7\nRS,2020-12-31,502,7\nSC,2020-01-01,?x,7\n"
    variables = {"year": "died", "age": {"formula": "ifelse(code < 400, 0, code - 400)"}, "value": {"formula": 1}}
    tables = ingest(text, GROUPS, outcome="ihd", tally=True, variables=variables, select={"uf": "RS"})
    assert sums(tables, "group:age") == {"25-64": 0, "65+": 2}


@pytest.mark.parametrize(
    "keys",
    [
        {"columns": {"age": "who"}},
        {"columns": {"sex": "who"}},
        {"columns": {"year": "born"}},
        {"columns": {"value": "who"}},
        {"select": {"who": "Ana"}},
        {"variables": {"sex": {"column": "who", "labels": {"1": "male"}}}},
        {"variables": {"age": {"formula": "who + 1"}}},
        {"outcomes": {"stroke": "ihd"}},
        {},
    ],
)
def test_nothing_of_a_record_is_shown(ingest, keys):
    text = "who,born,sex,age,cause\nAna Soto,19450312,female,75,I219\nLuis Paz,19500101,male,70,B201\n"
    try:
        shown = ingest(text, GROUPS, tally=True, **{"outcomes": {"A00-Z99": "ihd"}} | keys)["readings"].to_csv()
        assert not keys
    except InputError as error:
        shown = str(error)
    assert not any(word in shown for word in ("Soto", "Paz", "1945", "1950", "I219", "B201"))


SEXES, AGES, CAUSES = ["female", "male"], [3, 40, 70, 91], ["I21", "C34", "R99"]
CELLS = list(itertools.product(SEXES, AGES, CAUSES))
COUNTS = st.lists(st.integers(0, 4), min_size=len(CELLS), max_size=len(CELLS)).map(lambda counts: [1, 1, *counts[2:]])
LINKS = {"outcomes": {"I21": "ihd", "C34": "lung"}, "linked": ["ihd", "lung"], "measure": "deaths"}


@FEW
@given(COUNTS)
def test_long_wide_and_one_row_per_death_agree(ingest, counts):
    long = pd.DataFrame(
        [(*cell, n) for cell, n in zip(CELLS, counts, strict=True)], columns=["sex", "age", "cause", "deaths"]
    )
    forms = [
        (long.to_csv(index=False), {}),
        (long[long["deaths"] > 0].to_csv(index=False), {"tally": True}),
        (long.pivot(index=["age", "cause"], columns="sex", values="deaths").to_csv(), {"across": "sex"}),
        (records(*long.to_numpy()), {"tally": True}),
    ]
    more = {"years_lost": {"table": "gbd_2019"}}
    found = [sums(ingest(text, GROUPS, more=more, **LINKS, **keys), *BY_CELL) for text, keys in forms]
    assert all(other == pytest.approx(found[0]) for other in found[1:])
    assert (
        found[0]["ihd", "deaths", "male", "65+"]
        == long.query("sex == 'male' and age > 65 and cause == 'I21'").deaths.sum()
    )


@FEW
@given(COUNTS)
def test_redistribution_conserves_deaths_in_every_cell(ingest, counts):
    text = records(*((*cell, count) for cell, count in zip(CELLS, counts, strict=True)))
    keys = {"tally": True, "outcomes": {"I21": "a", "C34": "b", "R99": "c"}}
    rules = [{"from": "R00-R99", "to": "A00-Q99"}, {"from": "C34", "to": "I00-I99"}]
    before, after = (ingest(text, GROUPS, **keys, redistribute=given) for given in ([], rules))
    assert sums(after, "group:sex", "group:age") == pytest.approx(sums(before, "group:sex", "group:age"))
    assert after["burden_rows"]["value"].sum() == pytest.approx(sum(counts))
    assert after["burden_rows"]["redistributed"].sum() == pytest.approx(0, abs=1e-9)


def test_redistribution_and_the_quality_of_causes(ingest):
    text = records(("male", 70, "I21", 30), ("male", 80, "C34", 10), ("male", 90, "R99", 8), ("female", 70, "R99", 3))
    tables = ingest(
        text, GROUPS, tally=True, outcomes={"I21": "ihd"}, redistribute={"from": "R00-R99", "to": "A00-Q99"}
    )
    assert sums(tables) == {"ihd": 36}
    assert sums(tables, column="redistributed") == {"ihd": pytest.approx(6)}
    assert tables["ill_defined_rows"].to_numpy().tolist() == [[2020, "deaths", 51, 11, 8, 3]]
    assert ingest(CODED, outcomes={"I21": "ihd"})["ill_defined_rows"].empty


def test_years_of_life_lost(ingest, project):
    project.write("life.csv", "age,sex,ex\n0,Men,80\n80,Men,8\n0,Women,90\n80,Women,10\n")
    text = "sex,age,deaths\nmale,25-64,2\nmale,65+,3\nfemale,25-64,1\nfemale,65+,0\n"
    with pytest.raises(InputError, match=r"open from 65.*open_age"):
        ingest(text, GROUPS, outcome="ihd", more={"years_lost": {"table": "life.csv"}})
    tables = ingest(text, GROUPS, outcome="ihd", more={"years_lost": {"table": "life.csv", "open_age": 82}})
    lost = sums(tables, "measure", "group:sex")
    assert (lost["ylls", "male"], lost["ylls", "female"]) == pytest.approx((2 * (80 - 0.9 * 45) + 3 * 8, 45))
    with pytest.raises(InputError, match="column sex has several values"):
        ingest(text, outcome="ihd", more={"years_lost": {"table": "life.csv", "open_age": 82}})


def test_years_of_life_lost_without_a_group_of_age(ingest):
    text = "age,deaths\n0-79,0\n80+,1\nunknown,2\nAll ages,3\n"
    rows = ingest(text, outcome="ihd", more={"years_lost": "gbd_2019"})["burden_rows"]
    lost = rows[rows["measure"] == "ylls"].groupby("status")["value"].sum()
    at_89 = 0.2 * 9.990181244 + 0.8 * 7.617724915
    assert lost.to_dict() == pytest.approx({"used": at_89, "unknown_group": 2 * at_89})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("measure,value\ndeaths,1\nYLLs,9\n", "already has"),
        ("a,deaths\nx,1\n", "not split by age"),
        ("a,dalys\nx,1\n", "needs deaths"),
    ],
)
def test_years_of_life_lost_that_cannot_be(ingest, text, cause):
    with pytest.raises(InputError, match=cause):
        ingest(text, outcome="ihd", more={"years_lost": "gbd_2019"})


def test_the_own_life_table_under_a_constant_rate_gives_its_inverse(ingest):
    bands = ["0", "1-4", *(f"{age}-{age + 4}" for age in range(5, 90, 5)), "90+"]
    entry = {"file": "counts.csv", "year": 2020}
    more = {"all_causes": entry, "rates": {"population": entry}, "years_lost": "own"}
    text = "age,deaths,population\n" + "".join(f"{band},20,1000\n" for band in bands)
    tables = ingest(text, {"age": GROUPS["age"]}, outcome="ihd", more=more)
    assert (
        sums(tables, "measure")
        == sums(tables, "measure", table="all_cause_rows")
        == pytest.approx({"deaths": 280, "ylls": 280 * 50})
    )
    young = tables["population_rows"].query("below_ages")
    assert list(young["from:age"]) == [0, 1, 5, 10, 15, 20]


def test_all_causes_are_the_total_row_or_the_sum_that_was_asked_for(ingest):
    def all_causes(text, **keys):
        more = {"all_causes": {"file": "counts.csv", "year": 2020} | keys}
        return sums(ingest(f"cause,deaths\n{text}ihd,2\nflu,5\n", more=more), "measure", table="all_cause_rows")

    assert all_causes("Todas las causas,9\n") == {"deaths": 9}
    assert all_causes("", sum_over="cause") == {"deaths": 7}
    with pytest.raises(InputError, match="no row for all causes"):
        all_causes("")
    with pytest.raises(InputError, match="'AAA' holds as much"):
        all_causes("AAA,7\n", sum_over="cause")


def test_a_gbd_export_in_another_language(ingest):
    def export(*causes):
        head = "measure_id,measure_name,location_name,sex_id,sex_name,age_id,age_name,cause_id,cause_name,"
        head += "metric_id,metric_name,year,val,upper,lower\n"
        rows = itertools.product(["26,70 лет и старше", "27,Стандарт"], causes, ["1,Число", "3,Показатель"])
        return head + "".join(f"1,Смерти,Чили,2,Женщины,{a},{c},{m},2020,7,8,6\n" for a, c, m in rows)

    keys = {"groups": {"sex": ["female"], "age": {"breaks": [70]}}, "outcomes": {"ИБС": "ihd", "Другое": "ihd"}}
    assert sums(ingest(export("493,ИБС", "494,Другое"), **keys), *BY_CELL) == {("ihd", "deaths", "female", "70+"): 14}
    with pytest.raises(InputError, match="overlap"):
        ingest(export("493,ИБС", "491,Другое"), **keys)


def register(small):
    large = itertools.product(SEXES, [0, 10, 30, 50, 70, 88], ["I219", "I251", "C349", "R99", "J449"])
    kept = [(*cell, 6) for cell in large if not (cell[0] == "female" and cell[1] < 65 and cell[2][0] in "IR")]
    return records(*kept, *small)


@pytest.mark.parametrize("cause", ["I219", "R99"])
@pytest.mark.parametrize(("sex", "ages"), [("female", (26, 44)), ("female", (1, 24)), ("unknown", (30, 80))])
def test_under_strict_disclosure_a_small_count_changes_nothing(ingest, cause, sex, ages):
    entry = {"file": "counts.csv", "year": 2020, "tally": True}
    more = {"all_causes": entry, "years_lost": "gbd_2019", "disclosure": {"strict": True}}
    keys = {"tally": True, "outcomes": {"I20-I25": "ihd"}, "redistribute": {"from": "R00-R99", "to": "A00-Q99"}}
    one, other = (
        ingest(register([(sex, age, cause, count)]), GROUPS, more=more, **keys)
        for age, count in zip(ages, (3, 8), strict=True)
    )
    pd.testing.assert_frame_equal(one["ill_defined_rows"], other["ill_defined_rows"])
    for name in ("burden_rows", "all_cause_rows"):
        cell = ["measure", "status", "group:sex", "from:age"]
        first, second = (t[name].groupby(cell, dropna=False)[["value", "suppressed"]].sum() for t in (one, other))
        np.testing.assert_allclose(first, second, atol=1e-9)
    # Cells of many deaths stay exact, though each of their rows is small.
    rows = one["burden_rows"].query("status == 'used' and measure == 'deaths' and `group:sex` == 'male'")
    assert (rows["value"] - rows["redistributed"]).sum() == pytest.approx(48)


def test_under_strict_disclosure_every_result_is_the_same(project):
    """The deaths at 35 to 64 are few, though those of the band 25-64 are not."""
    people = pd.DataFrame(itertools.product(SEXES, range(25, 90), [20, 30]), columns=["sex", "age", "bmi"])
    project.write("people.csv", people.to_csv(index=False))
    entry = {"file": "counts.csv", "year": 2020, "tally": True}
    config = {
        "surveys": {"2020": {"files": "people.csv", "variables": {name: name for name in people}}},
        "groups": GROUPS,
        "methods": "empirical",
        "risks": {"bmi": {"exposure": "bmi", "reference": 20, "outcomes": {"ihd": RATIO | {"where": "age >= 35"}}}},
        "burden": entry | {"outcomes": {"I20-I25": "ihd"}, "redistribute": {"from": "R00-R99", "to": "A00-Q99"}},
        "all_causes": entry,
        "years_lost": "gbd_2019",
    }

    def results(strict, age, count):
        project.write("counts.csv", register([("female", 30, "I219", 20), ("female", age, "I251", count)]))
        return burdenflow.analyse(config | {"disclosure": {"strict": strict}})

    one, other = results(True, 40, 3), results(True, 60, 7)
    assert one.keys() == other.keys() >= {"attributable", "burden_accounting", "cause_quality"}
    for name in one:
        pd.testing.assert_frame_equal(one[name], other[name], rtol=1e-12)
    assert not results(False, 40, 3)["attributable"]["total"].equals(one["attributable"]["total"])
