"""EqSim's own inputs for plaice, as the long-term simulation takes them."""

import numpy as np
from support import column, shared

from yearclass.models.dynamics import Biology
from yearclass.models.long_term import Conditions, Futures
from yearclass.models.noise import advice_errors

GRID, MEAN_RECRUITS = np.arange(41) / 40, 1115702.79412


def eqsim_file(name):
    return shared("reference/ple4/eqsim", name)


def pairs():
    return (column(eqsim_file("input_ssb_rec.csv"), name) for name in ("ssb", "rec"))


def conditions():
    def recent(name):
        return column(eqsim_file("input_at_age.csv"), name)[-100:].reshape(10, 10)

    f, zero, landed = recent("harvest"), np.zeros((10, 10)), recent("landings_n") / recent("catch_n")
    biology = Biology(
        *map(recent, ("m", "mat", "stock_wt", "catch_wt")),
        landed,
        recent("landings_wt"),
        zero,
        zero,
        zero,
        zero,
        zero + 1,
    )
    return Conditions(biology, f / f[:, 1:6].mean(axis=1, keepdims=True), True, 1, MEAN_RECRUITS)


def futures(draws, random, advice_cv=0.212):
    shape = (200, len(draws.log_sd))
    errors = advice_errors(random.standard_normal(shape), advice_cv, 0.423)
    return Futures(
        draws.curves, draws.factors(random.standard_normal(shape)), errors, *random.integers(10, size=(2, *shape))
    )
