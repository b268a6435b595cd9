"""From one advice to the next, changing one thing at a time. Each step's share depends on this order."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from yearclass.errors import YearclassError
from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.settings.schema import StockSettings
from yearclass.steps.comparison.assessment import Assessment, Trial

# These say what to make of the data, where the other data settings say how to read the files.
_CHOICES = ("overrides", "fishing_season", "plus_group", "missing_discards", "correct_sum_of_products")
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
    before, after = old.trial, new.trial

    def new_data() -> Trial:
        """The new files, under the old choices."""
        choices = {name: getattr(old.settings.data, name) for name in _CHOICES}
        years = (old.settings.data.years[0], new.settings.data.years[1])
        data = new.settings.data.model_copy(update=choices | {"years": years})
        settings = _changed(old.settings, data=data)
        if data == new.settings.data and old.settings.fbar_ages == new.settings.fbar_ages:
            return replace(before, stock=after.stock, suite_f=after.suite_f)
        stock, suite_f = new.reread(settings)
        return replace(before, stock=stock, suite_f=suite_f)

    def revised() -> Trial:
        trial = new_data()
        same_year = trial.stock.years[-1] == old.stock.years[-1]
        if trial.stock.years[-1] < old.stock.years[-1]:
            raise YearclassError("The new data end before the old.")
        if same_year:
            return replace(trial, folder=new.folder, settings=_of_the_year(old, new))
        stock = _as_then(trial.stock, old.stock)
        return replace(trial, stock=stock, suite_f=_fitting(before.suite_f, stock))

    def new_year() -> Trial:
        trial = new_data()
        moved = trial.stock.years[-1] != old.stock.years[-1]
        return replace(
            trial, folder=new.folder, settings=_of_the_year(old, new), tac=after.tac if moved else before.tac
        )

    def with_new(*sections: str, **changes: Any) -> Callable[[], Trial]:
        settings = _changed(
            _of_the_year(old, new), **{name: getattr(new.settings, name) for name in ("cohort", "tuning", *sections)}
        )
        tac = before.tac if old.advice["year"] == new.advice["year"] else after.tac
        return lambda: replace(after, **{"settings": settings, "points": before.points, "tac": tac, **changes})

    yield "software", lambda: before
    yield "revised_data", revised
    yield "new_year", new_year
    yield "assessment_settings", with_new()
    yield "forecast_assumptions", with_new(*_FORECAST)
    yield "reference_points", with_new(*_FORECAST, points=after.points)
    yield "advice_rule", lambda: after


def _changed(settings: StockSettings, **sections: Any) -> StockSettings:
    return settings.model_copy(update=sections)


def _of_the_year(old: Assessment, new: Assessment) -> StockSettings:
    """The old settings, with the new values of those that are data of their year."""
    before, after = old.settings, new.settings
    cohort, tuning, forecast = before.cohort, before.tuning, before.forecast
    if isinstance(cohort.terminal_f, str) and isinstance(after.cohort.terminal_f, str):
        cohort = cohort.model_copy(update={"terminal_f": after.cohort.terminal_f})
    if tuning.external.choices and after.tuning.external.choices:
        tuning = tuning.model_copy(update={"external": after.tuning.external})
    if old.advice["year"] != new.advice["year"]:
        same_basis = forecast.interim.basis == after.forecast.interim.basis
        interim = after.forecast.interim if same_basis else type(forecast.interim)()
        values = after.forecast.recruitment.values if forecast.recruitment.values else {}
        recruitment = forecast.recruitment.model_copy(update={"values": values})
        forecast = forecast.model_copy(update={"interim": interim, "recruitment": recruitment})
    return _changed(before, cohort=cohort, tuning=tuning, forecast=forecast)


def _as_then(stock: Stock, old: Stock) -> Stock:
    """Today's values, for only the years and fleets that the old assessment had."""

    def cut(fleets: tuple[Fleet, ...], earlier: tuple[Fleet, ...]) -> tuple[Fleet, ...]:
        ends = {fleet.name: fleet.years[-1] for fleet in earlier}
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
