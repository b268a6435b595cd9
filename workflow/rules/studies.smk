rule cohort_study:
    """Simulated cohorts, analysed under right and wrong assumptions."""
    input:
        plan.stamp("cohort_study"),
    output:
        multiext("results/studies/{study}/", "tables.csv", "agreement.csv", RECORD),
    log:
        "logs/studies/{study}/cohort_study.log",
    wildcard_constraints:
        study=one_of(plan.studies_of("cohort")),
    params:
        fingerprint=plan.fingerprint("cohort_study"),
    shell:
        RUN_STUDY_STEP


rule collapse_study_part:
    """A share of the replicates of a large study."""
    output:
        temp("results/.parts/studies/{study}/{run}-{part}.npz"),
    log:
        "logs/studies/{study}/collapse_study-{run}-{part}.log",
    params:
        fingerprint=plan.fingerprint("collapse_study"),
    shell:
        RUN_STUDY_STEP.replace("{rule}", "collapse_study") + " {wildcards.part}"


rule collapse_study:
    """A stock's chance of collapse at each constant effort."""
    input:
        plan.parts("collapse_study"),
        plan.stamp("collapse_study"),
    output:
        multiext("results/studies/{study}/", *COLLAPSE_FILES, RECORD),
    log:
        "logs/studies/{study}/collapse_study.log",
    wildcard_constraints:
        study=one_of(plan.studies_of("collapse")),
    params:
        fingerprint=plan.fingerprint("collapse_study"),
    shell:
        RUN_STUDY_STEP


rule gears_study:
    """Several gears by season, with catchability given or fitted."""
    input:
        plan.stamp("gears_study"),
    output:
        multiext("results/studies/{study}/", *GEAR_FILES, "domes.csv", "published.csv", RECORD),
    log:
        "logs/studies/{study}/gears_study.log",
    wildcard_constraints:
        study=one_of(plan.studies_of("gears")),
    params:
        fingerprint=plan.fingerprint("gears_study"),
    shell:
        RUN_STUDY_STEP


rule production_study:
    """The biases of a production model, on a simulated fishery."""
    input:
        plan.stamp("production_study"),
    output:
        multiext(
            "results/studies/{study}/",
            "fits.csv",
            "dynamic_fits.csv",
            "series.csv",
            "curves.csv",
            "bias.csv",
            "claims.csv",
            "truth.json",
            RECORD,
        ),
    log:
        "logs/studies/{study}/production_study.log",
    wildcard_constraints:
        study=one_of(plan.studies_of("production")),
    params:
        fingerprint=plan.fingerprint("production_study"),
    shell:
        RUN_STUDY_STEP


def study_results(study):
    return expand(getattr(rules, f"{plan.project.studies[study].kind}_study").output, study=study)


rule study_page:
    """One study's Quarto page."""
    input:
        plan.stamp("study_page"),
        lambda wildcards: study_results(wildcards.study),
    output:
        "results/quarto/studies/{study}/index.qmd",
        "results/quarto/studies/{study}/.study_page.json",
    log:
        "logs/studies/{study}/study_page.log",
    params:
        fingerprint=plan.fingerprint("study_page"),
    shell:
        RUN_STUDY_STEP
