FIGURE_PARTS = 2


rule draw_figures:
    input:
        tables=ancient(TABLES),
        provenance=ancient("data/derived/provenance.json"),
        watched=jobs.watch("draw_figures"),
    output:
        figures=directory("data/derived/jobs/draw_figures/{part}/figures"),
        receipt="data/derived/jobs/draw_figures/{part}/receipt.json",
    log:
        "logs/draw_figures/{part}.log",
    priority: 2
    resources:
        **jobs.resources(mem_mb=2000),
    params:
        settings=EVERYTHING,
        parts=FIGURE_PARTS,
        script=jobs.script("draw_figures"),
    shell:
        RUN_SCRIPT


rule write_html:
    input:
        tables=ancient(TABLES),
        provenance=ancient("data/derived/provenance.json"),
        figures=ancient(expand("data/derived/jobs/draw_figures/{part}/figures", part=range(FIGURE_PARTS))),
        watched=jobs.watch("write_html"),
    output:
        html=report("reports/report.html", category="Report"),
        figures=report(directory("reports/figures"), patterns=["{name}.svg"], category="Figures"),
        printable="data/derived/printable.html",
        receipt="data/derived/jobs/write_html/receipt.json",
    log:
        "logs/write_html.log",
    priority: 2
    resources:
        **jobs.resources(mem_mb=2000),
    params:
        settings=EVERYTHING,
        script=jobs.script("write_html"),
    shell:
        RUN_SCRIPT


rule write_workbook:
    input:
        tables=ancient(TABLES),
        provenance=ancient("data/derived/provenance.json"),
        watched=jobs.watch("write_workbook"),
    output:
        workbook=report("reports/report.xlsx", category="Report"),
        package="reports/datapackage.json",
        receipt="data/derived/jobs/write_workbook/receipt.json",
    log:
        "logs/write_workbook.log",
    priority: 1
    resources:
        **jobs.resources(mem_mb=2000),
    params:
        settings=EVERYTHING,
        script=jobs.script("write_workbook"),
    shell:
        RUN_SCRIPT


# A job of its own, so that a machine without Pango still gets the HTML.
rule write_pdf:
    input:
        printable=ancient("data/derived/printable.html"),
        watched=jobs.watch("write_pdf"),
    output:
        pdf=report("reports/report.pdf", category="Report"),
        receipt="data/derived/jobs/write_pdf/receipt.json",
    log:
        "logs/write_pdf.log",
    resources:
        **jobs.resources(mem_mb=2000),
    params:
        script=jobs.script("write_pdf"),
    shell:
        RUN_SCRIPT
