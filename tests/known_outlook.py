"""The outlook of the stock in `truth`, worked without the package's equations, and ways to ask the package for it."""

from dataclasses import replace

import numpy as np
import truth
from support import run_briefly, run_steps, simple_biology
from truth import MATURITY, WEIGHTS, YEARS, M

from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology

MESH = {"mesh": 100, "l50": 30, "selection_range": 8}
GROWTH = {"k": 0.25, "t0": -0.5, "linf": 70, "length_cv": 0}
GEARS = {"gears": {"Trawl": MESH, "Nets": {}}, "growth": GROWTH}


def outlook(folder, stock, until="forecast", fleets=("Trawl", "Nets", "Survey"), **settings):
    """The results of a project whose assessment recovers the truth."""
    project = truth.project(folder, stock, fleets, tuning={"method": "adapt"}, bootstrap={"replicates": 0}, **settings)
    return run_briefly(project) if until == "pages" else run_steps(project, until)


def in_memory(simulated):
    """The same stock and its true population, without files or an assessment."""
    weights = dict.fromkeys(("stock_weights", "catch_weights", "landings_weights", "discards_weights"), WEIGHTS)
    by_age = simple_biology(len(M), natural_mortality=M, maturity=MATURITY, **weights)
    biology = Biology(**{name: np.tile(values, (len(YEARS), 1)) for name, values in vars(by_age).items()})
    fleets = [
        Fleet(name, YEARS, ages, *season, effort, values)
        for name, (season, effort, ages, values) in simulated.fleets.items()
    ]
    fbar_ages = (int(simulated.ages[2]), int(simulated.ages[5]))
    stock = Stock(YEARS, simulated.ages, True, fbar_ages, simulated.catch, biology, tuple(fleets))
    return stock, Population(simulated.numbers, simulated.f)


def with_gears(stock, **shares):
    """With a catch by gear, in which each gear takes its share of the whole catch."""
    effort = np.ones(len(YEARS))
    gears = [
        Fleet(name, YEARS, stock.ages, 0, 1, effort, share * stock.catch_numbers) for name, share in shares.items()
    ]
    return replace(stock, gears=tuple(gears))


def catch_weight(numbers, f):
    return (numbers * f / (f + M) * (1 - np.exp(-f - M))) @ WEIGHTS


def aged(numbers, f, recruits):
    left = numbers * np.exp(-f - M)
    return np.array([recruits, *left[:-2], left[-2:].sum()])


def lifetime(f, m=M):
    numbers = np.exp(-np.concatenate([[0], np.cumsum(f + m)[:-1]]))
    return np.append(numbers[:-1], numbers[-1] / (1 - np.exp(-f[-1] - m[-1])))


def trawl_share(stock):
    return stock.fleets["Trawl"][3][-3:, 0] / stock.catch[-3:, 0] @ stock.f[-3:, 0] / stock.f[-3:, 0].sum()


def retained(mesh):
    lengths = 70 * (1 - np.exp(-0.25 * (np.arange(1, 10) + 1)))
    return 1 / (1 + 9 ** (-(lengths - 0.3 * mesh) / (0.08 * mesh)))


def row(table, **at):
    """The only row with these numbers."""
    matches = np.all([np.isclose(table[name], value) for name, value in at.items()], axis=0)
    (match,) = table[matches].to_dict("records")
    return match
