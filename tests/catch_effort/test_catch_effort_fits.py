"""The production models of a stock without ages, against published fits, closed forms and simulated truths."""

import numpy as np
import pytest
from surplus_stock import CATCHABILITY, DOWN_AND_UP, FMSY, MSY, ONE_WAY, simulate, write_table

import yearclass as yc
from yearclass.models.production_biomass import Dynamics, fit_biomass, log_errors, next_year

TRUTH = simulate()
# South Atlantic albacore in 1967-1989, in thousand tonnes and kg per 100 hooks. From T. Polacheck, R. Hilborn and
# A. E. Punt (1993), Fitting surplus production models: comparing methods and measuring uncertainty. Canadian Journal
# of Fisheries and Aquatic Sciences 50: 2597-2607.
ALBACORE = {
    "year": range(1967, 1990),
    "catch (1000 t)": [15.9, 25.7, 28.5, 23.7, 25.0, 33.3, 28.2, 19.7, 17.5, 19.3, 21.6, 23.1, 22.5, 22.5, 23.6, 29.1,
                       14.4, 13.2, 28.4, 34.6, 37.5, 25.9, 25.3],
    "cpue (kg/100 hooks)": [61.89, 78.98, 55.59, 44.61, 56.89, 38.27, 33.84, 36.13, 41.95, 36.63, 36.33, 38.82, 34.32,
                            37.64, 34.01, 32.16, 26.88, 36.61, 30.07, 30.75, 23.36, 22.36, 21.91],
}  # fmt: skip


def assessed(folder, columns, shape="schaefer", **options):
    return yc.assess(yc.read_stock(write_table(folder / "stock.csv", columns)), shapes=[shape], **options)


def with_effort(truth):
    return {"year": truth.years, "catch": truth.catch, "effort": truth.effort}


def estimates(fit):
    return fit.estimates.set_index("quantity")["value"]


def warnings(result):
    return "\n".join(note.text for note in result.notes.of("warning"))


def test_the_published_fit_to_albacore(tmp_path):
    """Their Schaefer model has r = 0.328 and K = 239.6. It steps by the year, and ours by the month."""
    found = estimates(assessed(tmp_path, ALBACORE, dynamic={"start": 1}))
    assert 2 * found["fmsy"] == pytest.approx(0.328, rel=0.01)
    assert found["unfished_biomass"] == pytest.approx(239_600, rel=0.01)
    assert found["msy"] == pytest.approx(0.328 * 239_600 / 4, rel=0.01)


def test_foxs_equilibrium_curve(tmp_path):
    effort = np.arange(10.0, 110, 5)
    columns = {"year": range(1990, 2010), "catch": np.round(50 * effort * np.exp(-effort / 80)), "effort": effort}
    first = assessed(tmp_path, columns, "fox").fits.iloc[0]
    assert (first["method"], round(first["optimal_effort"]), round(first["msy"])) == ("equilibrium", 80, 1472)
    assert 1471 < first["msy_low"] < first["msy"] < first["msy_high"] < 1473


@pytest.mark.parametrize("shape", ["schaefer", "fox"])
def test_two_indices_with_gaps_give_the_truth(tmp_path, shape):
    truth = simulate(shape=shape)
    cpue = np.where(truth.years < 2008, truth.rate, np.nan)
    survey = np.where((truth.years > 2000) & (truth.years % 2 == 1), 37 * truth.rate, np.nan)
    fit = assessed(tmp_path, {"year": truth.years, "catch": truth.catch, "cpue": cpue, "survey": survey}, shape)
    expected = {"msy": MSY, "fmsy": FMSY, "relative_biomass": truth.last_biomass, "relative_f": DOWN_AND_UP[-1]}
    assert estimates(fit)[list(expected)].to_dict() == pytest.approx(expected, rel=0.02)
    optimum = FMSY / CATCHABILITY
    assert estimates(fit)["optimal_effort"].tolist() == pytest.approx([optimum, optimum / 37], rel=0.02)


def test_the_advice_is_the_true_stocks_catch_at_fmsy(tmp_path):
    history = DOWN_AND_UP[:24]
    advice = yc.advise(assessed(tmp_path, with_effort(simulate(history))))
    future = simulate(np.append(history, [history[-1], 1.0]))
    assert (advice.year, advice.catch) == (future.years[-1], pytest.approx(future.catch[-1], rel=0.02))
    assert "less certain" in advice.caution
    assert advice.status.startswith("The stock is below the size that gives MSY. It is not fished too hard.")


