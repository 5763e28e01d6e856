import numpy as np
import pandas as pd
import pytest

from burdenflow import InputError, analyse
from examples import mean, row, saved, settings, ssb, survey

DESIGN = {"weight": "weight", "strata": "stratum", "psu": "psu"}
REPLICATED = {"weight": "weight", "replicates": {"columns": "r[0-9]*", "type": "jackknife", "scale": 0.75}}
FIRST, SECOND = survey(1), survey(2, n=400).assign(weight=lambda people: 1.5 * people["weight"])


def pooled(folder, cycles, design=DESIGN, shares=(1, 1), config=None, **keys):
    names = {name: name for name in ("sex", "age", "ssb", "bmi", "fasting") if name in cycles[0]}
    specs = [
        {"files": saved(cycle, folder / f"{index}.csv"), "design": design, "variables": names, "share": share}
        for index, (cycle, share) in enumerate(zip(cycles, shares, strict=True))
    ]
    return analyse(settings(FIRST, surveys={"2019-2022": {"cycles": specs} | keys}, **{"groups": {}} | (config or {})))


def times(people, factor, column="weight"):
    return people.assign(**{column: people[column] * factor})


def mean_ratio(people, weight="weight"):
    return np.average(1.27 ** people["ssb"], weights=people[weight])


def with_jackknife(people):
    """One replicate for each PSU, which it drops."""
    others = {h: np.where(people["stratum"] == h, 4 / 3, 1) * people["weight"] for h in range(6)}
    dropped = people["stratum"] * 4 + people["psu"]
    return people.assign(**{f"r{unit}": others[unit // 4] * (dropped != unit) for unit in range(24)})


@pytest.mark.parametrize(("ratio", "is_refused"), [(1.24, False), (1.26, True), (1 / 1.26, True), (1e-3, True)])
@pytest.mark.parametrize("shares", [(1, 1), (1, 2)])
def test_weight_totals_may_differ_by_a_quarter(tmp_path, ratio, is_refused, shares):
    if is_refused:
        with pytest.raises(InputError, match=r"weights add up to.*rescale_weights: yes"):
            pooled(tmp_path, [FIRST, times(FIRST, ratio)], shares=shares)
    else:
        found = row(pooled(tmp_path, [FIRST, times(FIRST, ratio)], shares=shares)["fractions"])
        assert found["estimate"] == pytest.approx(1 - 1 / mean_ratio(FIRST))


def test_cycles_may_cover_different_people_outside_the_population(tmp_path):
    found = pooled(tmp_path, [FIRST, FIRST.query("age >= 50")], config={"population": "age >= 50"})
    assert row(found["fractions"])["estimate"] == pytest.approx(1 - 1 / mean_ratio(FIRST.query("age >= 50")))


@pytest.mark.parametrize("design", [DESIGN, REPLICATED])
def test_rescaled_cycles_count_by_their_shares_whatever_their_scale(tmp_path, design):
    found, other = (
        pooled(tmp_path, [with_jackknife(FIRST), with_jackknife(times(SECOND, scale))], design, (1, 3), **keys)
        for scale, keys in [(0.001, {"rescale_weights": True}), (FIRST["weight"].sum() / SECOND["weight"].sum(), {})]
    )
    expected = 1 - 1 / (mean_ratio(FIRST) / 4 + mean_ratio(SECOND) * 3 / 4)
    assert row(found["fractions"])["estimate"] == pytest.approx(expected)
    pd.testing.assert_frame_equal(found["fractions"], other["fractions"])
    factor = row(found["notes"], flag="weights_rescaled")["value"]
    assert factor == pytest.approx(1000 * FIRST["weight"].sum() / SECOND["weight"].sum(), rel=1e-3)


def test_the_weights_of_a_subsample_are_checked_and_rescaled_too(tmp_path):
    cycles = [c.assign(fasting=scale * c["weight"] * (c.index % 5 < 2)) for c, scale in [(FIRST, 2.5), (SECOND, 0.01)]]
    config = {"risks": {"ssb": ssb(weight="fasting")}}
    with pytest.raises(InputError, match="weights in fasting add up to"):
        pooled(tmp_path, cycles, config=config)
    found = row(pooled(tmp_path, cycles, config=config, rescale_weights=True)["fractions"])
    assert found["estimate"] == pytest.approx(1 - 2 / sum(mean_ratio(cycle, "fasting") for cycle in cycles))


def linearised_se(people):
    ratio, average = 1.27 ** people["ssb"], mean_ratio(people)
    influence = people["weight"] * (ratio - average) / people["weight"].sum() / average**2
    by_stratum = influence.groupby([people["stratum"], people["psu"]]).sum().groupby("stratum")
    return np.sqrt((by_stratum.var() * by_stratum.size()).sum())


def test_shared_psus_are_one_cluster_across_cycles(tmp_path):
    # The second cycle lacks a PSU, has only one in a stratum, and writes its identifiers with leading zeros.
    second = times(SECOND.query("(stratum > 0 or psu == 3) and (stratum != 2 or psu > 0)"), 1.2)
    found = pooled(tmp_path, [FIRST, second.assign(psu=second["psu"].map("{:03}".format))], shared_psus=True)
    assert row(found["fractions"])["se_survey"] == pytest.approx(linearised_se(pd.concat([FIRST, second])))


@pytest.mark.parametrize("design", [DESIGN, REPLICATED])
def test_the_same_people_twice_are_no_more_precise_if_the_psus_are_shared(tmp_path, design):
    people = with_jackknife(FIRST)
    cycles = [people, people[people.columns[::-1]]]
    shared, independent = (row(pooled(tmp_path, cycles, design, shared_psus=key)["fractions"]) for key in (True, False))
    again = np.array([1 - 1 / mean_ratio(people, f"r{unit}") for unit in range(24)])
    jackknife = np.sqrt(0.75) * np.linalg.norm(again - (1 - 1 / mean(people, 1.27 ** people["ssb"])))
    assert shared["se_survey"] == pytest.approx(linearised_se(FIRST) if design is DESIGN else jackknife)
    assert shared["se_survey"] == pytest.approx(np.sqrt(2) * independent["se_survey"], rel=0.01)


@pytest.mark.parametrize(
    ("cycles", "design", "message"),
    [
        ([FIRST, FIRST.assign(stratum=FIRST["stratum"] + 10)], DESIGN, "no two cycles have a PSU"),
        ([FIRST, FIRST], {"weight": "weight"}, "needs its psu"),
        ([with_jackknife(FIRST), with_jackknife(FIRST).drop(columns="r3")], REPLICATED, "same number of replicates"),
    ],
)
def test_psus_that_cannot_be_shared(tmp_path, cycles, design, message):
    with pytest.raises(InputError, match=message):
        pooled(tmp_path, cycles, design, shared_psus=True)


def test_a_cycle_that_lacks_a_group(tmp_path):
    second = SECOND.assign(sex=SECOND["sex"].where(SECOND["age"] < 30))
    with pytest.raises(InputError, match=r"cycle 2 of 2, nobody .* the group 'sex'"):
        pooled(tmp_path, [FIRST, second], config={"groups": {"sex": ["female", "male"]}, "population": "age >= 30"})


@pytest.mark.parametrize("stray", [1, 1100, FIRST.index % 2 * 2200, FIRST.index + 90_000, FIRST["age"]])
def test_a_column_that_is_no_replicate_weight(tmp_path, stray):
    with pytest.raises(InputError, match="r99 cannot be replicate weights"):
        pooled(tmp_path, [with_jackknife(FIRST).assign(r99=stray)], REPLICATED, shares=[1])
