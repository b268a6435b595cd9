"""One step of a stock or a study, in memory and with its checks, for the jobs, the library and the commands alike."""

from dataclasses import dataclass, replace
from typing import Any

from yearclass.analysis.result import Result
from yearclass.audit.checks.run import check_step, check_study
from yearclass.files import check_names
from yearclass.inputs.stock import Stock
from yearclass.models.tally import Share, Tally
from yearclass.notes import Notes, gathering
from yearclass.pipeline.steps import Step, code, result_type
from yearclass.results.records import PassedCheck
from yearclass.results.stock import StockResults
from yearclass.settings.schema import StockSettings
from yearclass.settings.studies import Study


@dataclass(frozen=True)
class Computed:
    result: Result
    checks: list[PassedCheck]


def compute_step(step: Step, results: StockResults, settings: StockSettings, tally: Tally | None = None) -> Computed:
    """`results` keeps the new result too. A step that simulates takes a `tally`, or else counts all its replicates."""
    settings = settings.only(step.settings)
    if step.only_with and getattr(settings, step.only_with) is None:
        results.keep(empty := result_type(step.name)(finding="not asked for"))
        return Computed(empty, [])
    if step.files:
        check_names(code(step.files)(settings))
    arguments = _earlier_results(step, results)
    with gathering() as notes:
        if step.reader:
            stock = [_stock_for(step, results)] if step.needs else []
            arguments.append(code(step.reader)(*stock, settings, notes))
        arguments.append(settings)
        if step.tally:
            arguments.append(count_step(step, results, settings) if tally is None else tally)
        result = code(step.function)(*arguments)
        notes.include(result.notes)
        if notes != result.notes:
            result = replace(result, notes=Notes(notes))
        results.keep(result)
        return Computed(result, check_step(step.name, results, settings, step.kind))


def count_step(step: Step, results: StockResults, settings: StockSettings, share: Share | None = None) -> Tally:
    """Without a `share`, the whole simulation."""
    assert step.tally is not None
    arguments = [*_earlier_results(step, results), settings.only(step.settings)]
    if step.rounds:
        return code(step.tally)(*arguments, share)
    return code(step.tally)(*arguments, share.part, share.parts) if share else code(step.tally)(*arguments, 0, 1)


def compute_study(step: Step, study: Study, tally: Tally | None = None) -> Computed:
    if step.tally:
        result = code(step.function)(study, count_study(step, study) if tally is None else tally)
    else:
        result = code(step.function)(study)
    return Computed(result, check_study(result, study))


def count_study(step: Step, study: Study, part: int = 0, parts: int = 1) -> Tally:
    assert step.tally is not None
    return code(step.tally)(study, part, parts)


def _earlier_results(step: Step, results: StockResults) -> list[Any]:
    if step.reviews:
        return [results]
    earlier = []
    for name in step.needs:
        is_stock = name == "data" and step.kind == "catch_at_age"
        earlier.append(_stock_for(step, results) if is_stock else results.load(result_type(name, step.kind)))
    return earlier


def _stock_for(step: Step, results: StockResults) -> Stock:
    if "tuning" in step.needs and not step.refits:
        return results.assessed_stock
    return results.stock
