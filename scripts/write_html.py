"""Write the HTML report, its figures, and the page that becomes the PDF."""

from pathlib import Path

from burdenflow.jobs import Job
from burdenflow.report.outputs import gather_figures, load_results, write_text
from burdenflow.report.page import render_page
from burdenflow.report.sections import compose


def main(job: Job) -> None:
    html, figures, printable = map(Path, job.writes)
    document = compose(load_results(job.config))
    drawings = gather_figures(document, map(Path, job.params["drawn"]), figures)
    write_text(html, render_page(document, drawings, "screen"))
    write_text(printable, render_page(document, drawings, "print"))
