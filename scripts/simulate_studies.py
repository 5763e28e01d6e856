"""Run one part of the validation's simulations."""

from burdenflow.jobs import Job
from burdenflow.system.table_store import write_tables
from burdenflow.validation.schedule import simulate


def main(job: Job) -> None:
    part, runs = int(job.wildcards["part"]) - 1, job.config.validation.runs
    write_tables(job.output["tables"], simulate(part, job.params["parts"], runs, job.config.seed))
