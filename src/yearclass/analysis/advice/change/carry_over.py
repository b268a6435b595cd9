"""Fits the old edition's settings and fleets to the new data, so that a stage changes only what it means to."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from yearclass.analysis.assessment.fleets import all_fleets
from yearclass.analysis.outlook.earlier_data import Ends, cut_back
from yearclass.analysis.outlook.gears import OTHERS, WHOLE_FISHERY
from yearclass.analysis.risk.points.point import BIOMASSES
from yearclass.errors import YearclassError
from yearclass.inputs.records import Fleet, relabel
from yearclass.inputs.sam.set_up import FleetSetUp, SamSetUp
from yearclass.inputs.stock import Stock
from yearclass.settings import outlook
from yearclass.settings.data import Data
from yearclass.settings.schema import StockSettings

# These say what to make of the data, where the other data settings say how to read the files.
_CHOICES = (
    "overrides",
    "seasons",
    "fleets",
    "fishing_season",
    "plus_group",
    "missing_discards",
    "correct_sum_of_products",
)


def renamed_fleets(old: Stock, new: Stock) -> dict[str, str]:
    """The new name of each fleet that is gone, if a new one has most of its values."""
    before = {fleet.name: fleet for fleet in all_fleets(old)}
    after = {fleet.name: fleet for fleet in all_fleets(new)}
    gone = [fleet for name, fleet in before.items() if name not in after]
    added = [fleet for name, fleet in after.items() if name not in before]
    new_names = {}
    for old_fleet in gone:
        for new_fleet in added:
            if _mostly_the_same(old_fleet, new_fleet):
                new_names[old_fleet.name] = new_fleet.name
    return new_names


def _mostly_the_same(old: Fleet, new: Fleet) -> bool:
    if (old.ages is None) != (new.ages is None):
        return False
    old_ages = np.zeros(1, int) if old.ages is None else old.ages
    new_in_old_cells = relabel(new.catch, (new.years, new.ages), (old.years, old_ages), np.nan)
    caught = old.catch > 0
    return bool(np.isclose(new_in_old_cells, old.catch)[caught].sum() > caught.sum() / 2)


def with_fleets_renamed(settings: StockSettings, new_names: dict[str, str]) -> StockSettings:
    if not new_names:
        return settings
    return StockSettings.model_validate(_renamed(settings.model_dump(mode="json"), new_names))


def _renamed(value: Any, new_names: dict[str, str]) -> Any:
    if isinstance(value, dict):
        return {new_names.get(key, key): _renamed(item, new_names) for key, item in value.items()}
    if isinstance(value, list):
        return [_renamed(item, new_names) for item in value]
    return new_names.get(value, value)


def new_files_with_old_choices(old: Data, new: Data) -> Data:
    choices = {key: value for key, value in old if key in _CHOICES}
    if bool(old.for_sam) != bool(new.for_sam):
        choices["for_sam"] = bool(old.for_sam)
    if old.for_external is None:
        choices["for_external"] = None
    return new.model_copy(update={**choices, "years": (old.years[0], new.years[1])})


def brought_up_to_date(old: StockSettings, new: StockSettings, *, same_year: bool) -> StockSettings:
    """The old settings, with the new values of those that are data of their year."""
    cohort, tuning = old.cohort, old.tuning
    if isinstance(cohort.terminal_f, str) and isinstance(new.cohort.terminal_f, str):
        cohort = cohort.model_copy(update={"terminal_f": new.cohort.terminal_f})
    if tuning.external.choices and new.tuning.external.choices:
        tuning = tuning.model_copy(update={"external": new.tuning.external})
    forecast = old.forecast if same_year else _in_a_later_year(old.forecast, new.forecast)
    if forecast.weights.choices and not same_year:
        forecast = forecast.model_copy(update={"weights": new.forecast.weights})
    if forecast.interim.tac_source:  # its file may be gone, and a trial has the TAC itself
        source = forecast.interim.tac_source.model_copy(update={"history": None})
        forecast = forecast.model_copy(update={"interim": forecast.interim.model_copy(update={"tac_source": source})})
    return old.model_copy(update={"cohort": cohort, "tuning": tuning, "forecast": forecast})


def _in_a_later_year(old: outlook.Forecast, new: outlook.Forecast) -> outlook.Forecast:
    """An interim catch and given recruits hold for one year only. Where there are no new ones, defaults stand in."""
    interim = new.interim if new.interim.basis == old.interim.basis else outlook.Interim()
    if new.interim.basis == "none":  # it sets the advice year
        interim = new.interim
    recruits = new.recruitment.values if old.recruitment.values else {}
    method = old.recruitment.method
    if method == "given" and not recruits:
        method = "geometric_mean"
    years = _moved_on(old.recruitment.years, new.recruitment.years)
    recruitment = old.recruitment.model_copy(update={"values": recruits, "method": method, "years": years})
    spans = {key: _moved_on(getattr(old, key), getattr(new, key)) for key in ("selectivity_years", "biology_years")}
    return old.model_copy(update={"interim": interim, "recruitment": recruitment, **spans})


def _moved_on(old: int | outlook.Span | None, new: int | outlook.Span | None) -> int | outlook.Span | None:
    """A span whose end has moved on, with its start or without, is the same choice in a later year."""
    if not (isinstance(old, tuple) and isinstance(new, tuple) and old[1] and new[1] and new[1] > old[1]):
        return old
    return new if new[0] in (old[0], old[0] and old[0] + new[1] - old[1]) else old


def with_the_old_fleets(stock: Stock, old: Stock, new_names: dict[str, str]) -> Stock:
    """Without the fleets and gears that are new, and with the old values of those that are gone."""
    fleets, gears = _as_before(stock.fleets, old.fleets, new_names), _as_before(stock.gears, old.gears, new_names)
    if _names(fleets) == _names(stock.fleets) and _names(gears) == _names(stock.gears):
        return stock
    return replace(stock, fleets=fleets, gears=gears)


def _as_before(fleets: tuple[Fleet, ...], old: tuple[Fleet, ...], new_names: dict[str, str]) -> tuple[Fleet, ...]:
    today = {fleet.name: fleet for fleet in fleets}
    return tuple(today.get(new_names.get(fleet.name, fleet.name), fleet) for fleet in old)


def _names(fleets: tuple[Fleet, ...]) -> set[str]:
    return {fleet.name for fleet in fleets}


def without_lost_fleets(settings: StockSettings, stock: Stock) -> StockSettings:
    """The old settings may name a fleet or a gear that the stock no longer has."""
    known = _names(stock.fleets) | _names(stock.gears) | {WHOLE_FISHERY, OTHERS}

    def kept(names: Any) -> Any:
        if isinstance(names, dict):
            return {name: value for name, value in names.items() if name in known}
        return tuple(name for name in names if name in known)

    tuning = settings.tuning
    changes = {"exclude_fleets": kept(tuning.exclude_fleets), "biomass_indices": kept(tuning.biomass_indices)}
    for method in ("effort", "cpue", "survey"):
        options = getattr(tuning, method)
        changes[method] = options.model_copy(update={"fleets": kept(options.fleets)})
    forecast = settings.forecast.model_copy(update={"gears": kept(settings.forecast.gears)})
    return settings.model_copy(
        update={"tuning": tuning.model_copy(update=changes), "gears": kept(settings.gears), "forecast": forecast}
    )


def with_new_fleets(old: SamSetUp | None, new: SamSetUp | None) -> SamSetUp | None:
    """The new model, if all that it does is add fleets to the old. Otherwise a new fleet comes with the settings."""
    if old is None or new is None:
        return old
    in_both = [fleet for fleet in new.fleets if fleet.name in old.fleet_names]
    return new if new.changed(fleets=in_both) == old else old


def as_far_as(stock: Stock, old: Stock, new_names: dict[str, str]) -> Stock:
    """Today's values, for only the years and fleets that the old assessment had."""
    fleets = _fleets_as_far_as(stock.fleets, old.fleets, new_names)
    if old.whole:
        old_fleets = {new_names.get(fleet.name, fleet.name): fleet for fleet in old.fleets}
        fleets = tuple(_without_awaited_values(fleet, old_fleets[fleet.name], old.years[-1]) for fleet in fleets)
    shortened = cut_back(stock, Ends.of(old))
    next_biology = {}
    for name in old.next_biology:
        if shortened.years[-1] < stock.years[-1]:
            next_biology[name] = getattr(stock.biology, name)[len(shortened.years)]
        elif name in stock.next_biology:
            next_biology[name] = stock.next_biology[name]
    return replace(
        shortened,
        next_biology=next_biology,
        fleets=fleets,
        gears=_fleets_as_far_as(stock.gears, old.gears, new_names),
    )


