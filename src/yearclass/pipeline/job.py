"""One job of the workflow: load, call, save, and then its record and its log."""

import gc
import traceback
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from yearclass.audit.provenance import flattened, hashes
from yearclass.errors import InputError, StorageError, YearclassError
from yearclass.files import write_text
from yearclass.models.tally import Share, Tally
from yearclass.notes import Notes
from yearclass.pipeline.compute import Computed, compute_step, compute_study, count_step, count_study
from yearclass.pipeline.failures import log_file, report_failure
from yearclass.pipeline.guard import job_lock
from yearclass.pipeline.jobs import Job, page_jobs
from yearclass.pipeline.overrides import load_for_run
from yearclass.pipeline.parts import drop_other_parts, gather_parts, save_part
from yearclass.pipeline.plan import Part, Plan, earlier_jobs, parts_folder
from yearclass.pipeline.side_steps import problems_of, setting_aside, warn_of_problems
from yearclass.pipeline.steps import (
    DRAW,
    GRAPHS,
    RENDER,
    REPORT,
    SITE_FILES,
    STUDY_STEPS,
    Step,
    code,
    steps_until,
)
from yearclass.results.folder import messages_of
from yearclass.results.records import Record, RecordedNote, all_as_stored, write_record
from yearclass.results.stock import StockResults
from yearclass.settings.project import Project, locate

_CHANGED = "Settings, data or code were changed during the run. Run again."
_REFUSED = "refused"  # in a part's counts


def run_step(step: str, subject: str | None = None, fingerprint: str | None = None, part: int | None = None) -> str:
    """Returns what it found. `fingerprint` is the one that Snakemake planned with.

    The replicates of a step that simulates may be shared among jobs, each of which counts one `part`.
    """
    job, project = Job(step, subject), load_for_run(subject)
    plan = Plan(project)
    fingerprint = _unchanged(plan, job, fingerprint)
    if subject is None:
        return publish(plan, project.broken)
    if not (job.of_study or step in GRAPHS[job.kind(project)].names):
        raise InputError(f"{subject} has no ages, and so no step {step}.")
    results = StockResults(subject, steps=None if job.of_study else steps_until(step, job.kind(project)))
    computed, notes = None, Notes()
    try:
        if part is not None:
            return _count_part(job, plan, results, part)
        if job.draws:
            finding, written = code(DRAW)(job, project, results, notes)
        else:
            computed, project = _compute_or_set_aside(job, plan, results)
            finding, written = computed.result.finding, results.save(computed.result)
            warn_of_problems(job, project, notes)
            notes.include(computed.result.notes)
    except InputError as error:
        raise locate(error, subject) from None
    _unchanged(Plan(plan.project), job, fingerprint)
    inputs = hashes(job.raw_files(project)) | dict(sorted(results.inputs.items()))
    write_record(job.file, _record(job, project, fingerprint, inputs, written, notes, computed))
    return "failed with its settings, and done without them" if problems_of(job, project) else finding


def publish(plan: Plan, failed: Mapping[str, tuple[str, ...]]) -> str:
    """The report, in which the stocks and studies that `failed` show only their problems."""
    job, project = Job(REPORT, None), plan.project
    inputs = hashes(page_job.file for page_job in page_jobs(project) if page_job.subject not in failed)
    notes = Notes()
    finding = code(RENDER)(project, failed, notes)
    record = _record(job, project, plan.report_fingerprint(failed), inputs, code(SITE_FILES)(), notes)
    versions = record.versions | plan.engine_versions()
    write_record(job.file, record.model_copy(update={"failed": sorted(failed), "versions": versions}))
    return finding


def _parts(job: Job, plan: Plan) -> list[Part]:
    """They are named after today's data and settings, so the results that they start from must be of those too."""
    parts = plan.parts(job)
    if parts and not all(plan.is_current(earlier) for earlier in earlier_jobs(job)):
        raise YearclassError(_CHANGED)
    drop_other_parts(parts_folder(job), [part.file for part in parts])
    return parts


def _compute_or_set_aside(job: Job, plan: Plan, results: StockResults) -> tuple[Computed, Project]:
    """With the project whose settings it used."""
    try:
        return _compute(job, plan, results), plan.project
    except InputError as error:
        lesser = setting_aside(job, plan.project, locate(error, results.subject).problems)
        if lesser is None:
            raise
        try:
            return compute_step(_step_of(job, plan), results, lesser.stocks[results.subject]), lesser
        except InputError:
            raise error from None


