"""From one advice to the next, changing one thing at a time. Each step's share depends on this order."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from yearclass.analysis.advice.change.assessment import Assessment, Trial
from yearclass.analysis.assessment.fleets import all_fleets
from yearclass.errors import YearclassError
from yearclass.inputs.records import Fleet, relabel
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.settings.schema import StockSettings

# These say what to make of the data, where the other data settings say how to read the files.
_CHOICES = ("overrides", "seasons", "fishing_season", "plus_group", "missing_discards", "correct_sum_of_products")
_FORECAST = ("forecast", "gears", "growth", "stock_recruit")
_SAME = 1e-7  # relative


@dataclass(frozen=True)
class Stage:
    """`reason` says why a stage could not be calculated. Its change is then counted in the next."""

    stage: str
    catch: float
    change: float
    reason: str = ""


def stages(old: Assessment, new: Assessment) -> list[Stage]:
    found, catch = [], old.advice["catch"]
    for step, trial in _trials(old, new):
        try:
            now, reason = trial().catch(), ""
        except YearclassError as error:
            now, reason = catch, error.problems[0].replace("`", "")
        if np.isclose(now, catch, rtol=_SAME, atol=0):
            now = catch
        if step in ("software", "advice_rule") and now == catch:
            continue
        found.append(Stage(step, now, now - catch, reason))
        catch = now
    if np.isclose(advised := new.advice["catch"], catch, rtol=10 * _SAME, atol=0):
        return found
    return [*found, Stage("unexplained", advised, advised - catch)]


def _trials(old: Assessment, new: Assessment) -> Iterator[tuple[str, Callable[[], Trial]]]:
    before = old.trial
    after = new.trial
    names = _renamed_fleets(old.stock, new.stock)
    earlier = _with_names(old.settings, names)
    same_year = old.advice["year"] == new.advice["year"]
    carried = _of_the_year(earlier, new.settings, same_year=same_year)
    tac = before.tac if after.tac is None else after.tac

    def new_year() -> Trial:
        """The new files, under the old choices."""
        choices = {name: getattr(earlier.data, name) for name in _CHOICES}
        data = new.settings.data.model_copy(
            update=choices | {"years": (earlier.data.years[0], new.settings.data.years[1])}
        )
        unchanged = data == new.settings.data and earlier.fbar_ages == new.settings.fbar_ages
        stock, suite_f = (after.stock, after.suite_f) if unchanged else new.reread(_changed(earlier, data=data))
        return Trial(new.folder, stock, suite_f, carried, before.points, tac)

    def revised() -> Trial:
        trial = new_year()
        if trial.stock.years[-1] < old.stock.years[-1]:
            raise YearclassError("The new data end before the old.")
        stock = _as_then(trial.stock, old.stock, names)
        if same_year:
            return replace(trial, stock=stock)
        return replace(before, stock=stock, suite_f=_fitting(before.suite_f, stock), settings=earlier)

    def with_new(*sections: str, points: dict[str, float] = before.points) -> Callable[[], Trial]:
        settings = _changed(carried, **{name: getattr(new.settings, name) for name in ("cohort", "tuning", *sections)})
        return lambda: replace(after, settings=settings, points=points, tac=tac)

    yield "software", lambda: before
    yield "revised_data", revised
    yield "new_year", new_year
    yield "assessment_settings", with_new()
    yield "forecast_assumptions", with_new(*_FORECAST)
    yield "reference_points", with_new(*_FORECAST, points=after.points)
    yield "advice_rule", lambda: after


def _renamed_fleets(old: Stock, new: Stock) -> dict[str, str]:
    """The new name of each fleet that is gone, if a new one has most of its values."""
    before, after = ({fleet.name: fleet for fleet in all_fleets(stock)} for stock in (old, new))

    def same(one: Fleet, other: Fleet) -> bool:
        moved = relabel(
            other.catch,
            (other.years, other.ages),
            (one.years, np.zeros(1, int) if one.ages is None else one.ages),
            np.nan,
        )
        return bool(np.isclose(moved, one.catch)[one.catch > 0].sum() > (one.catch > 0).sum() / 2)

    return {
        gone: name
        for gone, fleet in before.items()
        for name, other in after.items()
        if gone not in after
        and name not in before
        and (fleet.ages is None) == (other.ages is None)
        and same(fleet, other)
    }


def _with_names(settings: StockSettings, names: dict[str, str]) -> StockSettings:
    def renamed(value: Any) -> Any:
        if isinstance(value, dict):
            return {names.get(key, key): renamed(own) for key, own in value.items()}
        return [renamed(own) for own in value] if isinstance(value, list) else names.get(value, value)

    return StockSettings.model_validate(renamed(settings.model_dump(mode="json"))) if names else settings


def _changed(settings: StockSettings, **sections: Any) -> StockSettings:
    return settings.model_copy(update=sections)


def _of_the_year(before: StockSettings, after: StockSettings, *, same_year: bool) -> StockSettings:
    """The old settings, with the new values of those that are data of their year."""
    cohort = before.cohort
    tuning = before.tuning
    forecast = before.forecast
    if isinstance(cohort.terminal_f, str) and isinstance(after.cohort.terminal_f, str):
        cohort = cohort.model_copy(update={"terminal_f": after.cohort.terminal_f})
    if tuning.external.choices and after.tuning.external.choices:
        tuning = tuning.model_copy(update={"external": after.tuning.external})
    if not same_year:
        same_basis = forecast.interim.basis == after.forecast.interim.basis
        interim = after.forecast.interim if same_basis else type(forecast.interim)()
        values = after.forecast.recruitment.values if forecast.recruitment.values else {}
        method = (
            "geometric_mean" if forecast.recruitment.method == "given" and not values else forecast.recruitment.method
        )
        recruitment = forecast.recruitment.model_copy(update={"values": values, "method": method})
        forecast = forecast.model_copy(update={"interim": interim, "recruitment": recruitment})
    return _changed(before, cohort=cohort, tuning=tuning, forecast=forecast)


def _as_then(stock: Stock, old: Stock, names: dict[str, str]) -> Stock:
    """Today's values, for only the years and fleets that the old assessment had."""

    def cut(fleets: tuple[Fleet, ...], earlier: tuple[Fleet, ...]) -> tuple[Fleet, ...]:
        ends = {names.get(fleet.name, fleet.name): fleet.years[-1] for fleet in earlier}
        return tuple(
            replace(fleet, years=fleet.years[kept], effort=fleet.effort[kept], catch=fleet.catch[kept], lines=None)
            for fleet in fleets
            if (kept := fleet.years <= ends.get(fleet.name, 0)).any()
        )

    return replace(
        stock.until(int(old.years[-1])), fleets=cut(stock.fleets, old.fleets), gears=cut(stock.gears, old.gears)
    )


def _fitting(suite_f: Array | None, stock: Stock) -> Array | None:
    return suite_f if suite_f is not None and suite_f.shape == stock.catch_numbers.shape else None
