"""`yearclass init`: a new project, or one more stock in an existing one."""

import contextlib
import re
import shlex
import shutil
import unicodedata
from pathlib import Path
from typing import get_args

from yearclass.bundled import ROOT
from yearclass.cli.blank import BLANK_TABLES
from yearclass.cli.check import print_reading
from yearclass.cli.starter import ANALYST_TEMPLATES, starter_settings
from yearclass.errors import InputError, Problems
from yearclass.files import write_text
from yearclass.inputs.finding.discovery import find_sources
from yearclass.inputs.finding.offer import Sources
from yearclass.inputs.finding.search import TABLE_SUFFIXES
from yearclass.inputs.finding.titles import stock_name
from yearclass.inputs.load import load_stock, read_stock_files
from yearclass.inputs.reading import read_sources
from yearclass.inputs.sam.finding import files_of_errors, find_sam_files, note_left_out, note_unused, warn_of_scripts
from yearclass.inputs.sam.read import read_sam
from yearclass.inputs.sheets import format_of
from yearclass.inputs.stock import Stock
from yearclass.layout import analyst_files
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.settings.assessment import Method
from yearclass.settings.data import Data
from yearclass.settings.project import (
    PROJECT_FILE,
    RESERVED_IDS,
    STUDIES_FOLDER,
    check_stock_id,
    load_stock_settings,
    stock_file,
    validate_stock_settings,
)
from yearclass.terminal import say, say_notes
from yearclass.wording import listed

_EXAMPLES = {None: "example", "xsa": "example", "sam": "pelagic"}  # by method
_SAM_FOLDER = "conf"
_PUBLISHING = Path(".github/workflows/publish.yml")
_PROVENANCE = re.compile(r"(readme|source|licen[cs]e)(\.md|\.txt)?", re.IGNORECASE)


def init_project(
    folder: Path, source: Path | None, stock: str | None, *, blank: bool = False, method: str | None = None
) -> None:
    """Nothing is overwritten. Without a `method`, the files decide."""
    _check_folder(folder)
    if method not in (None, *get_args(Method)):
        raise InputError(f"--method: there is no method `{method}`. Choose {listed(get_args(Method), 'or')}.")
    if source is None and not blank and method not in _EXAMPLES:
        raise InputError(f"--method: no example is tuned by {method}. Choose xsa or sam, or add --from PATH.")
    if source is not None and not source.exists():
        raise InputError(f"{source} does not exist. Name the stock's folder, index file or workbook.")
    if stock is None and source is not None:
        stock = _stock_id(source)
    elif stock is None:
        stock = "stock" if blank else _EXAMPLES[method]
    check_stock_id(stock, "--stock")
    if (folder / stock_file(stock)).exists():
        raise InputError(f"{folder / stock_file(stock)} already exists. Edit it, or choose another ID with --stock.")

    if blank:
        _add_blank(folder, stock, method)
    elif source is None:
        _add_example(folder, stock, _EXAMPLES[method])
        say("This is the simulated example. For your own stock add --from PATH, or --blank for tables to fill in.")
    else:
        _add_stock(folder, source, stock, method)
    say(f"\nReview the settings in {folder / stock_file(stock)}, then: yearclass run {shlex.quote(str(folder))}")


def init_study(folder: Path, study: str) -> None:
    _check_folder(folder)
    bundled = {file.stem: file for file in sorted((ROOT / STUDIES_FOLDER).glob("*.yaml"))}
    if study not in bundled:
        raise InputError(f"--study: no study `{study}` is bundled. Choose {listed(bundled, 'or')}.")
    if (target := folder / STUDIES_FOLDER / bundled[study].name).exists():
        raise InputError(f"{target} already exists. Edit it, or rename it first.")
    write_text(target, bundled[study].read_text(encoding="utf-8"))
    _add_project_files(folder, study, {})
    say(f"The study is set up in {target}. To run it: yearclass run {shlex.quote(str(folder))}")


def _check_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for the project.")


def _stock_id(source: Path) -> str:
    path = source.resolve()
    if path.is_dir():
        name = path.name
    elif path.suffix.lower() in TABLE_SUFFIXES or format_of(path):
        name = path.stem
    else:  # a Lowestoft index file
        name = path.parent.name
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stock = re.sub(r"[^A-Za-z0-9_-]+", "-", plain).strip("-_")
    return stock if stock and stock.lower() not in RESERVED_IDS else "stock"


def _add_example(folder: Path, stock: str, example: str) -> None:
    data = ROOT / "data" / example
    _copy([file for file in data.rglob("*") if file.is_file()], data, folder / "data" / stock)
    settings = (ROOT / stock_file(example)).read_text(encoding="utf-8")
    write_text(folder / stock_file(stock), settings.replace(f"data/{example}", f"data/{stock}"))
    analyst = dict(ANALYST_TEMPLATES)
    if (issues := ROOT / analyst_files(example)["issues"]).exists():
        analyst["issues"] = issues.read_text(encoding="utf-8")
    _add_project_files(folder, stock, analyst)
    with contextlib.chdir(folder):
        notes, written = Notes(), load_stock_settings(stock)
        print_reading(f"{stock} (simulated data)", load_stock(written.data, written.fbar_ages, notes).stock, notes)


