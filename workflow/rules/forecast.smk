rule forecast:
    """Two-year catch forecast."""
    input:
        rules.data.output,
        rules.tuning.output,
        rules.equilibrium.output,
        plan.stamp("forecast"),
    output:
        multiext(
            "results/{stock}/forecast/",
            "inputs.csv",
            "gears.csv",
            "assumptions.json",
            "multipliers.csv",
            "both_years.csv",
            RECORD,
        ),
    log:
        "logs/{stock}/forecast.log",
    params:
        fingerprint=plan.fingerprint("forecast"),
    shell:
        RUN_STOCK_STEP
