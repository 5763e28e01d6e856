"""Estimate and split the changes between years."""

from burdenflow.burden.count_results import compare_years
from burdenflow.jobs import Job


def main(job: Job) -> None:
    surveys = {year: job.load(f"ingest_survey/{year}") for year in job.config.surveys}
    job.save(compare_years(job.config, surveys, job.load("ingest_burden")))
