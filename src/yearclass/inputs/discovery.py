"""Decides which file, sheet or column gives each quantity."""

from pathlib import Path

from yearclass.errors import Problems, SettingError, at
from yearclass.inputs.folders import DATA_FOLDERS, chosen_files
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.recognition import Match
from yearclass.inputs.search import Search, Sources
from yearclass.inputs.source import Source
from yearclass.notes import Notes
from yearclass.settings.data import Data
from yearclass.wording import listed

CATCHES = frozenset({"catch_numbers", "landings_numbers", "gear_catch"})


def find_sources(data: Data, notes: Notes, problems: Problems) -> Sources:
    """The settings decide first; then an index file; then SAM's file names; then type codes and tables' names."""
    path = Path(data.path)
    if not path.exists():
        raise SettingError(
            "data.path", f"is {data.path}, which does not exist. Name a folder, an index file or a workbook."
        )
    chosen = chosen_files(data)
    settled = {*chosen, *(name for name, value in data.overrides if value is not None)}
    search = Search(path)
    if path.is_dir() and not (search.quantities & CATCHES or (settled & CATCHES and any(search.quantities))):
        inner = (Search(path / name) for name in DATA_FOLDERS if (path / name).is_dir())
        if deeper := next((one for one in inner if (one.quantities | settled) & CATCHES), None):
            search = deeper
            notes.assume(f"The stock's files are taken from {deeper.sources.folder.as_posix()}.", "data.path")
    notes.extend(search.notes)
    problems.add(*search.problems.found)

    sources = search.sources
    for name, files in chosen.items():
        sources.broken.add(name)
        with problems.gather():
            sources.found[name] = [Source.open(file, choice) for file, choice in files]
            sources.broken.remove(name)
    taken = {source.sheet.source: source for found in sources.found.values() for source in found}
    free = [match for match in search.matches if not _is_taken(match.source, taken)]
    for name in QUANTITIES:
        if name not in settled and (matches := [match for match in free if match.quantity == name]):
            _settle(name, matches, sources, notes, problems)
    for match in free:
        if match.wanted:
            problems.add(*match.problems)
            sources.complete = False
        elif match.problems:
            notes.warn(f"Not read: {match.problems[0]}")
    if unknown := [str(match.source) for match in free if match.quantity is None and not match.problems]:
        notes.warn(f"Not read, since the name does not say what it holds: {'; '.join(unknown)}.", "data.files")
    for match in search.passed_over:
        if not _is_taken(match.source, taken):
            spare = match.quantity in {*sources.found, *settled} - {"tuning"}
            (notes.assume if spare else notes.warn)(
                f"{match.source} is not read, being neither in the index file nor under one of SAM's names.",
                "data.files",
            )
    sources.paths |= {match.source.sheet.path for match in search.matches + search.passed_over}
    sources.has_tables = not all(match.source.is_lowestoft for match in search.matches)
    if not (sources.found.keys() | sources.broken) & CATCHES and sources.complete:
        problems.add(
            f"{path.as_posix()}: no catch numbers at age were found. Add a table called catch_numbers or catage, a "
            "Lowestoft file with type code 2 or 25 (listed in the index file, if there is one), or SAM's cn.dat; or "
            "name the file in the setting data.files.catch_numbers."
        )
    return sources


def _is_taken(source: Source, taken: dict[str, Source]) -> bool:
    """Whether the settings already use this part of its sheet."""
    other = taken.get(source.sheet.source)
    return other is not None and (str(source) == source.sheet.source or str(source) == str(other))


def _settle(name: str, matches: list[Match], sources: Sources, notes: Notes, problems: Problems) -> None:
    label = QUANTITIES[name].label
    if name == "tuning" and sum(match.source.is_lowestoft for match in matches) < 2:
        sources.found[name] = [match.source for match in matches]
        if guessed := [str(match.source) for match in matches if not match.exact]:
            notes.assume(f"The tuning fleets are taken from {listed(guessed)}.", "data.files.tuning")
        return
    best = [match for match in matches if match.exact] or matches
    if len(best) > 1:
        sources.broken.add(name)
        problems.add(
            f"{listed(at(match.source, 2 * match.source.is_lowestoft) for match in best)}: each says that it holds "
            f"{label}. Correct the type code or name, remove the spare, or choose in the setting data.files.{name}."
        )
        return
    sources.found[name] = [best[0].source]
    if len(matches) > 1 or not best[0].exact:
        spare = "".join(f", and not {match.source}" for match in matches if match is not best[0])
        notes.assume(f"Read as {label}: {best[0].source}{spare}.", f"data.files.{name}")
