"""Searches below a folder for the one that holds the catches, and beside that for what it lacks."""

from itertools import permutations
from pathlib import Path

from yearclass.errors import InputError
from yearclass.inputs.finding.folders import DATA_FOLDERS, data_folders
from yearclass.inputs.finding.further import close_if_whole
from yearclass.inputs.finding.offer import CATCHES, Offer, essentials_lacking
from yearclass.inputs.finding.programs import take_indices, take_stock
from yearclass.inputs.finding.search import search_file, search_folder, settled_quantities
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.source import Match, Source
from yearclass.messages import Message
from yearclass.notes import Note, Notes
from yearclass.settings.data import Data
from yearclass.wording import listed

_FURTHEST = 3  # steps up or down, from the folder of the catches
_BIOLOGY = ("stock_weights", "f_before_spawning", "m_before_spawning")


def search(path: Path, data: Data) -> Offer:
    """Plain files, in any folder, come before other programs' files."""
    top = search_folder(path, data) if path.is_dir() else search_file(path, data)
    groups = data_folders(path) if path.is_dir() else []
    offers = {path: top}
    catches_are_named = bool(settled_quantities(data) & CATCHES)
    offer = top if top.has_catches or (catches_are_named and top.quantities) else _plain_below(groups, offers, data)
    if offer is None:
        offer = _by_programs([[path], *groups], offers, data)
    elif catches_are_named and not offer.has_catches and offer.programs:
        take_stock(offer, data)
    else:
        if offer is top or any(offer.sources.folder == path / name for name in DATA_FOLDERS):
            close_if_whole(offer, data)
        take_indices(offer, data)
    if offer is not top:
        folder = offer.sources.folder.as_posix()
        offer.notes.insert(
            0, Note("assumption", Message("The stock's files are taken from {folder}.", folder=folder), "data.path")
        )
    if offer.has_catches:
        _borrow(offer, [path, *(folder for group in groups for folder in group)] if groups else [], data)
    return offer


def _plain_below(groups: list[list[Path]], offers: dict[Path, Offer], data: Data) -> Offer | None:
    """Adds each folder that it searches to `offers`. For SAM its own files come before tables made of them."""
    if data.for_sam:
        groups = [[folder for folder in group if (folder / "cn.dat").is_file()] for group in groups] + groups
    catches_are_named = bool(settled_quantities(data) & CATCHES)
    for group in groups:
        offers |= {folder: search_folder(folder, data) for folder in group if folder not in offers}
        found = [offers[folder] for folder in group]
        holding = [offer for offer in found if offer.has_catches or (catches_are_named and offer.quantities)]
        if holding:
            return _only(holding, data)
    return None


def _by_programs(groups: list[list[Path]], offers: dict[Path, Offer], data: Data) -> Offer:
    """Failing that, the first folder that can say what is wrong with it."""
    for group in groups:
        with_programs = [offers[folder] for folder in group if offers[folder].programs]
        for offer in with_programs:
            take_stock(offer, data)
        if holding := [offer for offer in with_programs if offer.has_catches]:
            return _only(holding, data)
    searched = list(offers.values())
    return next((offer for offer in searched if not offer.sources.complete), searched[0])


def _only(offers: list[Offer], data: Data) -> Offer:
    """A folder of raw catches is no rival to one that holds the whole stock."""
    offers = [offer for offer in offers if not essentials_lacking(offer.quantities)] or offers
    if len(offers) > 1:
        folders = [offer.sources.folder.as_posix() for offer in offers]
        raise InputError(f"{listed(folders)} each hold catches. Name the one to use in place of {data.path}.")
    return offers[0]


def _borrow(offer: Offer, folders: list[Path], data: Data) -> None:
    """Takes the surveys, or essential biology, from the nearest folders that have them and no catches of their own."""
    for distance in range(1, _FURTHEST + 1):
        supplied = offer.quantities | settled_quantities(data)
        lacking = essentials_lacking(supplied)
        if "tuning" not in supplied and not {"gear_catch", "effort"} <= supplied:
            lacking.append("tuning")
        if not lacking:
            return
        nearby = [folder for folder in folders if _distance(folder, offer.sources.folder) == distance]
        matches = [match for folder in nearby for match in _to_lend(folder, lacking, data)]
        for name in dict.fromkeys(match.quantity for match in matches):
            if name and name not in supplied:
                _take_borrowed(offer, name, [match for match in matches if match.quantity == name])


def _distance(first: Path, second: Path) -> int:
    shared = sum(1 for folder in (first, *first.parents) if second.is_relative_to(folder) and folder.parts)
    return len(first.parts) + len(second.parts) - 2 * shared


def _to_lend(folder: Path, lacking: list[str], data: Data) -> list[Match]:
    """Raw survey data, such as hauls, have the right names too, so only what can be read counts."""
    try:
        offer = search_folder(folder, data)
    except InputError:  # it holds several stocks
        return []
    if offer.has_catches:
        return []
    wanted = offer.quantities & set(lacking)
    if wanted - {"tuning"}:
        wanted |= set(_BIOLOGY)
    if "tuning" in wanted:
        wanted.add("survey_times")
    return [match for match in offer.matches if match.quantity in wanted and _is_readable(match)]


def _is_readable(match: Match) -> bool:
    try:
        if match.quantity == "tuning":
            match.source.fleets(Notes())
        elif match.quantity != "survey_times":
            match.source.matrix(Notes())
    except InputError:
        return match.source.is_lowestoft  # reading it in earnest will explain the problem
    return True


def _take_borrowed(offer: Offer, name: str, matches: list[Match]) -> None:
    matches = [match for match in matches if match.source.is_lowestoft] or matches
    if offer.is_closed:
        offer.held_back += matches
        return
    sources = [match.source for match in matches]
    offer.sources.paths |= {source.sheet.path for source in sources}
    go_together = name == "tuning" and are_separate_surveys(sources)
    if len(matches) == 1 or go_together:
        offer.matches += matches
        offer.sources.borrowed.add(name)
        offer.notes.warn(borrowing(name, sources), f"data.files.{name}")
        return
    offer.sources.left_out |= {source.sheet.path: "another file claims the same" for source in sources}
    message = Message(
        "{files:and} could each give the {quantity}, so none is read. Name the one to use.",
        files=[source.place for source in sources],
        quantity=QUANTITIES[name].label,
    )
    offer.notes.warn(message, f"data.files.{name}")


def are_separate_surveys(sources: list[Source]) -> bool:
    """Several Lowestoft tuning files are mostly versions of one, unless each holds a single survey of its own."""
    files = [source for source in sources if source.is_lowestoft]
    if len(files) < 2:
        return True
    try:
        fleets = [source.fleets(Notes()) for source in files]
    except InputError:
        return False
    names = {in_file[0].name.casefold() for in_file in fleets if len(in_file) == 1}
    stems = [source.sheet.name.casefold() for source in files]
    return len(names) == len(files) and not any(first.startswith(second) for first, second in permutations(stems, 2))


def borrowing(name: str, sources: list[Source]) -> Message:
    return Message(
        "Read as {quantity}, from another folder than the catches: {files:and}.",
        quantity=QUANTITIES[name].label,
        files=[source.place for source in sources],
    )
