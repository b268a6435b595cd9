"""Laurec's other noise: a random alpha and beta, a curve fitted under a + b / S, and a widening catchability."""

import numpy as np
import pytest
import yaml
from scipy import optimize, stats
from studying import run_own_study
from support import ROOT, example_project, run_steps, simple_biology

from yearclass.analysis.studies.collapse import count_replicates, study_collapse
from yearclass.errors import InputError
from yearclass.models.collapse import Run, System, Variation, varied_curve
from yearclass.models.curve_likelihood import fit_by_likelihood, negative_log_likelihood
from yearclass.models.noise import Spread, fit_noise
from yearclass.models.stock_recruit import Curve, fit_curve
from yearclass.settings.studies import CollapseStudy

RICKER, SPREAD = Curve("ricker", 0.45, 0.0025), Spread(0.2, 72)
SYSTEM = System(simple_biology(), np.full(6, 0.1), Curve("ricker", 3.0, 0.002))


def simulated_pairs(curve, count, seed=1):
    random = np.random.default_rng(seed)
    ssb = np.exp(random.uniform(np.log(50), np.log(1200), count))
    sd = 0.2 + 72 / ssb
    return ssb, curve.recruits(ssb) * random.lognormal(-(sd**2) / 2, sd)


def study_settings(**changes):
    settings = yaml.safe_load((ROOT / "config/studies/laurec-stock-2.yaml").read_text(encoding="utf-8"))
    return settings | {"replicates": 200, "efforts": [900, 1400], "horizons": [10], "recovery": None} | changes


def with_pairs(ssb, recruits, **changes):
    settings = study_settings(cases={"noise": {"recruitment": True, "autocorrelation": "estimated"}}, **changes)
    del settings["stock"]["curve"], settings["stock"]["spread"]
    settings["stock"]["pairs"] = {"ssb": list(map(float, ssb)), "recruits": list(map(float, recruits))}
    return settings


def studied(settings):
    study = CollapseStudy(**settings)
    return study_collapse(study, count_replicates(study, 0, 1))


def test_random_alpha_and_beta_give_rickers_curve_with_each_years_own():
    shocks = np.random.default_rng(1).standard_normal((4, 6, 50))
    steps = list(Run(SYSTEM, Variation(alpha_sd=0.3, beta_sd=0.5), np.array([2.0]), shocks).steps(5))
    for year in range(1, 6):
        alpha = 3.0 * np.exp(0.3 * shocks[2, year] - 0.045)
        beta = 0.002 * np.exp(0.5 * shocks[3, year] - 0.125)
        parents = steps[year - 1].ssb[0]
        recruits = steps[year].year.numbers(steps[year].f)[0, :, 0]
        assert recruits == pytest.approx(alpha * parents * np.exp(-beta * parents), rel=1e-12)


def test_a_random_alpha_alone_is_the_usual_noise_with_a_constant_spread():
    shocks = np.random.default_rng(2).standard_normal((2, 21, 50))
    efforts = np.array([1.0, 5.0])
    *_, usual = Run(SYSTEM, Variation(Spread(0.4)), efforts, shocks).steps(20)
    *_, by_alpha = Run(SYSTEM, Variation(alpha_sd=0.4), efforts, np.concatenate([shocks, shocks])).steps(20)
    assert by_alpha.ssb == pytest.approx(usual.ssb, rel=1e-10)


def test_alpha_is_the_slope_and_beta_the_density_dependence_of_the_other_curves():
    ssb, alpha, beta = np.array([10.0, 80.0, 400.0]), np.array(1.5), np.array(2.0)
    beverton_holt = varied_curve(Curve("bevholt", 300.0, 100.0), alpha, beta)
    assert beverton_holt.recruits(ssb) == pytest.approx(4.5 * ssb / (1 + 0.02 * ssb))
    assert varied_curve(Curve("segreg", 3.0, 100.0), alpha, beta).recruits(ssb) == pytest.approx([45, 225, 225])


def test_the_spread_of_catchability_widens_as_the_stock_falls_and_its_mean_stays():
    shocks = np.random.default_rng(3).standard_normal((2, 1, 40_000))
    variation = Variation(catchability_sd=0.2, catchability_sd_power=0.5)
    for depletion, sd in ((1, 0.2), (1 / 4, 0.4), (1 / 25, 1.0), (1e-6, 2.0)):
        start = (SYSTEM.unfished_numbers * depletion, np.array([SYSTEM.unfished_ssb]))
        recruits = Curve("ricker", 3.0, 0.002).recruits(np.asarray(SYSTEM.unfished_ssb))
        parents = optimize.brentq(lambda s, r=recruits * depletion: SYSTEM.curve.recruits(s) - r, 0, 500)
        system = System(SYSTEM.biology, SYSTEM.catchability, SYSTEM.curve, start=(start[0], np.array([parents])))
        (step,) = Run(system, variation, np.array([1.0]), shocks).steps(0)
        log_factors = np.log(step.f[0, :, 0] / 0.1)
        assert log_factors.std() == pytest.approx(sd, rel=0.02)
        assert log_factors.mean() == pytest.approx(-(sd**2) / 2, abs=0.02 * sd)


