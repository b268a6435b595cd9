"""The stock's own forecast in each year of the loop, for a batch of replicates."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yearclass.analysis.outlook.forecast.biology import mean_biology
from yearclass.analysis.outlook.forecast.options import planned_changes
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.outlook.forecast.set_up import Options, biology_by_year
from yearclass.analysis.outlook.recent import chosen_years
from yearclass.analysis.risk.closed_loop.refits.data import GrownData
from yearclass.analysis.risk.closed_loop.surveys import fleet_lags
from yearclass.inputs.stock import Stock
from yearclass.models import forecast as model
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.closed_loop.loop import Situation
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology, mean_f
from yearclass.models.projection import Recruitment
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.settings.schema import StockSettings

_UNFISHED = 1e-9  # mean F
_RECENT = 2  # a span that ends this near the last catch would be moved on every year


@dataclass(frozen=True)
class YearsBasis:
    """What all replicates share in one year of the loop. `stock` has its years and biology, but not its data."""

    stock: Stock
    options: Options
    selectivity_years: IntArray
    biology: Biology
    yearly_biology: dict[int, Biology]

    @property
    def interim_year(self) -> int:
        return self.options.forecast.interim.year_for(self.stock.years[-1])


class Basis:
    """Today's forecast of the `stock` as assessed, and how it moves on. Every rule and replicate shares it."""

    def __init__(self, stock: Stock, forecast: Forecast, settings: StockSettings) -> None:
        assert settings.closed_loop is not None
        self.stock, self.today, self.settings = stock, forecast.future, settings
        self.gear_changes = planned_changes(stock, forecast, settings)
        self.part = settings.advice.tac_applies_to
        self.catch_lag = 1 - self.today.first_year
        self.lags = fleet_lags(stock, self.catch_lag, settings.closed_loop.lags)
        self.drawn_years = stock.years[-settings.closed_loop.biology_years :]
        self._has_later_numbers = forecast.assumptions.starts_from_estimates
        self._years: dict[int, YearsBasis] = {}

    @cached_property
    def future_biology(self) -> Biology:
        """What the assessment is given for every new year: the means of the years that the truth draws from."""
        return mean_biology(self.stock, self.drawn_years)

    def in_year(self, year: int) -> YearsBasis:
        if year not in self._years:
            self._years[year] = self._moved_on(year)
        return self._years[year]

    def as_fished(self, biology: Biology) -> Biology:
        now = self.today.now
        if now.by_catch.any():
            biology = model.without_by_catch(biology, ratio(now.by_catch_f, now.partial_f.sum(axis=0), 0.0))
        return model.with_surviving_discards(biology, self.settings.forecast.discard_survival)

    def directed_f(self, f: Array, today: model.Exploitation) -> Array:
        return np.maximum(f - today.by_catch_f, 0.0)

    def exploitation(self, directed_f: Array, today: model.Exploitation) -> model.Exploitation:
        """The directed fishery as one gear, and beside it any by-catch of `today`, whose F stays as it is."""
        if not today.by_catch.any():
            return model.Exploitation.of_one_gear(directed_f, today.fbar_ages)
        partial_f = np.stack(np.broadcast_arrays(directed_f, today.by_catch_f), axis=-2)
        return model.Exploitation(partial_f, np.array([False, True]), today.fbar_ages)

    @cached_property
    def todays_directed_f(self) -> Array:
        return self.directed_f(self.today.now.partial_f.sum(axis=0), self.today.now)

    @cached_property
    def planned_change(self) -> Array:
        """The factor by which `forecast.gears` changes the directed F at age."""
        future = self.today.future
        return ratio(self.directed_f(future.partial_f.sum(axis=0), future), self.todays_directed_f, 1.0)

    def fished_or(self, directed_f: Array, otherwise: Array) -> Array:
        """A closed fishery has no pattern of its own."""
        is_fished = mean_f(directed_f, self.stock.fbar_positions) > _UNFISHED
        return np.where(is_fished[..., None], directed_f, otherwise)

    def _moved_on(self, year: int) -> YearsBasis:
        indices = {}
        for fleet in self.stock.fleets:
            if fleet.name in self.lags:
                surveyed_years = max(year + self.catch_lag - self.lags[fleet.name], 0)
                indices[fleet.name] = np.ones((1, surveyed_years, fleet.catch.shape[1]))
        stock = GrownData(self.stock, self.future_biology, np.ones((1, year, len(self.stock.ages))), indices).shared
        options = self._options(year)
        forecast = options.forecast
        selectivity_years = chosen_years(stock.years, forecast.selectivity_years or forecast.average_years, "", Notes())
        if year == 0:
            return YearsBasis(stock, options, selectivity_years, self.today.biology, dict(self.today.yearly_biology))

        later = int(stock.model_years[-1] - stock.years[-1])
        biology_years = chosen_years(stock.years, forecast.biology_years or forecast.average_years, "", Notes(), later)
        means = mean_biology(stock, biology_years)
        interim_year = forecast.interim.year_for(stock.years[-1])
        yearly_biology = {}
        for calendar_year, own in biology_by_year(stock, means, options, self._has_later_numbers, Notes()).items():
            yearly_biology[calendar_year - interim_year] = self.gear_changes.biology(self.as_fished(own))
        biology = self.gear_changes.biology(self.as_fished(means))
        return YearsBasis(stock, options, selectivity_years, biology, yearly_biology)

    def _options(self, year: int) -> Options:
        """The settings as the group would have them by then. Those written for today's forecast alone are gone."""
        last_year = int(self.stock.years[-1])

        def moved(wanted: int | outlook.Span | None, *, keeps_start: bool) -> int | outlook.Span | None:
            if not isinstance(wanted, tuple) or (wanted[1] or last_year) < last_year - _RECENT:
                return wanted
            first, last = wanted
            return first if keeps_start else first and first + year, last and last + year

        forecast, stock_recruit = self.settings.forecast, self.settings.stock_recruit
        recruitment = forecast.recruitment
        if year:
            method = "geometric_mean" if recruitment.method == "given" else recruitment.method
            years = moved(recruitment.years, keeps_start=True)
            recruitment = recruitment.model_copy(update={"values": {}, "method": method, "years": years})
        changes = {
            "selectivity_years": moved(forecast.selectivity_years, keeps_start=False),
            "biology_years": moved(forecast.biology_years, keeps_start=False),
            "recruitment": recruitment,
            "weights": outlook.Weights(),
        }
        curve = {"years": moved(stock_recruit.years, keeps_start=True), "accept_degenerate": True}
        if recruitment.method == "curve":
            curve["model"] = self.today.recruitment.curve.model  # type: ignore[attr-defined]
        return Options(
            forecast.model_copy(update=changes), stock_recruit.model_copy(update=curve), {}, outlook.Growth()
        )


