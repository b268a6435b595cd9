"""A few runs of a case year by year, to show what surviving and collapsing look like."""

import numpy as np
import pandas as pd

from yearclass.analysis.risk.collapse.trial import Case, Trial
from yearclass.models.collapse import System, without_noise
from yearclass.models.collapse_counts import median_replicate
from yearclass.models.projection import Step
from yearclass.models.tally import Blocks


def typical_runs(trial: Trial, case: Case, effort: float, blocks: Blocks) -> pd.DataFrame:
    """The run without noise, the survivor with the median last SSB, and the collapse with the median date.

    The last two are of the first block, which may lack either.
    """
    system, years, efforts = case.system, trial.snapshots[-1], np.array([effort])
    steps = list(trial.run(case, efforts, next(trial.blocks(blocks))).steps(years))
    ssb = np.array([step.ssb[0] for step in steps])
    collapsed = ssb < trial.settings.threshold * system.unfished_ssb
    replicates = {
        "surviving": median_replicate(ssb[-1], among=~collapsed[-1]),
        "collapsing": median_replicate(collapsed.argmax(axis=0), among=collapsed[-1]),
    }

    steady_steps = list(without_noise(system, efforts, years))
    runs = [_year_by_year(system, effort, steady_steps, 0).assign(run="deterministic")]
    for run, replicate in replicates.items():
        if replicate is not None:
            runs.append(_year_by_year(system, effort, steps, replicate).assign(run=run))
    return pd.concat(runs)


def _year_by_year(system: System, full_effort: float, steps: list[Step], replicate: int) -> pd.DataFrame:
    rows = []
    for step in steps:
        outcome = step.year.fish(step.f)
        effort = full_effort * system.effort_share(step.year.index)
        catch = outcome.catch[0, replicate]
        rows.append(
            {
                "full_effort": full_effort,
                "year": step.year.index + 1 - len(system.lead_in),
                "effort": effort,
                "ssb": outcome.ssb[0, replicate],
                "recruits": outcome.numbers[0, replicate, 0],
                "catch": catch,
                "catch_rate": catch / effort if effort else np.nan,
            }
        )
    return pd.DataFrame(rows)
