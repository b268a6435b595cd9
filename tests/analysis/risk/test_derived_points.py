"""Reference points that follow from the stock-recruit pairs and from the bootstrap."""

import numpy as np
import pytest
import truth
from support import all_notes, example_project, run_steps


def test_flim_holds_the_stock_at_blim(tmp_path):
    results = run_steps(example_project(tmp_path, reference_points={"blim": 40_000}))
    points, pairs, curve = results.risk.points, results.equilibrium.stock_recruit_pairs, results.equilibrium.curve
    plateau = np.exp(np.log(pairs["recruits"] / np.minimum(pairs["ssb"] / 40_000, 1)).mean(skipna=False))
    ssb_per_recruit = np.interp(points["flim"], curve["fbar"], curve["ssb_per_recruit"])
    assert plateau * ssb_per_recruit == pytest.approx(40_000, rel=1e-3)
    assert points["fpa"] == pytest.approx(0.7196 * points["flim"], rel=1e-4)


def test_points_from_the_stock_recruit_curve(tmp_path):
    given = {"blim": "breakpoint", "fmsy": "curve", "fpa": 0.6, "flim": 0.8}
    results = run_steps(example_project(tmp_path, stock_recruit={"model": "ricker"}, reference_points=given))
    points, equilibrium = results.risk.points, results.equilibrium
    peak = equilibrium.msy.set_index("model").loc["ricker"]
    curve = equilibrium.production.set_index("model").loc["ricker"]
    assert points["blim"] == equilibrium.stock_recruit.set_index("model").loc["segreg", "b"]
    assert points["fmsy"] == peak["fmsy"]
    yields = np.interp([points["fmsy_lower"], points["fmsy_upper"]], curve["fbar"], curve["yield"])
    assert yields == pytest.approx(0.95 * peak["msy"], rel=1e-3)
    assert "provisional" not in all_notes(results)


def test_blim_from_a_large_year_class(tmp_path):
    results = run_steps(example_project(tmp_path, reference_points={"blim": "large_year_class"}), "risk")
    assert results.risk.points["blim"] == results.equilibrium.stock_recruit_pairs.nlargest(9, "recruits")["ssb"].min()


def test_an_uncertain_assessment_widens_bpa(tmp_path):
    stock = truth.simulate()
    stock.biomass_indices["Eggs"] *= np.random.default_rng(5).lognormal(0, 0.6, len(truth.YEARS))
    results = run_steps(truth.project(tmp_path, stock, ["Eggs"], tuning={"method": "survey"}), "risk")
    points = results.risk.points
    error = np.nanstd(np.log(results.bootstrap.replicates["ssb"]), ddof=1)
    assert error > 0.2
    assert points["bpa"] == pytest.approx(points["blim"] * np.exp(1.645 * error))
