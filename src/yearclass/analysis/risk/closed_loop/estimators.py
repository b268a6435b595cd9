"""The three ways for a rule to see the stock. Each serves one run, and is called as an `Estimator`."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from yearclass.analysis.outlook.forecast.recruitment import (
    Assumed,
    assume_recruitment,
    average_recruits,
    is_only_a_mean,
    years_of_mean,
)
from yearclass.analysis.outlook.forecast.start import estimated_recruits, starting_numbers
from yearclass.analysis.risk.closed_loop.forecasts import Basis, Forecasts, YearsBasis
from yearclass.analysis.risk.closed_loop.refits.data import GrownData, Refitter
from yearclass.errors import InputError
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, Mask
from yearclass.models.closed_loop.loop import Estimate, Situation
from yearclass.models.closed_loop.true_stocks import TrueStocks
from yearclass.models.cohort import Population
from yearclass.models.dynamics import biomass, fish, next_numbers
from yearclass.models.forecast import Forecast, meet
from yearclass.models.projection import Recruitment
from yearclass.models.stock_recruit import Curve
from yearclass.notes import Notes
from yearclass.settings import outlook


class Shortcut:
    """The true numbers, and the recruits that the forecast assumes, times `errors`, `(year, replicate)`.

    With errors of 1 it is the estimator `perfect`.
    """

    def __init__(self, basis: Basis, stocks: TrueStocks, errors: Array) -> None:
        self._basis, self._errors, self._forecasts = basis, errors, Forecasts(basis)
        self._real_years = stocks.past_ssb.shape[1]
        new_years = ((0, 0), (0, len(errors)))
        self._numbers = np.pad(stocks.past.numbers, (*new_years, (0, 0)))
        self._f = np.pad(stocks.past.f, (*new_years, (0, 0)))
        self._ssb = np.pad(stocks.past_ssb, new_years)
        self._recorded = 0

    def __call__(self, situation: Situation) -> Estimate:
        basis, error = self._basis, self._errors[situation.year]
        this_year = basis.in_year(situation.year)
        interim = self._record(situation)
        caught = len(this_year.stock.years)
        population = Population(self._numbers[:, caught - 1 : caught] * error[:, None, None], self._f[:, :caught])
        if basis.catch_lag:
            numbers = self._numbers[:, interim] * error[:, None]
        else:
            numbers = starting_numbers(this_year.stock, population, None)

        lag = basis.today.recruitment.lag
        parents = list(self._ssb[:, interim - max(lag, 1) : interim].T * error)
        fixed = {0: numbers[:, 0]} if basis.catch_lag else {}
        recruitment = replace(basis.today.recruitment, past_ssb=parents, fixed=fixed)
        settings = this_year.options.forecast.recruitment
        if settings.method != "curve":
            years = years_of_mean(this_year.stock, settings, basis.catch_lag)
            mean = average_recruits(self._numbers[:, years - this_year.stock.years[0], 0], settings)
            recruitment = replace(recruitment, curve=Curve("constant", mean * error))
        return Estimate(self._forecasts.of(situation, population, numbers, recruitment))

    def _record(self, situation: Situation) -> int:
        """Adds the true years since the last call, and returns the position of the latest."""
        first = self._real_years - 1 + self._basis.catch_lag
        for year in range(self._recorded, situation.year + 1):
            outcome = situation.truth[year]
            self._numbers[:, first + year], self._f[:, first + year] = outcome.numbers, outcome.f
            self._ssb[:, first + year] = outcome.ssb
        self._recorded = situation.year + 1
        return first + situation.year


class Full:
    """The stock's own method, fitted to the `real` data and to what has been observed since, and its own forecast.

    A stochastic forecast is too slow to repeat for each replicate. It is the `first`, where all have the same data.
    """

    def __init__(
        self, basis: Basis, real: Stock, new_refitter: Callable[[], Refitter], first: Forecast | None = None
    ) -> None:
        self._basis, self._real, self._new_refitter, self._first = basis, real, new_refitter, first
        self._forecasts = Forecasts(basis)
        self._last: tuple[Population, Forecast] | None = None

    @cached_property
    def _refitter(self) -> Refitter:
        """Many rules never ask for an assessment."""
        return self._new_refitter()

    def __call__(self, situation: Situation) -> Estimate:
        observed, this_year = situation.observed, self._basis.in_year(situation.year)
        data = GrownData(self._real, self._basis.future_biology, observed.catch(), observed.indices())
        refitted = self._refitter.fit(data)
        population, later_numbers = refitted.population, refitted.later_numbers
        if not refitted.fitted.all():
            population, later_numbers = self._with_projections(data, population, later_numbers, refitted.fitted)

        recruitment, factors, no_recruitment = self._assumed_recruits(data, this_year, population, later_numbers)
        numbers = starting_numbers(this_year.stock, population, later_numbers, factors)
        forecast = self._forecasts.of(situation, population, numbers, recruitment)
        self._last = population, forecast
        failed = refitted.failed | no_recruitment
        return Estimate(self._first if self._first and situation.year == 0 else forecast, failed)

    def _assumed_recruits(
        self, data: GrownData, this_year: YearsBasis, population: Population, later_numbers: Array | None
    ) -> tuple[Recruitment, Array | None, Mask]:
        """The recruitment, the factors on the assessed year classes, and where the stock's own method for it failed."""
        settings, stock = this_year.options.forecast.recruitment, this_year.stock
        failed = np.zeros(data.count, dtype=bool)
        if later_numbers is None and is_only_a_mean(stock, settings):  # the usual case, which needs no loop
            positions = years_of_mean(stock, settings, 0) - stock.years[0]
            mean = Curve("constant", average_recruits(population.numbers[:, positions, 0], settings))
            return replace(self._basis.today.recruitment, curve=mean, fixed={}), None, failed

        assumed = []
        for replicate in range(data.count):
            own = Population(population.numbers[replicate], population.f[replicate])
            later = None if later_numbers is None else later_numbers[replicate]
            if settings.index:
                stock = replace(stock, fleets=data.stock(replicate).fleets)
            try:
                assumed.append(_recruitment(stock, own, later, this_year, settings))
            except InputError:  # such as an index that no longer follows recruitment
                assumed.append(_recruitment(stock, own, later, this_year, outlook.Recruitment()))
                failed[replicate] = True
        return _side_by_side(assumed), np.array([one.factors for one in assumed]), failed

    def _with_projections(
        self, data: GrownData, population: Population, later_numbers: Array | None, fitted: Mask
    ) -> tuple[Population, Array | None]:
        """A replicate that has no new fit carries its last estimate on, under the catches that were reported."""
        assert self._last is not None, "the first data are the real ones, whose fit has converged"
        last, forecast = self._last
        numbers, f = list(last.numbers.swapaxes(0, 1)), list(last.f.swapaxes(0, 1))
        biology, fishing = self._basis.future_biology, forecast.future
        recruits = forecast.advice_year(0.0).numbers[:, 0]

        def survivors() -> Array:
            return next_numbers(
                numbers[-1], f[-1] + biology.natural_mortality, recruits, plus_group=forecast.plus_group
            )

        def f_taking(start: Array, catch: Array) -> Array:
            tonnes = biomass(catch, biology.catch_weights)
            return fishing.f(meet(lambda fbar: fish(start, fishing.f(fbar), biology).catch, tonnes, fishing).fbar)

        for new_year in range(len(numbers) - len(self._real.years), data.new_years):
            numbers.append(survivors())
            f.append(f_taking(numbers[-1], data.catch[:, new_year]))
        kept = fitted[:, None, None]
        population = Population(
            np.where(kept, population.numbers, np.stack(numbers, axis=1)),
            np.where(kept, population.f, np.stack(f, axis=1)),
        )
        return population, None if later_numbers is None else np.where(kept, later_numbers, survivors()[:, None])


