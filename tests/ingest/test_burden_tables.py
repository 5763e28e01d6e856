"""All counts here are made up. The exports copy only the layout of the real ones."""

import calendar
import itertools
import zipfile

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from burdenflow.config.model import Config
from burdenflow.errors import InputError
from burdenflow.ingest.burden import ingest_burden
from burdenflow.system.table_store import read_tables, write_tables

GROUPS = {"sex": ["female", "male"], "age": {"breaks": [25, 45]}}
HEADER = "year,outcome,measure,sex,age,value\n"
RATIO = {"rr": 1.2, "ci": [1.1, 1.3], "per": 1, "source": "made up"}


@pytest.fixture
def ingest(project):
    def write_and_ingest(text, groups=GROUPS, outcomes=("ihd",), table="burden_rows", settings=None, **keys):
        project.write("counts.txt", text)
        entry = {"file": "counts.txt", **keys}
        config = {"burden": entry} if table == "burden_rows" else {"rates": {"population": entry}}
        risks = {"bmi": {"exposure": "bmi", "outcomes": dict.fromkeys(outcomes, RATIO)}}
        return ingest_burden(Config(**{"groups": groups, "risks": risks, **config, **(settings or {})}))[table]

    return write_and_ingest


def used(rows, *keys, column="value"):
    return rows[rows["status"] == "used"].groupby(list(keys))[column].sum().to_dict()


def plain(*rows):
    return HEADER + "".join(f"2018,ihd,deaths,{row}\n" for row in rows)


def test_every_count_is_placed_or_accounted_for(ingest, project):
    rows = ingest(
        plain("Female,25-34,1", "female,35 to 44 years,2", "Men,45+,4", "male,<25,8", "male,Unknown,16", "other,45+,32")
        + "2018,IHD,Deaths,Total,45+,36\n2018,ihd,deaths,male,All ages,28\nTotal,,,,,63\n"
    )
    assert used(rows, "group:sex", "group:age", "from:age") == {
        ("female", "25-44", 25): 1,
        ("female", "25-44", 35): 2,
        ("male", "45+", 45): 4,
    }
    assert rows.groupby("status")["value"].sum().to_dict() == {"used": 7, "outside_population": 40, "unknown_group": 16}
    write_tables(project / "stored", {"rows": rows})
    assert len(read_tables(project / "stored")["rows"]) == len(rows)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["male,25-44,1", "Male,25-44,2"], "rows 2, 3: both hold.*Remove the duplicate"),
        (["male,25-44,1", "male,25 to 44,2"], "rows 2, 3: the bands.*overlap"),
        (["male,25-44,1", "male,45+,1", "male,30-34,2"], "rows 2, 4: the bands 25-44 and 30-34 overlap"),
        (["male,40-49,1"], "row 2: the band 40-49 straddles the break at 45"),
        (["male,15-29,1"], "straddles the break at 25"),
        (["male,45+,-1"], "row 2: the count is negative"),
        (["male,45+,"], "row 2: the column value has no number"),
        (["male,45+,<10"], "not numbers: '<10'"),
        (["male,Oct-14,1"], "row 2, column age: 'Oct-14' is a date"),
        (["male,41913,1"], "number for a date"),
        (["1,45+,1", "2,45+,1"], "labels: {sex: {1: ...}}"),
    ],
)
def test_rows_that_cannot_be_added_up_are_named(ingest, rows, cause):
    with pytest.raises(InputError, match=f"counts.txt: .*{cause}"):
        ingest(plain(*rows))


def test_other_names_are_mapped(ingest):
    rows = ingest(
        "Periodo;Género;Tramo;Casos;Inferior;Superior\n2018;2;25–44 años;10,5;6,58;14,42\n",
        columns={
            "year": "periodo",
            "sex": "genero",
            "age": "Tramo",
            "value": "casos",
            "lower": "Inferior",
            "upper": "Superior",
        },
        labels={"sex": {"1": "male", "2": "female"}},
        outcome="IHD",
        measure="Deaths",
    )
    assert used(rows, "year", "outcome", "measure", "group:sex") == {(2018, "ihd", "deaths", "female"): 10.5}
    assert rows["se"][0] == pytest.approx(2)


