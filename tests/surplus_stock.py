"""A simulated stock without ages. It is integrated apart from the models, and driven by F where they take the catch."""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp

MSY, FMSY, CATCHABILITY = 1000.0, 0.25, 0.002
FIRST_YEAR = 1990
# F over Fmsy in each of 30 years.
DOWN_AND_UP = np.interp(np.arange(30), [0, 12, 17, 22, 29], [0.1, 2.0, 2.0, 0.7, 0.7])
ONE_WAY = np.linspace(0.1, 1.8, 30)


@dataclass(frozen=True)
class Truth:
    years: np.ndarray
    catch: np.ndarray
    effort: np.ndarray
    rate: np.ndarray
    last_biomass: float  # over Bmsy


def simulate(relative_f=DOWN_AND_UP, shape="schaefer", process_sd=0.0, rng=None):
    """From the unfished stock. `process_sd` is that of the log of a shock to the biomass at each year's start."""
    bmsy = MSY / FMSY
    unfished = bmsy * (2 if shape == "schaefer" else np.e)

    def change(_, state, f):
        biomass = state[0]
        growth = 2 * (1 - biomass / unfished) if shape == "schaefer" else np.log(unfished / biomass)
        return [biomass * (FMSY * growth - f), f * biomass]

    biomass, catch = unfished, []
    for f in FMSY * relative_f:
        if process_sd:
            biomass *= rng.lognormal(-(process_sd**2) / 2, process_sd)
        biomass, taken = solve_ivp(change, (0, 1), [biomass, 0], args=(f,), rtol=1e-8).y[:, -1]
        catch.append(taken)
    effort, catch = FMSY * relative_f / CATCHABILITY, np.array(catch)
    return Truth(FIRST_YEAR + np.arange(len(catch)), catch, effort, catch / effort, biomass / bmsy)


def write_table(path, columns, delimiter=","):
    """NaN is an empty cell, and semicolons bring decimal commas."""
    rows = [[f"{value:.8g}".replace("nan", "") for value in row] for row in zip(*columns.values(), strict=True)]
    body = "\n".join(delimiter.join(row) for row in rows)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"{delimiter.join(columns)}\n{body.replace('.', ',') if delimiter == ';' else body}\n", "utf-8")
    return path
