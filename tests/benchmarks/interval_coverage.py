"""`make coverage`: how often the bootstrap's 90 % intervals hold the truth. See docs/methods/validation.md."""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial

os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.catch_error import to_exact_equation
from yearclass.analysis.assessment.methods.registry import tune
from yearclass.example.simulate import AGES, FBAR_AGES, simulate
from yearclass.inputs.stock import Stock
from yearclass.models.dynamics import catch_numbers
from yearclass.models.tuning.bootstrap import SampledCatch, bootstrap
from yearclass.notes import Notes
from yearclass.settings.assessment import Cohort, Tuning

STOCKS, REPLICATES = 200, 200
QUANTITIES = ("ssb", "fbar", "recruitment")
METHODS = ("xsa", "adapt", "survey", "cpue", "effort")
TRIALS = [
    *((method, "sampled") for method in METHODS),
    ("xsa", "exact"),
    *((method, "resampled") for method in METHODS),
]


@cache
def catch_cv():
    """By age: the scatter of the sampled catches about the true ones, in other stocks than those of the trials."""
    errors = []
    for seed in range(1001, 1021):
        sampled, exact = simulate(seed), simulate(seed, noise=0)
        errors.append((sampled.landings + sampled.discards) / (exact.landings + exact.discards))
    return np.concatenate(errors).std(axis=0)


def trial(method, catches, seed):
    """Whether each quantity's interval holds the truth in each year, and how many refits failed."""
    simulation = simulate(seed)
    truth, biology = simulation.truth, simulation.biology
    catch = simulation.landings + simulation.discards
    if catches == "exact":
        catch = catch_numbers(truth.numbers, truth.f, biology.natural_mortality)
    stock = Stock(simulation.years, AGES, True, FBAR_AGES, catch, biology, simulation.fleets)
    case = Case(stock, Cohort(), Tuning(method=method))
    tuned = tune(case, Notes())
    fit = tuned.fit
    assert fit.converged, (method, seed)
    sampled = SampledCatch(catch, catch_cv()) if catches == "resampled" else None
    batches = list(bootstrap(fit, REPLICATES, seed, catch=sampled))
    converged = np.concatenate([batch.converged for batch in batches])
    factors = to_exact_equation(case, tuned) if sampled else {}
    covered = []
    for name in QUANTITIES:
        values = np.concatenate([stock.summarise(batch.population)[name] for batch in batches])[converged]
        (low, high), true = (
            np.quantile(values * factors.get(name, 1), [0.05, 0.95], axis=0),
            stock.summarise(truth)[name],
        )
        covered.append((low <= true) & (true <= high))
    return covered, (~converged).sum()


def main(stocks=STOCKS, only=None):
    """`only` picks one kind of catches."""
    last_year = "SSB | Fbar | Recruitment"
    print(f"| Method | Catches | {last_year} | SSB ten years earlier | Worst year's {last_year} | Failed refits |")
    with ProcessPoolExecutor() as pool:
        for method, catches in TRIALS:
            if only not in (None, catches):
                continue
            covered, failed = zip(*pool.map(partial(trial, method, catches), range(1, int(stocks) + 1)), strict=True)
            share = 100 * np.mean(covered, axis=0)
            cells = " | ".join(f"{value:.1f}" for value in (*share[:, -1], share[0, -11], *share.min(axis=1)))
            print(f"| `{method}` | {catches} | {cells} | {sum(failed)} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
