"""`yearclass check`: validates the project in the current folder, and leaves it untouched."""

from pathlib import Path

from yearclass.analysis.risk.closed_loop.evaluation import Evaluation
from yearclass.analysis.risk.closed_loop.shortcut_error import retrospective_error
from yearclass.analysis.risk.closed_loop.simulator import Simulator
from yearclass.errors import InputError, Problems, YearclassError
from yearclass.inputs.catch_effort.reading import CatchAndEffort, read_catch_and_effort
from yearclass.inputs.stock import Stock
from yearclass.messages import verbatim
from yearclass.models.closed_loop.performance import AssessmentError
from yearclass.notes import Note, Notes
from yearclass.pipeline.compute import compute_step
from yearclass.pipeline.previous import missing_archive
from yearclass.pipeline.steps import GRAPHS, STOCK_STEPS, steps_until
from yearclass.results.stock import StockResults
from yearclass.settings.project import load_project, locate
from yearclass.settings.risk import Risk
from yearclass.settings.schema import StockSettings
from yearclass.terminal import say, say_notes

_TRIED = {*steps_until("advice"), *steps_until("fleets"), *steps_until("production")}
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
                trial = _try_steps if settings.data.kind == "catch_at_age" else _try_without_ages
                stock = trial(name, settings, notes)
            except InputError as error:
                say_notes(f"Warnings for {name}", notes.of("warning"))
                raise locate(error, name) from None
            print_reading(name, stock, notes)
    problems.raise_any()


def _try_steps(name: str, settings: StockSettings, notes: Notes) -> Stock:
    """Whether a setting suits the data often depends on the results, so only a trial tells. It is kept small."""
    if settings.previous and not Path(settings.previous).is_file():
        raise missing_archive(settings.previous)
    no_refits = settings.bootstrap.model_copy(update={"replicates": 0})
    small = {"bootstrap": no_refits, "risk": Risk(replicates=100), "collapse": None}
    settings = settings.model_copy(update=small)
    results = StockResults(name, None)
    for step in STOCK_STEPS.values():
        if step.name not in _TRIED:
            continue
        try:
            notes.include(_worth_telling(step.name, compute_step(step, results, settings).result.notes))
        except YearclassError as failure:
            if isinstance(failure, InputError) or step.name == "data":
                notes.include(_worth_telling(step.name, failure.notes))
                raise
            notes.warn(verbatim(str(failure)), severity="high")
            notes.include(_worth_telling(step.name, failure.notes))
            return results.stock
    if settings.closed_loop:
        _check_closed_loop(results, settings)
    return results.stock


def _check_closed_loop(results: StockResults, settings: StockSettings) -> None:
    def retrospective() -> AssessmentError | None:
        compute_step(STOCK_STEPS["diagnostics"], results, settings)
        return retrospective_error(results.diagnostics)

    assessed = (results.stock, results.cohort, results.assessment, results.bootstrap)
    simulator = Simulator(*assessed, results.forecast, results.risk, results.advice, settings)
    Evaluation(simulator, retrospective, {}).check()


def _try_without_ages(name: str, settings: StockSettings, notes: Notes) -> CatchAndEffort:
    read, results = read_catch_and_effort(settings, notes), StockResults(name, None)
    for step in steps_until("advice", settings.data.kind):
        notes.include(compute_step(GRAPHS[settings.data.kind].steps[step], results, settings).result.notes)
    return read


def _worth_telling(step: str, notes: list[Note]) -> list[Note]:
    if step == "data":
        return notes
    return Notes(notes).of("warning") if step in _WARNED else []


def print_reading(name: str, stock: Stock | CatchAndEffort, notes: Notes) -> None:
    say(f"{name}: {stock.describe()}")
    say_notes("Assumed", notes.of("assumption"))
    say_notes("Repaired", notes.of("repair"))
    say_notes("Warnings", notes.of("warning"))