class Forecasts:
    """Those of one run, which keep the last selectivity through a closure."""

    def __init__(self, basis: Basis) -> None:
        self._basis = basis
        self._directed_f = basis.todays_directed_f

    def of(
        self, situation: Situation, population: Population, numbers: Array, recruitment: Recruitment
    ) -> model.Forecast:
        """`population` has the years of the catch, and `numbers` are those of 1 January after them."""
        basis, year = self._basis, situation.year
        today, this_year = basis.today, basis.in_year(year)
        last_f = population.f[:, -1]
        recent_f = population.f[:, this_year.selectivity_years - this_year.stock.years[0]]
        mean = model.status_quo_f(recent_f, today.now.fbar_ages)
        status_quo = mean
        if this_year.options.forecast.status_quo == "last_year":
            status_quo = model.status_quo_f(recent_f, today.now.fbar_ages, scaled_to=last_f)

        gears = today.exploitation_in(year)
        self._directed_f = basis.fished_or(basis.directed_f(mean, gears), self._directed_f)
        directed_f = basis.fished_or(basis.directed_f(status_quo, gears), self._directed_f)
        forecast = replace(
            today,
            numbers=numbers,
            recruitment=recruitment,
            now=basis.exploitation(directed_f, gears),
            planned=None if year else basis.exploitation(directed_f * basis.planned_change, today.future),
            biology=this_year.biology,
            yearly_biology=this_year.yearly_biology,
        )
        if today.assessed is not None:
            return replace(forecast, assessed=model.AssessedYear(population.numbers[:, -1], last_f))
        if today.interim_catch is not None:
            return replace(forecast, interim_catch=situation.tonnes, interim_part=basis.part) if year else forecast
        if year == 0 and today.interim_fbar is not None:
            return forecast
        fbar = mean_f(status_quo, today.now.fbar_ages)
        return replace(forecast, interim_fbar=np.where(situation.tonnes > 0, fbar, 0.0) if year else fbar)
