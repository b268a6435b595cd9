"""`yearclass check`: validates the project in the current folder, and writes nothing."""

from pathlib import Path

from yearclass.errors import InputError, Problems
from yearclass.inputs.load import Loaded, load_stock
from yearclass.inputs.stock import Stock
from yearclass.inputs.terminal_f import read_terminal_f
from yearclass.notes import Notes
from yearclass.settings.project import load_project, locate
from yearclass.settings.schema import StockSettings
from yearclass.steps.tuning import untuned, xsa
from yearclass.terminal import say, say_notes


def check_project() -> None:
    problems = Problems()
    for name, settings in load_project().stocks.items():
        with problems.gather():
            notes = Notes()
            try:
                loaded = load_stock(settings.data, settings.fbar_ages, notes)
                _check_methods(loaded, settings)
            except InputError as error:
                say_notes(f"Warnings for {name}", notes.of("warning"))
                raise locate(error, name) from None
            print_reading(name, loaded.stock, notes)
    problems.raise_any()


def _check_methods(loaded: Loaded, settings: StockSettings) -> None:
    problems, terminal_f = Problems(), settings.cohort.terminal_f
    with problems.gather():
        if isinstance(terminal_f, str):
            read_terminal_f(Path(terminal_f), loaded.stock, Notes())
    with problems.gather():
        if settings.tuning.method == "xsa":
            xsa.prepare(loaded.stock, settings.tuning, Notes())
        else:
            untuned.require_terminal_f(terminal_f is not None or loaded.terminal_f is not None)
    problems.raise_any()


def print_reading(name: str, stock: Stock, notes: Notes) -> None:
    say(f"{name}: {stock.describe()}")
    say_notes("Assumed", notes.of("assumption"))
    say_notes("Repaired", notes.of("repair"))
    say_notes("Warnings", notes.of("warning"))
