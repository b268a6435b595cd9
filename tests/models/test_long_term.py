"""The long-term simulation alone, on EqSim's own inputs for plaice."""

import numpy as np
import pytest
from eqsim import GRID, MEAN_RECRUITS, conditions, eqsim_file, futures, pairs
from support import column, read_rows, simple_biology

from yearclass.models.dynamics import Biology
from yearclass.models.long_term import Conditions, Futures, simulate, yield_of
from yearclass.models.noise import Draws, lag_one_correlation
from yearclass.models.per_recruit import per_recruit
from yearclass.models.stock_recruit import Curve, Mixture

ONES, FIRST = np.ones((200, 1)), np.zeros((200, 1), dtype=int)


def one_year(biology):
    return Biology(**{name: own[None] for name, own in vars(biology).items()})


@pytest.mark.parametrize(("run", "error", "trigger"), [("msy", 0.212, 0), ("rule", 0.212, 274_400), ("no_error", 0, 0)])
@pytest.mark.shared
def test_risk_at_each_f_from_eqsims_curves(run, error, trigger):
    rows, (ssb, recruits) = read_rows(eqsim_file("sr_draws_seed1.csv")), pairs()
    a, b, log_sd = (column(eqsim_file("sr_draws_seed1.csv"), name) for name in ("a", "b", "cv"))
    model = np.array([row["model"] for row in rows])
    curves = Mixture(a, np.where(model == "Segreg", b, np.inf), b * (model == "Ricker"), b * (model == "Bevholt"))
    draws = Draws(
        curves, model, log_sd, lag_one_correlation(np.log(recruits[:, None] / curves.recruits(ssb[:, None])).T), None
    )
    steps = simulate(conditions(), futures(draws, np.random.default_rng(0), error), GRID[::2], trigger)
    ours = np.mean([(step.ssb < 196_000).mean(axis=-1) for step in steps if step.year.index >= 150], axis=0)
    risks = [row for row in read_rows(eqsim_file("risk_by_f.csv")) if (row["seed"], row["run"]) == ("1", run)]
    assert ours == pytest.approx([float(row["p_below_blim"]) for row in risks][::2], abs=0.02)


@pytest.mark.parametrize(("trigger", "lasting"), [(0, 21), (274_400, 41)])
@pytest.mark.shared
def test_without_randomness(trigger, lasting):
    """At the Fs that the stock outlasts. One that is still falling shows how EqSim starts, which differs."""

    def recent(name):
        return column(eqsim_file("input_at_age.csv"), name)[-100:].reshape(10, 10).mean(axis=0)

    varying = conditions()
    biology = simple_biology(
        10, **vars(varying.mean_biology) | {"landed_share": recent("landings_n") / recent("catch_n")}
    )
    steady = Conditions(one_year(biology), varying.selectivity.mean(axis=0, keepdims=True), True, 1, MEAN_RECRUITS)
    kept = list(
        simulate(steady, Futures(Curve("segreg", 4.175, 241_000), ONES, ONES, FIRST, FIRST), GRID[:lasting], trigger)
    )[150:]
    rows = [row for row in read_rows(eqsim_file("deterministic_by_f.csv")) if float(row["btrigger"]) == trigger]
    for variable, values in (
        ("ssb", [step.ssb for step in kept]),
        ("landings", [yield_of(step, "landings") for step in kept]),
    ):
        expected = [float(row["value"]) for row in rows if row["variable"] == variable]
        assert np.median(values, axis=0)[:, 0] == pytest.approx(expected[:lasting], rel=1e-6), variable


@pytest.mark.parametrize("lag", [0, 1, 3])
@pytest.mark.parametrize("plus_group", [True, False])
def test_a_steady_run_ends_at_the_equilibrium_of_its_triggered_f(lag, plus_group):
    biology = simple_biology(f_before_spawning=0.6, m_before_spawning=0.6)
    selectivity = np.array([0.2, 0.7, 1, 1, 1, 1])
    curve = Curve("bevholt", 1500.0, 300.0)
    steady = Conditions(one_year(biology), selectivity[None], plus_group, lag, 1000.0)
    *_, last = simulate(steady, Futures(curve, ONES, ONES, FIRST, FIRST), np.array([0.6]), trigger=2500)
    fbar, ssb = last.f[0, 0, -1], last.ssb[0, 0]
    assert fbar == pytest.approx(0.6 * ssb / 2500, rel=1e-5)
    assert ssb == pytest.approx(
        curve.equilibrium_ssb(per_recruit(fbar * selectivity, biology, "plus_group" if plus_group else "annual").ssb),
        rel=1e-8,
    )
