"""What one folder, index file, workbook or table offers. Other programs' files are only listed."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, Problems
from yearclass.inputs.finding.families import Family, families_among
from yearclass.inputs.finding.folders import data_files
from yearclass.inputs.finding.index_files import choose_index, open_members, report_absent
from yearclass.inputs.finding.offer import CATCHES, Offer, Sources, essentials_lacking
from yearclass.inputs.formats.tables.recognition import recognise
from yearclass.inputs.places import on_line
from yearclass.inputs.quantities import BY_CODE, BY_SAM_NAME, QUANTITIES, RESULT_CODES, quantity_named
from yearclass.inputs.sheets import Sheet, format_of, open_sheets
from yearclass.inputs.source import Match, Source
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.settings.data import Data
from yearclass.wording import listed

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_WHOLE_FAMILY = 3  # files
_HIGHEST_PERCENTAGE = 150


def search_folder(folder: Path, data: Data) -> Offer:
    """An index file decides first, then SAM's names, then type codes and tables' names.

    A configuration of SAM follows the order of `survey.dat`, so for that method its names come before an index file.
    """
    offer = Offer(Sources(folder))
    unreadable = Problems()
    sheets = _open_folder(offer, data.encoding, unreadable)
    indexes = [sheet for sheet in sheets if sheet.kind == "index"]
    sams_files = {file: name for file in data_files(folder) if (name := BY_SAM_NAME.get(file.name.lower()))}
    has_sams_names = "catch_numbers" in sams_files.values()
    if indexes and not (has_sams_names and data.for_sam):
        _by_index(offer, choose_index(offer, indexes), sheets, data)
    elif has_sams_names:
        _by_sam_name(offer, sams_files, sheets, data)
    else:
        _by_family(offer, sheets, _only_family(folder, sheets), data)
        offer.fail(*unreadable.found)
    return offer


def search_file(file: Path, data: Data) -> Offer:
    """An index file stands for its members. So does a file of catches, where several stocks share a folder."""
    offer = Offer(Sources(file.parent, entry=file))
    if format_of(file):
        offer.programs.append(file)
        return offer
    named = open_sheets(file, data.encoding)
    if named and named[0].kind == "index":
        _by_index(offer, named[0], _open_folder(offer, data.encoding, Problems()), data)
        return offer
    if families_among(named):
        sheets = _open_folder(Offer(offer.sources), data.encoding, Problems())
        families = _whole_families(sheets)
        chosen = [family for family in families if family.catches.path == file]
        if chosen and len(families) > 1:
            offer.sources.entry = None
            _by_family(offer, sheets, chosen[0], data)
            return offer
    _by_content(offer, named)
    return offer


def _open_folder(offer: Offer, encoding: str | None, unreadable: Problems) -> list[Sheet]:
    """A file that cannot be opened is a problem only if its name says that it is data."""
    sheets = []
    for file in data_files(offer.sources.folder):
        if format_of(file):
            offer.programs.append(file)
            continue
        try:
            sheets += open_sheets(file, encoding)
        except InputError as error:
            offer.sources.left_out[file] = "it cannot be opened as text or as a workbook"
            if file.suffix.lower() in TABLE_SUFFIXES or quantity_named(file.stem, has_ages=True):
                unreadable.add(*error.problems)
    return sheets


def _by_index(offer: Offer, index: Sheet, beside: list[Sheet], data: Data) -> None:
    members, absent = open_members(offer, index, data.encoding)
    _by_content(offer, members)
    _part_rivals_by_sam_name(offer)
    _by_neighbours(offer, beside, "the index file does not list it")
    report_absent(offer, index, absent, settled_quantities(data))


def settled_quantities(data: Data) -> set[str]:
    return {name for name, value in (*data.files, *data.overrides) if value is not None}


def _part_rivals_by_sam_name(offer: Offer) -> None:
    """Files made for SAM often share a type code, since SAM does not read it."""
    claimed = [match.quantity for match in offer.matches]
    for position, match in enumerate(offer.matches):
        named = BY_SAM_NAME.get(match.source.sheet.path.name.lower())
        if named and claimed.count(match.quantity) > 1:
            offer.matches[position] = _as_sam_names_it(named, match.source.sheet, offer.notes)


def _by_sam_name(offer: Offer, files: dict[Path, str], beside: list[Sheet], data: Data) -> None:
    for file, name in files.items():
        try:
            offer.matches += [_as_sam_names_it(name, sheet, offer.notes) for sheet in open_sheets(file, data.encoding)]
        except InputError as error:
            offer.fail(*error.problems)
    spare = [sheet for sheet in beside if sheet.path not in files and sheet.kind == "data"]
    for name in essentials_lacking(offer.quantities | settled_quantities(data)):
        sam_stem = (QUANTITIES[name].sam_name or "").removesuffix(".dat")
        variants = [sheet for sheet in spare if sam_stem in sheet.name.lower().replace("-", "_").split("_")]
        if len(variants) == 1:
            offer.matches.append(Match(name, Source(variants[0])))
            message = Message(
                "{file} is read as {quantity}, since no file has SAM's name for that. A script may have changed its "
                "values before the group used them.",
                file=variants[0].source,
                quantity=QUANTITIES[name].label,
            )
            offer.notes.warn(message, f"data.files.{name}")
    _by_neighbours(offer, beside, "its name is none of SAM's")


def _as_sam_names_it(name: str, sheet: Sheet, notes: Notes) -> Match:
    """Some groups keep the landed numbers in `lf.dat`, and divide them by the catch in a script."""
    source = Source(sheet, lowestoft=True)
    if name != "landed_share":
        return Match(name, source)
    try:
        values = source.matrix(Notes()).values
    except InputError:  # reading it in earnest will explain the problem
        return Match(name, source)
    if np.mean(values > _HIGHEST_PERCENTAGE) < 0.1:
        return Match(name, source)
    message = Message("{file} holds numbers of fish and not shares, so it is read as the landings.", file=sheet.source)
    notes.warn(message, "data.files.landings_numbers")
    return Match("landings_numbers", source)


def _by_neighbours(offer: Offer, beside: list[Sheet], reason: str) -> None:
    """Of the sheets that an index file or SAM's names leave out, only a tuning file may still be taken."""
    if "tuning" not in offer.quantities:
        tuning = [sheet for sheet in beside if sheet.kind == "tuning"]
        if any(match.source.sheet.path.name.lower() == "cn.dat" for match in offer.matches):
            tuning = [sheet for sheet in tuning if sheet.path.name.lower() == "survey.dat"] or tuning
        offer.matches += [Match("tuning", Source(sheet), exact=False) for sheet in tuning]
    if any(match.quantity == "tuning" and not match.source.is_lowestoft for match in offer.matches):
        timing = [sheet for sheet in beside if quantity_named(sheet.name, has_ages=False) == "survey_times"]
        if "survey_times" not in offer.quantities:
            offer.matches += [Match("survey_times", Source(sheet)) for sheet in timing]
    used = offer.sources.paths | {match.source.sheet.path for match in offer.matches}
    for sheet in beside:
        if sheet.path not in used:
            offer.sources.left_out.setdefault(sheet.path, reason)
            offer.passed_over += _offered(sheet)


