"""Estimate attributable risks from one year's microdata, or from the tables that the config gives as counts."""

from burdenflow.estimate.contingency import estimate_contingency, estimate_counts
from burdenflow.ingest.sample_tables import read_samples
from burdenflow.jobs import Job
from burdenflow.system.table_store import write_tables


def main(job: Job) -> None:
    year, survey = job.wildcards["year"], read_samples(job.input["samples"])
    tables = estimate_counts(job.config) if year == "counts" else estimate_contingency(job.config, year, survey)
    write_tables(job.output["tables"], tables)
