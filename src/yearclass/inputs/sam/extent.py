"""The years and ages of a stock that is read whole, and what its `model.cfg` says of them."""

from dataclasses import replace

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.caveats import OTHER_AGES, UNUSED_INDEX
from yearclass.inputs.cells import describe
from yearclass.inputs.extent.changing_plus_group import ends_early, last_given, swollen_years
from yearclass.inputs.extent.choices import MIN_YEARS, check_wanted_years, warn_of_later_years
from yearclass.inputs.places import on_line
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Cells, Fleet, Matrix
from yearclass.inputs.sam.cfg import Cfg
from yearclass.messages import Message, named_ages, sentences
from yearclass.models.arrays import IntArray
from yearclass.notes import Notes
from yearclass.settings.types import Auto
from yearclass.wording import named

_NEEDED_AT_EVERY_AGE = ("stock_weights", "natural_mortality", "maturity")


def catch_years(catch: Cells, wanted: tuple[int | None, int | None], notes: Notes) -> IntArray:
    """From the catch file's first row to its last catch, with any gaps."""
    with_data = check_wanted_years(catch, wanted)
    first = wanted[0] or int(catch.years[0])
    last = min(wanted[1] or int(with_data[-1]), int(with_data[-1]))
    years = np.arange(first, last + 1)
    if np.isin(years, with_data).sum() < MIN_YEARS:
        raise InputError(
            f"{catch.source}: an assessment needs at least {MIN_YEARS} years of catches. Add years to the files, or "
            "widen the setting data.years."
        )
    earlier = catch.years[catch.years < first]
    left_out = Message("It leaves out {years:spans}.", years=earlier) if earlier.size else None
    notes.assume(sentences(Message("The assessment covers {years:spans}.", years=years), left_out), "data.years")
    if last < with_data[-1]:
        warn_of_later_years(catch, with_data, last, notes)
    _note_missing_catches(catch, years, notes)
    return years


def _note_missing_catches(catch: Cells, years: IntArray, notes: Notes) -> None:
    since_first = catch.years >= years[0]
    unknown = np.isnan(catch.values).all(axis=1) & since_first
    if unknown.any():
        notes.assume(
            Message(
                "{file} has no catch at age for {years:spans}, so F in those years rests on the surveys and the model.",
                file=catch.source,
                years=catch.years[unknown],
            ),
            audience="manager",
        )
    if catch.years[-1] > years[-1] and unknown[catch.years > years[-1]].all():
        notes.assume(
            Message(
                "The retrospective counts back from {year}, the last year with a catch. SAM counts from the last row "
                "of {file}, so its Mohn's rho may differ.",
                year=int(years[-1]),
                file=catch.source,
            )
        )
    short = ends_early(catch) & ~swollen_years(catch) & np.isin(catch.years, years)
    if (short[1:] & short[:-1]).any():
        notes.warn(
            Message(
                "{file} has no value at its oldest ages in {years:spans}. If the plus group was younger then, set "
                "data.plus_group to {age}.",
                file=catch.source,
                years=catch.years[short],
                age=int(catch.ages[last_given(catch)[short].min()]),
            ),
            "data.plus_group",
        )
    cells = ~(catch.values > 0) & (np.isin(catch.years, years) & ~unknown)[:, None]
    if cells.any():
        notes.assume(
            Message(
                "{file} has catches that are 0 or missing, for {cells}. As in SAM, each counts as not observed.",
                file=catch.source,
                cells=describe(catch, cells),
            )
        )


def survey_years(
    fleets: list[Fleet],
    matrices: dict[str, Matrix],
    catch: Cells,
    years: IntArray,
    wanted: tuple[int | None, int | None],
    notes: Notes,
) -> IntArray:
    """The years before and after those of the catch that a survey adds to the model.

    They need biology, but the year after the last catch may borrow it. If `wanted` cuts the catches short, the surveys
    keep their lead over them.
    """
    if not fleets:
        return years[:0]
    with_values = np.concatenate([fleet.years[(fleet.index > 0).any(axis=1)] for fleet in fleets])
    earliest = wanted[0] or min(int(fleet.years[0]) for fleet in fleets)
    years_cut = int(catch.years[~np.isnan(catch.values).all(axis=1)][-1] - years[-1])
    latest = max(int(fleet.years[-1]) for fleet in fleets) - years_cut

    first, last = int(years[0]), int(years[-1])
    while first > earliest and _has_biology(matrices, first - 1):
        first -= 1
    while last < latest and (_has_biology(matrices, last + 1) or (last == years[-1] and last + 1 in with_values)):
        last += 1
    lost = [year for year in with_values if earliest <= year < first or last < year <= latest]
    if lost:
        notes.warn(
            Message(
                "The surveys of {years:spans} cannot be used, since stock weights, M and maturity are not given for "
                "those years.",
                years=lost,
            ),
            plain=UNUSED_INDEX,
        )
    return np.setdiff1d(np.arange(first, last + 1), years)


