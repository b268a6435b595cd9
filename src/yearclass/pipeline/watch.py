"""Shows how far a run has come. It goes by the jobs' logs and files, so it follows a cluster's jobs too."""

import contextlib
import threading
from collections.abc import Iterator
from pathlib import Path

from yearclass.pipeline.failures import has_failed, log_file
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.plan import Part, Plan
from yearclass.pipeline.pool import Pool
from yearclass.progress import Bar, Display, display

_POLL_SECONDS = 0.2
_START_SECONDS = 0.5  # of any job, however little it has to do


class Watch:
    """Each job gets a line when it ends, numbered in that order. A job that is done in parts also has a bar."""

    def __init__(self, plan: Plan, due: list[Job], last: str, pool: Pool) -> None:
        """Make it before any job starts."""
        self._plan, self._pool = plan, pool
        self._due, self._done = set(due), set[Job]()
        self._log_dates = {job: _date(log_file(job.step, job.subject)) for job in plan.jobs_until(last)}
        self._bars: dict[Job, tuple[Bar, list[Part]]] = {}
        self._in_parts = [job for job in due if plan.parts(job)]

    @contextlib.contextmanager
    def showing(self, *, live: bool) -> Iterator[None]:
        """Without `live` there are only plain lines, even on a terminal."""
        ended = threading.Event()

        def follow(screen: Display) -> None:
            with contextlib.suppress(BrokenPipeError):  # the run goes on when its reader has gone
                while not ended.wait(_POLL_SECONDS):
                    self.update(screen)
                self.update(screen)

        with display(live=live) as screen:
            screen.count(0, len(self._due), [])
            watcher = threading.Thread(target=follow, args=(screen,), daemon=True)
            watcher.start()
            try:
                yield
            finally:
                ended.set()
                watcher.join()

    def update(self, screen: Display) -> None:
        for job, finding in self._newly_ended():
            if job not in self._due:  # Snakemake was told to do it, or has a reason of its own
                self._due.add(job)
                for later in self._log_dates:
                    if self._due.intersection(self._plan.awaited(later)):
                        self._due.add(later)
            self._done.add(job)
            if job in self._bars:
                self._bars.pop(job)[0].close()
            screen.line(f"[{len(self._done)}/{len(self._due)}] {job}: {finding}")
        self._update_bars(screen)
        under_way = [str(Job(step, subject[0] if subject else None)) for step, _, *subject in self._pool.jobs]
        screen.count(len(self._done), len(self._due), list(dict.fromkeys(under_way)))

    def _newly_ended(self) -> list[tuple[Job, str]]:
        """A job writes its finding to its log as its last act."""
        ended = []
        for job in reversed(self._log_dates):  # so that no job is seen without those that it waited for
            log = log_file(job.step, job.subject)
            if job not in self._done and _date(log) not in (None, self._log_dates[job]):
                with contextlib.suppress(OSError):
                    if finding := log.read_text(encoding="utf-8", errors="replace").strip():
                        ended.append((job, "failed" if has_failed(job.step, job.subject) else finding))
        return ended[::-1]

    def _update_bars(self, screen: Display) -> None:
        """A bar waits for the earlier steps, or its time left would count them. A killed run's parts count as done."""
        for job in self._in_parts:
            if job in self._done or job in self._bars:
                continue
            awaited = self._due.intersection(self._plan.awaited(job))
            if awaited <= self._done and not any(has_failed(earlier.step, earlier.subject) for earlier in awaited):
                parts = self._plan.parts(job)
                pending = [part for part in parts if not part.file.exists()]
                name = f"{job.subject} {job.step.replace('_', ' ')}"
                self._bars[job] = screen.bar(name, _seconds(parts), _seconds(parts) - _seconds(pending)), pending
        for bar, pending in self._bars.values():
            if finished := [part for part in pending if part.file.exists()]:
                bar.advance(_seconds(finished))
                pending[:] = [part for part in pending if part not in finished]


def _date(file: Path) -> int | None:
    try:
        return file.stat().st_mtime_ns
    except OSError:
        return None


def _seconds(parts: list[Part]) -> float:
    return sum(_START_SECONDS + part.seconds for part in parts)
