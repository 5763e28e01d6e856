"""Estimate attributable risks from one year's microdata."""

from burdenflow.estimate.contingency import estimate_contingency
from burdenflow.jobs import Job
from burdenflow.system.table_store import read_tables, write_tables


def main(job: Job) -> None:
    survey = read_tables(job.input["survey"])
    write_tables(job.output["tables"], estimate_contingency(job.config, job.wildcards["year"], survey))
