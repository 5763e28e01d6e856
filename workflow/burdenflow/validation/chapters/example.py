"""The paper's worked example, and its errata."""

import numpy as np
import pandas as pd

from burdenflow.core.families import FAMILIES
from burdenflow.report.blocks import Cell, Chapter, Figure, Heading, Paragraph, Table
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.lines import Bins, Lines, Panel, Series
from burdenflow.system.table_store import Tables
from burdenflow.validation.chapters.wording import NUMBERS, fixed, method_name, percent, plain, points
from burdenflow.validation.populations import Population
from burdenflow.validation.worked_examples import MAXIMUM, MEAN, VARIANCE, ZERO_SHARE, N

UNDEFINED = "undefined"
# How far a rerun from rounded inputs may lie from a rounded result
TOLERANCES = {"table_1": 0.001, "table_2": 0.0002}


def finding(tables: Tables) -> str:
    rows = pd.concat(tables[name].assign(tolerance=tolerance) for name, tolerance in TOLERANCES.items())
    rows = rows[rows["retraced"].notna()]
    same, retraced = ((rows[column] - rows["published"]).abs() <= rows["tolerance"] for column in ("ours", "retraced"))
    return (
        f"Of the {len(rows)} results in the paper's Tables 1 and 2 that can be recomputed, {same.sum()} agree with "
        f"ours to within rounding. Another {(retraced & ~same).sum()} agree once we repeat a slip of the paper, and "
        f"{(~retraced & ~same).sum() or 'none'} remain unexplained."
    )


def chapter(tables: Tables) -> Chapter:
    return Chapter(
        "example",
        "The paper's worked example",
        [
            Paragraph(finding(tables), style="lead"),
            Paragraph(
                "Chan et al. estimate the population attributable fraction (PAF) of type 2 diabetes for sugary drinks "
                "in Mexico. The relative risk is 1.27 (1.16 to 1.38) per daily serving. Their survey has "
                f"{plain(N)} people, a mean of {MEAN} servings, a variance of {VARIANCE} and "
                f"{percent(ZERO_SHARE, 2)} zeros. We work from these published figures, without the microdata. "
                "“Retraced” is our result with the paper's slip repeated: where it matches, the slip is the cause."
            ),
            _table_1(tables["table_1"]),
            _table_2(tables["table_2"]),
            _figure_1(tables["figure_1"]),
            _figure_2(tables["figure_2"]),
            Heading("Errata"),
            *(Paragraph(text, term=f"{letter}. {term}") for letter, term, text in _errata(tables)),
        ],
    )


def _erratum(method: str, ours: float) -> str:
    if np.isnan(ours):
        return "A"
    return "B" if method == "normal" else "C" if "gamma" in method else "D"


def _table_1(table: pd.DataFrame) -> Table:
    rows: list[list[Cell | str]] = []
    for (family, first, second, true, published), group in table.groupby(
        ["family", "parameter_1", "parameter_2", "true", "published_true"]
    ):
        rows.append([f"{family.capitalize()}({first}, {second}): true PAF {true:.4f}, published as {published:.4f}"])
        for row in group.itertuples():
            ours = UNDEFINED if np.isnan(row.ours) else points(row.ours)
            slip = ["", ""] if row.ours == row.retraced else [points(row.retraced), _erratum(row.assumed, row.ours)]
            rows.append([row.assumed.capitalize(), points(row.published), ours, *slip])
    return Table(
        "The paper's Table 1: relative bias of the standard method, by true and assumed distribution (%)",
        ["Assumed", "Published", "Ours", "Retraced", "Erratum"],
        rows,
        note="The true normal is cut at 0. As in the paper, the others are fitted to its mean and SD before the cut.",
    )


