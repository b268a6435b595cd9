"""The methods that work back from the catches, fitted again each year of a closed loop.

XSA and ADAPT fit many replicates at once, each from its last estimate. Any other method fits one at a time.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from yearclass.analysis.assessment.attempts import attempt
from yearclass.analysis.assessment.case import Case, Unsuited
from yearclass.analysis.assessment.methods import least_squares, xsa
from yearclass.analysis.assessment.methods.registry import tune
from yearclass.analysis.assessment.series import Series
from yearclass.analysis.risk.closed_loop.refits.data import GrownData, Refitted, Refitter
from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.cohort import Population
from yearclass.models.tuning.batches import Batch, alike
from yearclass.models.tuning.fit import Refits
from yearclass.models.tuning.fixed_point import Limits
from yearclass.models.tuning.least_squares import adapt_batch
from yearclass.models.tuning.xsa import xsa_batch
from yearclass.notes import Notes

TOLERANCE = 1e-4  # in log survivors, and far below any error of assessment
_MOST_ITERATIONS = 1000
_NEGLIGIBLE_CATCH = 1e-3  # of the fish at any age

_FitBatch: TypeAlias = Callable[[Batch], Refits]


def refitter(case: Case, tolerance: float = TOLERANCE) -> Refitter:
    return _CohortRefitter(case, tolerance)


class _CohortRefitter:
    def __init__(self, case: Case, tolerance: float) -> None:
        self.case = case
        self.tolerance = tolerance
        self.earlier: Population | None = None  # NaN for a replicate whose last fit gave nothing
        real = tune(case, Notes())
        self.real = real.fit.population
        self.labels = real.labels
        self.last_numbers = self.real.numbers[-1]  # of each replicate's last good fit

    def fit(self, data: GrownData) -> Refitted:
        shape = (data.count, *data.shared.catch_numbers.shape)
        found = Population(np.full(shape, np.nan), np.full(shape, np.nan))
        informed = self._informed(data)
        if not data.new_years:
            found.numbers[:], found.f[:] = self.real.numbers, self.real.f
        elif self.case.tuning.method in ("xsa", "adapt"):
            rows = np.flatnonzero(informed)
            for same in alike(self._patterns(data)[rows]):
                self._fit_together(data, rows[same], found)
        else:
            for row in np.flatnonzero(informed).tolist():
                if (population := attempt(self._case_of(data, row)).population) is not None:
                    found.numbers[row], found.f[row] = population.numbers, population.f
        self.earlier = Population(found.numbers.copy(), found.f.copy())
        fitted: Mask = np.all(np.isfinite(found.numbers), axis=(1, 2))
        self.last_numbers = np.where(fitted[:, None], found.numbers[:, -1], self.last_numbers)
        return Refitted(found, None, fitted, informed & ~fitted & ~self._is_all_but_closed(data))

    def _is_all_but_closed(self, data: GrownData) -> Mask:
        """The methods refuse an F that is almost nil. As a failure, that would hold a tiny TAC for ever."""
        if not data.new_years:
            return np.zeros(data.count, dtype=bool)
        catch = data.catch[:, -1]
        is_closed: Mask = np.any(catch > 0, axis=-1) & np.all(catch <= _NEGLIGIBLE_CATCH * self.last_numbers, axis=-1)
        return is_closed

    def _informed(self, data: GrownData) -> Mask:
        """In a closed fishery, only an index taken since the last catch tells of the stock, and only XSA follows it.

        The other methods size the oldest fish by their catch. Without one they take the mean of earlier year classes,
        which is many times too low for a stock that has been left to grow.
        """
        if not data.new_years:
            return np.ones(data.count, dtype=bool)
        fished: Mask = np.any(data.catch > 0, axis=-1)
        informed = fished[:, -1].copy()
        if self.case.tuning.method != "xsa":
            return informed
        closed_since = ~np.logical_or.accumulate(fished[:, ::-1], axis=1)[:, ::-1]
        for label in self.labels:
            if label.fleet in data.indices:
                values = _new_values(data, label.fleet, label.age)[:, : data.new_years]
                informed |= ((values > 0) & closed_since[:, : values.shape[1]]).any(axis=1)
        return informed

    def _patterns(self, data: GrownData) -> Mask:
        """What replicates must share to be fitted together. ADAPT's unknowns depend on where the catch is zero."""
        tables = list(data.indices.values())
        if self.case.tuning.method == "adapt":
            tables.append(data.catch)
        present = [(table > 0).reshape(data.count, table[0].size) for table in tables]
        return np.hstack([np.ones((data.count, 1), dtype=bool), *present])

    def _fit_together(self, data: GrownData, rows: IntArray, found: Population) -> None:
        """Fills in the rows of `found` whose fits converge."""
        try:
            series, fit = self._set_up(self._case_of(data, rows[0]))
        except Unsuited:
            return
        real_catch = np.broadcast_to(data.real.catch_numbers, (len(rows), *data.real.catch_numbers.shape))
        batch = Batch(np.concatenate([real_catch, data.catch[rows]], axis=1), _index_values(data, rows, series))
        starts: list[Population | None] = [None]
        if self.earlier is not None:
            starts.insert(0, self.earlier)
        for start in starts:
            earlier = None if start is None else Population(start.numbers[rows], start.f[rows])
            refits = fit(replace(batch, earlier=earlier))
            done = refits.converged
            found.numbers[rows[done]], found.f[rows[done]] = refits.population.numbers[done], refits.population.f[done]
            again = ~done if earlier is None else ~done & np.isfinite(earlier.numbers[:, 0, 0])
            if not again.any():
                break
            rows, batch = rows[again], batch.take(again)

    def _set_up(self, case: Case) -> tuple[Series, _FitBatch]:
        if case.tuning.method == "xsa":
            fishery, series, control = xsa.set_up(case, Notes())
            control = replace(control, limits=self._loosened(control.limits))
            return series, lambda batch: xsa_batch(fishery, series.indices, control, batch)
        rules, series, weighting = least_squares.set_up_adapt(case, Notes())
        rules = replace(rules, limits=self._loosened(rules.limits))
        return series, lambda batch: adapt_batch(case.fishery, rules, series.indices, weighting, batch)

    def _loosened(self, limits: Limits) -> Limits:
        limits = replace(limits, tolerance=self.tolerance, max_iterations=min(limits.max_iterations, _MOST_ITERATIONS))
        return self.case.limits(limits)

    def _case_of(self, data: GrownData, row: int) -> Case:
        """A terminal F that was given stays as in its last year."""
        terminal_f = self.case.terminal_f
        if terminal_f is not None:
            terminal_f = np.pad(terminal_f, ((0, data.new_years), (0, 0)), mode="edge")
        case = replace(self.case, stock=data.stock(row), terminal_f=terminal_f, external=None)
        return _with_pattern_before_closure(case, data.catch[row])


