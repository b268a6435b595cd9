rule bootstrap:
    """Intervals for the assessment, and its replicates for the forecast."""
    input:
        rules.data.output,
        rules.cohort.output,
        rules.tuning.output,
        plan.stamp("bootstrap"),
    output:
        multiext(
            "results/{stock}/bootstrap/", "intervals.csv", "replicates.csv", "at_age.csv", "bootstrap.json", RECORD
        ),
    log:
        "logs/{stock}/bootstrap.log",
    params:
        fingerprint=plan.fingerprint("bootstrap"),
    shell:
        RUN_STOCK_STEP
