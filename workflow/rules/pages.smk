rule assessment_pages:
    """One stock's Quarto pages that do not rest on its forecast."""
    input:
        plan.stamp("assessment_pages"),
        results=results_of(*PAGE_JOBS["assessment_pages"][1]),
    output:
        expand("results/quarto/{{stock}}/{page}.qmd", page=PAGE_JOBS["assessment_pages"][0]),
        "results/quarto/{stock}/.assessment_pages.json",
    log:
        "logs/{stock}/assessment_pages.log",
    params:
        fingerprint=plan.fingerprint("assessment_pages"),
    shell:
        RUN_STOCK_STEP


rule outlook_pages:
    """Those of its forecast, risk and gears."""
    input:
        plan.stamp("outlook_pages"),
        results=results_of(*steps_until("outlook_pages")[:-1]),
    output:
        expand("results/quarto/{{stock}}/{page}.qmd", page=PAGE_JOBS["outlook_pages"][0]),
        "results/quarto/{stock}/.outlook_pages.json",
    log:
        "logs/{stock}/outlook_pages.log",
    params:
        fingerprint=plan.fingerprint("outlook_pages"),
    shell:
        RUN_STOCK_STEP


rule pages:
    """Its advice sheet and audit page."""
    input:
        plan.stamp("pages"),
        results=results_of(*ASSESSMENT_STEPS),
    output:
        expand("results/quarto/{{stock}}/{page}.qmd", page=PAGE_JOBS["pages"][0]),
        "results/quarto/{stock}/.pages.json",
    log:
        "logs/{stock}/pages.log",
    params:
        fingerprint=plan.fingerprint("pages"),
    shell:
        RUN_STOCK_STEP
