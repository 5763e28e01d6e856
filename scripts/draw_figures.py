"""Draw one part of the report's figures."""

from burdenflow.jobs import Job
from burdenflow.report.checks import check_report
from burdenflow.report.outputs import draw_figures, load_results
from burdenflow.report.sections import compose


def main(job: Job) -> None:
    check_report(job.config)
    document = compose(load_results(job.config))
    draw_figures(document, job.output["figures"], int(job.wildcards["part"]), job.params["parts"])
