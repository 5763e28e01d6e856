"""Estimate attributable risks from one year's microdata."""

from burdenflow.estimate.contingency import estimate_contingency
from burdenflow.ingest.sample_tables import read_samples
from burdenflow.jobs import Job
from burdenflow.system.table_store import write_tables


def main(job: Job) -> None:
    survey = read_samples(job.input["samples"])
    write_tables(job.output["tables"], estimate_contingency(job.config, job.wildcards["year"], survey))
