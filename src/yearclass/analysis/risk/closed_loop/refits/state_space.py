"""The stock's own state-space assessment, fitted again to each replicate's data."""

from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.sam import most_iterations
from yearclass.analysis.risk.closed_loop.refits.data import GrownData, Refitted, Refitter
from yearclass.inputs.sam.build import build_model
from yearclass.inputs.sam.observations import observations
from yearclass.inputs.sam.set_up import FleetSetUp, SamSetUp
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, IntArray
from yearclass.models.cohort import Population
from yearclass.models.state_space.future import typical_rows
from yearclass.models.state_space.model import Fleet, Model
from yearclass.models.state_space.updates import Solution, Updater


def refitter(case: Case) -> Refitter:
    return _Refitter(case)


class _Refitter:
    def __init__(self, case: Case) -> None:
        assert case.sam is not None
        assert case.sam_fit is not None
        self._real = real = case.sam_fit
        self._set_up = case.sam.changed(processes={})  # the future's biology is assumed, and tells nothing of a process
        self._excluded = [name for name in case.sam.fleet_names if name not in real.fleet_names]
        self._most_iterations = most_iterations(case)
        self._typical_rows = [typical_rows(real.fit, each) for each in real.fit.mode.layout.observations]
        self._start = Solution.of(real.fit)
        self._last: dict[int, Solution] = {}

    def fit(self, data: GrownData) -> Refitted:
        if not data.new_years:
            return self._refitted([self._start] * data.count, self._real.fit.model, data)
        data = replace(data, real=self._real.assessed(data.real), indices=_zero_for_missing(data.indices))
        set_up = _moved_on(self._set_up, data)
        surveys = [fleet for fleet in set_up.fleets[1:] if fleet.name not in self._excluded]
        shared = self._shared_model(data, set_up)
        updater = Updater(self._most_iterations)
        solutions = []
        for replicate in range(data.count):
            model = _observing(shared, surveys, data.stock(replicate), data.new_years)
            solution = updater.solve(model, self._last.get(replicate, self._start))
            if solution is not None:
                self._last[replicate] = solution
            solutions.append(solution)
        return self._refitted(solutions, shared, data)

    def _shared_model(self, data: GrownData, set_up: SamSetUp) -> Model:
        model = build_model(data.shared, set_up, self._excluded).model
        alike = zip(model.fleets, self._real.fit.model.fleets, self._typical_rows, strict=True)
        return replace(model, fleets=tuple(_as_precise_as_lately(*each) for each in alike))

    def _refitted(self, solutions: list[Solution | None], model: Model, data: GrownData) -> Refitted:
        numbers, f = np.full((2, data.count, model.year_count, model.age_count), np.nan)
        for replicate, solution in enumerate(solutions):
            if solution is not None:
                population = solution.population
                numbers[replicate], f[replicate] = population.numbers, population.f
        caught = self._real.rows_of(data.shared.years)
        later = numbers[:, caught.stop :]
        failed = np.array([solution is None for solution in solutions])
        return Refitted(Population(numbers[:, caught], f[:, caught]), later if later.size else None, ~failed, failed)


def _moved_on(set_up: SamSetUp, data: GrownData) -> SamSetUp:
    """A survey whose `years` reach the last real catch has not been ended, so its last year moves on."""
    for fleet in set_up.fleets[1:]:
        first, last = fleet.years
        if last is not None and last >= data.real.years[-1]:
            set_up = set_up.with_fleet(fleet.changed(years=(first, last + data.new_years)))
    return set_up


def _observing(model: Model, set_ups: list[FleetSetUp], stock: Stock, new_years: int) -> Model:
    """With one replicate's observations. A new year with no catch at all was closed."""
    catch, *surveys = model.fleets
    fleets = [replace(catch, values=stock.catch_numbers[:, catch.ages])]
    for survey, set_up in zip(surveys, set_ups, strict=True):
        fleets.append(replace(survey, values=observations(stock, set_up).values))
    closed = np.zeros(model.year_count, dtype=bool)
    closed[catch.years[-new_years:]] = (stock.catch_numbers[-new_years:] == 0).all(axis=1)
    fishing = replace(model.fishing, closed=closed) if closed.any() else model.fishing
    return replace(model, fleets=tuple(fleets), fishing=fishing)


def _zero_for_missing(indices: dict[str, Array]) -> dict[str, Array]:
    """Both are missing to the model, but a survey's plus group is a sum over columns that are not simulated."""
    return {name: np.nan_to_num(values) for name, values in indices.items()}


def _as_precise_as_lately(fleet: Fleet, real: Fleet, typical_rows: IntArray) -> Fleet:
    is_new = (fleet.years > real.years[-1])[:, None]
    typical = typical_rows, np.arange(len(typical_rows))
    if real.weights is not None and fleet.weights is not None:
        fleet = replace(fleet, weights=np.where(is_new, real.weights[typical], fleet.weights))
    if real.extra_sd_keys is not None and fleet.extra_sd_keys is not None:
        fleet = replace(fleet, extra_sd_keys=np.where(is_new, real.extra_sd_keys[typical], fleet.extra_sd_keys))
    return fleet
