rule data:
    """Read, check and assemble the raw files."""
    input:
        files.inputs("data"),
    output:
        files.outputs("data"),
    log:
        "logs/{stock}/data.log",
    params:
        fingerprint=files.fingerprint("data"),
    shell:
        files.command("data")


rule cohort:
    """Cohort analysis from a given terminal F."""
    input:
        files.inputs("cohort"),
    output:
        files.outputs("cohort"),
    log:
        "logs/{stock}/cohort.log",
    params:
        fingerprint=files.fingerprint("cohort"),
    shell:
        files.command("cohort")


rule tuning:
    """Tune the cohort analysis to the abundance indices."""
    input:
        files.inputs("tuning"),
    output:
        files.outputs("tuning"),
    log:
        "logs/{stock}/tuning.log",
    params:
        fingerprint=files.fingerprint("tuning"),
    shell:
        files.command("tuning")


rule bootstrap:
    """Intervals for the assessment, and its replicates for the forecast."""
    input:
        files.inputs("bootstrap"),
    output:
        files.outputs("bootstrap"),
    log:
        "logs/{stock}/bootstrap.log",
    priority: ON_THE_LONGEST_PATH
    params:
        fingerprint=files.fingerprint("bootstrap"),
    shell:
        files.command("bootstrap")


rule diagnostics:
    """Retrospective runs, runs without each fleet, the other methods, and cross-checks."""
    input:
        files.inputs("diagnostics"),
    output:
        files.outputs("diagnostics"),
    log:
        "logs/{stock}/diagnostics.log",
    params:
        fingerprint=files.fingerprint("diagnostics"),
    shell:
        files.command("diagnostics")
