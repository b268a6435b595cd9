"""The rounds of a closed loop. Each needs the results of those before it, and its runs can be shared among jobs.

Nothing here imports pandas, since the workflow asks for the rounds before any job starts.
"""

from dataclasses import dataclass
from typing import Literal

from yearclass.models.closed_loop.boundary import most_trials
from yearclass.settings.schema import StockSettings

# Rough times for one year of one replicate. They size the jobs and the progress bar, and change no result.
_FIT_SECONDS = {"xsa": 0.003, "adapt": 0.02, "sam": 0.02}
_UNBATCHED_FIT_SECONDS, _SHORTCUT_SECONDS = 0.25, 1e-5
_USUAL_TRIALS = 3  # to find one trigger's boundary


@dataclass(frozen=True)
class Round:
    """The `rules`, the `scan` of the grid, one step to `confirm` its boundary, or the `rest`."""

    work: Literal["rules", "scan", "confirm", "rest"]
    seconds: float


def rounds(settings: StockSettings) -> list[Round]:
    loop = settings.closed_loop
    if loop is None:
        return []
    shortcut = run = loop.replicates * loop.years * _SHORTCUT_SECONDS
    if loop.estimator == "full":
        run = loop.replicates * loop.years * _FIT_SECONDS.get(settings.tuning.method, _UNBATCHED_FIT_SECONDS)
    planned = [Round("rules", len(loop.rules) * run)]
    if grid := loop.grid:
        planned.append(Round("scan", len(grid.target_f) * len(grid.trigger) * shortcut))
        for trial in range(most_trials(len(grid.target_f)) if loop.estimator == "full" else 0):
            unsettled = 0.5 ** max(trial + 1 - _USUAL_TRIALS, 0)
            planned.append(Round("confirm", len(grid.trigger) * unsettled * run))
    tried = 1 if loop.chosen else len(loop.rules) + bool(grid)
    planned.append(Round("rest", len(loop.scenarios) * tried * run + 2 * len(loop.rules) * shortcut))
    return planned
