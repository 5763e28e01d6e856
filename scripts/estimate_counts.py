"""Estimate attributable risks from the contingency tables that the config gives as counts."""

from burdenflow.estimate.contingency import estimate_counts
from burdenflow.jobs import Job
from burdenflow.system.table_store import write_tables


def main(job: Job) -> None:
    write_tables(job.output["tables"], estimate_counts(job.config))
