"""Draw one part of the report's figures."""

from pathlib import Path

from burdenflow.jobs import Job
from burdenflow.report.checks import check_report
from burdenflow.report.outputs import draw_figures, load_results
from burdenflow.report.sections import compose


def main(job: Job) -> None:
    check_report(job.config)
    draw_figures(compose(load_results(job.config)), Path(job.writes[0]), int(job.part), job.params["parts"])
