"""Chooses among a stock's fleets, and lays their data on its years and ages."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.errors import SettingError
from yearclass.inputs.records import Fleet, relabel
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.models.dynamics import Season
from yearclass.notes import Notes
from yearclass.settings.assessment import Tuning
from yearclass.wording import listed

_LONGEST_SURVEY = 0.5  # of the fishing season


def all_fleets(stock: Stock) -> list[Fleet]:
    """The tuning fleets, then the gears that are not among them."""
    names = {fleet.name for fleet in stock.fleets}
    other_gears = [gear for gear in stock.gears if gear.name not in names]
    return [*stock.fleets, *other_gears]


def included(case: Case, fleets: Iterable[Fleet]) -> list[Fleet]:
    """Those that `tuning.exclude_fleets` does not name."""
    return [fleet for fleet in fleets if fleet.name not in case.tuning.exclude_fleets]


def is_commercial(stock: Stock, fleet: Fleet) -> bool:
    """A survey may record its effort too, but lasts only a small part of the fishing season."""
    if re.search("[cl]pue", fleet.name, re.IGNORECASE):
        return True
    fishing_season = Season(stock.biology.season_start[-1, 0], stock.biology.season_end[-1, 0])
    if stock.by_season is not None:
        fishing_season = stock.by_season.seasons.whole
    _, share_of_season = fishing_season.overlap(Season(fleet.start, fleet.end))
    return bool(fleet.has_effort and share_of_season > _LONGEST_SURVEY)


def effort_by_year(stock: Stock, fleet: Fleet) -> Array:
    """On the stock's years, and NaN where the fleet has none."""
    return relabel(fleet.effort[:, None], (fleet.years, None), (stock.years, stock.ages[:1]), np.nan)[:, 0]


def on_stock(stock: Stock, fleet: Fleet, values: Array, ages: IntArray) -> Array:
    """One of a fleet's `(year, age)` matrices, on the stock's years. Without ages, its column is repeated."""
    return relabel(values, (fleet.years, fleet.ages), (stock.years, ages), np.nan)


def check_names(names: Iterable[str], known: Sequence[Fleet], setting: str, kind: str = "fleet") -> None:
    known_names = [fleet.name for fleet in known]
    if unknown := [name for name in names if name not in known_names]:
        choices = f"The {kind}s are: {'; '.join(known_names)}." if known_names else "The stock has none."
        raise SettingError(setting, f"names {listed(unknown)}, but there is no such {kind}. {choices}")


def check_fleet_settings(case: Case, notes: Notes) -> None:
    stock, tuning = case.stock, case.tuning
    check_names(tuning.exclude_fleets, all_fleets(stock), "tuning.exclude_fleets")
    check_names(tuning.effort.fleets, all_fleets(stock), "tuning.effort.fleets")
    check_names(tuning.cpue.fleets, stock.fleets, "tuning.cpue.fleets")
    check_names(tuning.survey.fleets, stock.fleets, "tuning.survey.fleets")
    without_ages = [fleet for fleet in stock.fleets if fleet.ages is None]
    check_names(tuning.biomass_indices, without_ages, "tuning.biomass_indices", "biomass series")
    if tuning.exclude_fleets:
        notes.assume(
            Message("The tuning leaves out {fleets:and}.", fleets=tuning.exclude_fleets), "tuning.exclude_fleets"
        )


def check_chosen_are_included(tuning: Tuning) -> None:
    """Only for the user's own settings, since the diagnostics leave out each chosen fleet in turn."""
    chosen_by_setting = {
        "tuning.effort.fleets": tuning.effort.fleets,
        "tuning.cpue.fleets": tuning.cpue.fleets,
        "tuning.survey.fleets": tuning.survey.fleets,
    }
    for setting, chosen in chosen_by_setting.items():
        if excluded := [name for name in chosen if name in tuning.exclude_fleets]:
            raise SettingError(
                setting, f"names {listed(excluded)}, which tuning.exclude_fleets leaves out. Remove one."
            )


def note_passed_over(case: Case, chosen: Sequence[Fleet], notes: Notes, setting: str = "tuning.method") -> None:
    """Names the tuning fleets that are neither `chosen` nor excluded."""
    chosen_names = {fleet.name for fleet in chosen}
    if others := [fleet.name for fleet in included(case, case.stock.fleets) if fleet.name not in chosen_names]:
        notes.assume(
            Message("The method {method} does not use {fleets:and}.", method=case.tuning.method, fleets=others), setting
        )
