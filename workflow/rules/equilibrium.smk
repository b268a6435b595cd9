rule equilibrium:
    """Yield and SSB per recruit, F0.1 and Fmax."""
    input:
        rules.data.output,
        rules.tuning.output,
        plan.stamp("equilibrium"),
    output:
        multiext("results/{stock}/equilibrium/", "inputs.csv", "curve.csv", "reference_points.csv", RECORD),
    log:
        "logs/{stock}/equilibrium.log",
    params:
        fingerprint=plan.fingerprint("equilibrium"),
    shell:
        RUN_STOCK_STEP
