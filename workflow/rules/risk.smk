rule simulation_part:
    """A share of the replicates of a large simulation."""
    input:
        files.inputs_of_part("simulation"),
    output:
        temp("results/.parts/{stock}/simulation/{run}-{part}.npz"),
    log:
        "logs/{stock}/simulation-{run}-{part}.log",
    priority: ON_THE_LONGEST_PATH
    params:
        fingerprint=files.fingerprint("simulation"),
    shell:
        files.command("simulation", part=True)


rule simulation:
    """Long-term yield and risk at each F, and collapse under constant effort."""
    input:
        files.inputs("simulation"),
    output:
        files.outputs("simulation"),
    log:
        "logs/{stock}/simulation.log",
    priority: ON_THE_LONGEST_PATH
    params:
        fingerprint=files.fingerprint("simulation"),
    shell:
        files.command("simulation")


rule risk:
    """Reference points, and the probability of SSB under Blim."""
    input:
        files.inputs("risk"),
    output:
        files.outputs("risk"),
    log:
        "logs/{stock}/risk.log",
    priority: ON_THE_LONGEST_PATH
    params:
        fingerprint=files.fingerprint("risk"),
    shell:
        files.command("risk")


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
        files.command("strategies")


rule closed_loop_part:
    """A share of one round of the closed loop. It waits for the earlier rounds."""
    input:
        files.inputs_of_part("closed_loop"),
    output:
        temp("results/.parts/{stock}/closed_loop/{run}-{part}.npz"),
    log:
        "logs/{stock}/closed_loop-{part}-{run}.log",
    params:
        fingerprint=files.fingerprint("closed_loop"),
    shell:
        files.command("closed_loop", part=True)


rule closed_loop:
    """Advice rules tested with the assessment inside the simulation."""
    input:
        files.inputs("closed_loop"),
    output:
        files.outputs("closed_loop"),
    log:
        "logs/{stock}/closed_loop.log",
    params:
        fingerprint=files.fingerprint("closed_loop"),
    shell:
        files.command("closed_loop")