def test_an_unknown_column_is_added_up_only_on_request(ingest):
    text = "year,outcome,measure,area,value,se\n2018,ihd,deaths,north,1,3\n2018,ihd,deaths,south,2,4\n"
    with pytest.raises(InputError, match=r"differ in the column area.*sum_over: area"):
        ingest(text)
    assert ingest(text, sum_over="area")[["value", "se"]].to_numpy().tolist() == [[3, 7]]
    apart = {"attribution": {"burden_errors": "independent"}}
    assert ingest(text, sum_over="area", settings=apart)["se"].tolist() == [5]
    assert ingest(text + "2018,ihd,deaths,Total,3,5\n", sum_over="area")["value"].tolist() == [3]
    rows = ingest(text, select={"area": "South"})
    assert rows["value"].tolist() == [2]
    assert rows[["group:sex", "group:age", "from:age"]].isna().all(axis=None)


def test_a_total_under_another_name_is_not_added_to_its_parts(ingest):
    text = "area,deaths\nNorth,40\nSouth,60\nNational,100\n"
    with pytest.raises(InputError, match="'National' holds as much as all the others"):
        ingest(text, sum_over="area", year=2018, outcome="ihd")
    assert ingest(text, {"area": ["North", "South"]}, year=2018, outcome="ihd")["value"].sum() == 100
    assert ingest(text, {"area": ["North", "South", "National"]}, year=2018, outcome="ihd")["value"].sum() == 200


def test_levels_that_are_bands_take_finer_ones(ingest):
    groups = {"age": ["25-44", "45+"]}
    assert used(ingest(plain("male,25-34,1", "male,35-44,2"), groups), "group:age") == {"25-44": 3}
    with pytest.raises(InputError, match="do not fill 25-44"):
        ingest(plain("male,25-29,1", "male,35-44,2"), groups)


def test_ages_that_are_no_group_are_added_up_unless_they_have_a_gap(ingest):
    assert ingest(plain("male,25-44,1", "male,45+,2"), {})["value"].tolist() == [3]
    with pytest.raises(InputError, match=r"25-29 and 45\+ leave a gap"):
        ingest(plain("male,25-29,1", "male,45+,2"), {})


def test_two_files_cannot_hold_the_same_people(ingest, project):
    project.write("more.csv", "year,outcome,measure,age,value\n2018,ihd,deaths,30-34,1\n")
    both = {"burden": ["counts.txt", "more.csv"]}
    assert len(ingest(plain("male,45+,1"), settings=both)) == 2
    with pytest.raises(InputError, match=r"counts\.txt, row 2, and more\.csv, row 2"):
        ingest(plain("male,25-44,1"), settings=both)


def test_a_population_table(ingest):
    rows = ingest("year,sex,age,population\n2018,male,45+,1000\n", table="population_rows")
    assert used(rows, "year", "group:age") == {(2018, "45+"): 1000}
    assert "outcome" not in rows


def test_deaths_and_populations_are_never_taken_for_each_other(ingest):
    both = "year,deaths,population\n2018,7,1000\n"
    assert ingest(both, outcome="ihd")["value"].tolist() == [7]
    assert ingest(both, table="population_rows")["value"].tolist() == [1000]
    with pytest.raises(InputError, match="no column 'value'"):
        ingest("year,population\n2018,1000\n", outcome="ihd", measure="deaths")
    with pytest.raises(InputError, match="no population size"):
        ingest(plain("male,45+,1"), table="population_rows")


