"""The pass-or-doubt table of a fit. A check is in doubt exactly when it warned, so the two cannot disagree."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from yearclass.analysis.result import OptionalFiles, table, text
from yearclass.notes import Notes


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class VerdictFiles(OptionalFiles):
    """The checks of the fit that the advice rests on"""

    checks: pd.DataFrame = table(
        "verdicts.csv",
        "Each check of the fit",
        text("check", "Its name"),
        text("verdict", "`pass`, `doubt` or `not_run`"),
        text("result", "What it found, or why it was not run"),
        text("threshold", "What it takes to pass"),
    )


class Finding(NamedTuple):
    check: str
    result: str
    threshold: str
    was_run: bool = True


class Doubts:
    """Remembers which checks added a warning to `notes`."""

    def __init__(self, notes: Notes) -> None:
        self.notes = notes
        self.checks: set[str] = set()

    @contextmanager
    def watching(self, check: str) -> Iterator[None]:
        warnings_before = len(self.notes.of("warning"))
        yield
        self.add(check, len(self.notes.of("warning")) > warnings_before)

    def add(self, check: str, is_in_doubt: bool) -> None:
        """For a check whose warning an earlier step gave."""
        if is_in_doubt:
            self.checks.add(check)

    def verdicts(self, findings: Iterable[Finding]) -> VerdictFiles:
        rows = []
        for check, result, threshold, was_run in findings:
            verdict = "pass" if was_run else "not_run"
            if check in self.checks:
                verdict = "doubt"
            rows.append({"check": check, "verdict": verdict, "result": result, "threshold": threshold})
        unlisted = self.checks - {row["check"] for row in rows}
        assert not unlisted, f"{unlisted} warned, but the table has no such check"
        return VerdictFiles(checks=pd.DataFrame(rows))