def _with_pattern_before_closure(case: Case, new_catch: Array) -> Case:
    """After a closure as long as `tuning.pattern.years`, the method stops and asks for more years. It is given them."""
    pattern = case.tuning.pattern
    closed = new_catch[:, case.stock.fbar_positions].sum(axis=1) == 0
    if case.tuning.method == "adapt":  # whose pattern ends with the year before the last
        needed = closed[-1 - pattern.years : -1].sum() == pattern.years
    else:
        needed = closed.sum() >= pattern.years
    if not needed:
        return case
    return case.with_tuning(pattern=pattern.model_copy(update={"years": pattern.years + int(closed.sum())}))


def _index_values(data: GrownData, rows: IntArray, series: Series) -> Array:
    """`(replicate, series, year)`: the `series` of one of the `rows`, with each replicate's own new values."""
    values = np.tile([index.values for index in series.indices], (len(rows), 1, 1))
    for position, label in enumerate(series.labels):
        if label.fleet in data.indices:
            later = values[:, position, len(data.real.years) + label.lead :]
            new = _new_values(data, label.fleet, label.age)[rows, : later.shape[1]]
            later = later[:, : new.shape[1]]
            later[:] = np.where(later > 0, new, later)
    return values


def _new_values(data: GrownData, name: str, age: int | None) -> Array:
    """`(replicate, new year)`."""
    ages = next(fleet.ages for fleet in data.real.fleets if fleet.name == name)
    return data.indices[name][..., 0 if ages is None else ages.tolist().index(age)]
