"""From the true stocks, the settings and a scenario to the world in which every rule is tried."""

from dataclasses import dataclass

import numpy as np

from yearclass.analysis.outlook.forecast.biology import OF_THE_STOCK, last_biology
from yearclass.analysis.risk.closed_loop.forecasts import Basis
from yearclass.analysis.risk.closed_loop.surveys import biomass_weights, is_run_in, known_new_years, real_biomass
from yearclass.analysis.risk.closed_loop.truth.draws import Draws
from yearclass.analysis.risk.closed_loop.truth.recruitment import TrueCurves
from yearclass.models.arrays import Array, ratio
from yearclass.models.averages import yearly_biology
from yearclass.models.closed_loop.true_stocks import TrueStocks
from yearclass.models.closed_loop.world import Survey, World
from yearclass.models.dynamics import Biology, fish, next_numbers
from yearclass.models.forecast import Exploitation
from yearclass.models.noise import with_mean_one
from yearclass.models.projection import Recruitment, Year, age_major
from yearclass.settings.closed_loop import ClosedLoop, Scenario


@dataclass(frozen=True)
class Quota:
    """The interim year's TAC, and the tonnes that its fishery is allowed."""

    tac: float
    tonnes: float


@dataclass(frozen=True)
class WorldMaker:
    basis: Basis
    stocks: TrueStocks
    curves: TrueCurves
    draws: Draws
    scenario: Scenario
    quota: Quota

    @property
    def _settings(self) -> ClosedLoop:
        assert self.basis.settings.closed_loop is not None
        return self.basis.settings.closed_loop

    @property
    def _first_new_year(self) -> int:
        return 1 - self.basis.catch_lag

    def world(self) -> World:
        """With no interim year, the world starts by repeating the last year of the data."""
        basis, past = self.basis, self.stocks.past
        unreported = 1 + self.scenario.unreported_catch / 100
        error = self._settings.implementation
        implementation = unreported * error.bias * with_mean_one(error.sd, self.draws.normal("implementation"))
        first_tonnes = np.full(self.stocks.count, self.quota.tonnes)
        biology, fishing = self._biology(), self._fishing()

        last_z = past.f[:, -1] + basis.stock.biology.natural_mortality[-1]
        survivors = next_numbers(past.numbers[:, -1], last_z, 0.0, plus_group=basis.stock.plus_group)
        survival = np.exp(self.stocks.survival_sd * self.draws.normal("survival", len(basis.stock.ages)))
        if self.stocks.later_numbers is not None:
            survival[self._first_new_year] = ratio(self.stocks.later_numbers, survivors, 1.0)
        past_ssb = self.stocks.past_ssb
        if not basis.catch_lag:
            survivors, past_ssb = past.numbers[:, -1], past_ssb[:, :-1]
            survival[0], implementation[0] = 1.0, 1.0
            biology[0] = basis.as_fished(last_biology(basis.stock, basis.future_biology))
            fishing[0] = self._exploitation(past.f[:, -1], year=0)
            first_tonnes = getattr(fish(survivors, past.f[:, -1], biology[0]), basis.part)

        parents = list(past_ssb[:, -max(self.curves.lag, 1) :].T)
        return World(
            start=Year(0, survivors, parents, biology[0], self._recruitment()),
            biology=biology,
            fishing=fishing,
            survival=survival,
            implementation=implementation,
            reporting=self._catch_errors() / unreported,
            first_tonnes=first_tonnes,
            first_tac=np.full(self.stocks.count, self.quota.tac),
            plus_group=basis.stock.plus_group,
            surveys=self._surveys(),
            part=basis.part,
            highest_fbar=self._settings.max_f,
            catch_lag=basis.catch_lag,
        )

    def _drawn_years(self, source: str) -> Array:
        """Positions among the years that are drawn from, `(year, replicate)`."""
        return (self.draws.uniform(source) * len(self.basis.drawn_years)).astype(np.int64)

    def _biology(self) -> list[Biology]:
        basis, stock = self.basis, self.basis.stock
        is_drawn = np.isin(stock.years, basis.drawn_years)
        recent = basis.as_fished(yearly_biology(stock.biology, stock.catch_numbers, is_drawn, basis.future_biology))
        with_planned_gears = basis.gear_changes.biology(recent)
        by_year = []
        for year, rows in enumerate(self._drawn_years("biology")):
            tables = {}
            for name, table in vars(with_planned_gears if year else recent).items():
                tables[name] = table[0] if (table == table[0]).all() else age_major(table[rows])
            if year == self._first_new_year:
                tables |= self._known_biology(tables)
            tables["natural_mortality"] = tables["natural_mortality"] * self.scenario.natural_mortality
            by_year.append(Biology(**tables))
        return by_year

    def _known_biology(self, drawn: dict[str, Array]) -> dict[str, Array]:
        """What the data give for the year after the last catch."""
        stock = self.basis.stock
        known = stock.next_biology
        if (row := np.flatnonzero(stock.model_years == stock.years[-1] + 1)).size:
            known = {name: getattr(stock.model_biology, name)[row[0]] for name in OF_THE_STOCK}
        return {name: np.where(np.isnan(values), drawn[name], values) for name, values in known.items()}

    def _fishing(self) -> list[Exploitation]:
        recent_f = self.stocks.past.f[:, -len(self.basis.drawn_years) :]
        replicates = np.arange(self.stocks.count)
        drawn = self._drawn_years("selectivity")
        return [self._exploitation(recent_f[replicates, rows], year) for year, rows in enumerate(drawn)]

    def _exploitation(self, past_f: Array, year: int) -> Exploitation:
        basis = self.basis
        directed_f = basis.fished_or(basis.directed_f(past_f, basis.today.now), basis.todays_directed_f)
        if year:
            directed_f = directed_f * basis.planned_change
        return basis.exploitation(directed_f, basis.today.exploitation_in(year))

    def _recruitment(self) -> Recruitment:
        stocks, curves, settings = self.stocks, self.curves, self.basis.settings
        known: dict[int, Array | float] = {}
        if not self.basis.catch_lag:
            known[0] = stocks.past.numbers[:, -1, 0]
        if stocks.later_numbers is not None:
            known[self._first_new_year] = stocks.later_numbers[:, 0]

        shocks, kind = self.draws.normal("recruitment"), self._settings.recruitment_residuals
        if kind != "normal":
            factors = curves.resampled_factors(self.draws.uniform("residuals"), shocks if kind == "smoothed" else None)
        else:
            factors = np.ones(shocks.shape)
            before = curves.last_residual if settings.risk.first_residual == "last_observed" else None
            if len(known) < len(shocks):
                factors[len(known) :] = curves.normal_factors(shocks[len(known) :], before)
        if failure := self.scenario.recruitment_failure:
            factors[1 : 1 + failure.years] *= failure.factor
        factors[: len(known)] = 1.0
        return Recruitment(curves.curves, curves.lag, fixed=known, noise=lambda year, _: factors[year])

    def _catch_errors(self) -> Array:
        shocks = self.draws.normal("catch", len(self.basis.stock.ages))
        if self._settings.catch_error is not None:
            return np.exp(self._settings.catch_error * shocks)
        if self.stocks.catch_error_root is not None:
            return np.exp(_correlated(self.stocks.catch_error_root, shocks))
        cv = np.array(self.basis.settings.bootstrap.catch_cv or 0.0)
        return np.exp(np.sqrt(np.log1p(cv**2)) * shocks)

    def _surveys(self) -> dict[str, Survey]:
        basis, stock = self.basis, self.basis.stock
        fleets = {fleet.name: fleet for fleet in stock.fleets}
        years_on = np.arange(self.draws.years) + basis.catch_lag
        trend = years_on * np.log1p(self.scenario.catchability_trend / 100)
        surveys = {}
        for truth in self.stocks.surveys:
            if truth.name not in basis.lags:
                continue
            fleet = fleets[truth.name]
            errors = _correlated(truth.error_root, self.draws.normal(f"index {fleet.name}", truth.log_q.shape[1]))
            errors[~is_run_in(fleet, stock.years[-1] + years_on)] = np.nan
            year_effects = self.scenario.survey_year_sd * self.draws.normal(f"year effect {fleet.name}")
            weights = biomass_weights(fleet, stock, basis.future_biology.stock_weights, np.isfinite(truth.log_q[0]))
            surveys[fleet.name] = Survey(
                truth=truth,
                lag=basis.lags[fleet.name],
                log_errors=errors + (year_effects + trend[:, None])[..., None],
                known=known_new_years(fleet, int(stock.years[-1])),
                weights=weights,
                past_biomass=real_biomass(fleet, weights)[fleet.years <= stock.years[-1]],
            )
        return surveys


def _correlated(root: Array, shocks: Array) -> Array:
    return np.einsum("rij,yrj->yri", np.nan_to_num(root), shocks)
