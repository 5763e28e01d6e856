"""Turn one year's fractions into counts and rates."""

from burdenflow.burden.count_results import attribute_burden
from burdenflow.jobs import Job
from burdenflow.system.table_store import read_tables, write_tables


def main(job: Job) -> None:
    year, survey, burden = job.wildcards["year"], read_tables(job.input["survey"]), read_tables(job.input["burden"])
    write_tables(job.output["tables"], attribute_burden(job.config, year, survey, burden, job.input["cells"]))
