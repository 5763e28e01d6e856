"""Turn one year's fractions into counts and rates."""

from burdenflow.burden.count_results import attribute_burden
from burdenflow.jobs import Job


def main(job: Job) -> None:
    job.save(attribute_burden(job.config, job.part, job.load("ingest_survey"), job.load("ingest_burden")))
