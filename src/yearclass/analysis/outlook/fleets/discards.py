"""What a new mesh, a minimum size or a minimum age does to the fish that each gear kills, lands and throws back.

The sorting is the forecast's. Here the catch holds only the fish that die, and weights are relative to its mean weight.
"""

from dataclasses import replace

import numpy as np

from yearclass.analysis.outlook.fleets.fishery import Fishery
from yearclass.models.arrays import Array, Mask, ratio
from yearclass.models.dynamics import Biology
from yearclass.models.gear_effects import Disposal
from yearclass.models.seasonal import Conditions
from yearclass.models.sorting import Sorting
from yearclass.settings.advice import GearChange
from yearclass.settings.fleets import BASE


def sorted_catch(fishery: Fishery, year: Conditions, position: int, name: str, under_age: Mask) -> Conditions:
    """Under the scenario `name`. Each gear throws back all that is `under_age`, `(gear, class)`."""
    survival = fishery.survival_in(name)
    f_factors, catches = [], []
    for gear, thrown_back in zip(fishery.gears, under_age, strict=True):
        catch = _as_sorted_today(fishery, gear, position)
        by_length = _by_length(fishery, name, gear, catch.landed_share, survival)
        f_factor = np.ones(len(fishery.ages))
        for sorting in (by_length, _by_age(thrown_back, survival)):
            f_factor = f_factor * sorting.f_factor(catch.landed_share)
            catch = sorting.applied_to(catch)
        f_factors.append(f_factor)
        catches.append(catch)
    disposal = Disposal(
        catch=np.array([catch.catch_weights for catch in catches]),
        landings=np.array([catch.landed_share * catch.landings_weights for catch in catches]),
        discards=np.array([(1 - catch.landed_share) * catch.discards_weights for catch in catches]),
    )
    return replace(year, catchability=year.catchability * np.array(f_factors)[:, None], disposal=disposal)


def sorted_as_today(fishery: Fishery, year: Conditions, position: int) -> Conditions:
    return sorted_catch(fishery, year, position, BASE, np.zeros((len(fishery.gears), len(fishery.ages)), dtype=bool))


def _as_sorted_today(fishery: Fishery, gear: str, position: int) -> Biology:
    """Only its landed share and its weights in the catch have a meaning. A study and a by-catch land everything."""
    all_landed = Biology(**dict.fromkeys(Biology.names(), np.ones(len(fishery.ages))))
    if not fishery.biologies or fishery.selection.of(gear).by_catch:
        return all_landed
    biology = fishery.biologies[position]

    def relative(weights: Array) -> Array:
        return np.nan_to_num(ratio(weights, biology.catch_weights, 1.0), nan=1.0).repeat(fishery.seasons)

    return replace(
        all_landed,
        landed_share=np.nan_to_num(biology.landed_share, nan=1.0).repeat(fishery.seasons),
        landings_weights=relative(biology.landings_weights),
        discards_weights=relative(biology.discards_weights),
    )


def _by_length(fishery: Fishery, name: str, gear: str, landed_share: Array, survival: float) -> Sorting:
    scenario = fishery.scenarios[name]
    mesh, minimum_size = scenario.mesh.get(gear), scenario.minimum_size.get(gear)
    if minimum_size is not None:
        fishery.selection.check_minimum_size(gear, minimum_size, f"{fishery.key_prefix}scenarios.{name}.minimum_size")
    sorting = fishery.selection.sorting(gear, GearChange(mesh=mesh, minimum_size=minimum_size), landed_share, survival)
    dying = np.array([1.0, 1 - survival])
    return replace(sorting, weights=sorting.weights * np.outer(dying, 1 / dying)[..., None])


def _by_age(thrown_back: Mask, survival: float) -> Sorting:
    """What was landed of those classes is now discarded, and part of it lives. What was discarded still is."""
    never, always = np.zeros(len(thrown_back)), np.ones(len(thrown_back))
    deaths = np.array([[always - thrown_back, never], [thrown_back * (1 - survival), always]])
    return Sorting(deaths, deaths)
