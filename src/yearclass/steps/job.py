"""One job of the workflow: its step, its record and its log."""

import contextlib
import gc
import traceback
from dataclasses import asdict
from importlib import import_module
from typing import Any

import numpy as np

from yearclass.audit.provenance import defaulted, flattened, hashes
from yearclass.audit.state import Job, page_jobs
from yearclass.errors import InputError, StorageError, YearclassError
from yearclass.files import write_text
from yearclass.layout import REPORT_STEP, SITE, STEPS, STUDY_PAGE, STUDY_STEPS
from yearclass.notes import Notes
from yearclass.results.store import StockResults, write_json
from yearclass.settings.project import Project, load_project, locate
from yearclass.steps.compute import compute, count_part
from yearclass.terminal import say
from yearclass.workflow.code import source_hash
from yearclass.workflow.failures import log_file, record_failure
from yearclass.workflow.guard import job_lock
from yearclass.workflow.parts import save_part
from yearclass.workflow.plan import Plan


def run_step(step: str, stock: str | None = None, fingerprint: str | None = None, part: int | None = None) -> str:
    """`fingerprint` is the one that Snakemake planned with, which the results will be filed under.

    A step with a `tally` simulates. Its replicates may be shared among jobs, each of which counts one `part`.
    """
    job, project = Job(step, stock), load_project(stock, tolerant=True)
    plan = Plan(project)
    fingerprint = _unchanged(plan, job, fingerprint)
    if stock is None:
        return publish(plan, project.broken)
    results, notes = StockResults(stock), Notes()
    try:
        parts = plan.parts_of(step, stock)
        if part is not None:
            save_part(parts[part], count_part(job, project, results, part, len(parts)))
            return f"part {part + 1} of {len(parts)}"
        finding, checks = compute(job, project, results, notes, parts)
    except InputError as error:
        raise locate(error, stock) from None
    _unchanged(Plan(project), job, fingerprint)
    inputs = hashes(job.raw_files(project)) | results.read_from_others()
    _record(job, project, fingerprint, inputs, hashes(results.written), checks, notes)
    return finding


def publish(plan: Plan, failed: dict[str, tuple[str, ...]]) -> str:
    """The report, in which the stocks and studies that `failed` show only their problems."""
    job, project = Job(REPORT_STEP, None), plan.project
    inputs = hashes(one.file for one in page_jobs(project) if one.subject not in failed)
    finding = import_module("yearclass.steps.report").run(project, failed)
    _record(
        job,
        project,
        plan.report_fingerprint(failed),
        inputs,
        hashes(SITE.rglob("*")),
        [],
        Notes(),
        failed=sorted(failed),
    )
    return finding


def _record(
    job: Job,
    project: Project,
    fingerprint: str,
    inputs: dict[str, str],
    outputs: dict[str, str],
    checks: list[dict[str, Any]],
    notes: Notes,
    **more: Any,
) -> None:
    """Written last, so a job that has one is complete."""
    settings = job.written_settings(project)
    record = {
        "step": job.step,
        "fingerprint": fingerprint,
        "code": source_hash(job.step),
        "versions": job.versions,
        "settings": settings,
        "defaults": list(defaulted(*job.settings(project))),
        "seed": next((value for key, value in flattened(settings).items() if key.rpartition(".")[2] == "seed"), None),
        "inputs": inputs,
        "outputs": outputs,
        "checks": checks,
        "notes": list(map(asdict, notes)),
    }
    write_json(job.file, record | more)


def _unchanged(plan: Plan, job: Job, planned: str | None) -> str:
    fingerprint = plan.fingerprint_of(job.step, job.subject)
    if planned not in (None, fingerprint):
        raise YearclassError("Settings, data or code were changed during the run. Run again.")
    return fingerprint


def main(step: str, fingerprint: str, stock: str | None = None, part: str | None = None) -> int:
    log = log_file(step if part is None else f"{step}-{part}", stock)
    try:
        with job_lock(log):
            finding = run_step(step, stock, fingerprint, None if part is None else int(part))
            write_text(log, f"{finding}\n")
    except YearclassError as error:
        failure, details = error, f"{error}\n"
    except OSError as error:
        failure, details = StorageError.of(error), traceback.format_exc()
    except Exception as error:
        fault = f"{type(error).__name__}: {error}. This is a fault in yearclass. The details are in {log.as_posix()}."
        failure, details = YearclassError(fault), traceback.format_exc()
    else:
        steps = ((None, step) if step == STUDY_PAGE else (step, None)) if step in STUDY_STEPS else STEPS
        say(f"[{steps.index(step) + 1}/{len(steps)}] {f'{stock} ' if stock else ''}{step}: {finding}")
        return 0
    with contextlib.suppress(OSError):  # a full disk takes no log either
        record_failure(step, stock, failure)
        write_text(log, details)
    say(str(failure), error=True)
    return failure.exit_status


def tune_memory() -> None:
    # A job is brief, and figures make many small objects that the collector would keep scanning.
    gc.set_threshold(100_000)
    # Once glibc has freed a block this large, it stops handing each of a simulation's arrays back to the system.
    np.empty(3 * 2**20)
