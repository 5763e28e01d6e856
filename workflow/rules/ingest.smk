from burdenflow.config.model import files_in

# A survey depends on the risks only through weights of their own.
weighted = ["risks", "joint"] if plan.config.weight_variables else []
for year in plan.config.surveys:
    plan.add(
        f"ingest_survey/{year}",
        settings=[f"surveys.{year}", "groups", "population", *weighted],
        blank=["risks", "joint"],
        result=True,
    )

# The columns of a file of ratios are matched with the surveys' variables.
matched = ["surveys"] if any(files_in(plan.config.risks)) else []
plan.add("ingest_ratios", settings=["risks", "groups", *matched], blank=["surveys"], descriptive=True, result=True)

if plan.config.burden:
    plan.add(
        "ingest_burden",
        settings=[
            "burden",
            "all_causes",
            "years_lost",
            "rates",
            "groups",
            "risks",
            "joint",
            "attribution",
            "disclosure",
        ],
        result=True,
    )


rule download_file:
    output:
        plan.done("download_file/{part}"),
    log:
        plan.log("download_file/{part}"),
    localrule: True
    shell:
        JOB_COMMAND


rule make_synthetic:
    output:
        plan.done("make_synthetic/{part}"),
    log:
        plan.log("make_synthetic/{part}"),
    localrule: True
    shell:
        JOB_COMMAND


rule ingest_survey:
    input:
        plan.inputs("ingest_survey/{part}"),
    output:
        plan.done("ingest_survey/{part}"),
    log:
        plan.log("ingest_survey/{part}"),
    priority: 2  # so that bad data stop the run at once, and no core waits for a late year
    resources:
        **plan.resources("ingest_survey/{part}"),
    shell:
        JOB_COMMAND


rule ingest_ratios:
    input:
        plan.inputs("ingest_ratios"),
    output:
        plan.done("ingest_ratios"),
    log:
        plan.log("ingest_ratios"),
    resources:
        **plan.resources("ingest_ratios"),
    shell:
        JOB_COMMAND


rule ingest_burden:
    input:
        plan.inputs("ingest_burden"),
    output:
        plan.done("ingest_burden"),
    log:
        plan.log("ingest_burden"),
    resources:
        **plan.resources("ingest_burden"),
    shell:
        JOB_COMMAND
