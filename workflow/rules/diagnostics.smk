rule diagnostics:
    """Retrospective runs, runs without each fleet, the other methods, and cross-checks."""
    input:
        rules.data.output,
        rules.cohort.output,
        rules.tuning.output,
        plan.stamp("diagnostics"),
    output:
        multiext(
            "results/{stock}/diagnostics/",
            "refits.csv",
            "retrospective.csv",
            "mohn_rho.csv",
            "leave_one_out.csv",
            "methods.csv",
            "catchability.csv",
            "catchability_trends.csv",
            "total_mortality.csv",
            RECORD,
        ),
    log:
        "logs/{stock}/diagnostics.log",
    params:
        fingerprint=plan.fingerprint("diagnostics"),
    shell:
        RUN_STOCK_STEP
