from burdenflow.audit.provenance import previous_edition_files
from burdenflow.jobs.invocation import refuse_among_outputs, refusing
from burdenflow.system.content import checksums, digest
from burdenflow.system.software import code_checksums

with refusing():
    PREVIOUS_EDITION = [str(path) for path in previous_edition_files(study)]
    for path in [*PREVIOUS_EDITION, *study.included_files]:
        refuse_among_outputs(path)

CONFIG_FILE = str(config_file or "data/derived/config.yaml")  # where settings that were given to a module are written
MANIFEST = {
    "settings": EVERYTHING,
    "config_files": lambda wildcards: [CONFIG_FILE, *study.included_files],
    "as_read": checksums(filter(None, [config_file, *study.included_files])),
    "orders": lambda wildcards: jobs.orders(DOCUMENTS),
    # UNFINISHED.txt counts by its absence.
    "also_writes": [
        "reports/manifest.json",
        "reports/UNFINISHED.txt",
        "data/derived/places.json",
        *([] if config_file else [CONFIG_FILE]),
    ],
}


rule record_provenance:
    input:
        tables=ancient(TABLES),
        watched=jobs.watch("record_provenance"),
    output:
        provenance="data/derived/provenance.json",
        receipt="data/derived/jobs/record_provenance/receipt.json",
    log:
        "logs/record_provenance.log",
    localrule: True
    params:
        settings=EVERYTHING,
        code=digest(code_checksums()),
        rules=lambda wildcards: jobs.graph("reports/manifest.json"),
        also_reads=lambda wildcards: PREVIOUS_EDITION,
        outdates=[*DOCUMENTS, "reports/manifest.json"],
        script=jobs.script("record_provenance"),
    shell:
        RUN_SCRIPT


rule write_manifest:
    input:
        documents=ancient(DOCUMENTS),
        provenance=ancient("data/derived/provenance.json"),
        readings=ancient("data/derived/readings.json"),
        watched=jobs.watch("write_manifest"),
    output:
        manifest=report("reports/manifest.json", category="Audit"),
        receipt="data/derived/jobs/write_manifest/receipt.json",
    log:
        "logs/write_manifest.log",
    localrule: True
    params:
        **MANIFEST,
        required=lambda wildcards: list(jobs.orders(DOCUMENTS)),
        script=jobs.script("write_manifest"),
    shell:
        RUN_SCRIPT


# The target `tables` gets a manifest too, without waiting for the report. Only one rule can have that file as output.
rule list_tables:
    input:
        provenance=ancient("data/derived/provenance.json"),
        readings=ancient("data/derived/readings.json"),
        watched=jobs.watch("list_tables"),
    output:
        manifest="data/derived/jobs/list_tables/manifest.json",
        receipt="data/derived/jobs/list_tables/receipt.json",
    log:
        "logs/list_tables.log",
    localrule: True
    params:
        **MANIFEST,
        required=lambda wildcards: list(jobs.orders(["data/derived/provenance.json"])),
        script=jobs.script("list_tables"),
    shell:
        RUN_SCRIPT
