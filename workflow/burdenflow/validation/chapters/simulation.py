"""The paper's Table 3: 45 scenarios."""

from functools import partial

import pandas as pd

from burdenflow.report.blocks import Cell, Chapter, Figure, Paragraph, Table
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.lines import Series
from burdenflow.validation.chapters.panels import Panels
from burdenflow.validation.chapters.wording import (
    DEFAULT,
    INTERVAL_NAMES,
    LEVEL,
    fixed,
    method_name,
    on_target,
    percent,
    plain,
    points,
    span,
    with_error,
)
from burdenflow.validation.studies import METHODS

AGREEMENT = 0.02


def default_finding(coverage: pd.DataFrame) -> str:
    wald, mover, default = (_rows(coverage, "empirical", interval)["coverage"] for interval in INTERVAL_NAMES)
    return (
        "In the paper's simulation the default, the empirical estimator with the MOVER-skew interval, covers the true "
        f"PAF in {span(default)} of runs. That is {on_target(default)}. Plain MOVER covers {span(mover)}, and the "
        f"paper's Wald interval {span(wald)}."
    )


def agreement_finding(coverage: pd.DataFrame, method: str = "empirical") -> str:
    wald = _rows(coverage, method, "wald").dropna(subset="published_coverage")
    gap = (wald["coverage"] - wald["published_coverage"]).abs()
    return (
        f"Our Wald coverage is within {points(AGREEMENT, 0)} percentage points of the paper's in "
        f"{(gap.round(10) <= AGREEMENT).sum()} of the {len(gap)} scenarios for which we have its figure; the largest "
        f"gap is {points(gap.max())} points."
    )


def chapter(coverage: pd.DataFrame) -> Chapter:
    largest = coverage[coverage["n"] == coverage["n"].max()]
    right, printed = (_rows(largest, method, DEFAULT) for method in METHODS[1:])
    return Chapter(
        "simulation",
        "The paper's simulation",
        [
            Paragraph(default_finding(coverage), style="lead"),
            Paragraph(
                "The scenarios cross three exposure distributions, each cut at 12 servings, with five shares of zeros "
                f"and three sample sizes. Each has {plain(coverage['runs'].max())} runs. A run draws a simple random "
                "sample, and a log relative risk around ln 1.27 with a standard error of 0.0443 × √(10,000 / n). "
                "So in the small samples the relative risk is very uncertain too: it is the larger error throughout, "
                "and the reason why even the empirical estimator is biased there."
            ),
            Paragraph(
                "Wald is the estimate ± 1.96 standard errors. MOVER works on −ln(1 − PAF), and recomputes the estimate "
                "at both limits of the relative risk, so it follows the curvature that Wald leaves out. MOVER-skew, "
                "the default, also stretches the survey's part of the interval on the side to which the data are "
                "skewed. They are wald, mover and mover_skew in the config. The stretch matters little here, where the "
                "relative risk's error dominates; the next two chapters test it."
            ),
            _figure(coverage),
            Paragraph(
                f"{agreement_finding(coverage)} The paper rounds to whole points, and has Monte Carlo error too.",
                term="Empirical",
            ),
            Paragraph(
                f"It sees only the mean and variance, so its bias does not fade: at n = {plain(right['n'].max())} it "
                f"is {span(right['relative_bias'])}, and MOVER-skew covers {span(right['coverage'])}. Use the "
                "empirical estimator wherever there are microdata.",
                term="Approximate",
            ),
            Paragraph(
                f"At that size its bias is {span(printed['relative_bias'])}. "
                f"{agreement_finding(coverage, 'approximate_published')} Gaps are expected here, most of all at "
                "n = 100, because we do not repeat the paper's variance formula (erratum E).",
                term="Approximate, as printed",
            ),
            _overview(coverage),
        ],
    )


