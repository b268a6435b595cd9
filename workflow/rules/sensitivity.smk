rule sensitivity:
    """The advice under errors in the terminal F, M and the catches."""
    input:
        rules.data.output,
        rules.cohort.output,
        rules.tuning.output,
        rules.bootstrap.output,
        rules.simulation.output,
        rules.advice.output,
        plan.stamp("sensitivity"),
    output:
        multiext("results/{stock}/sensitivity/", "cases.csv", "summary.csv", "cohort.csv", RECORD),
    log:
        "logs/{stock}/sensitivity.log",
    params:
        fingerprint=plan.fingerprint("sensitivity"),
    shell:
        RUN_STOCK_STEP
