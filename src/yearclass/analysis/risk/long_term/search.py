"""The points that the long-term simulation would give for a changed stock, in a small part of its time.

The search meets the simulation's own random numbers. It tries only the Fs around each point, and starts each run
shortly before the years that are kept.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yearclass.analysis.risk.long_term.counts import draw_blocks
from yearclass.analysis.risk.long_term.experiment import Experiment
from yearclass.analysis.risk.long_term.outcome import no_peak, reason_to_distrust
from yearclass.analysis.risk.points.simulated import Simulated
from yearclass.models.arrays import Array
from yearclass.models.long_term import RISK_AT_FLIM, RISK_AT_FP05, Futures, f_at_risk, fine_smoother
from yearclass.models.long_term_grid import run_targets
from yearclass.models.tally import Blocks
from yearclass.settings.risk import Risk

MOST_REPLICATES = 1000
_LEAST_LEAD_IN = 30  # years
_LEAD_IN_LIFETIMES = 3
_AROUND_PEAK = 4  # steps of F either side, which the smoother needs
_FURTHER = 2  # steps of F
_SAME = 1e-4  # relative


@dataclass(frozen=True)
class PointSearch:
    """`simulated` are the points of the whole simulation of the stock as `assessed`.

    `needs_limits` says that Fp05 and Flim matter for more than to cap the simulated Fmsy.
    """

    assessed: Experiment
    simulated: Simulated
    settings: Risk
    needs_limits: bool = False

    def points_of(self, changed: Experiment) -> Simulated:
        """Fmsy, Fp05 and Flim. Each is the simulation's, times the change that the search finds in it."""
        if _differ_only_in_scale(changed, self.assessed):
            return self.simulated
        found = self._search(changed, with_limits=self.needs_limits)
        points = {name: f * self._corrections.get(name, 1.0) for name, f in found.points.items()}
        if "fmsy" in points:
            for end in ("fmsy_lower", "fmsy_upper"):
                points[end] = points["fmsy"] * self._share_of_fmsy(end)
        return Simulated(points, found.reason)

    def _share_of_fmsy(self, end: str) -> float:
        """The range does not move the advice, so it is not sought, and keeps its proportions."""
        simulated = self.simulated.points
        return simulated[end] / simulated["fmsy"] if end in simulated else 1.0

    @cached_property
    def _corrections(self) -> dict[str, float]:
        """For the shorter runs, and any fewer replicates."""
        found, simulated = self._search(self.assessed, with_limits=True).points, self.simulated.points
        return {name: simulated[name] / f for name, f in found.items() if name in simulated}

    def _search(self, experiment: Experiment, *, with_limits: bool) -> Simulated:
        """Unless they are asked for, limits that lie clear of Fmsy are not sought, and are infinite."""
        blocks = Blocks(min(self.settings.replicates, MOST_REPLICATES), self.settings.seed)
        draws, futures = zip(*draw_blocks(experiment, blocks, rough=True), strict=True)
        ages = experiment.conditions.selectivity.shape[1]
        years = experiment.kept_years + max(_LEAST_LEAD_IN, _LEAD_IN_LIFETIMES * ages)
        runs = _Runs(experiment, Futures.joined([block.last(years) for block in futures]))

        # The rule, and advice without error, each lower the risk that is met at the peak.
        fmsy, risk_at_peak = runs.peak(self._first_guess("fmsy"))
        fp05: float | None = np.inf
        flim: float | None = np.inf
        least_risk = risk_at_peak
        if with_limits or risk_at_peak > RISK_AT_FP05:
            fp05, least_risk = runs.f_at_risk("rule", RISK_AT_FP05, self._first_guess("fp05"))
        if with_limits or risk_at_peak > RISK_AT_FLIM / 2:
            flim, _ = runs.f_at_risk("no_error", RISK_AT_FLIM, self._first_guess("flim"))

        unlimited_share = np.concatenate([block.unlimited for block in draws]).mean()
        if reason := reason_to_distrust(unlimited_share, least_risk):
            return Simulated({}, reason)
        points = {name: f for name, f in (("fmsy", fmsy), ("fp05", fp05), ("flim", flim)) if f is not None}
        return Simulated(points, no_peak(experiment.grid) if fmsy is None else None)

    def _first_guess(self, point: str) -> int:
        """A position among the Fs. They stretch with the stock's limit of F, so a point tends to keep its place."""
        grid = self.assessed.grid
        if point not in self.simulated.points:
            return len(grid) // 2
        return int(np.abs(grid - self.simulated.points[point]).argmin())


