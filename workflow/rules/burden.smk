ATTRIBUTION = ["groups", "population", *RISKS, *PLACES, "attribution", "rates", "interval", "seed"]
ATTRIBUTION += ["fit_every_cell", "mixture", "kernel", "huber"]  # for estimates that were too large to hand over


def cells(labels):
    return ancient(expand("data/derived/jobs/estimate_fractions/{part}/cells.zip", part=labels))


rule attribute_burden:
    input:
        samples=lambda wildcards: surveys(labels_in(SAMPLES, wildcards.year)),
        cells=lambda wildcards: cells(labels_in(PARTS, wildcards.year)),
        burden=ancient("data/derived/jobs/ingest_burden/tables"),
        watched=jobs.watch("attribute_burden"),
    output:
        tables=directory("data/derived/jobs/attribute_burden/{year}/tables"),
        receipt="data/derived/jobs/attribute_burden/{year}/receipt.json",
    log:
        "logs/attribute_burden/{year}.log",
    resources:
        **jobs.resources(),
    params:
        settings=["surveys.{year}", *ATTRIBUTION],
        script=jobs.script("attribute_burden"),
    shell:
        RUN_SCRIPT


rule compare_years:
    input:
        samples=surveys(SAMPLES),
        cells=cells(PARTS),
        burden=ancient("data/derived/jobs/ingest_burden/tables"),
        watched=jobs.watch("compare_years"),
    output:
        tables=directory("data/derived/jobs/compare_years/tables"),
        receipt="data/derived/jobs/compare_years/receipt.json",
    log:
        "logs/compare_years.log",
    priority: 1  # the longest job
    resources:
        **jobs.resources(),
    params:
        settings=["surveys", *ATTRIBUTION],
        year_of_sample=[part.year for part in SAMPLES.values()],
        year_of_cells=[part.year for part in PARTS.values()],
        script=jobs.script("compare_years"),
    shell:
        RUN_SCRIPT
