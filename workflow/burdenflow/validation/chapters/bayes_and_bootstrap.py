"""Saari's comparison of Bayesian and bootstrap intervals."""

import pandas as pd

from burdenflow.report.blocks import Cell, Chapter, Figure, Paragraph, Table
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.lines import Series
from burdenflow.validation.chapters.panels import Panels
from burdenflow.validation.chapters.wording import LEVEL, fixed, percent, plain, points
from burdenflow.validation.saari_grid import DRAWS, SIZES

NAMES = {"bayes": "Bayesian", "bootstrap": "Bootstrap"}
POOR = 0.9
COMMON = 0.05


def finding(grid: pd.DataFrame) -> str:
    means = grid.groupby(["measure", "n", "method"])["coverage"].mean().map(percent)
    mean, of_paf = means["par"], means["paf"]
    small, large = SIZES[0], SIZES[-1]
    return (
        f"Over Saari's grid, the Bayesian interval for the PAR covers {mean[small, 'bayes']} on average at n = {small} "
        f"and {mean[large, 'bayes']} at n = {plain(large)}. The bootstrap covers {mean[small, 'bootstrap']} and "
        f"{mean[large, 'bootstrap']}. For the PAF the Bayesian interval covers {of_paf[small, 'bayes']} and "
        f"{of_paf[large, 'bayes']}, and the bootstrap {of_paf[small, 'bootstrap']} and {of_paf[large, 'bootstrap']}."
    )


def chapter(grid: pd.DataFrame) -> Chapter:
    bayes = grid[(grid["method"] == "bayes") & (grid["measure"] == "paf")]
    is_common = bayes[["risk_exposed", "risk_unexposed"]].min(axis=1) >= COMMON
    return Chapter(
        "grid",
        "Contingency tables",
        [
            Paragraph(finding(grid), style="lead"),
            Paragraph(
                "Saari crosses ten risks among the exposed, ten among the unexposed (each from 0.1% to 50%) and ten "
                f"shares of exposed people with four sample sizes. We draw {plain(grid['tables'].max())} tables per "
                f"setting, and {plain(DRAWS)} draws for each interval, under the default prior. The thesis studies the "
                "population attributable risk (PAR), and finds the Bayesian interval near 95% throughout, and the "
                "bootstrap too short in small samples and where few or nearly all are exposed. We add the PAF."
            ),
            Paragraph(
                "Where nobody is unexposed, the thesis takes the PAR as 0. We treat it as undefined: such tables are "
                "counted and left out, and so are such resamples. An interval of no width is scored as it stands, "
                "though a report would leave it blank."
            ),
            _figure(grid, "coverage", "Coverage", "The level line marks 95%."),
            Paragraph(
                f"For the PAF, the Bayesian interval's lowest coverage is {percent(bayes['coverage'].min())}. Among "
                f"the settings where both risks are at least {percent(COMMON, 0)}, it is "
                f"{percent(bayes['coverage'][is_common].min())}. The default prior adds one case to each row of the "
                "table, which outweighs the data when few cases are expected. Treat a result flagged zero_cell with "
                "caution under any method.",
                term="Rare diseases",
            ),
            Paragraph(
                "The thesis averages the strata's limits, and weights their PAFs by the strata's sizes. We standardise "
                "each draw and then take quantiles, and weight PAFs by cases. Neither the thesis's grid nor ours "
                "covers adjusted figures.",
                term="Adjustment",
            ),
            _figure(grid, "length", "Mean length", "Each panel has its own scale. A PAF has no lower bound."),
            _table(grid),
        ],
    )


def _figure(grid: pd.DataFrame, column: str, title: str, note: str) -> Figure:
    grouped = grid.groupby(["measure", "n", "method", "exposed_share"])[column]
    data = grouped.quantile([0.5, 0.1, 0.9]).unstack().set_axis(["median", "tenth", "ninetieth"], axis=1)

    def panel(measure: str, n: int) -> list[Series]:
        lines = {name: data.loc[measure, n, method] for method, name in NAMES.items()}
        return [Series(name, at.index, at["median"], at["tenth"], at["ninetieth"]) for name, at in lines.items()]

    rows = {f"{title}, {m.upper()}": {f"n = {plain(n)}": panel(m, n) for n in SIZES} for m in ("par", "paf")}
    is_coverage = column == "coverage"
    return Figure(
        f"grid-{column}",
        f"{title} of the Bayesian and bootstrap 95% intervals",
        f"{title} against the share exposed, for the PAR and the PAF at four sample sizes. The next table sums it up.",
        Panels(rows, Scale("Share exposed", True), LEVEL if is_coverage else None, is_coverage, marker_size=2.5),
        data.reset_index(),
        note=f"Points are medians over the 100 pairs of risks, and bands hold the middle 80% of them. {note}",
    )


def _table(grid: pd.DataFrame) -> Table:
    rows: list[list[Cell | str]] = []
    for measure in ("par", "paf"):
        rows.append([measure.upper()])
        for (n, method), group in grid[grid["measure"] == measure].groupby(["n", "method"]):
            coverage = group["coverage"].dropna()
            undefined = 1 - group["defined"].sum() / group["tables"].sum()
            shares = map(points, [coverage.mean(), coverage.median(), (coverage < POOR).mean(), undefined])
            rows.append([plain(n), NAMES[method], *shares, fixed(group["length"].mean(), 3)])
    coverages = ["Mean coverage (%)", "Median coverage (%)", f"Settings below {percent(POOR, 0)} (%)"]
    header = ["n", "Interval", *coverages, "Undefined tables (%)", "Mean length"]
    return Table("The 1,000 settings of each sample size", header, rows, labels=2)
