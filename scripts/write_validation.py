"""Write the validation report and its tables."""

from burdenflow.config.report import Report
from burdenflow.jobs import Job
from burdenflow.locations import VALIDATION
from burdenflow.system.table_store import read_tables, stack_tables
from burdenflow.validation.document import write_validation
from burdenflow.validation.study_tables import gather


def main(job: Job) -> None:
    parts = stack_tables(map(read_tables, job.input["simulations"]))
    looks = Report.model_validate(job.settings["report"])  # the language and texts keep their defaults
    config = job.config.model_copy(update={"report": looks})
    write_validation(config, gather(parts, config.seed), VALIDATION)
