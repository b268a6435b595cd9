# Each rule takes its files, and so its place in the graph, from the table in src/yearclass/pipeline/steps.py.


include: "rules/common.smk"
include: "rules/assessment.smk"
include: "rules/outlook.smk"
include: "rules/risk.smk"
include: "rules/advice.smk"
include: "rules/studies.smk"
include: "rules/report.smk"


rule bad_settings:
    """Fails the run when a stock or a study has bad settings, once the others are done."""
    input:
        files.outputs("report"),
    output:
        files.good_settings,
    log:
        "logs/bad_settings.log",
    localrule: True
    shell:
        "exit 2"


onstart:
    handlers.start(files)


onsuccess:
    handlers.succeed(files)


onerror:
    handlers.fail(files)
