# raw files -> data -> cohort -> tuning -> equilibrium -> forecast -> risk -> advice -> pages -> report
# with bootstrap, diagnostics, hindcast, fleets, production, simulation, strategies, sensitivity, comparison and audit beside them


include: "workflow/rules/common.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/cohort.smk"
include: "workflow/rules/tuning.smk"
include: "workflow/rules/bootstrap.smk"
include: "workflow/rules/diagnostics.smk"
include: "workflow/rules/equilibrium.smk"
include: "workflow/rules/forecast.smk"
include: "workflow/rules/hindcast.smk"
include: "workflow/rules/fleets.smk"
include: "workflow/rules/production.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/risk.smk"
include: "workflow/rules/advice.smk"
include: "workflow/rules/strategies.smk"
include: "workflow/rules/sensitivity.smk"
include: "workflow/rules/comparison.smk"
include: "workflow/rules/audit.smk"
include: "workflow/rules/pages.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        rules.report.output,
        # Named here so that a deleted result is made again.
        expand(rules.pages.input.results, stock=plan.stocks),
        [study_results(study) for study in plan.studies],


onsuccess:
    handlers.succeed(plan, workflow.dag)


onerror:
    handlers.fail(plan, workflow.dag)
