"""Runs one job: `python -m yearclass.steps STEP FINGERPRINT [STOCK]`, in the project's folder."""

import sys
import traceback
from importlib import import_module

from yearclass.errors import InputError, YearclassError
from yearclass.files import write_text
from yearclass.layout import ASSESSMENT_STEPS, STEP_SETTINGS, STEPS
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.settings.project import load_project, load_stock_settings, locate
from yearclass.terminal import say
from yearclass.workflow.failures import log_file, record_failure


def run_step(step: str, fingerprint: str, stock: str | None = None) -> str:
    module = import_module(f"yearclass.steps.{step}")
    if stock is None:
        return module.run(load_project())
    settings, keys = load_stock_settings(stock), STEP_SETTINGS[step]
    results, notes = StockResults(stock), Notes()
    try:
        finding = module.run(results, notes, **{key: getattr(settings, key) for key in keys})
    except InputError as error:
        raise locate(error, stock) from None
    if step in ASSESSMENT_STEPS:
        results.write_record(step, fingerprint, settings.model_dump(mode="json", include=set(keys)), notes)
    return finding


def main(step: str, fingerprint: str, stock: str | None = None) -> int:
    log = log_file(step, stock)
    try:
        finding = run_step(step, fingerprint, stock)
    except YearclassError as error:
        failure = error
        write_text(log, f"{error}\n")
    except Exception as error:
        cause = "" if isinstance(error, OSError) else " This is a fault in yearclass."
        failure = YearclassError(f"{type(error).__name__}: {error}.{cause} The details are in {log.as_posix()}.")
        write_text(log, traceback.format_exc())
    else:
        write_text(log, f"{finding}\n")
        say(f"[{STEPS.index(step) + 1}/{len(STEPS)}] {f'{stock} ' if stock else ''}{step}: {finding}")
        return 0
    record_failure(step, stock, failure)
    say(str(failure), error=True)
    return failure.exit_status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
