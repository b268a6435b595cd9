"""Which parameters of a fishery matter most: each is raised by a tenth in every year, and nothing is fitted again."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from yearclass.analysis.outlook.fleets.fishery import Change, Fishery
from yearclass.analysis.outlook.fleets.run import Run
from yearclass.models.arrays import Array, Mask, ratio
from yearclass.models.seasonal import Conditions, unfished

_RAISED = 1.1
_OUTCOMES = ["catch", "equilibrium_catch", "fecundity"]


def rank_parameters(base: Run) -> pd.DataFrame:
    """The change in per cent of the last year's outcomes, the largest first."""
    fishery = base.fishery
    starts_unfished = np.allclose(fishery.start, _unfished_start(fishery))
    base_outcomes = _outcomes(base)
    effects = {}
    for parameter, change in _changes(fishery).items():
        changed = fishery.changed(change)
        if starts_unfished:
            changed = replace(changed, start=_unfished_start(changed))
        effect = 100 * (ratio(_outcomes(Run(changed)), base_outcomes) - 1)
        effects[parameter] = effect.round(9)

    ranking = pd.DataFrame.from_dict(effects, orient="index", columns=_OUTCOMES)
    largest_effect = ranking.abs().max(axis="columns").fillna(0.0)
    order = largest_effect.sort_values(ascending=False, kind="stable").index
    return ranking.loc[order].reset_index(names="parameter")


def _unfished_start(fishery: Fishery) -> Array:
    return unfished(fishery.today).numbers[0]


def _outcomes(run: Run) -> Array:
    """The last year's catch, its catch at equilibrium, and the first index of fecundity if there is one."""
    last = len(run.years) - 1
    fecundity = np.nan
    if run.fishery.indices:
        first_index = next(iter(run.fishery.indices))
        fecundity = float(run.relative_fecundity(first_index, run.years[last], last))
    return np.array([run.years[last].catch.sum(), run.equilibrium(last).catch.sum(), fecundity])


def _changes(fishery: Fishery) -> dict[str, Change]:
    """By parameter. M and the weights are raised apart for the youngest third of the ages, and for the rest."""
    age_count = len(fishery.ages) // fishery.seasons
    dividing_age = int(fishery.ages[0]) + max(age_count // 3, 1)
    young = fishery.ages < dividing_age
    changes: dict[str, Change] = {
        "Recruitment": _raise_recruits,
        f"M under age {dividing_age}": partial(_raise_m, classes=young),
        f"M from age {dividing_age}": partial(_raise_m, classes=~young),
        f"Weight in the catch under age {dividing_age}": partial(_raise_weights, classes=young),
        f"Weight in the catch from age {dividing_age}": partial(_raise_weights, classes=~young),
    }
    for gear in fishery.gears:
        changes[f"Catchability of {gear}"] = partial(_raise_catchability, gears=np.array(fishery.gears) == gear)
    return changes


def _raise_recruits(year: Conditions) -> Conditions:
    return replace(year, recruits=year.recruits * _RAISED)


def _raise_m(year: Conditions, classes: Mask) -> Conditions:
    m = year.stock.m * np.where(classes, _RAISED, 1.0)
    return replace(year, stock=replace(year.stock, m=m))


def _raise_weights(year: Conditions, classes: Mask) -> Conditions:
    weights = year.stock.weights * np.where(classes, _RAISED, 1.0)
    return replace(year, stock=replace(year.stock, weights=weights))


def _raise_catchability(year: Conditions, gears: Mask) -> Conditions:
    return replace(year, catchability=year.catchability * np.where(gears, _RAISED, 1.0)[:, None, None])
