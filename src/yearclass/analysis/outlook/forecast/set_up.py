"""From an assessment and the settings to a forecast, with its assumptions noted."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Self

from yearclass.analysis.outlook.forecast.fishing import directed_biology, planned_fishing, status_quo_fishing
from yearclass.analysis.outlook.forecast.interim import check_interim, check_interim_year
from yearclass.analysis.outlook.forecast.recruitment import Assumed, assume_recruitment
from yearclass.analysis.outlook.forecast.start import (
    estimated_recruits,
    interim_biology,
    note_estimated_start,
    starting_numbers,
)
from yearclass.analysis.outlook.gears import split_by_gear
from yearclass.analysis.outlook.recent import last_fished_years
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.models.averages import recent_biology
from yearclass.models.cohort import Population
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


def set_up(
    stock: Stock, population: Population, options: Options, notes: Notes, later_numbers: Array | None = None
) -> SetUp:
    """`later_numbers` are the assessment's in the years after the last catch, `(year, age)`, if it has any."""
    settings = options.forecast
    interim_year = int(stock.years[-1]) + 1
    check_interim_year(settings.interim, interim_year)
    averaged = _years_to_average(stock, population.f, settings.average_years, notes)
    if later_numbers is not None:
        note_estimated_start(stock, later_numbers, notes)
    estimated = estimated_recruits(stock, later_numbers)
    assumed = assume_recruitment(stock, population, estimated, settings.recruitment, options.stock_recruit, notes)

    gears = split_by_gear(stock, population.f, len(averaged), options.gears, options.growth, notes)
    status_quo = status_quo_fishing(stock, population.f[-len(averaged) :], gears, settings, notes)
    biology = recent_biology(stock.biology, stock.catch_numbers, len(averaged))
    biology = directed_biology(stock, biology, gears, status_quo.by_catch, notes)
    forecast = Forecast(
        numbers=starting_numbers(stock, population, later_numbers, assumed.factors),
        recruitment=assumed.recruitment,
        now=status_quo,
        biology=biology,
        plus_group=stock.plus_group,
        planned=planned_fishing(stock, status_quo, gears, settings.gears, notes),
        interim_catch=settings.interim.value if settings.interim.basis == "catch" else None,
        interim_fbar=settings.interim.value if settings.interim.basis == "f" else None,
        interim_biology=None if later_numbers is None else interim_biology(stock, biology),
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