def _has_biology(matrices: dict[str, Matrix], year: int) -> bool:
    tables = [matrices[name] for name in _NEEDED_AT_EVERY_AGE if name in matrices]
    return all(table.years is None or year in table.years for table in tables)


def model_ages(
    catch: Cells, fleets: list[Fleet], matrices: dict[str, Matrix], cfg: Cfg | None, wanted: int | Auto, notes: Notes
) -> IntArray:
    """Before any plus group is formed. A survey may see ages that are too young to be caught."""
    first = cfg.whole("minAge") if cfg else None
    if wanted != "auto":
        if cfg is not None and first not in (None, wanted):
            raise cfg.entries["minAge"].error(f"is {first}, but data.first_age is {wanted}. Give both the same age.")
        return np.arange(wanted, catch.ages[-1] + 1)
    tables = [matrices[name] for name in _NEEDED_AT_EVERY_AGE if name in matrices]
    with_biology = max((int(table.ages[0]) for table in tables if table.ages is not None), default=0)
    if cfg is None or first is None:
        surveyed = min((int(fleet.ages[0]) for fleet in fleets if fleet.ages is not None), default=catch.ages[0])
        return np.arange(min(catch.ages[0], max(surveyed, with_biology)), catch.ages[-1] + 1)

    entry = cfg.entries["minAge"]
    if first >= catch.ages[-1] or first < min(with_biology, catch.ages[0]):
        raise entry.error(
            f"is {first}, but {at(catch.source, catch.header_line)} gives {named('age', catch.ages)}. Give the "
            "configuration and the data the same first age."
        )
    if first > catch.ages[0]:
        notes.warn(
            Message(
                "{place}: the model starts at age {age}, so the catch at {ages} is left out.",
                place=on_line(entry.source, entry.line),
                age=first,
                ages=named_ages(catch.ages[catch.ages < first]),
            )
        )
    return np.arange(first, catch.ages[-1] + 1)


def from_age(matrices: dict[str, Matrix], first: int) -> dict[str, Matrix]:
    """With the numbers of younger fish left out, and with a catch of 0 at ages too young for its file."""
    kept = dict(matrices)
    for name, matrix in matrices.items():
        if QUANTITIES[name].kind != "numbers" or matrix.years is None or matrix.ages is None or matrix.ages[-1] < first:
            continue
        cells = matrix.on(matrix.years, np.arange(first, matrix.ages[-1] + 1))
        if not name.startswith("discards"):
            counted = ~np.isnan(cells.values).all(axis=1, keepdims=True)
            cells.values[counted & (cells.ages < matrix.ages[0])] = 0.0
        kept[name] = replace(matrix, ages=cells.ages, values=cells.values, lines=cells.lines)
    return kept


def plus_group_of(cfg: Cfg | None, ages: IntArray, wanted: int | Auto | None) -> int | None:
    """Zero catches do this model no harm, so no ages are summed unasked."""
    if wanted != "auto":
        return wanted
    if cfg is None:
        return int(ages[-1])
    oldest = cfg.whole("maxAge")
    if oldest is not None and not ages[0] + 2 <= oldest <= ages[-1]:
        raise cfg.entries["maxAge"].error(
            f"is {oldest}, but the catches cover {named('age', ages)}. Give the configuration and the data the same "
            "last age."
        )
    return (oldest or int(ages[-1])) if cfg.has_plus_group else None


def fbar_ages_of(
    cfg: Cfg | None, ages: IntArray, wanted: tuple[int, int] | Auto, notes: Notes
) -> tuple[int, int] | Auto:
    """The setting wins."""
    if cfg is None or cfg.fbar_ages is None:
        return wanted
    entry = cfg.entries["fbarRange"]
    first, last = cfg.fbar_ages
    if wanted == "auto":
        if first < ages[0] or last > ages[-1]:
            raise entry.error(f"is {first} to {last}, but the model has {named('age', ages)}. Choose among those.")
        return first, last
    if wanted != (first, last):
        notes.warn(
            Message(
                "{place} takes mean F over {ages}, but the settings win. Check which the reference points refer to.",
                place=on_line(entry.source, entry.line),
                ages=named_ages(range(first, last + 1)),
            ),
            "fbar_ages",
            plain=OTHER_AGES,
        )
    return wanted
