"""ADAPT with a survey of the year after the last catch, against a minimum that SciPy finds."""

import numpy as np
import pytest
from scipy import optimize

from yearclass.example.simulate import simulate
from yearclass.models.cohort import Fishery, cohort_analysis
from yearclass.models.dynamics import Season
from yearclass.models.tuning.bootstrap import bootstrap
from yearclass.models.tuning.indices import indices_at_age
from yearclass.models.tuning.least_squares import Weighting, adapt
from yearclass.models.tuning.terminal import Rules

RULES = Rules(slice(2, 6), oldest_ages=0, oldest_f=0.4, unconverged=6)
EQUAL = Weighting(by_variance=False)


def surveyed_a_year_past_the_catches():
    stock, random = simulate(1), np.random.default_rng(1)
    m = np.array(stock.biology.natural_mortality)
    survey = (0.01 * stock.truth.numbers * np.exp(-0.5 * (stock.truth.f + m)))[:, :9]
    survey *= random.lognormal(0, 0.3, survey.shape)
    return Fishery((stock.landings + stock.discards)[:-1], m[:-1], True), survey


def fitted(fishery, survey):
    return adapt(fishery, RULES, indices_at_age(survey, Season(0.5, 0.5)), EQUAL)


def test_adapt_finds_the_minimum_that_scipy_finds():
    fishery, survey = surveyed_a_year_past_the_catches()

    def residuals(parameters):
        terminal_f = np.full(fishery.catch.shape, 0.4)
        terminal_f[-1, :8] = np.exp(parameters[:8])
        found = cohort_analysis(fishery, terminal_f)
        z = (found.f + fishery.m)[:, :9]
        past = np.log(survey[:-1] / (found.numbers[:, :9] * np.exp(-z / 2))) - parameters[8:]
        survivors = found.numbers[-1, :8] * np.exp(-z[-1, :8])
        interim = np.log(survey[-1, 1:] / (survivors * np.exp(-z[-1, 1:] / 2))) - parameters[9:]
        return np.append(past, interim)

    best = optimize.least_squares(residuals, np.zeros(17) - 1, xtol=1e-12, ftol=1e-12, gtol=1e-12)
    fit = fitted(fishery, survey)
    assert fit.population.f[-1, :8] == pytest.approx(np.exp(best.x[:8]), rel=1e-5)
    assert len(fit.calibration.residuals) == survey.size - 1  # all but that year's recruits


def test_the_bootstrap_draws_the_interim_year_too():
    fishery, survey = surveyed_a_year_past_the_catches()
    spreads = []
    for values in (survey, survey[:-1]):
        (refits,) = bootstrap(fitted(fishery, values), 50, seed=1)
        assert refits.converged.all()
        spreads.append(np.log(refits.population.numbers[:, -1, 0]).std())
    # The last recruits are seen twice in place of once.
    assert spreads[0] / spreads[1] == pytest.approx(2**-0.5, abs=0.2)
