"""The grammar of formulas and conditions: a whitelist over Python's syntax tree. Nothing here is ever executed."""

import ast
import functools
import keyword
import math
import re
import unicodedata
import warnings
from dataclasses import dataclass

from burdenflow.errors import InputError, suggestion

MOST_CHARACTERS = 5_000
MOST_DEPTH = 200
ANY = 1_000
# The fewest and the most arguments of each function. `core.expressions` computes them.
FUNCTIONS = {
    "abs": (1, 1),
    "ceil": (1, 1),
    "coalesce": (2, ANY),
    "exp": (1, 1),
    "floor": (1, 1),
    "ifelse": (3, 3),
    "ln": (1, 1),
    "log": (1, 1),
    "log10": (1, 1),
    "log2": (1, 1),
    "max": (2, ANY),
    "mean": (2, ANY),
    "min": (2, ANY),
    "missing": (1, 1),
    "round": (1, 1),
    "sqrt": (1, 1),
}
OPERATORS = (
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.FloorDiv, ast.Mod, ast.USub, ast.UAdd),
    *(ast.And, ast.Or, ast.Not, ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.In, ast.NotIn),
)
HABITS = {
    ast.BitXor: "Write a power with **, not ^.",
    ast.BitAnd: "Write 'and', not &.",
    ast.BitOr: "Write 'or', not |.",
    ast.Invert: "Write 'not', not ~.",
    ast.Tuple: "Write numbers with a decimal point; a list belongs after 'in'.",
    ast.Attribute: "Put a name that holds a dot or a space in backticks: `body.weight`.",
    ast.IfExp: "Write ifelse(condition, a, b).",
}
# Quoted text, a name in backticks, or a word that Python's parser would alter or reserve
WORDS = re.compile(r"""("[^"]*"|'[^']*')|`([^`]+)`|(?<![\w.])([^\W\d]\w*)""")
OWN_WORDS = ("and", "or", "not", "in", "if", "else", "True", "False", "None")


@dataclass(frozen=True)
class Expression:
    text: str
    tree: ast.expr
    names: tuple[str, ...]
    """The variables that it reads."""

    @property
    def texts(self) -> list[str]:
        return [n.value for n in ast.walk(self.tree) if isinstance(n, ast.Constant) and isinstance(n.value, str)]

    @property
    def thresholds(self) -> tuple[float, ...]:
        """The numbers that it compares something with, or takes a minimum or maximum of."""
        tests = [
            node
            for node in ast.walk(self.tree)
            if isinstance(node, ast.Compare) or (isinstance(node, ast.Call) and function_name(node) in ("min", "max"))
        ]
        numbers = [n.value for test in tests for n in ast.walk(test) if isinstance(n, ast.Constant)]
        return tuple(sorted({float(number) for number in numbers if isinstance(number, int | float)}))

    @property
    def has_corners(self) -> bool:
        smooth = ("exp", "ln", "log", "log10", "log2", "sqrt", "mean")
        return any(
            isinstance(node, ast.Compare | ast.FloorDiv | ast.Mod)
            or (isinstance(node, ast.Call) and function_name(node) not in smooth)
            for node in ast.walk(self.tree)
        )


def function_name(call: ast.Call) -> str:
    return call.func.id if isinstance(call.func, ast.Name) else ""


@functools.lru_cache(maxsize=1024)
def parse(text: str) -> Expression:
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"the formula is longer than {MOST_CHARACTERS:,} characters. Split it into variables.")
    stand_ins: dict[str, str] = {}

    def protect(word: re.Match[str]) -> str:
        quoted, ticked, bare = word.groups()
        awkward = bare and (keyword.iskeyword(bare) or unicodedata.normalize("NFKC", bare) != bare)
        if quoted or not (ticked or (awkward and bare not in OWN_WORDS)):
            return word[0]
        stand_ins[stand_in := f"_quoted_name_{len(stand_ins)}_"] = ticked or bare
        return stand_in

    try:
        source = WORDS.sub(protect, text).replace("\n", " ").strip()
        if "#" in WORDS.sub("", source):
            raise SyntaxError  # Python would drop the rest as a comment
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError(
            f"cannot read the formula '{text[:80]}'. Check its brackets; compare with ==, join with 'and' or 'or', "
            "and put text in quotes."
        ) from None
    names: dict[str, None] = {}
    _check(tree, stand_ins, names, depth=1)
    return Expression(text, tree, tuple(names))


def _check(node: ast.AST, stand_ins: dict[str, str], names: dict[str, None], depth: int) -> None:
    if depth > MOST_DEPTH:
        raise InputError(f"the formula is more than {MOST_DEPTH} operations deep. Split it into variables.")
    children: list[ast.AST] = []
    match node:
        case ast.Name():
            node.id = stand_ins.get(node.id, node.id)
            names[node.id] = None
        case ast.Constant(value=str()):
            pass
        case ast.Constant(value=int() | float() as number) if abs(number) < 1e300 and math.isfinite(number):
            pass
        case ast.BinOp() | ast.UnaryOp() | ast.BoolOp():
            children = list(ast.iter_child_nodes(node))
        case ast.Compare():
            children = [node.left, *node.ops]
            for operator, right in zip(node.ops, node.comparators, strict=True):
                if isinstance(operator, ast.In | ast.NotIn) and len(node.ops) > 1:
                    raise InputError("join 'in' to another comparison with 'and'.")
                listed = isinstance(operator, ast.In | ast.NotIn) and isinstance(right, ast.Tuple | ast.List)
                children += right.elts if listed else [right]  # type: ignore[attr-defined]
        case ast.Call(func=ast.Name(id=name), keywords=[]):
            if name not in FUNCTIONS:
                raise InputError(f"there is no function '{name}'. {suggestion(name, FUNCTIONS)}")
            fewest, most = FUNCTIONS[name]
            if name in ("mean", "min", "max") and len(node.args) == 1:
                raise InputError(
                    f"{name}() works across several values of one person, as in {name}(first, second), and not across "
                    f"people. Of one value it would be that value. Write the sample's {name} as a number; or, to scale "
                    "an exposure to a known mean, use the risk's key calibrate."
                )
            if not fewest <= len(node.args) <= most:
                raise InputError(f"{name}() takes {'' if fewest == most else 'at least '}{fewest} value(s).")
            children = list(node.args)
        case _ if not isinstance(node, OPERATORS):
            advice = HABITS.get(type(node), f"Use arithmetic, comparisons and the functions {', '.join(FUNCTIONS)}.")
            raise InputError(f"the formula holds something that is not allowed. {advice}")
    for child in children:
        _check(child, stand_ins, names, depth + 1)
