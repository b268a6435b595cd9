"""Carries a job's failure past Snakemake, whose exit status cannot tell bad input from a fault."""

import contextlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path

from yearclass.errors import InputError, StorageError, YearclassError
from yearclass.files import write_text
from yearclass.layout import LOGS
from yearclass.terminal import say

_SUFFIX = ".failed.json"


@dataclass(frozen=True)
class Failure:
    """`storage` says that the disk was at fault."""

    subject: str | None
    problems: list[str]
    exit_status: int
    storage: bool


def log_file(step: str, subject: str | None, part: str | None = None) -> Path:
    return LOGS / (subject or "") / (f"{step}.log" if part is None else f"{step}-{part}.log")


def has_failed(step: str, subject: str | None) -> bool:
    return log_file(step, subject).with_suffix(_SUFFIX).exists()


def report_failure(step: str, subject: str | None, part: str | None, error: YearclassError, details: str) -> int:
    """For the job itself. The `details` go to its log, and its exit status is returned."""
    with contextlib.suppress(OSError):  # a full disk takes no log either
        record_failure(step, subject, error)
        write_text(log_file(step, subject, part), details)
    say(str(error), error=True)
    return error.exit_status


def record_failure(step: str, subject: str | None, error: YearclassError) -> None:
    heading = f"The {step} step failed for {subject}:" if subject else f"The {step} step failed:"
    failure = Failure(subject, [heading, *error.problems], error.exit_status, isinstance(error, StorageError))
    write_text(log_file(step, subject).with_suffix(_SUFFIX), json.dumps(asdict(failure)))


def recorded_failures() -> list[Failure]:
    return [Failure(**json.loads(path.read_text(encoding="utf-8"))) for path in sorted(LOGS.rglob(f"*{_SUFFIX}"))]


def take_failures() -> YearclassError | None:
    """The recorded failures as one error. They are then forgotten."""
    failures = recorded_failures()
    for path in LOGS.rglob(f"*{_SUFFIX}"):
        path.unlink()
    if not failures:
        return None
    problems = [problem for failure in failures for problem in failure.problems]
    if all(failure.exit_status == InputError.exit_status for failure in failures):
        return InputError(*problems)
    return YearclassError(*problems)