def _table_2(table: pd.DataFrame) -> Table:
    def cell(value: float, lower: float, upper: float) -> Cell:
        return Cell(fixed(value, 4), "" if np.isnan(lower) else NUMBERS.between(lower, upper, 4))

    rows: list[list[Cell | str]] = []
    for row in table.itertuples():
        ours = UNDEFINED if np.isnan(row.ours) else cell(row.ours, row.lower, row.upper)
        slip = ["", ""] if row.ours == row.retraced else [fixed(row.retraced, 4), _erratum(row.method, row.ours)]
        if row.method == "empirical":
            ours, slip = f"between {fixed(row.lower, 4)} and {fixed(row.upper, 4)}", ["", ""]
        rows.append(
            [method_name(row.method), cell(row.published, row.published_lower, row.published_upper), ours, *slip]
        )
    return Table(
        "The paper's Table 2: the PAF by each method, with 95% Wald intervals",
        ["Method", "Published", "Ours", "Retraced", "Erratum"],
        rows,
        note="The mixtures take the paper's fitted parameters. The empirical estimate needs the microdata, so we give "
        f"the range that any sample with this mean and variance, and a maximum of {MAXIMUM}, must fall in.",
    )


def _figure_1(curve: pd.DataFrame) -> Figure:
    series = Series("", curve["truncate_at"], curve["paf"])
    return Figure(
        "truncation",
        "The paper's Figure 1: the PAF of a lognormal exposure depends on where it is cut",
        "The PAF keeps rising towards 100% as the truncation bound grows.",
        Lines([Panel([series], Scale("Truncation bound (servings a day)"), Scale("PAF", True), rules=[20, 40])], 1.8),
        curve,
        note="Lognormal(0.05, 0.98). The dashed lines mark the two bounds that the paper's text discusses (erratum F).",
    )


def _figure_2(bins: pd.DataFrame) -> Figure:
    middles = (bins["bin_from"] + bins["bin_to"]) / 2
    histogram = Bins("Synthetic sample", np.union1d(bins["bin_from"], bins["bin_to"]), bins["synthetic_sample"])
    fits = [Series(family.capitalize(), middles, bins[family]) for family in FAMILIES]
    return Figure(
        "synthetic-sample",
        "The paper's Figure 2, redrawn from a synthetic sample: the exposure and the standard method's fits",
        "A skewed histogram of synthetic servings a day, under four fitted densities.",
        Lines([Panel(fits, Scale("Servings a day (synthetic)"), Scale("Density"), bins=histogram)], 1.8),
        bins,
        note=f"Synthetic data: {plain(N)} draws from the paper's Weibull mixture. They are not the survey's answers.",
    )


def _errata(tables: Tables) -> list[tuple[str, str, str]]:
    curve = tables["figure_1"].set_index("truncate_at")["paf"]
    return [
        (
            "A",
            "An infinite mean risk",
            "Under an uncut lognormal, an exponential relative risk has no finite mean. The paper prints a PAF of 1. "
            "We leave the value empty and flag it, since it reflects the assumed tail and nothing in the data.",
        ),
        (
            "B",
            "The normal is not renormalised",
            "In the paper's Table 1, an assumed normal is integrated from 0 upwards, and its mass below 0 is lost. "
            "That turns an overestimate into an underestimate. Equation 6 has the same gap; Table 2 does not.",
        ),
        ("C", "A rate used as a scale", "The gamma mixture's second parameter, 0.903, is a rate."),
        (
            "D",
            "The SD in place of the variance",
            "Equations 12 and 13 have the square root of the variance where equation 10 has the variance, so their "
            "result changes with the exposure's unit. Our method approximate follows equation 10; "
            "approximate_published keeps the printed form, only to reproduce the paper.",
        ),
        (
            "E",
            "The appendix's variance",
            "The gradient's second entry multiplies where it should divide, and the variance of the sample variance "
            "mixes units. We differentiate the estimator itself, so our standard errors and intervals for the "
            "approximate method differ from the published ones even under the printed formula.",
        ),
        (
            "F",
            "The text on Figure 1",
            f"It gives about 50% for a bound of 20, and 80% for 40. We find {percent(curve[20])} and "
            f"{percent(curve[40])}; at 50 the PAF is {percent(curve[50])}.",
        ),
        (
            "G",
            "The lognormal's spread",
            "Table 2 lists 0.312 as the standard lognormal's log σ. That number is σ²/2, and σ is "
            f"{FAMILIES['lognormal'].from_moments(MEAN, VARIANCE)[1]:.3f}. No PAF depends on it.",
        ),
        (
            "H",
            "The simulation's normal",
            "The true PAFs in Table 3 follow from a variance of 1.37, which is the fitted SD: without zeros that "
            f"gives {Population('normal', 0).paf:.4f}, printed as 0.36. We simulate the same distribution, so that "
            "the rows can be compared.",
        ),
    ]
