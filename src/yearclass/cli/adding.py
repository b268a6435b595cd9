"""`yearclass init --from`: finds a stock's files, copies them, writes its settings, and says what it did."""

import contextlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from yearclass.cli.inventory import inventory
from yearclass.cli.placing import place_data, place_file, place_text
from yearclass.cli.starter import method_for, starter_settings
from yearclass.errors import InputError, Problems
from yearclass.files import make_folder, write_text
from yearclass.inputs.finding.discovery import find_sources
from yearclass.inputs.finding.offer import Sources
from yearclass.inputs.finding.stated import fbar_ages_in
from yearclass.inputs.finding.subfolders import borrowing
from yearclass.inputs.finding.titles import stock_name
from yearclass.inputs.load import read_stock_files
from yearclass.inputs.reading import read_sources
from yearclass.inputs.sam.finding import (
    SamFiles,
    files_of_errors,
    find_sam_files,
    note_left_out,
    note_unused,
    warn_of_scripts,
)
from yearclass.inputs.sam.read import read_sam
from yearclass.inputs.seasons.tables import seasons_in
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.notes import Note, Notes
from yearclass.settings.project import stock_file, validate_stock_settings
from yearclass.terminal import say, say_notes

_SAM_FOLDER = "conf"
_SAM_ROLES = {"config": "SAM's configuration", "weights": "weights of observations", "cvs": "CVs of observations"}
_SAM_KEYS = {"model.cfg": "config", "observation_weights.csv": "weights"}


@dataclass
class Draft:
    """A stock on its way into a project. `data` and `sam_files` are its settings under `data` and `tuning.sam`.

    `other_files` says what became of each file that holds no data.
    """

    source: Path
    method: str | None
    data: dict[str, Any]
    sources: Sources | None = None
    fbar_ages: tuple[int, int] | None = None
    sam_files: dict[str, str] = field(default_factory=dict)
    other_files: dict[Path, str] = field(default_factory=dict)
    notes: Notes = field(default_factory=Notes)


def add_stock(project: Path, stock: str, draft: Draft) -> None:
    """The settings are written unless the fault is one that no setting can mend."""
    try:
        found = find_sam_files(draft.source, draft.notes)
        sources = _search(draft, found)
        draft.data |= place_data(project, draft.source, sources, stock)
        for name in draft.data.get("files", ()):
            draft.notes.warn(borrowing(name, sources.found[name]), f"data.files.{name}")
        _place_sam_files(project, draft, sources, found)
        read = _write_settings(project, stock, draft, stock_name(sources) or stock)
    except InputError as error:
        say_notes("Warnings", draft.notes.of("warning"))
        say(f"\n{inventory(draft.source, draft.sources, draft.other_files, error.problems)}\n")
        raise
    guesses = [note for note in draft.notes.ranked() if _is_to_confirm(note, read)]
    others = Notes(note for note in draft.notes if note not in guesses)
    say(f"{stock}: {read.describe()}")
    say_notes("Assumed", others.of("assumption"))
    say_notes("Repaired", others.of("repair"))
    say_notes("Warnings", others.of("warning"))
    say(f"\n{inventory(draft.source, sources, draft.other_files)}")
    say("\nConfirm these guesses, since each can move the advice:")
    for note in guesses:
        say(f"  - {'Warning: ' if note.level == 'warning' else ''}{note}")


def _search(draft: Draft, found: SamFiles) -> Sources:
    """Settles the method too, if the files are SAM's."""
    if found.config and draft.method is None:
        draft.method = "sam"
    whole = draft.method == "sam"
    for_sam = found.config.as_posix() if whole and found.config else whole
    data = validate_stock_settings({"data": {"path": str(draft.source), **draft.data}}).data
    notes, problems = Notes(), Problems()
    sources = draft.sources = find_sources(data.model_copy(update={"for_sam": for_sam}), notes, problems)
    if count := seasons_in(sources):
        draft.data.setdefault("catch_seasons", count)
    read_sources(sources, notes, problems, whole=whole, seasons=count)
    # A setting may mend a table, or choose between rival files; it cannot mend a Lowestoft file.
    if problems.found and not (sources.has_tables or sources.broken):
        draft.notes.include(notes)
        problems.raise_any()
    if sources.bundle and sources.bundle.sam_files and draft.method is None:
        draft.method = "sam"
    return sources


