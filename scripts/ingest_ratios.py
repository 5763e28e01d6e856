"""List the relative risks with their sources."""

from burdenflow.ingest.ratios import ingest_ratios
from burdenflow.jobs import Job
from burdenflow.system.table_store import write_tables


def main(job: Job) -> None:
    write_tables(job.output["tables"], ingest_ratios(job.config))
