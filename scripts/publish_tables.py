"""Mask small cells and write the CSV files. Hand on what the readers detected, for the manifest."""

from burdenflow.jobs import Job
from burdenflow.locations import TABLES
from burdenflow.publish.csv_files import publish_tables
from burdenflow.schema.layouts import LAYOUTS
from burdenflow.system.content import write_json
from burdenflow.system.table_store import read_tables, stack_tables


def main(job: Job) -> None:
    results = stack_tables(read_tables(folder, only=[*LAYOUTS, "readings"]) for folder in job.input["results"])
    found = results.pop("readings", None)
    write_json(job.output["readings"], [] if found is None else found.astype(str).drop_duplicates().to_dict("records"))
    publish_tables(job.config, results, TABLES, [path.stem for path in job.output["tables"]])
