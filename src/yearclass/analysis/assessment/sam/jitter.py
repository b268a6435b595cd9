"""Whether the search finds the same fit from other start values."""

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.attempts import CONVERGED, NOT_CONVERGED
from yearclass.analysis.assessment.sam.fit import SamFit
from yearclass.messages import Message, plural, sentences
from yearclass.models.arrays import ratio
from yearclass.models.state_space.refits import jittered
from yearclass.notes import Notes

SAME_LIKELIHOOD = 0.01
NOTABLE_CHANGE = 5.0  # per cent
_COLUMNS = ["run", "status", "iterations", "likelihood_change", "recruitment_change", "ssb_change", "fbar_change"]


def jitter(sam: SamFit, runs: int, generator: np.random.Generator) -> pd.DataFrame:
    rows = []
    for run, own_generator in enumerate(generator.spawn(runs), start=1):
        refit = sam.labelling(jittered(sam.fit.model, own_generator))
        row: dict[str, object] = {"run": run, "status": NOT_CONVERGED, "iterations": refit.fit.iterations}
        if refit.is_sound:
            row["status"] = CONVERGED
            # Rounded, since the last digits of two searches for the same fit differ from one computer to another.
            change = refit.fit.negative_log_likelihood - sam.fit.negative_log_likelihood
            row["likelihood_change"] = round(change, 4) + 0.0
            for quantity in ("recruitment", "ssb", "fbar"):
                changes = ratio(refit.summary[quantity], sam.summary[quantity], 1.0) - 1
                row[f"{quantity}_change"] = round(100 * np.abs(changes).max(), 2)
        rows.append(row)
    return pd.DataFrame(rows, columns=_COLUMNS)


def note_jitter(runs: pd.DataFrame, notes: Notes) -> None:
    if runs.empty:
        return
    change = runs["likelihood_change"]
    same, better = change.abs() <= SAME_LIKELIHOOD, change < -SAME_LIKELIHOOD
    outcome = plural(
        "Of {count} refit from random start values, {same} found the same likelihood as the assessment, {worse} a "
        "worse one and {better} a better one, and {failed} did not converge.",
        "Of {count} refits from random start values, {same} found the same likelihood as the assessment, {worse} a "
        "worse one and {better} a better one, and {failed} did not converge.",
        count=len(runs),
        same=same.sum(),
        worse=(change > SAME_LIKELIHOOD).sum(),
        better=better.sum(),
        failed=change.isna().sum(),
    )
    rivals = runs.loc[same | better, ["ssb_change", "fbar_change"]]
    largest = rivals.to_numpy().max(initial=0.0)
    if better.any() or largest > NOTABLE_CHANGE:
        effect = Message(
            "The assessment is therefore not the only best fit: one that is as good or better changes SSB or mean F "
            "by up to {change:rounded}%.",
            change=largest,
        )
        if largest > NOTABLE_CHANGE:
            plain = Message(
                "Another estimate fits the data at least as well, and its SSB or fishing mortality differs by up to "
                "{change:whole}%.",
                change=largest,
            )
            notes.warn(sentences(outcome, effect), "tuning.sam.start", severity="high", plain=plain)
        else:
            notes.warn(sentences(outcome, effect), "tuning.sam.start")
    elif same.sum() <= len(runs) / 2:
        notes.warn(outcome, "diagnostics.jitters")
    else:
        notes.assume(outcome, "diagnostics.jitters")
