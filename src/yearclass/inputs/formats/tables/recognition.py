"""Tells which quantities a table holds, from the names of its file or sheet, its slots and its columns."""

import re
from dataclasses import replace

from yearclass.errors import InputError
from yearclass.inputs.formats.lowestoft.heading import is_cfg
from yearclass.inputs.formats.tables.labels import role_of, squeezed
from yearclass.inputs.formats.tables.lengths import LengthError
from yearclass.inputs.formats.tables.reader import read_table
from yearclass.inputs.quantities import AMBIGUOUS_NAMES, RESULT_NAMES, quantity_named, quantity_suggested
from yearclass.inputs.sheets import Sheet
from yearclass.inputs.source import Match, Source
from yearclass.notes import Notes
from yearclass.settings.data import Choice


def recognise(sheet: Sheet, own_name: str | None = None) -> list[Match]:
    """Empty for a sheet that is no table at all, or that holds another assessment's results or configuration.

    Its `own_name` is without a prefix or suffix that it shares with other files.
    """
    own_name = own_name or sheet.name
    if sheet.part:
        return [Match(sheet.part.quantity, Source(sheet))]
    if squeezed(own_name) in RESULT_NAMES - {"stock"} or is_cfg(sheet.text):
        return []
    try:
        table = read_table(sheet, Notes())
    except InputError as error:
        return _unreadable(sheet, own_name, error)
    whole = by_name(sheet, own_name, has_ages=table.has_ages)
    slots, columns = table.by_role("slot"), table.by_column()
    if "index" in slots:
        return [Match("tuning", Source(sheet))]
    parts, option = (slots, "slot") if slots else (columns, "column")
    parts = {
        name: part for name, part in parts.items() if name and squeezed(name) not in RESULT_NAMES and not part.is_empty
    }
    # Beside F, or in a table of something else, M is as likely to mean male.
    by_sex = not slots and (whole.quantity or "f" in map(squeezed, columns) or "sex" in squeezed(sheet.name))
    matches = [
        Match(
            None if by_sex and squeezed(name) == "m" else quantity_named(name, has_ages=part.has_ages),
            Source(sheet, Choice.model_validate({option: name})),
            exact=(bool(slots) or len(name) > 1) and squeezed(name) not in AMBIGUOUS_NAMES,
        )
        for name, part in parts.items()
    ]
    is_fleets = whole.quantity in ("tuning", "effort", "gear_catch")
    if (
        not is_fleets
        and any(match.quantity for match in matches)
        and (len(slots or columns) > 1 or whole.quantity is None)
    ):
        return matches
    if whole.quantity == "catch_numbers" and len(table.by_role("fleet")) > 1:
        return [Match("gear_catch", whole.source, whole.exact)]
    return [whole]


def by_name(sheet: Sheet, own_name: str | None = None, *, has_ages: bool) -> Match:
    name = own_name or sheet.name
    named = quantity_named(name, has_ages=has_ages)
    exact = named is not None and squeezed(name) not in AMBIGUOUS_NAMES
    return Match(named or quantity_suggested(name), Source(sheet), exact=exact)


def _unreadable(sheet: Sheet, own_name: str, error: InputError) -> list[Match]:
    whole = by_name(sheet, own_name, has_ages=True)
    if whole.quantity:
        return [whole]  # reading it in earnest will explain the problem
    rows = [re.split(r"[,;\t]", line) for line in sheet.text[:5000].split("\n") if not line.startswith("#")]
    headings = [cell for row in rows if any(role_of(cell) in ("year", "age") for cell in row) for cell in row]
    wanted = any(quantity_named(cell, has_ages=True) or role_of(cell) == "slot" for cell in headings)
    numeric_rows = sum(sum(cell.strip()[:1].isdecimal() for cell in row) > 1 for row in rows)
    is_table = bool(headings) or numeric_rows > 2 or sheet.path.suffix.lower() in (".csv", ".tsv")
    by_length = isinstance(error, LengthError)
    return [replace(whole, problems=error.problems, wanted=wanted, by_length=by_length)] if is_table else []
