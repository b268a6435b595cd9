"""What the checks that only a state-space fit has found, and their thresholds."""

from collections.abc import Iterator

import pandas as pd

from yearclass.analysis.assessment.attempts import CONVERGED
from yearclass.analysis.assessment.sam.jitter import NOTABLE_CHANGE, SAME_LIKELIHOOD
from yearclass.analysis.assessment.sam.residual_checks import SIGNIFICANT
from yearclass.analysis.assessment.sam.results import StateSpaceDiagnostics
from yearclass.analysis.assessment.sam.self_test import NOTABLE_BIAS
from yearclass.analysis.verdicts import Finding
from yearclass.wording import counted, signed

_NOT_MADE = "Turned off, or the fit failed"


def state_space_findings(tables: StateSpaceDiagnostics) -> Iterator[Finding]:
    yield _residuals("one_step", tables.residual_tests)
    yield _residuals("process", tables.process_tests)
    yield _jitter(tables.jitter)
    yield _self_test(tables.self_test_runs, tables.self_test_bias)


def _residuals(check: str, tests: pd.DataFrame) -> Finding:
    p_values = tests[["mean_p_value", "year_p_value", "age_p_value"]].stack().dropna()
    if p_values.empty:
        return Finding(check, "There are too few to test", f"No pattern at the {SIGNIFICANT:.0%} level", was_run=False)
    limit = SIGNIFICANT / len(p_values)
    result = f"{(p_values < limit).sum()} of {counted(len(p_values), 'test')} show a pattern"
    result += f"; least p {p_values.min():.2g}"
    return Finding(check, result, f"No p under {limit:.2g} ({SIGNIFICANT:.0%}, shared among the tests)")


def _jitter(runs: pd.DataFrame) -> Finding:
    threshold = f"Most find the same fit, none a better, and no equal one differs by over {NOTABLE_CHANGE:g}%"
    if runs.empty:
        return Finding("jitter", _NOT_MADE, threshold, was_run=False)
    change = runs["likelihood_change"]
    same, better = change.abs() <= SAME_LIKELIHOOD, change < -SAME_LIKELIHOOD
    largest = runs.loc[same | better, ["ssb_change", "fbar_change"]].to_numpy().max(initial=0.0)
    result = f"{same.sum()} of {len(runs)} the same, {better.sum()} better; SSB and F differ by up to {largest:.1f}%"
    return Finding("jitter", result, threshold)


def _self_test(runs: pd.DataFrame, bias: pd.DataFrame) -> Finding:
    threshold = f"Most converge, and no bias is both above {NOTABLE_BIAS:g}% and beyond chance"
    if runs.empty:
        return Finding("self_test", _NOT_MADE, threshold, was_run=False)
    converged = f"{(runs['status'] == CONVERGED).sum()} of {len(runs)} converged"
    if bias.empty:
        return Finding("self_test", f"{converged}, too few to measure a bias", threshold, was_run=False)
    errors = bias.set_index("quantity")["bias"]
    result = f"Bias {signed(errors['ssb'])}% for SSB, {signed(errors['fbar'])}% for F; {converged}"
    return Finding("self_test", result, threshold)
