rule risk:
    """Reference points, and the probability of SSB under Blim."""
    input:
        rules.data.output,
        rules.tuning.output,
        rules.bootstrap.output,
        rules.equilibrium.output,
        rules.forecast.output,
        rules.simulation.output,
        plan.stamp("risk"),
    output:
        multiext(
            "results/{stock}/risk/", "reference_points.csv", "replicates.csv", "multipliers.csv", "risk.json", RECORD
        ),
    log:
        "logs/{stock}/risk.log",
    params:
        fingerprint=plan.fingerprint("risk"),
    shell:
        RUN_STOCK_STEP
