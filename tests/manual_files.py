"""Synthetic files under the names, and in the layouts, that the manual's configs read."""

import gzip
import itertools
import json
import re
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import shapefile
import xlsxwriter

SEXES = ["female", "male"]
REGIONS = ["north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"]
STARTS = [0, 1, *range(5, 90, 5)]
BANDS = ["0", *(f"{start}-{below - 1}" for start, below in itertools.pairwise(STARTS[1:])), "85+"]
OUTCOMES = ["ihd", "diabetes", "lung_cancer", "breast_cancer", "cirrhosis", "injury", "dependence", "asbestosis"]
CODES = ["I21.9", "C34.1", "E11.9", "E11.2", "N18.5", "C80", "R99", "J18.9"]
YEARS = [*range(2015, 2023), 2024, 2025]
# The design's weight, strata and PSUs, and some variables, as other surveys name them
ALIASES = {
    "weight": "WTMEC2YR ponde_f F_20MAS _LLCPWT wstep2 v005",
    "stratum": "SDMVSTRA est_sel EST_DIS _STSTR v022",
    "psu": "SDMVPSU upm UPM_DIS _PSU v021",
    "person": "SEQN FOLIO_I FOLIO_INT",
    "age": "RIDAGEYR _AGE80 v012",
    "bmi": "BMXBMI",
    "bmi_100": "_BMI5 v445",
    "sex_code": "RIAGENDR SEXVAR",
    "sbp": "BPXSY1 BPXSY2 BPXSY3",
    "drinks": "ALQ130",
}


def people(name, size=800):
    """Each file name has respondents of its own."""
    random = np.random.default_rng(list(name.encode()))
    age, sex = random.integers(15, 91, size), random.integers(0, 2, size)
    smoking, ever_drank = random.choice(["never", "former", "current"], size), random.random(size) < 0.85
    days = np.where(ever_drank, random.choice([0, 12, 52, 150, 365], size), np.nan)
    frame = pd.DataFrame(
        {
            "person": np.arange(size),
            "weight": random.uniform(2000, 6000, size).round(),
            "stratum": random.integers(1, 6, size),
            "psu": random.integers(1, 7, size),
            "sex": np.array(SEXES)[sex],
            "sex_code": 2 - sex,
            "age": age,
            "region": random.choice(REGIONS, size),
            "income": random.choice(["low", "middle", "high"], size),
            "born_in": random.choice(["Iran", "Turkey", "Iraq"], size, p=[0.5, 0.49, 0.01]),
            "bmi": random.gamma(36, 0.75, size).round(1),
            "sbp": random.normal(128, 15, size).round(),
            "ssb": random.gamma(1.2, 1.2, size).round(2),
            "fruit": random.gamma(2, 90, size).round(),
            "salt": random.gamma(9, 1, size).round(1),
            "hypertension": 1 * (random.random(size) < 0.3),
            "smoking": smoking,
            "age_at_quitting": np.where(
                smoking == "former", (age - random.random(size) * (age - 14) / 2).round(), np.nan
            ),
            "SMQ020": np.where(smoking == "never", 2, 1),
            "SMQ040": np.select([smoking == "former", smoking == "current"], [3, 1], np.nan),
            "ever_drank": 1 * ever_drank,
            "drinking_days": days,
            "drinks": np.where(days > 0, random.integers(1, 5, size), np.nan),
            "binge_days": np.where(days > 0, random.choice([0, 0, 0, 6], size), np.nan),
        }
    )
    frame["bmi_100"] = (100 * frame["bmi"]).round()
    return frame.assign(**{alias: frame[name] for name, aliases in ALIASES.items() for alias in aliases.split()})


def crossed(value=None, **levels):
    frame = pd.DataFrame(itertools.product(*levels.values()), columns=list(levels))
    return frame if value is None else frame.assign(value=value + np.arange(len(frame)) % 17)


def wide(path, columns, rows, value, separator=","):
    """`columns` hold numbers, and `rows` has the labels before them."""
    numbers = pd.DataFrame({column: value + np.arange(len(rows)) for column in columns})
    pd.concat([rows, numbers], axis=1).to_csv(path, index=False, sep=separator)


