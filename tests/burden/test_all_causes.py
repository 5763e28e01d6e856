"""Skewed burden, the share of all deaths, life expectancy, and their masks."""

import numpy as np
import pandas as pd
import pytest

from burdenflow import InputError
from burdenflow.config.disclosure import Disclosure
from burdenflow.core.life_table import life_expectancy
from burdenflow.publish.masking import masked
from examples import RATIO, deaths, flags_of, row, saved, ssb, tables

STARTS = [0, 1, *range(5, 95, 5)]
BANDS = ["0", "1-4", *(f"{start}-{start + 4}" for start in STARTS[2:-1]), "90+"]
RATES = np.array([0.005, *(0.0001 * np.exp(0.085 * np.array(STARTS[1:])))])


@pytest.mark.parametrize("errors", ["together", "independent"])
@pytest.mark.parametrize("protective", [False, True])
def test_a_skewed_burden_widens_each_side_by_its_own_distance(tmp_path, errors, protective):
    counts = pd.DataFrame(
        [{"year": 2020, "outcome": "ihd", "measure": "ylds", "value": 1000, "lower": 250, "upper": 3200}]
    )
    risk = ssb(
        direction="harmful", outcomes={"ihd": {"rr": 0.8, "ci": [0.75, 0.85], "per": 1} if protective else RATIO}
    )
    found = tables(
        groups={}, risks={"ssb": risk}, burden=saved(counts, tmp_path / "d.csv"), attribution={"burden_errors": errors}
    )
    count = row(found["attributable"], outcome="ihd")
    near, far = sorted(abs(count[[f"fraction_{side}" for side in ("lower", "upper")]] / count["fraction"]))
    a, b = 1 - near, 0.75
    wanted = [1 - np.sqrt(a**2 + b**2 - (a * b) ** 2), 1 + np.hypot(far - 1, 2.2)]
    assert sorted(count[["lower", "upper"]] / count["attributable"]) == pytest.approx(wanted, rel=1e-3)
    assert count["se_burden"] == pytest.approx(abs(count["fraction"]) * 2950 / 3.92)


def by_forward_table(rates):
    alive, years = 1.0, 0.0
    for start, width, rate in zip(STARTS, np.diff(STARTS), rates, strict=False):
        lived = 0.1 if start == 0 else 0.5
        dead = alive * width * rate / (1 + width * (1 - lived) * rate)
        alive, years = alive - dead, years + width * (alive - dead + lived * dead)
    return years + alive / rates[-1]


def test_a_constant_death_rate_gives_its_inverse():
    assert life_expectancy(STARTS, [np.array([0.02])] * len(STARTS)) == pytest.approx(50)


@pytest.fixture
def national(tmp_path):
    def run(size=100_000, first=0, linked=0.2, **changes):
        people = pd.concat(
            pd.DataFrame({"year": 2020, "sex": sex, "age": BANDS, "value": size}) for sex in ("female", "male")
        )
        dead = people.assign(measure="deaths", value=np.tile(RATES * size, 2))
        return tables(
            burden=saved(dead.assign(outcome="ihd", value=dead["value"] * linked), tmp_path / "ihd.csv"),
            all_causes=saved(dead[dead.index >= first], tmp_path / "all.csv"),
            rates={"population": saved(people, tmp_path / "people.csv")},
            **changes,
        )

    return run


def test_the_share_of_all_deaths_and_the_gain_in_life_expectancy(national):
    found = national(years_lost={"table": "gbd_2019"})
    counts = found["attributable"].query("outcome == 'all' and scenario == 'paf' and sex == 'male'")
    for measure in ("deaths", "ylls"):
        total = row(counts, measure=measure, sex="male")
        shares = total[["share_of_all", "share_of_all_lower", "share_of_all_upper"]]
        assert list(shares) == pytest.approx(list(0.2 * total[["fraction", "fraction_lower", "fraction_upper"]]))
    averted = [
        0,
        *(row(counts, measure="deaths", sex="male", age=age)["share_of_all"] for age in ("20-44", "45-64", "65+")),
    ]
    table = row(found["life_expectancy"], sex="male")
    assert table["expectancy"] == pytest.approx(by_forward_table(RATES))
    assert table["gain"] == pytest.approx(
        by_forward_table(RATES * (1 - np.take(averted, np.digitize(STARTS, [20, 45, 65])))) - table["expectancy"]
    )
    assert 0 < table["lower"] < table["gain"] < table["upper"]
    assert "age" not in found["life_expectancy"]


@pytest.mark.parametrize(("changes", "missing"), [({"first": 5}, "all_causes"), ({"size": 100}, "rates.population")])
def test_a_note_says_what_the_life_table_lacks(national, changes, missing):
    found = national(**changes)
    assert "life_expectancy" not in found
    assert row(found["notes"], flag="no_life_table")["subject"] == missing


def test_linked_deaths_above_all_deaths_are_refused(national):
    with pytest.raises(InputError, match="more deaths in 2020 than all causes together"):
        national(linked=1.1)


def test_years_of_life_lost_and_parts_are_blank_wherever_their_deaths_are(tmp_path):
    counts = deaths()
    counts.loc[(counts["sex"] == "female") & counts["age"].isin(["20-34", "35-44"]), "value"] = 2
    risks = {"ssb": ssb(split={"heavy": "x > 2"})}
    found = tables(burden=saved(counts, tmp_path / "d.csv"), years_lost={"table": "gbd_2019"}, risks=risks)
    shown = masked(found, ["sex", "age"], Disclosure(), ylls_from_deaths=True)
    for name, column in (("attributable", "attributable"), ("rates", "rate"), ("split", "attributable")):
        blank = shown[name][column].isna().groupby(shown[name]["measure"]).agg(list)
        assert blank["ylls"] == blank["deaths"]
        assert any(blank["deaths"])
    assert "withheld" in flags_of(row(shown["attributable"], outcome="ihd", measure="ylls", sex="female", age="20-44"))
    assert row(shown["notes"], flag="small_counts_solvable")["value"] == 1
    assert "small_counts_solvable" not in set(
        masked(found, ["sex", "age"], Disclosure(strict=True)).get("notes", {"flag": []})["flag"]
    )
