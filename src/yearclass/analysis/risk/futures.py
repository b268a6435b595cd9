"""Replicates of the forecast: the bootstrap's stocks, each with resampled recruitment."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from yearclass.analysis.assessment.results import Assessment, Bootstrap
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.risk.starting_stocks import StartingStocks
from yearclass.inputs.stock import Stock
from yearclass.models import forecast as model
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.dynamics import mean_f
from yearclass.models.projection import Recruitment
from yearclass.models.tally import Blocks
from yearclass.settings import risk

_BLOCK, _STREAM = 1000, 0
_YEARS_DRAWN = 60  # always, so that the first years do not depend on how many are used


class Futures:
    """`forecast` is the model that they vary, and `stocks` the number of refits or draws that they start from."""

    def __init__(
        self, stock: Stock, assessment: Assessment, bootstrap: Bootstrap, forecast: Forecast, settings: risk.Risk
    ) -> None:
        self.forecast = forecast.future
        self._blocks = Blocks(settings.replicates, settings.seed)

        self._starts = StartingStocks.of(stock, bootstrap)
        assessed_fbar = mean_f(assessment.population.f[-1], stock.fbar_positions)
        self.stocks = self._starts.count
        self._relative_f = ratio(self._starts.last_fbar, assessed_fbar, 1.0)

        assumptions = forecast.assumptions
        recruitment_years = stock.years[-1] + 1 - np.arange(len(stock.ages))
        self._replaced_ages = np.isin(recruitment_years, list(assumptions.replaced_recruits))
        self._past_residuals = np.array(assumptions.recruit_residuals)
        self._recruit_log_sd = assumptions.recruit_log_sd
        self._estimated_years = [year - assumptions.interim_year for year in assumptions.years_of_kept_estimates]

    def blocks(self) -> Iterator[tuple[model.Forecast, np.random.Generator]]:
        """Each block's forecast, and its random numbers for further use. Replicates take the refits in turn."""
        for replicates, random in self._blocks.each(_BLOCK, _STREAM):
            refits = replicates % max(self.stocks, 1)
            recruitment = self._draw_recruitment(refits, random)
            numbers = self._draw_numbers(refits, random)
            interim_fbar = self._interim_fbar(refits)
            block = replace(self.forecast, numbers=numbers, recruitment=recruitment, interim_fbar=interim_fbar)
            yield replace(block, assessed=self._assessed_year(refits)), random

    def _assessed_year(self, refits: IntArray) -> model.AssessedYear | None:
        """An interim year that is in the data is each refit's own."""
        assessed = self.forecast.assessed
        if assessed is None:
            return None
        if self.stocks:
            return model.AssessedYear(self._starts.last_year.numbers[refits], self._starts.last_year.f[refits])
        return model.AssessedYear(np.tile(assessed.numbers, (len(refits), 1)), assessed.f)

    def _draw_recruitment(self, refits: IntArray, random: np.random.Generator) -> Recruitment:
        """Recruits that the assessment estimates go with the rest of their stock."""
        factors = np.exp([self._draw_residuals(year, len(refits), random) for year in range(_YEARS_DRAWN)])
        if self.stocks:
            for year in self._estimated_years:
                recruits = self._starts.later_recruits[refits, year - self.forecast.first_year]
                factors[year] = recruits / self.forecast.recruitment.fixed[year]
        return replace(self.forecast.recruitment, noise=lambda year, _: factors[year])

    def _draw_residuals(self, year: int, replicates: int, random: np.random.Generator) -> Array:
        """A year that an index or the settings fix has an error of its own, about its own value."""
        past = self._past_residuals
        drawn = random.choice(past, replicates)
        if year in self.forecast.recruitment.fixed and year < len(self._recruit_log_sd):
            return (drawn - past.mean()) * ratio(np.asarray(self._recruit_log_sd[year]), past.std(), 0.0)
        return drawn

    def _draw_numbers(self, refits: IntArray, random: np.random.Generator) -> Array:
        """A year class whose estimate the forecast replaces varies as recruitment does, and not with the refit."""
        factors = np.exp(random.choice(self._past_residuals, (len(refits), len(self._replaced_ages))))
        survivors = self._starts.numbers[refits] if self.stocks else self.forecast.numbers
        return np.where(self._replaced_ages, factors * self.forecast.numbers, survivors)

    def _interim_fbar(self, refits: IntArray) -> Array | float | None:
        """Status quo F is each refit's own, since one with fewer fish has had a higher F."""
        if self.forecast.interim_fbar is None and self.stocks:
            return self.forecast.now.fbar(self._relative_f[refits])
        return self.forecast.interim_fbar
