rule audit:
    """Worked examples, and the audit workbook."""
    input:
        files.inputs("audit"),
    output:
        files.outputs("audit"),
    log:
        "logs/{stock}/audit.log",
    params:
        fingerprint=files.fingerprint("audit"),
    shell:
        files.command("audit")


rule assessment_pages:
    """One stock's Quarto pages that do not rest on its forecast."""
    input:
        files.inputs("assessment_pages"),
    output:
        files.outputs("assessment_pages"),
    log:
        "logs/{stock}/assessment_pages.log",
    params:
        fingerprint=files.fingerprint("assessment_pages"),
    shell:
        files.command("assessment_pages")


rule outlook_pages:
    """Those of its forecast, risk and gears."""
    input:
        files.inputs("outlook_pages"),
    output:
        files.outputs("outlook_pages"),
    log:
        "logs/{stock}/outlook_pages.log",
    params:
        fingerprint=files.fingerprint("outlook_pages"),
    shell:
        files.command("outlook_pages")


rule pages:
    """Its advice sheet, and the pages of its closed loop and audit."""
    input:
        files.inputs("pages"),
    output:
        files.outputs("pages"),
    log:
        "logs/{stock}/pages.log",
    params:
        fingerprint=files.fingerprint("pages"),
    shell:
        files.command("pages")


rule report:
    """Render the site, and each stock's two PDFs."""
    input:
        files.inputs("report"),
    output:
        files.outputs("report"),
    log:
        "logs/report.log",
    params:
        fingerprint=files.fingerprint("report"),
    shell:
        files.command("report")
