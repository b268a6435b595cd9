"""Follows a Lowestoft index file to its members."""

from pathlib import Path, PureWindowsPath

from yearclass.errors import InputError
from yearclass.inputs.finding.offer import CATCHES, Offer, essentials_lacking
from yearclass.inputs.formats.lowestoft.heading import read_index
from yearclass.inputs.formats.lowestoft.index import find_member, usual_quantity
from yearclass.inputs.formats.lowestoft.lines import Line
from yearclass.inputs.formats.tables.recognition import recognise
from yearclass.inputs.places import on_line
from yearclass.inputs.quantities import quantity_named, quantity_suggested
from yearclass.inputs.sheets import Sheet, open_sheets
from yearclass.messages import Message
from yearclass.wording import listed

_PLAIN_NAMES = ("index", "ind")
_ONLY_CHECKS = (None, "oldest_f", "last_year_f", "landings_totals", "catch_totals", "discards_totals")


def choose_index(offer: Offer, indexes: list[Sheet]) -> Sheet:
    """Groups keep variants such as `index_raw.txt` beside the one with the plain name."""
    plain = [sheet for sheet in indexes if sheet.name.casefold() in _PLAIN_NAMES]
    if len(indexes) == 1:
        return indexes[0]
    if len(plain) != 1:
        raise InputError(
            f"{offer.sources.folder.as_posix()} holds several index files: "
            f"{listed(sheet.path.name for sheet in indexes)}. Name the one to use in place of the folder, as in "
            f"{indexes[0].path.as_posix()}."
        )
    others = [sheet.path for sheet in indexes if sheet is not plain[0]]
    message = Message(
        "{file} is used, and not {others:and}.", file=plain[0].source, others=[file.as_posix() for file in others]
    )
    offer.notes.warn(message, "data.path")
    offer.sources.paths |= set(others)
    offer.sources.left_out |= dict.fromkeys(others, "another index file")
    return plain[0]


def open_members(offer: Offer, index: Sheet, encoding: str | None) -> tuple[list[Sheet], list[Line]]:
    """With the lines that name an absent file."""
    offer.sources.index = index
    offer.sources.paths.add(index.path)
    offer.notes.include(index.doubts)
    members, absent = [], []
    for line in read_index(index.text, index.source):
        if (file := find_member(index.path.parent, line.text)) is None:
            absent.append(line)
        elif file not in offer.sources.paths:
            offer.sources.paths.add(file)
            members += _sheets_of(offer, file, on_line(index.source, line.number), encoding)
    return members, absent


def report_absent(offer: Offer, index: Sheet, absent: list[Line], settled: set[str]) -> None:
    """A member that was never made is no loss, unless its name or its place says that it holds what is lacking."""
    supplied = offer.quantities | settled
    is_whole = bool(supplied & CATCHES) and not essentials_lacking(supplied)
    for line in absent:
        place, name = on_line(index.source, line.number), line.text[:200]
        stem = PureWindowsPath(name).stem
        quantity = quantity_named(stem, has_ages=True) or quantity_suggested(stem) or usual_quantity(index.text, line)
        if not is_whole or not (quantity in _ONLY_CHECKS or quantity in supplied):
            offer.fail(
                f"{place}: {name} is not beside or below the index file. Put it there, or replace the line with "
                "asterisks."
            )
            continue
        message = Message(
            "{place}: {name} is not beside or below the index file, so the stock is read without it.",
            place=place,
            name=name,
        )
        offer.notes.warn(message, severity="low" if quantity in ("oldest_f", "last_year_f") else "medium")


def _sheets_of(offer: Offer, file: Path, place: Message, encoding: str | None) -> list[Sheet]:
    try:
        sheets = open_sheets(file, encoding)
    except InputError as error:
        offer.fail(*error.problems)
        return []
    known = [
        sheet
        for sheet in sheets
        if sheet.kind in ("data", "tuning") or any(match.quantity for match in recognise(sheet))
    ]
    if not known:
        offer.notes.warn(
            Message(
                "{place}: {name} was skipped. A data file has two codes on line 2 and two years on line 3; a "
                "tuning file has one number above 100 on line 2.",
                place=place,
                name=file.name,
            )
        )
    return known
