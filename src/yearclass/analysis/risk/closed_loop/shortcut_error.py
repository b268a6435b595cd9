"""The error with which the shortcut sees the stock."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from yearclass.analysis.assessment.results import Diagnostics
from yearclass.analysis.result import as_array
from yearclass.models.closed_loop.performance import AssessmentError
from yearclass.settings.closed_loop import Shortcut

FEWEST_PEELS = 3

# Gives the error that the peels show, if any do. The library runs them only if it is called.
Retrospective: TypeAlias = Callable[[], AssessmentError | None]


@dataclass(frozen=True)
class ShortcutError:
    error: AssessmentError
    source: Literal["settings", "full", "retrospective"]


def shortcut_error(
    settings: Shortcut, of_full_run: AssessmentError | None, retrospective: Retrospective
) -> ShortcutError | None:
    """None if nothing gives it."""
    if settings.sd is not None:
        found = ShortcutError(AssessmentError(0.0, settings.sd, 0.0), "settings")
    elif of_full_run is not None:
        found = ShortcutError(of_full_run, "full")
    elif (of_peels := retrospective()) is not None:
        found = ShortcutError(of_peels, "retrospective")
    else:
        return None
    return replace(found, error=replace(found.error, **settings.model_dump(exclude_none=True)))


def retrospective_error(diagnostics: Diagnostics) -> AssessmentError | None:
    """Of each peel's last SSB against today's. A few peels cannot tell a bias from a run of errors, so the spread is
    taken about zero."""
    refits = diagnostics.refits
    peels = refits[(refits["analysis"] == "retrospective") & refits["ssb_change"].notna()].sort_values("year")
    if len(peels) < FEWEST_PEELS:
        return None
    errors = np.log1p(as_array(peels["ssb_change"]) / 100)
    squares = float(errors @ errors)
    autocorrelation = float(errors[1:] @ errors[:-1]) / squares if squares else 0.0
    return AssessmentError(0.0, float(np.sqrt(squares / len(errors))), autocorrelation)
