"""`yearclass check`: validates the project in the current folder, and writes nothing."""

from yearclass.errors import InputError, Problems, YearclassError
from yearclass.inputs.history import read_history
from yearclass.inputs.load import Loaded, load_stock
from yearclass.inputs.stock import Stock
from yearclass.notes import Notes
from yearclass.settings.project import load_project, locate
from yearclass.settings.schema import StockSettings
from yearclass.steps.cohort import choose_terminal_f
from yearclass.steps.forecast.set_up import Options, set_up
from yearclass.steps.tuning import assess
from yearclass.steps.tuning.case import Case
from yearclass.terminal import say, say_notes


def check_project() -> None:
    problems = Problems()
    project = load_project()
    for name in project.studies:
        say(f"{name}: a study, whose settings are valid")
    for name, settings in project.stocks.items():
        with problems.gather():
            notes = Notes()
            try:
                loaded = load_stock(settings.data, settings.fbar_ages, notes)
                _check_methods(loaded, settings, notes)
            except InputError as error:
                say_notes(f"Warnings for {name}", notes.of("warning"))
                raise locate(error, name) from None
            print_reading(name, loaded.stock, notes)
    problems.raise_any()


def _check_methods(loaded: Loaded, settings: StockSettings, notes: Notes) -> None:
    """Which years a method can use depends on its own F, so only a trial shows whether it suits the data."""
    stock, trial = loaded.stock, Notes()
    terminal_f = choose_terminal_f(stock, settings.cohort, loaded.terminal_f, Notes())[0]
    read_history(settings.advice.history, stock, trial)
    try:
        population = assess(Case(stock, settings.cohort, settings.tuning, terminal_f), trial).fit.population
    except InputError:
        raise
    except YearclassError as failure:
        trial.warn(str(failure))
    else:
        set_up(
            stock,
            population,
            Options(settings.forecast, settings.stock_recruit, settings.gears, settings.growth),
            trial,
        )
    notes.extend(trial.of("warning"))


def print_reading(name: str, stock: Stock, notes: Notes) -> None:
    say(f"{name}: {stock.describe()}")
    say_notes("Assumed", notes.of("assumption"))
    say_notes("Repaired", notes.of("repair"))
    say_notes("Warnings", notes.of("warning"))
