"""North Sea cod in the management strategy evaluation of ICES WKNSMSE (2019): rule A, in the long term."""

from dataclasses import replace
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from sam_futures import cod_loop_settings, simulator_for
from support import run_steps, shared, write_settings

from yearclass.analysis.risk.closed_loop.trials import Trial
from yearclass.analysis.risk.closed_loop.truth.recruitment import TrueCurves
from yearclass.models.closed_loop.performance import AssessmentError, periods, statistics
from yearclass.models.closed_loop.true_stocks import TrueStocks
from yearclass.models.cohort import Population
from yearclass.models.dynamics import next_numbers
from yearclass.models.risk import taking
from yearclass.models.stock_recruit import Curve

pytestmark = pytest.mark.shared

RULES = [(0.31, 150_000), (0.38, 170_000), (0.45, 150_000)]
BLIM = 107_000
ALL = range(1000)
SHORTCUT = AssessmentError(bias=0.0, sd=0.1066, autocorrelation=0.25)
# SSB, catch, mean F, Prob1, Prob3 and change, recomputed from replicates.csv by a separate program
RECOMPUTED = {
    ("0.31", "shortcut"): (196_100, 51_510, 0.308, 0.002, 0.005, 0.135),
    ("0.31", "perfect"): (197_000, 51_540, 0.309, 0.001, 0.002, 0.080),
    ("0.38", "shortcut"): (168_700, 53_110, 0.359, 0.013, 0.019, 0.201),
    ("0.38", "perfect"): (167_500, 52_630, 0.362, 0.002, 0.005, 0.120),
    ("0.45", "shortcut"): (142_600, 52_940, 0.416, 0.092, 0.105, 0.241),
    ("0.45", "perfect"): (141_800, 52_190, 0.420, 0.040, 0.052, 0.148),
}


def reference(name):
    return pd.read_csv(shared("reference", "closed-loop", "cod2018", name))


def given_stocks(stock):
    """Those of replicates.csv, and their curves. What the loop does not read of their past is NaN."""
    table = reference("replicates.csv")

    def columns(prefix):
        return table.filter(regex=f"^{prefix}").to_numpy()

    numbers, f = np.full((2, len(table), *stock.catch_numbers.shape), np.nan)
    slope, break_point, residuals = table["slope"].to_numpy(), table["breakpoint"].to_numpy(), columns("residual")
    numbers[:, -20:, 0] = (slope * break_point)[:, None] * np.exp(residuals[:, :-1])
    numbers[:, -1] = columns("n2017_")
    f[:, -5:] = columns(r"f\d").reshape(len(table), 5, -1)
    past = Population(numbers, f)

    survival_sd = np.tile(columns("sd_survival"), len(stock.ages))
    z = f[:, -1] + stock.biology.natural_mortality[-1]
    later = next_numbers(numbers[:, -1], z, table["recruits2018"].to_numpy(), plus_group=True)
    later[:, 1:] *= np.random.default_rng(2018).lognormal(0, survival_sd[:, 1:])
    stocks = TrueStocks(past, stock.summarise(past)["ssb"], later, survival_sd, None, ())
    positions = np.arange(1998, 2019) - stock.years[0]
    return stocks, TrueCurves(Curve("segreg", slope, break_point), 1, positions, residuals, None)


def run_in_the_study_s_order(simulator, trial):
    """The study finds the F that takes the TAC, and the catch, before that year's noise in survival. We do so after."""
    survival = simulator.world("base", ALL).survival

    def taking_before_the_noise(year, *others):
        return taking(replace(year, survivors=year.survivors / survival[year.index]), *others)

    with mock.patch("yearclass.models.closed_loop.loop.taking", taking_before_the_noise):
        run = simulator.run(trial, ALL, SHORTCUT)
    return replace(run, catch=np.where(run.capped, run.catch, run.tac))


@pytest.fixture(scope="module")
def simulator():
    """With those stocks in place of its own draws."""
    simulator = simulator_for(cod_loop_settings(RULES))
    stocks, curves = given_stocks(simulator.case.stock)
    simulator._stocks[ALL] = stocks
    with mock.patch.object(TrueCurves, "of", return_value=curves):
        simulator.world("base", ALL)
    return simulator


def long_term(run):
    return pd.Series(statistics(run, periods(20)["long"], BLIM))


@pytest.mark.parametrize(("rule", "estimator"), RECOMPUTED)
def test_the_recomputed_rows(simulator, rule, estimator):
    trial, expected = Trial(simulator.rules[rule], estimator), RECOMPUTED[rule, estimator]
    found = long_term(run_in_the_study_s_order(simulator, trial))
    assert found[["ssb", "catch", "fbar"]].tolist() == pytest.approx(expected[:3], rel=0.02)
    assert found[["prob1", "prob3", "change"]].tolist() == pytest.approx(expected[3:], abs=0.015)


def test_our_order_is_the_riskier(simulator):
    """A fleet that takes its tonnes from the stock as it really is fishes harder when survival was poor."""
    trial = Trial(simulator.rules["0.45"], "perfect")
    ours, theirs = simulator.run(trial, ALL, None), run_in_the_study_s_order(simulator, trial)
    assert long_term(ours)["prob1"] > long_term(theirs)["prob1"]
    assert long_term(ours)["ssb"] == pytest.approx(long_term(theirs)["ssb"], rel=0.02)


def test_the_closed_fishery(simulator):
    run = run_in_the_study_s_order(simulator, Trial(simulator.rules["closed"], "perfect"))
    assert long_term(run)["ssb"] == pytest.approx(699_300, rel=0.02)


@pytest.mark.long
@pytest.mark.parametrize(("target_f", "trigger"), RULES)
def test_the_published_rows_with_sam_in_the_loop(tmp_path, target_f, trigger):
    """From the raw files, with our own fit and draws. Each rule takes about seven minutes."""
    write_settings(tmp_path, cod_loop_settings([(target_f, trigger)]))
    run_steps(tmp_path, "closed_loop")
    performance = pd.read_csv(tmp_path / "results/fish/closed_loop/performance.csv", dtype={"rule": str})
    found = performance.set_index(["rule", "period"]).loc[str(target_f), "long"]
    rows = reference("published.csv").set_index(["model", "rule", "stability", "ftarget", "btrigger"]).sort_index()
    published = rows.loc["base", "A", 0, target_f, trigger].squeeze()

    assert found["estimator"] == "full"
    assert found["failed"] < 0.001
    for name in ("ssb", "catch", "fbar"):
        assert found[name] == pytest.approx(published[f"{name}_long"], rel=0.04)
    for name in ("prob1", "prob3"):
        assert found[name] == pytest.approx(published[f"{name}_long"], abs=0.02)
