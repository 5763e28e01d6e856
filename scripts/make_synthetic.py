"""Generate one file of the synthetic example."""

from burdenflow.ingest.synthetic import write_synthetic
from burdenflow.jobs import Job


def main(job: Job) -> None:
    write_synthetic(job.output["file"], job.config.seed)
