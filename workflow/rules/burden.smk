ATTRIBUTION = ["groups", "population", "risks", "joint", "interval", "attribution", "rates", "seed"]


rule attribute_burden:
    input:
        survey=ancient("data/derived/jobs/ingest_survey/{year}/tables"),
        cells=ancient("data/derived/jobs/estimate_fractions/{year}/cells.zip"),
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
        surveys=ancient(expand("data/derived/jobs/ingest_survey/{year}/tables", year=YEARS)),
        cells=ancient(expand("data/derived/jobs/estimate_fractions/{year}/cells.zip", year=YEARS)),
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
