"""The step `fleets`: an assessed stock's past is replayed gear by gear, and then projected under each scenario.

1. `partial_f` splits the assessment's F among the gears.
2. `effort` writes each gear's F as effort times catchability.
3. `stock_years` gives each year its biology and recruits.
4. `seasons` divides each year into seasons, as `observed_seasons` has them if the catch is by season.
5. `run` simulates that under each of its `scenarios`, and `tables` reports the runs.
"""

from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.outlook.fleets.effort import past_and_present_fishing
from yearclass.analysis.outlook.fleets.fishery import FecundityIndex, Fishery, check_gears, mean_fecundity
from yearclass.analysis.outlook.fleets.given_values import by_class, first_season_only
from yearclass.analysis.outlook.fleets.observed_seasons import ObservedSeasons, observed_seasons
from yearclass.analysis.outlook.fleets.partial_f import PartialF, observed_catches, split_f
from yearclass.analysis.outlook.fleets.result import FleetSimulation
from yearclass.analysis.outlook.fleets.run import run_scenarios
from yearclass.analysis.outlook.fleets.seasons import as_observed, over_the_whole_year, seasonal_conditions
from yearclass.analysis.outlook.fleets.stock_years import StockYear, ssb_index, stock_years
from yearclass.analysis.outlook.fleets.tables import empty_tables, gear_tables
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.outlook.gears import Gears, ages_when_fished, gear_label
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.cohort import Population
from yearclass.models.seasonal import Conditions
from yearclass.notes import Notes, gathering
from yearclass.settings.fleets import Fleets, GearScenario
from yearclass.settings.schema import StockSettings

_MOST_DEFAULT_SCENARIOS = 6


def simulate_fleets(
    stock: Stock, assessment: Assessment, forecast: Forecast, settings: StockSettings
) -> FleetSimulation:
    """It does nothing for a stock of one gear, unless something is set under `fleets`."""
    fleets, population = settings.fleets, assessment.population
    if len(forecast.assumptions.gears) == 1 and fleets == Fleets():
        return FleetSimulation(gears=empty_tables("the catch is not given by gear"), finding="no catch by gear")
    with gathering() as notes:
        partial_f = split_f(stock, population.f, forecast, fleets.past_years, settings.gears, settings.growth, notes)
        fishery = _assessed_fishery(stock, population, forecast, partial_f, settings, notes)
        if observed := observed_seasons(stock, assessment, partial_f, fleets.seasons, notes):
            fishery = _by_observed_seasons(fishery, stock, partial_f, observed, fleets)
        if not fleets.scenarios:
            fishery = _stopping_each_gear(fishery)
        _note_replay(fishery, fleets, notes)
        _note_simplifications(stock, fishery, notes)
        _note_sorting(fishery, notes)
        tables = gear_tables(run_scenarios(fishery))
    return FleetSimulation(gears=tables, notes=notes, finding=fishery.describe())


def _assessed_fishery(
    stock: Stock,
    population: Population,
    forecast: Forecast,
    partial_f: PartialF,
    all_settings: StockSettings,
    notes: Notes,
) -> Fishery:
    settings = all_settings.fleets
    past_years, seasons = partial_f.past_years, settings.seasons
    ages_at_catch = ages_when_fished(stock).repeat(seasons)  # as an age keeps its weight, it keeps its length all year
    years = stock_years(stock, population, forecast, past_years, settings.years)
    if stock.by_season is not None:
        years = [over_the_whole_year(year) for year in years]
    return Fishery(
        gears=partial_f.gears,
        years=stock.years[-past_years] + np.arange(len(years)),
        past_years=past_years,
        ages=stock.ages[0] + np.arange(len(stock.ages) * seasons) / seasons,
        start=np.outer(population.numbers[-past_years], first_season_only(seasons)).ravel(),
        conditions=_conditions(stock, years, partial_f, settings, notes),
        observed=observed_catches(stock, partial_f),
        indices=_fecundity_indices(stock, years, settings),
        settings=settings,
        key_prefix="fleets.",
        selection=Gears(partial_f.gears, np.zeros(0), all_settings.gears, all_settings.growth, ages_at_catch),
        biologies=[year.biology for year in years],
        discard_survival=forecast.assumptions.discard_survival,
    )


