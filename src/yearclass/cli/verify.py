"""`yearclass verify`: checks the recorded hashes, then computes everything again in a scratch folder."""

import contextlib
import shutil
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from yearclass.audit.cells import Difference, compare, tolerance
from yearclass.audit.crate import DamagedArchive, opened
from yearclass.audit.provenance import versions
from yearclass.errors import InputError, YearclassError
from yearclass.layout import DRAWING_STEPS, QUARTO, REPORT_STEP, RESULTS
from yearclass.legacy.store import StockResults
from yearclass.notes import Notes
from yearclass.pipeline.code import source_hash
from yearclass.pipeline.compute import compute
from yearclass.pipeline.state import Job, all_jobs, departures, records
from yearclass.settings.project import Project, load_project
from yearclass.terminal import say
from yearclass.wording import counted, listed

# These only present results, and their bytes depend on fonts and libraries. Their hashes are still checked.
_PRESENTING = (*DRAWING_STEPS, REPORT_STEP, "audit")
_MOST_SHOWN = 12


def verify(path: Path) -> None:
    try:
        with opened(path) as folder, contextlib.chdir(folder):
            _verify(load_project())
    except DamagedArchive as error:
        raise YearclassError("Not verified.", *error.problems) from None


def _verify(project: Project) -> None:
    found = records(project)
    if not found:
        raise InputError("There are no results to verify. Make them with `yearclass run`.")
    faults = departures(project, found)
    faults += [
        f"The results of {job} have no record." for job in all_jobs(project) if job not in found and _left_results(job)
    ]
    files = {
        name
        for record in found.values()
        if record
        for name in (*record["inputs"], *record["outputs"])
        if not Path(name).is_relative_to(QUARTO)
    }
    say(
        f"Hashes and settings: {counted(len(faults), 'difference') if faults else 'as recorded'}, in "
        f"{counted(len(files), 'file')}."
    )
    faults = [*faults[:_MOST_SHOWN], *[f"And {len(faults) - _MOST_SHOWN} more."] * (len(faults) > _MOST_SHOWN)]
    _say_what_else_differs(found)
    rounded = False
    with TemporaryDirectory() as scratch:
        for subject in dict.fromkeys(job.subject for job in found if job.subject):
            jobs = {
                job: record for job, record in found.items() if job.subject == subject and job.step not in _PRESENTING
            }
            fault, rounding = _recompute(project, jobs, Path(scratch))
            rounded |= rounding is not None
            faults += [fault] if fault else []
            state = (
                "differs"
                if fault
                else "identical"
                if rounding is None
                else f"differs only by rounding, at most {rounding.size:.1g}"
            )
            say(f"{subject}: {counted(len(jobs), 'step')} to recompute; {state}.")
    if faults:
        raise YearclassError("Not verified.", *faults)
    if lacking := [str(job) for job in all_jobs(project) if job not in found]:
        say(f"Not run, so not verified: {listed(lacking)}.")
    say(f"Verified: the results follow from the inputs and settings, {'to within rounding' if rounded else 'exactly'}.")


def _left_results(job: Job) -> bool:
    return job.subject is not None and not job.file.name.startswith(".") and any(job.file.parent.glob("*.csv"))


def _say_what_else_differs(found: dict[Job, dict[str, Any] | None]) -> None:
    known = {job: record for job, record in found.items() if record and job.step not in _PRESENTING}
    pairs = {(name, record["versions"].get(name), now) for record in known.values() for name, now in versions().items()}
    changes = [f"{name} {then} (now {now})" for name, then, now in sorted(pairs, key=str) if then != now]
    changes += ["other code of yearclass"] * any(
        record.get("code") != source_hash(job.step) for job, record in known.items()
    )
    if changes:
        say(f"The results were made with {listed(changes)}.")


def _recompute(
    project: Project, jobs: dict[Job, dict[str, Any] | None], scratch: Path
) -> tuple[str | None, Difference | None]:
    """The first real difference, and the largest that is only rounding."""
    largest = None
    for job, record in jobs.items():
        results, notes = StockResults(job.subject or "", scratch), Notes()
        try:
            compute(job, project, results, notes)
        except (YearclassError, FileNotFoundError) as error:
            return f"The step {job} cannot be recomputed: {error}", largest
        for file in results.written:
            recorded = RESULTS / file.relative_to(scratch)
            if record and recorded.as_posix() not in record["outputs"] and record.get("code") != source_hash(job.step):
                continue  # a later release may write more files
            if (found := compare(recorded, file)) and found.size > tolerance(recorded):
                return f"The first step that differs is {job}: {recorded.as_posix()}, {found}.", largest
            largest = found if found and (largest is None or found.size > largest.size) else largest
        if record:
            if (
                record.get("notes") != list(map(asdict, notes))
                and largest is None
                and record.get("code") == source_hash(job.step)
            ):
                return (
                    f"The first step that differs is {job}: the notes in {job.file.as_posix()} are not those that it "
                    "gives.",
                    None,
                )
            shutil.copyfile(job.file, scratch / job.file.relative_to(RESULTS))
    return None, largest
