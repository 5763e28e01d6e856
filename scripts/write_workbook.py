"""Write the workbook, and the description of the CSV files."""

import json

from burdenflow.jobs import Job
from burdenflow.report.dictionary import describe_package
from burdenflow.report.outputs import load_results, write_text
from burdenflow.report.workbook import write_workbook


def main(job: Job) -> None:
    results = load_results(job.config)
    write_workbook(results, job.output["workbook"])
    write_text(job.output["package"], json.dumps(describe_package(results), indent=2, ensure_ascii=False) + "\n")