def _conditions(
    stock: Stock, years: list[StockYear], partial_f: PartialF, settings: Fleets, notes: Notes
) -> list[Conditions]:
    """Every projected year is fished as today."""
    constant = settings.catchability == "recent"
    past, today = past_and_present_fishing(stock, partial_f, notes, constant_catchability=constant)
    check_gears(settings.effort_shares, partial_f.gears, "fleets.effort_shares")
    return [
        seasonal_conditions(year, fishing, partial_f.gears, settings, plus_group=stock.plus_group)
        for year, fishing in zip(years, past + [today] * settings.years, strict=True)
    ]


def _by_observed_seasons(
    fishery: Fishery, stock: Stock, partial_f: PartialF, observed: ObservedSeasons, settings: Fleets
) -> Fishery:
    past = observed.past if settings.catchability == "yearly" else [observed.today] * fishery.past_years
    conditions = [
        as_observed(year, seasons, fishery.gears, settings)
        for year, seasons in zip(fishery.conditions, past + [observed.today] * settings.years, strict=True)
    ]
    by_weight = replace(partial_f, past_shares=partial_f.past_shares * observed.gear_weight_factors)
    return replace(fishery, conditions=conditions, observed=observed_catches(stock, by_weight))


def _fecundity_indices(stock: Stock, years: list[StockYear], settings: Fleets) -> dict[str, FecundityIndex]:
    indices = {"SSB": ssb_index(years)}
    for name, values in settings.fecundity.items():
        per_fish = by_class(values, len(stock.ages), settings.seasons, f"fleets.fecundity.{name}")
        indices[name] = mean_fecundity(per_fish)
    return indices


def _stopping_each_gear(fishery: Fishery) -> Fishery:
    """With the default scenarios: each gear that fishes today stops in the advice year."""
    if len(fishery.gears) == 1:
        return fishery
    advice_year = int(fishery.years[fishery.past_years + 1])
    active = [gear for gear, effort in zip(fishery.gears, fishery.today.effort, strict=True) if effort.any()]
    scenarios = {
        f"Without {gear}": GearScenario(text=f"{gear} stops in {advice_year}.", without={gear: advice_year})
        for gear in active[:_MOST_DEFAULT_SCENARIOS]
    }
    return replace(fishery, settings=fishery.settings.model_copy(update={"scenarios": scenarios}))


def _note_replay(fishery: Fishery, settings: Fleets, notes: Notes) -> None:
    years = fishery.years[: fishery.past_years]
    if settings.catchability == "yearly":
        replay = Message("The gear simulator replays {years:spans} with each year's partial F.", years=years)
    else:
        replay = Message(
            "The gear simulator replays {years:spans} with each year's effort and today's catchability.", years=years
        )
    notes.assume(replay, "fleets.catchability")


def _note_sorting(fishery: Fishery, notes: Notes) -> None:
    for name, scenario in fishery.settings.scenarios.items():
        if not scenario.sorts_catch:
            continue
        key = f"fleets.scenarios.{name}"
        survival = Message(
            "In the scenario {name}, {share:percent}% of the fish that are thrown back live.",
            name=name,
            share=fishery.survival_in(name),
        )
        notes.assume(survival, key)
        sized = {gear for gear in fishery.gears if fishery.selection.of(gear).minimum_size} | set(scenario.minimum_size)
        if unsorted := [gear_label(gear) for gear in scenario.mesh if gear not in sized]:
            same_share = Message(
                "In the scenario {name}, the new mesh leaves the share of each age that is discarded as it is, since "
                "no minimum size is given for {gears:or}.",
                name=name,
                gears=unsorted,
            )
            notes.assume(same_share, key)


def _note_simplifications(stock: Stock, fishery: Fishery, notes: Notes) -> None:
    notes.assume(
        Message(
            "From {year} it fishes at status quo, in today's pattern. Recruitment is the forecast's, then stays at "
            "{recruits:whole} thousand whatever the SSB.",
            year=fishery.years[fishery.past_years],
            recruits=fishery.today.recruits,
        )
    )
    if stock.by_season is None or np.allclose(stock.by_season.weights, stock.biology.catch_weights[..., None]):
        notes.assume(
            Message(
                "All gears share the catch's mean weights at age, which stay the same through the year. So a closed "
                "season shows the effect of less fishing, but not that of growth within the year."
            )
        )
    if stock.biology.f_before_spawning.any():
        notes.assume(
            Message("The share of F that comes before spawning stays as in the data, even in a closed season.")
        )
