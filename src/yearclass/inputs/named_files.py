"""The user's files that a step may read. Nothing here opens a table, so that a run with nothing to do is quick."""

from pathlib import Path

from yearclass.inputs.folders import reachable_files
from yearclass.settings.schema import StockSettings


def stock_files(settings: StockSettings) -> list[Path]:
    return reachable_files(settings.data) + _if_named(settings.data.for_sam)


def terminal_f_file(settings: StockSettings) -> list[Path]:
    return _if_named(settings.cohort.terminal_f)


def external_files(settings: StockSettings) -> list[Path]:
    return [Path(choice.file or "") for choice in settings.tuning.external.choices]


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


def previous_archive(settings: StockSettings) -> list[Path]:
    return _if_named(settings.previous)


def _if_named(setting: object) -> list[Path]:
    return [Path(setting)] if isinstance(setting, str) else []
