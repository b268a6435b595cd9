"""Progress with the time left: drawn in place on a terminal, and as plain lines in a log or a notebook."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from yearclass.terminal import printable, say

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_QUIET_SECONDS = 10.0  # between two plain lines of a bar, and before the first
_WIDTH = 20


class Bar:
    """One long piece of work, as plain lines."""

    def __init__(self, screen: "Display", name: str, total: float, done: float) -> None:
        self._screen, self._name, self._total, self._done_before, self._done = screen, name, total, done, done
        self._start = self._last_line = time.monotonic()

    def advance(self, amount: float) -> None:
        self._done += amount
        if self._done > self._done_before:
            speed = (self._done - self._done_before) / max(time.monotonic() - self._start, 1e-9)
            self._show(self._done / self._total, (self._total - self._done) / speed)

    def close(self) -> None:
        """Plain lines leave nothing to remove."""

    def _show(self, share: float, seconds_left: float) -> None:
        if time.monotonic() - self._last_line >= _QUIET_SECONDS:
            self._last_line = time.monotonic()
            self._screen.line(plain_line(self._name, share, seconds_left))


class Display:
    """Plain lines, on standard output or else on standard `error`."""

    def __init__(self, *, error: bool = False) -> None:
        self._error = error

    def line(self, text: str) -> None:
        say(text, error=self._error)

    def count(self, done: int, total: int, under_way: list[str]) -> None:
        """Of a run's steps. In a log, their own lines tell it."""

    def bar(self, name: str, total: float, done: float = 0.0) -> Bar:
        """`done` was finished earlier, and does not count towards the speed."""
        return Bar(self, name, total, done)


class _LiveBar(Bar):
    def __init__(self, screen: "_LiveDisplay", name: str, total: float, done: float) -> None:
        super().__init__(screen, name, total, done)
        self._rows = screen.rows
        self._row = self._rows.add_task(name, total=1, amount="", remark="")
        self._rows.update(self._row, completed=done / total, amount=f"{done / total:.0%}")

    def close(self) -> None:
        self._rows.remove_task(self._row)

    def _show(self, share: float, seconds_left: float) -> None:
        self._rows.update(self._row, completed=share, amount=f"{share:.0%}", remark=_time_left(seconds_left))


class _LiveDisplay(Display):
    """Rows that are redrawn in place, below the lines."""

    def __init__(self, rows: "Progress") -> None:
        super().__init__()
        self.rows = rows
        self._steps: TaskID | None = None

    def line(self, text: str) -> None:
        self.rows.console.print(printable(text, self.rows.console.encoding), soft_wrap=True)

    def count(self, done: int, total: int, under_way: list[str]) -> None:
        if self._steps is None:
            self._steps = self.rows.add_task("steps", amount="", remark="")
        self.rows.update(
            self._steps, total=total, completed=done, amount=f"{done}/{total}", remark=", ".join(under_way)
        )

    def bar(self, name: str, total: float, done: float = 0.0) -> Bar:
        return _LiveBar(self, name, total, done)


@contextmanager
def display(*, live: bool = True, error: bool = False) -> Iterator[Display]:
    """It is `live` only on a terminal that can redraw."""
    stream = sys.stderr if error else sys.stdout
    rows = _rows(error=error) if live and stream.isatty() else None
    if rows is None or not rows.console.is_interactive:
        yield Display(error=error)
        return
    with rows:
        yield _LiveDisplay(rows)


def _rows(*, error: bool) -> "Progress":
    from rich import progress  # slow to load, and a log has no use for it
    from rich.console import Console
    from rich.table import Column

    def text(template: str, ratio: int | None = None) -> progress.TextColumn:
        # Cropped, since not every code page has an ellipsis. Rich draws the bar in ASCII where it must.
        column = Column(no_wrap=True, overflow="crop", ratio=ratio)
        return progress.TextColumn(template, markup=False, table_column=column)

    return progress.Progress(
        text("{task.description}"),
        progress.BarColumn(_WIDTH, table_column=Column(overflow="crop")),
        text("{task.fields[amount]}"),
        progress.TimeElapsedColumn(table_column=Column(no_wrap=True, overflow="crop")),
        text("{task.fields[remark]}", ratio=1),
        console=Console(stderr=error, markup=False, emoji=False, highlight=False),
        transient=True,
        expand=True,
        refresh_per_second=4,
        redirect_stdout=sys.stdout.isatty(),
        redirect_stderr=sys.stderr.isatty(),
    )


@contextmanager
def progress_bar(name: str, total: float) -> Iterator[Callable[[float], None]]:
    """One bar, on standard error. Gives the function to call with each piece of the `total` as it is finished."""
    with display(error=True) as screen:
        yield screen.bar(name, total or 1.0).advance


def plain_line(name: str, share: float, seconds_left: float) -> str:
    bar = ("#" * round(share * _WIDTH)).ljust(_WIDTH, "-")
    return f"{name} [{bar}] {share:.0%}, {_time_left(seconds_left)}"


def _time_left(seconds: float) -> str:
    if seconds >= 2 * 3600:
        return f"about {seconds / 3600:.1f} h left"
    return f"about {seconds / 60:.0f} min left" if seconds >= 120 else f"about {max(seconds, 0):.0f} s left"
