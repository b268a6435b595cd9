"""Carries a job's failure past Snakemake, whose exit status cannot tell bad input from a fault."""

import json
from pathlib import Path

from yearclass.errors import InputError, YearclassError
from yearclass.files import write_text
from yearclass.layout import LOGS

_SUFFIX = ".failed.json"


def log_file(step: str, stock: str | None) -> Path:
    return LOGS / (stock or "") / f"{step}.log"


def record_failure(step: str, stock: str | None, error: YearclassError) -> None:
    heading = f"The {step} step failed{f' for {stock}' if stock else ''}:"
    failure = {"problems": [heading, *error.problems], "exit_status": error.exit_status}
    write_text(log_file(step, stock).with_suffix(_SUFFIX), json.dumps(failure))


def failed_stocks() -> set[str]:
    return {path.parent.name for path in LOGS.glob(f"*/*{_SUFFIX}")}


def take_failures() -> YearclassError | None:
    """The recorded failures as one error. They are then forgotten."""
    failures = []
    for path in sorted(LOGS.rglob(f"*{_SUFFIX}")):
        failures.append(json.loads(path.read_text(encoding="utf-8")))
        path.unlink()
    if not failures:
        return None
    bad_input = all(failure["exit_status"] == InputError.exit_status for failure in failures)
    return (InputError if bad_input else YearclassError)(
        *(line for failure in failures for line in failure["problems"])
    )
