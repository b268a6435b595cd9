"""What an index without ages is compared with, in the methods that work back from the catches."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.fleets import is_commercial
from yearclass.inputs.fleets.follows import followed_ages, in_words
from yearclass.inputs.records import Fleet, Follows
from yearclass.inputs.stock import Stock
from yearclass.labels import MEASURES
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.dynamics import Biology, Season
from yearclass.models.tuning.indices import Measure, exploitable_biomass, spawners, total_biomass
from yearclass.models.tuning.interim import fishery_with_interim_year, repeat_last_year
from yearclass.notes import Notes

_OF_ALL_AGES = {"ssb": "ssb", "biomass": "tsb", "numbers": "total_numbers"}


@dataclass(frozen=True)
class Followed:
    """`name` is that in the results. A fish counts by its `weights`, `(year, age)`."""

    name: str
    measure: Measure
    weights: Array


def followed_by(case: Case, fleet: Fleet, notes: Notes, *, interim_year: bool) -> Followed:
    """In the years of the catch, and with `interim_year` in the next one too."""
    stock, fishery, biology = case.stock, case.fishery, case.stock.biology
    weights_in_catch = catch_weights(stock)
    if interim_year:
        fishery, biology = fishery_with_interim_year(fishery), _biology_with_interim_year(stock)
        weights_in_catch = repeat_last_year(weights_in_catch)
    season = Season(fleet.start, fleet.end)
    follows = _what_it_follows(case, fleet, notes)
    if follows is None:
        measure = exploitable_biomass(fishery, weights_in_catch, season, stock.fbar_positions)
        return Followed("exploitable", measure, weights_in_catch)

    ages = followed_ages(stock, follows)
    name = _OF_ALL_AGES[follows.measure] if ages.all() else f"{follows.measure}_of_ages"
    if follows.measure == "ssb":
        maturity = biology.maturity * ages
        return Followed(name, spawners(replace(biology, maturity=maturity)), maturity)
    per_fish = biology.stock_weights if follows.measure == "biomass" else np.ones_like(biology.stock_weights)
    weights = np.where(ages, per_fish, 0.0)
    return Followed(name, total_biomass(fishery, weights, season), weights)


def catch_weights(stock: Stock) -> Array:
    """The stock's weight stands in where an age was not caught."""
    return np.where(stock.catch_numbers > 0, stock.biology.catch_weights, stock.biology.stock_weights)


def _what_it_follows(case: Case, fleet: Fleet, notes: Notes) -> Follows | None:
    """What the settings or its file say, or else a guess, which is warned of. None is the exploitable biomass."""
    given = case.tuning.biomass_indices.get(fleet.name)
    if fleet.follows is not None and not given:
        notes.assume(_taken_to_follow(fleet, in_words(fleet.follows)), f"data.fleets.{fleet.name}.follows")
        return fleet.follows
    name = given or ("exploitable" if is_commercial(case.stock, fleet) else "ssb")
    follows = {"ssb": Follows("ssb"), "tsb": Follows("biomass"), "exploitable": None}[name]
    if not given:
        notes.warn(_taken_to_follow(fleet, MEASURES[name]), "tuning.biomass_indices")
    elif fleet.follows is None or replace(fleet.follows, guessed=False) == follows:
        notes.assume(_taken_to_follow(fleet, MEASURES[name]), "tuning.biomass_indices")
    else:
        overruled = Message(
            "{fleet} is taken to follow {what}, though the data say that it follows {stated}.",
            fleet=fleet.name,
            what=MEASURES[name],
            stated=in_words(fleet.follows),
        )
        notes.warn(overruled, "tuning.biomass_indices")
    return follows


def _taken_to_follow(fleet: Fleet, what: Message) -> Message:
    return Message("{fleet} has no ages, and is taken to follow {what}.", fleet=fleet.name, what=what)


def _biology_with_interim_year(stock: Stock) -> Biology:
    """That year's own weights and maturity where the files give them, and otherwise the last year's."""
    tables = {name: repeat_last_year(table) for name, table in vars(stock.biology).items()}
    for name, row in stock.next_biology.items():
        tables[name][-1] = np.where(np.isnan(row), tables[name][-1], row)
    return Biology(**tables)
