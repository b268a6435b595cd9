rule simulation_part:
    """A share of the replicates of a large simulation."""
    input:
        rules.data.output,
        rules.tuning.output,
        rules.bootstrap.output,
    output:
        temp("results/.parts/{stock}/{run}-{part}.npz"),
    log:
        "logs/{stock}/simulation-{run}-{part}.log",
    params:
        fingerprint=plan.fingerprint("simulation"),
    shell:
        RUN_STOCK_STEP.replace("{rule}", "simulation") + " {wildcards.part}"


rule simulation:
    """Long-term yield and risk at each F, and collapse under constant effort."""
    input:
        rules.simulation_part.input,
        plan.parts("simulation"),
        plan.stamp("simulation"),
    output:
        multiext(
            "results/{stock}/simulation/",
            "long_term.csv",
            "reference_points.csv",
            "simulation.json",
            *COLLAPSE_FILES,
            RECORD,
        ),
    log:
        "logs/{stock}/simulation.log",
    params:
        fingerprint=plan.fingerprint("simulation"),
    shell:
        RUN_STOCK_STEP
