"""Estimate and split the changes between years."""

from burdenflow.burden.count_results import compare_years
from burdenflow.jobs import Job
from burdenflow.system.table_store import read_tables, write_tables


def main(job: Job) -> None:
    surveys = dict(zip(job.config.surveys, map(read_tables, job.input["surveys"]), strict=True))
    cells = dict(zip(job.config.surveys, job.input["cells"], strict=True))
    write_tables(job.output["tables"], compare_years(job.config, surveys, read_tables(job.input["burden"]), cells))
