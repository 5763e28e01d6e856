"""What can be found wrong with the report's settings before anything is estimated."""

import sys
from collections.abc import Iterable

from burdenflow.config import Config
from burdenflow.config.report import Report
from burdenflow.errors import Problems, suggestion
from burdenflow.report.area_outlines import mismatches, outlines_of
from burdenflow.report.catalogue import Catalogue
from burdenflow.report.edition import Edition
from burdenflow.report.page import template_environment
from burdenflow.report.user_files import logo_address, markdown_of

CHAPTERS = (
    "summary burden areas inequality comparison sensitivity contingency revisions limitations methods references "
    "profiles inputs gather provenance"
)


def check_report(config: Config) -> None:
    report, problems = config.report, Problems()
    with problems.gathering():
        if warning := Edition(report).say.warning:
            print(f"Warning: {warning}", file=sys.stderr)
    with problems.gathering():
        template_environment(report)
    with problems.gathering():
        if outlines := outlines_of(config):
            for sentence in mismatches(outlines, Catalogue(Report())):
                print(f"Warning: areas.map: {sentence}", file=sys.stderr)
    if report.logo:
        with problems.gathering():
            logo_address(report.logo)
    for text in filter(None, [report.foreword, report.funding, *report.commentary.values()]):
        with problems.gathering():
            markdown_of(text)
    scenarios = [key for specs in (config.risks, config.joint) for spec in specs.values() for key in spec.scenarios]
    outcomes = [key for risk in config.risks.values() for key in risk.outcomes]
    named: dict[str, tuple[Iterable[str], list[str]]] = {
        "names.risks": (report.names.risks, [*config.risks, *config.joint]),
        "names.analyses": (report.names.analyses, list(config.contingency)),
        "names.outcomes": (report.names.outcomes, ["all", *outcomes]),
        "names.scenarios": (report.names.scenarios, ["paf", "observed", *scenarios]),
        "names.samples": (report.names.samples, [key for survey in config.surveys.values() for key in survey.samples]),
        "commentary": (report.commentary, [*config.risks, *config.joint, *CHAPTERS.split()]),
    }
    for place, (given, valid) in named.items():
        for key in given:
            if key not in valid:
                problems.add(f"report.{place}.{key}: the config has nothing of this name. {suggestion(key, valid)}")
    problems.raise_any()
