rule comparison:
    """Why the advice differs from the previous one."""
    input:
        results_of(*steps_until("advice")),
        plan.stamp("comparison"),
    output:
        multiext(
            "results/{stock}/comparison/",
            "steps.csv",
            "cells.csv",
            "settings.csv",
            "previous.csv",
            "comparison.json",
            RECORD,
        ),
    log:
        "logs/{stock}/comparison.log",
    params:
        fingerprint=plan.fingerprint("comparison"),
    shell:
        RUN_STOCK_STEP
