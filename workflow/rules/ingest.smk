from burdenflow.config.model import files_in

RISKS = ["risks", "joint", "constants"]
COUNTING = ["groups", "population", *RISKS, "attribution", "rates"]
SURVEY = "data/derived/jobs/ingest_survey/{sample}/tables"
SURVEYS = ancient(expand(SURVEY, sample=SAMPLES))


# The file itself is the user's from then on. It is no output, because Snakemake might delete that.
rule download_file:
    input:
        watched=jobs.watch("download_file"),
    output:
        receipt="data/derived/jobs/download_file/{name}/receipt.json",
    log:
        "logs/download_file/{name}.log",
    localrule: True
    params:
        # Snakemake records no parameter that takes `input`, and the url may hold a password.
        file=lambda wildcards, input=None: jobs.downloads[wildcards.name].model_dump(mode="json", by_alias=True),
        script=jobs.script("download_file"),
    shell:
        RUN_SCRIPT


rule make_synthetic:
    input:
        watched=jobs.watch("make_synthetic"),
    output:
        file=update("data/derived/synthetic/{name}"),
        receipt="data/derived/jobs/make_synthetic/{name}/receipt.json",
    log:
        "logs/make_synthetic/{name}.log",
    localrule: True
    params:
        settings=["seed"],
        script=jobs.script("make_synthetic"),
    shell:
        RUN_SCRIPT


rule ingest_survey:
    input:
        watched=jobs.watch("ingest_survey"),
    output:
        tables=directory("data/derived/jobs/ingest_survey/{sample}/tables"),
        receipt="data/derived/jobs/ingest_survey/{sample}/receipt.json",
    log:
        "logs/ingest_survey/{sample}.log",
    priority: 2  # so that bad data stop the run at once, and no core waits for a late year
    resources:
        **jobs.resources(),
    params:
        # A survey depends on the risks only through weights of their own.
        settings=lambda wildcards: [
            *SAMPLES[wildcards.sample].settings(study),
            *["groups", "population", *(RISKS if study.weight_variables else [])],
        ],
        blank=["risks", "joint"],
        script=jobs.script("ingest_survey"),
    shell:
        RUN_SCRIPT


rule ingest_ratios:
    input:
        watched=jobs.watch("ingest_ratios"),
    output:
        tables=directory("data/derived/jobs/ingest_ratios/tables"),
        receipt="data/derived/jobs/ingest_ratios/receipt.json",
    log:
        "logs/ingest_ratios.log",
    resources:
        **jobs.resources(),
    params:
        # The columns of a file of ratios are matched with the surveys' variables.
        settings=["risks", "constants", "groups", "descriptions", *(["surveys"] if any(files_in(study.risks)) else [])],
        blank=["surveys"],
        script=jobs.script("ingest_ratios"),
    shell:
        RUN_SCRIPT


rule ingest_burden:
    input:
        watched=jobs.watch("ingest_burden"),
    output:
        tables=directory("data/derived/jobs/ingest_burden/tables"),
        receipt="data/derived/jobs/ingest_burden/receipt.json",
    log:
        "logs/ingest_burden.log",
    resources:
        **jobs.resources(),
    params:
        settings=["burden", "all_causes", "years_lost", "disclosure", *COUNTING],
        script=jobs.script("ingest_burden"),
    shell:
        RUN_SCRIPT
