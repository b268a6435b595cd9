"""From an assessment and the settings to a forecast, with its assumptions noted."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Self

from yearclass.analysis.outlook.forecast.fishing import directed_biology, planned_fishing, status_quo_fishing
from yearclass.analysis.outlook.forecast.interim import check_interim, check_interim_year
from yearclass.analysis.outlook.forecast.recruitment import Assumed, assume_recruitment
from yearclass.analysis.outlook.gears import split_by_gear
from yearclass.analysis.outlook.recent import last_fished_years
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.models.averages import recent_biology
from yearclass.models.cohort import Population
from yearclass.models.dynamics import next_numbers
from yearclass.models.forecast import Forecast
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.settings.schema import StockSettings


@dataclass(frozen=True)
class Options:
    """The settings that shape a forecast."""

    forecast: outlook.Forecast
    stock_recruit: outlook.StockRecruit
    gears: dict[str, outlook.Gear]
    growth: outlook.Growth

    @classmethod
    def of(cls, settings: StockSettings) -> Self:
        return cls(settings.forecast, settings.stock_recruit, settings.gears, settings.growth)


@dataclass(frozen=True)
class SetUp:
    """A forecast, the years that are `averaged` for it, its recruitment and the names of its gears."""

    forecast: Forecast
    averaged: IntArray
    recruitment: Assumed
    gears: list[str]

    @cached_property
    def recruits(self) -> list[float]:
        """In the three years of the forecast, at a multiplier of 1."""
        fbar = self.forecast.future.fbar(1.0)
        return [float(year.numbers[0]) for year in self.forecast.follow([fbar, fbar])]


def set_up(stock: Stock, population: Population, options: Options, notes: Notes) -> SetUp:
    settings = options.forecast
    interim_year = int(stock.years[-1]) + 1
    check_interim_year(settings.interim, interim_year)
    averaged = _years_to_average(stock, population.f, settings.average_years, notes)
    assumed = assume_recruitment(stock, population, settings.recruitment, options.stock_recruit, notes)

    gears = split_by_gear(stock, population.f, len(averaged), options.gears, options.growth, notes)
    status_quo = status_quo_fishing(stock, population.f[-len(averaged) :], gears, settings, notes)
    biology = recent_biology(stock.biology, stock.catch_numbers, len(averaged))
    forecast = Forecast(
        numbers=_survivors(stock, population, assumed.factors),
        recruitment=assumed.recruitment,
        now=status_quo,
        biology=directed_biology(stock, biology, gears, status_quo.by_catch, notes),
        plus_group=stock.plus_group,
        planned=planned_fishing(stock, status_quo, gears, settings.gears, notes),
        interim_catch=settings.interim.value if settings.interim.basis == "catch" else None,
        interim_fbar=settings.interim.value if settings.interim.basis == "f" else None,
    )
    check_interim(forecast, interim_year, notes)

    basis = SetUp(forecast, averaged, assumed, gears.names)
    _note_recruitment(basis, settings.recruitment, interim_year, notes)
    return basis


def _years_to_average(stock: Stock, f: Array, count: int, notes: Notes) -> IntArray:
    years = last_fished_years(stock, f, count, "forecast.average_years", notes)
    averaged = Message(
        "The forecast uses the mean weights, maturity, M, landed share and F at age of {years:spans}.", years=years
    )
    notes.assume(averaged, "forecast.average_years")
    return years


def _survivors(stock: Stock, population: Population, recruit_factors: Array) -> Array:
    """On 1 January of the interim year. Each year class is scaled by the factor of the year in which it recruited."""
    numbers = population.numbers[-1].copy()
    year_classes = min(len(stock.true_ages), len(stock.years))
    youngest_first = recruit_factors[::-1]
    numbers[:year_classes] *= youngest_first[:year_classes]
    last_z = population.f[-1] + stock.biology.natural_mortality[-1]
    return next_numbers(numbers, last_z, 0.0, plus_group=stock.plus_group)


def _note_recruitment(basis: SetUp, settings: outlook.Recruitment, interim_year: int, notes: Notes) -> None:
    """Years in a row with the same recruits, from the same source, share a note."""
    by_year = dict(enumerate(zip(basis.recruits, basis.recruitment.bases, strict=True), start=interim_year))
    for (recruits, source), years in groupby(by_year, key=lambda year: by_year[year]):
        recruitment = Message(
            "Recruitment in {years:spans} is {recruits:whole} thousand, from {source}.",
            years=years,
            recruits=recruits,
            source=source,
        )
        notes.assume(recruitment, "forecast.recruitment", audience="manager")
    if settings.method == "curve":
        notes.assume(
            Message("Recruitment from the curve is its median, and follows each option's own SSB."),
            "forecast.recruitment",
        )
