"""Carries a job's failure past Snakemake, whose exit status cannot tell bad input from a fault."""

import json
from pathlib import Path
from typing import Any

from yearclass.errors import InputError, StorageError, YearclassError
from yearclass.files import write_text
from yearclass.layout import LOGS

_SUFFIX = ".failed.json"


def log_file(step: str, stock: str | None) -> Path:
    return LOGS / (stock or "") / f"{step}.log"


def record_failure(step: str, stock: str | None, error: YearclassError) -> None:
    failure = {
        "subject": stock,
        "problems": [f"The {step} step failed{f' for {stock}' if stock else ''}:", *error.problems],
        "exit_status": error.exit_status,
        "storage": isinstance(error, StorageError),
    }
    write_text(log_file(step, stock).with_suffix(_SUFFIX), json.dumps(failure))


def recorded_failures() -> list[dict[str, Any]]:
    return [json.loads(path.read_text(encoding="utf-8")) for path in sorted(LOGS.rglob(f"*{_SUFFIX}"))]


def take_failures() -> YearclassError | None:
    """The recorded failures as one error. They are then forgotten."""
    failures = recorded_failures()
    for path in LOGS.rglob(f"*{_SUFFIX}"):
        path.unlink()
    if not failures:
        return None
    bad_input = all(failure["exit_status"] == InputError.exit_status for failure in failures)
    return (InputError if bad_input else YearclassError)(
        *(line for failure in failures for line in failure["problems"])
    )
