"""Estimate one year's fractions."""

from burdenflow.estimate.fraction_results import estimate_fractions
from burdenflow.jobs import Job


def main(job: Job) -> None:
    job.save(estimate_fractions(job.config, job.part, job.load("ingest_survey")))
