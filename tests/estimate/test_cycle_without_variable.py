import numpy as np
import pytest

from burdenflow import InputError, analyse
from examples import RATIO, SMOKING, row, saved, settings, ssb, survey

FIRST, SECOND = survey(1), survey(2)
SMOKERS = {"smoking": {"exposure": "smoking", "reference": "never", "outcomes": {"ihd": {"levels": SMOKING}}}}


def pooled(folder, second, **changes):
    spec = settings(FIRST)["surveys"][2020]
    cycles = [spec | {"files": saved(each, folder / f"{index}.csv")} for index, each in enumerate([FIRST, second])]
    return analyse(settings(FIRST, surveys={"2019-2022": {"cycles": cycles}}, **changes))


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("ssb", {}),
        ("smoking", {"risks": SMOKERS}),
        ("bmi", {"risks": {"ssb": ssb(outcomes={"ihd": RATIO | {"where": "bmi > 20"}})}}),
        ("bmi", {"contingency": {"obesity": {"case": "bmi >= 30", "exposed": "ssb > 1"}}}),
        ("smoking", {"contingency": {"obesity": {"case": "bmi >= 30", "exposure": "smoking", "reference": "never"}}}),
    ],
)
def test_a_cycle_must_have_each_variable_inside_the_population(tmp_path, name, changes):
    only_the_young = SECOND.assign(**{name: SECOND[name].where(SECOND["age"] < 20)})
    with pytest.raises(InputError, match=f"in cycle 2 of 2, nobody in the population has a value of '{name}'"):
        pooled(tmp_path, only_the_young, **changes)


def test_a_cycle_may_lack_a_variable_that_nothing_uses(tmp_path):
    without, whole = (row(pooled(tmp_path, each)["fractions"]) for each in (SECOND.assign(bmi=np.nan), SECOND))
    assert without["estimate"] == whole["estimate"]
