"""Decides which file, sheet or column gives each quantity."""

from pathlib import Path

from yearclass.errors import InputError, Problems, SettingError, at
from yearclass.inputs.finding.folders import chosen_files
from yearclass.inputs.finding.further import note_held_back
from yearclass.inputs.finding.offer import CATCH_WEIGHTS, CATCHES, Sources
from yearclass.inputs.finding.search import settled_quantities
from yearclass.inputs.finding.subfolders import are_separate_surveys, search
from yearclass.inputs.places import quoted_problem
from yearclass.inputs.quantities import QUANTITIES, words_of
from yearclass.inputs.source import Match, Source
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.settings.data import Data
from yearclass.wording import listed


def find_sources(data: Data, notes: Notes, problems: Problems) -> Sources:
    """The settings decide first; then an index file; then SAM's file names; then type codes and tables' names."""
    path = Path(data.path)
    if not path.exists():
        raise SettingError(
            "data.path", f"is {data.path}, which does not exist. Name a folder, an index file or a workbook."
        )
    settled = settled_quantities(data)
    offer = search(path, data)
    notes.extend(offer.notes)
    problems.add(*offer.problems.found)

    sources = offer.sources
    taken = _open_chosen(data, sources, problems)
    free = [match for match in offer.matches if not _is_taken(match.source, taken)]
    for name in QUANTITIES:
        matches = [match for match in free if match.quantity == name]
        if matches and name not in settled:
            _settle(name, matches, sources, notes, problems)
    has_catches = bool((sources.found.keys() | sources.broken) & CATCHES)
    _report_unread(free, sources, notes, problems, has_catches=has_catches)
    _share_one_table_of_weights(sources, settled, notes)
    for match in offer.passed_over:
        if not _is_taken(match.source, taken):
            _note_passed_over(match, {*sources.found, *settled}, notes, by_program=sources.bundle is not None)
    for match in offer.held_back:
        if not _is_taken(match.source, taken):
            note_held_back(match, {*sources.found, *settled}, notes)
    sources.paths |= {match.source.sheet.path for match in offer.matches + offer.passed_over}
    sources.has_tables = not all(match.source.is_lowestoft for match in offer.matches)
    _report_programs(sources, settled, notes, problems)
    if not has_catches and sources.complete:
        problems.add(
            f"{path.as_posix()}: no catch numbers at age were found. Add a table called catch_numbers or catage, a "
            "Lowestoft file with type code 2 or 25 (listed in the index file, if there is one), or SAM's cn.dat; or "
            "name the file in the setting data.files.catch_numbers. For a stock that has no ages, run init with "
            "--method production, or set data.kind to catch_and_effort."
        )
    return sources


def _open_chosen(data: Data, sources: Sources, problems: Problems) -> dict[str, Source]:
    """Adds what the settings name to `sources`, and returns it by sheet."""
    taken: dict[str, Source] = {}
    for name, files in chosen_files(data).items():
        try:
            sources.found[name] = [Source.open(file, choice, data.encoding) for file, choice in files]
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
    if name == "tuning" and are_separate_surveys([match.source for match in matches]):
        sources.found[name] = [match.source for match in matches]
        files = [match.source.place for match in matches]
        message = Message("The tuning fleets are taken from {files:and}.", files=files)
        if sum(match.source.is_lowestoft for match in matches) > 1:
            notes.warn(message, "data.files.tuning")
        elif not all(match.exact for match in matches):
            notes.assume(message, "data.files.tuning")
        return
    if name == "tuning":  # only the Lowestoft files are rivals
        matches = [match for match in matches if match.source.is_lowestoft]
    best, *rivals = [match for match in matches if match.exact] or matches
    if rivals:
        sources.broken.add(name)
        sources.left_out |= {match.source.sheet.path: f"one of several that claim the {label}" for match in matches}
        claims = [at(match.source, 2 if match.source.is_lowestoft else None) for match in (best, *rivals)]
        problems.add(
            f"{listed(claims)}: each says that it holds {label}. Correct the type code or name, remove the spare, or "
            f"choose in the setting data.files.{name}."
        )
        return
    sources.found[name] = [best.source]
    if len(matches) > 1 or not best.exact:
        read = best.source.place
        for match in matches:
            if match is not best:
                read = Message("{files}, and not {spare}", files=read, spare=match.source.place)
                sources.left_out[match.source.sheet.path] = f"{best.source.sheet.path.name} gives the {label}"
        notes.assume(Message("Read as {quantity}: {files}.", quantity=label, files=read), f"data.files.{name}")


def _share_one_table_of_weights(sources: Sources, settled: set[str], notes: Notes) -> None:
    """frasyr and WHAM have one table of weights at age, `waa`, unless the catch has its own."""
    weights = sources.found.get("stock_weights")
    if not weights or (sources.found.keys() | sources.broken | settled) & CATCH_WEIGHTS:
        return
    source = weights[0]
    if "waa" in words_of(source.choice.column or source.choice.slot or source.sheet.name):
        sources.found["catch_weights"] = weights
        message = Message("{file} gives the catch weights too, since no other file does.", file=source.place)
        notes.assume(message, "data.files.catch_weights")


def _report_programs(sources: Sources, settled: set[str], notes: Notes, problems: Problems) -> None:
    """What the other programs' files in use hold besides, and what they cannot give."""
    for sheet in [source.sheet for found in sources.found.values() for source in found]:
        if (bundle := sheet.bundle) is None:
            continue
        sources.paths |= set(bundle.companions)
        sources.has_tables = True
        if bundle.unused:
            file = sheet.path.as_posix()
            notes.assume(Message("Not used from {file}: {parts:semicolons}.", file=file, parts=bundle.unused))
    for name, problem in sources.bundle.lacks.items() if sources.bundle else ():
        if name not in {*sources.found, *settled}:
            sources.broken.add(name)
            problems.add(problem)


def _report_unread(
    matches: list[Match], sources: Sources, notes: Notes, problems: Problems, *, has_catches: bool
) -> None:
    """Tables that cannot be read, or that were not recognised. One by length may have been meant as the catches."""
    for match in matches:
        if match.quantity is None:
            notes.include(match.source.sheet.doubts)
            reason = "it cannot be read as a table" if match.problems else "its name does not say what it holds"
            sources.left_out[match.source.sheet.path] = "it is by length" if match.by_length else reason
        if match.wanted or (match.by_length and not has_catches):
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


def _note_passed_over(match: Match, supplied: set[str], notes: Notes, *, by_program: bool) -> None:
    """A second file of a quantity that is `supplied` is no loss, but more tuning fleets would be."""
    message = Message(
        "{file} is not read, being neither in the index file nor under one of SAM's names.", file=match.source.place
    )
    if by_program:
        message = Message("{file} is not read, since another program's file comes first.", file=match.source.place)
    if match.quantity in supplied and match.quantity != "tuning":
        notes.assume(message, "data.files")
    else:
        notes.warn(message, f"data.files.{match.quantity}" if match.quantity else "data.files")