@dataclass(frozen=True)
class _Runs:
    """Each search widens its span of Fs, from `low` to `high`, until the point lies within it."""

    experiment: Experiment
    futures: Futures

    def f_at_risk(self, run: str, level: float, guess: int) -> tuple[float | None, float]:
        """Also the least risk that was met."""
        grid = self.experiment.grid
        last = len(grid) - 1
        risk = np.zeros(len(grid))
        low, high = max(guess - 1, 0), min(guess + 1, last)
        untried = slice(low, high + 1)
        while True:
            risk[untried] = self._risk(run, grid[untried])
            if risk[high] <= level and high < last:
                untried = slice(high + 1, high + 1 + _FURTHER)
                high = min(high + _FURTHER, last)
            elif risk[low : high + 1].min() > level and low > 0:
                untried = slice(max(low - _FURTHER, 0), low)
                low = untried.start
            else:
                tried = slice(low, high + 1)
                return f_at_risk(grid[tried], risk[tried], level), float(risk[tried].min())

    def peak(self, guess: int) -> tuple[float | None, float]:
        """Its F, and the risk at the next F above, without the rule. If there is no peak, None and 1."""
        grid = self.experiment.grid
        last = len(grid) - 1
        fine, weights = fine_smoother(tuple(grid))
        yields, risk = np.zeros(len(grid)), np.ones(len(grid))
        middle = int(np.clip(guess, _AROUND_PEAK, last - _AROUND_PEAK))
        low, high = middle - _AROUND_PEAK, middle + _AROUND_PEAK
        untried = slice(low, high + 1)
        while True:
            yields[untried], risk[untried] = self._yield_and_risk(grid[untried])
            weight_outside = np.abs(np.delete(weights, np.s_[low : high + 1], axis=1)).sum(axis=1)
            known = weight_outside < _SAME
            known_fs = fine[known]
            peak = float(known_fs[(weights[known] @ yields).argmax()])
            # The smoothed curve has ripples, so a higher peak may lie within a step of this one.
            if high < last and peak + grid[1] > known_fs[-1]:
                untried = slice(high + 1, high + 1 + _FURTHER)
                high = min(high + _FURTHER, last)
            elif low > 0 and peak - grid[1] < known_fs[0]:
                untried = slice(max(low - _FURTHER, 0), low)
                low = untried.start
            elif grid[1] <= peak <= grid[-2]:
                return peak, float(risk[np.searchsorted(grid, peak)])
            else:
                return None, 1.0

    def _risk(self, run: str, targets: Array) -> Array:
        experiment = self.experiment
        if run == "rule":
            futures, trigger = self.futures, experiment.points["msy_btrigger"]
        else:
            futures, trigger = self.futures.without_error(), 0.0
        kept = run_targets(experiment.conditions, futures, targets, experiment.kept_years, trigger)
        return self._share_below_blim(kept.ssb)

    def _yield_and_risk(self, targets: Array) -> tuple[Array, Array]:
        experiment = self.experiment
        kept = run_targets(
            experiment.conditions, self.futures, targets, experiment.kept_years, yield_basis=experiment.yield_basis
        )
        assert kept.yields is not None
        return np.median(kept.yields.reshape(len(targets), -1), axis=1), self._share_below_blim(kept.ssb)

    def _share_below_blim(self, ssb: Array) -> Array:
        return (ssb < self.experiment.points["blim"]).mean(axis=(1, 2))


def _differ_only_in_scale(one: Experiment, other: Experiment) -> bool:
    """As when every catch is multiplied. No F of the simulation then changes."""
    return all(
        first.shape == second.shape and np.allclose(first, second, rtol=_SAME, atol=0, equal_nan=True)
        for first, second in zip(_without_scale(one), _without_scale(other), strict=True)
    )


def _without_scale(experiment: Experiment) -> list[Array]:
    conditions, recruits = experiment.conditions, experiment.recruits
    sizes = np.concatenate([recruits.ssb, recruits.recruits, list(experiment.points.values())])
    return [sizes / conditions.mean_recruits, conditions.selectivity, *vars(conditions.biology).values()]
