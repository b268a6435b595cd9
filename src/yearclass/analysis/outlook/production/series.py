"""What a production model is fitted to, and the catchability that the assessment implies."""

from dataclasses import dataclass

import numpy as np

from yearclass.analysis.assessment.fleets import all_fleets, check_names, effort_by_year, is_commercial, on_stock
from yearclass.errors import SettingError
from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, ratio
from yearclass.models.cohort import Population
from yearclass.models.dynamics import biomass, catch_numbers, mean_f
from yearclass.notes import Notes
from yearclass.settings.fleets import Production
from yearclass.wording import listed

_MOST_FLEETS = 6
_USUAL = 0.8  # of a fleet's years must hold an age for it to count


@dataclass(frozen=True)
class Series:
    """By the stock's years, and NaN where unknown. `effort` times `rate` is the whole catch.

    `own_effort` is a fleet's as given, and `catchability` its catch rate over the biomass that it selects. A fleet
    without a catch stands `for_all`.
    """

    fleet: str | None
    effort: Array
    rate: Array
    own_effort: Array | None = None
    catchability: Array | None = None
    for_all: bool = False


def all_series(stock: Stock, population: Population, settings: Production, notes: Notes) -> list[Series]:
    catch = biomass(stock.catch_numbers, stock.biology.catch_weights)
    fbar = mean_f(population.f, stock.fbar_positions)
    found = [Series(None, fbar, ratio(catch, fbar))]
    for fleet in _fleets(stock, settings, notes):
        effort = effort_by_year(stock, fleet)
        own, selected = _catch_and_biomass(stock, population, fleet, effort, catch, found[0].rate)
        rate = ratio(np.where(own > 0, own, np.nan), effort)
        if for_all := not (fleet.catch > 0).any():
            notes.assume(
                f"The catch of {fleet.name} is not given, so its effort stands for the whole fishery's.",
                "production.fleets",
            )
        found.append(Series(fleet.name, ratio(catch, rate), rate, effort, ratio(rate, selected), for_all))
    return found


def _fleets(stock: Stock, settings: Production, notes: Notes) -> list[Fleet]:
    offered = all_fleets(stock)
    if settings.fleets != "auto":
        check_names(settings.fleets, offered, "production.fleets")
        chosen = [fleet for fleet in offered if fleet.name in settings.fleets]
        if empty := [fleet.name for fleet in chosen if not (fleet.catch > 0).any() and len(chosen) > 1]:
            raise SettingError("production.fleets", f"names {listed(empty)}, whose catch is not given. Remove it.")
        return chosen
    commercial = [fleet for fleet in offered if is_commercial(stock, fleet)]
    chosen = [fleet for fleet in commercial if (fleet.catch > 0).any() or len(commercial) == 1]
    if lacking := [fleet.name for fleet in commercial if not any(fleet is one for one in chosen)]:
        notes.assume(
            f"No catch is given for {listed(lacking, 'or')}, so there is no catch rate to fit.", "production.fleets"
        )
    chosen = sorted(chosen, key=lambda fleet: -len(fleet.years))
    if left := [fleet.name for fleet in chosen[_MOST_FLEETS:]]:
        notes.assume(
            f"Only the {_MOST_FLEETS} longest series are fitted, which leaves out: {'; '.join(left)}.",
            "production.fleets",
        )
    del chosen[_MOST_FLEETS:]
    return chosen


def _catch_and_biomass(
    stock: Stock, population: Population, fleet: Fleet, effort: Array, catch: Array, exploitable: Array
) -> tuple[Array, Array]:
    """The fleet's catch in weight, and the biomass that it selects. A lone effort stands for the whole fishery."""
    if not (fleet.catch > 0).any():
        return catch, exploitable
    own = on_stock(stock, fleet, fleet.catch, stock.ages)
    if fleet.ages is None:
        return own[:, 0], exploitable
    own = own * (stock.to_thousands if any(fleet is one for one in stock.fleets) else 1.0)
    known = np.isfinite(own) & (effort > 0)[:, None]
    # The same ages in every year, or a gap would pass for a fall in the stock.
    ages = (known.sum(axis=0) >= max(_USUAL * known.any(axis=1).sum(), 1)) & np.isin(stock.ages, stock.true_ages)
    m = stock.biology.natural_mortality
    f = np.maximum(population.f, 1e-12)
    present = catch_numbers(population.numbers, f, m, stock.biology.season) / f
    weights = np.nan_to_num(stock.biology.catch_weights)
    pattern = ratio(
        np.where(known, ratio(own, effort[:, None] * present, 0.0), 0.0).sum(axis=0), known.sum(axis=0), 0.0
    )
    return (own * weights)[:, ages].sum(axis=1), (pattern * present * weights)[:, ages].sum(axis=1)
