"""Shows how far the parts of long work have come. It goes by their files, so it follows a cluster's jobs too."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import dropwhile

from yearclass.pipeline.jobs import Job
from yearclass.pipeline.plan import Part, Plan, earlier_jobs
from yearclass.pipeline.steps import STOCK_STEPS
from yearclass.progress import progress_bar
from yearclass.settings.project import Project

_POLL_SECONDS = 0.5
_START_SECONDS = 2.0  # of any job, however little it has to do


def long_jobs(plan: Plan, steps: tuple[str, ...]) -> list[Job]:
    """Those of the `steps` that are still to be done, in rounds of parts."""
    jobs = [job for job in plan.subject_jobs() if job.step in steps and job.step in STOCK_STEPS]
    return [job for job in jobs if STOCK_STEPS[job.step].rounds and plan.parts(job) and not plan.is_current(job)]


@contextmanager
def watching(plan: Plan, jobs: list[Job]) -> Iterator[None]:
    ended = threading.Event()
    watcher = threading.Thread(target=_watch, args=(plan, jobs, ended), daemon=True)
    watcher.start()
    try:
        yield
    finally:
        ended.set()
        watcher.join()


def _watch(plan: Plan, jobs: list[Job], ended: threading.Event) -> None:
    if jobs and _wait_for_a_start(plan.project, jobs, ended):
        _show([part for job in jobs for part in plan.parts(job)], ended)


def _wait_for_a_start(project: Project, jobs: list[Job], ended: threading.Event) -> bool:
    """Until one job has all that it rests on, or the time left would count the earlier steps. False if the run ends."""
    awaited = [earlier_jobs(job) for job in jobs]
    while True:
        as_it_stands = Plan(project)
        awaited = [list(dropwhile(as_it_stands.is_current, earlier)) for earlier in awaited]
        if not all(awaited):
            return True
        if ended.wait(_POLL_SECONDS):
            return False


def _seconds(parts: list[Part]) -> float:
    return sum(_START_SECONDS + part.seconds for part in parts)


def _show(parts: list[Part], ended: threading.Event) -> None:
    """Parts that a killed run had finished count as done."""
    pending = [part for part in parts if not part.file.exists()]
    if not pending:
        return
    with progress_bar("closed loop", _seconds(parts), _seconds(parts) - _seconds(pending)) as advance:
        while pending and not ended.wait(_POLL_SECONDS):
            if finished := [part for part in pending if part.file.exists()]:
                advance(_seconds(finished))
                pending = [part for part in pending if part not in finished]