def _add_blank(folder: Path, stock: str, method: str | None) -> None:
    path = Path("data", stock)
    _copy([], path, folder / path)
    for name, text in BLANK_TABLES.items():
        write_text(folder / path / name, text)
    write_text(folder / stock_file(stock), starter_settings(stock, path, None, Notes(), method))
    _add_project_files(folder, stock, ANALYST_TEMPLATES)
    say(
        f"Fill in {listed(BLANK_TABLES)} in {folder / path}. Each explains itself, and `yearclass check` tells what is "
        "left."
    )


def _add_stock(folder: Path, source: Path, stock: str, method: str | None) -> None:
    notes = Notes()
    found = find_sam_files(source, notes)
    if found.config and method is None:
        method = "sam"
    sources = _readable_sources(source, whole=method == "sam")
    path = _place_data(folder, source, sources, stock)
    beside_the_data = files_of_errors(sources.folder, {*sources.paths, *found.by_key.values()})
    sam_files = {}
    if method == "sam":
        destination = (path if source.is_dir() else path.parent) / _SAM_FOLDER
        sam_files = {key: _place_file(folder, file, destination) for key, file in found.by_key.items()}
        for file in beside_the_data:
            note_left_out(_place_file(folder, file, destination), found, notes)
        warn_of_scripts(source, found, notes)
    else:
        note_unused(source, [*found.by_key.values(), *beside_the_data], notes)
    _add_project_files(folder, stock, ANALYST_TEMPLATES)
    name = stock_name(sources) or stock
    with contextlib.chdir(folder):
        try:
            read = _read_as_placed(path, method, sam_files, notes)
        except InputError as error:
            say_notes("Warnings", notes.of("warning"))
            write_text(stock_file(stock), starter_settings(name, path, None, notes, method, sam_files))
            raise InputError(
                *error.problems,
                f"The project was written to {folder}. Correct {path.as_posix()} or {stock_file(stock).as_posix()} "
                "there, then run `yearclass check`.",
            ) from None
        write_text(stock_file(stock), starter_settings(name, path, read, notes, method, sam_files))
    print_reading(stock, read, notes)


def _readable_sources(source: Path, *, whole: bool) -> Sources:
    notes, problems = Notes(), Problems()
    sources = find_sources(Data(path=str(source), for_sam=whole), notes, problems)
    read_sources(sources, notes, problems, whole=whole)
    # A setting may mend a table, or choose between rival files; it cannot mend a Lowestoft file.
    if problems.found and not (sources.has_tables or sources.broken):
        say_notes("Warnings", notes.of("warning"))
        problems.raise_any()
    return sources


def _read_as_placed(path: Path, method: str | None, sam_files: dict[str, str], notes: Notes) -> Stock:
    tuning = {"method": "sam", "sam": sam_files} if method == "sam" else {}
    settings = validate_stock_settings({"data": {"path": path.as_posix()}, "tuning": tuning})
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


def _place_file(folder: Path, file: Path, destination: Path) -> str:
    """Its name in the project. It is copied to `destination` unless it is among the project's data already."""
    if file.resolve().is_relative_to((folder / "data").resolve()):
        return Path("data", file.resolve().relative_to((folder / "data").resolve())).as_posix()
    target = folder / destination / file.name
    if target.exists() and target.read_bytes() != file.read_bytes():
        raise InputError(f"{target} is in use. Move it away, or remove {file}.")
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(file, target)
    return (destination / file.name).as_posix()


def _place_data(folder: Path, source: Path, sources: Sources, stock: str) -> Path:
    """Copy the stock's files, unless they are in the project already. Returns `data.path`."""
    index = "" if source.is_dir() else source.name
    if sources.folder.resolve().is_relative_to((folder / "data").resolve()):
        return Path("data", sources.folder.resolve().relative_to((folder / "data").resolve()), index)
    provenance = [file for file in sources.folder.iterdir() if _PROVENANCE.fullmatch(file.name) and file.is_file()]
    _copy([*sources.paths, *provenance], sources.folder, folder / "data" / stock)
    return Path("data", stock, index)


def _copy(files: list[Path], origin: Path, destination: Path) -> None:
    if destination.exists() and (destination.is_file() or any(destination.iterdir())):
        raise InputError(f"{destination} is in use. Move it away, or choose another ID with --stock.")
    for file in files:
        target = destination / file.relative_to(origin)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, target)  # not its mode: the source may be read-only


def _add_project_files(folder: Path, stock: str, analyst: dict[str, str]) -> None:
    bundled = {PROJECT_FILE: PROJECT_FILE, _PUBLISHING: Path("workflow/publish.yml")}
    files = {path: (ROOT / source).read_text(encoding="utf-8") for path, source in bundled.items()}
    for path, text in (files | {analyst_files(stock)[section]: text for section, text in analyst.items()}).items():
        if not (folder / path).exists():
            write_text(folder / path, text)
