"""The diagnostics that only a state-space fit has."""

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.sam import residual_checks
from yearclass.analysis.assessment.sam.fit import SamFit
from yearclass.analysis.assessment.sam.jitter import jitter, note_jitter
from yearclass.analysis.assessment.sam.results import StateSpaceDiagnostics
from yearclass.analysis.assessment.sam.self_test import note_self_test, self_test
from yearclass.analysis.verdicts import Doubts
from yearclass.messages import Message
from yearclass.settings.assessment import Diagnostics


def diagnose_state_space(sam: SamFit, converged: bool, settings: Diagnostics, doubts: Doubts) -> StateSpaceDiagnostics:
    notes = doubts.notes
    if not converged:
        notes.assume(Message("A fit that failed has no residuals to test, no jitter and no self-test."))
        return StateSpaceDiagnostics(**{name: pd.DataFrame() for name, _ in StateSpaceDiagnostics.declared()})
    for_process, for_jitter, for_self_test = np.random.default_rng(settings.seed).spawn(3)
    one_step = residual_checks.one_step_table(sam)
    residual_tests = residual_checks.tests_by("fleet", one_step)
    process = residual_checks.process_table(sam, for_process)
    process_tests = residual_checks.tests_by("process", process)
    jitters = jitter(sam, settings.jitters, for_jitter)
    test = self_test(sam, settings.self_tests, for_self_test)

    with doubts.watching("one_step"):
        residual_checks.note_one_step(sam, residual_tests, notes)
    with doubts.watching("process"):
        residual_checks.note_process(process_tests, notes)
    with doubts.watching("jitter"):
        note_jitter(jitters, notes)
    with doubts.watching("self_test"):
        note_self_test(test, notes)
    return StateSpaceDiagnostics(
        one_step_residuals=one_step,
        residual_tests=residual_tests,
        process_residuals=process,
        process_tests=process_tests,
        jitter=jitters,
        self_test_runs=test.runs,
        self_test=test.courses,
        self_test_bias=test.bias,
    )
