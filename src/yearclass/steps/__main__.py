"""Runs one job: `python -m yearclass.steps STEP FINGERPRINT [STOCK | studies/STUDY] [PART]`, in a project."""

import gc
import sys
import traceback
from dataclasses import asdict
from importlib import import_module
from typing import Any

import numpy as np

from yearclass.errors import InputError, YearclassError
from yearclass.files import write_text
from yearclass.layout import STEP_SETTINGS, STEPS, STUDY_PAGE, STUDY_STEPS, record_file
from yearclass.notes import Notes
from yearclass.results.store import StockResults, write_json
from yearclass.settings.project import Project, load_project, locate
from yearclass.terminal import say
from yearclass.workflow.failures import log_file, record_failure
from yearclass.workflow.parts import gather_parts, save_part
from yearclass.workflow.plan import Plan


def run_step(step: str, stock: str | None = None, fingerprint: str | None = None, part: int | None = None) -> str:
    """`fingerprint` is the one that Snakemake planned with, which the results will be filed under.

    A step with a `tally` simulates. Its replicates may be shared among jobs, each of which counts one `part`.
    """
    module, project, notes = import_module(f"yearclass.steps.{step}"), load_project(stock), Notes()
    fingerprint = _unchanged(project, step, stock, fingerprint)
    if stock is None:
        finding, used = module.run(project), project.settings.report.model_dump(mode="json")
    else:
        results, (settings, used) = StockResults(stock), _own_settings(project, step, stock)
        try:
            if hasattr(module, "tally"):
                parts = Plan(project).parts_of(step, stock)
                if part is not None:
                    save_part(parts[part], module.tally(results, part, len(parts), **settings))
                    return f"part {part + 1} of {len(parts)}"
                settings["tally"] = gather_parts(parts) if parts else module.tally(results, 0, 1, **settings)
            finding = module.run(results, **settings) if step in STUDY_STEPS else module.run(results, notes, **settings)
        except InputError as error:
            raise locate(error, stock) from None
    _unchanged(project, step, stock, fingerprint)
    record = {"step": step, "fingerprint": fingerprint, "settings": used, "notes": list(map(asdict, notes))}
    write_json(record_file(step, stock), record)
    return finding


def _own_settings(project: Project, step: str, stock: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """As the step's arguments, and for its record."""
    if step in STUDY_STEPS:
        (study,) = project.studies.values()
        return {"study": study}, study.model_dump(mode="json", exclude_none=True)
    settings, keys = project.stocks[stock], STEP_SETTINGS[step]
    return {key: getattr(settings, key) for key in keys}, settings.model_dump(mode="json", include=set(keys))


def _unchanged(project: Project, step: str, stock: str | None, planned: str | None) -> str:
    fingerprint = Plan(project).fingerprint_of(step, stock)
    if planned not in (None, fingerprint):
        raise YearclassError("Settings, data or code were changed during the run. Run again.")
    return fingerprint


def main(step: str, fingerprint: str, stock: str | None = None, part: str | None = None) -> int:
    log = log_file(step if part is None else f"{step}-{part}", stock)
    try:
        finding = run_step(step, stock, fingerprint, None if part is None else int(part))
    except YearclassError as error:
        failure = error
        write_text(log, f"{error}\n")
    except Exception as error:
        cause = "" if isinstance(error, OSError) else " This is a fault in yearclass."
        failure = YearclassError(f"{type(error).__name__}: {error}.{cause} The details are in {log.as_posix()}.")
        write_text(log, traceback.format_exc())
    else:
        write_text(log, f"{finding}\n")
        steps = ((None, step) if step == STUDY_PAGE else (step, None)) if step in STUDY_STEPS else STEPS
        say(f"[{steps.index(step) + 1}/{len(steps)}] {f'{stock} ' if stock else ''}{step}: {finding}")
        return 0
    record_failure(step, stock, failure)
    say(str(failure), error=True)
    return failure.exit_status


def tune_memory() -> None:
    # A job is brief, and figures make many small objects that the collector would keep scanning.
    gc.set_threshold(100_000)
    # Once glibc has freed a block this large, it stops handing each of a simulation's arrays back to the system.
    np.empty(3 * 2**20)


if __name__ == "__main__":
    tune_memory()
    sys.exit(main(*sys.argv[1:]))