def _recruitment(
    stock: Stock,
    population: Population,
    later_numbers: Array | None,
    this_year: YearsBasis,
    settings: outlook.Recruitment,
) -> Assumed:
    estimated = estimated_recruits(stock, later_numbers)
    stock_recruit = this_year.options.stock_recruit
    return assume_recruitment(
        stock, population, estimated, this_year.interim_year, settings, stock_recruit, Notes(), warns_of_indices=False
    )


class _OwnCurves:
    """One curve a replicate, where they are not all of one model."""

    def __init__(self, recruitments: list[Recruitment]) -> None:
        self._curves = [recruitment.curve for recruitment in recruitments]

    def recruits(self, ssb: Array) -> Array:
        ssb = np.broadcast_to(ssb, len(self._curves))
        return np.array([curve.recruits(own) for curve, own in zip(self._curves, ssb, strict=True)])


def _side_by_side(assumed: list[Assumed]) -> Recruitment:
    """A year that is fixed for only some replicates takes, for the others, their curve at their last SSB."""
    recruitments = [one.recruitment for one in assumed]
    past_ssb = np.array([recruitment.past_ssb for recruitment in recruitments]).T
    curves = _OwnCurves(recruitments)
    usual = curves.recruits(past_ssb[-1])
    fixed = {}
    for year in {year for recruitment in recruitments for year in recruitment.fixed}:
        fixed[year] = np.array([own.fixed.get(year, usual[position]) for position, own in enumerate(recruitments)])
    is_mean = all(isinstance(own.curve, Curve) and own.curve.model == "constant" for own in recruitments)
    return Recruitment(Curve("constant", usual) if is_mean else curves, recruitments[0].lag, list(past_ssb), fixed)