def _compute(job: Job, plan: Plan, results: StockResults) -> Computed:
    parts = _parts(job, plan)
    tally = gather_parts([part.file for part in parts]) if parts else None
    if tally is not None and _REFUSED in tally:
        tally = None  # counting it all here meets the same problem, and can set the settings aside
    for empty_log in log_file(job.step, job.subject).parent.glob(f"{job.step}-*-of-*.log"):
        empty_log.unlink()  # Snakemake makes one for each part, under a new name in each run
    if job.of_study:
        return compute_study(STUDY_STEPS[job.step], job.study(plan.project), tally)
    return compute_step(_step_of(job, plan), results, plan.project.stocks[results.subject], tally)


def _step_of(job: Job, plan: Plan) -> Step:
    return GRAPHS[job.kind(plan.project)].steps[job.step]


def _count_part(job: Job, plan: Plan, results: StockResults, part: int) -> str:
    parts = _parts(job, plan)
    own = parts[part]
    if job.of_study:
        tally = count_study(STUDY_STEPS[job.step], job.study(plan.project), part, len(parts))
    else:
        share = Share(own.round, own.position, own.in_round, gather_parts(own.earlier(parts)))
        tally = _count_share(job, plan, results, share)
    save_part(own.file, tally)
    return f"part {part + 1} of {len(parts)}"


def _count_share(job: Job, plan: Plan, results: StockResults, share: Share) -> Tally:
    """A failed part would stop the workflow, so that of a side step leaves the problem to the step's own job."""
    refused = {_REFUSED: np.ones(1, dtype=np.int64)}
    if _REFUSED in share.earlier:
        return refused
    try:
        return count_step(_step_of(job, plan), results, plan.project.stocks[results.subject], share)
    except InputError as error:
        if setting_aside(job, plan.project, error.problems) is None:
            raise
        return refused


def _record(
    job: Job,
    project: Project,
    fingerprint: str,
    inputs: dict[str, str],
    written: list[Path],
    notes: Notes,
    computed: Computed | None = None,
) -> Record:
    """It is written last, so a job that has one is complete."""
    settings = job.written_settings(project)
    return Record(
        step=job.step,
        fingerprint=fingerprint,
        code=job.code_hash,
        versions=job.versions,
        settings=settings,
        defaults=job.defaults(project),
        seed=_seed(settings),
        inputs=inputs,
        outputs=hashes(written),
        checks=computed.checks if computed else [],
        notes=[RecordedNote.of(note) for note in notes],
        messages=all_as_stored(messages_of(computed.result)) if computed else [],
        set_aside=list(problems_of(job, project)),
    )


def _seed(settings: dict[str, Any]) -> int | None:
    for key, value in flattened(settings).items():
        if key.rpartition(".")[2] == "seed" and isinstance(value, int):
            return value
    return None


def _unchanged(plan: Plan, job: Job, planned: str | None) -> str:
    fingerprint = plan.fingerprint(job)
    if planned not in (None, fingerprint):
        raise YearclassError(_CHANGED)
    return fingerprint


def main(step: str, fingerprint: str, subject: str | None = None, part: str | None = None) -> int:
    log = log_file(step, subject, part)
    try:
        with job_lock(log):
            finding = run_step(step, subject, fingerprint, None if part is None else int(part))
            write_text(log, f"{finding}\n")
    except YearclassError as error:
        failure, details = error, f"{error}\n"
    except OSError as error:
        failure, details = StorageError.of(error), traceback.format_exc()
    except Exception as error:
        fault = f"{type(error).__name__}: {error}. This is a fault in yearclass. The details are in {log.as_posix()}."
        failure, details = YearclassError(fault), traceback.format_exc()
    else:
        return 0
    return report_failure(step, subject, part, failure, details)


def tune_memory() -> None:
    # Figures make many small objects that the collector would keep scanning.
    gc.set_threshold(100_000)
    # Once glibc has freed a block this large, it stops handing each of a simulation's arrays back to the system.
    np.empty(3 * 2**20)
