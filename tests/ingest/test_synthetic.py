"""The synthetic files of the bundled examples."""

import hashlib
import json
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

from burdenflow.errors import InputError
from burdenflow.ingest.synthetic import country, death_register, health_surveys, region_outlines, write_synthetic

FIRST_RELEASE = {
    "burden.csv": "240eeb9f1504043042e348b9b8714d630d96559239d320806128097c3a451abb",
    "population.csv": "43caa3e7a19fb550c347aab1f876665fb44cdbb7c6c263505f05d97209602b43",
    "survey_2020.csv": "77d8d9199bc3e363a24e1c46126e7cbbe096d1650241165f29c86ab17574d1d0",
    "survey_2022.csv": "e72b145056df57c28d681b5c5743d5c8b7a0dc6e6264e69cd0993b9c71801fea",
    "survey_2024.csv": "cddf42348124069b73e43f54ffe63105dd2f346ab248fac8dd3b8904565a8c0b",
}


def checksum(path, seed):
    write_synthetic(path, seed)
    return hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.mark.parametrize("name", FIRST_RELEASE)
def test_the_files_of_the_first_release_keep_their_bytes(tmp_path, name):
    assert checksum(tmp_path / name, 1) == FIRST_RELEASE[name]


@pytest.mark.parametrize("name", ["examination_2024.csv", "interview_2019.csv", "register.csv", "regions.geojson"])
def test_the_seed_decides_a_file(tmp_path, name):
    assert checksum(tmp_path / name, 1) == checksum(tmp_path / name, 1) != checksum(tmp_path / name, 2)


@pytest.mark.parametrize("name", ["census_2024.csv", "interview_1999.csv", "register.xlsx"])
def test_another_name_is_refused_with_the_known_ones(tmp_path, name):
    with pytest.raises(InputError, match=r"interview_YEAR\.csv.*register\.csv"):
        write_synthetic(tmp_path / name, 1)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("survey", [health_surveys.examination, health_surveys.interview])
def test_the_weights_undo_the_oversampling(survey):
    people, adults = survey(2024, 1), country.residents(2024).query("start >= 20")
    assert people["weight"].sum() == pytest.approx(adults["population"].sum(), rel=1e-5)
    old = np.average(adults["start"] >= 75, weights=adults["population"])
    assert np.average(people["age"] >= 75, weights=people["weight"]) == pytest.approx(old, abs=0.01)
    assert (people["age"] >= 75).mean() > 1.5 * old


def test_people_live_about_as_long_as_in_a_rich_country_and_the_deprived_less():
    deaths, residents = death_register.deaths(1).query("year == 2024"), country.residents(2024)

    def expectancy(condition):
        """With a constant hazard in each band, and the last band open."""
        bands = residents.query(condition).groupby("age", sort=False).agg({"population": "sum", "width": "first"})
        rate = (deaths.query(condition).groupby("age")["deaths"].sum() / bands["population"])[bands.index]
        alive = np.exp(-np.cumsum([0, *(rate * bands["width"]).iloc[:-1], np.inf]))
        return np.sum(-np.diff(alive) / rate)

    assert 76 < expectancy("sex == 1") < 81 < expectancy("sex == 2") < 86
    assert 3 < expectancy("deprivation == 'low'") - expectancy("deprivation == 'high'") < 8


@pytest.mark.parametrize("seed", [1, 2])
def test_the_regions_fit_together_into_one_island(seed):
    features = json.loads(region_outlines.geojson(seed))["features"]
    assert [feature["properties"]["name"] for feature in features] == list(country.REGIONS.index)
    rings = [list(map(tuple, feature["geometry"]["coordinates"][0])) for feature in features]
    sides = Counter(frozenset(side) for ring in rings for side in pairwise(ring))
    points = {point for ring in rings for point in ring}
    assert set(sides.values()) == {1, 2}
    assert len(points) - len(sides) + len(rings) == 1  # Euler's formula, for a map without a gap
