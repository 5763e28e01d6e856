"""Print the report as a PDF."""

from burdenflow.jobs import Job
from burdenflow.report.pdf import write_pdf


def main(job: Job) -> None:
    write_pdf(job.input["printable"].read_text(encoding="utf-8"), job.output["pdf"])
