rule advice:
    """The headline catch and the catch scenarios."""
    input:
        files.inputs("advice"),
    output:
        files.outputs("advice"),
    log:
        "logs/{stock}/advice.log",
    priority: ON_THE_LONGEST_PATH
    params:
        fingerprint=files.fingerprint("advice"),
    shell:
        files.command("advice")


rule reruns:
    """The assessment and the reference points of each case of the sensitivity analysis."""
    input:
        files.inputs("reruns"),
    output:
        files.outputs("reruns"),
    log:
        "logs/{stock}/reruns.log",
    priority: ON_THE_LONGEST_PATH
    params:
        fingerprint=files.fingerprint("reruns"),
    shell:
        files.command("reruns")


rule sensitivity:
    """The advice under errors in the terminal F, M and the catches."""
    input:
        files.inputs("sensitivity"),
    output:
        files.outputs("sensitivity"),
    log:
        "logs/{stock}/sensitivity.log",
    priority: ON_THE_LONGEST_PATH
    params:
        fingerprint=files.fingerprint("sensitivity"),
    shell:
        files.command("sensitivity")


rule comparison:
    """Why the advice differs from the previous one."""
    input:
        files.inputs("comparison"),
    output:
        files.outputs("comparison"),
    log:
        "logs/{stock}/comparison.log",
    params:
        fingerprint=files.fingerprint("comparison"),
    shell:
        files.command("comparison")
