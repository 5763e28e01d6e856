"""Read one sample of one year."""

from burdenflow.ingest.survey import ingest_survey
from burdenflow.jobs import Job
from burdenflow.system.table_store import write_tables


def main(job: Job) -> None:
    (year,) = job.config.surveys
    write_tables(job.output["tables"], ingest_survey(job.config, year))
