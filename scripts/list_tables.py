"""Write the manifest without waiting for the report."""

from burdenflow.audit.recording import write_manifest
from burdenflow.jobs import Job


def main(job: Job) -> None:
    write_manifest(job)
