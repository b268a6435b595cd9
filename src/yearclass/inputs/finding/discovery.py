"""Decides which file, sheet or column gives each quantity."""

from pathlib import Path

from yearclass.errors import InputError, Problems, SettingError, at
from yearclass.inputs.finding.folders import chosen_files, data_folders
from yearclass.inputs.finding.search import CATCHES, Search, Sources
from yearclass.inputs.formats.tables.recognition import Match
from yearclass.inputs.places import quoted_problem
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.source import Source
from yearclass.messages import Message, named_ages
from yearclass.notes import Notes
from yearclass.settings.data import Choice, Data
from yearclass.settings.types import Auto
from yearclass.wording import listed


def find_sources(data: Data, notes: Notes, problems: Problems) -> Sources:
    """The settings decide first; then an index file; then SAM's file names; then type codes and tables' names."""
    path = Path(data.path)
    if not path.exists():
        raise SettingError(
            "data.path", f"is {data.path}, which does not exist. Name a folder, an index file or a workbook."
        )
    chosen = chosen_files(data)
    settled = {*chosen, *(name for name, value in data.overrides if value is not None)}
    search = _search(path, settled, notes, for_sam=bool(data.for_sam))
    notes.extend(search.notes)
    problems.add(*search.problems.found)

    sources = search.sources
    taken = _open_chosen(chosen, sources, problems)
    free = [match for match in search.matches if not _is_taken(match.source, taken)]
    for name in QUANTITIES:
        matches = [match for match in free if match.quantity == name]
        if matches and name not in settled:
            _settle(name, matches, sources, notes, problems)
    _report_unread(free, sources, notes, problems)
    _take_what_programs_state(sources, notes)
    for match in search.passed_over:
        if not _is_taken(match.source, taken):
            _note_passed_over(match, {*sources.found, *settled}, notes)
    sources.paths |= {match.source.sheet.path for match in search.matches + search.passed_over}
    sources.has_tables = not all(match.source.is_lowestoft for match in search.matches)
    if not (sources.found.keys() | sources.broken) & CATCHES and sources.complete:
        problems.add(
            f"{path.as_posix()}: no catch numbers at age were found. Add a table called catch_numbers or catage, a "
            "Lowestoft file with type code 2 or 25 (listed in the index file, if there is one), or SAM's cn.dat; or "
            "name the file in the setting data.files.catch_numbers."
        )
    return sources


def stated_fbar_ages(sources: Sources, wanted: tuple[int, int] | Auto, notes: Notes) -> tuple[int, int] | Auto:
    """The setting wins over what the file of catches states."""
    if sources.fbar_ages is None or wanted == sources.fbar_ages:
        return wanted
    if wanted == "auto":
        return sources.fbar_ages
    first, last = sources.fbar_ages
    catches = next(found[0] for name, found in sources.found.items() if name in CATCHES)
    message = Message(
        "{place} takes mean F over {ages}, but the settings win. Check which the reference points refer to.",
        place=catches.sheet.path.as_posix(),
        ages=named_ages(range(first, last + 1)),
    )
    notes.warn(message, "fbar_ages")
    return wanted


def _search(path: Path, settled: set[str], notes: Notes, *, for_sam: bool) -> Search:
    """Of `path` itself, unless its catches are in one of the usual folders below it.

    A configuration of SAM follows the order of `survey.dat`, so `for_sam` its files come before tables made of them.
    """
    search = Search(path)
    holds_the_stock = search.quantities & CATCHES or (settled & CATCHES and any(search.quantities))
    if holds_the_stock or not path.is_dir():
        return search
    groups = data_folders(path)
    if for_sam:
        with_sams_files = [[folder for folder in group if (folder / "cn.dat").is_file()] for group in groups]
        groups = with_sams_files + groups
    for group in groups:
        searches = [Search(folder) for folder in group]
        deeper = [one for one in searches if (one.quantities | settled) & CATCHES]
        if search.sources.complete:
            search = next((one for one in searches if not one.sources.complete), search)  # it says what is damaged
        folders = [one.sources.folder.as_posix() for one in deeper]
        if len(deeper) > 1:
            raise InputError(f"{listed(folders)} each hold catches. Name the one to use in place of {path.as_posix()}.")
        if deeper:
            notes.assume(Message("The stock's files are taken from {folder}.", folder=folders[0]), "data.path")
            return deeper[0]
    return search


