"""Runs any trial of one stock. It draws each batch's true stocks once, however many rules meet them."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from yearclass.analysis.advice.results import Advice
from yearclass.analysis.advice.rules import Rules
from yearclass.analysis.assessment.assessed import stock_as_assessed
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.catch_error import sampled_catch
from yearclass.analysis.assessment.results import Assessment, Bootstrap, CohortAnalysis
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.closed_loop.estimators import Full, Shortcut
from yearclass.analysis.risk.closed_loop.forecasts import Basis
from yearclass.analysis.risk.closed_loop.refits import cohorts as cohort_refits
from yearclass.analysis.risk.closed_loop.refits import state_space as state_space_refits
from yearclass.analysis.risk.closed_loop.rules import check_index, management, spelt_out
from yearclass.analysis.risk.closed_loop.trials import Trial
from yearclass.analysis.risk.closed_loop.truth import bootstrap as from_bootstrap
from yearclass.analysis.risk.closed_loop.truth import state_space as from_state_space
from yearclass.analysis.risk.closed_loop.truth.draws import Draws
from yearclass.analysis.risk.closed_loop.truth.recruitment import TrueCurves
from yearclass.analysis.risk.closed_loop.truth.world import Quota, WorldMaker
from yearclass.analysis.risk.departures import Stochastic
from yearclass.analysis.risk.results import Risk
from yearclass.errors import InputError, SettingError
from yearclass.inputs.stock import Stock
from yearclass.models import forecast as model
from yearclass.models.closed_loop import loop
from yearclass.models.closed_loop.performance import AssessmentError
from yearclass.models.closed_loop.true_stocks import TrueStocks
from yearclass.models.closed_loop.world import World
from yearclass.models.noise import autocorrelated
from yearclass.models.stock_recruit import MIN_PAIRS
from yearclass.notes import Notes
from yearclass.settings.closed_loop import BASE, CLOSED, ClosedLoop, Rule, Scenario
from yearclass.settings.risk import LongTerm
from yearclass.settings.schema import StockSettings
from yearclass.wording import listed

_MOST_KEPT = 100_000  # years of single replicates, in the worlds that are kept for the next rule


class Simulator:
    """`stock` is as observed. `own_rules` are a user's functions, which come before the rules of the settings."""

    def __init__(
        self,
        stock: Stock,
        cohort: CohortAnalysis,
        assessment: Assessment,
        bootstrap: Bootstrap,
        forecast: Forecast,
        risk: Risk,
        advice: Advice,
        settings: StockSettings,
        own_rules: Mapping[str, loop.Management] | None = None,
    ) -> None:
        assert settings.closed_loop is not None
        self.settings: ClosedLoop = settings.closed_loop
        self.stock_settings, self.headline, self.points = settings, advice.headline, risk.points
        self.notes = Notes()
        self.basis = Basis(stock_as_assessed(stock, assessment), forecast, settings)
        self.case = Case.to_refit(stock, cohort, assessment, settings)
        self.advice_rules = Rules(forecast.future, risk.points, settings.advice, self.headline.year, self.quota.tac)
        self._assessment, self._bootstrap, self._forecast = assessment, bootstrap, forecast
        self._own_rules = own_rules or {}
        self._is_state_space = assessment.state_space is not None
        if self._is_state_space:
            self._draw_stocks = from_state_space.true_stocks(self.case, assessment, bootstrap, self.notes)
        else:
            catch = sampled_catch(self.case.stock, settings.bootstrap)
            self._draw_stocks = from_bootstrap.true_stocks(self.case, assessment, bootstrap, self.notes, catch)
        self._pairs: dict[str, Recruits] = {}
        self._stocks: dict[range, TrueStocks] = {}
        self._worlds: dict[tuple[str, range], World] = {}

    @cached_property
    def rules(self) -> dict[str, Rule | str]:
        """By name, the closed fishery last."""
        rules: dict[str, Rule | str] = {}
        for name, rule in self.settings.rules.items():
            rules[name] = name if name in self._own_rules else spelt_out(rule, self.advice_rules)
        return rules | {CLOSED: Rule(kind="constant_catch", catch=0.0)}

    @cached_property
    def quota(self) -> Quota:
        """A catch that the forecast is given is better known than the TAC, which is better known than status quo."""
        today, tac = self.basis.today, self.headline.last_tac
        forecast_tonnes = float(getattr(today.interim, self.basis.part))
        is_given = today.interim_catch is not None or today.interim_fbar is not None
        tonnes = forecast_tonnes if tac is None or is_given else tac
        return Quota(tonnes if tac is None else tac, tonnes)

    def scenario(self, name: str) -> Scenario:
        return Scenario() if name == BASE else self.settings.scenarios[name]

    def blim(self, scenario: str) -> float:
        return self.scenario(scenario).blim or self.points["blim"]

    def pairs(self, scenario: str) -> Recruits:
        if scenario not in self._pairs:
            settings = self.stock_settings.stock_recruit
            if years := self.scenario(scenario).recruitment_years:
                settings = settings.model_copy(update={"years": years})
            self._pairs[scenario] = Recruits(self.basis.stock, self._assessment.population, settings)
        return self._pairs[scenario]

    def recruitment_years(self, scenario: str) -> list[int]:
        """Those of the true curve. The year after the catch counts too, if a survey has seen its recruits."""
        pairs, assumptions = self.pairs(scenario), self._forecast.assumptions
        years, later = pairs.years.tolist(), int(self.basis.stock.years[-1]) + 1
        is_known = (
            self._is_state_space and later in assumptions.estimated_recruits.keys() - assumptions.unobserved_recruits
        )
        is_wanted = (pairs.settings.years[1] or later) >= later and later not in pairs.settings.exclude_years
        return [*years, later] if is_known and is_wanted and pairs.lag else years

    def is_the_advice_rule(self, name: str) -> bool:
        return self.rules[name] == spelt_out(Rule(), self.advice_rules)

    def check(self) -> World:
        """Refuses what does not suit this stock, before any long work. Returns a small world of the usual kind."""
        fleets = [fleet.name for fleet in self.case.stock.fleets]
        if unknown := [name for name in self.settings.lags if name not in fleets]:
            raise SettingError("closed_loop.lags", f"names {listed(unknown)}, but the fleets are: {'; '.join(fleets)}.")
        for name, scenario in self.settings.scenarios.items():
            if scenario.recruitment_years and len(years := self.pairs(name).years) < MIN_PAIRS:
                raise SettingError(
                    f"closed_loop.robustness.{name}.recruitment_years",
                    f"holds {len(years)} years of recruitment, but a curve needs {MIN_PAIRS}. Widen it.",
                )
        world = self.world(BASE, range(1))
        for name, rule in self.settings.rules.items():
            check_index(name, rule, world)
        if self.settings.estimator == "full":
            self._check_refits(world)
        return world

    def run(self, trial: Trial, batch: range, error: AssessmentError | None) -> loop.Run:
        """The shortcut has the `error`."""
        world = self.world(trial.scenario, batch)
        if isinstance(trial.rule, Rule):
            managed = management(trial.rule, self.points["blim"], world)
        else:
            managed = self._own_rules[trial.rule]
        try:
            return loop.run_loop(world, managed, self._estimator(trial, batch, error))
        except loop.BadTacError as fault:
            if isinstance(trial.rule, Rule):
                raise
            raise InputError(f"The rule `{trial.rule}` {fault}.") from None

    def world(self, scenario: str, batch: range) -> World:
        if (scenario, batch) not in self._worlds:
            if sum(world.replicates * world.years for world in self._worlds.values()) > _MOST_KEPT:
                self._worlds, self._stocks = {}, {}
            stocks, draws = self._true_stocks(batch), self._draws(batch)
            models = (self.stock_settings.long_term or LongTerm()).curves
            positions = np.array(self.recruitment_years(scenario), dtype=np.int64) - self.basis.stock.years[0]
            curves = TrueCurves.of(stocks, self.pairs(scenario), positions, models)
            maker = WorldMaker(self.basis, stocks, curves, draws, self.scenario(scenario), self.quota)
            self._worlds[scenario, batch] = maker.world()
        return self._worlds[scenario, batch]

    def _draws(self, batch: range) -> Draws:
        return Draws(self.stock_settings.risk.seed, batch, self.settings.years + 1)

    def _true_stocks(self, batch: range) -> TrueStocks:
        if batch not in self._stocks:
            self._stocks[batch] = self._draws(batch).stocks(self._draw_stocks)
        return self._stocks[batch]

    def _estimator(self, trial: Trial, batch: range, error: AssessmentError | None) -> loop.Estimator:
        if trial.estimator == "full":
            refits = state_space_refits if self._is_state_space else cohort_refits
            return Full(self.basis, self.case.stock, lambda: refits.refitter(self.case), self._stochastic_forecast)
        log_errors = np.zeros((self.settings.years + 1, len(batch)))
        if trial.estimator == "shortcut" and error:
            shocks = self._draws(batch).normal("shortcut")
            log_errors = error.bias + error.sd * autocorrelated(shocks, error.autocorrelation)
        return Shortcut(self.basis, self._true_stocks(batch), np.exp(log_errors))

    @cached_property
    def _stochastic_forecast(self) -> model.Forecast | None:
        stochastic = Stochastic.of(
            self.basis.stock, self._assessment, self._bootstrap, self._forecast, self.stock_settings
        )
        return stochastic.medians(self.basis.today) if stochastic else None

    def _check_refits(self, world: World) -> None:
        key, method = "closed_loop.estimator", self.case.tuning.method
        if not self._assessment.fit.converged:
            raise SettingError(key, "is full, but the assessment itself has not converged. Mend that, or use shortcut.")
        if not self._true_stocks(range(1)).surveys:
            raise SettingError(
                key,
                f"is full, but the method {method} has no fit to indices that could be repeated. Use shortcut, or the "
                "method xsa, adapt or sam.",
            )
        if not world.surveys:
            raise SettingError(
                key,
                f"is full, but every fleet that the assessment fits ended before {self.case.stock.years[-1]}. Name one "
                "that goes on in closed_loop.lags, or use shortcut.",
            )
