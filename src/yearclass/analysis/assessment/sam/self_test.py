"""Whether the model finds its own fitted stock again, in observations that are simulated about that stock."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from yearclass.analysis.assessment.attempts import CONVERGED, NOT_CONVERGED
from yearclass.analysis.assessment.sam.fit import SamFit
from yearclass.labels import QUANTITY_LABELS
from yearclass.messages import Message, plural, sentences
from yearclass.models.state_space.fit import fit_model
from yearclass.models.state_space.refits import simulated
from yearclass.notes import Notes

_FEWEST_RUNS = 3
NOTABLE_BIAS = 10.0  # per cent


@dataclass(frozen=True)
class SelfTest:
    runs: pd.DataFrame
    courses: pd.DataFrame
    bias: pd.DataFrame


def self_test(sam: SamFit, count: int, generator: np.random.Generator) -> SelfTest:
    """Each refit starts afresh, as one to real data would."""
    runs, by_run = [], []
    for run, own_generator in enumerate(generator.spawn(count), start=1):
        refit = sam.labelling(fit_model(simulated(sam.fit, own_generator), standard_errors=False))
        status = CONVERGED if refit.is_sound else NOT_CONVERGED
        runs.append({"run": run, "status": status, "iterations": refit.fit.iterations})
        if refit.is_sound:
            by_run.append(pd.DataFrame({"run": run, "year": refit.years, **refit.summary}))
    courses = pd.concat(by_run) if by_run else pd.DataFrame()
    bias = _bias(sam, courses) if len(by_run) >= _FEWEST_RUNS else pd.DataFrame()
    return SelfTest(pd.DataFrame(runs), courses, bias)


def _bias(sam: SamFit, courses: pd.DataFrame) -> pd.DataFrame:
    year = sam.catch_years[-1]
    rows = []
    for quantity in ("ssb", "fbar", "recruitment"):
        truth = sam.summary[quantity][year - sam.years[0]]
        errors = np.log(courses.loc[courses["year"] == year, quantity].to_numpy() / truth)
        margin = stdtrit(len(errors) - 1, 0.975) * errors.std(ddof=1) / np.sqrt(len(errors))
        bias, low, high = 100 * np.expm1(errors.mean() + np.array([0, -margin, margin]))
        rows.append({"quantity": quantity, "year": year, "bias": bias, "low": low, "high": high})
    return pd.DataFrame(rows)


def note_self_test(test: SelfTest, notes: Notes) -> None:
    if test.runs.empty:
        return
    converged = int((test.runs["status"] == CONVERGED).sum())
    outcome = plural(
        "In the self-test, {converged} of {count} refit to simulated data converged.",
        "In the self-test, {converged} of {count} refits to simulated data converged.",
        converged=converged,
        count=len(test.runs),
    )
    biased = False
    if test.bias.empty:
        finding = Message("That is too few to measure a bias.")
    else:
        rows = test.bias[test.bias["quantity"] != "recruitment"]
        beyond_chance = (rows["low"] > 0) | (rows["high"] < 0)
        biased = bool((beyond_chance & (rows["bias"].abs() > NOTABLE_BIAS)).any())
        errors = []
        for quantity, bias in zip(rows["quantity"], rows["bias"], strict=True):
            errors.append(Message("{bias:signed}% for {quantity}", bias=bias, quantity=QUANTITY_LABELS[quantity]))
        mean_error = Message("Their mean error in {year} is {errors:and}.", year=rows["year"].iloc[0], errors=errors)
        if biased:
            verdict = Message("The model does not find its own stock again, so the assessment may be biased too.")
        else:
            verdict = Message("Neither is both above {limit:g}% and beyond chance.", limit=NOTABLE_BIAS)
        finding = sentences(mean_error, verdict)
    if biased:
        error = rows["bias"].abs().max()
        plain = Message(
            "In a test on simulated data, the assessment missed SSB or fishing mortality by {error:whole}% on average. "
            "Today's estimates may be out in the same way.",
            error=error,
        )
        notes.warn(sentences(outcome, finding), "diagnostics.self_tests", effect=error / 100, plain=plain)
    elif converged <= len(test.runs) / 2:
        notes.warn(sentences(outcome, finding), "diagnostics.self_tests")
    else:
        notes.assume(sentences(outcome, finding), "diagnostics.self_tests")
