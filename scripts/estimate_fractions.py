"""Estimate one year's fractions."""

from burdenflow.estimate.fraction_results import estimate_fractions
from burdenflow.jobs import Job
from burdenflow.system.table_store import read_tables, write_tables


def main(job: Job) -> None:
    year, survey = job.wildcards["year"], read_tables(job.input["survey"])
    write_tables(job.output["tables"], estimate_fractions(job.config, year, survey, handover=job.output["cells"]))
