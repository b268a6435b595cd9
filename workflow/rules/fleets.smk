rule fleets:
    """Each gear by season, under scenarios of effort, closures and quotas."""
    input:
        rules.data.output,
        rules.tuning.output,
        rules.forecast.output,
        plan.stamp("fleets"),
    output:
        multiext("results/{stock}/fleets/", *GEAR_FILES, RECORD),
    log:
        "logs/{stock}/fleets.log",
    params:
        fingerprint=plan.fingerprint("fleets"),
    shell:
        RUN_STOCK_STEP
