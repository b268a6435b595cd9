"""Replicates of the forecast: the bootstrap's stocks, each with resampled recruitment."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_population, read_stock
from yearclass.legacy.stored_forecast import read_forecast
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import mean_f, next_numbers
from yearclass.models.forecast import Forecast
from yearclass.models.tally import Blocks
from yearclass.settings.risk import Risk

_BLOCK, _STREAM = 1000, 0
_LONGEST = 60  # years; always drawn, so that the first years do not depend on how many are used


class Futures:
    def __init__(self, results: StockResults, settings: Risk) -> None:
        self.forecast = read_forecast(results)
        self.assumed = results.json("forecast/assumptions.json")
        self.settings = settings
        stock = read_stock(results)
        at_age = results.table("bootstrap/at_age.csv")
        numbers, f = (at_age[name].reshape(-1, len(stock.ages)) for name in ("numbers", "f"))
        self.stocks = len(numbers)
        self._numbers = next_numbers(numbers, f + stock.biology.natural_mortality[-1], 0, plus_group=stock.plus_group)
        assessed = mean_f(read_population(results, "tuning").f[-1], stock.fbar_positions)
        self._relative_f = ratio(mean_f(f, stock.fbar_positions), assessed, 1.0)
        recruited = stock.years[-1] + 1 - np.arange(len(stock.ages))
        self._replaced = np.isin(recruited, [int(year) for year in self.assumed["replaced_recruits"]])

    def blocks(self) -> Iterator[tuple[Forecast, np.random.Generator]]:
        """Each block's forecast, and its random numbers for further use. Replicates take the bootstrap's in turn."""
        forecast = self.forecast
        pool = np.array(self.assumed["recruit_residuals"])
        for replicates, random in Blocks(self.settings.replicates, self.settings.seed).each(_BLOCK, _STREAM):
            factors = np.exp([self._residuals(year, random.choice(pool, len(replicates))) for year in range(_LONGEST)])
            own = replicates % max(self.stocks, 1)
            assumed = np.exp(random.choice(pool, (len(replicates), len(self._replaced))))
            numbers = np.where(
                self._replaced, assumed * forecast.numbers, self._numbers[own] if self.stocks else forecast.numbers
            )
            interim_fbar = forecast.interim_fbar
            if interim_fbar is None and self.stocks:  # a replicate with fewer fish has had a higher F
                interim_fbar = forecast.now.fbar(self._relative_f[own])
            recruitment = replace(forecast.recruitment, noise=lambda year, _, factors=factors: factors[year])  # type: ignore[misc]
            yield replace(forecast, numbers=numbers, recruitment=recruitment, interim_fbar=interim_fbar), random

    def _residuals(self, year: int, drawn: Array) -> Array:
        """A year that an index or the settings fix has an error of its own, about its own value."""
        pool = np.array(self.assumed["recruit_residuals"])
        errors = self.assumed["recruit_log_sd"]
        if year not in self.forecast.recruitment.fixed or year >= len(errors):
            return drawn
        return (drawn - pool.mean()) * ratio(np.asarray(errors[year]), pool.std(), 0.0)
