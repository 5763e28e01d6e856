PEOPLE = ["groups", "population", "rates.age", "disclosure.min_respondents"]
ESTIMATORS = ["methods", "fit_every_cell", "interval", "mixture", "kernel", "huber", "sensitivity", "seed"]


rule estimate_fractions:
    input:
        survey=ancient("data/derived/jobs/ingest_survey/{year}/tables"),
        watched=jobs.watch("estimate_fractions"),
    output:
        tables=directory("data/derived/jobs/estimate_fractions/{year}/tables"),
        cells="data/derived/jobs/estimate_fractions/{year}/cells.zip",
        receipt="data/derived/jobs/estimate_fractions/{year}/receipt.json",
    log:
        "logs/estimate_fractions/{year}.log",
    resources:
        **jobs.resources(),
    params:
        settings=["surveys.{year}", *PEOPLE, "risks", "joint", *ESTIMATORS],
        script=jobs.script("estimate_fractions"),
    shell:
        RUN_SCRIPT


rule estimate_contingency:
    input:
        survey=ancient("data/derived/jobs/ingest_survey/{year}/tables"),
        watched=jobs.watch("estimate_contingency"),
    output:
        tables=directory("data/derived/jobs/estimate_contingency/{year}/tables"),
        receipt="data/derived/jobs/estimate_contingency/{year}/receipt.json",
    log:
        "logs/estimate_contingency/{year}.log",
    resources:
        **jobs.resources(),
    params:
        settings=["contingency", "groups", "interval", "seed"],
        script=jobs.script("estimate_contingency"),
    shell:
        RUN_SCRIPT


rule estimate_counts:
    input:
        watched=jobs.watch("estimate_counts"),
    output:
        tables=directory("data/derived/jobs/estimate_counts/tables"),
        receipt="data/derived/jobs/estimate_counts/receipt.json",
    log:
        "logs/estimate_counts.log",
    resources:
        **jobs.resources(),
    params:
        settings=["contingency", "groups", "interval", "seed"],
        script=jobs.script("estimate_counts"),
    shell:
        RUN_SCRIPT
