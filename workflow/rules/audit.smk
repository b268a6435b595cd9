rule audit:
    """Worked examples, and the audit workbook."""
    input:
        results_of(*ASSESSMENT_STEPS[:-1]),
        plan.stamp("audit"),
    output:
        multiext("results/{stock}/audit/", "worked.json", "audit.xlsx", RECORD),
    log:
        "logs/{stock}/audit.log",
    params:
        fingerprint=plan.fingerprint("audit"),
    shell:
        RUN_STOCK_STEP
