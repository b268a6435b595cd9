"""A plus group that changes over the years, so that some years end at a younger age and their older cells are empty."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from yearclass.errors import SettingError
from yearclass.inputs.caveats import DOUBTFUL_READING
from yearclass.inputs.cells import place_of_years
from yearclass.inputs.checks.slips import positive_log
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Cells, Matrix
from yearclass.messages import Message, sentences
from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.notes import Notes
from yearclass.settings.data import Data

MIN_TRUE_AGES = 2
_NEAREST_YEARS = 5
_LONG_RUN = 3  # years
_LEAST_GROWTH, _LEAST_GROWTH_IN_SHORT_RUN = 1.2, 1.5  # of an age's catch when the older ones join it, to be told
_NOTICEABLE = 0.01  # of the catch numbers, at the older ages


def with_marked_plus_group(data: Data, matrices: dict[str, Matrix]) -> Data:
    """If the catch's own labels show a younger plus group in some years, `auto` is that age."""
    catch = matrices.get("catch_numbers") or matrices["landings_numbers"]
    age = catch.younger_plus_group
    if age is None or catch.years is None:
        return data
    first, last = data.years
    wanted = (catch.years >= (first or catch.years[0])) & (catch.years <= (last or catch.years[-1]))
    ends_at = _last_of(~np.isnan(catch.values[wanted]))
    assert catch.ages is not None
    age = min((int(end) for end in catch.ages[ends_at[ends_at >= 0]] if end >= age), default=age)
    if age == catch.ages[-1]:
        return data
    if data.plus_group == "auto":
        return data.model_copy(update={"plus_group": age})
    if data.plus_group is None or data.plus_group > age:
        raise SettingError(
            "data.plus_group",
            f"is {data.plus_group or 'null'}, but in some years {catch.source} ends at {age}+. Set it to {age}.",
        )
    return data


def last_given(catch: Cells) -> IntArray:
    """By year, the position of the oldest age that is not empty."""
    return _last_of(~np.isnan(catch.values))


def ends_early(catch: Cells) -> Mask:
    """By year, whether its oldest cells are empty, after enough ages for a plus group."""
    last = last_given(catch)
    return (last >= MIN_TRUE_AGES) & (last < len(catch.ages) - 1)


def _last_of(cells: Mask) -> IntArray:
    return np.where(cells, np.arange(cells.shape[1]), -1).max(axis=1)


def swollen_years(catch: Cells) -> Mask:
    """By year, whether the oldest age with a catch is as large as it would be with the older fish in it."""
    last_caught = _last_of(catch.values > 0)
    swollen = np.zeros(len(catch.years), dtype=bool)
    for position, rows in groupby(range(len(catch.years)), key=lambda row: int(last_caught[row])):
        run = list(rows)
        if MIN_TRUE_AGES <= position < len(catch.ages) - 1:
            swollen[run] = _is_swollen(catch.values, run, position, last_caught > position)
    return swollen


def _is_swollen(catch: Array, run: list[int], position: int, has_older: Mask) -> bool:
    """Each catch is set against its year class's a year before, so that a strong class is not taken for a sum."""
    year_before = np.append(np.nan, positive_log(catch[:-1, position - 1]))
    alone = positive_log(catch[:, position]) - year_before
    with_older = positive_log(np.nansum(catch[:, position:], axis=1)) - year_before
    compared = has_older & np.isfinite(alone)
    in_run = alone[run][np.isfinite(alone[run])]
    if not compared.any() or in_run.size == 0:
        return False
    older_share = np.nansum(catch[compared, position + 1 :], axis=1) / np.nansum(catch[compared], axis=1)
    growth = np.median(with_older[compared] - alone[compared])
    least_growth = _LEAST_GROWTH if len(run) >= _LONG_RUN else _LEAST_GROWTH_IN_SHORT_RUN
    if np.median(older_share) < _NOTICEABLE or growth < np.log(least_growth):
        return False
    # Sparse samples leave zeros in single years, but hardly in a stock whose older fish are otherwise always caught.
    if len(run) < _LONG_RUN and (~has_older).sum() > len(run):
        return False
    needed = 1 / 2 if len(run) >= _LONG_RUN else 3 / 4  # of the growth; a single year's ratio is noisy
    return bool(np.median(in_run) - np.median(alone[compared]) > needed * growth)


