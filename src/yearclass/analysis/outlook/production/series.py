"""What an assessed stock's production models are fitted to: biomass against F, and catch rates against effort."""

from dataclasses import dataclass

import numpy as np

from yearclass.analysis.assessment.fleets import all_fleets, check_names, effort_by_year, is_commercial, on_stock
from yearclass.errors import SettingError
from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array, ratio
from yearclass.models.cohort import Population
from yearclass.models.dynamics import biomass, mean_f
from yearclass.models.production_series import exposed_numbers, mean_catchability
from yearclass.notes import Notes
from yearclass.settings.fleet_studies import Basis
from yearclass.settings.fleets import Production
from yearclass.wording import listed

_SETTING = "production.fleets"
_MOST_FLEETS = 6
_REGULAR = 0.8  # of a fleet's years must hold an age for it to count


@dataclass(frozen=True)
class Series:
    """By the stock's years, and NaN where unknown. `effort` times `rate` is the whole catch."""

    basis: Basis
    fleet: str  # empty for the biomass
    effort: Array
    rate: Array


@dataclass(frozen=True)
class FleetSeries(Series):
    recorded_effort: Array  # before it is raised to the whole catch
    catchability: Array  # the catch rate over the biomass that the fleet selects
    stands_for_all: bool  # its catch is not given, so its effort is taken for the whole fishery's


def biomass_series(stock: Stock, population: Population) -> Series:
    """The biomass is the exploitable one: the catch over mean F."""
    fbar = mean_f(population.f, stock.fbar_positions)
    return Series("biomass", "", fbar, ratio(_whole_catch(stock), fbar))


def catch_rate_series(stock: Stock, population: Population, settings: Production, notes: Notes) -> list[FleetSeries]:
    fleets = _commercial_fleets(stock, notes) if settings.fleets == "auto" else _named_fleets(stock, settings.fleets)
    for fleet in fleets:
        if not _has_catch(fleet):
            message = Message(
                "The catch of {fleet} is not given, so its effort stands for the whole fishery's.", fleet=fleet.name
            )
            notes.assume(message, _SETTING)
    return [_fleet_series(stock, population, fleet) for fleet in fleets]


def _named_fleets(stock: Stock, names: list[str]) -> list[Fleet]:
    check_names(names, all_fleets(stock), _SETTING)
    fleets = [fleet for fleet in all_fleets(stock) if fleet.name in names]
    without_catch = [fleet.name for fleet in fleets if not _has_catch(fleet)]
    if without_catch and len(fleets) > 1:
        raise SettingError(_SETTING, f"names {listed(without_catch)}, whose catch is not given. Remove it.")
    return fleets


def _commercial_fleets(stock: Stock, notes: Notes) -> list[Fleet]:
    """The longest series first. A fleet needs its catch, unless it is the only one."""
    fleets = [fleet for fleet in all_fleets(stock) if is_commercial(stock, fleet)]
    without_catch = [fleet.name for fleet in fleets if not _has_catch(fleet)]
    if without_catch and len(fleets) > 1:
        fleets = [fleet for fleet in fleets if _has_catch(fleet)]
        message = Message("No catch is given for {fleets:or}, so there is no catch rate to fit.", fleets=without_catch)
        notes.assume(message, _SETTING)
    fleets.sort(key=lambda fleet: len(fleet.years), reverse=True)
    if len(fleets) > _MOST_FLEETS:
        message = Message(
            "Only the {most} longest series are fitted, which leaves out: {fleets:semicolons}.",
            most=_MOST_FLEETS,
            fleets=[fleet.name for fleet in fleets[_MOST_FLEETS:]],
        )
        notes.assume(message, _SETTING)
    return fleets[:_MOST_FLEETS]


def _fleet_series(stock: Stock, population: Population, fleet: Fleet) -> FleetSeries:
    effort = effort_by_year(stock, fleet)
    exploitable = biomass_series(stock, population).rate
    if not _has_catch(fleet):
        catch, selected = _whole_catch(stock), exploitable
    elif fleet.ages is None:
        catch, selected = on_stock(stock, fleet, fleet.catch, stock.ages)[:, 0], exploitable
    else:
        catch, selected = _catch_and_selected_biomass(stock, population, fleet, effort)
    catch_rate = ratio(np.where(catch > 0, catch, np.nan), effort)
    return FleetSeries(
        basis="catch_rate",
        fleet=fleet.name,
        effort=ratio(_whole_catch(stock), catch_rate),
        rate=catch_rate,
        recorded_effort=effort,
        catchability=ratio(catch_rate, selected),
        stands_for_all=not _has_catch(fleet),
    )


def _catch_and_selected_biomass(
    stock: Stock, population: Population, fleet: Fleet, effort: Array
) -> tuple[Array, Array]:
    """For a fleet with ages: its catch in tonnes, and the biomass weighted by its mean catchability at age."""
    is_tuning_fleet = any(fleet is tuning_fleet for tuning_fleet in stock.fleets)
    catch = on_stock(stock, fleet, fleet.catch, stock.ages) * (stock.to_thousands if is_tuning_fleet else 1.0)
    known = np.isfinite(catch) & (effort > 0)[:, None]
    exposed = exposed_numbers(population.numbers, population.f, stock.biology.natural_mortality, stock.biology.season)
    selected = mean_catchability(catch, effort, exposed, known) * exposed

    # The same ages in every year, or a gap would pass for a fall in the stock.
    fleet_years = known.any(axis=1).sum()
    ages = (known.sum(axis=0) >= max(_REGULAR * fleet_years, 1)) & np.isin(stock.ages, stock.true_ages)
    weights = np.nan_to_num(stock.biology.catch_weights)
    return (catch * weights)[:, ages].sum(axis=1), (selected * weights)[:, ages].sum(axis=1)


def _whole_catch(stock: Stock) -> Array:
    return biomass(stock.catch_numbers, stock.biology.catch_weights)


def _has_catch(fleet: Fleet) -> bool:
    return bool((fleet.catch > 0).any())