def _whole_families(sheets: list[Sheet]) -> list[Family]:
    return [family for family in families_among(sheets) if len(family.names) >= _WHOLE_FAMILY]


def _only_family(folder: Path, sheets: list[Sheet]) -> Family | None:
    """None if a table of catches has a plain name."""
    if any(sheet.heading is None and quantity_named(sheet.name, has_ages=True) in CATCHES for sheet in sheets):
        plain = [match for sheet in sheets if sheet.heading is None for match in recognise(sheet) if match.exact]
        if any(match.quantity in CATCHES for match in plain):
            return None
    whole = [family for family in _whole_families(sheets) if family.needs_sams_names or not family.catches.heading]
    if len(whole) > 1:
        catches = [family.catches.path for family in whole]
        raise InputError(
            f"{folder.as_posix()} holds the files of several stocks, whose catches are "
            f"{listed(file.name for file in catches)}. Name one of those in place of the folder, as in "
            f"{catches[0].as_posix()}."
        )
    return next(iter(whole or families_among(sheets)), None)


def _by_family(offer: Offer, sheets: list[Sheet], family: Family | None, data: Data) -> None:
    if family is None:
        _by_content(offer, sheets)
        return
    for other in _whole_families(sheets):
        if other.catches is not family.catches and (family.needs_sams_names or not other.catches.heading):
            offer.sources.left_out |= dict.fromkeys(other.paths - family.paths, "of another stock")
    sheets = [sheet for sheet in sheets if sheet.path not in offer.sources.left_out]
    if family.needs_sams_names:
        names = {sheet.path: sheet.name.lower() for sheet in sheets}
        names |= {sheet.path: name for sheet, name in family.names.items()}
        files = {file: quantity for file, name in names.items() if (quantity := BY_SAM_NAME.get(f"{name}.dat"))}
        _by_sam_name(offer, files, sheets, data)
        return
    _by_content(offer, sheets)
    for position, match in enumerate(offer.matches):
        sheet = match.source.sheet
        if match.quantity is None and match.source.place == sheet.source and sheet in family.names:
            renamed = recognise(sheet, family.names[sheet])
            if len(renamed) == 1 and renamed[0].quantity and renamed[0].quantity not in offer.quantities:
                offer.matches[position] = replace(renamed[0], exact=False)
                offer.renamed.add(sheet.path)


def _by_content(offer: Offer, sheets: list[Sheet]) -> None:
    results = []
    for sheet in sheets:
        if sheet.heading is None:
            offer.matches += recognise(sheet)
        elif name := _quantity_by_code(sheet):
            offer.matches.append(Match(name, Source(sheet)))
        elif sheet.heading.code in RESULT_CODES:
            results.append(sheet.path.name if sheet.rows is None else sheet.source)
            offer.sources.left_out[sheet.path] = "another assessment's estimates"
        elif (code := sheet.heading.code) is not None:
            place = on_line(sheet.source, 2)
            offer.notes.warn(
                Message("{place}: type code {code} is unknown, so this was skipped.", place=place, code=code)
            )
            offer.sources.left_out[sheet.path] = f"its type code, {code}, is unknown"
            offer.sources.paths.add(sheet.path)
    if results:
        offer.notes.assume(Message("{files:and}: another assessment's estimates are not used.", files=results))


def _offered(sheet: Sheet) -> list[Match]:
    if sheet.heading is None:
        return [match for match in recognise(sheet) if match.quantity]
    if sheet.kind == "index" or sheet.heading.code in RESULT_CODES:
        return []
    return [Match(_quantity_by_code(sheet), Source(sheet))]


def _quantity_by_code(sheet: Sheet) -> str | None:
    assert sheet.heading
    return "tuning" if sheet.kind == "tuning" else BY_CODE.get(sheet.heading.code or 0)
