"""Read the burden and population tables."""

from burdenflow.ingest.burden import ingest_burden
from burdenflow.jobs import Job
from burdenflow.system.table_store import write_tables


def main(job: Job) -> None:
    write_tables(job.output["tables"], ingest_burden(job.config))
