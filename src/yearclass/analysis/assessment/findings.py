"""What each check of an assessment found, and its threshold, for the pass-or-doubt table."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from yearclass.analysis.assessment import cross_checks, past_intervals, plausibility, refit_notes
from yearclass.analysis.assessment.attempts import CONVERGED, NOT_CONVERGED
from yearclass.analysis.assessment.bootstrap import FEW_FAILURES
from yearclass.analysis.assessment.methods.registry import METHODS
from yearclass.analysis.assessment.results import Assessment, Bootstrap, Diagnostics
from yearclass.analysis.assessment.sam.findings import state_space_findings
from yearclass.analysis.result import values_by_name
from yearclass.analysis.verdicts import Doubts, Finding
from yearclass.wording import ABSENT, capitalised, counted, decimals, percent, signed, whole


def findings(
    assessment: Assessment,
    bootstrap: Bootstrap,
    diagnostics: Diagnostics,
    rho_limits: tuple[float, float],
    oldest_f: tuple[float, float] | None,
    doubts: Doubts,
) -> Iterator[Finding]:
    """In the order of the page. The checks that earlier steps made are added to `doubts`."""
    yield _convergence(assessment, doubts)
    yield _warnings_of_the_fit(assessment, doubts)
    if diagnostics.state_space is not None:
        yield from state_space_findings(diagnostics.state_space)
    else:
        yield _index_fit(assessment.catchability, doubts)
    yield _drift(diagnostics.catchability_trends)
    yield _retrospective(diagnostics, rho_limits)
    yield _past_intervals(diagnostics.past_intervals)
    yield _leave_one_out(diagnostics.refits, assessment.fit.fleets)
    yield _other_methods(diagnostics.refits)
    if oldest_f is not None:
        yield _oldest_f(*oldest_f)
    yield _refits(diagnostics.refits)
    if diagnostics.state_space is None:
        yield _intervals(assessment, bootstrap, doubts)


def _convergence(assessment: Assessment, doubts: Doubts) -> Finding:
    fit, threshold = assessment.fit, "The fit converges"
    doubts.add("convergence", not fit.converged)
    if fit.method == "external":
        return Finding("convergence", "Another model made the fit", threshold, was_run=False)
    if fit.converged and not fit.iterations:
        return Finding("convergence", "This method does not iterate", threshold, was_run=False)
    outcome = "Converged in" if fit.converged else "Not converged after"
    return Finding("convergence", f"{outcome} {counted(fit.iterations, 'iteration')}", threshold)


def _warnings_of_the_fit(assessment: Assessment, doubts: Doubts) -> Finding:
    """Such as a sudden change in the last year, a parameter at a bound, or a large plus group."""
    warnings = assessment.notes.of("warning")
    weighty = [note for note in warnings if note.severity != "low"]
    doubts.add("estimates", bool(weighty))
    result = f"{counted(len(weighty), 'warning')} that may move the advice" if weighty else "No such warning"
    if len(warnings) > len(weighty):
        result += f"; {len(warnings) - len(weighty)} minor"
    return Finding("estimates", result, "The fit raises no warning that may move the advice")


def _index_fit(series: pd.DataFrame, doubts: Doubts) -> Finding:
    threshold = (
        f"No s.e. above {plausibility.POOR_FIT:g}, and a correlation of {plausibility.WEAK_CORRELATION:g} or more"
    )
    if series.empty:
        return Finding("index_fit", "No index is fitted here", threshold, was_run=False)
    errors, correlations = series["standard_error"], series["correlation"]
    is_weak = correlations.fillna(1.0).max() < plausibility.WEAK_CORRELATION
    doubts.add("index_fit", errors.max() > plausibility.POOR_FIT or is_weak)
    result = f"Largest s.e. {decimals(errors.max())}; best correlation {decimals(correlations.max())}"
    return Finding("index_fit", result, threshold, was_run=bool(errors.notna().any()))


def _drift(trends: pd.DataFrame) -> Finding:
    threshold = (
        f"No trend with both p < {cross_checks.SIGNIFICANT:g} and a change of over {cross_checks.NOTABLE_DRIFT:g} times"
    )
    tested = trends.dropna(subset="change")
    if tested.empty:
        return Finding("drift", "No fitted series is long enough", threshold, was_run=False)
    factors = np.exp(np.abs(np.log1p(tested["change"] / 100)) * (tested["last_year"] - tested["first_year"]))
    ranked = tested.assign(is_significant=tested["p_value"] < cross_checks.SIGNIFICANT, factor=factors)
    worst = ranked.sort_values(["is_significant", "factor"]).iloc[-1]
    p_value = "p < 0.001" if worst["p_value"] < 0.001 else f"p = {decimals(worst['p_value'], 3)}"
    result = f"{worst['fleet']}: {signed(worst['change'])}% a year, {decimals(worst['factor'])} times in all, {p_value}"
    return Finding("drift", result, threshold)


def _retrospective(diagnostics: Diagnostics, limits: tuple[float, float]) -> Finding:
    threshold = f"Mohn's rho from {limits[0]:g} to {limits[1]:g}, and every peel gives a result"
    peels = _of(diagnostics.refits, "retrospective")
    converged = _converged(peels)
    if converged.empty:
        return Finding("retrospective", _why_none(peels, "No peel was asked for"), threshold, was_run=False)
    rho = values_by_name(diagnostics.mohn_rho, "quantity", "rho")
    result = f"{signed(rho.get('ssb'))} for SSB, {signed(rho.get('fbar'))} for F"
    return Finding("retrospective", f"{result}; {len(converged)} of {counted(len(peels), 'peel')}", threshold)


def _past_intervals(intervals: pd.DataFrame) -> Finding:
    threshold = f"No more misses than chance allows (p of {past_intervals.BY_CHANCE:g} or more)"
    if intervals.empty:
        return Finding("past_intervals", "No peel has an interval", threshold, was_run=False)
    misses = (intervals["position"] != "inside").sum()
    return Finding("past_intervals", f"{misses} of {len(intervals)} miss today's estimate of SSB", threshold)


def _leave_one_out(refits: pd.DataFrame, fleets: list[str]) -> Finding:
    threshold = f"The last SSB within a factor of {refit_notes.LARGE_CHANGE:g}"
    runs = _of(refits, "leave_one_out")
    if _converged(runs).empty:
        reason = "There is only one fleet" if fleets else "No index is fitted here"
        return Finding("leave_one_out", _why_none(runs, reason), threshold, was_run=False)
    furthest = _furthest(_converged(runs))
    return Finding("leave_one_out", f"SSB {signed(furthest['ssb_change'])}% without {furthest['case']}", threshold)


def _other_methods(refits: pd.DataFrame) -> Finding:
    threshold = f"The last SSB inside its interval, and within a factor of {refit_notes.LARGE_CHANGE:g}"
    runs = _converged(_of(refits, "method"))
    runs = runs[runs["case"].isin([name for name, method in METHODS.items() if method.estimates_level])]
    if runs.empty:
        return Finding("methods", "No other method gave an estimate", threshold, was_run=False)
    changes = [f"{signed(change)}% by {name}" for name, change in zip(runs["case"], runs["ssb_change"], strict=True)]
    return Finding("methods", f"SSB {', '.join(changes)}", threshold)


def _oldest_f(by_xsa: float, assumed: float) -> Finding:
    result = f"{decimals(by_xsa)} times that of the ages below by XSA, where other methods assume {assumed:g}"
    return Finding("oldest_f", result, f"The two within a factor of {refit_notes.LARGE_CHANGE:g}")


def _refits(refits: pd.DataFrame) -> Finding:
    threshold = "Every peel and every run without a fleet converges"
    tried = refits[(refits["analysis"] != "method") & refits["status"].isin([CONVERGED, NOT_CONVERGED])]
    if tried.empty:
        return Finding("refits", "There are none", threshold, was_run=False)
    return Finding("refits", f"{len(_converged(tried))} of {len(tried)} converged", threshold)


def _intervals(assessment: Assessment, bootstrap: Bootstrap, doubts: Doubts) -> Finding:
    facts = bootstrap.facts
    threshold = f"At most {FEW_FAILURES:.0%} of the refits fail, and the estimates lie inside their intervals"
    if facts.reason is not None and not facts.failed:
        return Finding("intervals", capitalised(facts.reason), threshold, was_run=False)
    warnings = [note for note in bootstrap.notes.of("warning") if note.severity != "low"]
    doubts.add("intervals", bool(warnings))
    result = f"{whole(facts.failed)} of {whole(facts.replicates)} refits failed"
    if facts.source == "external":
        result, threshold = "The other model's", "They raise no warning that may move the advice"
    if facts.reason is None:
        ssb, last = assessment.summary["ssb"].iloc[-1], bootstrap.intervals.iloc[-1]
        low, high = (percent(last[f"ssb_{side}"] / ssb) for side in ("low", "high"))
        if ABSENT not in (low, high):
            result += f"; SSB from {low}% to {high}% of its estimate"
    if warnings:
        result += f"; {counted(len(warnings), 'warning')}"
    return Finding("intervals", result, threshold)


def _of(refits: pd.DataFrame, analysis: str) -> pd.DataFrame:
    return refits[refits["analysis"] == analysis]


def _converged(refits: pd.DataFrame) -> pd.DataFrame:
    return refits[refits["status"] == CONVERGED]


def _why_none(refits: pd.DataFrame, if_not_tried: str) -> str:
    if refits.empty:
        return if_not_tried
    if (refits["status"] == NOT_CONVERGED).any():
        return "No run converged"
    return capitalised(refits["reason"].iloc[0].rstrip("."))


def _furthest(refits: pd.DataFrame) -> "pd.Series[float]":
    """By the factor between its SSB and the assessment's."""
    log_factors = np.abs(np.log1p(refits["ssb_change"].to_numpy() / 100))
    return refits.iloc[int(np.argmax(log_factors))]
