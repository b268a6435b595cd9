"""The forecast and its risk under the planned gears, or under those that one scenario asks for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.outlook.gear_changes import GearChanges
from yearclass.analysis.risk.departures import Stochastic
from yearclass.analysis.risk.futures import Futures
from yearclass.analysis.risk.results import Risk
from yearclass.models import forecast as model
from yearclass.models.arrays import Array
from yearclass.models.economics import Market
from yearclass.models.risk import Capacity, capacity
from yearclass.models.stochastic import MedianForecast
from yearclass.settings.advice import GearChange


@dataclass(frozen=True, eq=False)
class Fishery:
    """One set of gears. `futures` makes those of the risk, which are fished again unless these gears are the plan's."""

    result: Forecast
    changes: GearChanges
    stochastic: Stochastic | None
    risk: Risk
    futures: Callable[[], Futures]
    is_planned: bool = True

    def with_gears(self, changes: Mapping[str, GearChange]) -> "Fishery":
        """They take the place of any that `forecast.gears` plans for the same gears."""
        merged = replace(self.changes, changes={**self.changes.changes, **changes})
        return replace(self, changes=merged, is_planned=False)

    @cached_property
    def forecast(self) -> model.Forecast:
        """Its outcomes are medians, if the forecast is stochastic."""
        forecast = self.result.future if self.is_planned else self.changes.applied_to(self.result.unchanged)
        return self.stochastic.medians(forecast) if self.stochastic else forecast

    def risks(self, fbars: Array, quotas: Array) -> Array:
        if isinstance(self.forecast, MedianForecast):
            return self.forecast.risk(fbars, self.risk.points["blim"])
        return self._capacity.risk(quotas)

    def undelivered(self, quotas: Array) -> Array:
        """The number of futures that cannot give each catch."""
        return self._capacity.undelivered(quotas)

    @cached_property
    def _capacity(self) -> Capacity:
        """From the same random numbers as the other scenarios, so that only the gears differ."""
        forecast, blim = self.forecast, self.risk.points["blim"]
        if self.is_planned:
            return self.risk.capacity
        if isinstance(forecast, MedianForecast):
            return forecast.capacity(blim, 0.0, np.empty(0))
        gears = {name: getattr(forecast, name) for name in ("planned", "biology", "yearly_biology")}
        blocks = [capacity(replace(block, **gears), blim) for block, _ in self.futures().blocks()]
        return Capacity(
            np.concatenate([block.safe for block in blocks]), np.concatenate([block.greatest for block in blocks])
        )

    def accounts(self, market: Market, fbars: Array) -> dict[str, Array]:
        """The value of the advice year's landings and, if any costs are given, its cost and profit."""
        forecast = self.forecast
        if isinstance(forecast, MedianForecast):
            value = np.median(_value(forecast.replicates, market, fbars[:, None]), axis=-1)
        else:
            value = _value(forecast, market, fbars)
        if not market.costs.any():
            return {"value": value}
        cost = forecast.future.multiplier(fbars) * market.cost(self.changes.efforts)
        return {"value": value, "cost": cost, "profit": value - cost}


def _value(forecast: model.Forecast, market: Market, fbars: Array) -> Array:
    outcome = forecast.advice_year(fbars)
    return market.value(outcome, outcome.f - forecast.future.by_catch_f, forecast.biology_in(1))
