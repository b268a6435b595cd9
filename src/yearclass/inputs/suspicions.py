"""Values that look wrong: typing slips, zeros that may stand for missing values, and odd units.

Nothing is changed, since only the analyst can tell.
"""

import warnings

import numpy as np

from yearclass.errors import Problems
from yearclass.inputs.cells import describe, place
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Cells, Fleet
from yearclass.models.arrays import Array, IntArray, Mask, ratio
from yearclass.notes import Notes
from yearclass.wording import rounded, spans, whole

# A misplaced decimal mark is a factor of 10. A slip must also stand far outside its series' usual scatter.
_SLIP_FACTOR = 5.0
_ONE_SIDED_FACTOR = 7.0  # in the last year, where a strong year class looks the same
_SLIP_SCATTERS = 5.0
_NEIGHBOURS = 3  # years on either side
_UNIT_JUMP = 50.0
_MOST_SHOWN = 4
_HEAVIEST_FISH = 1500.0  # kg
_LARGEST_CATCH = 15e6  # tonnes; no stock has given more
_NOTICEABLE = 0.002  # of a year's catch numbers


def check_values(given: dict[str, Cells], counts: dict[str, Array], notes: Notes) -> None:
    """`counts` gives, for each quantity of mean weights, the numbers of fish that they describe."""
    for name, cells in given.items():
        kind = QUANTITIES[name].kind
        if kind == "numbers":
            _check_numbers(cells, name != "discards_numbers", notes)
        elif kind in ("weights", "rate"):
            ratios = _from_other_years(cells.values)
            _report_slips(cells, ratios, _is_slip(ratios) & (counts.get(name, 1) > 0), "nearby years", notes)
        elif name == "maturity" and (falls := np.diff(cells.values, axis=1, prepend=0) < -0.5).any():
            notes.warn(
                f"{place(cells, falls)}: maturity falls by more than a half for {describe(cells, falls)}. Check for a "
                "slip."
            )


def check_magnitudes(given: dict[str, Cells], tonnes: Array, notes: Notes, problems: Problems) -> None:
    weights = {
        name: cells for name, cells in given.items() if QUANTITIES[name].kind == "weights" and (cells.values > 0).any()
    }
    for cells in weights.values():
        if (heaviest := np.nanmax(_median(cells.values, axis=0))) > _HEAVIEST_FISH:
            notes.warn(
                f"{cells.source}: fish weigh up to {whole(heaviest)} kg. If these are grams, say so.",
                "data.units.weights",
            )
    caught = weights.get("catch_weights") or weights.get("landings_weights")
    for cells in weights.values():
        if caught and abs(gap := _median(_log(cells.values) - _log(caught.values))) > np.log(_UNIT_JUMP):
            problems.add(
                f"{place(cells, cells.values > 0)}: these weights are about {rounded(np.exp(gap))} times those of "
                f"{caught.source}. Give both in one unit."
            )
    if tonnes.max() > _LARGEST_CATCH:
        notes.warn(
            f"The catch reaches {whole(tonnes.max())} tonnes, more than any fishery has taken. Check the units.",
            "data.units",
        )


def check_fleet(fleet: Fleet, years: IntArray, notes: Notes) -> None:
    outside = np.setdiff1d(fleet.years, years)
    cells = fleet.matrix.on(fleet.years, np.zeros(1, dtype=np.int64) if fleet.ages is None else fleet.ages)
    if outside.size == len(fleet.years):
        notes.warn(
            f"{place(cells, cells.lines > 0)}: {fleet.name} covers {spans(fleet.years)}, outside the stock's "
            f"{spans(years)}."
        )
    elif outside.size:
        notes.assume(f"{fleet.name} has values for {spans(outside)}, outside the stock's years, which are not used.")
    for rows, what in (
        ((fleet.catch == 0).all(axis=1) & (fleet.effort > 0), "has only zeros, which may stand for missing values"),
        ((fleet.effort == 0) & (fleet.catch > 0).any(axis=1), "has a catch but no effort, so its index is missing"),
    ):
        if rows.any():
            notes.warn(
                f"{place(cells, rows[:, None] & (cells.lines > 0))}: in {spans(fleet.years[rows])}, {fleet.name} "
                f"{what}."
            )
    # Effort may well jump; the catch rate should not.
    level = np.exp(_median(_log(fleet.index) - _median(_log(fleet.index), axis=0), axis=1))
    if (jumps := _is_slip(_from_other_years(level[:, None]))).any():
        notes.warn(
            f"{place(cells, jumps & (cells.lines > 0))}: the whole index of {fleet.name} is far from nearby years in "
            f"{spans(fleet.years[jumps[:, 0]])}. Check its effort and units."
        )


