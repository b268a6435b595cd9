"""The replicates of a trial of collapse, as counts that add up over blocks and jobs."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from yearclass.analysis.risk.collapse.trial import Block, Case, Trial
from yearclass.models.arrays import IntArray
from yearclass.models.collapse import Run
from yearclass.models.collapse_counts import count_waits, ssb_histogram
from yearclass.models.projection import Year
from yearclass.models.tally import Blocks, Scale, Tally, merged
from yearclass.settings.risk import Recovery


@dataclass(frozen=True)
class CaseCounts:
    """One case's part of a tally. SSB is a share of unfished."""

    collapsed: IntArray  # (effort, snapshot)
    surviving_ssb: IntArray  # (effort, snapshot): the other runs' total, as `Scale.total` gives it
    histogram: IntArray  # (effort, snapshot, bin)
    waits: IntArray | None = None  # (effort, years to recover), if effort is cut in this case

    @classmethod
    def of(cls, case: Case, tally: Tally) -> Self:
        keys = {field.name: f"{field.name}_{case.number}" for field in fields(cls)}
        return cls(**{name: tally[key] for name, key in keys.items() if key in tally})

    def as_tally(self, case: Case) -> Tally:
        return {f"{name}_{case.number}": counts for name, counts in vars(self).items() if counts is not None}


def count_collapses(trial: Trial, blocks: Blocks) -> Tally:
    cases = trial.cases()
    tally: Tally = {}
    for block in trial.blocks(blocks):
        for case in cases:
            tally = merged([tally, _count_case(trial, case, block).as_tally(case)])
    return tally


def _count_case(trial: Trial, case: Case, block: Block) -> CaseCounts:
    run = trial.run(case, trial.efforts, block)
    snapshots, recovery = trial.snapshots, case.recovery
    last_year = max(snapshots[-1], recovery.after) if recovery else snapshots[-1]
    ssb_at_snapshots, waits = [], None
    for step in run.steps(last_year):
        years_fished = step.year.index - len(case.system.lead_in)
        if years_fished in snapshots:
            ssb_at_snapshots.append(step.ssb)
        if recovery and years_fished == recovery.after:
            waits = _count_recoveries(run, step.year, recovery)

    relative_ssb = np.stack(ssb_at_snapshots, axis=1) / case.system.unfished_ssb
    collapsed = relative_ssb < trial.settings.threshold
    return CaseCounts(
        collapsed=collapsed.sum(axis=-1),
        surviving_ssb=Scale(1.0).total(np.where(collapsed, 0.0, relative_ssb)),
        histogram=ssb_histogram(relative_ssb, trial.settings.threshold),
        waits=waits,
    )


def _count_recoveries(run: Run, year_of_cut: Year, recovery: Recovery) -> IntArray:
    recovered_ssb = recovery.level * run.system.unfished_ssb
    steps = run.onward(year_of_cut, recovery.years + 1, recovery.effort)
    return count_waits(np.array([step.ssb >= recovered_ssb for step in steps]))
