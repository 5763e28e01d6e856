import ast

from hypothesis import given, settings
from hypothesis import strategies as st

from burdenflow.errors import InputError
from burdenflow.notation.formulas import parse

# Written apart from the parser's own whitelist.
HARMLESS = (
    *(ast.BinOp, ast.UnaryOp, ast.BoolOp, ast.Compare, ast.Call, ast.Name, ast.Constant, ast.Tuple, ast.List),
    *(ast.operator, ast.unaryop, ast.boolop, ast.cmpop, ast.Load),
)
PIECES = [
    *("x", "edad_año", "`a b`", "class", "1", "0.5", "1e999", "9" * 400, "1j", "'a'", "b'a'", "f'{x}'", "None", "..."),
    *("+", "-", "*", "**", "/", "^", "==", "<", " in ", " not ", " and ", " is ", " if ", " else ", " for ", "lambda "),
    *("(", ")", "[", "]", "{", "}", ",", ".", ":", ":=", "=", "`", "'", "#", "\\", "\n", "\r", "\0", " ", "\ud800"),
    *("exp(", "mean(", "open(", "__class__"),
]
NAMES = st.sampled_from(["x", "bmi", "año", "class", "lambda"])
FORMULAS = st.recursive(
    NAMES.map(lambda name: (name, {name})) | st.integers(0, 99).map(lambda number: (str(number), set())),
    lambda parts: st.builds(
        lambda form, left, right: (form.format(left[0], right[0]), left[1] | right[1]),
        st.sampled_from(["({} + {})", "({} ** -{})", "({} <= {})", "({} or not {})", "max({}, {})", "({} in (1, {}))"]),
        parts,
        parts,
    ),
)


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text())
def test_any_text_is_harmless_or_refused(text):
    try:
        expression = parse(text)
    except InputError:
        return
    for node in ast.walk(expression.tree):
        assert isinstance(node, HARMLESS)
        assert not isinstance(node, ast.Call) or node.func.id in ("exp", "mean")


@given(FORMULAS)
def test_a_valid_formula_is_accepted_with_its_variables(formula):
    text, names = formula
    assert set(parse(text).names) == names
