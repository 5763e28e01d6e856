# Enough jobs to keep many cores busy, but none that is mostly start-up.
SIMULATIONS = range(1, min(2 + study.validation.runs // 500, 16) + 1)


rule validation:
    input:
        "reports/validation/report.pdf",


rule simulate_studies:
    input:
        watched=jobs.watch("simulate_studies"),
    output:
        tables=directory("data/derived/jobs/simulate_studies/{part}/tables"),
        receipt="data/derived/jobs/simulate_studies/{part}/receipt.json",
    log:
        "logs/simulate_studies/{part}.log",
    resources:
        **jobs.resources(minutes=10 + study.validation.runs // 1000),
    params:
        settings=["validation", "seed"],
        parts=len(SIMULATIONS),
        script=jobs.script("simulate_studies"),
    shell:
        RUN_SCRIPT


rule write_validation:
    input:
        simulations=ancient(expand("data/derived/jobs/simulate_studies/{part}/tables", part=SIMULATIONS)),
        watched=jobs.watch("write_validation"),
    output:
        pdf=report("reports/validation/report.pdf", category="Validation"),
        receipt="data/derived/jobs/write_validation/receipt.json",
    log:
        "logs/write_validation.log",
    resources:
        **jobs.resources(),
    params:
        settings=["validation", "seed", "report.institute", "report.logo", "report.paper", "report.colours"],
        also_writes=["reports/validation"],  # the HTML and the tables, which must outlast a failure of the PDF
        script=jobs.script("write_validation"),
    shell:
        RUN_SCRIPT
