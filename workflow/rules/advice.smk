rule advice:
    """The headline catch and the catch scenarios."""
    input:
        rules.data.output,
        rules.tuning.output,
        rules.equilibrium.output,
        rules.forecast.output,
        rules.risk.output,
        plan.stamp("advice"),
    output:
        multiext(
            "results/{stock}/advice/",
            "advice.json",
            "scenarios.csv",
            "criteria.csv",
            "year_classes.csv",
            "gears.csv",
            "medium_term.csv",
            "history.csv",
            "status.csv",
            RECORD,
        ),
    log:
        "logs/{stock}/advice.log",
    params:
        fingerprint=plan.fingerprint("advice"),
    shell:
        RUN_STOCK_STEP
