FROM_COUNTS = [bool(analysis.counts) for analysis in study.contingency.values()]

# The jobs whose tables are published, each with what the config needs for it.
RESULTS = {
    "ingest_survey/{sample}": True,
    "ingest_ratios": True,
    "ingest_burden": study.burden,
    "estimate_fractions/{part}": study.risks,
    "estimate_contingency/{year}": not all(FROM_COUNTS),
    "estimate_contingency/counts": any(FROM_COUNTS),
    "attribute_burden/{year}": study.risks and study.burden,
    "compare_years": study.risks and study.burden and len(YEARS) > 1,
}
RESULT_TABLES = [f"data/derived/jobs/{job}/tables" for job, is_needed in RESULTS.items() if is_needed]


rule publish_tables:
    input:
        results=ancient(expand(RESULT_TABLES, year=YEARS, sample=SAMPLES, part=PARTS)),
        watched=jobs.watch("publish_tables"),
    output:
        tables=[report(table, category="Tables") for table in TABLES],
        readings="data/derived/readings.json",
        receipt="data/derived/jobs/publish_tables/receipt.json",
    log:
        "logs/publish_tables.log",
    threads: 2
    resources:
        **jobs.resources(),
    params:
        settings=["groups", "disclosure", "rates.age", "years_lost"],
        also_writes=["reports/tables"],  # so that no other file stays there
        outdates=[*DOCUMENTS, "reports/manifest.json"],
        script=jobs.script("publish_tables"),
    shell:
        RUN_SCRIPT