def test_f_falls_with_a_stock_under_half_of_bmsy(tmp_path):
    history = DOWN_AND_UP[:18]
    truth = simulate(history)
    advice = yc.advise(assessed(tmp_path, with_effort(truth), dynamic={"interim": "none"}))
    future = simulate(np.append(history, 2 * truth.last_biomass))
    assert truth.last_biomass < 0.45
    assert (advice.year, advice.catch) == (future.years[-1], pytest.approx(future.catch[-1], rel=0.03))


def test_a_large_stock_is_advised_no_more_than_msy(tmp_path):
    advice = yc.advise(assessed(tmp_path, with_effort(simulate(np.linspace(0.05, 0.7, 20)))))
    assert advice.catch == advice.assessment.msy < advice.scenarios.loc["fmsy", "catch"]
    assert "never been fished down" in warnings(advice)


def test_the_caution_speaks_of_a_large_rise_and_of_a_doubtful_cut(tmp_path):
    rise = yc.advise(assessed(tmp_path, with_effort(simulate(np.linspace(0.05, 0.3, 20)))))
    assert "far above the recent catch" in rise.caution
    falling = np.linspace(2, 0.5, 30) * np.random.default_rng(1).lognormal(0, 0.15, 30)
    cut = yc.advise(assessed(tmp_path, {"year": TRUTH.years, "catch": np.full(30, 500), "cpue": falling}, "fox"))
    assert cut.catch < 500
    assert "less than the recent catch of 500 tonnes" in cut.caution


@pytest.mark.parametrize(("seed", "shape"), [(3, "schaefer"), (1, "fox")])
def test_an_index_that_tells_nothing_gives_no_status_and_no_increase(tmp_path, seed, shape):
    """The second has a chance optimum with small errors, at an MSY of over twice the highest catch."""
    noise = np.random.default_rng(seed).lognormal(0, 0.15, 60)[30:]
    advice = yc.advise(assessed(tmp_path, {"year": TRUTH.years, "catch": TRUTH.catch, "cpue": noise}, shape))
    assert advice.status == "The stock's status is unknown."
    assert advice.catch == pytest.approx(TRUTH.catch[-3:].mean())


def test_an_interim_catch_that_the_stock_cannot_give(tmp_path):
    with pytest.raises(yc.InputError, match=r"production\.dynamic\.interim"):
        yc.advise(assessed(tmp_path, with_effort(TRUTH), dynamic={"interim": 1e6}))


def test_the_stock_at_bmsy_stays_there_under_fmsy():
    assert next_year(Dynamics(MSY, FMSY, 1.5, 1.0), MSY / FMSY, f=FMSY) == pytest.approx((MSY, MSY / FMSY))


@pytest.mark.long
def test_the_warnings_of_bias_come_only_with_their_cause(tmp_path):
    signs = ("Effort rises", "only fallen", "opposite ways")
    assert not any(sign in warnings(assessed(tmp_path, with_effort(TRUTH))) for sign in signs)
    cycle = np.resize([0.6, 1.0, 1.4], 30)  # of catchability, which the effort follows
    truth = simulate(ONE_WAY * cycle**2)
    assert signs[0] in warnings(assessed(tmp_path, with_effort(truth) | {"effort": truth.effort / cycle}))
    assert signs[1] in warnings(assessed(tmp_path, with_effort(simulate(ONE_WAY))))
    assert signs[2] in warnings(assessed(tmp_path, with_effort(TRUTH) | {"survey": 1 / TRUTH.rate}))


@pytest.mark.long
def test_the_interval_of_msy_holds_the_truth():
    rng, held = np.random.default_rng(2), []
    for _ in range(200):
        fit = fit_biomass(TRUTH.catch, TRUTH.rate * rng.lognormal(0, 0.2, (1, 30)), 2.0, 1.0)
        (error,) = log_errors(fit, lambda dynamics: np.array([dynamics.msy]))
        held.append(abs(np.log(fit.dynamics.msy / MSY)) < 1.703 * error)  # Student's t, with 27 degrees of freedom
    assert 0.83 < np.mean(held) < 0.97
