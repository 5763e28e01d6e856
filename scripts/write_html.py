"""Write the HTML report, its figures, and the page that becomes the PDF."""

from burdenflow.jobs import Job
from burdenflow.report.outputs import gather_figures, load_results, write_text
from burdenflow.report.page import render_page
from burdenflow.report.sections import compose


def main(job: Job) -> None:
    document = compose(load_results(job.config))
    drawings = gather_figures(document, job.input["figures"], job.output["figures"])
    write_text(job.output["html"], render_page(document, drawings, "screen"))
    write_text(job.output["printable"], render_page(document, drawings, "print"))