def sheet(path, title, rows):
    with xlsxwriter.Workbook(path) as book:
        page = book.add_worksheet(title)
        for number, row in rows.items():
            page.write_row(number - 1, 0, row)


def write_survey(path):
    frame = people("NHANES" if path.suffix.lower() == ".xpt" else path.name)
    short = frame[[name for name in frame if len(name) <= 8]]
    match path.suffix.lower():
        case ".csv":
            frame.to_csv(path, index=False)
        case ".dta":
            frame.to_stata(path, write_index=False)
        case ".xpt":
            pyreadstat.write_xport(short, str(path))
        case ".zip":
            pyreadstat.write_sav(frame.loc[:, ~frame.columns.str.startswith("_")], "households.sav")
            pyreadstat.write_xport(short, "people.xpt")
            with zipfile.ZipFile(path, "w") as archive:
                archive.write("people.xpt" if "XPT" in path.name else "households.sav")
        case _:
            raise NotImplementedError(f"The manual reads {path}. Add a synthetic file for it to {__file__}.")


def deaths(path, outcomes):
    by_age = dict(zip(BANDS, 15 + np.array(STARTS) ** 2 // 30, strict=True))
    frame = crossed(0, year=YEARS, outcome=outcomes, sex=SEXES, age=BANDS)
    frame.assign(deaths=frame.pop("value") + frame["age"].map(by_age)).to_csv(path, index=False)


def coded_deaths(path):
    crossed(20, year=[2022], outcome=CODES, sex=SEXES, age=BANDS, measure=["deaths"]).to_csv(path, index=False)


def all_deaths(path):
    frame = crossed(year=YEARS, sex=SEXES, age=BANDS)
    frame.assign(deaths=np.tile(400 + np.array(STARTS) ** 2 // 2, 2 * len(YEARS))).to_csv(path, index=False)


def curves(path):
    frame = crossed(cause_name=["Ischemic heart disease", "Stroke"], sex=["Both"], exposure=range(0, 151, 10))
    slopes = {"mean": 0.01, "lower": 0.006, "upper": 0.014}
    frame.assign(**{name: np.exp(slope * frame["exposure"]) for name, slope in slopes.items()}).to_csv(
        path, index=False
    )


def gbd(path):
    frame = crossed(
        900,
        measure=["DALYs (Disability-Adjusted Life Years)"],
        location=["Canada", "Mexico"],
        sex=["Female", "Male"],
        age=[f"{band} years" for band in BANDS[2:]],
        cause=["Ischemic heart disease", "Stroke"],
        metric=["Number"],
        year=[2022],
    ).rename(columns={"value": "val"})
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(
            "IHME-GBD.csv", frame.assign(upper=frame["val"] + 90, lower=frame["val"] - 70).to_csv(index=False)
        )


def one_cause(path):
    crossed(30, year=[2018, 2022], sex=SEXES, age=BANDS).rename(columns={"value": "deaths"}).to_csv(path, index=False)


def death_records(path):
    with path.open("wb") as file, shapefile.Writer(dbf=file) as writer:
        for name in ("CAUSABAS", "SEXO", "IDADE"):
            writer.field(name, "C", 4)
        for record in itertools.product(["E119", "I219"], "12", ["305", *map(str, range(420, 503))]):
            writer.record(*record)


def global_estimates(path):
    header = {6: [None, "Cause", "Male", None, "Female", None], 7: [None, None, *["25-44", "45+"] * 2]}
    sheet(path, "Global 2021", header | {10: [800, "Diabetes", 40, 900, 30, 950], 11: [1130, "IHD", 90, 990, 50, 970]})


def stacked(path):
    table = [["age", 2021, 2022], *([band, 30 + i, 32 + i] for i, band in enumerate(BANDS))]
    sheet(path, "Deaths", dict(enumerate(table, 4)) | dict(enumerate(table, 26)))


def squares():
    return [[[x, 0], [x, 1], [x + 1, 1], [x + 1, 0], [x, 0]] for x in range(len(REGIONS))]


def outlines(path):
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
        for name, ring in zip(REGIONS, squares(), strict=True)
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def zipped_outlines(path):
    with shapefile.Writer("provinces") as writer:
        writer.field("CODE", "C", 2)
        for code, ring in zip(["01", "02", "03"], squares(), strict=False):
            writer.poly([ring])
            writer.record(code)
    with zipfile.ZipFile(path, "w") as archive:
        for file in Path().glob("provinces.*"):
            archive.write(file)


def table(value, name="value", **levels):
    return lambda path: crossed(value, **levels).rename(columns={"value": name}).to_csv(path, index=False)


def un_population(path):
    wide(path, ["2021", "2022"], crossed(name=["Mexico", "Peru"], age=BANDS), 90, "\t")


def canadian_causes(path):
    cause = {"Leading causes of death (ICD-10) 16 17 18": ["Diabetes mellitus [E10-E14]", ""]}
    rows = pd.DataFrame(cause | {"Characteristics": ["Rank of leading causes of death", "Number of deaths"]})
    rows.assign(**{"2021": ["7", "6,987"], "2022": ["7", "7,120"]}).to_csv(path, index=False)


def spanish_population(path):
    dates = [f"1 de enero de {year}" for year in (2021, 2022)]
    frame = crossed(Provincias=["", "02 Albacete"], Sexo=["Mujeres", "Hombres"], Edad=BANDS, Periodo=dates)
    frame.assign(Total=np.where(frame["Provincias"] == "", "92.853", "1.207")).to_csv(path, index=False, sep=";")


def eurostat(path):
    frame = crossed(90_000, geo=["BE", "NL"], sex=SEXES, age=BANDS, TIME_PERIOD=[2022])
    path.write_bytes(gzip.compress(frame.rename(columns={"value": "OBS_VALUE"}).to_csv(index=False).encode()))


def life_table(path):
    rows = [["sex", "x", "ex"], *([sex, age, 85 - 0.9 * age] for sex in "FM" for age in STARTS)]
    sheet(path, "National", dict(enumerate(rows, 1)))


WRITERS = {
    "all_deaths.csv": all_deaths,
    "population.csv": table(90_000, year=YEARS, sex=SEXES, age=BANDS),
    "costs.csv": table(500, "cost", year=[2022], outcome=["ihd"], sex=SEXES, age=BANDS),
    "curves.csv": curves,
    "gbd_download.zip": gbd,
    "wonder_stroke.txt": one_cause,
    "ihd_deaths.txt": one_cause,
    "defweb22.csv": table(12, "CUENTA", PROVRES=[2, 6], SEXO=[1, 2], CAUSA=CODES, GRUPEDAD=BANDS),
    "DORS2019.dbf": death_records,
    "tabnet.csv": lambda path: wide(path, ["Masc", "Fem"], pd.DataFrame({"Faixa Etária det": BANDS}), 40),
    "popF.txt": un_population,
    "popM.txt": un_population,
    "pop.csv": lambda path: wide(path, [f"Pop{i}" for i in range(2, 27)], crossed(Country=[4020], Sex=[1, 2]), 90_000),
    "ghe2021_deaths_global.xlsx": global_estimates,
    "1310039401-eng.csv": canadian_causes,
    "deaths.xlsx": stacked,
    "population_by_province.csv": spanish_population,
    "tps00001.tsv": lambda path: path.write_text("indic_de,geo\\time\t2021 \t2022 \nJAN,BE\t3100000 \t3200000 p\n"),
    "demo_pjangroup.csv.gz": eurostat,
    "life_tables.xlsx": life_table,
    "regions.geojson": outlines,
    "boundaries.zip": zipped_outlines,
    "LLCP.ASC": lambda path: path.write_text("".join(f"01{'':9}{age}{'':6}{250:10}\n" for age in range(20, 90))),
}
"""By file name. Any other file is a survey."""


def write_file(path, config_text):
    """Several pages read a `deaths.csv`, so its causes follow the config."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.name != "deaths.csv":
        WRITERS.get(path.name, write_survey)(path)
    elif re.search(r"[A-Z]\d\d-[A-Z]\d\d", config_text):
        coded_deaths(path)
    else:
        deaths(path, OUTCOMES if "stroke.txt" in config_text else [*OUTCOMES, "stroke"])
