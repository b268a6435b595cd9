"""Failures that are explained to the user, without a traceback."""

from collections.abc import Iterator
from contextlib import contextmanager


class YearclassError(Exception):
    """The run cannot go on. Each problem says where, what, and what to do."""

    exit_status = 1

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


class InputError(YearclassError):
    """Bad data or settings."""

    exit_status = 2


class SettingError(InputError):
    """A stock's setting does not suit its data. `yearclass.settings.project.locate` adds the file and line."""

    def __init__(self, key: str, problem: str) -> None:
        super().__init__(f"`{key}` {problem}")
        self.key = key


class Problems:
    """Gathers input problems, so that the user hears of them all at once."""

    def __init__(self) -> None:
        self.found: list[str] = []

    def add(self, problem: str) -> None:
        if problem not in self.found:
            self.found.append(problem)

    @contextmanager
    def gather(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                self.add(problem)

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.found)


def at(source: object, line: int | None = None) -> str:
    """The place that a message opens with."""
    return f"{source}, line {line}" if line else str(source)
