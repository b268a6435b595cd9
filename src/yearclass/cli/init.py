"""`yearclass init`: a new project, or one more stock in an existing one."""

import contextlib
import re
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_args

from yearclass.bundled import ROOT
from yearclass.cli.adding import Draft, add_stock
from yearclass.cli.adding_without_ages import PRODUCTION, add_without_ages, is_without_ages
from yearclass.cli.blank import BLANK_TABLES
from yearclass.cli.check import print_reading
from yearclass.cli.placing import copy_files
from yearclass.cli.starter import ANALYST_TEMPLATES, starter_settings
from yearclass.errors import InputError
from yearclass.files import all_or_nothing, write_text
from yearclass.inputs.finding.search import TABLE_SUFFIXES
from yearclass.inputs.load import load_stock
from yearclass.inputs.sheets import format_of
from yearclass.layout import analyst_files
from yearclass.notes import Notes
from yearclass.settings.assessment import Method
from yearclass.settings.project import (
    PROJECT_FILE,
    RESERVED_IDS,
    STUDIES_FOLDER,
    check_stock_id,
    load_stock_settings,
    stock_file,
)
from yearclass.terminal import as_typed, say
from yearclass.wording import listed

_EXAMPLES = {None: "example", "xsa": "example", "sam": "pelagic"}  # by method
_PUBLISHING = Path(".github/workflows/publish.yml")
_FOR_SNAKEMAKE = (Path("Snakefile"), Path("profiles/default/config.yaml"))
_FOR_GIT = {
    Path(".gitignore"): "# `yearclass run` makes these again.\n/results/\n/logs/\n/.snakemake/\n",
    Path(".gitattributes"): "# Git must not change line ends, since the records hold each file's hash.\n* -text\n",
}


@all_or_nothing()
def init_project(
    folder: Path,
    source: Path | None,
    stock: str | None,
    *,
    blank: bool = False,
    method: str | None = None,
    data: Mapping[str, Any] = {},
) -> None:
    """Nothing is overwritten. Without a `method`, the files decide. `data` has settings that say how to read them."""
    _check_folder(folder)
    if data and source is None:
        raise InputError("--object and --encoding say how to read your own files. Add --from PATH, or leave them out.")
    methods = (*get_args(Method), PRODUCTION)
    if method not in (None, *methods):
        raise InputError(f"--method: there is no method `{method}`. Choose {listed(methods, 'or')}.")
    if method == PRODUCTION and source is None:
        raise InputError("--method production needs your own table of year, catch and effort. Add --from PATH.")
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
        try:
            draft = Draft(source, method, dict(data))
            if is_without_ages(draft):
                add_without_ages(folder, stock, draft)
            else:
                add_stock(folder, stock, Draft(source, method, {**data, "further_files": "use"}))
        finally:
            if (folder / stock_file(stock)).exists():
                _add_project_files(folder, stock, ANALYST_TEMPLATES)
    say(f"\nReview the settings in {folder / stock_file(stock)}, then: yearclass run {as_typed(folder)}")


@all_or_nothing()
def init_study(folder: Path, study: str) -> None:
    _check_folder(folder)
    bundled = {file.stem: file for file in sorted((ROOT / STUDIES_FOLDER).glob("*.yaml"))}
    if study not in bundled:
        raise InputError(f"--study: no study `{study}` is bundled. Choose {listed(bundled, 'or')}.")
    if (target := folder / STUDIES_FOLDER / bundled[study].name).exists():
        raise InputError(f"{target} already exists. Edit it, or rename it first.")
    write_text(target, bundled[study].read_text(encoding="utf-8"))
    _add_project_files(folder, study, {})
    say(f"The study is set up in {target}. To run it: yearclass run {as_typed(folder)}")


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
    copy_files([file for file in data.rglob("*") if file.is_file()], data, folder / "data" / stock)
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
    copy_files([], path, folder / path)
    for name, text in BLANK_TABLES.items():
        write_text(folder / path / name, text)
    write_text(folder / stock_file(stock), starter_settings(stock, path, None, Notes(), method))
    _add_project_files(folder, stock, ANALYST_TEMPLATES)
    say(
        f"Fill in {listed(BLANK_TABLES)} in {folder / path}. Each explains itself, and `yearclass check` tells what is "
        "left."
    )


def _add_project_files(folder: Path, stock: str, analyst: dict[str, str]) -> None:
    bundled = {path: path for path in (PROJECT_FILE, *_FOR_SNAKEMAKE)} | {_PUBLISHING: Path("workflow/publish.yml")}
    files = {path: (ROOT / source).read_text(encoding="utf-8") for path, source in bundled.items()}
    files |= _FOR_GIT
    for path, text in (files | {analyst_files(stock)[section]: text for section, text in analyst.items()}).items():
        if not (folder / path).exists():
            write_text(folder / path, text)
