"""A synthetic study that uses many features at once, against a separate calculation from docs/methods.md.

`figures` computes every result as a plain function of `moves`, which says how far each source of error is moved: a
parameter in standard errors, or a PSU's weights as a share. Standard errors are its numerical derivatives.
"""

import functools
import itertools
import math
from collections import defaultdict

import numpy as np
import pandas as pd
import pytest

from burdenflow import analyse
from examples import row, saved

Z = 1.959964
YEARS = (2020, 2022)
INCOMES, BANDS = ["low", "middle", "high"], ["20-59", "60+"]
STARTS = np.array([0, 1, *range(5, 95, 5)])
AGES = ["0", "1-4", *(f"{start}-{start + 4}" for start in STARTS[2:-1]), "90+"]
IN_BAND = 1.0 * np.array([(STARTS >= 20) & (STARTS < 60), STARTS >= 60])
STANDARD = np.array([0.7, 0.3])
SALES = {2020: 2.0, 2022: 2.4}
RATIOS = {
    "drink": (1.1, 1.05, 1.16),
    "former": (1.5, 1.2, 1.9),
    "bmi": (1.3, 1.2, 1.4),
    "smoker": (2.0, 1.7, 2.4),
    "smoker, ylls": (2.5, 2.0, 3.1),
    "air": (1.2, 1.1, 1.3),
}
AIR_MEAN, AIR_VARIANCE, AIR_N = 18, 16, 50
RISKS = ("alcohol", "bmi", "smoking", "air", "work")
STRATA, PSUS = 2, 3


def people(seed, n=360):
    random, cluster = np.random.RandomState(seed), np.arange(n) % (STRATA * PSUS)
    status = random.choice(["never", "former", "current"], n, p=[0.15, 0.15, 0.7])
    frame = {
        "stratum": cluster // PSUS,
        "psu": cluster,
        "weight": random.uniform(200, 2000, n).round(),
        "age": random.randint(20, 90, n),
        "income": random.choice(INCOMES, n),
        "status": status,
        "drinks": random.gamma(1.3, 1 + cluster / 10) * (status == "current"),
        "bmi": np.where(random.rand(n) < 0.1, np.nan, random.normal(26 + cluster / 3, 4)),
        "smoking": np.where(random.rand(n) < 0.2 + cluster / 30, "smoker", "no"),
    }
    return pd.DataFrame(frame)


SAMPLES = {"exam": people(0), 2020: people(1), 2022: people(2)}


