"""Share out ill-defined deaths among their likely causes, and measure how many there are."""

import numpy as np
import pandas as pd

from burdenflow.config.count_tables import Redistribution
from burdenflow.config.model import Config
from burdenflow.errors import InputError, located
from burdenflow.ingest.burden.linking import causes_within
from burdenflow.ingest.burden.rows import OTHER_CAUSES, each
from burdenflow.ingest.burden.summing import cell_of
from burdenflow.notation import icd

ILL_DEFINED = "R00-R99"
QUALITY = ["all_causes", "ill_defined", "moved", "not_moved"]
_CHAPTERS_OF_A_REGISTER = 8


def is_within(causes: pd.Series, keys: list[str]) -> pd.Series:
    spans = tuple(span for key in keys for span in icd.spans_in(key))
    return each(causes, lambda cause: icd.within(icd.spans_in(cause), spans)).astype(bool)


def check_rules(rules: list[Redistribution], causes: list[str]) -> None:
    codes = {cause: icd.spans_in(cause) for cause in causes}
    for number, rule in enumerate(rules):
        with located(f"redistribute.{number}"):
            sources = {cause for key in rule.sources for cause in causes_within(key, codes, is_required=False)}
            if not {cause for key in rule.to for cause in causes_within(key, codes, is_required=False)} - sources:
                raise InputError(f"no cause of the file lies in {', '.join(rule.to)}. It needs ICD-10 codes.")


def with_other_codes_pooled(rows: pd.DataFrame, rules: list[Redistribution]) -> pd.DataFrame:
    """Among the codes without an outcome, one stands for all that share its letter and its part in every rule.

    A register has thousands of codes, and nothing else about these matters.
    """
    others = rows["cause"][rows["outcome"] == OTHER_CAUSES].drop_duplicates()
    others = others[each(others, icd.is_code).astype(bool)]
    roles = [is_within(others, keys) for rule in rules for keys in (rule.sources, rule.to)]
    pooled = dict(zip(others, others.groupby([others.str[0], *roles]).transform("first"), strict=True))
    return rows.assign(cause=each(rows["cause"], lambda cause: pooled.get(cause, cause)))


def redistributed(counts: pd.DataFrame, rules: list[Redistribution], config: Config) -> pd.DataFrame:
    """In each year and cell, multiply the targets by 1 + ill-defined / targets.

    `redistributed` is what each row gained or lost. `moved` and `not_moved` are its own ill-defined deaths.
    """
    cell, factor = cell_of(counts, config).to_numpy(), np.ones(len(counts))
    original, ill_defined = counts["value"].to_numpy(), np.zeros(len(counts), bool)
    for rule in rules:
        is_source = is_within(counts["cause"], rule.sources).to_numpy()
        is_target = is_within(counts["cause"], rule.to).to_numpy() & ~is_source
        sources, targets = (np.bincount(cell, original * factor * rows)[cell] for rows in (is_source, is_target))
        can_move = targets > 0
        factor[is_target & can_move] *= 1 + (sources / np.where(can_move, targets, 1))[is_target & can_move]
        factor[is_source & can_move] = 0
        ill_defined |= is_source
    return counts.assign(
        **{name: counts[name] * factor for name in ("value", "se", "suppressed")},
        redistributed=original * (factor - 1),
        moved=original * (factor == 0),
        not_moved=original * (ill_defined & (factor > 0)),
    )


def cause_quality(counts: pd.DataFrame, is_complete: bool) -> pd.DataFrame:
    """For each year and measure of a table of ICD-10 codes, unless it plainly holds only some causes."""
    years = []
    for (year, measure), rows in counts.groupby(["year", "measure"]):
        original = rows["value"] - rows["redistributed"]
        letters = {spans[0][0] // 10_000 for spans in map(icd.spans_in, rows["cause"].unique()) if spans}
        cancer, heart, symptoms = (ord(letter) - ord("A") in letters for letter in "CIR")
        if is_complete or (cancer and heart and (symptoms or len(letters) >= _CHAPTERS_OF_A_REGISTER)):
            ill_defined = original[is_within(rows["cause"], [ILL_DEFINED])].sum()
            years.append((year, measure, original.sum(), ill_defined, rows["moved"].sum(), rows["not_moved"].sum()))
    return pd.DataFrame(years, columns=["year", "measure", *QUALITY])
