"""Write the validation report and its tables."""

from burdenflow.jobs import Job
from burdenflow.locations import VALIDATION
from burdenflow.validation.document import write_validation
from burdenflow.validation.study_tables import gather


def main(job: Job) -> None:
    write_validation(job.config, gather(job.load("simulate_studies"), job.config.seed), VALIDATION)