@settings(max_examples=10, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.integers(0, 500), min_size=20, max_size=20), st.sets(st.integers(26, 44)))
def test_however_a_band_is_split_its_total_stays(ingest, counts, cuts):
    bands = itertools.pairwise(sorted({25, 45, *cuts}))
    rows = ingest(plain(*(f"male,{low}-{high - 1},{sum(counts[low - 25 : high - 25])}" for low, high in bands)))
    assert used(rows, "group:age") == {"25-44": sum(counts)}


def wonder(rows, *query, by=("Sex", "Ten-Year Age Groups", "Race"), delimiter="\t"):
    """Each row is its labels, then deaths and population. A row with an empty label is a total."""
    lines = [['"Notes"', *(f'"{name}{code}"' for name in by for code in ("", " Code")), "Deaths", "Population"]]
    for *labels, deaths, people in rows:
        cells = [f'"{label}"' if label else "" for label in labels for _ in range(2)]
        lines.append(["" if all(labels) else '"Total"', *cells, str(deaths), str(people)])
    notes = ["---", "Dataset: Underlying Cause of Death, 1999-2020", "Query Parameters:", *query, "---", "Caveats:"]
    return "\r\n".join([*(delimiter.join(line) for line in lines), *(f'"{note}"' for note in notes)])


DEATHS = [
    ("Female", "25-34 years", "White", 100, 1000),
    ("Female", "25-34 years", "Asian", "Suppressed", 200),
    ("Female", "25-34 years", "Not Stated", 20, "Not Applicable"),
    ("Female", "25-34 years", "", 123, 1200),
    ("Female", "Not Stated", "White", 11, "Not Applicable"),
    ("Male", "85+ years", "White", 300, 3000),
    ("", "", "", 434, 4200),
]


@pytest.mark.parametrize("delimiter", ["\t", ","])
def test_a_wonder_export(ingest, delimiter):
    text = wonder(DEATHS, "Year/Month: 2018", delimiter=delimiter)
    rows = ingest(text, outcome="ihd")
    assert used(rows, "year", "measure", "group:sex") == {
        (2018, "deaths", "female"): 125,
        (2018, "deaths", "male"): 300,
    }
    assert used(rows, "group:sex", column="suppressed") == {"female": 1, "male": 0}
    assert rows.loc[rows["status"] == "unknown_group", "value"].tolist() == [11]
    assert used(ingest(text, table="population_rows"), "group:sex") == {"female": 1200, "male": 3000}
    assert used(ingest(text, {}, outcome="ihd"), "year") == {2018: 436}


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        (["Year/Month: 2017; 2018"], "not one whole year"),
        ([], "cover Underlying Cause of Death, 1999-2020"),
        (["Year/Month: Jan., 2018; Feb., 2018"], "part of a year"),
        (["Year/Month: 2016"], "year: no row has '2018'"),
        (
            ["Year/Month: 2018", "Show Suppressed: False", "---", "Rows with suppressed Deaths are hidden."],
            "hidden or cut off",
        ),
    ],
)
def test_the_notes_of_a_wonder_export_are_heeded(ingest, query, cause):
    with pytest.raises(InputError, match=cause):
        ingest(wonder(DEATHS, *query), outcome="ihd", year=2018)


def test_a_wonder_export_that_was_cut_short_is_refused(ingest):
    with pytest.raises(InputError, match="hidden or cut off"):
        ingest(wonder(DEATHS).partition('"---"')[0], outcome="ihd", year=2018)
    women = wonder(DEATHS[:3]).partition('"---"')[0]
    with pytest.raises(InputError, match="cut short, and the sum over Sex"):
        ingest(women, {}, outcome="ihd", year=2018)


def test_zeros_that_wonder_hides_are_put_back(ingest):
    rows = ingest(wonder(DEATHS, "Year/Month: 2018", "Show Zero Values: False"), outcome="ihd")
    assert used(rows, "group:sex", "from:age") == {
        ("female", 25): 125,
        ("female", 85): 0,
        ("male", 25): 0,
        ("male", 85): 300,
    }


