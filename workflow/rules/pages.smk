rule pages:
    """One stock's Quarto pages, with their figures, tables and downloads."""
    input:
        plan.stamp("pages"),
        results=[
            *rules.data.output,
            *rules.cohort.output,
            *rules.tuning.output,
            *rules.bootstrap.output,
            *rules.diagnostics.output,
            *rules.equilibrium.output,
            *rules.forecast.output,
            *rules.hindcast.output,
            *rules.simulation.output,
            *rules.risk.output,
            *rules.advice.output,
            *rules.strategies.output,
            *rules.sensitivity.output,
        ],
    output:
        expand("results/quarto/{{stock}}/{page}.qmd", page=PAGES),
        "results/quarto/{stock}/." + RECORD,
    log:
        "logs/{stock}/pages.log",
    params:
        fingerprint=plan.fingerprint("pages"),
    shell:
        RUN_STOCK_STEP
