# Each rule takes its files, and so its place in the graph, from the table in src/yearclass/pipeline/steps.py.


include: "workflow/rules/common.smk"
include: "workflow/rules/assessment.smk"
include: "workflow/rules/outlook.smk"
include: "workflow/rules/risk.smk"
include: "workflow/rules/advice.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        files.everything(),


onsuccess:
    handlers.succeed(files, workflow.dag)


onerror:
    handlers.fail(files, workflow.dag)
