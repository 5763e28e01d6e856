PEOPLE = ["groups", "population", "rates.age", "disclosure.min_respondents", "attribution.borrow_across"]
PLACES = ["inequality", *(["areas.group", "areas.smooth"] if study.areas else ["areas"])]
ESTIMATORS = ["methods", "fit_every_cell", "interval", "mixture", "kernel", "huber", "sensitivity", "seed"]


rule estimate_fractions:
    input:
        samples=lambda wildcards: surveys(PARTS[wildcards.part].sample_labels),
        watched=jobs.watch("estimate_fractions"),
    output:
        tables=directory("data/derived/jobs/estimate_fractions/{part}/tables"),
        cells="data/derived/jobs/estimate_fractions/{part}/cells.zip",
        receipt="data/derived/jobs/estimate_fractions/{part}/receipt.json",
    log:
        "logs/estimate_fractions/{part}.log",
    resources:
        **jobs.resources(),
    params:
        settings=lambda wildcards: [*PARTS[wildcards.part].settings(study), "constants", *PEOPLE, *PLACES, *ESTIMATORS],
        blank=["joint"],
        names=lambda wildcards: list(PARTS[wildcards.part].names),
        has_burden=bool(study.burden),
        script=jobs.script("estimate_fractions"),
    shell:
        RUN_SCRIPT


rule estimate_contingency:
    input:
        samples=lambda wildcards: surveys(labels_in(SAMPLES, wildcards.year)),
        watched=jobs.watch("estimate_contingency"),
    output:
        tables=directory("data/derived/jobs/estimate_contingency/{year}/tables"),
        receipt="data/derived/jobs/estimate_contingency/{year}/receipt.json",
    log:
        "logs/estimate_contingency/{year}.log",
    resources:
        **jobs.resources(),
    params:
        settings=["surveys.{year}", "contingency", "groups", "interval", "seed"],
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
