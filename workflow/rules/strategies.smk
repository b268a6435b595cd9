rule strategies:
    """The medium term under the advice rule, and under fixed Fs and catches."""
    input:
        rules.data.output,
        rules.tuning.output,
        rules.bootstrap.output,
        rules.forecast.output,
        rules.risk.output,
        rules.advice.output,
        plan.stamp("strategies"),
    output:
        multiext("results/{stock}/strategies/", "fans.csv", "summary.csv", RECORD),
    log:
        "logs/{stock}/strategies.log",
    params:
        fingerprint=plan.fingerprint("strategies"),
    shell:
        RUN_STOCK_STEP