def _place_sam_files(project: Path, draft: Draft, sources: Sources, found: SamFiles) -> None:
    """Under another method only the ages of mean F are taken from them."""
    of_errors = files_of_errors(sources.folder, {*sources.paths, *found.by_key.values()})
    if draft.method != "sam":
        unused = [*found.by_key.values(), *of_errors]
        note_unused(draft.source, unused, draft.notes)
        draft.other_files |= dict.fromkeys(unused, "Not used: only the method sam could use it")
        if found.config and (stated := fbar_ages_in(found.config)):
            draft.fbar_ages = stated[1]
            draft.other_files[found.config] = "Read for the ages of mean F only, since the method is not sam"
        return
    path = Path(draft.data["path"])
    destination = (path if (project / path).is_dir() else path.parent) / _SAM_FOLDER
    if sources.bundle and sources.bundle.sam_files:  # a saved fit's own come before any beside it
        draft.other_files |= dict.fromkeys(found.by_key.values(), "Not used: the saved fit has its own configuration")
        for name, text in sources.bundle.sam_files.items():
            draft.sam_files[_SAM_KEYS[name]] = place_text(project, text, destination / name)
    else:
        for key, file in found.by_key.items():
            draft.sam_files[key] = place_file(project, file, destination)
            draft.other_files[file] = f"Read as {_SAM_ROLES[key]}"
    for file in of_errors:
        note_left_out(place_file(project, file, destination), found, draft.notes)
        draft.other_files[file] = "Not used, but copied: it may hold a fleet's CVs or weights"
    warn_of_scripts(draft.source, found, draft.notes)


def _write_settings(project: Path, stock: str, draft: Draft, name: str) -> Stock:
    def write(read: Stock | None) -> None:
        data = dict(draft.data)
        path = Path(data.pop("path"))
        text = starter_settings(name, path, read, draft.notes, draft.method, draft.sam_files, data, draft.fbar_ages)
        write_text(stock_file(stock), text)

    make_folder(project)
    with contextlib.chdir(project):
        try:
            read = _read_as_placed(draft)
        except InputError as error:
            write(None)
            raise InputError(
                *error.problems,
                f"The project was written to {project}. Correct {draft.data['path']} or "
                f"{stock_file(stock).as_posix()} there, then run `yearclass check`.",
            ) from None
        if draft.method is None:
            message = Message("The files name no method, so it is {method}.", method=method_for(read))
            draft.notes.assume(message, "tuning.method")
        write(read)
    return read


def _read_as_placed(draft: Draft) -> Stock:
    tuning = {"method": "sam", "sam": draft.sam_files} if draft.method == "sam" else {}
    settings = validate_stock_settings({"data": draft.data, "tuning": tuning, "fbar_ages": draft.fbar_ages or "auto"})
    notes = draft.notes
    stock = read_stock_files(settings, notes).stock
    set_up = read_sam(stock, settings, notes)
    if set_up is None:
        if not (stock.fleets or any(gear.has_effort for gear in stock.gears)) and stock.terminal_f is None:
            notes.warn(Message("No tuning file was found. Add one, or give a terminal F."), "cohort.terminal_f")
    elif not stock.fleets:
        notes.warn(Message("No tuning file was found. Add one, since sam needs an index."), "data.files.tuning")
    elif set_up.recruitment == "hockey_stick":
        message = Message(
            "Recruitment follows a hockey stick. Groups often fix its two rec_pars in a script, which model.cfg cannot "
            "say. If yours does, give them here."
        )
        notes.warn(message, "tuning.sam.fixed")
    return stock


def _is_to_confirm(note: Note, stock: Stock) -> bool:
    """Whether a setting can put another choice in its place, and the advice may depend on which."""
    if note.setting is None:
        return False
    if note.level == "warning":
        return note.severity != "low"
    if note.setting == "fbar_ages":
        return stock.fbar_ages_guessed
    if note.setting.startswith("tuning.sam."):  # these restate the configuration
        return False
    return note.setting not in ("data.years", "data.files")  # lost years get a warning, and the table shows the files
