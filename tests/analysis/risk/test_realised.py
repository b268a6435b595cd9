"""The realised F and single futures of the long-term simulation, and years left out of its stock-recruit pairs."""

import numpy as np
import pytest

from yearclass.analysis.outlook.equilibrium.msy import excluded_pairs, note_pairing
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.models.noise import lag_one_correlation
from yearclass.notes import Notes
from yearclass.settings.outlook import StockRecruit


def test_the_realised_f_is_lognormal_about_the_target_unless_the_trigger_lowers_it(full):
    realised = full.simulation.realised_f.iloc[1:]
    spread = np.exp(1.645 * 0.212 / np.sqrt(1 - 0.423**2))
    for side, factor in (("low", 1 / spread), ("median", 1), ("high", spread)):
        assert realised[f"no_rule_{side}"].to_numpy() == pytest.approx(factor * realised["fbar"].to_numpy(), rel=0.03)
    under_rule = realised["rule_median"] / realised["no_rule_median"]
    assert under_rule.iloc[0] == pytest.approx(1, abs=0.01)
    assert under_rule.iloc[-1] < 0.7


def test_the_trajectories_are_those_of_the_runs_that_define_the_points(full):
    simulation = full.simulation
    runs = simulation.trajectories.groupby("point")
    assert runs["target_f"].first().to_dict() == {name: simulation.points[name] for name in ("fmsy", "fp05", "flim")}
    assert runs.size().tolist() == [5 * 60] * 3
    assert runs.get_group("flim")["realised_f"].to_numpy() == pytest.approx(simulation.points["flim"])
    at_fmsy = runs.get_group("fmsy").query("year > 30")
    assert at_fmsy["yield"].median() == pytest.approx(simulation.points["msy"], rel=0.2)
    assert at_fmsy["ssb"].median() == pytest.approx(simulation.points["bmsy"], rel=0.2)


def test_an_excluded_year_has_no_say_in_the_curves(full):
    stock, population = full.stock, full.assessment.population
    spoilt = type(population)(population.numbers.copy(), population.f)
    spoilt.numbers[[10, -1], 0] *= 50
    assert not stock.biology.maturity[:, 0].any()
    settings = StockRecruit(exclude_years=[2001, 2025, 1980])
    sound, left_out = Recruits(stock, population, settings), Recruits(stock, spoilt, settings)
    assert left_out.fits["ricker"].curve.a == pytest.approx(sound.fits["ricker"].curve.a)
    assert Recruits(stock, spoilt, StockRecruit()).fits["constant"].curve.a > 1.2 * sound.fits["constant"].curve.a
    assert left_out.last_pair is None
    assert excluded_pairs(left_out).pairs["recruit_year"].tolist() == [2001, 2025]
    notes = Notes()
    note_pairing(stock, left_out, notes)
    assert "no stock-recruit pair to leave out for the recruits of 1980" in notes.of("warning")[0].text


def test_residuals_are_not_paired_across_an_excluded_year():
    alternating, years = np.array([1.0, -1, 1, 1, -1, 1]), np.array([1, 2, 3, 5, 6, 7])
    assert lag_one_correlation(alternating, years) == pytest.approx(-1)
    assert lag_one_correlation(alternating) > -0.7
