"""A recomputed result against the files that its step wrote."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from yearclass.analysis.result import DocumentFile, File, MatrixFile, Result, TableFile
from yearclass.audit.verification.difference import Difference
from yearclass.audit.verification.documents import document_differences
from yearclass.audit.verification.leeway import STATE_SPACE_ROUNDING, Excuse, excuse_for
from yearclass.audit.verification.tables import TablePair
from yearclass.results.documents import DamagedResult
from yearclass.results.folder import contents_of
from yearclass.results.tables import matrix_bytes, table_bytes


@dataclass
class Agreement:
    """`first` is the first difference that matters, and `rounding` the size of the largest that is only rounding."""

    first: Difference | None = None
    rounding: float | None = None
    excused: list[Difference] = field(default_factory=list)

    def add(self, difference: Difference, *, strict: bool, rounding: float = 0.0) -> None:
        """`rounding` is a size that counts as rounding even where its file's own limit is lower."""
        if difference.is_rounding or difference.size <= rounding:
            self.rounding = max(self.rounding or 0.0, difference.size)
        elif difference.excuse and not strict:
            self.excused.append(difference)
        elif self.first is None:
            self.first = difference


def compare_result(
    result: Result, folder: Path, written: set[str], *, strict: bool, searched: bool = False
) -> Agreement:
    """`written` names the files in `folder` that its record lists. Unless `strict`, a difference may be excused.

    A `searched` result holds a state-space fit or rests on one. Other rounding can send that search another way.
    """
    agreement, other_courses = Agreement(), []
    for difference in _differences(result, folder, written, strict):
        if strict and searched and difference.excuse == Excuse.COURSE:
            other_courses.append(difference)
        else:
            agreement.add(difference, strict=strict, rounding=STATE_SPACE_ROUNDING if searched else 0.0)
        if agreement.first:
            return agreement
    if agreement.rounding is None:
        for difference in other_courses:
            agreement.add(difference, strict=strict)
    return agreement


def _differences(result: Result, folder: Path, written: set[str], strict: bool) -> Iterator[Difference]:
    for declared, content in contents_of(result):
        file = folder / declared.name
        if not file.is_file():
            excuse = None if declared.name in written else Excuse.ADDED
            yield Difference(file, "the file", None, "present", excuse=excuse)
            continue
        try:
            yield from _file_differences(file, declared, content, strict)
        except (ValueError, OverflowError, DamagedResult):
            yield Difference(file, "the file", "damaged", "readable")
    for name in sorted(written - {declared.name for declared, _ in contents_of(result)}):
        yield Difference(folder / name, "the file", "present", None, excuse=excuse_for(folder / name))


def _file_differences(file: Path, declared: File, content: Any, strict: bool) -> Iterator[Difference]:
    recorded = file.read_bytes()
    if isinstance(declared, DocumentFile):
        yield from document_differences(file, recorded, content)
    elif isinstance(declared, TableFile | MatrixFile):
        columns = declared.columns if isinstance(declared, TableFile) else ()
        recomputed = table_bytes(content, declared) if isinstance(declared, TableFile) else matrix_bytes(content)
        if recorded == recomputed:
            return
        if excuse_for(file) and not strict:
            yield Difference(file, "the file", "one content", "another", excuse=excuse_for(file))
            return
        pair = TablePair(file, recorded, recomputed, columns)
        yield from pair.line_by_line() if strict else pair.row_by_row()
    elif recorded != content:
        yield Difference(file, "the file", "one content", "another")
