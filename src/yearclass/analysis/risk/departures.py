"""The replicates of a stochastic forecast: how each one's stock, F, recruits and biology depart from the forecast's."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from yearclass.analysis.assessment.results import Assessment, Bootstrap
from yearclass.analysis.outlook.forecast.recruitment import FORECAST_YEARS
from yearclass.analysis.outlook.forecast.results import Assumptions, Forecast
from yearclass.analysis.outlook.forecast.start import starting_numbers
from yearclass.analysis.risk.starting_stocks import bootstrap_stocks
from yearclass.inputs.stock import Stock
from yearclass.models import forecast as model
from yearclass.models.arrays import Array, ratio
from yearclass.models.cohort import Population
from yearclass.models.dynamics import mean_f
from yearclass.models.normal import Normal
from yearclass.models.stochastic import Departures, MedianForecast
from yearclass.settings import outlook
from yearclass.settings.schema import StockSettings

MOST_REPLICATES = 20_000  # all are in memory at once, for every scenario
_STREAM = 15  # keeps these draws apart from those of the other simulations with the same seed


@dataclass(frozen=True)
class Stochastic:
    """`stocks` is the number of different stocks that the replicates start from, and 0 if they share one."""

    departures: Departures
    stocks: int
    has_process_error: bool
    keeps_own_selection: bool
    f_walks: bool
    exact_interim_catch: bool

    @classmethod
    def of(
        cls, stock: Stock, assessment: Assessment, bootstrap: Bootstrap, forecast: Forecast, settings: StockSettings
    ) -> Self | None:
        """None unless the settings ask for it."""
        options = settings.forecast
        if not options.stochastic:
            return None
        count = min(settings.risk.replicates, MOST_REPLICATES)
        errors = {} if bootstrap.forecast_errors is None else bootstrap.forecast_errors.parts
        own_selection = bool(errors) and options.selectivity_years is None
        walks = own_selection and options.simulation.f_random_walk and "f_step" in errors

        # One stream for each source of error, so that turning one off leaves the others' draws as they were.
        streams = np.random.default_rng([settings.risk.seed, _STREAM]).spawn(5)
        start = _Start.drawn(stock, assessment, bootstrap, errors.get("stock"), count, streams[0])
        survival = _yearly_factors(errors.get("survival"), start, streams[1])
        steps = _yearly_factors(errors["f_step"] if walks else None, start, streams[2])
        future, assumptions = forecast.future, forecast.assumptions
        fishing, imposes_selection = _fishing(future, start, steps, own_selection, bool(errors))
        # With no interim year SAM steps on from the last catch. A survey of the next year is too good to lose, though.
        is_surveyed = bool((assessment.residuals["year"] > stock.years[-1]).any())
        is_estimated = start.years > 1 and (future.assessed is None or is_surveyed or not errors)
        numbers = _numbers(stock, start, is_estimated, survival[future.first_year])
        for year in assumptions.replaced_recruits:
            position = stock.years[-1] + 1 - year
            numbers[:, position] = _replaced(year, options.recruitment, assumptions, count, streams[3])
        departures = Departures(
            numbers=numbers,
            recruits=_recruits(start, future, assumptions, streams[3]),
            survival=survival,
            fishing=fishing,
            biology=_biology(errors, forecast, options, count, streams[4]),
            assessed=model.AssessedYear(start.factors.numbers[:, 0], start.factors.f[:, 0]),
            imposes_selection=imposes_selection,
        )
        return cls(departures, start.stocks, bool(errors), own_selection, walks, options.simulation.exact_interim_catch)

    def medians(self, forecast: model.Forecast) -> MedianForecast:
        """Of the forecast that it was drawn for, or of one that differs only in its figures."""
        medians = MedianForecast.of(forecast, self.departures)
        if self.exact_interim_catch and forecast.interim_catch is not None:
            return medians.all_taking((), forecast.interim_catch, forecast.interim_part)
        return medians


@dataclass(frozen=True)
class _Start:
    """From the last year of the catch on: the assessment's `estimate`, `(year, age)`, and each replicate's `draws`.

    Only a state-space fit has an F after that year.
    """

    estimate: Population
    draws: Population
    stocks: int

    @classmethod
    def drawn(
        cls,
        stock: Stock,
        assessment: Assessment,
        bootstrap: Bootstrap,
        errors: Normal | None,
        count: int,
        random: np.random.Generator,
    ) -> Self:
        if errors is not None:
            draws = np.exp(errors.draw(count, random))
            return cls(Population(*np.exp(errors.mean)), Population(draws[:, 0], draws[:, 1]), count)
        refits = bootstrap_stocks(stock, bootstrap)
        numbers = assessment.population.numbers[-1:]
        if assessment.later_numbers is not None:
            numbers = np.concatenate([numbers, assessment.later_numbers])[: refits.numbers.shape[1]]
        estimate = Population(numbers, assessment.population.f[-1:])
        stocks = min(len(refits.numbers), count)
        if not stocks:
            refits = Population(estimate.numbers[None], estimate.f[None])
        in_turn = np.arange(count) % len(refits.numbers)
        return cls(estimate, Population(refits.numbers[in_turn], refits.f[in_turn, :1]), stocks)

    @property
    def count(self) -> int:
        return len(self.draws.numbers)

    @property
    def years(self) -> int:
        return len(self.estimate.numbers)

    @property
    def factors(self) -> Population:
        numbers = ratio(self.draws.numbers, self.estimate.numbers, 1.0)
        return Population(numbers, ratio(self.draws.f, self.estimate.f, 1.0))


def _yearly_factors(errors: Normal | None, start: _Start, random: np.random.Generator) -> Array:
    """`(year, replicate, age)`."""
    if errors is None:
        return np.ones((FORECAST_YEARS, *start.draws.f[:, 0].shape))
    return np.exp([errors.draw(start.count, random) for _ in range(FORECAST_YEARS)])


def _numbers(stock: Stock, start: _Start, is_estimated: bool, survival: Array) -> Array:
    """On 1 January after the last catch."""
    if is_estimated:
        return start.factors.numbers[:, 1]
    return ratio(_survivors(stock, start.draws), _survivors(stock, start.estimate), 1.0) * survival


def _replaced(
    year: int, settings: outlook.Recruitment, assumptions: Assumptions, count: int, random: np.random.Generator
) -> Array:
    """A year class that the forecast replaces varies as recruitment does. A figure of its own stays its median."""
    if year in settings.values or settings.index:
        return _lognormal(float(np.std(assumptions.recruit_residuals, ddof=1)), count, random)
    return _resampled(assumptions, count, random)


def _survivors(stock: Stock, years: Population) -> Array:
    """Of the first of the `years`."""
    return starting_numbers(stock, Population(years.numbers[..., :1, :], years.f[..., :1, :]), None)


def _recruits(start: _Start, future: model.Forecast, assumptions: Assumptions, random: np.random.Generator) -> Array:
    """An estimate goes with the rest of its stock. Any other figure for one year is the median of its own error."""
    factors = []
    for year in range(FORECAST_YEARS):
        row = year + 1 - future.first_year
        if assumptions.interim_year + year in assumptions.years_of_kept_estimates and row < start.years:
            factors.append(start.factors.numbers[:, row, 0])
        elif year in future.recruitment.fixed:
            factors.append(_lognormal(assumptions.recruit_log_sd[year], start.count, random))
        else:
            factors.append(_resampled(assumptions, start.count, random))
    return np.array(factors)


def _lognormal(log_sd: float, count: int, random: np.random.Generator) -> Array:
    return np.exp(Normal(np.zeros(1), np.array([[log_sd**2]])).draw(count, random)[:, 0])


def _resampled(assumptions: Assumptions, count: int, random: np.random.Generator) -> Array:
    """Past recruitment over the forecast's. Each past year is drawn equally often, which steadies a median."""
    residuals = random.permutation(assumptions.recruit_residuals)
    return np.exp(random.permutation(np.resize(residuals, count)))