def test_a_sex_and_a_running_year_in_wonder(ingest):
    text = wonder([("2023 (provisional)", 10, 1), ("2024 (provisional and partial)", 3, 1)], "Sex: Male", by=["Year"])
    assert used(ingest(text, outcome="ihd"), "year", "group:sex") == {(2023, "male"): 10}


def test_places_and_causes_in_wonder_are_not_added_unasked(ingest):
    states = wonder([("Ohio", 10, 1), ("Utah", 20, 1)], "Year/Month: 2018", by=["State"])
    with pytest.raises(InputError, match=r"select: {State: Ohio}"):
        ingest(states, outcome="ihd")
    assert ingest(states, outcome="ihd", sum_over="state")["value"].tolist() == [30]

    def causes(names, *query):
        return wonder([(name, 10, 1) for name in names], "Year/Month: 2018", *query, by=["ICD-10 113 Cause List"])

    parts = ["Acute infarction (I21-I22)", "Chronic disease (I20,I25)"]
    with pytest.raises(InputError, match="several causes"):
        ingest(causes(parts), outcome="ihd")
    assert ingest(causes(parts, "ICD-10 Codes: I20-I25"), outcome="ihd")["value"].tolist() == [20]
    with pytest.raises(InputError, match="overlap"):
        ingest(causes([*parts, "Ischemic (I20-I25)"], "ICD-10 Codes: I20-I25"), outcome="ihd")
    with pytest.raises(InputError, match="several values"):
        ingest(causes(parts), table="population_rows")


def by_cause(codes, *query):
    text = wonder([(name, 10, 1) for name in codes], "Year/Month: 2018", *query, by=["Cause of death"])
    for name, code in codes.items():
        text = text.replace(f'"{name}"\t"{name}"', f'"{name}"\t"{code}"')
    return text


@pytest.mark.parametrize(
    "codes",
    [
        {"Viral pneumonia, unspecified": "J12.9", "Pneumonia, unspecified": "J18.9"},
        {"Mitral stenosis": "I05.0", "Mitral stenosis with insufficiency": "I05.2"},
        {"Other vitamin B12 deficiency anaemias": "D51.8", "Vitamin B12 deficiency anaemia": "D51.9"},
    ],
)
def test_causes_with_codes_of_their_own_are_apart_whatever_their_names(ingest, codes):
    assert ingest(by_cause(codes, "ICD-10 Codes: A00-J99"), outcome="ihd")["value"].tolist() == [20]


def test_a_column_of_codes_shows_that_causes_are_nested(ingest):
    text = by_cause({"Cerebrovascular diseases": "I60-I69", "Cerebral infarction": "I63"}, "ICD-10 Codes: I00-I99")
    with pytest.raises(InputError, match="overlap"):
        ingest(text, outcome="ihd")


@pytest.mark.parametrize("mark", ["", "#"])
def test_a_cause_can_be_named_without_the_mark_that_starts_a_comment(ingest, mark):
    text = by_cause({"#Diabetes (E10-E14)": "GR113-046", "#Septicemia (A40-A41)": "GR113-010"})
    entry = {"file": "counts.txt", "outcomes": {f"{mark}Diabetes (E10-E14)": "ihd"}}
    assert ingest(text, settings={"burden": entry})["value"].tolist() == [10]


AGES = {"25-34 years": 1, "35-44 years": 2, "25-49 years": 7, "45-49 years": 4, "50+ years": 8, "45+ years": 12}
AGES |= {"All ages": 15, "Age-standardized": 99}


