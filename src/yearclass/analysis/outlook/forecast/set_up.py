"""From an assessment and the settings to a forecast, with its assumptions noted."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import Self

from yearclass.analysis.outlook.forecast.biology import (
    last_biology,
    latest_biology,
    mean_biology,
    note_surviving_discards,
    with_given_weights,
)
from yearclass.analysis.outlook.forecast.fishing import check_planned_changes, directed_biology, status_quo_fishing
from yearclass.analysis.outlook.forecast.interim import (
    check_interim,
    check_interim_year,
    with_interim_target,
    with_target_year,
)
from yearclass.analysis.outlook.forecast.recruitment import FORECAST_YEARS, Assumed, assume_recruitment
from yearclass.analysis.outlook.forecast.start import (
    estimated_recruits,
    note_estimated_start,
    starting_numbers,
    warn_of_later_surveys,
)
from yearclass.analysis.outlook.gear_changes import GearChanges
from yearclass.analysis.outlook.gears import Gears, split_by_gear
from yearclass.analysis.outlook.recent import chosen_years, last_fished_years
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.forecast_files import ForecastFiles
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology
from yearclass.models.forecast import AssessedYear, Forecast, with_surviving_discards
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.settings.schema import StockSettings


@dataclass(frozen=True)
class Options:
    """The settings that shape a forecast, and what was read from the `files` that they name."""

    forecast: outlook.Forecast
    stock_recruit: outlook.StockRecruit
    gears: dict[str, outlook.Gear]
    growth: outlook.Growth
    files: ForecastFiles = field(default_factory=ForecastFiles)

    def __post_init__(self) -> None:
        assert self.files.weights.keys() == self.forecast.weights.choices.keys(), "pass on `read_forecast_files`"

    @classmethod
    def of(cls, settings: StockSettings, files: ForecastFiles | None = None) -> Self:
        return cls(settings.forecast, settings.stock_recruit, settings.gears, settings.growth, files or ForecastFiles())


@dataclass(frozen=True)
class SetUp:
    """A forecast, the years of its means, its recruitment and the names of its gears.

    If a change of gears alters the biology of the catch, `unsorted` is the forecast without it.
    """

    forecast: Forecast
    interim_year: int
    selectivity_years: IntArray
    biology_years: IntArray
    recruitment: Assumed
    gears: list[str]
    unsorted: Forecast | None = None

    @cached_property
    def recruits(self) -> list[float]:
        """In the three years of the forecast, at a multiplier of 1."""
        fbar = self.forecast.future.fbar(1.0)
        return [float(year.numbers[0]) for year in self.forecast.follow([fbar, fbar])]


def set_up(
    stock: Stock,
    population: Population,
    options: Options,
    notes: Notes,
    later_numbers: Array | None = None,
    in_adapt: tuple[str, ...] = (),
) -> SetUp:
    """`later_numbers` are the assessment's in the years after the last catch, `(year, age)`, if it has any.

    `in_adapt` names the fleets of an assessment by ADAPT, which has its own notes on their interim year.
    """
    settings = options.forecast
    interim_year = settings.interim.year_for(stock.years[-1])
    check_interim_year(settings.interim, interim_year)
    selectivity_years, biology_years = _years_to_average(stock, population.f, settings, notes)
    if later_numbers is None:
        warn_of_later_surveys(stock, notes, in_adapt)
    else:
        note_estimated_start(stock, later_numbers, interim_year, notes)
    estimated = estimated_recruits(stock, later_numbers)
    assumed = assume_recruitment(
        stock, population, estimated, interim_year, settings.recruitment, options.stock_recruit, notes
    )

    last_averaged = int(selectivity_years[-1])
    earlier_stock, earlier_f = stock.until(last_averaged), population.f[stock.years <= last_averaged]
    gears = split_by_gear(earlier_stock, earlier_f, len(selectivity_years), options.gears, options.growth, notes)
    status_quo = status_quo_fishing(stock, population.f, selectivity_years, gears, settings, notes)
    means = mean_biology(stock, biology_years)
    if settings.discard_survival:
        is_sorted = any(gear.minimum_size for gear in options.gears.values())
        is_sorted |= any(change.minimum_size for change in settings.gears.values())
        note_surviving_discards(means, settings.discard_survival, bool(status_quo.by_catch.any()), is_sorted, notes)
    biology = _as_fished(stock, means, gears, status_quo.by_catch, settings.discard_survival, notes)
    yearly_biology = {}
    for year, own in biology_by_year(stock, means, options, later_numbers is not None, notes).items():
        as_fished = _as_fished(stock, own, gears, status_quo.by_catch, settings.discard_survival, Notes())
        yearly_biology[year - interim_year] = as_fished

    changes = GearChanges(gears, status_quo, biology.landed_share, settings.discard_survival, settings.gears)
    check_planned_changes(stock, changes, interim_year + 1, notes)
    unchanged = Forecast(
        numbers=starting_numbers(stock, population, later_numbers, assumed.factors),
        recruitment=assumed.recruitment,
        now=status_quo,
        biology=biology,
        plus_group=stock.plus_group,
        yearly_biology=yearly_biology,
    )
    forecast = changes.applied_to(unchanged)
    if settings.interim.basis == "none":
        forecast = replace(forecast, assessed=AssessedYear(population.numbers[-1], population.f[-1]))
    forecast = with_interim_target(forecast, settings.interim, options.files.tac, interim_year)
    check_interim(forecast, settings.interim, interim_year, notes)
    forecast = with_target_year(forecast, settings, interim_year, notes)

    unsorted = unchanged if changes.sorts_anew else None
    basis = SetUp(forecast, interim_year, selectivity_years, biology_years, assumed, gears.names, unsorted)
    _note_recruitment(basis, settings.recruitment, notes)
    return basis


def _years_to_average(stock: Stock, f: Array, settings: outlook.Forecast, notes: Notes) -> tuple[IntArray, IntArray]:
    """For the F at age, and for the biology."""
    key = "forecast.average_years"
    selectivity_key = "forecast.selectivity_years" if settings.selectivity_years else key
    biology_key = "forecast.biology_years" if settings.biology_years else key
    selectivity = chosen_years(
        stock.years, settings.selectivity_years or settings.average_years, selectivity_key, notes
    )
    later = int(stock.model_years[-1] - stock.years[-1])
    biology = chosen_years(stock.years, settings.biology_years or settings.average_years, biology_key, notes, later)
    fished = stock.years <= selectivity[-1]
    last_fished_years(stock.until(int(selectivity[-1])), f[fished], len(selectivity), selectivity_key, notes)

    if selectivity_key == biology_key:
        averaged = Message(
            "The forecast uses the mean weights, maturity, M, landed share and F at age of {years:spans}.",
            years=selectivity,
        )
        notes.assume(averaged, key)
        return selectivity, biology
    notes.assume(Message("The forecast uses the mean F at age of {years:spans}.", years=selectivity), selectivity_key)
    means = Message("The forecast uses the mean weights, maturity, M and landed share of {years:spans}.", years=biology)
    notes.assume(means, biology_key)
    for years, setting in ((selectivity, selectivity_key), (biology, biology_key)):
        if years[-1] < stock.years[-1]:
            outdated = Message(
                "The forecast's means of {years:spans} leave out the data of {later:spans}. Check that the span is not "
                "left from an earlier year; a count of last years moves on by itself.",
                years=years,
                later=stock.years[stock.years > years[-1]],
            )
            notes.warn(outdated, setting)
    return selectivity, biology


def biology_by_year(
    stock: Stock, means: Biology, options: Options, is_estimated: bool, notes: Notes
) -> dict[int, Biology]:
    """For the years that do not take the `means`."""
    last_year, settings = int(stock.years[-1]), options.forecast
    interim_year = settings.interim.year_for(last_year)
    by_year = {}
    if interim_year == last_year:
        by_year[last_year] = last_biology(stock, means)
    if latest := latest_biology(stock, means, settings, is_estimated, notes):
        by_year[last_year + 1] = latest
    forecast_years = range(last_year + 1, interim_year + FORECAST_YEARS)
    return with_given_weights(by_year, means, options.files.weights, forecast_years, notes)


def _as_fished(stock: Stock, biology: Biology, gears: Gears, by_catch: Mask, survival: float, notes: Notes) -> Biology:
    return with_surviving_discards(directed_biology(stock, biology, gears, by_catch, notes), survival)


def _note_recruitment(basis: SetUp, settings: outlook.Recruitment, notes: Notes) -> None:
    """Years in a row with the same recruits, from the same source, share a note."""
    by_year = dict(enumerate(zip(basis.recruits, basis.recruitment.bases, strict=True), start=basis.interim_year))
    if basis.forecast.assessed is not None:
        del by_year[basis.interim_year]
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
