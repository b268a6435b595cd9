"""Runs one job: `python -m yearclass.steps STEP FINGERPRINT [STOCK | studies/STUDY]`, in the project's folder."""

import gc
import sys
import traceback
from dataclasses import asdict
from importlib import import_module

from yearclass.errors import InputError, YearclassError
from yearclass.files import write_text
from yearclass.layout import STEP_SETTINGS, STEPS, STUDY_STEPS, record_file
from yearclass.notes import Notes
from yearclass.results.store import StockResults, write_json
from yearclass.settings.project import Project, load_project, locate
from yearclass.terminal import say
from yearclass.workflow.failures import log_file, record_failure
from yearclass.workflow.plan import Plan


def run_step(step: str, stock: str | None = None, fingerprint: str | None = None) -> str:
    """`fingerprint` is the one that Snakemake planned with, which the results will be filed under."""
    module, project, notes = import_module(f"yearclass.steps.{step}"), load_project(stock), Notes()
    fingerprint = _unchanged(project, step, stock, fingerprint)
    try:
        if stock is None:
            finding, used = module.run(project), project.settings.model_dump(mode="json")
        elif step in STUDY_STEPS:
            (study,) = project.studies.values()
            finding, used = module.run(StockResults(stock), study), study.model_dump(mode="json", exclude_none=True)
        else:
            settings, keys = project.stocks[stock], STEP_SETTINGS[step]
            used = settings.model_dump(mode="json", include=set(keys))
            finding = module.run(StockResults(stock), notes, **{key: getattr(settings, key) for key in keys})
    except InputError as error:
        raise error if stock is None else locate(error, stock) from None
    _unchanged(project, step, stock, fingerprint)
    record = {"step": step, "fingerprint": fingerprint, "settings": used, "notes": list(map(asdict, notes))}
    write_json(record_file(step, stock), record)
    return finding


def _unchanged(project: Project, step: str, stock: str | None, planned: str | None) -> str:
    fingerprint = Plan(project).fingerprint_of(step, stock)
    if planned not in (None, fingerprint):
        raise YearclassError("Settings, data or code were changed during the run. Run again.")
    return fingerprint


def main(step: str, fingerprint: str, stock: str | None = None) -> int:
    log = log_file(step, stock)
    try:
        finding = run_step(step, stock, fingerprint)
    except YearclassError as error:
        failure = error
        write_text(log, f"{error}\n")
    except Exception as error:
        cause = "" if isinstance(error, OSError) else " This is a fault in yearclass."
        failure = YearclassError(f"{type(error).__name__}: {error}.{cause} The details are in {log.as_posix()}.")
        write_text(log, traceback.format_exc())
    else:
        write_text(log, f"{finding}\n")
        steps = STUDY_STEPS if step in STUDY_STEPS else STEPS
        say(f"[{steps.index(step) + 1}/{len(steps)}] {f'{stock} ' if stock else ''}{step}: {finding}")
        return 0
    record_failure(step, stock, failure)
    say(str(failure), error=True)
    return failure.exit_status


if __name__ == "__main__":
    gc.set_threshold(
        100_000
    )  # a job is brief, and figures make many small objects that the collector would keep scanning
    sys.exit(main(*sys.argv[1:]))
