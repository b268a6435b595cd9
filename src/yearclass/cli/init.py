"""`yearclass init`: a new project, or one more stock in an existing one."""

import contextlib
import re
import shlex
import shutil
import unicodedata
from pathlib import Path

from yearclass.bundled import ROOT
from yearclass.cli.blank import BLANK_TABLES
from yearclass.cli.check import print_reading
from yearclass.cli.starter import ANALYST_TEMPLATES, starter_settings
from yearclass.errors import InputError, Problems
from yearclass.files import write_text
from yearclass.inputs.discovery import find_sources
from yearclass.inputs.load import load_stock
from yearclass.inputs.reading import read_sources
from yearclass.inputs.search import TABLE_SUFFIXES, Sources
from yearclass.layout import analyst_files
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.settings.data import Data
from yearclass.settings.project import (
    PROJECT_FILE,
    RESERVED_IDS,
    STUDIES_FOLDER,
    check_stock_id,
    load_stock_settings,
    stock_file,
)
from yearclass.terminal import say, say_notes
from yearclass.wording import listed

_EXAMPLE = "example"
_PUBLISHING = Path(".github/workflows/publish.yml")
_PROVENANCE = re.compile(r"(readme|source|licen[cs]e)(\.md|\.txt)?", re.IGNORECASE)


def init_project(folder: Path, source: Path | None, stock: str | None, *, blank: bool = False) -> None:
    """Nothing is overwritten."""
    _check_folder(folder)
    if source is not None and not source.exists():
        raise InputError(f"{source} does not exist. Name the stock's folder, index file or workbook.")
    if stock is None and source is not None:
        stock = _stock_id(source)
    elif stock is None:
        stock = "stock" if blank else _EXAMPLE
    check_stock_id(stock, "--stock")
    if (folder / stock_file(stock)).exists():
        raise InputError(f"{folder / stock_file(stock)} already exists. Edit it, or choose another ID with --stock.")

    if blank:
        _add_blank(folder, stock)
    elif source is None:
        _add_example(folder, stock)
        say("This is the simulated example. For your own stock add --from PATH, or --blank for tables to fill in.")
    else:
        _add_stock(folder, source, stock)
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
    elif path.suffix.lower() in TABLE_SUFFIXES:
        name = path.stem
    else:  # a Lowestoft index file
        name = path.parent.name
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stock = re.sub(r"[^A-Za-z0-9_-]+", "-", plain).strip("-_")
    return stock if stock and stock.lower() not in RESERVED_IDS else "stock"


def _add_example(folder: Path, stock: str) -> None:
    data = ROOT / "data" / _EXAMPLE
    _copy([file for file in data.rglob("*") if file.is_file()], data, folder / "data" / stock)
    settings = (ROOT / stock_file(_EXAMPLE)).read_text(encoding="utf-8")
    write_text(folder / stock_file(stock), settings.replace(f"data/{_EXAMPLE}", f"data/{stock}"))
    _add_project_files(
        folder,
        stock,
        ANALYST_TEMPLATES | {"issues": (ROOT / analyst_files(_EXAMPLE)["issues"]).read_text(encoding="utf-8")},
    )
    with contextlib.chdir(folder):
        notes, example = Notes(), load_stock_settings(stock)
        print_reading(f"{stock} (simulated data)", load_stock(example.data, example.fbar_ages, notes).stock, notes)


def _add_blank(folder: Path, stock: str) -> None:
    path = Path("data", stock)
    _copy([], path, folder / path)
    for name, text in BLANK_TABLES.items():
        write_text(folder / path / name, text)
    write_text(folder / stock_file(stock), starter_settings(stock, path, None, Notes()))
    _add_project_files(folder, stock, ANALYST_TEMPLATES)
    say(
        f"Fill in {listed(BLANK_TABLES)} in {folder / path}. Each explains itself, and `yearclass check` tells what is "
        "left."
    )


def _add_stock(folder: Path, source: Path, stock: str) -> None:
    notes, problems = Notes(), Problems()
    sources = find_sources(Data(path=str(source)), notes, problems)
    read_sources(sources, notes, problems)
    # A setting may mend a table, or choose between rival files; it cannot mend a Lowestoft file.
    if problems.found and not (sources.has_tables or sources.broken):
        say_notes("Warnings", notes.of("warning"))
        problems.raise_any()
    path = _place_data(folder, source, sources, stock)
    _add_project_files(folder, stock, ANALYST_TEMPLATES)
    name = re.sub(r"\s*\b\d{4} ?- ?\d{4}\b", "", sources.title).strip() or stock  # the years will go out of date
    with contextlib.chdir(folder):
        notes = Notes()
        try:
            loaded = load_stock(Data(path=path.as_posix()), "auto", notes)
        except InputError as error:
            say_notes("Warnings", notes.of("warning"))
            write_text(stock_file(stock), starter_settings(name, path, None, notes))
            raise InputError(
                *error.problems,
                f"The project was written to {folder}. Correct {path.as_posix()} or {stock_file(stock).as_posix()} "
                "there, then run `yearclass check`.",
            ) from None
        if (
            not (loaded.stock.fleets or any(gear.has_effort for gear in loaded.stock.gears))
            and loaded.stock.terminal_f is None
        ):
            notes.warn(Message("No tuning file was found. Add one, or give a terminal F."), "cohort.terminal_f")
        write_text(stock_file(stock), starter_settings(name, path, loaded.stock, notes))
    print_reading(stock, loaded.stock, notes)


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
