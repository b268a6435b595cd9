"""The tables of a trial of collapse, from its counts."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.analysis.risk.collapse.counts import CaseCounts
from yearclass.analysis.risk.collapse.trial import Case, Trial
from yearclass.analysis.risk.collapse.typical_runs import typical_runs
from yearclass.analysis.risk.results import CollapseTables
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.collapse import collapsing_effort, without_noise
from yearclass.models.collapse_counts import coarsened, years_until
from yearclass.models.tally import Blocks, Scale, Tally, wilson_interval


def tabulate_collapses(trial: Trial, blocks: Blocks, tally: Tally) -> CollapseTables:
    cases = [_CaseTables(trial, case, CaseCounts.of(case, tally), blocks) for case in trial.cases()]
    names = [tables.case.name for tables in cases]

    def stacked(tables: list[pd.DataFrame]) -> pd.DataFrame:
        return pd.concat(tables, keys=names, names=["case"]).reset_index("case")

    return CollapseTables(
        collapse=stacked([case.chances() for case in cases]),
        critical=stacked(_critical_efforts(cases)),
        survivors=stacked([case.survivors() for case in cases]),
        histograms=stacked([case.histograms() for case in cases]),
        runs=stacked([case.runs() for case in cases]),
        recovery=stacked([case.recovery() for case in cases]),
    )


def _critical_efforts(cases: list["_CaseTables"]) -> list[pd.DataFrame]:
    """Cases that differ only in their noise have the same, which are slow to find."""
    by_system: dict[int, pd.DataFrame] = {}
    tables = []
    for case in cases:
        system = id(case.case.system)
        if system not in by_system:
            by_system[system] = case.critical_efforts()
        tables.append(by_system[system].assign(description=case.case.description))
    return tables


def no_collapse_tables() -> CollapseTables:
    """With their headers only."""
    return CollapseTables(**{name: pd.DataFrame() for name, _ in CollapseTables.declared()})


@dataclass(frozen=True)
class _CaseTables:
    """One case's rows of each table."""

    trial: Trial
    case: Case
    counts: CaseCounts
    blocks: Blocks

    def chances(self) -> pd.DataFrame:
        collapsed, replicates = self.counts.collapsed, self.blocks.replicates
        low, high = wilson_interval(collapsed, replicates)
        table = self._by_effort_and_years(probability=collapsed / replicates, low=low, high=high)
        return table[table["years"].isin(self.trial.settings.horizons)]

    def critical_efforts(self) -> pd.DataFrame:
        system, settings = self.case.system, self.trial.settings
        horizons = sorted(set(settings.horizons))
        return pd.DataFrame(
            {
                "unfished_ssb": system.unfished_ssb,
                "critical_effort": system.critical_effort(),
                "years": horizons,
                "collapsing_effort": [collapsing_effort(system, years, settings.threshold) for years in horizons],
            }
        )

    def survivors(self) -> pd.DataFrame:
        system, snapshots = self.case.system, self.trial.snapshots
        survivors = self.blocks.replicates - self.counts.collapsed
        steady_ssb = [step.ssb[:, 0] for step in without_noise(system, self.trial.efforts, snapshots[-1])]
        return self._by_effort_and_years(
            observations=survivors,
            mean_ssb=Scale(system.unfished_ssb).mean(self.counts.surviving_ssb, survivors),
            deterministic_ssb=np.column_stack([steady_ssb[len(system.lead_in) + years] for years in snapshots]),
        )

    def histograms(self) -> pd.DataFrame:
        """Empty bins are left out."""
        tables = []
        for effort, fine_histograms in zip(self.trial.efforts, self.counts.histogram, strict=True):
            relative_edges, histograms = coarsened(fine_histograms, self.trial.settings.threshold)
            edges = self.case.system.unfished_ssb * relative_edges
            snapshots, bins = np.nonzero(histograms)
            columns = {
                "effort": effort,
                "years": np.take(self.trial.snapshots, snapshots),
                "ssb_from": edges[bins],
                "ssb_to": edges[bins + 1],
                "share": histograms[snapshots, bins] / self.blocks.replicates,
            }
            tables.append(pd.DataFrame(columns))
        return pd.concat(tables)

    def runs(self) -> pd.DataFrame:
        """At the effort that comes nearest to collapsing half of them."""
        final_chance = self.counts.collapsed[:, -1] / self.blocks.replicates
        effort = self.trial.efforts[np.abs(final_chance - 0.5).argmin()]
        return typical_runs(self.trial, self.case, effort, self.blocks)

    def recovery(self) -> pd.DataFrame:
        waits = self.counts.waits
        if waits is None:
            return pd.DataFrame()
        depleted = waits[:, 1:].sum(axis=1)
        recovered = waits[:, 1:-1].sum(axis=1)
        return pd.DataFrame(
            {
                "effort": self.trial.efforts,
                "depleted": depleted / self.blocks.replicates,
                "recovered": ratio(recovered, depleted),
                "median_years": [years_until(0.5, at_effort) for at_effort in waits],
                "high_years": [years_until(0.95, at_effort) for at_effort in waits],
            }
        )

    def _by_effort_and_years(self, **columns: Array | IntArray) -> pd.DataFrame:
        """Each column is `(effort, snapshot)`."""
        efforts, years = np.meshgrid(self.trial.efforts, self.trial.snapshots, indexing="ij")
        columns = {"effort": efforts, "years": years, **columns}
        return pd.DataFrame({name: values.ravel() for name, values in columns.items()})
