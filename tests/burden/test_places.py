"""Smoothed areas, their differences from the nation, and the indices of inequality."""

import numpy as np
import pandas as pd
import pytest

from burdenflow import InputError
from examples import (
    BETA,
    RATIO,
    SMOKING,
    adults,
    by_cell,
    deaths,
    deaths_by_cell,
    flags_of,
    linearised_se,
    mean,
    row,
    saved,
    ssb,
    survey,
    tables,
)

AREAS, FIFTHS = [f"area {letter}" for letter in "abcdefghijkl"], ["poor", "middle", "rich"]
PEOPLE = survey(n=2400)
PEOPLE["area"] = np.random.RandomState(5).choice(AREAS[:-1], len(PEOPLE))
PEOPLE["wealth"] = np.random.RandomState(6).choice(FIFTHS, len(PEOPLE), p=[0.5, 0.3, 0.2])
PEOPLE["ssb"] *= (0.7 + PEOPLE["area"].map(AREAS.index) / 20) * (1.2 - PEOPLE["wealth"].map(FIFTHS.index) / 5)
GROUPS = {"sex": ["female", "male"], "age": {"breaks": [20, 45, 65]}}
SMOKERS = {"exposure": "smoking", "reference": "never", "outcomes": {"ihd": {"levels": SMOKING}}}


def for_each(group, levels, table):
    return pd.concat(table.assign(**{group: level}) for level in levels)


@pytest.fixture(scope="module")
def smoothed(tmp_path_factory):
    counts = saved(for_each("area", AREAS, deaths()), tmp_path_factory.mktemp("areas") / "deaths.csv")
    risks, joint = {"ssb": ssb(cap=8), "smoking": SMOKERS}, {"both": {"risks": ["ssb", "smoking"]}}
    areas = {"group": "area", "smooth": True}
    return tables(PEOPLE, groups=GROUPS | {"area": AREAS}, risks=risks, joint=joint, areas=areas, burden=counts)


def test_smoothing_keeps_the_nation_and_the_direct_estimates(smoothed):
    nation = smoothed["fractions"].query("area == 'all'").groupby("method")[["estimate", "se"]]
    np.testing.assert_allclose(nation.get_group("smoothed"), nation.get_group("empirical"))
    assert set(smoothed["attributable"]["method"]) == {"smoothed"}
    own = adults(PEOPLE).query("area == 'area c'")
    direct = row(smoothed["fractions"], risk="ssb", method="empirical", area="area c")
    assert direct["estimate"] == pytest.approx(1 - 1 / mean(own, np.exp(BETA * np.minimum(own["ssb"], 8))))


def test_an_area_with_nobody_is_flagged_and_leans_wholly_on_the_nation(smoothed):
    count = row(smoothed["attributable"], risk="ssb", outcome="ihd", area=AREAS[-1])
    assert "area_not_surveyed" in flags_of(count)
    assert count["se"] > row(smoothed["attributable"], risk="ssb", outcome="ihd", area=AREAS[5])["se"]
    weights = smoothed["smoothing"].query("risk == 'ssb'")["national_weight"]
    assert weights.iloc[-1] == 1
    assert weights.iloc[:-1].between(0.01, 0.9).all()


@pytest.mark.parametrize(("table", "whole", "key"), [("shapley", "both", "joint"), ("split", "smoking", "risk")])
def test_smoothed_parts_add_up(smoothed, table, whole, key):
    keys = ["outcome", "sex", "age", "area"]
    parts = smoothed[table][smoothed[table][key] == whole].groupby(keys)["attributable"].sum()
    total = smoothed["attributable"].query("risk == @whole and scenario == 'paf'").set_index(keys)["attributable"]
    np.testing.assert_allclose(parts, total[parts.index], equal_nan=False)


