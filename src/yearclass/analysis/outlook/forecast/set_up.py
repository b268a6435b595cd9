"""From an assessment and the settings to a forecast, with its assumptions noted."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from yearclass.analysis.outlook.forecast.recruitment import Assumed, assume_recruitment
from yearclass.analysis.outlook.gears import Gears, split_by_gear
from yearclass.analysis.outlook.recent import last_fished_years
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, IntArray, Mask, ratio
from yearclass.models.averages import recent_biology
from yearclass.models.cohort import Population
from yearclass.models.dynamics import MAX_FBAR, Biology, mean_f, next_numbers
from yearclass.models.forecast import Exploitation, Forecast
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.wording import listed, named, rounded, spans, whole

_UNLIKELY_INTERIM = 3.0  # times status quo F, or its inverse
_NEGLIGIBLE = 0.01  # of an age's catch
_UNSEEN_FISH = 5.0  # times today's F at an age


@dataclass(frozen=True)
class Options:
    """The settings that shape a forecast."""

    forecast: outlook.Forecast
    stock_recruit: outlook.StockRecruit
    gears: dict[str, outlook.Gear]
    growth: outlook.Growth


@dataclass(frozen=True)
class SetUp:
    forecast: Forecast
    averaged: IntArray
    recruitment: Assumed
    gears: list[str]

    @property
    def recruits(self) -> list[float]:
        """In the three years of the forecast, at a multiplier of 1."""
        return [float(year.numbers[0]) for year in self.forecast.follow([self.forecast.future.fbar(1.0)] * 2)]


def set_up(stock: Stock, population: Population, options: Options, notes: Notes) -> SetUp:
    settings, year = options.forecast, int(stock.years[-1]) + 1
    if settings.interim.year not in (None, year):
        raise SettingError(
            "forecast.interim.year",
            f"is {settings.interim.year}, but the interim year is now {year}. Update it, and its value.",
        )
    averaged = last_fished_years(stock, population.f, settings.average_years, "forecast.average_years", notes)
    notes.assume(
        f"The forecast uses the mean weights, maturity, M, landed share and F at age of {spans(averaged)}.",
        "forecast.average_years",
    )
    assumed = assume_recruitment(stock, population, settings.recruitment, options.stock_recruit, notes)
    numbers = population.numbers[-1].copy()
    young = min(len(stock.true_ages), len(stock.years))
    numbers[:young] *= assumed.factors[::-1][:young]
    last_z = population.f[-1] + stock.biology.natural_mortality[-1]

    gears = split_by_gear(stock, population.f, len(averaged), options.gears, options.growth, notes)
    by_catch = np.array([gears.of(name).by_catch for name in gears.names])
    now = Exploitation(
        gears.shares * _status_quo(stock, population.f[-len(averaged) :], settings, notes),
        by_catch,
        stock.fbar_positions,
    )
    if now.fbar(1.0) <= now.lowest_fbar:
        raise SettingError("gears", "marks all fishing as by-catch, which leaves nothing to advise on. Unmark a gear.")
    biology = recent_biology(stock.biology, stock.catch_numbers, len(averaged))
    forecast = Forecast(
        numbers=next_numbers(numbers, last_z, 0.0, plus_group=stock.plus_group),
        recruitment=assumed.recruitment,
        now=now,
        biology=_of_directed_fishery(stock, biology, gears, by_catch, notes),
        plus_group=stock.plus_group,
        planned=_planned(stock, now, gears, settings.gears, notes),
        interim_catch=settings.interim.value if settings.interim.basis == "catch" else None,
        interim_fbar=settings.interim.value if settings.interim.basis == "f" else None,
    )
    _check_interim(forecast, year, notes)
    found = SetUp(forecast, averaged, assumed, gears.names)
    for (basis, recruits), same in groupby(
        enumerate(zip(assumed.bases, found.recruits, strict=True), year), lambda one: one[1]
    ):
        notes.assume(
            f"Recruitment in {spans(one[0] for one in same)} is {whole(recruits)} thousand, from {basis}.",
            "forecast.recruitment",
        )
    if settings.recruitment.method == "curve":
        notes.assume(
            "Recruitment from the curve is its median, and follows each option's own SSB.", "forecast.recruitment"
        )
    return found


def _status_quo(stock: Stock, recent: Array, settings: outlook.Forecast, notes: Notes) -> Array:
    f = recent.mean(axis=0)
    last = float(mean_f(recent[-1], stock.fbar_positions))
    if settings.status_quo == "mean":
        return f
    if not last:
        raise SettingError(
            "forecast.status_quo", f"is last_year, but there was no fishing in {stock.years[-1]}. Use mean."
        )
    notes.assume(f"Status quo F at age is scaled to the mean F of {stock.years[-1]}.", "forecast.status_quo")
    return f * last / mean_f(f, stock.fbar_positions)


def _of_directed_fishery(stock: Stock, biology: Biology, gears: Gears, by_catch: Mask, notes: Notes) -> Biology:
    """The data count the by-catch among the landings."""
    if not by_catch.any():
        return biology
    notes.assume(
        f"The industrial by-catch of {listed(np.array(gears.names)[by_catch].tolist())} keeps its F in every option. "
        "It is taken out of the landings, and has the mean weights of the catch.",
        "gears",
    )
    share = gears.shares[by_catch].sum(axis=0)
    if (short := share > biology.landed_share + _NEGLIGIBLE).any():
        notes.warn(
            f"At {named('age', stock.ages[short])} the by-catch exceeds the landings, so the rest of it is taken out "
            "of the discards. Check that the landings include it.",
            "gears",
        )
    return replace(biology, landed_share=ratio(biology.landed_share - share, 1 - share, 1.0).clip(0, 1))


def _planned(
    stock: Stock, now: Exploitation, gears: Gears, changes: dict[str, outlook.GearChange], notes: Notes
) -> Exploitation | None:
    if unknown := [name for name in changes if name not in gears.names]:
        raise SettingError(
            "forecast.gears",
            f"names {listed(unknown)}, but the gears are: {'; '.join(gears.names)}. A tuning fleet must be listed "
            f"under `gears` first.",
        )
    partial_f, described = now.partial_f.copy(), []
    for name, change in changes.items():
        own, parts = partial_f[gears.names.index(name)], []
        if change.multiplier != 1:
            own *= change.multiplier
            parts.append(f"its F is multiplied by {change.multiplier:g}")
        if change.mesh:
            effect = gears.mesh_effect(name, change.mesh / (gears.of(name).mesh or 1.0))
            if (unseen := (effect > _UNSEEN_FISH) & (own > 0)).any():
                notes.warn(
                    f"The smaller mesh of {name} multiplies its F by up to {rounded(effect[unseen].max())} at "
                    f"{named('age', stock.ages[unseen])}, where today's catches say little.",
                    "forecast.gears",
                )
            own *= effect
            parts.append(f"its mesh goes from {gears.of(name).mesh:g} to {change.mesh:g} mm")
        described += [f"for {name}, {listed(parts)}"] * bool(parts)
    if not described:
        return None
    planned = replace(now, partial_f=partial_f)
    if planned.fbar(1.0) <= planned.lowest_fbar or planned.lowest_fbar >= MAX_FBAR:
        raise SettingError("forecast.gears", "leaves no directed fishing at the ages of mean F. Keep some.")
    notes.warn(
        f"From {stock.years[-1] + 2} the pattern of fishing changes: {'; '.join(described)}. Every option, and the "
        "advice, holds only if that happens. The F reference points refer to the old pattern.",
        "forecast.gears",
    )
    return planned


def _check_interim(forecast: Forecast, year: int, notes: Notes) -> None:
    fbar = float(forecast.interim_target.fbar)
    catch = forecast.interim.catch
    if not forecast.interim_target.met:
        limit = (
            f"even F = {MAX_FBAR:g} takes only"
            if fbar > forecast.now.lowest_fbar
            else f"the by-catch alone, at F = {rounded(fbar)}, takes"
        )
        raise SettingError(
            "forecast.interim.value",
            f"is out of reach: {limit} {whole(catch)} t in {year}. Change it; a catch is in tonnes.",
        )
    if forecast.interim_catch is None and forecast.interim_fbar is None:
        notes.assume(f"In {year} the stock is fished at status quo F, {rounded(fbar)}.", "forecast.interim")
    else:
        usual = 1 / _UNLIKELY_INTERIM < fbar / forecast.status_quo < _UNLIKELY_INTERIM
        (notes.assume if usual else notes.warn)(
            f"The settings give {year} a catch of {whole(catch)} t and F = {rounded(fbar)}, against "
            f"{rounded(forecast.status_quo)} at status quo.",
            "forecast.interim",
        )
    if forecast.biology.f_before_spawning.any():
        notes.assume(
            f"The stock is fished before it spawns, so SSB in {year + 2} depends on that year's F. It is taken as "
            f"status quo, {rounded(forecast.future.fbar(1.0))}, in every option."
        )