def gbd(ages=AGES, places=("Chile",), causes=("Ischemic heart disease",), with_ids=False):
    sexes, metrics = {"Male": 1, "Female": 10, "Both": 11}, {"Number": 1, "Rate": 0.37}
    rows = pd.DataFrame(
        itertools.product(["DALYs (Disability-Adjusted Life Years)"], places, sexes, ages, causes, metrics),
        columns=["measure", "location", "sex", "age", "cause", "metric"],
    )
    value = rows["age"].map(ages) * rows["sex"].map(sexes) * rows["metric"].map(metrics)
    if with_ids:
        ids = rows.apply(lambda column: column.factorize()[0] + 1).add_suffix("_id")
        rows = pd.concat([ids, rows.add_suffix("_name")], axis=1)
    return rows.assign(year=2019, val=value, upper=value * 1.196, lower=value * 0.804).to_csv(index=False)


@pytest.mark.parametrize("with_ids", [False, True])
def test_a_gbd_export(ingest, project, with_ids):
    with zipfile.ZipFile(project / "download.zip", "w") as archive:
        archive.writestr("IHME-GBD_DATA-1.csv", gbd(with_ids=with_ids))
        archive.writestr("citation.txt", "Made up")
    rows = ingest("", file="download.zip", outcome="ihd")
    assert used(rows, "measure", "group:sex") == {("dalys", "female"): 150, ("dalys", "male"): 15}
    assert used(rows, "from:age") == {25: 11, 35: 22, 45: 44, 50: 88}
    assert rows["se"].tolist() == pytest.approx(rows["value"] / 10)


@pytest.mark.parametrize("ages", [AGES, {age: AGES[age] for age in list(AGES)[:-2]}, {"All ages": 15}])
def test_gbd_without_groups_counts_everyone_once(ingest, ages):
    assert used(ingest(gbd(ages), {}), "year") == {2019: 165}


def test_gbd_totals_alone_mean_that_the_file_lacks_the_group(ingest):
    rows = ingest(gbd({"All ages": 15}))
    assert used(rows, "group:sex") == {"female": 150, "male": 15}
    assert rows["group:age"].isna().all()


def test_ages_that_gbd_omits_are_zero_only_where_a_total_proves_it(ingest):
    assert used(ingest(gbd({"45+ years": 12, "All ages": 12})), "group:age") == {"25-44": 0, "45+": 132}
    assert used(ingest(gbd({"45+ years": 12, "All ages": 13})), "group:age") == {"45+": 132}
    with pytest.raises(InputError, match="25-49 years straddles"):
        ingest(gbd({"25-49 years": 7, "50+ years": 8, "All ages": 15}))


def test_gbd_locations_rates_and_risks(ingest):
    with pytest.raises(InputError, match=r"Chile, Peru.*select: {location: Chile}"):
        ingest(gbd(places=["Chile", "Peru"]))
    assert used(ingest(gbd(places=["Chile", "Peru"], with_ids=True), select={"location": "peru"}), "year") == {
        2019: 165
    }
    with pytest.raises(InputError, match="only Percent, Rate, and no counts"):
        ingest(gbd().replace("Number", "Percent"))
    with pytest.raises(InputError, match="due to a risk"):
        ingest(gbd().replace("measure,", "rei,", 1))


@pytest.mark.parametrize(
    ("causes", "are_nested"),
    [
        (["Diabetes mellitus", "Diabetes mellitus type 2"], True),
        (["Stroke", "Intracerebral hemorrhage"], True),
        (["Cardiovascular diseases", "Ischemic heart disease"], True),
        (["All causes", "Falls"], True),
        (["Unintentional injuries", "Falls"], True),
        (["Cardiomyopathy and myocarditis", "Alcoholic cardiomyopathy"], True),
        (["Cardiovascular diseases", "Vascular intestinal disorders"], False),
        (["Diabetes mellitus type 1", "Diabetes mellitus type 2"], False),
        (["Hodgkin lymphoma", "Non-Hodgkin lymphoma"], False),
        (["Diabetes mellitus type 2", "Chronic kidney disease due to diabetes mellitus type 2"], False),
    ],
)
@pytest.mark.parametrize("outcomes", ["aa", "ab"])
def test_nested_causes_are_never_added(project, causes, are_nested, outcomes):
    project.write("gbd.csv", gbd({"All ages": 1}, causes=causes))
    config = Config(
        burden={"file": "gbd.csv", "outcomes": dict(zip(causes, outcomes, strict=True))},
        risks={"bmi": {"exposure": "bmi", "outcomes": dict.fromkeys(outcomes, RATIO)}},
    )
    if are_nested:
        with pytest.raises(InputError, match="overlap"):
            ingest_burden(config)
    else:
        assert ingest_burden(config)["burden_rows"]["value"].sum() == 22