def appendix(coverage: pd.DataFrame) -> Chapter:
    key = Paragraph(
        "“Wald” and “Skew” are the coverages of the Wald and MOVER-skew intervals; a run with no interval is a miss. "
        "Monte Carlo standard errors are in brackets, in thousandths for the mean standard error (SE) and the SD. "
        "“Paper” is the published value of the column before it; our copy of the paper lacks the empirical coverage of "
        "the first three scenarios."
    )
    tables = [_table(rows, method, str(family)) for method in METHODS for family, rows in coverage.groupby("family")]
    return Chapter("scenarios", "The 45 scenarios", [key, *tables], part="appendix")


def _rows(coverage: pd.DataFrame, method: str, interval: str) -> pd.DataFrame:
    return coverage[(coverage["method"] == method) & (coverage["interval"] == interval)]


def _figure(coverage: pd.DataFrame) -> Figure:
    def panel(method: str, n: int) -> list[Series]:
        default, wald = (_rows(coverage[coverage["n"] == n], method, interval) for interval in (DEFAULT, "wald"))
        return [
            Series("MOVER-skew", default["true"], default["coverage"]),
            Series("Wald", wald["true"], wald["coverage"]),
            Series("Wald, as published", wald["true"], wald["published_coverage"]),
        ]

    rows = {method_name(m): {f"n = {plain(n)}": panel(m, n) for n in coverage["n"].unique()} for m in METHODS}
    return Figure(
        "coverage",
        "Coverage of the 95% intervals in the 45 scenarios",
        "Coverage against the true PAF, for three estimators and three sample sizes. The next table gives the ranges.",
        Panels(rows, Scale("The scenario's true PAF", True), LEVEL, joined=False),
        coverage,
        note="The line marks 95%. "
        f"No Monte Carlo standard error exceeds {points(coverage['coverage_mcse'].max())} points.",
    )


def _overview(coverage: pd.DataFrame) -> Table:
    rows: list[list[Cell | str]] = []
    for method in METHODS:
        rows.append([method_name(method)])
        for n, group in coverage.groupby("n"):
            wald = _rows(group, method, "wald")
            ranges = (wald["relative_bias"], *(_rows(group, method, name)["coverage"] for name in INTERVAL_NAMES))
            paper = span(wald["published_coverage"], partial(points, decimals=0))
            rows.append([plain(n), *(span(each, points) for each in ranges), "" if method == "approximate" else paper])
    header = ["n", "Relative bias", *INTERVAL_NAMES.values(), "Wald, as published"]
    return Table("Lowest and highest bias and coverage over the 15 scenarios of each sample size (%)", header, rows)


def _in_thousandths(value: float, error: float) -> Cell:
    return Cell(fixed(value, 3), fixed(1000 * error, 1))


def _table(coverage: pd.DataFrame, method: str, family: str) -> Table:
    whole = partial(points, decimals=0)
    wald, default = (_rows(coverage, method, interval).itertuples() for interval in ("wald", DEFAULT))
    compared = [name for ours in ("Rel. bias (%)", "Mean SE", "SD", "Wald (%)") for name in (ours, "Paper")]
    header = ["Zeros", "n", "True PAF", *compared, "Skew (%)"]
    shown = [index for index, name in enumerate(header) if name != "Paper" or method != "approximate"]
    rows: list[list[Cell | str]] = []
    for row, other in zip(wald, default, strict=True):
        cells: list[Cell | str] = [
            *(percent(row.p0, 0), plain(row.n), fixed(row.true, 3)),
            *(with_error(row.relative_bias, row.bias_mcse / row.true), whole(row.published_relative_bias)),
            *(_in_thousandths(row.mean_se, row.mean_se_mcse), fixed(row.published_mean_se, 2)),
            *(_in_thousandths(row.sd, row.sd_mcse), fixed(row.published_sd, 2)),
            *(with_error(row.coverage, row.coverage_mcse), whole(row.published_coverage)),
            with_error(other.coverage, other.coverage_mcse),
        ]
        rows.append([cells[index] for index in shown])
    caption = f"{method_name(method)}: the {family.replace('weibull', 'Weibull')} scenarios"
    return Table(caption, [header[index] for index in shown], rows, labels=2)
