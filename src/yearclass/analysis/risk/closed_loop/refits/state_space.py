"""The stock's own state-space assessment, fitted again to each replicate's data."""

from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.sam import most_iterations
from yearclass.analysis.assessment.sam.fit import SamFit
from yearclass.analysis.risk.closed_loop.refits.data import GrownData, Refitted, Refitter
from yearclass.inputs.sam.build import build_model
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, IntArray
from yearclass.models.cohort import Population
from yearclass.models.state_space.fit import StateSpaceFit, fit_model
from yearclass.models.state_space.future import typical_rows
from yearclass.models.state_space.model import Fleet, Model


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
        self._last: dict[int, StateSpaceFit] = {}

    def fit(self, data: GrownData) -> Refitted:
        if not data.new_years:
            return _refitted([self._real] * data.count, data)
        data = replace(data, real=self._real.assessed(data.real), indices=_zero_for_missing(data.indices))
        fits = []
        for replicate in range(data.count):
            model = self._model(data.stock(replicate), data.new_years)
            start = self._last.get(replicate, self._real.fit)
            fit = fit_model(model, start, standard_errors=False, max_iterations=self._most_iterations, tolerance=0.5)
            sam = replace(self._real, fit=fit, years=self._real.years[0] + np.arange(model.year_count))
            if sam.is_sound:
                self._last[replicate] = fit
            fits.append(sam)
        return _refitted(fits, data)

    def _model(self, stock: Stock, new_years: int) -> Model:
        labelled = build_model(stock, self._set_up, self._excluded)
        model = labelled.model
        alike = zip(model.fleets, self._real.fit.model.fleets, self._typical_rows, strict=True)
        fleets = tuple(_as_precise_as_lately(*each) for each in alike)
        no_catch = (stock.catch_numbers[-new_years:] == 0).all(axis=1)
        closed = np.isin(labelled.years, stock.years[-new_years:][no_catch])
        return replace(model, fleets=fleets, fishing=replace(model.fishing, closed=closed if closed.any() else None))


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


def _refitted(fits: list[SamFit], data: GrownData) -> Refitted:
    caught = fits[0].rows_of(data.shared.years)
    numbers = np.array([sam.fit.population.numbers for sam in fits])
    f = np.array([sam.fit.population.f for sam in fits])
    later = numbers[:, caught.stop :]
    sound = np.array([sam.is_sound or not data.new_years for sam in fits])
    return Refitted(Population(numbers[:, caught], f[:, caught]), later if later.size else None, sound, ~sound)
