"""A trial of collapse under constant effort, for a study's stock or an assessed one: its counts, then its files."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from yearclass.errors import SettingError
from yearclass.labels import CURVES
from yearclass.legacy.store import StockResults
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.collapse import Run, System, Variation, collapsing_effort, without_noise
from yearclass.models.noise import Spread
from yearclass.models.projection import Step
from yearclass.models.stock_recruit import Curve
from yearclass.models.tally import Blocks, Scale, Tally, counted, merged, wilson_interval
from yearclass.settings.risk import CollapseCase, CollapseTrial, CurveValues
from yearclass.wording import capitalised, listed

FILES = {
    "collapse": ("case", "effort", "years", "probability", "low", "high"),
    "critical": ("case", "description", "unfished_ssb", "critical_effort", "years", "collapsing_effort"),
    "survivors": ("case", "effort", "years", "observations", "mean_ssb", "deterministic_ssb"),
    "histograms": ("case", "effort", "years", "ssb_from", "ssb_to", "share"),
    "runs": ("case", "run", "full_effort", "year", "effort", "ssb", "recruits", "catch", "catch_rate"),
    "recovery": ("case", "effort", "depleted", "recovered", "median_years", "high_years"),
}
_BLOCK, _STREAM = 500, 2
_EARLY_YEARS = (5, 10)
_COUNTED_BINS = 1500  # the first is that of the collapsed runs, and the last has no top
_COUNTED_WIDTH = 0.001  # of unfished SSB
_WRITTEN_BINS = 25  # at most, for all but the largest 1 % of an effort's survivors


@dataclass(frozen=True)
class Trial:
    """`key` is the settings' path to `settings`. `autocorrelation` is the stock's own, if it has been estimated."""

    system: System
    spread: Spread
    efforts: Array
    settings: CollapseTrial
    key: str = ""
    autocorrelation: float | None = None

    @property
    def snapshots(self) -> list[int]:
        return sorted({*self.settings.horizons, *(year for year in _EARLY_YEARS if year < max(self.settings.horizons))})

    @property
    def recovery_case(self) -> str | None:
        recovery = self.settings.recovery
        return recovery.case or next(iter(self.settings.cases)) if recovery else None

    def case(self, name: str) -> tuple[System, Variation]:
        case = self.settings.cases[name]
        curve = curve_of(case.curve) if case.curve else self.system.curve
        system = replace(self.system, curve=curve, density_dependence=case.density_dependence)
        if not system.unfished_ssb > 0:
            raise SettingError(
                f"{self.key}cases.{name}", "has a curve by which even an unfished stock dies out. Raise its a."
            )
        rho = self.autocorrelation if case.autocorrelation == "estimated" else case.autocorrelation
        if rho is None:
            raise SettingError(
                f"{self.key}cases.{name}.autocorrelation", "cannot be estimated without an assessment. Give a number."
            )
        return system, Variation(self.spread if case.recruitment else None, case.catchability_sd, rho, case.correlation)

    def shocks(self, replicates: int, random: np.random.Generator) -> Array:
        """Year by year, so that a longer trial starts with the same ones."""
        recovery = self.settings.recovery
        years = (
            len(self.system.lead_in)
            + 1
            + max(*self.settings.horizons, recovery.after + recovery.years if recovery else 0)
        )
        return random.standard_normal((years, 2, replicates)).swapaxes(0, 1)


def curve_of(values: CurveValues) -> Curve:
    return Curve(values.model, values.a, values.b or np.nan, values.c or np.nan)


def count_collapses(trial: Trial, blocks: Blocks) -> Tally:
    cases = {name: trial.case(name) for name in trial.settings.cases}
    return merged(
        {
            f"{what}_{number}": counts
            for what, counts in _count(trial, Run(*cases[name], trial.efforts, shocks), name).items()
        }
        for replicates, random in blocks.each(_BLOCK, _STREAM)
        for shocks in [trial.shocks(len(replicates), random)]
        for number, name in enumerate(cases)
    )


def _count(trial: Trial, run: Run, name: str) -> Tally:
    lead_in = len(run.system.lead_in)
    unfished = run.system.unfished_ssb
    recovery = trial.settings.recovery
    cut = recovery.after if recovery and name == trial.recovery_case else -1
    tally, states, snapshots = {}, [], trial.snapshots
    for step in run.steps(max(cut, *snapshots)):
        if step.year.index - lead_in in snapshots:
            states.append(step.ssb / unfished)
        if recovery and cut > 0 and step.year.index - lead_in == cut:
            regained = np.array(
                [
                    one.ssb >= recovery.level * unfished
                    for one in run.onward(step.year, recovery.years + 1, recovery.effort)
                ]
            )
            tally["waits"] = counted(
                np.where(regained.any(axis=0), regained.argmax(axis=0), len(regained)), len(regained) + 1
            )
    relative = np.stack(states, axis=1)
    collapsed = relative < trial.settings.threshold
    bins = np.floor(1 + (relative - trial.settings.threshold) / _COUNTED_WIDTH).clip(1, _COUNTED_BINS - 1)
    return tally | {
        "collapsed": collapsed.sum(axis=-1),
        "surviving_ssb": Scale(1.0).total(relative * ~collapsed),
        "histogram": counted(np.where(collapsed, 0, bins).astype(np.int64), _COUNTED_BINS),
    }


def write_collapse(results: StockResults, folder: str, trial: Trial | None, blocks: Blocks, tally: Tally) -> None:
    """Without a `trial`, the files have their headers only."""
    rows: dict[str, list[tuple[Any, ...]]] = {name: [] for name in FILES}
    for number, name in enumerate(trial.settings.cases if trial else ()):
        assert trial is not None
        own = {what.removesuffix(f"_{number}"): counts for what, counts in tally.items() if what.endswith(f"_{number}")}
        for file, row in _rows(trial, name, blocks, own):
            rows[file].append((name, *row))
    for file, header in FILES.items():
        results.write_rows(f"{folder}{file}.csv", header, (dict(zip(header, row, strict=True)) for row in rows[file]))


def _rows(trial: Trial, name: str, blocks: Blocks, tally: Tally) -> Iterator[tuple[str, tuple[Any, ...]]]:
    system, variation = trial.case(name)
    settings = trial.settings
    replicates = blocks.replicates
    unfished = system.unfished_ssb
    critical = system.critical_effort()
    collapsed = tally["collapsed"]
    for years in sorted(set(settings.horizons)):
        yield (
            "critical",
            (
                _describe(settings.cases[name], variation),
                unfished,
                critical,
                years,
                collapsing_effort(system, years, settings.threshold),
            ),
        )

    steady = [step.ssb[:, 0] for step in without_noise(system, trial.efforts, trial.snapshots[-1])][
        len(system.lead_in) :
    ]
    low, high = wilson_interval(collapsed, replicates)
    means = Scale(unfished).mean(tally["surviving_ssb"], replicates - collapsed)
    for (level, snapshot), count in np.ndenumerate(collapsed):
        effort, years = trial.efforts[level], trial.snapshots[snapshot]
        if years in settings.horizons:
            yield "collapse", (effort, years, count / replicates, low[level, snapshot], high[level, snapshot])
        yield "survivors", (effort, years, replicates - count, means[level, snapshot], steady[years][level])
    for effort, counts in zip(trial.efforts, tally["histogram"], strict=True):
        edges, histograms = _coarsened(counts, settings.threshold)
        for snapshot, position in np.argwhere(histograms):
            share = histograms[snapshot, position] / replicates
            yield "histograms", (effort, trial.snapshots[snapshot], *unfished * edges[position : position + 2], share)

    telling = trial.efforts[np.abs(collapsed[:, -1] / replicates - 0.5).argmin()]
    yield from (("runs", row) for row in _typical_runs(trial, system, variation, telling, blocks))
    for effort, waits in zip(trial.efforts, tally.get("waits", ()), strict=False):
        depleted = waits[1:].sum()
        yield (
            "recovery",
            (effort, depleted / replicates, ratio(waits[1:-1].sum(), depleted), _wait(waits, 0.5), _wait(waits, 0.95)),
        )


def _coarsened(counts: IntArray, threshold: float) -> tuple[Array, IntArray]:
    """Edges, as shares of unfished SSB, and counts by date. A heavily fished stock gets narrower bins."""
    surviving = counts[:, 1:].sum(axis=0).cumsum()
    step = int(np.searchsorted(surviving, 0.99 * surviving[-1])) // _WRITTEN_BINS + 1
    starts = np.arange(1, _COUNTED_BINS, step)
    edges = np.array([0, *threshold + _COUNTED_WIDTH * (starts - 1), np.nan])
    return edges, np.add.reduceat(counts, [0, *starts], axis=-1)


def _wait(waits: IntArray, share: float) -> int | None:
    """The years in which `share` of the depleted stocks recover, if they do."""
    reached = np.flatnonzero(waits[1:-1].cumsum() >= max(share * waits[1:].sum(), 1))
    return int(reached[0]) + 1 if reached.size else None


def _typical_runs(
    trial: Trial, system: System, variation: Variation, effort: float, blocks: Blocks
) -> Iterator[tuple[Any, ...]]:
    """From the first block: the survivor with the median last SSB, and the collapse with the median date."""
    replicates, random = next(blocks.each(_BLOCK, _STREAM))
    years = trial.snapshots[-1]
    efforts = np.array([effort])
    steps = list(Run(system, variation, efforts, trial.shocks(len(replicates), random)).steps(years))
    ssb = np.array([step.ssb[0] for step in steps])
    below = ssb < trial.settings.threshold * system.unfished_ssb
    chosen: dict[str, tuple[list[Step], int]] = {"deterministic": (list(without_noise(system, efforts, years)), 0)}
    for run, among, order in (("surviving", ~below[-1], ssb[-1]), ("collapsing", below[-1], below.argmax(axis=0))):
        if (own := np.flatnonzero(among)).size:
            chosen[run] = steps, int(own[order[own].argsort(kind="stable")[len(own) // 2]])
    for run, (own_steps, replicate) in chosen.items():
        for step in own_steps:
            outcome = step.year.fish(step.f)
            applied = effort * system.effort_share(step.year.index)
            catch = outcome.catch[0, replicate]
            year = step.year.index + 1 - len(system.lead_in)
            yield (
                run,
                effort,
                year,
                applied,
                outcome.ssb[0, replicate],
                outcome.numbers[0, replicate, 0],
                catch,
                catch / applied if applied else None,
            )


def _describe(case: CollapseCase, variation: Variation) -> str:
    parts = [
        "random recruitment" * case.recruitment
        + f" with an autocorrelation of {variation.autocorrelation:.2g}" * bool(variation.autocorrelation),
        f"random catchability (s.d. {case.catchability_sd:g})" * bool(case.catchability_sd),
        f"a correlation of {case.correlation:g} between them" * bool(case.correlation),
        f"catchability that rises as biomass falls (power {case.density_dependence:g})" * bool(case.density_dependence),
        f"a {CURVES[case.curve.model]} curve" if case.curve else "",
    ]
    return case.text or capitalised(listed(filter(None, parts)) or "no noise")
