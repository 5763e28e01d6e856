"""The validation report, and the files that go with it."""

from pathlib import Path

from burdenflow.config import Config
from burdenflow.config.validation import Validation
from burdenflow.report.blocks import Block, Cell, Chapter, Document, Heading, Paragraph, Prose, Statements, Table
from burdenflow.report.drawing import draw_figure
from burdenflow.report.edition import Edition
from burdenflow.report.page import render_page
from burdenflow.report.pdf import write_pdf
from burdenflow.system.software import versions
from burdenflow.system.table_store import Tables
from burdenflow.validation.chapters import bayes_and_bootstrap, example, few_people, further, simulation, smoothed_areas
from burdenflow.validation.chapters.wording import plain

FILES = {
    "coverage": "The 45 scenarios, beside the published values",
    "clustered": "Clustered, weighted samples",
    "baselines": "The parametric baselines",
    "heavy_tail": "A heavy tail",
    "small_domain": "A small subgroup",
    "rare_exposure": "A rare exposure",
    "total": "A total over cells",
    "smoothing": "Smoothed and direct estimates for 50 areas",
    "grid": "Each of the 4,000 settings of the contingency grid",
    "table_1": "The paper's Table 1",
    "table_2": "The paper's Table 2",
    "figure_1": "The PAF against the truncation bound",
    "figure_2": "The synthetic sample's histogram and fits",
}
SOURCES = """
- Chan CE, Zepeda-Tello R, Camacho-García-Formentí D, et al. *Nonparametric Estimation of the Potential Impact Fraction
  and the Population Attributable Fraction with Individual-Level and Aggregated Data.* arXiv 2207.03597, 2022.
- Saari P-L. *Bayesian and Bootstrap Methods for Estimating Population Attributable Risk.* Master's thesis, University
  of Turku, 2025.
"""


def write_validation(config: Config, tables: Tables, folder: Path) -> None:
    """The PDF comes last, so that a machine without Pango still gets the rest."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in FILES:
        tables[name].to_csv(folder / f"{name}.csv", index=False, float_format="%.10g", lineterminator="\n")
    document = validation_document(config, tables)
    drawings = {figure.stem: draw_figure(figure, document.edition)[0] for figure in document.figures}
    (folder / "report.html").write_bytes(render_page(document, drawings, "screen").encode())
    write_pdf(render_page(document, drawings, "print"), folder / "report.pdf")


def validation_document(config: Config, tables: Tables) -> Document:
    cover = {
        "title": "Validation of the methods",
        "subtitle": "The source studies rerun through burdenflow's estimators, on synthetic samples",
        "edition": f"{plain(config.validation.runs)} runs per scenario",
    }
    chapters = [
        _summary(config, tables),
        example.chapter(tables),
        simulation.chapter(tables["coverage"]),
        further.chapter(tables),
        few_people.chapter(tables),
        smoothed_areas.chapter(tables["smoothing"]),
        bayes_and_bootstrap.chapter(tables["grid"]),
        simulation.appendix(tables["coverage"]),
        _making(config),
    ]
    return Document(Edition(config.report.model_copy(update=cover)), chapters)


def _summary(config: Config, tables: Tables) -> Chapter:
    findings = {
        "The worked example": example.finding(tables),
        "Coverage": simulation.default_finding(tables["coverage"]),
        "Agreement with the paper": simulation.agreement_finding(tables["coverage"]),
        "Survey designs": further.design_finding(tables["clustered"]),
        "Assumed distributions": further.baseline_finding(tables["baselines"]),
        "A heavy tail": further.tail_finding(tables["heavy_tail"]),
        "A small subgroup": few_people.domain_finding(tables["small_domain"]),
        "A rare exposure": few_people.rare_finding(tables["rare_exposure"]),
        "Totals over cells": few_people.total_finding(tables["total"]),
        "Smoothed areas": smoothed_areas.finding(tables["smoothing"]),
        "Contingency tables": bayes_and_bootstrap.finding(tables["grid"]),
    }
    blocks: list[Block] = [
        Paragraph(
            "This report checks burdenflow's population attributable fractions (PAF) and risks (PAR) against Chan et "
            "al. 2022 (“the paper”) and Saari 2025, and against simulated populations whose true values are known. A "
            "95% interval should hold the truth in 95% of samples: the share that it reaches is its coverage.",
            style="lead",
        ),
        Statements([(term, Cell(text)) for term, text in findings.items()]),
        Paragraph(
            "All samples here are synthetic. The simulations cover one risk at a time, with an exponential relative "
            "risk or a few levels, and crude 2 × 2 tables. They cannot show that a relative risk is causal or "
            "applies to your population, or that a survey measures the exposure well.",
            style="aside",
        ),
    ]
    if config.validation.runs < (full := Validation().runs):
        warning = (
            f"This report has {plain(config.validation.runs)} runs per scenario, where the paper has {plain(full)}, so "
            "chance widens every range below. Remove validation.runs from the config for the full study."
        )
        blocks.insert(1, Paragraph(warning, style="aside", term="A reduced run"))
    return Chapter("summary", "Findings", blocks, part="summary")


def _making(config: Config) -> Chapter:
    software = ", ".join(f"{name} {versions()[name]}" for name in ("burdenflow", "numpy", "scipy"))
    return Chapter(
        "making",
        "Files and sources",
        [
            Prose(
                f"`burdenflow run validation` built this report, with the seed {config.seed} ({software}). Every "
                "estimate and interval comes from the code that the burden reports use. Each scenario has its own "
                "random stream, so the number of cores changes nothing."
            ),
            Table(
                "The files beside this report",
                ["File", "Content"],
                [[f"{name}.csv", content] for name, content in FILES.items()],
                labels=2,
            ),
            Heading("Sources"),
            Prose(SOURCES),
        ],
        part="appendix",
    )
