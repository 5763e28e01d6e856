"""What the workflow adds to Snakemake: reruns that follow content, and jobs whose bytes do not depend on the machine.

`docs/architecture.md` explains how a rerun is decided.
"""

from burdenflow.jobs.job import Job

__all__ = ["Job"]
