"""Estimate the fractions of the risks that rest on the same samples of one year."""

from burdenflow.estimate.fraction_results import estimate_fractions
from burdenflow.ingest.sample_tables import read_samples
from burdenflow.jobs import Job
from burdenflow.system.table_store import write_tables


def main(job: Job) -> None:
    (year,), samples = job.config.surveys, read_samples(job.input["samples"])
    options = {"handover": job.output["cells"], "names": job.params["names"], "has_burden": job.params["has_burden"]}
    write_tables(job.output["tables"], estimate_fractions(job.config, year, samples, **options))
