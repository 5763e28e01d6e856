"""What the paper did not simulate."""

import pandas as pd

from burdenflow.report.blocks import Cell, Chapter, Heading, Paragraph, Table
from burdenflow.system.table_store import Tables
from burdenflow.validation.batches import PSU_SIZE
from burdenflow.validation.chapters.wording import (
    ERRORS_NOTE,
    INTERVAL_NAMES,
    bias_cell,
    coverage_cells,
    method_name,
    on_target,
    percent,
    plain,
    points,
    precision_name,
    span,
    under,
)

ANALYSES = {"design": "Whole design", "weights_only": "Weights only", "ignored": "Neither"}


def design_finding(clustered: pd.DataFrame) -> str:
    design, weights, neither = (under(clustered[clustered["analysis"] == name])["coverage"] for name in ANALYSES)
    return (
        f"In clustered, weighted samples MOVER-skew covers {span(design)} when the design is declared, which is "
        f"{on_target(design)}. With weights but no clusters it covers {span(weights)}, and with neither "
        f"{span(neither)}."
    )


def baseline_finding(baselines: pd.DataFrame) -> str:
    is_baseline = baselines["method"].str.startswith(("standard", "mixture"))
    assumed, empirical = baselines[is_baseline], baselines[baselines["method"] == "empirical"]
    return (
        f"Assuming a distribution gives a relative bias of {span(assumed['relative_bias'])}, and no estimate at all in "
        f"{percent(assumed['undefined'].sum() / assumed['runs'].sum(), 0)} of the fits. In the same samples the "
        f"empirical estimator's is {span(empirical['relative_bias'])}."
    )


def tail_finding(heavy_tail: pd.DataFrame) -> str:
    default, smallest = under(heavy_tail), heavy_tail["n"].min()
    larger, worst = default[default["n"] > smallest], default.loc[default["coverage"].idxmin()]
    return (
        f"With 75% zeros and a long tail, MOVER-skew covers {span(larger['coverage'])} from n = "
        f"{plain(larger['n'].min())}, which is {on_target(larger['coverage'])}. At its worst it covers "
        f"{percent(worst['coverage'])} ({_tail_name(worst)}), and the flag heavy_tail is raised in "
        f"{percent(worst['flagged'], 0)} of those runs. Plain MOVER covers as little as "
        f"{percent(under(heavy_tail, 'mover')['coverage'].min())}."
    )


def chapter(tables: Tables) -> Chapter:
    clustered, baselines, heavy_tail = tables["clustered"], tables["baselines"], tables["heavy_tail"]
    return Chapter(
        "further",
        "What the paper did not test",
        [
            Heading("Clustered, weighted samples"),
            Paragraph(design_finding(clustered)),
            Paragraph(
                "The population has two regions with the paper's Weibull exposure. Three quarters live where 5% drink "
                "nothing, and a quarter where half do; each region has half of the sample. A stratum has two primary "
                f"sampling units (PSUs) of {PSU_SIZE} people, whose ranks of exposure are correlated on the normal "
                "scale. The relative risk is either exact or as uncertain as published, where its error hides much "
                "of the survey's."
            ),
            _clustered(clustered),
            Heading("The parametric baselines"),
            Paragraph(baseline_finding(baselines)),
            _baselines(baselines),
            Heading("A heavy tail"),
            Paragraph(tail_finding(heavy_tail)),
            Paragraph(
                "Here a few heavy consumers carry the mean relative risk. A small sample often has none of them, and "
                "then gives both a low estimate and a small standard error. Where the evidence allows it, cap the "
                "relative risk; otherwise pool years or groups."
            ),
            _heavy_tail(heavy_tail),
        ],
    )


def _tail_name(row: pd.Series) -> str:
    return f"{row['family'].capitalize()}, n = {plain(row['n'])}, relative risk {precision_name(row['beta_se'])}"


def _clustered(table: pd.DataFrame) -> Table:
    rows: list[list[Cell | str]] = []
    for (beta_se, psus, correlation), group in table.groupby(["beta_se", "psus", "correlation"]):
        if psus == table["psus"].min() and correlation == table["correlation"].min():
            rows.append([f"Relative risk {precision_name(beta_se)}"])
        for analysis, intervals in group.groupby("analysis", sort=False):
            row = intervals.iloc[0]
            scenario = [plain(psus), plain(correlation), ANALYSES[analysis]]
            rows.append([*scenario, bias_cell(row), f"{row['mean_se'] / row['sd']:.2f}", *coverage_cells(intervals)])
    return Table(
        "Bias and coverage in clustered, weighted samples, by what the analysis declares (%)",
        ["PSUs", "Correlation", "Declared", "Relative bias", "Mean SE ÷ SD", *INTERVAL_NAMES.values()],
        rows,
        labels=3,
        note=ERRORS_NOTE,
    )


def _baselines(table: pd.DataFrame) -> Table:
    def cell(row: pd.Series) -> Cell | str:
        lost = row["undefined"] / row["runs"]
        if lost == 1:
            return "undefined"
        return Cell(bias_cell(row).text, f"{percent(lost, 0 if 0.01 <= lost <= 0.99 else 1)} undefined" if lost else "")

    truths = table[["family", "p0"]].drop_duplicates().itertuples(index=False)
    typical_error = (table["bias_mcse"] / table["true"])[table["undefined"] == 0].max()
    return Table(
        "Relative bias of each method, by the true distribution and its share of zeros (%)",
        ["Method", *(f"{family.capitalize()} {percent(p0, 0)}" for family, p0 in truths)],
        [
            [method_name(method), *(cell(row) for _, row in group.iterrows())]
            for method, group in table.groupby("method", sort=False)
        ],
        note=f"{plain(table['runs'].max())} samples of {plain(table['n'].max())} people, with the exact relative risk. "
        "A fit is undefined where its mean relative risk is infinite; the bias is that of the other fits. Where all "
        f"are defined, no Monte Carlo standard error exceeds {points(typical_error)}.",
    )


def _heavy_tail(table: pd.DataFrame) -> Table:
    rows: list[list[Cell | str]] = []
    for (family, beta_se), group in table.groupby(["family", "beta_se"]):
        rows.append([f"{family.capitalize()}, relative risk {precision_name(beta_se)}"])
        for n, intervals in group.groupby("n"):
            row = under(intervals).iloc[0]
            rows.append(
                [
                    plain(n),
                    bias_cell(row),
                    *coverage_cells(intervals),
                    *map(points, row[["flagged", "missed_unflagged"]]),
                ]
            )
    return Table(
        "Bias and coverage with 75% zeros and a long tail (%)",
        ["n", "Relative bias", *INTERVAL_NAMES.values(), "Flagged", "Missed, with no flag"],
        rows,
        note=f"The last column is the share of runs in which MOVER-skew misses with no warning. {ERRORS_NOTE}",
    )
