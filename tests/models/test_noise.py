import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.stats import binomtest, lognorm

from yearclass.models.long_term import f_at_risk, peak_and_range
from yearclass.models.noise import (
    advice_errors,
    autocorrelated,
    draw_curves,
    fit_noise,
    fit_spread,
    lag_one_correlation,
    with_mean_one,
)
from yearclass.models.stock_recruit import Curve
from yearclass.models.tally import Blocks, Scale, merged, wilson_interval


def test_an_autocorrelated_series_is_stationary_from_its_first_year():
    series = autocorrelated(np.random.default_rng(0).standard_normal((6, 50_000)), 0.6)
    assert series.std(axis=1) == pytest.approx(1, abs=0.015)
    assert np.corrcoef(series)[0, :3] == pytest.approx([1, 0.6, 0.36], abs=0.015)


def test_noise_has_a_mean_of_one_and_advice_error_the_spread_of_eqsim():
    shocks = np.random.default_rng(0).standard_normal((2, 100_000))
    assert with_mean_one(0.7, shocks).mean() == pytest.approx(1, abs=0.008)
    assert np.log(advice_errors(shocks, 0.212, 0.423)).std() == pytest.approx(0.212 / np.sqrt(1 - 0.423**2), abs=0.002)


def test_the_spread_is_that_of_greatest_likelihood_and_near_the_truth():
    random = np.random.default_rng(4)
    ssb = random.uniform(30, 400, 3000)
    factors = 1.3 * with_mean_one(0.2 + 30 / ssb, random.standard_normal(len(ssb)))
    spread, to_mean = fit_spread(ssb, np.log(factors))

    def minus_log_likelihood(values):
        sd = values[0] + values[1] / ssb
        return -lognorm.logpdf(factors, sd, scale=values[2] * np.exp(-(sd**2) / 2)).sum()

    best = minimize(
        minus_log_likelihood, [0.2, 30, 1.3], method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-9}
    ).x
    assert [spread.a, spread.b, to_mean] == pytest.approx(best, rel=1e-4)
    assert best == pytest.approx([0.2, 30, 1.3], rel=0.12)


@pytest.mark.parametrize(
    ("model", "curve"),
    [(0, lambda s: 3 * np.minimum(s, 100)), (1, lambda s: 5 * s * np.exp(-s / 90)), (2, lambda s: 400 * s / (60 + s))],
)
def test_resampling_finds_a_true_curve_and_its_noise(model, curve):
    random = np.random.default_rng(2)
    ssb = random.uniform(20, 300, 400)
    noise = 0.08 * autocorrelated(random.standard_normal(len(ssb)), 0.5)
    draws = draw_curves(ssb, curve(ssb) * np.exp(noise), 100, random)
    assert (draws.model == model).all()
    assert not draws.unlimited.any()
    assert np.median(draws.curves.recruits(np.array(150.0))) == pytest.approx(curve(150), rel=0.03)
    assert (draws.log_sd.mean(), draws.autocorrelation.mean()) == pytest.approx(
        (noise.std(), float(lag_one_correlation(noise))), rel=0.03
    )


def test_fitted_noise_finds_the_mean_curve_the_spread_and_the_autocorrelation():
    random = np.random.default_rng(0)
    ssb = random.uniform(50, 500, 2000)
    noise = with_mean_one(0.4 + 20 / ssb, autocorrelated(random.standard_normal(len(ssb)), 0.5))
    fitted = fit_noise(Curve("bevholt", 700, 100), ssb, Curve("bevholt", 1000, 100).recruits(ssb) * noise)
    assert (fitted.mean_curve.a, fitted.mean_curve.b) == pytest.approx((1000, 100), rel=0.06)
    assert fitted.spread.at(np.array([50, 500])) == pytest.approx([0.8, 0.44], rel=0.1)
    assert fitted.autocorrelation == pytest.approx(0.5, abs=0.04)


def test_recruitment_that_outruns_ssb_is_marked_and_never_explodes():
    ssb = np.linspace(10, 100, 30)
    draws = draw_curves(ssb, ssb**1.5, 50, np.random.default_rng(0), ["ricker"])
    assert draws.unlimited.all()
    assert draws.curves.recruits(np.array(1e6)) == pytest.approx(1e4 * draws.curves.recruits(np.array(100.0)))


@given(st.integers(1, 900), st.integers(1, 7))
def test_any_number_of_parts_counts_the_same(replicates, parts):
    def count(blocks):
        return merged(
            {"n": np.array(len(own)), "sum": Scale(1).total(random.random(len(own)))}
            for own, random in blocks.each(100, 0)
        )

    whole = count(Blocks(replicates, 5))
    assert merged(count(Blocks(replicates, 5, part, parts)) for part in range(parts)) == whole
    assert whole["n"] == replicates


def test_quantiles_from_counts():
    values, scale = np.random.default_rng(0).lognormal(8, 1.2, 50_000), Scale(500.0)
    for share in (0.05, 0.5, 0.95):
        assert scale.quantile(scale.histogram(values), share) == pytest.approx(np.quantile(values, share), rel=0.001)
    assert scale.quantile(scale.histogram(0 * values), 0.5) == 0


@pytest.mark.parametrize("count", [0, 1, 37, 200])
def test_wilsons_interval(count):
    assert wilson_interval(np.array(count), 200) == pytest.approx(
        tuple(binomtest(count, 200).proportion_ci(method="wilson")), abs=1e-7
    )


def test_points_read_from_a_curve():
    grid = np.linspace(0, 1, 41)
    half_width = np.sqrt(0.05) * 0.43
    assert peak_and_range(grid, grid * (0.86 - grid)) == pytest.approx(
        (0.43, 0.43 - half_width, 0.43 + half_width), abs=5e-4
    )
    assert peak_and_range(grid, 1 - np.exp(-grid)) is None
    assert (f_at_risk(grid, grid / 3, 0.051), f_at_risk(grid, 0 * grid, 0.05), f_at_risk(grid, grid + 0.1, 0.05)) == (
        pytest.approx(0.153),
        None,
        None,
    )
