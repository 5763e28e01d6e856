"""What the paper did not simulate."""

import pandas as pd

from burdenflow.report.blocks import Cell, Chapter, Heading, Paragraph, Table
from burdenflow.system.table_store import Tables
from burdenflow.validation.chapters.wording import (
    INTERVAL_NAMES,
    method_name,
    percent,
    plain,
    points,
    precision_name,
    span,
    with_error,
)
from burdenflow.validation.studies import PSU_SIZE

ANALYSES = {"design": "Whole design", "weights_only": "Weights only", "ignored": "Neither"}
ERRORS_NOTE = "Monte Carlo standard errors are in brackets."


def design_finding(clustered: pd.DataFrame) -> str:
    design, weights, neither = (_mover(clustered[clustered["analysis"] == name]) for name in ANALYSES)
    return (
        f"In clustered, weighted samples MOVER covers {span(design['coverage'])} when the design is declared. With "
        f"weights but no clusters it covers {span(weights['coverage'])}, and with neither {span(neither['coverage'])}."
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
    mover = _mover(heavy_tail)
    worst, quietest = mover.loc[mover["coverage"].idxmin()], mover.loc[mover["missed_unflagged"].idxmax()]
    return (
        f"With 75% zeros and a precise relative risk, MOVER covers as little as {percent(worst['coverage'])} "
        f"({_tail_name(worst)}). The flag heavy_tail is raised in {percent(worst['flagged'], 0)} of those runs. It "
        f"does not catch everything: up to {percent(quietest['missed_unflagged'])} of runs miss the truth with no "
        f"flag ({_tail_name(quietest)})."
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
            Heading("The hard case"),
            Paragraph(tail_finding(heavy_tail)),
            Paragraph(
                "Here a few heavy consumers carry the mean relative risk. A small sample often has none of them, and "
                "then gives both a low estimate and a small standard error. Where the evidence allows it, cap the "
                "relative risk; otherwise pool years or groups."
            ),
            _heavy_tail(heavy_tail),
        ],
    )


def _mover(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["interval"] == "mover"]


def _tail_name(row: pd.Series) -> str:
    return f"{row['family'].capitalize()}, n = {plain(row['n'])}, relative risk {precision_name(row['beta_se'])}"


def _coverages(pair: pd.DataFrame) -> list[Cell]:
    return [with_error(*pair.set_index("interval").loc[name, ["coverage", "coverage_mcse"]]) for name in INTERVAL_NAMES]


def _bias(row: pd.Series) -> Cell:
    return with_error(row["relative_bias"], row["bias_mcse"] / row["true"])


def _clustered(table: pd.DataFrame) -> Table:
    rows: list[list[Cell | str]] = []
    for (beta_se, psus, correlation), group in table.groupby(["beta_se", "psus", "correlation"]):
        if psus == table["psus"].min() and correlation == table["correlation"].min():
            rows.append([f"Relative risk {precision_name(beta_se)}"])
        for analysis, pair in group.groupby("analysis", sort=False):
            row = pair.iloc[0]
            scenario = [plain(psus), plain(correlation), ANALYSES[analysis]]
            rows.append([*scenario, _bias(row), f"{row['mean_se'] / row['sd']:.2f}", *_coverages(pair)])
    return Table(
        "The empirical estimator in clustered, weighted samples, by what the analysis declares",
        ["PSUs", "Correlation", "Declared", "Rel. bias (%)", "Mean SE ÷ SD", "Wald cover (%)", "MOVER cover (%)"],
        rows,
        labels=3,
        note=ERRORS_NOTE,
    )


def _baselines(table: pd.DataFrame) -> Table:
    def cell(row: pd.Series) -> Cell | str:
        lost = row["undefined"] / row["runs"]
        if lost == 1:
            return "undefined"
        return Cell(_bias(row).text, f"{percent(lost, 0 if 0.01 <= lost <= 0.99 else 1)} undefined" if lost else "")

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
        for n, pair in group.groupby("n"):
            row = _mover(pair).iloc[0]
            rows.append([plain(n), _bias(row), *_coverages(pair), *map(points, row[["flagged", "missed_unflagged"]])])
    return Table(
        "The empirical estimator with 75% zeros and a precise relative risk (%)",
        ["n", "Relative bias", "Wald coverage", "MOVER coverage", "Flagged", "MOVER misses, unflagged"],
        rows,
        note=ERRORS_NOTE,
    )
