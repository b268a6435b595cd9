rule production:
    """Production models, as a cross-check on the age-based MSY."""
    input:
        rules.data.output,
        rules.tuning.output,
        rules.equilibrium.output,
        plan.stamp("production"),
    output:
        multiext(
            "results/{stock}/production/",
            "fits.csv",
            "series.csv",
            "curves.csv",
            "catchability.csv",
            "catchability_trends.csv",
            "production.json",
            RECORD,
        ),
    log:
        "logs/{stock}/production.log",
    params:
        fingerprint=plan.fingerprint("production"),
    shell:
        RUN_STOCK_STEP