def _open_chosen(
    chosen: dict[str, list[tuple[Path, Choice]]], sources: Sources, problems: Problems
) -> dict[str, Source]:
    """Adds what the settings name to `sources`, and returns it by sheet."""
    taken: dict[str, Source] = {}
    for name, files in chosen.items():
        try:
            sources.found[name] = [Source.open(file, choice) for file, choice in files]
        except InputError as error:
            sources.broken.add(name)
            problems.add(*error.problems)
        else:
            taken |= {source.sheet.source: source for source in sources.found[name]}
    return taken


def _is_taken(source: Source, taken: dict[str, Source]) -> bool:
    """Whether the settings already use this part of its sheet."""
    other = taken.get(source.sheet.source)
    return other is not None and source.place in (source.sheet.source, other.place)


def _settle(name: str, matches: list[Match], sources: Sources, notes: Notes, problems: Problems) -> None:
    label = QUANTITIES[name].label
    if name == "tuning" and sum(match.source.is_lowestoft for match in matches) < 2:
        sources.found[name] = [match.source for match in matches]
        if guessed := [match.source.place for match in matches if not match.exact]:
            notes.assume(Message("The tuning fleets are taken from {files:and}.", files=guessed), "data.files.tuning")
        return
    best, *rivals = [match for match in matches if match.exact] or matches
    if rivals:
        sources.broken.add(name)
        claims = [at(match.source, 2 if match.source.is_lowestoft else None) for match in (best, *rivals)]
        problems.add(
            f"{listed(claims)}: each says that it holds {label}. Correct the type code or name, remove the spare, or "
            f"choose in the setting data.files.{name}."
        )
        return
    sources.found[name] = [best.source]
    if len(matches) > 1 or not best.exact:
        files = best.source.place
        for match in matches:
            if match is not best:
                files = Message("{files}, and not {spare}", files=files, spare=match.source.place)
        notes.assume(Message("Read as {quantity}: {files}.", quantity=label, files=files), f"data.files.{name}")


def _take_what_programs_state(sources: Sources, notes: Notes) -> None:
    """The title and the ages of mean F are those of the file that gives the catches."""
    for name, found in sources.found.items():
        for source in found:
            bundle, file = source.sheet.bundle, source.sheet.path.as_posix()
            if bundle is None:
                continue
            if name in CATCHES:
                sources.title, sources.fbar_ages = bundle.title, bundle.fbar_ages
            if bundle.unused:
                notes.assume(Message("Not used from {file}: {parts:semicolons}.", file=file, parts=bundle.unused))


def _report_unread(matches: list[Match], sources: Sources, notes: Notes, problems: Problems) -> None:
    """Tables that cannot be read, or that were not recognised."""
    for match in matches:
        if match.wanted:
            problems.add(*match.problems)
            sources.complete = False
        elif match.problems:
            notes.warn(Message("Not read: {problem}", problem=quoted_problem(match.problems[0])), severity="low")
    if unknown := [match.source.place for match in matches if match.quantity is None and not match.problems]:
        notes.warn(
            Message("Not read, since the name does not say what it holds: {files:semicolons}.", files=unknown),
            "data.files",
            severity="low",
        )


def _note_passed_over(match: Match, supplied: set[str], notes: Notes) -> None:
    """A second file of a quantity that is `supplied` is no loss, but more tuning fleets would be."""
    message = Message(
        "{file} is not read, being neither in the index file nor under one of SAM's names.", file=match.source.place
    )
    if match.quantity in supplied and match.quantity != "tuning":
        notes.assume(message, "data.files")
    else:
        notes.warn(message, "data.files")
