"""A survey's variables: columns with their labels and missing codes, formulas and cases."""

import ast
import graphlib
import itertools
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.config.surveys import VariableSpec
from burdenflow.config.variable_checks import definition_names
from burdenflow.core.columns import Columns, NotNumericError, codes_column, is_missing
from burdenflow.core.expressions import condition, formula
from burdenflow.errors import InputError, Problems, listing, suggestion
from burdenflow.ingest.joining import Joined, relabelled
from burdenflow.notation.codes import code_of, fold, level_key
from burdenflow.notation.formulas import parse
from burdenflow.readers import Table

_EQUALITIES = (ast.Eq, ast.NotEq, ast.In, ast.NotIn)
_NO_ANSWER = re.compile(
    r"\b(do(n'?t| not) know|dk|refus(ed|al)|(?<!no )missing|unknown|flagged|inconsistent|no (answer|response)"
    r"|not (known|stated|ascertained|measured|present|applicable)|(no|nao) (sabe|responde|especificad[ao])|ns/n[rc])\b"
)


@contextmanager
def explaining(not_numeric: Mapping[str, str]) -> Iterator[None]:
    """Where a variable with text in it is used as a number, say which text and in which rows."""
    try:
        yield
    except NotNumericError as error:
        raise InputError(not_numeric.get(error.name, str(error))) from None


class Variables:
    def __init__(self, joined: Joined, specs: Mapping[str, VariableSpec], path: str, problems: Problems) -> None:
        self.joined, self.specs = joined, specs
        self.people: dict[str, Any] = {}
        self.not_numeric: dict[str, str] = {}
        """Why a column was read as text, in case it turns out to be needed as a number."""
        needs = {name: self._variables_in(name) for name in specs}
        for name in graphlib.TopologicalSorter(needs).static_order():
            if all(other in self.people for other in needs[name]):
                with problems.gathering(f"{path}.{name}"), explaining(self.not_numeric):
                    self.people |= self._defined(name, specs[name])

    def _variables_in(self, name: str) -> list[str]:
        """In its own definition, a variable's name means the column."""
        return [other for other in definition_names(self.specs[name]) if other in self.specs and other != name]

    def _defined(self, name: str, spec: VariableSpec) -> Columns:
        if spec.column:
            return self._read(name, spec)
        inputs = {"#rows": np.zeros(len(self.joined)), **self.people}
        for other in dict.fromkeys(definition_names(spec)):
            if other not in self.people:
                if other not in self.joined:
                    choices = [*self.joined.names, *self.specs]
                    raise InputError(f"there is no column or variable '{other}'. {suggestion(other, choices)}")
                inputs |= self._read(other, VariableSpec(column=other), used_in=spec)
        if spec.formula:
            return {name: self._computed(spec.formula, inputs)}
        matches = [condition(text)(inputs) == 1 for text in spec.cases.values()]
        cases = pd.Categorical.from_codes(np.select(matches, range(len(matches)), -1), list(spec.cases))
        return _with_numbers(name, cases)

    def _computed(self, text: str, inputs: Columns) -> Any:
        rule = formula(text)
        values = rule(inputs)
        if np.any(bad := np.isinf(values) | (np.isnan(values) & ~is_missing(inputs, rule.variables))):
            raise InputError(
                f"the formula gives no number for {bad.sum():,} people ({self.joined.rows(bad)}), as when it divides "
                "by zero or takes its log. Declare those inputs missing, or handle them with ifelse()."
            )
        return values

    def _read(self, name: str, spec: VariableSpec, used_in: VariableSpec | None = None) -> Columns:
        column, missing = str(spec.column), spec.missing
        table = self.joined.holder(column, spec.in_file and spec.in_file.replace("\\", "/"))
        own_labels = table.value_labels(column)
        missing = [
            *missing,
            *(code for code, label in own_labels.items() if level_key(label) in map(level_key, missing)),
        ]
        numbers = None
        try:
            numbers = self.joined.read(table, lambda table: table.numbers(column, missing))
        except InputError as error:
            self.not_numeric[name] = str(error)
        if numbers is not None and not (spec.labels or own_labels):
            return {name: numbers}
        # In a column of text, "None" is a level like any other; in one of numbers it is a missing value.
        keep = [*spec.labels, *([] if numbers is not None else ["none"])]
        codes = table.codes(column, missing, keep=keep)
        if spec.labels:
            levels = relabelled(codes, _labels(table, spec, codes), list(spec.labels.values()))
        else:
            if numbers is not None and not (used_in and used_in.cases):
                _check_measurements(table, column, codes, (used_in and used_in.formula) or "")
            levels = relabelled(
                codes, [own_labels.get(code, code) for code in codes.categories], [*own_labels.values()]
            )
        read = _with_numbers(name, self.joined.read(table, lambda _: levels))
        return read if numbers is None else {codes_column(name): numbers, **read}


