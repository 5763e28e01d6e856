ATTRIBUTION = [*COUNTING, *PLACES, "interval", "seed"]
ATTRIBUTION += ["fit_every_cell", "mixture", "kernel", "huber"]  # for estimates that were too large to hand over
CELLS = ancient(expand("data/derived/jobs/estimate_fractions/{part}/cells.zip", part=PARTS))


rule attribute_burden:
    input:
        samples=lambda wildcards: of_year(SURVEYS, wildcards.year),
        cells=lambda wildcards: of_year(CELLS, wildcards.year),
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
        samples=SURVEYS,
        cells=CELLS,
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
        script=jobs.script("compare_years"),
    shell:
        RUN_SCRIPT