def with_older_ages(matrices: dict[str, Matrix], catch: Cells, plus: int, notes: Notes) -> dict[str, Matrix]:
    """Every table with values at all ages, in the years whose catch ends early but not before age `plus`.

    The last catch of such a year is shared among the older ages as in the nearest years that have them. The plus group
    sums it again, so the shares only weight the means of a table that still gives each age.
    """
    swollen = swollen_years(catch)
    last = np.where(swollen, _last_of(catch.values > 0), last_given(catch))
    summed = (swollen | ends_early(catch)) & (catch.ages[last] >= plus)
    if not summed.any():
        return matrices
    marked = any(matrix.younger_plus_group for matrix in matrices.values())
    _note_summed(catch, summed, swollen | marked, notes)
    last = np.where(summed, last, len(catch.ages) - 1)
    shares = _shares_of_last_catch(catch.values, last)
    completed = dict(matrices)
    for name, matrix in matrices.items():
        kind = QUANTITIES[name].kind
        if matrix.years is None or matrix.ages is None or kind in ("totals", "terminal"):
            continue
        if matrix.ages[-1] != catch.ages[-1] or matrix.ages[0] > plus:
            continue
        values = matrix.values.copy()
        nearest_rows = np.clip(matrix.years - catch.years[0], 0, len(catch.years) - 1)
        for row, catch_row in enumerate(nearest_rows):
            oldest = values[row, catch.ages[last[catch_row]] - matrix.ages[0] :]
            if kind == "numbers":
                _share_out(oldest, shares[catch_row, last[catch_row] :])
            else:
                _carry_on(oldest)
        completed[name] = replace(matrix, values=values)
    return completed


def _shares_of_last_catch(catch: Array, last: IntArray) -> Array:
    """`(year, age)`. Years with more ages come first, so that they can lend their shares to those with fewer."""
    catch = np.nan_to_num(catch)
    shares = np.zeros(catch.shape)
    for row in np.argsort(-last, kind="stable"):
        position = last[row]
        lenders = np.flatnonzero((last > position) & (catch[:, position:].sum(axis=1) > 0))
        nearest = lenders[np.argsort(np.abs(lenders - row), kind="stable")[:_NEAREST_YEARS]]
        if nearest.size == 0:
            shares[row, position] = 1.0
            continue
        at_age = catch[nearest, position:].sum(axis=0)
        shares[row, position:] = at_age / at_age.sum()
        catch[row, position:] = catch[row, position] * shares[row, position:]
    return shares


def _share_out(numbers: Array, shares: Array) -> None:
    if not (numbers[1:] > 0).any():
        numbers[:] = numbers[0] * shares


def _carry_on(means: Array) -> None:
    """An empty cell, or a 0, takes the value of the group that it was summed into."""
    for position in range(1, len(means)):
        if not means[position] > 0:
            means[position] = means[position - 1]


def _note_summed(catch: Cells, summed: Mask, evident: Mask, notes: Notes) -> None:
    taken = Message(
        "{place}: the oldest ages have no catch in {years:spans}, and are taken to be summed already into the last age "
        "that has one.",
        place=place_of_years(catch, summed),
        years=catch.years[summed],
    )
    doubtful = summed & ~evident
    if not doubtful.any():
        notes.assume(taken, "data.plus_group")
        return
    doubt = Message(
        "The catches of {years:spans} do not show that. If the cells are missing instead, the plus group's catch is "
        "too low there.",
        years=catch.years[doubtful],
    )
    notes.warn(sentences(taken, doubt), "data.plus_group")


def warn_of_swollen_years(catch: Cells, years: IntArray, notes: Notes) -> None:
    """`catch` is as `with_older_ages` left it, so any such years are still read as true ages."""
    swollen = swollen_years(catch) & np.isin(catch.years, years)
    if not swollen.any():
        return
    age = int(catch.ages[_last_of(catch.values > 0)[swollen].min()])
    notes.warn(
        Message(
            "{place}: the oldest ages have no catch in {years:spans}, and the age below them has too much. The plus "
            "group seems to have been younger then. If so, set data.plus_group to {age}.",
            place=place_of_years(catch, swollen),
            years=catch.years[swollen],
            age=age,
        ),
        "data.plus_group",
        severity="high",
        plain=DOUBTFUL_READING,
    )
