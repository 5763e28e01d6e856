"""Turn one year's fractions into counts and rates."""

from burdenflow.burden.count_results import attribute_burden
from burdenflow.ingest.sample_tables import read_samples
from burdenflow.jobs import Job
from burdenflow.system.table_store import read_tables, write_tables


def main(job: Job) -> None:
    year, survey, burden = job.wildcards["year"], read_samples(job.input["samples"]), read_tables(job.input["burden"])
    write_tables(job.output["tables"], attribute_burden(job.config, year, survey, burden, job.input["cells"]))
