"""`make coverage`: how often the bootstrap's 90 % intervals hold the truth. docs/validation.md holds the figures."""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import tune
from yearclass.example.simulate import AGES, FBAR_AGES, simulate
from yearclass.inputs.stock import Stock
from yearclass.models.dynamics import catch_numbers
from yearclass.models.tuning.bootstrap import bootstrap
from yearclass.notes import Notes
from yearclass.settings.assessment import Cohort, Tuning

STOCKS, REPLICATES = 200, 200
QUANTITIES = ("ssb", "fbar", "recruitment")
TRIALS = [*((method, "sampled") for method in ("xsa", "adapt", "survey", "cpue", "effort")), ("xsa", "exact")]


def trial(method, catches, seed):
    """Whether each quantity's interval holds the truth in each year, and how many refits failed."""
    simulation = simulate(seed)
    truth, biology = simulation.truth, simulation.biology
    catch = simulation.landings + simulation.discards
    if catches == "exact":
        catch = catch_numbers(truth.numbers, truth.f, biology.natural_mortality)
    stock = Stock(simulation.years, AGES, True, FBAR_AGES, catch, biology, simulation.fleets)
    fit = tune(Case(stock, Cohort(), Tuning(method=method)), Notes()).fit
    assert fit.converged, (method, seed)
    batches = list(bootstrap(fit, REPLICATES, seed))
    converged = np.concatenate([batch.converged for batch in batches])
    covered = []
    for name in QUANTITIES:
        values = np.concatenate([stock.summarise(batch.population)[name] for batch in batches])[converged]
        (low, high), true = np.quantile(values, [0.05, 0.95], axis=0), stock.summarise(truth)[name]
        covered.append((low <= true) & (true <= high))
    return covered, (~converged).sum()


def main(stocks=STOCKS):
    print("| Method | Catches | SSB | Fbar | Recruitment | SSB ten years earlier | Failed refits |")
    with ProcessPoolExecutor() as pool:
        for method, catches in TRIALS:
            covered, failed = zip(*pool.map(partial(trial, method, catches), range(1, int(stocks) + 1)), strict=True)
            share = 100 * np.mean(covered, axis=0)
            cells = " | ".join(f"{value:.1f}" for value in (*share[:, -1], share[0, -11]))
            print(f"| `{method}` | {catches} | {cells} | {sum(failed)} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
