rule equilibrium:
    """Yield per recruit, stock-recruit curves and MSY."""
    input:
        files.inputs("equilibrium"),
    output:
        files.outputs("equilibrium"),
    log:
        "logs/{stock}/equilibrium.log",
    params:
        fingerprint=files.fingerprint("equilibrium"),
    shell:
        files.command("equilibrium")


rule forecast:
    """Two-year catch forecast."""
    input:
        files.inputs("forecast"),
    output:
        files.outputs("forecast"),
    log:
        "logs/{stock}/forecast.log",
    params:
        fingerprint=files.fingerprint("forecast"),
    shell:
        files.command("forecast")


rule hindcast:
    """The forecast as it would have fared in earlier years."""
    input:
        files.inputs("hindcast"),
    output:
        files.outputs("hindcast"),
    log:
        "logs/{stock}/hindcast.log",
    params:
        fingerprint=files.fingerprint("hindcast"),
    shell:
        files.command("hindcast")


rule fleets:
    """Each gear by season, under scenarios of effort, closures and quotas."""
    input:
        files.inputs("fleets"),
    output:
        files.outputs("fleets"),
    log:
        "logs/{stock}/fleets.log",
    params:
        fingerprint=files.fingerprint("fleets"),
    shell:
        files.command("fleets")


rule production:
    """Production models, as a cross-check on the age-based MSY."""
    input:
        files.inputs("production"),
    output:
        files.outputs("production"),
    log:
        "logs/{stock}/production.log",
    params:
        fingerprint=files.fingerprint("production"),
    shell:
        files.command("production")
