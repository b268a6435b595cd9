"""The step `comparison`: opens the previous archive, and loads its advice and this one for the analysis to compare."""

import contextlib
from pathlib import Path

from yearclass.analysis.advice.change.comparison import compare_editions, no_comparison
from yearclass.analysis.advice.change.edition import Edition, Readers
from yearclass.analysis.advice.results import Advice, Comparison
from yearclass.audit.crate import opened
from yearclass.errors import InputError, SettingError
from yearclass.inputs.load import read_stock_files
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.external import ExternalResults, read_external
from yearclass.inputs.supplements.forecast_files import ForecastFiles, read_forecast_files
from yearclass.inputs.supplements.terminal_f import read_terminal_f
from yearclass.layout import RESULTS, SITE
from yearclass.models.arrays import Array
from yearclass.notes import Notes
from yearclass.pipeline.steps import steps_until
from yearclass.results.stock import StockResults
from yearclass.settings.schema import StockSettings

ADVICE_STEPS = steps_until(Advice.folder)


def compare_with_previous(results: StockResults, settings: StockSettings) -> Comparison:
    """`results` are those of the project in the current folder."""
    previous = settings.previous
    if previous is None:
        return no_comparison("no previous archive is given")
    if not Path(previous).is_file():
        raise missing_archive(previous)
    with opened(Path(previous), leaving_out=SITE.as_posix()) as folder:
        try:
            old_results = advised_results(folder, _stock_in(folder, results.subject), previous)
        except InputError as error:
            raise SettingError("previous", f"cannot be used: {error}") from None
        if not old_results.has_ages:
            raise SettingError("previous", "holds an assessment without ages, which cannot be compared. Remove it.")
        return compare_editions(load_edition(old_results, folder), load_edition(results, Path.cwd()))


def missing_archive(previous: str) -> SettingError:
    return SettingError("previous", f"names {previous}, which is not a file. Make it with `yearclass archive`.")


def _stock_in(project: Path, stock_id: str) -> str:
    """The only stock with advice will do, whatever its ID."""
    root = project / RESULTS
    advised = [folder.name for folder in root.glob("*") if StockResults(folder.name, root).has(Advice.folder)]
    return advised[0] if len(advised) == 1 else stock_id


def advised_results(project: Path, stock_id: str, source: str) -> StockResults:
    """`source` is what the user calls the `project`'s folder, which may be an unpacked archive."""
    results = StockResults(stock_id, project / RESULTS)
    if not results.has(Advice.folder):
        raise InputError(f"{source} holds no advice for {stock_id}. Run it first, or name another.")
    return results


def load_edition(results: StockResults, project: Path) -> Edition:
    """The files that its settings name are relative to the folder `project`, which must outlast it."""
    state_space = results.assessment.state_space
    return Edition(
        stock_id=results.subject,
        stock=results.stock,
        settings=_recorded_settings(results),
        summary=results.assessment.summary,
        points=results.risk.points,
        headline=results.advice.headline,
        read=_readers(project),
        sam=None if state_space is None else state_space.saved.set_up,
    )


def _recorded_settings(results: StockResults) -> StockSettings:
    """Those that the advice rests on. Ages are as inferred, since `auto` may give others from one year to the next."""
    recorded = {}
    for step in ADVICE_STEPS:
        if results.has(step):  # an earlier release had fewer steps
            recorded.update(results.record(step).settings)
    stock = results.stock
    data = recorded["data"] | {"plus_group": int(stock.ages[-1]) if stock.plus_group else None}
    ages = {"fbar_ages": stock.fbar_ages, "fbar_ages_from_init": False}
    return StockSettings.model_validate(recorded | {"data": data, **ages})


def _readers(project: Path) -> Readers:
    def read_stock(settings: StockSettings) -> Stock:
        with contextlib.chdir(project):
            return read_stock_files(settings, Notes()).stock

    def read_table_of_f(stock: Stock, settings: StockSettings) -> Array | None:
        with contextlib.chdir(project):
            return read_terminal_f(stock, settings, Notes())

    def read_other_model(stock: Stock, settings: StockSettings) -> ExternalResults | None:
        with contextlib.chdir(project):
            return read_external(stock, settings, Notes())

    def read_for_forecast(stock: Stock, settings: StockSettings) -> ForecastFiles:
        with contextlib.chdir(project):
            return read_forecast_files(stock, settings, Notes())

    return Readers(read_stock, read_table_of_f, read_other_model, read_for_forecast)
