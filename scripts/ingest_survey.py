"""Read one year's survey."""

from burdenflow.ingest.survey import ingest_survey
from burdenflow.jobs import Job
from burdenflow.system.table_store import write_tables


def main(job: Job) -> None:
    write_tables(job.output["tables"], ingest_survey(job.config, job.wildcards["year"]))
