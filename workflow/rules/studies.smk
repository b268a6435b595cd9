rule study:
    """A simulation that config/studies/<study>.yaml sets up."""
    input:
        plan.stamp("study"),
    output:
        multiext("results/studies/{study}/", "tables.csv", "agreement.csv", RECORD),
    log:
        "logs/studies/{study}/study.log",
    params:
        fingerprint=plan.fingerprint("study"),
    shell:
        RUN_STUDY_STEP


rule study_page:
    """One study's Quarto page."""
    input:
        plan.stamp("study_page"),
        results=rules.study.output,
    output:
        "results/quarto/studies/{study}/index.qmd",
        "results/quarto/studies/{study}/." + RECORD,
    log:
        "logs/studies/{study}/study_page.log",
    params:
        fingerprint=plan.fingerprint("study_page"),
    shell:
        RUN_STUDY_STEP
