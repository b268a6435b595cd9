rule cohort_study:
    """Simulated cohorts, analysed under right and wrong assumptions."""
    input:
        files.inputs("cohort_study"),
    output:
        files.outputs("cohort_study"),
    log:
        "logs/studies/{study}/cohort_study.log",
    wildcard_constraints:
        study=one_of(files.studies_of("cohort_study")),
    params:
        fingerprint=files.fingerprint("cohort_study"),
    shell:
        files.command("cohort_study")


rule collapse_study_part:
    """A share of the replicates of a large study."""
    input:
        files.inputs_of_part("collapse_study"),
    output:
        temp("results/.parts/studies/{study}/collapse_study/{run}-{part}.npz"),
    log:
        "logs/studies/{study}/collapse_study-{run}-{part}.log",
    params:
        fingerprint=files.fingerprint("collapse_study"),
    shell:
        files.command("collapse_study", part=True)


rule collapse_study:
    """A stock's chance of collapse at each constant effort."""
    input:
        files.inputs("collapse_study"),
    output:
        files.outputs("collapse_study"),
    log:
        "logs/studies/{study}/collapse_study.log",
    wildcard_constraints:
        study=one_of(files.studies_of("collapse_study")),
    params:
        fingerprint=files.fingerprint("collapse_study"),
    shell:
        files.command("collapse_study")


rule gears_study:
    """Several gears by season, with catchability given or fitted."""
    input:
        files.inputs("gears_study"),
    output:
        files.outputs("gears_study"),
    log:
        "logs/studies/{study}/gears_study.log",
    wildcard_constraints:
        study=one_of(files.studies_of("gears_study")),
    params:
        fingerprint=files.fingerprint("gears_study"),
    shell:
        files.command("gears_study")


rule production_study:
    """The biases of a production model, on a simulated fishery."""
    input:
        files.inputs("production_study"),
    output:
        files.outputs("production_study"),
    log:
        "logs/studies/{study}/production_study.log",
    wildcard_constraints:
        study=one_of(files.studies_of("production_study")),
    params:
        fingerprint=files.fingerprint("production_study"),
    shell:
        files.command("production_study")


rule study_page:
    """One study's Quarto page."""
    input:
        files.inputs("study_page"),
    output:
        files.outputs("study_page"),
    log:
        "logs/studies/{study}/study_page.log",
    params:
        fingerprint=files.fingerprint("study_page"),
    shell:
        files.command("study_page")
