"""The user's files that a step may read. Nothing here opens a table, so that a run with nothing to do is quick."""

from pathlib import Path

from yearclass.inputs.finding.folders import reachable_files
from yearclass.settings.data import Choice
from yearclass.settings.schema import StockSettings


def stock_files(settings: StockSettings) -> list[Path]:
    numbers = settings.data.for_external
    numbers_file = numbers.file if isinstance(numbers, Choice) else numbers
    return reachable_files(settings.data) + _if_named(settings.data.for_sam) + _if_named(numbers_file)


def terminal_f_file(settings: StockSettings) -> list[Path]:
    return _if_named(settings.cohort.terminal_f)


def external_files(settings: StockSettings) -> list[Path]:
    external = settings.tuning.external
    at_age = [Path(choice.file or "") for choice in external.choices]
    return at_age + _if_named(external.summary) + _if_named(external.retrospective)


def sam_files(settings: StockSettings) -> list[Path]:
    """The configuration, the weights and the CVs, if the method is `sam`."""
    if settings.tuning.method != "sam":
        return []
    sam = settings.tuning.sam
    names = [sam.config, sam.weights, sam.cvs]
    for fleet in sam.fleets.values():
        names += [fleet.weights, fleet.cvs]
    return [Path(name) for name in dict.fromkeys(names) if name]


def tuning_files(settings: StockSettings) -> list[Path]:
    return external_files(settings) + sam_files(settings)


def history_file(settings: StockSettings) -> list[Path]:
    return _if_named(settings.advice.history)


def forecast_files(settings: StockSettings) -> list[Path]:
    forecast = settings.forecast
    weights = [Path(choice.file or "") for choice in forecast.weights.choices.values()]
    tac_source = forecast.interim.tac_source
    return weights + _if_named(tac_source and tac_source.history)


def previous_archive(settings: StockSettings) -> list[Path]:
    return _if_named(settings.previous)


def _if_named(setting: object) -> list[Path]:
    return [Path(setting)] if isinstance(setting, str) else []