@pytest.mark.parametrize(
    ("levels", "risk", "words"),
    [
        (AREAS[:7], ssb(), "needs at least 8"),
        (AREAS, ssb(scenarios={"local": {"scale": 0, "where": 'area == "area a"'}}), "would spread it"),
    ],
)
def test_what_cannot_be_smoothed_is_refused(levels, risk, words):
    with pytest.raises(InputError, match=words):
        tables(PEOPLE, groups={"area": levels}, risks={"ssb": risk}, areas={"group": "area", "smooth": True})


def test_an_areas_difference_from_the_nation_shares_its_errors():
    def difference(people):
        people = people.assign(rr=np.exp(BETA * people["ssb"]))
        own = people.query("area == 'area a'")
        return 1 / mean(people, people["rr"]) - 1 / mean(own, own["rr"])

    risks = {"ssb": ssb(outcomes={"ihd": RATIO | {"ci": "none"}})}
    found = row(tables(PEOPLE, groups={"area": AREAS[:-1]}, risks=risks, areas="area")["areas"], area="area a")
    assert (found["difference"], found["se"]) == pytest.approx(
        (difference(PEOPLE), linearised_se(PEOPLE, difference)), rel=1e-5
    )


def line(values, sizes):
    shares = np.array(sizes) / sum(sizes)
    return np.polyfit(np.cumsum(shares) - shares / 2, values, 1, w=np.sqrt(shares))


def level_fractions(people):
    """For each level of wealth: the fraction in each cell."""
    levels = [people[people["wealth"] == level] for level in FIFTHS]
    return [{cell: 1 - 1 / m for cell, m in by_cell(own, np.exp(BETA * own["ssb"])).items()} for own in levels]


def test_the_gradient_of_fractions_weighted_by_the_nations_deaths(tmp_path):
    sizes, counts = adults(PEOPLE).groupby("wealth")["weight"].sum()[FIFTHS], deaths_by_cell()

    def fitted(people):
        return line(
            [sum(own[c] * counts[c] for c in counts) / sum(counts.values()) for own in level_fractions(people)], sizes
        )

    risks = {"ssb": ssb(outcomes={"ihd": RATIO | {"ci": "none"}})}
    found = tables(
        PEOPLE,
        groups=GROUPS | {"wealth": FIFTHS},
        risks=risks,
        inequality="wealth",
        burden=saved(deaths(), tmp_path / "d.csv"),
    )
    slope, ratio = (
        row(found["inequality"], outcome="ihd", quantity="fraction", index=index) for index in ("sii", "rii")
    )
    b, a = fitted(PEOPLE)
    assert (slope["estimate"], ratio["estimate"]) == pytest.approx((b, (a + b) / a))
    assert slope["se"] == pytest.approx(linearised_se(PEOPLE, lambda people: fitted(people)[0]), rel=1e-5)


def test_the_gradient_of_standardised_rates(tmp_path):
    counts = for_each("wealth", FIFTHS, deaths())
    people = counts.drop(columns=["outcome", "measure"]).assign(
        value=counts["wealth"].map({"poor": 4e4, "middle": 6e4, "rich": 9e4})
    )
    rates = {"population": saved(people, tmp_path / "p.csv"), "standards": "european"}
    found = tables(
        PEOPLE,
        groups=GROUPS | {"wealth": FIFTHS},
        inequality="wealth",
        burden=saved(counts, tmp_path / "d.csv"),
        rates=rates,
    )
    by_level = [row(found["rates"], outcome="ihd", standard="european", wealth=level)["rate"] for level in FIFTHS]
    assert row(found["inequality"], outcome="ihd", quantity="rate", index="sii")["estimate"] == pytest.approx(
        line(by_level, [4, 6, 9])[0]
    )


def test_a_relative_index_needs_a_positive_line():
    people = PEOPLE.assign(ssb=PEOPLE["ssb"] * (PEOPLE["wealth"] == "rich"))
    found = row(tables(people, groups={"wealth": FIFTHS}, inequality="wealth")["inequality"], index="rii")
    assert np.isnan(found["estimate"])
    assert "no_relative_index" in flags_of(found)
