rule report:
    """Render the site, and each stock's two PDFs."""
    input:
        expand(results_of(*PAGE_JOBS), stock=plan.stocks),
        expand(rules.study_page.output, study=plan.studies),
        plan.stamp("report"),
    output:
        # Snakemake deletes a job's outputs before it starts. The site must outlive that, so its record stands for it.
        "results/quarto/.report.json",
    log:
        "logs/report.log",
    params:
        fingerprint=plan.fingerprint("report"),
    shell:
        RUN_STEP
