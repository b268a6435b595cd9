"""The whole catch at age and its landed share, from whichever of catch, landings and discards are given."""

from dataclasses import dataclass

import numpy as np

from yearclass.errors import InputError, Problems
from yearclass.inputs.cells import describe, require
from yearclass.inputs.records import Cells
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import biomass, split_catch
from yearclass.notes import Notes
from yearclass.settings.data import Data
from yearclass.wording import percent, spans

CATCH_QUANTITIES = frozenset(
    {
        "landed_share",
        *(f"{part}_{kind}" for part in ("catch", "landings", "discards") for kind in ("numbers", "weights")),
    }
)
_RATIO_YEARS = 5
_SUM_TOLERANCE = 0.01  # of a year's catch numbers
_UNWEIGHED_TOLERANCE = 0.001  # likewise


@dataclass(frozen=True)
class Catches:
    """All `(year, age)`. A share or a weight is NaN only where there are no such fish."""

    numbers: Array
    landed_share: Array
    catch_weights: Array
    landings_weights: Array
    discards_weights: Array

    def tonnes(self) -> dict[str, Array]:
        """By year, for the catch, the landings and the discards."""
        return {
            name.removesuffix("_weights"): biomass(numbers, getattr(self, name))
            for name, numbers in self.counts_by_weights().items()
        }

    def counts_by_weights(self) -> dict[str, Array]:
        """The numbers of fish that each matrix of mean weights describes."""
        landed, discarded = split_catch(self.numbers, self.landed_share)
        return {"catch_weights": self.numbers, "landings_weights": landed, "discards_weights": discarded}


def combine_catches(given: dict[str, Cells], data: Data, notes: Notes) -> Catches:
    """`given` holds matrices on the assessment's years and ages."""
    if "catch_numbers" in given:
        numbers = given["catch_numbers"].values
        share = _landed_share(given, notes)
    else:
        landings = given["landings_numbers"].values
        numbers = landings + _discards(given, data, notes)
        share = ratio(landings, numbers)
    if not (numbers > 0).any():
        raise InputError(f"{_counted_file(given).source}: every catch is zero. Check that this is the right file.")
    catches = _weigh(given, numbers, share, notes)
    if not catches.tonnes()["catch"].any():
        raise InputError(f"{_counted_file(given).source}: all these fish have a mean weight of 0. Correct the weights.")
    return catches


def _counted_file(given: dict[str, Cells]) -> Cells:
    return given.get("catch_numbers") or given["landings_numbers"]


def _discards(given: dict[str, Cells], data: Data, notes: Notes) -> Array:
    landings = given["landings_numbers"]
    if "discards_numbers" not in given:
        if "landed_share" in given:
            raise InputError(
                f"{given['landed_share'].source}: a landed share needs the numbers of the whole catch. Name them in "
                "the setting data.files.catch_numbers, or give discard numbers instead."
            )
        notes.assume("No discard numbers are given, so the landings are taken as the whole catch.")
        return np.zeros(landings.values.shape)
    discards = given["discards_numbers"]
    missing = np.isnan(discards.values)
    filled = np.where(missing, 0.0, discards.values)
    if not missing.any():
        return filled
    text = f"Discard numbers are missing for {describe(discards, missing)}"
    if data.missing_discards == "zero":
        notes.warn(
            f"{text} and are taken as zero. Any fish discarded then are absent from the catch, F and recruitment.",
            "data.missing_discards",
        )
        return filled
    for year, age in np.argwhere(missing):
        known = np.flatnonzero(~missing[:, age])
        nearest = known[np.argsort(np.abs(known - year), kind="stable")[:_RATIO_YEARS]]
        landed = landings.values[nearest, age].sum()
        filled[year, age] = landings.values[year, age] * ratio(discards.values[nearest, age].sum(), landed, 0.0)
    notes.warn(
        f"{text}. They are estimated from the landings, with each age's ratio of discards to landings in the "
        f"{_RATIO_YEARS} nearest years; an age with no such ratio gets none.",
        "data.missing_discards",
    )
    return filled


def _landed_share(given: dict[str, Cells], notes: Notes) -> Array:
    catch = given["catch_numbers"]
    landings = given.get("landings_numbers")
    discards = given.get("discards_numbers")
    if "landed_share" in given:
        source, share = given["landed_share"], given["landed_share"].values
    elif landings:
        source, share = landings, ratio(landings.values, catch.values)
    elif discards:
        source, share = discards, 1 - ratio(discards.values, catch.values)
    else:
        notes.assume("Landings and discards are not given apart, so the whole catch is taken as landed.")
        return np.where(catch.values > 0, 1.0, np.nan)

    bounded = np.clip(share, 0, 1)
    gap = np.abs(share - bounded) * catch.values
    if landings and discards:
        gap = np.fmax(gap, np.abs(landings.values + discards.values - catch.values))
    if (off := np.nansum(gap, axis=1) > _SUM_TOLERANCE * catch.values.sum(axis=1)).any():
        notes.warn(
            f"The numbers landed and discarded do not add up to those of {catch.source} in {spans(catch.years[off])}. "
            "The catch numbers are used, with a landed share between 0 and 1."
        )
    if (unknown := np.isnan(share) & (catch.values > 0)).any():
        notes.warn(f"{source.source} has no value for {describe(source, unknown)}, so that catch is taken as landed.")
    return np.where(catch.values > 0, np.where(unknown, 1.0, bounded), np.nan)


def _weigh(given: dict[str, Cells], numbers: Array, share: Array, notes: Notes) -> Catches:
    landed, discarded = split_catch(numbers, share)
    counts = {"catch": numbers, "landings": landed, "discards": discarded}
    stand_in = given.get("catch_weights") or given.get("landings_weights")
    if stand_in is None:
        raise InputError(
            f"{_counted_file(given).source}: these catches have no mean weights. Add a table called catch_weights, a "
            "file with type code 3 or 26, or SAM's cw.dat, or name it in the setting data.files.catch_weights."
        )
    if "catch_weights" not in given:
        del counts["catch"]
    weights = {}
    problems = Problems()
    for part, count in counts.items():
        matrix = given.get(f"{part}_weights", stand_in)
        weights[part] = matrix.values
        with problems.gather():
            require(matrix, count > 0, "the weight of fish that were caught")
        if f"{part}_weights" not in given and (counts["discards"] > 0).any():
            notes.warn(f"The {part} have no mean weights of their own, so those of {stand_in.source} are used.")
        unweighed = np.where(matrix.values == 0, count, 0.0)
        lost = ratio(unweighed.sum(axis=1), numbers.sum(axis=1), 0.0)
        if (serious := lost > _UNWEIGHED_TOLERANCE).any():
            notes.warn(
                f"{matrix.source} gives a weight of 0 to fish that were caught, for "
                f"{describe(matrix, (unweighed > 0) & serious[:, None])}: up to {percent(lost.max())}% of a year's "
                "numbers. The weight of the catch is too low there."
            )
    problems.raise_any()
    if "catch" not in weights:
        parts = sum(np.where(counts[part] > 0, counts[part] * weights[part], 0.0) for part in counts)
        weights["catch"] = np.where(counts["discards"] > 0, ratio(np.asarray(parts), numbers), weights["landings"])
    return Catches(numbers, share, weights["catch"], weights["landings"], weights["discards"])
