rule simulation_part:
    """A share of the replicates of a large simulation."""
    input:
        files.inputs_of_part("simulation"),
    output:
        temp("results/.parts/{stock}/{run}-{part}.npz"),
    log:
        "logs/{stock}/simulation-{run}-{part}.log",
    params:
        fingerprint=files.fingerprint("simulation"),
    shell:
        RUN_STOCK_STEP.replace("{rule}", "simulation") + " {wildcards.part}"


rule simulation:
    """Long-term yield and risk at each F, and collapse under constant effort."""
    input:
        files.inputs("simulation"),
    output:
        files.outputs("simulation"),
    log:
        "logs/{stock}/simulation.log",
    params:
        fingerprint=files.fingerprint("simulation"),
    shell:
        RUN_STOCK_STEP


rule risk:
    """Reference points, and the probability of SSB under Blim."""
    input:
        files.inputs("risk"),
    output:
        files.outputs("risk"),
    log:
        "logs/{stock}/risk.log",
    params:
        fingerprint=files.fingerprint("risk"),
    shell:
        RUN_STOCK_STEP


rule strategies:
    """The medium term under the advice rule, and under fixed Fs and catches."""
    input:
        files.inputs("strategies"),
    output:
        files.outputs("strategies"),
    log:
        "logs/{stock}/strategies.log",
    params:
        fingerprint=files.fingerprint("strategies"),
    shell:
        RUN_STOCK_STEP