def test_nested_causes_are_found_across_files(project):
    project.write("a.csv", gbd({"All ages": 1}, causes=["Non-communicable diseases"]))
    project.write("b.csv", gbd({"All ages": 1}, causes=["Peptic ulcer disease"]))
    project.write("c.csv", wonder(DEATHS, "Year/Month: 2018", "ICD-10 Codes: I00-I99 (Circulatory)"))
    project.write("d.csv", wonder(DEATHS, "Year/Month: 2018", "ICD-10 Codes: I60-I69 (Cerebrovascular)"))
    for files in ("ab", "cd"):
        burden = [{"file": f"{name}.csv", "outcome": name} for name in files]
        risks = {name: {"exposure": "bmi", "outcomes": {name: RATIO}} for name in files}
        ingest_burden(Config(burden=burden, risks=risks))
        with pytest.raises(InputError, match="overlap, so the total of the joint set both"):
            ingest_burden(Config(burden=burden, risks=risks, joint={"both": {"risks": list(files)}}))
        with pytest.raises(InputError, match="overlap, so the total of the risk bmi"):
            both = {"exposure": "bmi", "outcomes": dict.fromkeys(files, RATIO)}
            ingest_burden(Config(burden=burden, risks={"bmi": both}))


@pytest.mark.parametrize(
    "rows",
    [
        ["F,45+,4", "M,45+,6", "T,45+,10"],
        ["male,45+,4", "female,45+,6", ",45+,10"],
        ["male,25-44,4", "male,45+,6", "male,,10"],
    ],
)
def test_a_total_of_the_sexes_or_ages_is_not_added_to_them(ingest, rows):
    with pytest.raises(InputError, match="looks like their total"):
        ingest(plain(*rows), {})


def test_a_sex_or_band_that_holds_half_is_no_total(ingest):
    for rows in (["female,45+,5", "male,45+,4", "unknown,45+,1"], ["male,<25,1", "male,25-44,4", "male,45+,5"]):
        assert ingest(plain(*rows), {})["value"].tolist() == [10]


@pytest.mark.parametrize(("right", "slip"), [("male", "mael"), ("stroke", "strok")])
def test_a_slip_does_not_drop_a_row_from_a_sum(ingest, right, slip):
    text = "area,outcome,sex,deaths\na,stroke,male,1\nb,stroke,male,3\n" + "c,stroke,male,9\n".replace(right, slip)
    with pytest.raises(InputError, match=f"some have '{slip}' for '{right}'"):
        ingest(text, {"sex": ["male"]}, ["stroke"], year=2018, sum_over="area")


@pytest.mark.parametrize("last", ["Feb., 2024 (provisional and partial)", "Feb., 2024"])
def test_months_of_a_running_year_do_not_pass_for_the_year(ingest, last):
    months = [*(f"{month}., 2023" for month in calendar.month_abbr[1:]), "Jan., 2024", last]
    assert used(ingest(wonder([(month, 10, 1) for month in months], by=["Month"]), outcome="ihd"), "year") == {
        2023: 120
    }


def test_all_years_of_the_provisional_dataset_do_not_pass_for_its_first(ingest):
    with pytest.raises(InputError, match="not one whole year"):
        ingest(wonder(DEATHS).replace("1999-2020", "2018 through Last Week"), outcome="ihd")
