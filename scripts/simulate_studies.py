"""Run one part of the validation's simulations."""

from burdenflow.jobs import Job
from burdenflow.validation.schedule import simulate


def main(job: Job) -> None:
    job.save(simulate(int(job.part) - 1, job.params["parts"], job.config.validation.runs, job.config.seed))