def _fleets_as_far_as(
    fleets: tuple[Fleet, ...], old_fleets: tuple[Fleet, ...], new_names: dict[str, str]
) -> tuple[Fleet, ...]:
    last_years = {new_names.get(fleet.name, fleet.name): fleet.years[-1] for fleet in old_fleets}
    shortened = []
    for fleet in fleets:
        kept = fleet.years <= last_years.get(fleet.name, 0)
        if kept.any():
            shortened.append(
                replace(fleet, years=fleet.years[kept], effort=fleet.effort[kept], catch=fleet.catch[kept], lines=None)
            )
    return tuple(shortened)


def _without_awaited_values(fleet: Fleet, old: Fleet, last_catch: int) -> Fleet:
    """A cell that was empty after the last catch was yet to be surveyed. Its value is new, and no revision."""
    if (old.ages is None) != (fleet.ages is None):
        return fleet
    ages = np.zeros(1, int) if fleet.ages is None else fleet.ages
    was_known = relabel(old.index, (old.years, old.ages), (fleet.years, ages), np.nan) > 0
    awaited = (fleet.years > last_catch)[:, None] & ~was_known
    return replace(fleet, catch=np.where(awaited, np.nan, fleet.catch))


def old_model_for(stock: Stock, old: SamSetUp | None, new_names: dict[str, str]) -> SamSetUp | None:
    """The old state-space model, on today's fleets. It leaves out one that is gone, and knows none that is new."""
    if old is None:
        return None
    catch, *surveys = old.fleets
    if list(catch.ages) != stock.ages.tolist():
        raise YearclassError("The old model is for other ages.")
    fleets = {fleet.name: fleet for fleet in stock.fleets}
    kept = [catch]
    for survey in surveys:
        fleet = fleets.get(new_names.get(survey.name, survey.name))
        if fleet is None:
            continue
        ages = [] if fleet.ages is None else fleet.ages.tolist()
        if bool(ages) != bool(survey.ages) or not set(survey.ages) <= set(ages):
            raise YearclassError(f"The old model is for other ages of {fleet.name}.")
        kept.append(survey.changed(name=fleet.name))
    return old.changed(fleets=kept)


