"""Compute a parsed formula over people. A condition is 1, 0 or NaN, where NaN is "unknown"."""

import ast
import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.core.columns import Columns, Floats, codes_column, count_of, levels_of, numbers_of, positions
from burdenflow.errors import InputError, suggestion
from burdenflow.notation.codes import level_key
from burdenflow.notation.formulas import Expression, function_name, parse

EXPOSURE = "x"


@dataclass(frozen=True)
class Rule:
    """A number for each person, from a formula or from Python."""

    compute: Callable[[Columns], Floats]
    variables: tuple[str, ...]
    has_corners: bool = False
    thresholds: tuple[float, ...] = ()
    """Numbers at which it may bend or jump."""

    def __call__(self, people: Columns) -> Floats:
        return np.broadcast_to(np.asarray(self.compute(people), dtype=float), count_of(people))


def formula(text: str, exposure: str | None = None, constants: Mapping[str, float] | None = None) -> Rule:
    """A formula as a function of people, giving (people,). With an exposure, `x` stands for it."""
    fixed = {name: np.float64(value) for name, value in (constants or {}).items()}
    expression = parse(text)
    names = tuple(exposure if exposure and name == EXPOSURE else name for name in expression.names if name not in fixed)
    thresholds = (
        (*expression.thresholds, *(fixed[n] for n in expression.names if n in fixed)) if exposure in names else ()
    )
    return Rule(
        lambda people: evaluate(expression, {**_with_x(people, exposure), **fixed}),
        names,
        expression.has_corners,
        thresholds,
    )


def condition(text: str, exposure: str | None = None, constants: Mapping[str, float] | None = None) -> Rule:
    """A condition as a function of people, giving 1, 0 or NaN (people,)."""
    rule = formula(text, exposure, constants)
    return Rule(lambda people: _truth(rule.compute(people)), rule.variables, True, rule.thresholds)


def evaluate(expression: Expression, people: Columns) -> Floats:
    with np.errstate(all="ignore"):
        return _number(expression.tree, people)


def all_of(*truths: Floats) -> Floats:
    """Three-valued `and`: one false makes it false, even beside an unknown."""
    stacked = np.array(np.broadcast_arrays(*truths))
    return np.where((stacked == 0).any(axis=0), 0.0, stacked.min(axis=0))


def any_of(*truths: Floats) -> Floats:
    return 1 - all_of(*(1 - truth for truth in truths))


def _with_x(people: Columns, exposure: str | None) -> Columns:
    if exposure is None:
        return people
    aliases = {EXPOSURE: exposure, codes_column(EXPOSURE): codes_column(exposure)}
    return {**people, **{alias: people[name] for alias, name in aliases.items() if name in people}}


def _mean(*values: Floats) -> Floats:
    stacked = np.array(np.broadcast_arrays(*values))
    return np.nansum(stacked, axis=0) / (~np.isnan(stacked)).sum(axis=0)


def _truth(values: Floats) -> Floats:
    if not np.all((values == 0) | (values == 1) | np.isnan(values)):
        raise InputError("this is a number, not a condition. Compare it with something, as in age >= 18.")
    return values


def _unknown_where_missing(result: Any, left: Floats, right: Floats) -> Floats:
    return np.where(np.isnan(left) | np.isnan(right), np.nan, result)


FUNCTIONS: dict[str, Callable[..., Floats]] = {
    "abs": np.abs,
    "ceil": np.ceil,
    "coalesce": lambda *values: functools.reduce(lambda a, b: np.where(np.isnan(a), b, a), values),
    "exp": np.exp,
    "floor": np.floor,
    "ifelse": lambda test, yes, no: np.where(np.isnan(_truth(test)), np.nan, np.where(test == 1, yes, no)),
    "ln": np.log,
    "log": np.log,
    "log10": np.log10,
    "log2": np.log2,
    "max": lambda *values: functools.reduce(np.maximum, values),
    "mean": _mean,
    "min": lambda *values: functools.reduce(np.minimum, values),
    "round": np.round,
    "sqrt": np.sqrt,
}
OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.FloorDiv: np.floor_divide,
    ast.Mod: np.mod,
    ast.Pow: lambda base, power: _unknown_where_missing(np.power(base, power), base, power),
    ast.USub: np.negative,
    ast.UAdd: np.positive,
    ast.Not: lambda value: 1 - _truth(value),
    ast.And: all_of,
    ast.Or: any_of,
    ast.Eq: np.equal,
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
}


def _number(node: ast.expr, people: Columns) -> Any:
    match node:
        case ast.Name(id=name):
            return numbers_of(people, name)
        case ast.Constant(value=int() | float() as value):
            return np.float64(value)
        case ast.BinOp():
            return OPERATORS[type(node.op)](_number(node.left, people), _number(node.right, people))
        case ast.UnaryOp():
            return OPERATORS[type(node.op)](_number(node.operand, people))
        case ast.BoolOp():
            return OPERATORS[type(node.op)](*(_truth(_number(value, people)) for value in node.values))
        case ast.Compare():
            pairs = zip([node.left, *node.comparators], node.ops, node.comparators, strict=False)
            return all_of(*(_compare(left, operator, right, people) for left, operator, right in pairs))
        case ast.Call(func=ast.Name(id="missing"), args=[argument]):
            value = people[argument.id] if isinstance(argument, ast.Name) else _number(argument, people)
            return np.asarray(pd.isna(value), dtype=float)
        case ast.Call():
            return FUNCTIONS[function_name(node)](*(_number(argument, people) for argument in node.args))
    raise InputError("text can only be compared with a variable, by == or in. To make levels, use cases.")


def _compare(left: ast.expr, operator: ast.cmpop, right: ast.expr, people: Columns) -> Floats:
    if isinstance(operator, ast.NotEq | ast.NotIn):
        return 1 - _compare(left, ast.In(), right, people)
    if isinstance(operator, ast.In):
        options = right.elts if isinstance(right, ast.Tuple | ast.List) else [right]
        return any_of(*(_compare(left, ast.Eq(), option, people) for option in options))
    match left, operator, right:
        case (ast.Name(id=name), ast.Eq(), ast.Constant(value=str() as level)) | (
            ast.Constant(value=str() as level),
            ast.Eq(),
            ast.Name(id=name),
        ):
            return has_level(people, name, level)
    a, b = _number(left, people), _number(right, people)
    return _unknown_where_missing(OPERATORS[type(operator)](a, b), a, b)


def has_level(people: Columns, name: str, level: str) -> Floats:
    column = levels_of(people, name)
    is_code = isinstance(level_key(level), float) and not isinstance(people[name], pd.Categorical)
    if not is_code and len(column.categories) and level_key(level) not in map(level_key, column.categories):
        # So many values suggest identifiers, which must not be shown.
        advice = suggestion(level, column.categories) if len(column.categories) <= 50 else "Check its spelling."
        raise InputError(f"'{name}' has no level '{level}'. {advice}")
    place = positions(column, [level])
    return np.where(place == -1, np.nan, place == 0)
