"""`yearclass check`: validates the project in the current folder, and writes nothing."""

from pathlib import Path

from yearclass.errors import InputError, Problems
from yearclass.inputs.load import load_stock
from yearclass.inputs.stock import Stock
from yearclass.inputs.terminal_f import read_terminal_f
from yearclass.notes import Notes
from yearclass.settings.project import load_project, locate
from yearclass.settings.schema import StockSettings
from yearclass.steps.tuning.fleets import chosen_fleets
from yearclass.steps.tuning.xsa import xsa_control
from yearclass.terminal import say, say_notes


def check_project() -> None:
    problems = Problems()
    for name, settings in load_project().stocks.items():
        with problems.gather():
            notes = Notes()
            try:
                stock = load_stock(settings.data, settings.fbar_ages, notes).stock
                _check_methods(stock, settings)
            except InputError as error:
                say_notes(f"Warnings for {name}", notes.of("warning"))
                raise locate(error, name) from None
            print_reading(name, stock, notes)
    problems.raise_any()


def _check_methods(stock: Stock, settings: StockSettings) -> None:
    if isinstance(settings.cohort.terminal_f, str):
        read_terminal_f(Path(settings.cohort.terminal_f), stock, Notes())
    chosen_fleets(stock, settings.tuning.exclude_fleets, Notes())
    if settings.tuning.method == "xsa":
        xsa_control(stock, settings.tuning.xsa, Notes())


def print_reading(name: str, stock: Stock, notes: Notes) -> None:
    say(f"{name}: {stock.describe()}")
    say_notes("Assumed", notes.of("assumption"))
    say_notes("Repaired", notes.of("repair"))
    say_notes("Warnings", notes.of("warning"))
