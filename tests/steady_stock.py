"""A simulated stock at the equilibrium of F = 0.5, without noise, whose closed loop has exact answers."""

import numpy as np
from support import QUICK, merged, write_settings
from truth import write_table

AGES = np.arange(1, 7)
YEARS = np.arange(2001, 2021)
M = 0.2
F = 0.5 * np.array([0.25, 0.5, 1, 1, 1, 1])
NUMBERS = 1000 * np.exp(-np.append(0, np.cumsum(F + M)[:-1]))
NUMBERS[-1] /= 1 - np.exp(-F[-1] - M)
CATCH = NUMBERS * F / (F + M) * (1 - np.exp(-F - M))
TONNES = float(CATCH @ AGES)


def project(folder, first_tac=TONNES, **settings):
    write_settings(folder, settings_of(folder, first_tac, **settings))
    return folder


def settings_of(folder, first_tac=TONNES, **settings):
    """Writes its files. Its true numbers and F are given as another model's, and the interim year takes its TAC."""
    for name, row in {"data/catch_numbers": CATCH, "model/n": NUMBERS, "model/f": F}.items():
        write_table(folder / f"{name}.csv", ["year", *AGES], ([year, *row.tolist()] for year in YEARS))
    weights = AGES.tolist()
    biology = {"natural_mortality": M, "maturity": [0, 0, 1, 1, 1, 1], "catch_weights": weights}
    base = {
        "data": {"path": "data", "plus_group": 6, "overrides": biology | {"stock_weights": weights}},
        "fbar_ages": [3, 5],
        "tuning": {"method": "external", "external": {"numbers": "model/n.csv", "fishing_mortality": "model/f.csv"}},
        "forecast": {"interim": {"basis": "tac"}},
        "reference_points": {"blim": 1000, "fmsy": 0.3},
        "advice": {"history": {2021: {"tac": first_tac}}},
        "closed_loop": {"estimator": "perfect", "replicates": 10, "years": 45, "rules": {"plan": {"target_f": 0.3}}},
        **QUICK,
    }
    return merged(base, settings)
