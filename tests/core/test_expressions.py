import numpy as np
import pandas as pd
import pytest

from burdenflow import InputError
from burdenflow.core.expressions import FUNCTIONS, condition, formula
from burdenflow.notation.formulas import FUNCTIONS as GRAMMAR

NAN = np.nan
PEOPLE = {"a": np.array([1, 2, NAN]), "b": np.array([NAN, 4, NAN]), "sex": pd.Categorical(["male", "Female", None])}


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("a == 1", [1, 0, NAN]),
        ("a != 1", [0, 1, NAN]),
        ("not a == 1", [0, 1, NAN]),
        ("a not in (1, 3)", [0, 1, NAN]),
        ("a == 1 or b == 9", [1, 0, NAN]),
        ("a == 2 and b == 4", [0, 1, NAN]),
        ("a == 1 and b == 4", [NAN, 0, NAN]),
        ("0 < a < 2", [1, 0, NAN]),
        ("sex == 'female'", [0, 1, NAN]),
        ("sex != 'male'", [0, 1, NAN]),
        ("missing(b) and not missing(sex)", [1, 0, 0]),
        ("mean(a, b)", [1, 3, NAN]),
        ("max(a, b)", [NAN, 4, NAN]),
        ("coalesce(b, a, 0)", [1, 4, 0]),
        ("ifelse(a > 1, b, -a)", [-1, 4, NAN]),
        ("b ** 0", [NAN, 1, NAN]),
        ("1e-3 * a + 7 // 2", [3.001, 3.002, NAN]),
    ],
)
def test_values_are_three_valued(text, wanted):
    assert formula(text)(PEOPLE) == pytest.approx(wanted, nan_ok=True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sex == 'femal'", "Did you mean 'Female'"),
        ("sex > 1", "holds levels"),
        ("a", "not a condition"),
        ("a ^ 2 > 1", r"\*\*"),
        ("a == 1 # or 2", "cannot read"),
        ("__import__('os')", "no function"),
        ("a.real > 0", "not allowed"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        condition(text)(PEOPLE)


def test_every_function_of_the_grammar_is_computed():
    assert {*FUNCTIONS, "missing"} == set(GRAMMAR)
