"""A progress bar with the time left: drawn in place on a terminal, and as plain lines in a log or a notebook."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from yearclass.terminal import say

_QUIET_SECONDS = 10.0  # between two plain lines, and before the first
_WIDTH = 20


@contextmanager
def progress_bar(name: str, total: float, done: float = 0.0) -> Iterator[Callable[[float], None]]:
    """Gives the function to call with each piece of the `total` as it is finished. `done` was finished earlier."""
    if not sys.stderr.isatty():
        yield _PlainBar(name, total, done).advance
        return
    from rich import progress  # slow to load, and most runs have no use for it
    from rich.console import Console

    columns = (name, progress.BarColumn(), progress.TaskProgressColumn(), progress.TimeRemainingColumn(), "left")
    console = Console(stderr=True, markup=False, highlight=False, soft_wrap=True)
    on_one_terminal = sys.stdout.isatty()
    with progress.Progress(
        *columns, console=console, transient=True, speed_estimate_period=3600, redirect_stdout=on_one_terminal
    ) as bar:
        task = bar.add_task(name, total=total)
        bar.tasks[task].completed = done  # not an advance, which would count towards the speed
        bar.advance(task, 0.0)  # so that the first piece already gives a speed
        yield lambda amount: bar.advance(task, amount)


class _PlainBar:
    def __init__(self, name: str, total: float, done: float) -> None:
        self._name, self._total, self._done_before, self._done = name, total, done, done
        self._start = self._last_line = time.monotonic()

    def advance(self, amount: float) -> None:
        self._done += amount
        now = time.monotonic()
        if self._done > self._done_before and now - self._last_line >= _QUIET_SECONDS:
            self._last_line = now
            left = (now - self._start) * (self._total - self._done) / (self._done - self._done_before)
            say(plain_line(self._name, self._done / self._total, left), error=True)


def plain_line(name: str, share: float, seconds_left: float) -> str:
    bar = ("#" * round(share * _WIDTH)).ljust(_WIDTH, "-")
    left = f"{seconds_left / 60:.0f} min" if seconds_left >= 120 else f"{max(seconds_left, 0):.0f} s"
    return f"{name} [{bar}] {share:.0%}, about {left} left"
