"""Record what went into this edition, for the report and the manifest."""

from burdenflow.audit.recording import record_provenance
from burdenflow.jobs import Job


def main(job: Job) -> None:
    record_provenance(job.config, job.params["rules"], job.output["provenance"])
