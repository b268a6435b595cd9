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
        RUN_STOCK_STEP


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
        RUN_STOCK_STEP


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
        RUN_STOCK_STEP


rule bootstrap:
    """Intervals for the assessment, and its replicates for the forecast."""
    input:
        files.inputs("bootstrap"),
    output:
        files.outputs("bootstrap"),
    log:
        "logs/{stock}/bootstrap.log",
    params:
        fingerprint=files.fingerprint("bootstrap"),
    shell:
        RUN_STOCK_STEP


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
        RUN_STOCK_STEP
