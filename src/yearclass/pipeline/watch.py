"""Shows how far the parts of long work have come. It goes by their files, so it follows a cluster's jobs too."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from yearclass.pipeline.plan import Part, Plan
from yearclass.pipeline.steps import STOCK_STEPS
from yearclass.progress import progress_bar

_POLL_SECONDS = 0.5


def long_work(plan: Plan, steps: tuple[str, ...]) -> list[Part]:
    """The parts of those `steps` that have rounds and are still to be done."""
    jobs = [job for job in plan.subject_jobs() if job.step in steps and job.step in STOCK_STEPS]
    return [
        part for job in jobs if STOCK_STEPS[job.step].rounds and not plan.is_current(job) for part in plan.parts(job)
    ]


@contextmanager
def watching(parts: list[Part]) -> Iterator[None]:
    ended = threading.Event()
    watcher = threading.Thread(target=_watch, args=(parts, ended), daemon=True)
    watcher.start()
    try:
        yield
    finally:
        ended.set()
        watcher.join()


def _watch(parts: list[Part], ended: threading.Event) -> None:
    """Parts that a killed run had finished count as done."""
    pending = [part for part in parts if not part.file.exists()]
    if not pending:
        return
    total = sum(part.seconds for part in parts)
    with progress_bar("closed loop", total, total - sum(part.seconds for part in pending)) as advance:
        while pending and not ended.wait(_POLL_SECONDS):
            if finished := [part for part in pending if part.file.exists()]:
                advance(sum(part.seconds for part in finished))
                pending = [part for part in pending if part not in finished]
