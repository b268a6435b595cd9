rule report:
    """Render the site, and each stock's advice sheet as a PDF."""
    input:
        expand(rules.assessment_pages.output, stock=plan.stocks),
        expand(rules.pages.output, stock=plan.stocks),
        expand(rules.study_page.output, study=plan.studies),
        plan.stamp("report"),
    output:
        "results/quarto/_quarto.yml",
        "results/quarto/.report.json",
        "results/site/index.html",
        expand("results/site/{stock}/{page}.html", stock=plan.stocks, page=PAGES),
        expand("results/site/{stock}/advice.pdf", stock=plan.stocks),
        expand("results/site/studies/{study}/index.html", study=plan.studies),
    log:
        "logs/report.log",
    params:
        fingerprint=plan.fingerprint("report"),
    shell:
        RUN_STEP
