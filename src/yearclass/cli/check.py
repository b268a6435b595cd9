"""`yearclass check`: validates the project in the current folder, and leaves it untouched."""

from pathlib import Path
from tempfile import TemporaryDirectory

from yearclass.analysis.advice.change.comparison import missing_archive
from yearclass.errors import InputError, Problems, YearclassError
from yearclass.inputs.stock import Stock
from yearclass.layout import SIDE_STEPS, STEPS, steps_until
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_stock
from yearclass.notes import Notes
from yearclass.pipeline.compute import compute
from yearclass.pipeline.state import Job
from yearclass.settings.assessment import Bootstrap
from yearclass.settings.project import Project, load_project, locate
from yearclass.settings.risk import Risk
from yearclass.settings.schema import ProjectSettings, StockSettings
from yearclass.terminal import say, say_notes

_WARNED = ("tuning", "equilibrium", "forecast")  # later warnings depend on the full simulations


def check_project() -> None:
    problems = Problems()
    project = load_project()
    for name in project.studies:
        say(f"{name}: a study, whose settings are valid")
    for name, settings in project.stocks.items():
        with problems.gather():
            notes = Notes()
            try:
                stock = _try_steps(name, settings, notes)
            except InputError as error:
                say_notes(f"Warnings for {name}", notes.of("warning"))
                raise locate(error, name) from None
            print_reading(name, stock, notes)
    problems.raise_any()


def _try_steps(name: str, settings: StockSettings, notes: Notes) -> Stock:
    """Whether a setting suits the data often depends on the results, so only a trial tells. It is kept small."""
    small = {"bootstrap": Bootstrap(replicates=0), "risk": Risk(replicates=100), "collapse": None}
    project = Project(ProjectSettings(), {name: settings.model_copy(update=small)})
    if settings.previous and not Path(settings.previous).is_file():
        raise missing_archive(settings.previous)
    with TemporaryDirectory() as scratch:
        results = StockResults(name, Path(scratch))
        for step in (one for one in STEPS if one in (*steps_until("advice"), *SIDE_STEPS)):
            own = Notes()
            try:
                compute(Job(step, name), project, results, own)
            except InputError:
                raise
            except YearclassError as failure:
                notes.warn(str(failure))
                break
            finally:
                notes.extend(
                    note
                    for note in (own if step == "data" else own.of("warning") * (step in _WARNED))
                    if note not in notes
                )
        return read_stock(results)


def print_reading(name: str, stock: Stock, notes: Notes) -> None:
    say(f"{name}: {stock.describe()}")
    say_notes("Assumed", notes.of("assumption"))
    say_notes("Repaired", notes.of("repair"))
    say_notes("Warnings", notes.of("warning"))
