"""Mask small cells and write the CSV files. Hand on what the readers detected, for the manifest."""

from burdenflow.jobs import Job
from burdenflow.locations import READINGS, TABLES
from burdenflow.publish.csv_files import publish_tables
from burdenflow.schema.layouts import LAYOUTS
from burdenflow.system.content import write_json


def main(job: Job) -> None:
    results = job.load(only=[*LAYOUTS, "readings"])
    readings = results.pop("readings", None)
    write_json(READINGS, [] if readings is None else readings.astype(str).drop_duplicates().to_dict("records"))
    TABLES.mkdir()
    publish_tables(job.config, results, TABLES)
