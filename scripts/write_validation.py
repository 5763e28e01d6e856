"""Write the validation report and its tables."""

from burdenflow.jobs import Job
from burdenflow.locations import VALIDATION
from burdenflow.system.table_store import read_tables, stack_tables
from burdenflow.validation.document import write_validation
from burdenflow.validation.study_tables import gather


def main(job: Job) -> None:
    parts = stack_tables(map(read_tables, job.input["simulations"]))
    write_validation(job.config, gather(parts, job.config.seed), VALIDATION)