def _check_numbers(cells: Cells, follows_cohorts: bool, notes: Notes) -> None:
    values = cells.values
    yearly = np.nansum(values, axis=1, keepdims=True)
    everywhere = np.ones(values.shape, dtype=bool)
    if (jumps := np.abs(_from_other_years(yearly)) > np.log(_UNIT_JUMP)).any():
        notes.warn(
            f"{place(cells, jumps & everywhere)}: the numbers of {spans(cells.years[jumps[:, 0]])} differ from nearby "
            f"years by a factor of more than {_UNIT_JUMP:g}. Check their unit."
        )
    if not follows_cohorts:
        return
    if (empty := (values == 0).all(axis=1, keepdims=True) & everywhere).any():
        notes.warn(
            f"{place(cells, empty)}: nothing was caught in {describe(cells, empty)}. Write NA if the catch is unknown."
        )
    repeated = np.append(False, (values[1:] == values[:-1]).all(axis=1) & (yearly[1:, 0] > 0))[:, None] & everywhere
    if repeated.any():
        notes.warn(
            f"{place(cells, repeated)}: the numbers of {describe(cells, repeated)} repeat the year before exactly."
        )
    usual = _median(np.where(values > 0, ratio(values, yearly), np.nan), axis=0)
    rarely_zero = (values == 0).mean(axis=0) < 0.25
    if (holes := (values == 0) & ~empty & (usual > _NOTICEABLE) & rarely_zero & (cells.ages > cells.ages[0])).any():
        notes.warn(
            f"{place(cells, holes)}: the catch is 0 for {describe(cells, holes)}, where fish are usually caught. That "
            "is taken as no catch; write NA if it is missing."
        )
    ratios = _from_cohort(values)
    slips = _is_slip(ratios) & (np.fmax(values, values * np.exp(-ratios)) > _NOTICEABLE * yearly)
    slips[-1] &= np.abs(ratios[-1]) > np.log(_ONE_SIDED_FACTOR)
    _report_slips(cells, ratios, slips, "its year class", notes)


def _report_slips(cells: Cells, log_ratios: Array, slips: Mask, against: str, notes: Notes) -> None:
    """One warning a year, for the latest few."""
    years = np.flatnonzero(slips.any(axis=1))
    for year in years[-_MOST_SHOWN:]:
        own = slips & (cells.years == cells.years[year])[:, None]
        factor = np.exp(max(log_ratios[own], key=abs))
        size = f"{rounded(factor)} times" if factor > 1 else f"1/{whole(round(1 / factor))} of"
        notes.warn(
            f"{place(cells, own)}: for {describe(cells, own)}, a value is {size} what {against} would suggest. Check "
            "for a slip."
        )
    if len(years) > _MOST_SHOWN:
        notes.warn(f"{cells.source} has more such values in {spans(cells.years[years[:-_MOST_SHOWN]])}.")


def _is_slip(log_ratios: Array) -> Mask:
    scatter = 1.48 * _median(np.abs(log_ratios), axis=0)
    return np.abs(log_ratios) > np.fmax(np.log(_SLIP_FACTOR), _SLIP_SCATTERS * scatter)


def _from_other_years(values: Array) -> Array:
    """The log of each value over the median of the same age in the years around it."""
    logs = _log(values)
    padded = np.pad(logs, ((_NEIGHBOURS, _NEIGHBOURS), (0, 0)), constant_values=np.nan)
    around = np.array(
        [padded[shift : shift + len(logs)] for shift in range(2 * _NEIGHBOURS + 1) if shift != _NEIGHBOURS]
    )
    return np.where(np.isfinite(around).sum(axis=0) >= 3, logs - _median(around, axis=0), np.nan)


def _from_cohort(values: Array) -> Array:
    """The log of each catch over what its cohort's catches a year before and after both imply.

    In the last year only the year before can tell. The youngest age, whose catch is erratic, is not relied on.
    """
    change = _log(values[1:, 1:]) - _log(values[:-1, :-1])
    change -= _median(change, axis=0)
    change -= np.nan_to_num(_median(change, axis=1))[:, None]
    before = np.pad(change, ((1, 0), (1, 0)), constant_values=np.nan)
    after = -np.pad(change, ((0, 1), (0, 1)), constant_values=np.nan)
    agreed = np.where(np.abs(before) < np.abs(after), before, after) * np.where(np.isnan(before), np.nan, 1)
    agreed[-1, 2:] = np.where(np.abs(agreed[-2, 1:-1]) > np.log(_SLIP_FACTOR), np.nan, before[-1, 2:])
    return np.where(before * after < 0, 0.0, agreed)


def _log(values: Array) -> Array:
    return np.log(np.where(values > 0, values, np.nan))


def _median(values: Array, axis: int | None = None) -> Array:
    """NaN where there is nothing to take the median of."""
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return np.asarray(np.nanmedian(values, axis=axis))
