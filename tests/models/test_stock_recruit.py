import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from yearclass.models.recruit_index import predict_recruits
from yearclass.models.stock_recruit import Curve, aicc, degeneracy, equilibrium_recruits, f_crash, f_msy, fit_curve

SSB = np.linspace(40, 900, 25)
CURVES = [
    Curve("ricker", 3.0, 0.002),
    Curve("bevholt", 800.0, 150.0),
    Curve("segreg", 2.5, 333.0),
    Curve("depensatory", 4.0, 0.002, 0.008),
]


def squares(curve, ssb, recruits):
    return (np.log(recruits / curve.recruits(ssb)) ** 2).sum(axis=-1)


@pytest.mark.parametrize("true", CURVES, ids=lambda curve: curve.model)
def test_exact_data_give_the_curve(true):
    fit = fit_curve(true.model, SSB, true.recruits(SSB))
    assert (fit.a, fit.b, fit.c) == pytest.approx((true.a, true.b, true.c), rel=1e-6, nan_ok=True)
    assert degeneracy(fit, SSB) is None


@given(st.integers(0, 10_000), st.sampled_from(CURVES))
def test_no_local_search_beats_the_fit(seed, true):
    random = np.random.default_rng(seed)
    ssb = random.choice(SSB, 15)
    recruits = CURVES[seed % 4].recruits(ssb) * random.lognormal(0, 0.6, 15)
    start = np.log([value for value in (true.a, true.b, true.c) if np.isfinite(value)])
    found = optimize.least_squares(
        lambda x: np.log(recruits / Curve(true.model, *np.exp(x)).recruits(ssb)),
        start + random.normal(0, 0.5, len(start)),
        bounds=(start - 4, start + 4),
    )
    assert squares(fit_curve(true.model, ssb, recruits), ssb, recruits) <= 2 * found.cost + 1e-7


@pytest.mark.parametrize("true", CURVES, ids=lambda curve: curve.model)
def test_many_fits_at_once(true):
    recruits = true.recruits(SSB) * np.random.default_rng(0).lognormal(0, 0.3, (4, len(SSB)))
    together = fit_curve(true.model, np.tile(SSB, (4, 1)), recruits)
    assert together.b == pytest.approx([fit_curve(true.model, SSB, own).b for own in recruits], rel=1e-5)


@pytest.mark.parametrize(
    ("model", "recruits", "reason"),
    [
        ("ricker", SSB**1.3, "negative"),
        ("bevholt", 2 * SSB, "straight"),
        ("bevholt", 500 - 0.1 * SSB, "flat"),
        ("segreg", SSB**1.1, "straight"),
        ("segreg", 500 - 0.1 * SSB, "flat"),
        ("depensatory", CURVES[0].recruits(SSB), "below the observed SSB"),
    ],
)
def test_degenerate_fits_are_flagged(model, recruits, reason):
    assert reason in degeneracy(fit_curve(model, SSB, recruits), SSB)


def test_aicc_follows_the_normal_likelihood():
    residuals = np.random.default_rng(0).normal(0, 0.5, 20)
    likelihood = stats.norm.logpdf(residuals, scale=np.sqrt((residuals**2).mean())).sum()
    assert aicc(residuals, "depensatory") == pytest.approx(-2 * likelihood + 2 * 4 + 2 * 4 * 5 / (20 - 4 - 1))


def test_msy_and_crash_of_a_stock_with_a_closed_form():
    """SSB per recruit is 1/(F + M), and yield F times SSB. With Beverton and Holt's curve, SSB = a/(F + M) - b."""
    curve = Curve("bevholt", 1000.0, 500.0)

    def ssb_at(f):
        return 1 / (f + 0.2)

    assert f_crash(curve, ssb_at) == pytest.approx(1000 / 500 - 0.2)
    assert f_msy(lambda f: f * ssb_at(f) * equilibrium_recruits(curve, ssb_at(f))) == pytest.approx(
        np.sqrt(2 * 0.2) - 0.2, rel=1e-6
    )
    assert f_msy(lambda f: f * ssb_at(f)) is None
    assert f_crash(Curve("constant", 5.0), ssb_at) is None


def test_a_prediction_from_an_index_agrees_with_scipy():
    random = np.random.default_rng(0)
    recruits = random.lognormal(10, 0.6, 15)
    index = recruits**1.2 * random.lognormal(0, 0.3, 15)
    line, found = stats.linregress(np.log(index), np.log(recruits)), predict_recruits(index, recruits, np.ones(1))
    scatter = (np.log(recruits) - line.intercept - line.slope * np.log(index)).std(ddof=2)
    assert (found.recruits[0], found.correlation) == pytest.approx((np.exp(line.intercept), line.rvalue))
    assert found.log_sd[0] == pytest.approx(np.hypot(scatter, line.intercept_stderr))