def counts(year):
    """People, deaths from all causes and deaths from the two outcomes, as ages × incomes."""
    alive = np.outer(50_000 - 300 * STARTS, [1, 2, 1.5]) * (1 + (year - 2020) / 50)
    dead = (alive * np.outer(2e-4 * np.exp(0.075 * STARTS), [1.5, 1, 0.8]) * (1 - (year - 2020) / 40)).round()
    return {"population": alive, "all": dead, "ihd": dead // 4, "poisoning": dead // 40}


def table(name):
    cells = pd.MultiIndex.from_product([YEARS, AGES, INCOMES], names=["year", "age", "income"]).to_frame(index=False)
    return cells.assign(value=np.ravel([counts(year)[name] for year in YEARS]))


def ratio(name):
    return {"rr": RATIOS[name][0], "ci": RATIOS[name][1:]}


def config(folder):
    def sample(name, *variables):
        return {
            "files": saved(SAMPLES[name], folder / f"{name}.csv"),
            "design": {"weight": "weight", "strata": "stratum", "psu": "psu"},
            "variables": {each: each for each in ("age", "income", *variables)},
        }

    air = pd.DataFrame({"variable": ["air"], "mean": AIR_MEAN, "variance": AIR_VARIANCE, "n": AIR_N})
    both = {"exam": sample("exam", "status", "drinks", "bmi"), "air": {"summaries": saved(air, folder / "air.csv")}}
    alcohol = {
        "exposure": "drinks",
        "reference": 0,
        "calibrate": {"mean": SALES},
        "split": {"former": 'status == "former"', "drinker": "x > 0"},
        "scenarios": {"tax": {"scale": "cut"}},
        "outcomes": {
            "ihd": ratio("drink") | {"per": 1, "except": {"for": {"status": "former"}} | ratio("former")},
            "poisoning": {"fraction": 1},
        },
    }
    smoking = {
        "levels": {"smoker": ratio("smoker")},
        "measures": {"ylls": {"levels": {"smoker": ratio("smoker, ylls")}}},
    }
    quitting = {"move": {"from": "smoker", "to": "no", "share": "cut"}}
    links = [("alcohol", "bmi", 0.2), ("smoking", "air", 0.3)]
    deaths = pd.concat(table(name).assign(outcome=name, measure="deaths") for name in ("ihd", "poisoning"))
    return {
        "constants": {"lowest": {"value": 22, "ci": [21.9, 22.1]}, "cut": {"value": 0.8, "ci": [0.78, 0.82]}},
        "surveys": {year: {"samples": both | {"interview": sample(year, "smoking")}} for year in YEARS},
        "groups": {"age": {"breaks": [20, 60]}, "income": INCOMES},
        "risks": {
            "alcohol": alcohol,
            "bmi": {"exposure": "bmi", "reference": "lowest", "outcomes": {"ihd": ratio("bmi") | {"per": 5}}},
            "smoking": {"exposure": "smoking", "reference": "no", "scenarios": {"quit": quitting}}
            | {"outcomes": {"ihd": smoking}},
            "air": {"exposure": "air", "reference": 5, "outcomes": {"ihd": ratio("air") | {"per": 10}}},
            "work": {"outcomes": {"ihd": {"fraction": 0.1, "ci": [0.05, 0.15], "where": "age < 60"}}},
        },
        "joint": {
            "together": {
                "risks": list(RISKS),
                "mediation": [{"risk": a, "through": b, "outcome": "ihd", "share": s} for a, b, s in links],
                "scenarios": {"package": {"alcohol": "tax", "smoking": "quit"}},
            }
        },
        "methods": ["empirical"],
        "inequality": "income",
        "attribution": {"borrow_across": ["age", "income"]},
        "burden": saved(deaths, folder / "deaths.csv"),
        "all_causes": saved(table("all").assign(measure="deaths"), folder / "all.csv"),
        "years_lost": {"table": saved(pd.DataFrame({"age": [0, 100], "ex": [90, 10]}), folder / "life.csv")},
        "rates": {
            "population": saved(table("population"), folder / "people.csv"),
            "standards": [],
            "own_standard": dict(zip(BANDS, STANDARD.tolist(), strict=True)),
        },
    }


@functools.cache
def columns(sample):
    frame = SAMPLES[sample]
    cell = 3 * (frame["age"] >= 60) + frame["income"].map(INCOMES.index)
    return {name: frame[name].to_numpy() for name in frame} | {"cell": cell.to_numpy(int)}


def weights(sample, moves):
    own = columns(sample)
    return own["weight"] * (1 + np.array([moves[sample, psu] for psu in range(STRATA * PSUS)])[own["psu"]])


def direct(ratios, share):
    return 1 + (ratios - 1) * (1 - share)


def life_expectancy(rates):
    widths, lived = np.diff(STARTS), np.where(STARTS[:-1] == 0, 0.1, 0.5)
    dying = widths * rates[:-1] / (1 + widths * (1 - lived) * rates[:-1])
    alive = np.cumprod([1, *(1 - dying)])
    return np.sum(widths * alive[:-1] * (1 - dying + lived * dying)) + alive[-1] / rates[-1]


def fractions(year, measure, moves):
    """Of heart disease, as bands × incomes."""
    rr = {name: r * (high / low) ** (moves[name] / (2 * Z)) for name, (r, low, high) in RATIOS.items()}
    cut, lowest = 0.8 + 0.02 * moves["cut"] / Z, 22 + 0.1 * moves["lowest"] / Z

    def mean(sample, values, known=True):
        w, cell = weights(sample, moves) * known, columns(sample)["cell"]
        return (np.bincount(cell, w * np.nan_to_num(values)) / np.bincount(cell, w)).reshape(2, 3)

    exam = columns("exam")
    is_former, has_bmi = exam["status"] == "former", ~np.isnan(exam["bmi"])
    drinks = exam["drinks"] * SALES[year] / np.average(exam["drinks"], weights=weights("exam", moves))
    drink, taxed = (np.where(is_former, rr["former"], rr["drink"] ** x) for x in (drinks, cut * drinks))
    bmi = rr["bmi"] ** (np.maximum(exam["bmi"] - lowest, 0) / 5)
    excess = mean(year, columns(year)["smoking"] == "smoker") * (
        rr["smoker, ylls" if measure == "ylls" else "smoker"] - 1
    )
    smoke, quit_ = 1 + excess, 1 + (1 - cut) * excess
    beta = math.log(rr["air"]) / 10
    air_mean = AIR_MEAN + moves["air mean"] * math.sqrt(AIR_VARIANCE / AIR_N)
    air_variance = AIR_VARIANCE * (1 + moves["air variance"] * math.sqrt(2 / (AIR_N - 1)))
    air = math.exp(beta * (air_mean - 5)) * (1 + beta**2 * air_variance / 2)
    work = np.array([[1 / (0.9 - 0.05 * moves["work"] / Z)], [1]])

    @functools.cache
    def paf(risks):
        own = direct(drink, 0.2 * ("bmi" in risks)) ** ("alcohol" in risks) * bmi ** ("bmi" in risks)
        others = direct(smoke, 0.3 * ("air" in risks)) ** ("smoking" in risks) * air ** ("air" in risks)
        return 1 - 1 / (mean("exam", own, has_bmi) * others * work ** ("work" in risks))

    def shapley(risk):
        others = [each for each in RISKS if each != risk]
        subsets = [frozenset(each) for size in range(5) for each in itertools.combinations(others, size)]
        return sum((paf(each | {risk}) - paf(each)) / (5 * math.comb(4, len(each))) for each in subsets)

    moved = np.maximum(bmi * (taxed / direct(taxed, 0.2)) / (drink / direct(drink, 0.2)), 1)
    in_exam = mean("exam", direct(taxed, 0.2) * moved, has_bmi) / mean("exam", direct(drink, 0.2) * bmi, has_bmi)
    in_interview = direct(quit_, 0.3) / direct(smoke, 0.3)
    return {
        "alcohol": 1 - 1 / mean("exam", drink),
        "tax": 1 - mean("exam", taxed) / mean("exam", drink),
        "former": mean("exam", (drink - 1) * is_former) / mean("exam", drink),
        "together": paf(frozenset(RISKS)),
        "package": 1 - in_exam * in_interview * np.maximum(quit_ / smoke / in_interview, 1 / air),
        **{f"share of {risk}": shapley(risk) for risk in RISKS},
    }


def of_year(year, moves):
    """Each figure under its table, its column, and the keys of its row."""
    given, found = counts(year), {}
    alive, dead, ihd, poisoning = (IN_BAND @ given[name] for name in ("population", "all", "ihd", "poisoning"))
    f = fractions(year, "deaths", moves)

    def add(name, column, value, **keys):
        found[name, column, *({"year": str(year)} | keys).items()] = value

    rows = [("alcohol", "paf"), ("alcohol", "tax"), ("together", "paf"), ("together", "package")]
    for risk, scenario in rows:
        keys = {"risk": risk, "scenario": scenario}
        cells = f[risk] * ihd + poisoning if scenario == "paf" else f[scenario] * ihd
        rates = (cells.sum(axis=1) / dead.sum(axis=1)) @ IN_BAND
        mortality = given["all"].sum(axis=1) / given["population"].sum(axis=1)
        gain = life_expectancy(mortality * (1 - rates)) - life_expectancy(mortality)
        add("life_expectancy", "gain", gain, income="all", **keys)
        keys |= {"outcome": "all", "measure": "deaths"}
        add("attributable", "attributable", cells.sum(), income="all", **keys)
        add("attributable", "attributable", cells[1, 0], income="low", age="60+", **keys)
        add("attributable", "share_of_all", cells[:, 2].sum() / dead[:, 2].sum(), income="high", **keys)
        rate = 1e5 * STANDARD @ (cells / alive)
        add("rates", "rate", rate[1], income="middle", standard="own", **keys)
        if scenario == "paf":
            share = alive.sum(axis=0) / alive.sum()
            slope, start = np.polyfit(share.cumsum() - share / 2, rate, 1, w=np.sqrt(share))
            keys = {"risk": risk, "outcome": "all", "measure": "deaths", "income": "all"}
            add("inequality", "estimate", slope, index="sii", **keys)
            add("inequality", "estimate", (start + slope) / start, index="rii", **keys)
    keys = {"outcome": "ihd", "measure": "deaths", "income": "all"}
    add("split", "attributable", np.sum(f["former"] * ihd), risk="alcohol", part="former", **keys)
    for risk in RISKS:
        add("shapley", "attributable", np.sum(f[f"share of {risk}"] * ihd), risk=risk, **keys)
    lost = IN_BAND @ (given["ihd"] * (90 - 0.8 * np.append(STARTS[:-1] + np.diff(STARTS) / 2, 94))[:, None])
    ylls = np.sum(fractions(year, "ylls", moves)["together"] * lost)
    add("attributable", "attributable", ylls, risk="together", **keys | {"measure": "ylls"})
    return found


def figures(moves):
    before, after = (of_year(year, defaultdict(float, moves)) for year in YEARS)
    pairs = zip(before.items(), after.values(), strict=True)
    changes = {("changes", "change", *key[3:]): b - a for (key, a), b in pairs if key[1] == "attributable" == key[0]}
    return before | after | changes


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """Our own figures, beside the row that should hold each."""
    tables, central = analyse(config(tmp_path_factory.mktemp("study"))), figures({})

    def slope(source, step=1e-4):
        down, up = (np.array(list(figures({source: sign * step}).values())) for sign in (-1, 1))
        return (up - down) / (2 * step)

    survey = slope("air mean") ** 2 + slope("air variance") ** 2
    for sample in SAMPLES:
        by_psu = np.array([slope((sample, psu)) for psu in range(STRATA * PSUS)]).reshape(STRATA, PSUS, -1)
        survey += PSUS * by_psu.var(axis=1, ddof=1).sum(axis=0)
    risk = sum(slope(name) ** 2 for name in [*RATIOS, "work"]) + slope("cut", Z) ** 2 + slope("lowest", Z) ** 2
    return [
        (key, value, math.sqrt(a), math.sqrt(b), row(tables[key[0]], **dict(key[2:])))
        for (key, value), a, b in zip(central.items(), survey, risk, strict=True)
    ]


def test_estimates(results):
    found = {key: theirs[key[1]] for key, *_, theirs in results}
    assert found == pytest.approx({key: value for key, value, *_ in results}, rel=1e-6)


@pytest.mark.parametrize("column", ["se", "se_survey", "se_risk"])
def test_standard_errors(results, column):
    found, expected = {}, {}
    for key, _, survey, risk, theirs in results:
        if column in theirs and key[1] != "share_of_all":
            found[key] = theirs[column]
            expected[key] = {"se": math.hypot(survey, risk), "se_survey": survey, "se_risk": risk}[column]
    assert found == pytest.approx(expected, rel=5e-3)
