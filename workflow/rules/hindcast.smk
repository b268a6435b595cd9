rule hindcast:
    """The forecast as it would have fared in earlier years."""
    input:
        rules.data.output,
        rules.tuning.output,
        rules.cohort.output,
        rules.forecast.output,
        plan.stamp("hindcast"),
    output:
        multiext("results/{stock}/hindcast/", "runs.csv", "errors.csv", "summary.csv", RECORD),
    log:
        "logs/{stock}/hindcast.log",
    params:
        fingerprint=plan.fingerprint("hindcast"),
    shell:
        RUN_STOCK_STEP
