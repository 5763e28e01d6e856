PEOPLE = ["groups", "population", "rates.age", "disclosure.min_respondents", "attribution.borrow_across"]
PLACES = ["inequality", *(["areas.group", "areas.smooth"] if study.areas else ["areas"])]
ESTIMATORS = ["methods", "fit_every_cell", "interval", "mixture", "kernel", "huber", "sensitivity", "seed"]
CONTINGENCY = ["contingency", "groups", "interval", "seed"]


rule estimate_fractions:
    input:
        samples=lambda wildcards: ancient(expand(SURVEY, sample=PARTS[wildcards.part].sample_labels)),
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


# The "year" `counts` has the tables that the config gives as counts, which need no survey.
rule estimate_contingency:
    input:
        samples=lambda wildcards: of_year(SURVEYS, wildcards.year),
        watched=jobs.watch("estimate_contingency"),
    output:
        tables=directory("data/derived/jobs/estimate_contingency/{year}/tables"),
        receipt="data/derived/jobs/estimate_contingency/{year}/receipt.json",
    log:
        "logs/estimate_contingency/{year}.log",
    resources:
        **jobs.resources(),
    params:
        settings=lambda wildcards: [*[f"surveys.{year}" for year in YEARS if year == wildcards.year], *CONTINGENCY],
        script=jobs.script("estimate_contingency"),
    shell:
        RUN_SCRIPT
