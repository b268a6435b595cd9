"""The fishery that a study of gears describes."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.analysis.outlook.fleets.fishery import FecundityIndex, Fishery, mean_fecundity
from yearclass.analysis.outlook.fleets.given_values import by_class, by_season
from yearclass.analysis.outlook.gears import Gears
from yearclass.analysis.studies.seasonal_stock import seasonal_stock
from yearclass.errors import SettingError
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.seasonal import Conditions, SeasonalStock, unfished
from yearclass.settings.fleet_studies import Dome, StudyGear
from yearclass.settings.outlook import Gear
from yearclass.settings.studies import GearsStudy
from yearclass.wording import spans


@dataclass(frozen=True)
class _Gear:
    catchability: Array  # `(season, class)`
    effort: Array  # `(year, season)`, past and projected
    observed: Array  # its catch in each past year, or NaN


def described_fishery(study: GearsStudy) -> Fishery:
    """A gear whose catchability is to be fitted has only its availability by season so far."""
    stock = seasonal_stock(study.stock)
    past_years = len(next(iter(study.gears.values())).effort)
    gears = [_gear(study, name, past_years) for name in study.gears]
    years = study.first_year + np.arange(past_years + study.years)
    conditions = _conditions(study, stock, gears, years)

    start = unfished(conditions[-1]).numbers[0]
    if study.start != "unfished":
        start = _spread_over_classes(study, study.start, start)
        all_recruit_in_january = stock.recruit_shares[0] == 1
        if all_recruit_in_january and study.first_year not in study.recruits:
            conditions[0] = replace(conditions[0], recruits=start[0])
    ages = study.stock.first_age + np.arange(stock.classes) / stock.seasons
    changes = {name: gear.catchability_change for name, gear in study.gears.items() if gear.catchability_change}
    return Fishery(
        gears=list(study.gears),
        years=years,
        past_years=past_years,
        ages=ages,
        start=start,
        conditions=conditions,
        observed=np.array([gear.observed for gear in gears]).T,
        indices=_fecundity_indices(study),
        settings=study,
        selection=_selection(study, ages),
        catchability_changes=changes,
    )


def _selection(study: GearsStudy, ages: Array) -> Gears:
    """A class has its length of the middle of its season. Selection needs no shares of F."""
    ogives = {
        name: Gear(mesh=gear.mesh, l50=gear.l50, selection_range=gear.selection_range)
        for name, gear in study.gears.items()
    }
    return Gears(list(ogives), np.zeros(0), ogives, study.growth, ages + 0.5 / study.stock.seasons)


def _gear(study: GearsStudy, name: str, past_years: int) -> _Gear:
    gear, key = study.gears[name], f"gears.{name}"
    ages, seasons = len(study.stock.weights), study.stock.seasons
    _check_lengths(gear, past_years, key)

    given = 1.0 if isinstance(gear.catchability, Dome) else gear.catchability
    catchability = by_class(given, ages, seasons, f"{key}.catchability")
    availability = by_season(gear.availability, seasons, f"{key}.availability")
    effort_shares = by_season(gear.effort_shares, seasons, f"{key}.effort_shares")
    yearly_effort = gear.effort + [gear.effort[-1]] * study.years
    return _Gear(
        catchability=np.outer(availability, catchability),
        effort=np.outer(yearly_effort, effort_shares / effort_shares.sum()),
        observed=_observed_catch(gear, study.first_year, key),
    )


def _check_lengths(gear: StudyGear, past_years: int, key: str) -> None:
    problem = f"needs {past_years} values, as many as the first gear's effort."
    if len(gear.effort) != past_years:
        raise SettingError(f"{key}.effort", problem)
    if gear.catch and len(gear.catch) != past_years:
        raise SettingError(f"{key}.catch", problem)


def _observed_catch(gear: StudyGear, first_year: int, key: str) -> Array:
    if not gear.catch:
        return np.full(len(gear.effort), np.nan)
    catch = np.array(gear.catch, dtype=float)
    without_effort = (catch > 0) & (np.array(gear.effort) == 0)
    if without_effort.any():
        years = first_year + np.flatnonzero(without_effort)
        raise SettingError(f"{key}.catch", f"has a catch without effort in {spans(years)}. Correct one of them.")
    return catch


def _conditions(study: GearsStudy, stock: SeasonalStock, gears: list[_Gear], years: IntArray) -> list[Conditions]:
    # The last year stands for today's conditions, so it must have the usual recruits.
    if outside := [year for year in study.recruits if year not in years[:-1]]:
        raise SettingError("recruits", f"names {spans(outside)}, which is outside {spans(years[:-1])}.")
    catchability = np.array([gear.catchability for gear in gears])
    efforts = np.stack([gear.effort for gear in gears], axis=1)
    return [
        Conditions(stock, catchability, effort, study.recruits.get(year, study.stock.recruits))
        for year, effort in zip(years.tolist(), efforts, strict=True)
    ]


def _spread_over_classes(study: GearsStudy, numbers_at_age: list[float], unfished_numbers: Array) -> Array:
    """Each age's fish are shared among its classes as the unfished stock's are."""
    ages, seasons = len(study.stock.weights), study.stock.seasons
    unfished_at_age = unfished_numbers.reshape(ages, seasons).sum(axis=1)
    share_of_age = ratio(unfished_numbers, unfished_at_age.repeat(seasons), 0.0)
    return by_class(numbers_at_age, ages, 1, "start").repeat(seasons) * share_of_age


def _fecundity_indices(study: GearsStudy) -> dict[str, FecundityIndex]:
    ages, seasons = len(study.stock.weights), study.stock.seasons
    return {
        name: mean_fecundity(by_class(values, ages, seasons, f"fecundity.{name}"))
        for name, values in study.fecundity.items()
    }
