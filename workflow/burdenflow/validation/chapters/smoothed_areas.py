"""Smoothed estimates for 50 areas, beside the direct ones."""

import pandas as pd

from burdenflow.report.blocks import Cell, Chapter, Heading, Paragraph, Table
from burdenflow.schema.layouts import PAF
from burdenflow.validation.area_study import AREAS, CORRELATION, EXTREME, PREVALENCES, STRATA
from burdenflow.validation.batches import PSU_SIZE
from burdenflow.validation.chapters.wording import ERRORS_NOTE, percent, plain, span, with_error

LARGEST_BIAS, ACCEPTED = 0.01, (0.92, 0.98)
METHODS = ("direct", "smoothed")
TOTALS = {"total_relative_bias": "Bias", "total_coverage": "Coverage"}
OF_AREAS = {"area_relative_error": "Mean error", "area_coverage": "Coverage"}
SCENARIO_NAMES = {"half_quit": "Half quit", "cut_down": "Cut down"}


def finding(table: pd.DataFrame) -> str:
    direct, smoothed = (_rows(table, method) for method in METHODS)
    return (
        f"Over {AREAS} areas, smoothing leaves the national total with a bias of "
        f"{span(smoothed['total_relative_bias'])}, where direct estimates have {span(direct['total_relative_bias'])}. "
        f"The smoothed intervals cover {span(smoothed['area_coverage'])} of the areas, and the direct ones "
        f"{span(direct['area_coverage'])}."
    )


def chapter(table: pd.DataFrame) -> Chapter:
    smoothed = _rows(table, "smoothed")
    policies = table[(table["method"] == "smoothed") & (table["scenario"] != PAF)]
    return Chapter(
        "areas",
        "Smoothed areas",
        [
            Paragraph(finding(table), style="lead"),
            Paragraph(
                f"Each of {plain(table['runs'].max())} runs draws a country of {AREAS} areas, the largest five times "
                f"the smallest, with {len(PREVALENCES)} age bands. From the youngest band to the oldest, the "
                f"prevalence falls from {percent(PREVALENCES[0], 0)} to {percent(PREVALENCES[-1], 0)}, and the deaths "
                "double at each step. About half of the exposed are heavily exposed, and have the relative risk in "
                "the tables; the others have its square root. Both are exact. “Area SD” is the standard deviation "
                "between areas of the log odds of exposure, and of heavy exposure among the exposed. At 0 the areas "
                "are alike; at 0.3 a national prevalence of 20% runs from about 12% to 31%."
            ),
            Paragraph(
                f"The survey has {STRATA} strata, unequal weights, and PSUs of {PSU_SIZE} people with a correlation of "
                f"{plain(CORRELATION)}. Deaths are attributed in each area and age band, and added up. For the direct "
                "estimates, a cell with no respondents takes the nation's fraction. All intervals are MOVER-skew."
            ),
            Heading("The national total"),
            Paragraph(
                f"The target is a bias within {percent(LARGEST_BIAS, 0)}. The smoothed total meets it in "
                f"{_count(smoothed['total_relative_bias'].abs() <= LARGEST_BIAS)}, and its interval covers "
                f"{span(smoothed['total_coverage'])}."
            ),
            _table("The nation's attributable deaths, added up over the areas (%)", table, _by_method(TOTALS)),
            Heading("The areas"),
            Paragraph(_areas_verdict(smoothed)),
            Paragraph(
                "Coverage here is an average over areas. Smoothing pulls the truly extreme ones towards the nation: "
                f"where areas differ, the {EXTREME} highest and {EXTREME} lowest are covered in "
                f"{span(smoothed.loc[smoothed['area_sd'] > 0, 'extreme_area_coverage'])} of runs."
            ),
            _table(
                "Each area's attributable deaths (%)",
                table,
                _by_method(OF_AREAS)
                | {"Extreme areas' coverage, smoothed": ("smoothed", PAF, "extreme_area_coverage")},
                "The error is the distance from the true count, as a share of it. ",
            ),
            Heading("Scenarios"),
            Paragraph(
                "In one scenario half of the exposed quit, and in the other the heavily exposed cut down to light "
                f"exposure. The smoothed intervals for the deaths averted cover {span(policies['area_coverage'])} of "
                f"the areas. The national total has a bias of {span(policies['total_relative_bias'])}, and is covered "
                f"in {span(policies['total_coverage'])} of runs."
            ),
            _table(
                "Coverage of the smoothed deaths averted (%)",
                table,
                {
                    f"{name}: {place}": ("smoothed", scenario, column)
                    for scenario, name in SCENARIO_NAMES.items()
                    for column, place in {"area_coverage": "areas", "total_coverage": "nation"}.items()
                },
            ),
        ],
    )


def _rows(table: pd.DataFrame, method: str, scenario: str = PAF) -> pd.DataFrame:
    return table[(table["method"] == method) & (table["scenario"] == scenario)]


def _count(met: pd.Series) -> str:
    return f"{met.sum()} of {len(met)} settings"


def _areas_verdict(smoothed: pd.DataFrame) -> str:
    coverage, differ = smoothed["area_coverage"], smoothed["area_sd"] > 0
    return (
        f"The target is to cover at least {percent(ACCEPTED[0], 0)} of the areas, and at most "
        f"{percent(ACCEPTED[1], 0)} where they differ. Smoothing meets the first in {_count(coverage >= ACCEPTED[0])}, "
        f"and the second in {_count(coverage[differ] <= ACCEPTED[1])}. Where areas are alike or nearly so, the "
        "intervals are wider than they need be, since the survey cannot rule out that the areas differ."
    )


def _by_method(columns: dict[str, str]) -> dict[str, tuple[str, str, str]]:
    return {f"{name}, {method}": (method, PAF, column) for column, name in columns.items() for method in METHODS}


def _table(caption: str, table: pd.DataFrame, columns: dict[str, tuple[str, str, str]], note: str = "") -> Table:
    """`columns` has each heading's method, scenario and quantity."""
    rows: list[list[Cell | str]] = []
    for n, of_size in table.groupby("n"):
        rows.append([f"{plain(n)} respondents"])
        for (ratio, area_sd), setting in of_size.groupby(["ratio", "area_sd"]):
            found = [(_rows(setting, method, scenario).iloc[0], name) for method, scenario, name in columns.values()]
            results = [with_error(row[name], row[f"{name}_mcse"]) for row, name in found]
            rows.append([plain(ratio), plain(area_sd), *results])
    return Table(caption, ["Relative risk", "Area SD", *columns], rows, labels=2, note=note + ERRORS_NOTE)
