rule cohort:
    """Cohort analysis from a given terminal F."""
    input:
        rules.data.output,
        plan.stamp("cohort"),
    output:
        multiext(
            "results/{stock}/cohort/",
            "numbers.csv",
            "fishing_mortality.csv",
            "summary.csv",
            "cumulative_f.csv",
            "terminal_f.csv",
            RECORD,
        ),
    log:
        "logs/{stock}/cohort.log",
    params:
        fingerprint=plan.fingerprint("cohort"),
    shell:
        RUN_STOCK_STEP