def with_later_weights(old: SamSetUp | None, new: SamSetUp | None) -> SamSetUp | None:
    """A fleet that is weighted takes the weights of its new years along with their values."""
    if old is None or new is None:
        return old
    new_fleets = {fleet.name: fleet for fleet in new.fleets}
    for fleet in old.fleets:
        if fleet.name in new_fleets:
            old = old.with_fleet(fleet.changed(weights=[*fleet.weights, *later_weights(fleet, new_fleets[fleet.name])]))
    return old


def later_weights(old: FleetSetUp, new: FleetSetUp) -> list[tuple[int, int | None, float]]:
    """The new ones for years after the last that had a weight at their age. They must mean what the old ones do."""
    if old.weights_are_variances != new.weights_are_variances:
        return []
    last_years = {age: year for year, age, _ in sorted(old.weights)}
    return [(year, age, weight) for year, age, weight in new.weights if year > last_years.get(age, year)]


def with_old_terminal_f(stock: Stock, old: Stock) -> Stock:
    """That of the FO and FN files belongs to its last year. It is dropped if the years or ages no longer fit."""
    fits = old.terminal_f is not None and old.terminal_f.shape == stock.catch_numbers.shape
    return replace(stock, terminal_f=old.terminal_f if fits else None)


def with_fs_scaled(
    points: dict[str, float], settings: StockSettings, parts: Collection[str], factor: float
) -> tuple[dict[str, float], StockSettings]:
    """The same fishing, as a mean F over other ages. `parts` are among `points`, `forecast` and `advice`."""
    forecast, advice = settings.forecast, settings.advice
    if "points" in parts:
        points = {name: value if name in BIOMASSES else factor * value for name, value in points.items()}
    if "forecast" in parts and forecast.interim.basis == "f" and forecast.interim.value:
        interim = forecast.interim.model_copy(update={"value": factor * forecast.interim.value})
        forecast = forecast.model_copy(update={"interim": interim})
    if "advice" in parts and advice.plan is not None:
        plan = advice.plan.model_copy(update={"target_f": factor * advice.plan.target_f})
        advice = advice.model_copy(update={"plan": plan})
    return points, settings.model_copy(update={"forecast": forecast, "advice": advice})