def _check_measurements(table: Table, column: str, codes: pd.Categorical, formula_text: str) -> None:
    """In a column of mostly unlabelled numbers, a code labelled "don't know" would pass for an age or a weight."""
    labels = {code: label for code, label in table.value_labels(column).items() if code in codes.categories}
    recoded = _codes_tested(formula_text, column) if formula_text else set()
    unknown = {code: label for code, label in labels.items() if _NO_ANSWER.search(fold(label)) and code not in recoded}
    if unknown and len(codes.categories) > 2 * len(labels):
        raise InputError(
            f"{table.name}: the column {column} has codes that are no measurements: "
            f"{listing(f'{code} ({label})' for code, label in unknown.items())}. "
            f"Read it as a variable that lists them: {{column: {column}, missing: [{', '.join(unknown)}]}}. If a code "
            f"stands for a number, use a formula such as ifelse({column} == {next(iter(unknown))}, 0, {column})."
        )


def _codes_tested(text: str, column: str) -> set[str]:
    """The numbers that a formula picks out of a column, as in cups == 99, 99 != cups or cups in (98, 99)."""
    tested: list[ast.expr] = []
    for node in ast.walk(parse(text).tree):
        if isinstance(node, ast.Compare):
            for operator, pair in zip(node.ops, itertools.pairwise([node.left, *node.comparators]), strict=True):
                for one, other in (pair, pair[::-1]) if isinstance(operator, _EQUALITIES) else ():
                    if isinstance(one, ast.Name) and one.id == column:
                        tested += other.elts if isinstance(other, ast.Tuple | ast.List) else [other]
    codes = set()
    for value in tested:
        with suppress(ValueError):  # it is another variable, or arithmetic
            codes.add(code_of(ast.literal_eval(value)))
    return codes


def _labels(table: Table, spec: VariableSpec, codes: pd.Categorical) -> list[str | None]:
    """The label of each code: by the code itself, or by the label that the file gives it."""
    given = {code_of(code): label for code, label in spec.labels.items()}
    loosely = {level_key(code): label for code, label in given.items()}
    own = table.value_labels(str(spec.column))
    for code, label in own.items():
        if level_key(label) in map(level_key, given.values()) and level_key(given.get(code, label)) != level_key(label):
            raise InputError(
                f"{table.name}: the file itself labels the code {code} of {spec.column} '{label}', but labels makes it "
                f"'{given[code]}'. Correct labels, or leave it out to use the file's own."
            )
    labels = [
        given.get(code) or loosely.get(level_key(code)) or loosely.get(level_key(own.get(code, code)))
        for code in codes.categories
    ]
    unlabelled = [code for code, label in zip(codes.categories, labels, strict=True) if label is None]
    if np.any(rows := codes.isin(unlabelled)):
        # So many codes suggest a column of identifiers, which must not be shown.
        shown = listing(unlabelled) if len(unlabelled) <= 50 else f"{len(unlabelled):,} different codes"
        raise InputError(
            f"{table.name}: in the column {spec.column}, {rows.sum():,} values have a code with no label: {shown} "
            f"(rows {listing(table.rows[rows])}). Add each to labels, or to missing."
        )
    return labels


def _with_numbers(name: str, levels: pd.Categorical) -> Columns:
    """Levels that are all numbers, such as servings for each answer, can be used as those numbers."""
    keys = [level_key(level) for level in levels.categories]
    if not all(isinstance(key, float) for key in keys):
        return {name: levels}
    return {name: levels, codes_column(name): np.array([*keys, np.nan])[levels.codes]}
