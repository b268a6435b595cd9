"""Adds other programs' files to an offer. They can be slow to open, so only for what the plain files lack."""

from pathlib import Path

from yearclass.errors import InputError
from yearclass.inputs.finding.folders import data_files
from yearclass.inputs.finding.objects import chosen_objects
from yearclass.inputs.finding.offer import CATCHES, Offer
from yearclass.inputs.places import quoted_problem
from yearclass.inputs.sheets import Sheet, format_of, open_sheets
from yearclass.inputs.source import Match, Source
from yearclass.messages import Message
from yearclass.settings.data import Data
from yearclass.wording import listed


def take_stock(offer: Offer, data: Data) -> None:
    """Where no plain file gives catches. A damaged file is then a problem, unless another gives the stock."""
    sheets, damaged = _opened(offer, offer.programs, data)
    if not any(_quantity(sheet) in CATCHES for sheet in sheets):
        offer.fail(*damaged)
    else:
        _warn_of(damaged, offer)
    _take(offer, sheets, data)
    if offer.sources.entry and "tuning" not in offer.quantities and data.files.tuning is None:
        _point_to_neighbours(offer, offer.sources.entry)


def take_indices(offer: Offer, data: Data) -> None:
    """Where plain files give the catches. R's objects are taken only if the settings name them."""
    files = [file for file in offer.programs if file not in offer.sources.paths]
    of_r = [file for file in files if _is_binary(file)]
    sheets, damaged = _opened(offer, [file for file in files if data.objects or file not in of_r], data)
    _warn_of(damaged, offer)
    if data.objects:
        objects = [sheet for sheet in sheets if sheet.path in of_r]
        _take(offer, [sheet for sheet in objects if _holds_only_indices(sheet) or _is_named(sheet, data)], data)
    stocks = [sheet.path for sheet in sheets if sheet.path not in of_r and not _holds_only_indices(sheet)]
    spare = list(dict.fromkeys(stocks if data.objects else stocks + of_r))
    if spare:
        offer.sources.left_out |= dict.fromkeys(spare, "another program's file, but other files give the stock")
        names = [file.as_posix() for file in spare]
        offer.notes.assume(Message("Not read, since other files give the stock: {files:and}.", files=names))
    if not data.objects:
        _point_to_r_files(offer, of_r, data)
    indices = [sheet for sheet in sheets if sheet.path not in of_r and _holds_only_indices(sheet)]
    _take_lone_indices(offer, indices, data)


def _take_lone_indices(offer: Offer, sheets: list[Sheet], data: Data) -> None:
    """A file such as ICA's, which no index file lists. One more fleet would put SAM's configuration out of step."""
    matches = [Match("tuning", Source(sheet), exact=False) for sheet in sheets]
    has_rivals = len({sheet.path for sheet in sheets}) > 1
    if has_rivals or data.files.tuning is not None or (isinstance(data.for_sam, str) and "tuning" in offer.quantities):
        offer.passed_over += matches
        offer.sources.left_out |= {sheet.path: "indices that nothing else names" for sheet in sheets}
    elif offer.is_closed:
        offer.held_back += matches
    elif matches:
        offer.matches += matches
        file = sheets[0].path.as_posix()
        offer.notes.warn(Message("The indices in {file} are used for tuning too.", file=file), "data.files.tuning")


def _point_to_r_files(offer: Offer, files: list[Path], data: Data) -> None:
    if files and "tuning" not in offer.quantities and data.files.tuning is None:
        offer.sources.paths |= set(files)
        message = Message(
            "Other files give the catches, so no R object is read from {files:and}. Name any that holds the indices.",
            files=[file.as_posix() for file in files],
        )
        offer.notes.warn(message, "data.objects")


def _take(offer: Offer, sheets: list[Sheet], data: Data) -> None:
    """A plain file beside them wins, but for the catches and the indices."""
    chosen = chosen_objects(sheets, data.objects, offer.notes)
    stocks = dict.fromkeys(sheet.path for sheet in chosen if _quantity(sheet) in CATCHES)
    if len(stocks) > 1:
        raise InputError(
            f"{offer.sources.folder.as_posix()} holds several files of a whole stock: "
            f"{listed(file.name for file in stocks)}. Name the one to use in place of the folder, as in "
            f"{next(iter(stocks)).as_posix()}."
        )
    offer.sources.left_out |= {sheet.path: "none of its objects is chosen" for sheet in sheets if sheet not in chosen}
    given = {_quantity(sheet) for sheet in chosen}
    first = CATCHES | (given & {"tuning"}) if stocks else set()
    replaced = [match for match in offer.matches if match.quantity in first]
    offer.sources.left_out |= {match.source.sheet.path: "another program's file comes first" for match in replaced}
    offer.passed_over += replaced
    companions = {file for sheet in chosen if sheet.bundle for file in sheet.bundle.companions}
    plain = [match for match in offer.matches if match not in replaced and match.source.sheet.path not in companions]
    offer.matches = list(plain)
    for sheet in chosen:
        name = _quantity(sheet)
        rival = next((match for match in plain if match.quantity == name and name != "tuning"), None)
        if rival is None:
            offer.matches.append(Match(name, Source(sheet)))
        else:
            message = Message("{file} is used, and not {others:and}.", file=rival.source.place, others=[sheet.source])
            offer.notes.warn(message, f"data.files.{name}")


def _point_to_neighbours(offer: Offer, file: Path) -> None:
    if others := [other.as_posix() for other in data_files(file.parent) if other != file and format_of(other)]:
        message = Message(
            "{file} holds no index, and only that file is read. To take indices from {others:or}, name the folder.",
            file=file.as_posix(),
            others=others,
        )
        offer.notes.warn(message, "data.path")


def _opened(offer: Offer, files: list[Path], data: Data) -> tuple[list[Sheet], list[str]]:
    """With the problems of those that cannot be read."""
    sheets: list[Sheet] = []
    damaged = {}
    for file in files:
        try:
            sheets += open_sheets(file, data.encoding)
        except InputError as error:
            damaged[file] = error.problems
            offer.sources.left_out[file] = "it cannot be read, or holds no stock"
    companions = {file for sheet in sheets if sheet.bundle for file in sheet.bundle.companions}
    return sheets, [problem for file, problems in damaged.items() if file not in companions for problem in problems]


def _warn_of(problems: list[str], offer: Offer) -> None:
    for problem in problems:
        offer.notes.warn(Message("Not read: {problem}", problem=quoted_problem(problem)))


def _is_binary(file: Path) -> bool:
    file_format = format_of(file)
    return file_format is not None and file_format.read_encoded is not None


def _holds_only_indices(sheet: Sheet) -> bool:
    assert sheet.bundle
    return all(part.quantity == "tuning" for part in sheet.bundle.parts)


def _is_named(sheet: Sheet, data: Data) -> bool:
    name = sheet.bundle.name if sheet.bundle else ""
    return name in data.objects or f"{sheet.path.name}:{name}" in data.objects


def _quantity(sheet: Sheet) -> str:
    assert sheet.part
    return sheet.part.quantity
