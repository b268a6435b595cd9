rule tuning:
    """Tune the cohort analysis to the abundance indices."""
    input:
        rules.data.output,
        rules.cohort.output,
        plan.stamp("tuning"),
    output:
        multiext(
            "results/{stock}/tuning/",
            "numbers.csv",
            "fishing_mortality.csv",
            "summary.csv",
            "cumulative_f.csv",
            "fit.json",
            "iterations.csv",
            "catchability.csv",
            "residuals.csv",
            "survivors.csv",
            "survivor_weights.csv",
            "survivor_estimates.csv",
            RECORD,
        ),
    log:
        "logs/{stock}/tuning.log",
    params:
        fingerprint=plan.fingerprint("tuning"),
    shell:
        RUN_STOCK_STEP