def test_the_new_cases_leave_the_draws_of_the_others_as_they_are():
    both = {"both": {"recruitment": True, "catchability_sd": 0.2}}
    new = {"curve": {"alpha_sd": 0.5, "beta_sd": 0.3}, "wider": {"catchability_sd": 0.2, "catchability_sd_power": 0.5}}
    alone = studied(study_settings(cases=both)).collapse.survivors
    beside = studied(study_settings(cases=both | new)).collapse
    assert beside.survivors.query("case == 'both'").equals(alone)
    assert beside.critical["description"].iloc[1] == "A random alpha (s.d. 0.5) and a random beta (s.d. 0.3)"


@pytest.mark.long
def test_the_likelihood_recovers_a_known_curve_and_spread_where_least_squares_does_not():
    ssb, recruits = simulated_pairs(RICKER, 1500)
    curve, spread = fit_by_likelihood("ricker", ssb, recruits)
    assert [curve.a, curve.b] == pytest.approx([0.45, 0.0025], rel=0.04)
    assert [spread.a, spread.b] == pytest.approx([0.2, 72], rel=0.1)
    least_squares = fit_noise(fit_curve("ricker", ssb, recruits), ssb, recruits).mean_curve
    assert least_squares.a < 0.85 * 0.45


@pytest.mark.parametrize(
    "true", [RICKER, Curve("bevholt", 90, 150), Curve("segreg", 0.3, 250), Curve("depensatory", 0.9, 0.003, 0.005)]
)
def test_the_fit_is_the_optimum_of_a_likelihood_written_apart(true):
    ssb, recruits = simulated_pairs(true, 60)

    def misfit(logs):
        a, b, *parameters = np.exp(logs)
        sd = a + b / ssb
        mean = np.log(Curve(true.model, *parameters).recruits(ssb)) - sd**2 / 2
        return -stats.norm.logpdf(np.log(recruits), mean, sd).sum()

    start = np.log([value for value in (0.2, 72, true.a, true.b, true.c) if np.isfinite(value)])
    optimum = optimize.minimize(misfit, start, method="Nelder-Mead", options={"fatol": 1e-8, "maxfev": 5000})
    curve, spread = fit_by_likelihood(true.model, ssb, recruits)
    assert negative_log_likelihood(curve, spread, ssb, recruits) == pytest.approx(optimum.fun, abs=1e-4)


@pytest.mark.parametrize("model", ["ricker", "bevholt", "segreg", "constant"])
def test_under_a_constant_spread_it_is_least_squares_raised_to_the_mean(model):
    ssb, recruits = simulated_pairs(RICKER, 40)
    curve, _ = fit_by_likelihood(model, ssb, recruits, Spread(0.5))
    median = fit_curve(model, ssb, recruits)
    assert curve.recruits(ssb) == pytest.approx(median.recruits(ssb) * np.exp(0.125), rel=1e-5)


@pytest.mark.long
def test_a_study_fits_its_pairs_and_its_page_compares_the_fits(tmp_path):
    result = run_own_study(tmp_path, with_pairs(*simulated_pairs(RICKER, 300), curve_fit="likelihood"))
    least_squares, likelihood = (fit for _, fit in result.curve_fits.fits.iterrows())
    assert likelihood["status"] == "used"
    assert likelihood["critical_effort"] == result.collapse.critical["critical_effort"].iloc[0]
    assert likelihood["critical_effort"] == pytest.approx(1506.94, rel=0.03)  # that of the true curve
    assert likelihood["negative_log_likelihood"] < least_squares["negative_log_likelihood"]
    assert "Likelihood (used)" in (tmp_path / "results/quarto/studies/own/index.qmd").read_text("utf-8").replace(
        "\\", ""
    )


@pytest.mark.parametrize(
    ("settings", "problem"),
    [
        (study_settings(curve_fit="likelihood"), "has nothing to fit"),
        (with_pairs(np.arange(1, 9), np.arange(1, 9) ** 2), "do not determine a ricker curve"),
        (with_pairs(*simulated_pairs(Curve("ricker", 0.001, 0.0025), 30)), "Check their units"),
        (with_pairs(range(1, 9), range(1, 8)), "needs 8 values in recruits"),
        (study_settings(cases={"x": {"catchability_sd_power": 1}}), "needs a catchability_sd"),
        (study_settings(cases={"x": {"beta_sd": 0.2, "curve": {"model": "constant", "a": 50}}}), "has no beta"),
    ],
)
def test_settings_that_cannot_work_are_refused(tmp_path, settings, problem):
    with pytest.raises(InputError, match=problem):
        run_own_study(tmp_path, settings)


def test_an_assessed_stock_is_tried_on_the_curve_of_the_likelihood(tmp_path):
    cases = {"curve": {"alpha_sd": 0.4, "beta_sd": 0.2, "catchability_sd": 0.2, "catchability_sd_power": 0.5}}
    collapse = {"curve_fit": "likelihood", "cases": cases, "efforts": [1, 3], "horizons": [10], "recovery": None}
    collapse["spread"] = {"a": 0.1, "b": 15_000}
    simulation = run_steps(example_project(tmp_path, collapse=collapse), "simulation").simulation
    compared, used = (fit for _, fit in simulation.curve_fits.fits.iterrows())
    assert (used["method"], used["status"], used["spread_b"]) == ("likelihood", "used", 15_000)
    assert used["negative_log_likelihood"] < compared["negative_log_likelihood"] - 0.01
    assert simulation.facts.collapse.curve.b == pytest.approx(used["b"])
    assert simulation.collapse.critical["unfished_ssb"].iloc[0] == pytest.approx(used["unfished_ssb"])
    survivors = simulation.collapse.survivors
    assert (survivors["mean_ssb"] != survivors["deterministic_ssb"]).all()
