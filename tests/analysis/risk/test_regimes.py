"""How simulated recruitment joins that of recent years."""

from dataclasses import replace

import numpy as np
import pytest

from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.regimes import warn_of_jump
from yearclass.analysis.risk.simulation import count_replicates
from yearclass.analysis.risk.strategies import compare_strategies
from yearclass.models.cohort import Population
from yearclass.models.noise import Draws
from yearclass.models.stock_recruit import Curve
from yearclass.notes import Notes
from yearclass.settings.schema import StockSettings


def settings_of(**sections):
    return StockSettings.model_validate({"data": {"path": "."}, **sections})


def with_recent_recruits(population, factor, years=10):
    """Its SSB goes round a short cycle, so that no curve can put the change down to SSB."""
    numbers = population.numbers[np.arange(len(population.numbers)) % 5]
    numbers[-years:, 0] *= factor
    return Population(numbers, population.f)


@pytest.mark.parametrize(
    ("factor", "since", "fmsy", "severities"),
    [(1, None, None, []), (0.1, None, None, ["high"]), (10, None, 0.3, ["medium"]), (0.1, 2016, None, [])],
)
def test_a_jump_from_recent_recruitment_is_warned_of_until_the_years_are_cut(full, factor, since, fmsy, severities):
    settings = settings_of(stock_recruit={"years": [since, None]}, reference_points={"fmsy": fmsy})
    recruits = Recruits(full.stock, with_recent_recruits(full.assessment.population, factor), settings.stock_recruit)
    notes = Notes()
    warn_of_jump(full.stock, recruits, settings, notes)
    assert [(note.setting, note.severity) for note in notes] == [("stock_recruit.years", level) for level in severities]


def test_the_last_residual_fades_at_the_rate_of_the_autocorrelation():
    draws = Draws(Curve("constant", 100.0), None, np.array([0.5]), np.array([0.6]), None)
    factors = draws.factors(np.zeros((3, 1)), last_pair=(1000.0, 40.0))
    assert factors[:, 0] == pytest.approx([0.4**0.6, 0.4**0.36, 0.4**0.216])


@pytest.fixture(scope="module")
def after_poor_years(full):
    numbers = full.assessment.numbers.copy()
    numbers.iloc[-5:, 0] *= 0.3
    return replace(full.assessment, numbers=numbers)


def test_poor_recruitment_lingers_in_the_medium_term_only_if_asked(full, after_poor_years):
    medians = {}
    for start in ("random", "last_observed"):
        settings = settings_of(risk={"replicates": 200, "first_residual": start}, strategies={"fixed": [], "years": 4})
        steps = (full.stock, after_poor_years, full.bootstrap, full.forecast, full.risk, full.advice)
        medians[start] = compare_strategies(*steps, settings).fans["recruitment_p50"].to_numpy()
    change = medians["last_observed"] / medians["random"]
    assert change[:3].tolist() == [1, 1, 1]
    assert change[3] < 0.95
    assert change[3] < change[4] < 1


def test_it_lingers_in_a_trial_of_collapse_that_has_autocorrelation(full, after_poor_years):
    cases = {"white": {"recruitment": True}, "red": {"recruitment": True, "autocorrelation": 0.8}}
    collapse = {"horizons": [5], "efforts": [1], "cases": cases, "recovery": None}
    tallies = {}
    for start in ("random", "last_observed"):
        settings = settings_of(risk={"replicates": 200, "first_residual": start}, long_term=None, collapse=collapse)
        tallies[start] = count_replicates(full.stock, after_poor_years, full.bootstrap, settings, 0, 1)
    white, red = (
        tallies["last_observed"][key] / tallies["random"][key] for key in ("surviving_ssb_0", "surviving_ssb_1")
    )
    assert white[0, -1] == 1
    assert red[0, -1] < 0.9
