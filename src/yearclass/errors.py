"""Failures that are explained to the user, without a traceback."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_MOST_FROM_ONE_FILE = 10
_REMEDIES = {
    errno.ENOSPC: "Make free space on the disk that holds it",
    errno.EDQUOT: "Make free space within your disk quota",
    errno.EFBIG: "Make free space, or raise the limit on the size of a file",
    errno.EACCES: "Close any program that has it open, and check your permissions",
    errno.EPERM: "Close any program that has it open, and check your permissions",
    errno.EROFS: "Copy the project to a folder that you can write in",
    errno.EISDIR: "A file must have that name, so move the folder away",
    errno.ENOTDIR: "A file stands where that path needs a folder, so move the file away",
    errno.EEXIST: "A file or a broken link stands where a folder must be, so move it away",
    errno.ENOENT: "Check the name, and that no other program is moving the project's files",
    errno.ENAMETOOLONG: "Use a shorter name, or move the project to a shorter path",
    errno.ELOOP: "Remove the link that leads back to itself",
    errno.EMFILE: "Use fewer cores, or raise the limit on open files",
    errno.ENOMEM: "Use fewer cores, or close other programs",
}


class YearclassError(Exception):
    """The run cannot go on. Each problem says where, what, and what to do."""

    exit_status = 1

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems
        self.notes: list[Any] = []  # those made before it; see `notes.gathering`

    def __reduce__(self) -> tuple[Any, ...]:
        """So that it can come back from another process, whatever arguments its own class takes."""
        return _bare, (type(self), str(self)), vars(self)

    @property
    def reason(self) -> str:
        """The first problem, as a result's table gives it."""
        return self.problems[0].replace("`", "")


def _bare(kind: type[YearclassError], text: str) -> YearclassError:
    return kind.__new__(kind, text)


class InputError(YearclassError):
    """Bad data or settings."""

    exit_status = 2


class SettingProblem(str):
    """A problem with the setting `key`. `yearclass.settings.project.locate` adds its file and line."""

    key: str


class SettingError(InputError):
    """A stock's setting does not suit its data."""

    def __init__(self, key: str, problem: str) -> None:
        text = SettingProblem(f"`{key}` {problem}")
        text.key = key
        super().__init__(text)


class Problems:
    """Gathers input problems, so that the user hears of them all at once."""

    def __init__(self) -> None:
        self.found: list[str] = []

    def add(self, *problems: str) -> None:
        self.found = list(dict.fromkeys([*self.found, *problems]))

    @contextmanager
    def gather(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.add(*error.problems)

    @property
    def enough(self) -> bool:
        """Whether to stop looking through one file, since more would only bury the first."""
        return len(self.found) >= _MOST_FROM_ONE_FILE

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.found)


def at(source: object, line: int | None = None) -> str:
    """The place that a message opens with."""
    return f"{source}, line {line}" if line and line > 0 else str(source)


class StorageError(YearclassError):
    """The disk failed, or is full. The data and settings may be fine."""

    @classmethod
    def of(cls, error: OSError) -> "StorageError":
        place = f"{error.filename}: " if error.filename else ""
        remedy = _REMEDIES.get(error.errno or 0, "Check that this disk or network folder is working")
        return cls(f"{place}{error.strerror or error}. {remedy}, then run again.")
