"""The whole catch at age and its landed share, from whichever of catch, landings and discards are given."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError, Problems
from yearclass.inputs.caveats import assumed_catches
from yearclass.inputs.cells import describe, require
from yearclass.inputs.places import on_line
from yearclass.inputs.records import Cells, Matrix
from yearclass.labels import CATCH_PARTS
from yearclass.messages import Message
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import biomass, split_catch
from yearclass.notes import Notes
from yearclass.settings.data import Data

CATCH_QUANTITIES = frozenset(
    {"catch_numbers", "landings_numbers", "discards_numbers", "landed_share"}
    | {"catch_weights", "landings_weights", "discards_weights"}
)
_RATIO_YEARS = 5
_HIGHEST_RATIO = 1.5  # of landings to the catch, that may be taken for rounding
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
        landed, discarded = split_catch(self.numbers, self.landed_share)
        return {
            "catch": biomass(self.numbers, self.catch_weights),
            "landings": biomass(landed, self.landings_weights),
            "discards": biomass(discarded, self.discards_weights),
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
    if data.for_sam or np.isnan(numbers).any():
        share = _share_of_unseen_catch(given, share)
    catches = _weigh(given, numbers, share, notes, whole=bool(data.for_sam))
    if not (numbers * catches.catch_weights > 0).any():
        raise InputError(f"{_counted_file(given).source}: all these fish have a mean weight of 0. Correct the weights.")
    return catches


def at_most_all_landed(share: Matrix, notes: Notes) -> Matrix:
    """Groups divide one rounded table by another for `lf.dat`, and SAM does not check it. Percentages stay an error."""
    too_high = share.values > 1
    if not too_high.any() or share.values[too_high].max() > _HIGHEST_RATIO:
        return share
    notes.warn(
        Message(
            "{place}: the landed share is above 1, up to {highest:g}, and is taken as 1.",
            place=on_line(share.source, int(share.lines[too_high].min())),
            highest=share.values[too_high].max(),
        ),
        severity="low",
    )
    return replace(share, values=np.minimum(share.values, 1.0))


def _share_of_unseen_catch(given: dict[str, Cells], share: Array) -> Array:
    """A statistical model has a catch even where none was counted. Its share is the file's, or its age's mean."""
    if "landed_share" in given:
        share = np.where(np.isnan(share), np.clip(given["landed_share"].values, 0, 1), share)
    mean_at_age = ratio(np.nansum(share, axis=0), np.isfinite(share).sum(axis=0), 1.0)
    return np.where(np.isnan(share), mean_at_age, share)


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
        notes.assume(
            Message("No discard numbers are given, so the landings are taken as the whole catch."), audience="manager"
        )
        return np.zeros(landings.values.shape)
    return _without_gaps(given["discards_numbers"], landings, data, notes)


def _without_gaps(discards: Cells, landings: Cells, data: Data, notes: Notes) -> Array:
    missing = np.isnan(discards.values) & ~np.isnan(landings.values)
    if not missing.any():
        return discards.values
    if data.missing_discards == "zero":
        filled = np.where(missing, 0.0, discards.values)
        message = Message(
            "Discard numbers are missing for {cells} and are taken as zero. Any fish discarded then are absent from "
            "the catch, F and recruitment.",
            cells=describe(discards, missing),
        )
    else:
        filled = filled_by_ratio(discards.values, landings.values)
        message = Message(
            "Discard numbers are missing for {cells}. They are estimated from the landings, with each age's ratio of "
            "discards to landings in the {count} nearest years; an age with no such ratio gets none.",
            cells=describe(discards, missing),
            count=_RATIO_YEARS,
        )
    notes.warn(message, "data.missing_discards", plain=assumed_catches(discards.years[missing.any(axis=1)]))
    return filled


def filled_by_ratio(discards: Array, landings: Array) -> Array:
    """It serves any two tables of numbers, of which the second is complete."""
    missing = np.isnan(discards)
    filled = discards.copy()
    for year, age in np.argwhere(missing):
        known = np.flatnonzero(~missing[:, age] & ~np.isnan(landings[:, age]))
        nearest = known[np.argsort(np.abs(known - year), kind="stable")[:_RATIO_YEARS]]
        discard_ratio = ratio(discards[nearest, age].sum(), landings[nearest, age].sum(), 0.0)
        filled[year, age] = landings[year, age] * discard_ratio
    return filled


def _landed_share(given: dict[str, Cells], notes: Notes) -> Array:
    catch = given["catch_numbers"]
    landings = given.get("landings_numbers")
    discards = given.get("discards_numbers")
    if "landed_share" in given:
        origin, share = given["landed_share"], given["landed_share"].values
    elif landings:
        origin, share = landings, ratio(landings.values, catch.values)
    elif discards:
        origin, share = discards, 1 - ratio(discards.values, catch.values)
    else:
        notes.assume(
            Message("Landings and discards are not given apart, so the whole catch is taken as landed."),
            audience="manager",
        )
        return np.where(catch.values > 0, 1.0, np.nan)

    _check_parts_add_up(catch, landings, discards, share, notes)
    unknown = np.isnan(share) & (catch.values > 0)
    if unknown.any():
        notes.warn(
            Message(
                "{file} has no value for {cells}, so that catch is taken as landed.",
                file=origin.source,
                cells=describe(origin, unknown),
            ),
            severity="low",
        )
    return np.where(catch.values > 0, np.where(unknown, 1.0, np.clip(share, 0, 1)), np.nan)


def _check_parts_add_up(
    catch: Cells, landings: Cells | None, discards: Cells | None, landed_share: Array, notes: Notes
) -> None:
    gap = np.abs(landed_share - np.clip(landed_share, 0, 1)) * catch.values
    if landings and discards:
        gap = np.fmax(gap, np.abs(landings.values + discards.values - catch.values))
    off = np.nansum(gap, axis=1) > _SUM_TOLERANCE * np.nansum(catch.values, axis=1)
    if off.any():
        notes.warn(
            Message(
                "The numbers landed and discarded do not add up to those of {file} in {years:spans}. The catch numbers "
                "are used, with a landed share between 0 and 1.",
                file=catch.source,
                years=catch.years[off],
            )
        )


def _weigh(given: dict[str, Cells], numbers: Array, share: Array, notes: Notes, *, whole: bool) -> Catches:
    """A `whole` stock keeps the gaps in its catch weights, which may be modelled."""
    stand_in = given.get("catch_weights") or given.get("landings_weights")
    if stand_in is None:
        raise InputError(
            f"{_counted_file(given).source}: these catches have no mean weights. Add a table called catch_weights, a "
            "file with type code 3 or 26, or SAM's cw.dat, or name it in the setting data.files.catch_weights."
        )
    landed, discarded = split_catch(numbers, share)
    counts = {"catch": numbers, "landings": landed, "discards": discarded}
    if "catch_weights" not in given:
        del counts["catch"]
    weights = {}
    problems = Problems()
    for part, count in counts.items():
        matrix = given.get(f"{part}_weights", stand_in)
        weights[part] = matrix.values
        if whole and "catch_weights" in given and (stand_in.values[numbers > 0] > 0).any():
            weights[part] = _with_catch_weights(matrix, stand_in, count, notes)
        else:
            with problems.gather():
                require(matrix, count > 0, "the weight of fish that were caught")
        if f"{part}_weights" not in given and (discarded > 0).any():
            notes.warn(
                Message(
                    "The {part} have no mean weights of their own, so those of {file} are used.",
                    part=CATCH_PARTS[part],
                    file=stand_in.source,
                )
            )
        _check_zero_weights(matrix, count, numbers, notes)
    problems.raise_any()
    if "catch" not in weights:
        tonnes = sum(np.where(count > 0, count * weights[part], 0.0) for part, count in counts.items())
        weights["catch"] = np.where(discarded > 0, ratio(np.asarray(tonnes), numbers), weights["landings"])
    return Catches(numbers, share, weights["catch"], weights["landings"], weights["discards"])


def _with_catch_weights(weights: Cells, catch_weights: Cells, count: Array, notes: Notes) -> Array:
    """SAM's fit does not use the weights of landings and discards, so groups leave gaps in them."""
    lacking = np.isnan(weights.values) & ~np.isnan(catch_weights.values)
    if (lacking & (count > 0)).any():
        notes.warn(
            Message(
                "{file} has no weight for {cells}, so that of the whole catch is used.",
                file=weights.source,
                cells=describe(weights, lacking & (count > 0)),
            ),
            severity="low",
        )
    return np.where(lacking & (count != 0), catch_weights.values, weights.values)


def _check_zero_weights(weights: Cells, count: Array, whole_catch: Array, notes: Notes) -> None:
    """`count` is the number of fish that the weights describe."""
    unweighed = np.where(weights.values == 0, count, 0.0)
    yearly_share = ratio(np.nansum(unweighed, axis=1), np.nansum(whole_catch, axis=1), 0.0)
    serious = yearly_share > _UNWEIGHED_TOLERANCE
    if serious.any():
        notes.warn(
            Message(
                "{file} gives a weight of 0 to fish that were caught, for {cells}: up to {share:percent}% of a year's "
                "numbers. The weight of the catch is too low there.",
                file=weights.source,
                cells=describe(weights, (unweighed > 0) & serious[:, None]),
                share=yearly_share.max(),
            )
        )