def _fishing(
    future: model.Forecast, start: _Start, steps: Array, own_selection: bool, is_state_space: bool
) -> tuple[Array, bool]:
    """The factors on F, and whether the interim year has one selection for its catch and another for its survivors."""
    interim_row = 1 - future.first_year
    has_interim_f = interim_row < len(start.estimate.f)
    f = start.draws.f[:, interim_row if has_interim_f else 0]
    own_pattern = ratio(f, future.now.f(future.status_quo), 1.0)
    if own_selection:
        if has_interim_f:
            steps = np.concatenate([np.ones_like(steps[:1]), steps[1:]])
        return own_pattern * steps.cumprod(axis=0), False

    fbar = mean_f(f, future.now.fbar_ages)
    factors = np.ones_like(steps) * np.where(fbar > 0, fbar, 1.0)[:, None]
    if is_state_space and has_interim_f and future.assessed is None:
        factors[0] = own_pattern
        return factors, True
    return factors, False


def _biology(
    errors: dict[str, Normal], forecast: Forecast, options: outlook.Forecast, count: int, random: np.random.Generator
) -> dict[str, Array]:
    """Weights that the settings give win over the model's."""
    weights = options.weights
    tables = ["maturity", "natural_mortality"]
    if not weights.stock:
        tables.append("stock_weights")
    if not (weights.catch or weights.landings or weights.discards):
        tables.append("catch_weights")

    future, factors = forecast.future, {}
    interim_row = 1 - future.first_year
    for name in tables:
        if name in errors and options.simulation.modelled_biology:
            linked = errors[name].draw(count, random).swapaxes(0, 1)[interim_row : interim_row + FORECAST_YEARS]
            drawn = 1 / (1 + np.exp(-linked)) if name == "maturity" else np.exp(linked)
            assumed = np.array([_as_modelled(forecast, name, year) for year in range(FORECAST_YEARS)])
            factors[name] = ratio(drawn, assumed[:, None], 1.0)
    return factors


def _as_modelled(forecast: Forecast, name: str, year: int) -> Array:
    """The model's catch weights leave out the discards that survive."""
    biology, survival = forecast.unchanged.biology_in(year), forecast.assumptions.discard_survival
    values: Array = getattr(biology, name)
    if name == "catch_weights" and survival:
        return values - (1 - biology.landed_share) * biology.discards_weights * survival
    return values
