"""The interim year, then the advice year at each multiple of status quo F."""

from dataclasses import dataclass

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.models import forecast as model
from yearclass.models.arrays import IntArray
from yearclass.models.averages import geometric_mean, recent_biology
from yearclass.models.cohort import Population
from yearclass.models.dynamics import MAX_FBAR, mean_f, next_numbers
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.results.stored import read_population, read_stock, write_forecast
from yearclass.settings.schema import Forecast
from yearclass.steps.options import option_columns
from yearclass.steps.recent import last_fished_years, last_years
from yearclass.wording import rounded, spans, whole

MULTIPLIERS = np.arange(21) / 10
_UNLIKELY_INTERIM = 3.0  # times status quo F, or its inverse


@dataclass(frozen=True)
class SetUp:
    """A forecast, and the years whose means it takes."""

    forecast: model.Forecast
    averaged: IntArray
    recruited: IntArray


def set_up(stock: Stock, population: Population, forecast: Forecast, notes: Notes) -> SetUp:
    averaged = last_fished_years(stock, population.f, forecast.average_years, "forecast.average_years", notes)
    known = stock.years[stock.years <= stock.years[-1] - forecast.recruitment.omit_last]
    if len(known) < 2:
        raise SettingError("forecast.recruitment.omit_last", "leaves fewer than two years for the mean. Lower it.")
    recruited = last_years(known, forecast.recruitment.years, "forecast.recruitment.years", notes)
    recruits = geometric_mean(population.numbers[np.isin(stock.years, recruited), 0])
    f = population.f[-len(averaged) :].mean(axis=0)
    status_quo = float(mean_f(f, stock.fbar_positions))
    last_z = population.f[-1] + stock.biology.natural_mortality[-1]
    setup = model.Forecast(
        numbers=next_numbers(population.numbers[-1], last_z, recruits, plus_group=stock.plus_group),
        recruits=np.full(3, recruits),
        selectivity=f / status_quo,
        status_quo=status_quo,
        biology=recent_biology(stock.biology, stock.catch_numbers, len(averaged)),
        plus_group=stock.plus_group,
        interim_catch=forecast.interim.value,
    )

    year = int(stock.years[-1]) + 1
    notes.assume(
        f"The forecast uses the mean weights, maturity, M, landed share and F at age of {spans(averaged)}.",
        "forecast.average_years",
    )
    notes.assume(
        f"Recruitment in {year}-{year + 2} is {whole(recruits)} thousand, the geometric mean of {spans(recruited)}.",
        "forecast.recruitment",
    )
    _check_interim(setup, year, notes)
    return SetUp(setup, averaged, recruited)


def run(results: StockResults, notes: Notes, *, forecast: Forecast) -> str:
    stock = read_stock(results)
    basis = set_up(stock, read_population(results, "tuning"), forecast, notes)
    setup, interim, year = basis.forecast, basis.forecast.interim, int(stock.years[-1]) + 1
    write_forecast(
        results,
        setup,
        stock.ages,
        interim_year=year,
        average_years=basis.averaged[[0, -1]],
        recruitment_years=basis.recruited[[0, -1]],
        interim={
            "fbar": setup.interim_target.fbar,
            **{name: getattr(interim, name) for name in ("catch", "landings", "discards", "ssb", "tsb")},
        },
    )
    options = option_columns(stock, setup, MULTIPLIERS * setup.status_quo)
    columns = ("fbar", "catch", "landings", "discards", "ssb")
    results.write_table(
        "forecast/multipliers.csv", {"multiplier": MULTIPLIERS, **{name: options[name] for name in columns}}
    )
    return f"{whole(interim.catch)} t in {year} at F {rounded(setup.interim_target.fbar)}"


def _check_interim(setup: model.Forecast, year: int, notes: Notes) -> None:
    fbar = float(setup.interim_target.fbar)
    if not setup.interim_target.met:
        raise SettingError(
            "forecast.interim.value",
            f"is {whole(setup.interim_catch)} t, but even F = {MAX_FBAR:g} takes only "
            f"{whole(setup.interim.catch)} t in {year}. Give a lower catch, in tonnes.",
        )
    if setup.interim_catch is None:
        notes.assume(f"In {year} the stock is fished at status quo F, {rounded(fbar)}.", "forecast.interim")
    else:
        usual = 1 / _UNLIKELY_INTERIM < fbar / setup.status_quo < _UNLIKELY_INTERIM
        (notes.assume if usual else notes.warn)(
            f"The catch in {year} is set to {whole(setup.interim_catch)} t, which takes F = {rounded(fbar)} against "
            f"{rounded(setup.status_quo)} at status quo.",
            "forecast.interim",
        )
    if setup.biology.f_before_spawning.any():
        notes.assume(
            f"The stock is fished before it spawns, so SSB in {year + 2} depends on that year's F. It is taken as "
            f"status quo, {rounded(setup.status_quo)}, in every option."
        )
