"""Estimate and split the changes between years."""

from pathlib import Path

from burdenflow.burden.count_results import compare_years
from burdenflow.ingest.sample_tables import read_samples
from burdenflow.jobs import Job
from burdenflow.system.table_store import read_tables, write_tables


def main(job: Job) -> None:
    def by_year(paths: list[Path], years: list[str]) -> dict[str, list[Path]]:
        return {
            year: [path for path, own in zip(paths, years, strict=True) if own == year] for year in job.config.surveys
        }

    samples = {
        year: read_samples(own) for year, own in by_year(job.input["samples"], job.params["year_of_sample"]).items()
    }
    cells = by_year(job.input["cells"], job.params["year_of_cells"])
    write_tables(job.output["tables"], compare_years(job.config, samples, read_tables(job.input["burden"]), cells))
