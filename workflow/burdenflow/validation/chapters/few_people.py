"""A small subgroup, a rare exposure, and a total over small cells."""

import pandas as pd

from burdenflow.report.blocks import Cell, Chapter, Heading, Paragraph, Table
from burdenflow.system.table_store import Tables
from burdenflow.validation.batches import PSU_SIZE
from burdenflow.validation.chapters.wording import (
    ERRORS_NOTE,
    INTERVAL_NAMES,
    bias_cell,
    coverage_cells,
    on_target,
    percent,
    plain,
    points,
    span,
    under,
)
from burdenflow.validation.thin_data import CORRELATION, DEATHS_RISE, PREVALENCES, PSUS, RARE_RATIO


def domain_finding(table: pd.DataFrame) -> str:
    coverage = under(table)["coverage"]
    return (
        f"In a subgroup of {span(table['domain_size'], plain)} respondents MOVER-skew covers {span(coverage)}, which "
        f"is {on_target(coverage)}. Wald covers {span(under(table, 'wald')['coverage'])}."
    )


def rare_finding(table: pd.DataFrame) -> str:
    default = under(table)
    expected = default["n"] * default["prevalence"]
    fewest, others = default.loc[expected.idxmin()], expected > expected.min()
    return (
        f"Where a sample is expected to hold {plain(expected[others].min())} or more exposed people, MOVER-skew covers "
        f"{span(default['coverage'][others])}. With {plain(expected.min())} expected it covers "
        f"{percent(fewest['coverage'])}; {percent(fewest['nobody_exposed'])} of those samples hold nobody exposed, and "
        "give no interval."
    )


def total_finding(table: pd.DataFrame) -> str:
    default = under(table)
    per_cell = default["n"] / default["cells"]
    large, worst = default[per_cell >= 100], default.loc[default["coverage"].idxmin()]
    return (
        f"A total over cells of 100 respondents or more is covered in {span(large['coverage'])} of runs. Smaller cells "
        f"bias it, and no interval mends that. At worst, with {plain(worst['n'] / worst['cells'])} respondents in a "
        f"cell and a relative risk of {plain(worst['ratio'])}, the bias is {percent(worst['relative_bias'])} and the "
        f"coverage {percent(worst['coverage'])}; the flag small_cells is raised in {percent(worst['flagged'], 0)} of "
        "those runs."
    )


def chapter(tables: Tables) -> Chapter:
    domain, rare, total = tables["small_domain"], tables["rare_exposure"], tables["total"]
    return Chapter(
        "few-people",
        "When few people carry the estimate",
        [
            Paragraph(
                f"These three studies use clustered samples: two PSUs of {PSU_SIZE} people in each stratum, with a "
                f"correlation of {plain(CORRELATION)} within a PSU. The relative risk is exact, so that its error "
                "cannot hide the survey's."
            ),
            Heading("A small subgroup"),
            Paragraph(domain_finding(domain)),
            Paragraph(
                f"The survey has {PSUS} PSUs, and the subgroup lives either in all of them or in a few. A quarter of "
                "it is unexposed, and the rest has the paper's Weibull exposure."
            ),
            _table(
                "Bias and coverage in a small subgroup (%)",
                domain,
                {"psus_with_domain": "PSUs that it lives in", "domain_size": "Mean respondents"},
            ),
            Heading("A rare exposure"),
            Paragraph(rare_finding(rare)),
            Paragraph(
                f"People are exposed or not, with a relative risk of {RARE_RATIO}. Where nobody is exposed, a report "
                "leaves the interval empty and raises the flag no_survey_variance. Here that counts as a miss."
            ),
            _table(
                "Bias and coverage for a rare exposure (%)",
                rare.assign(prevalence=100 * rare["prevalence"]),
                {"n": "n", "prevalence": "Prevalence"},
                {"nobody_exposed": "Nobody exposed"},
            ),
            Heading("A total over cells"),
            Paragraph(total_finding(total)),
            Paragraph(
                f"The {plain(total['n'].max())} respondents fall into equal cells, like age bands. From the first cell "
                f"to the last, the prevalence falls from {percent(PREVALENCES[0], 0)} to {percent(PREVALENCES[1], 0)} "
                f"and the deaths rise {DEATHS_RISE}-fold. The total adds up each cell's deaths × its PAF. A small "
                "cell's PAF is too low on average, and that bias does not cancel in the sum. Use wider groups, or "
                "smooth the areas."
            ),
            _table(
                "Bias and coverage of total attributable deaths (%)",
                total.assign(per_cell=total["n"] / total["cells"]),
                {"ratio": "Relative risk", "cells": "Cells", "per_cell": "Respondents in each"},
                {"flagged": "Flagged"},
            ),
        ],
    )


def _table(caption: str, table: pd.DataFrame, keys: dict[str, str], shares: dict[str, str] | None = None) -> Table:
    """`keys` and `shares` give the headings of the columns before the results and after them."""
    shares, rows = shares or {}, list[list[Cell | str]]()
    for _, intervals in table.groupby(list(keys)):
        row = under(intervals).iloc[0]
        results = [bias_cell(row), *coverage_cells(intervals)]
        rows.append([*map(plain, row[list(keys)]), *results, *map(points, row[list(shares)])])
    header = [*keys.values(), "Relative bias", *INTERVAL_NAMES.values(), *shares.values()]
    return Table(caption, header, rows, labels=len(keys), note=ERRORS_NOTE)
