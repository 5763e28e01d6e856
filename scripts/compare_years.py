"""Estimate and split the changes between years."""

from burdenflow.burden.count_results import compare_years
from burdenflow.ingest.sample_tables import read_samples
from burdenflow.jobs import Job
from burdenflow.jobs.division import of_year
from burdenflow.system.table_store import read_tables, write_tables


def main(job: Job) -> None:
    samples = {year: read_samples(of_year(job.input["samples"], year)) for year in job.config.surveys}
    cells = {year: of_year(job.input["cells"], year) for year in job.config.surveys}
    write_tables(job.output["tables"], compare_years(job.config, samples, read_tables(job.input["burden"]), cells))
