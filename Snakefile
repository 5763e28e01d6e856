import sys

from snakemake.utils import min_version

from burdenflow.jobs.division import estimate_parts, of_year, sample_parts
from burdenflow.jobs.fork_server import start_fork_server
from burdenflow.jobs.invocation import read_config, start_run
from burdenflow.jobs.reruns import Jobs, order_folder
from burdenflow.jobs.settings import EVERYTHING
from burdenflow.publish.table_list import tables_of

min_version("9.27")

study, config_file = read_config(workflow, config)

# Content decides what runs again, not time: every input is `ancient`, and `jobs.watch` tells Snakemake when a job is
# stale. A job sees only the `settings` that its rule lists. docs/architecture.md explains both.
jobs = Jobs(study, workflow, rules)
RUN_SCRIPT = "{params.script:q} >{log:q} 2>&1"

YEARS = list(study.surveys)
SAMPLES, PARTS = sample_parts(study), estimate_parts(study)
TABLES = expand("reports/tables/{name}.csv", name=tables_of(study))
DOCUMENTS = expand("reports/{name}", name=["report.html", "report.pdf", "report.xlsx", "datapackage.json", "figures"])


rule all:
    input:
        TABLES,
        DOCUMENTS,
        "reports/manifest.json",


rule tables:
    input:
        TABLES,
        "data/derived/jobs/list_tables/manifest.json",


include: "workflow/rules/ingest.smk"
include: "workflow/rules/estimate.smk"
include: "workflow/rules/burden.smk"
include: "workflow/rules/publish.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/audit.smk"
include: "workflow/rules/validate.smk"


TARGETS = [*rules.all.input, *rules.tables.input, *rules.validation.input]

# Snakemake calls no `onstart` for this, and would leave the respondents of a year that the config no longer has.
if "--delete-all-output" in sys.argv and not workflow.output_settings.dryrun:
    start_run(jobs, TARGETS)


onstart:
    start_run(jobs, TARGETS)
    start_fork_server(order_folder().name)
