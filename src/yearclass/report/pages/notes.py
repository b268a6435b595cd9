"""Every step's warnings, assumptions and repairs in one list, for the analyst."""

from dataclasses import dataclass

from yearclass.notes import Level, Note
from yearclass.report.view import StockView


@dataclass(frozen=True)
class Entry:
    """A note, and the steps that raised it."""

    note: Note
    steps: list[str]


def entries(view: StockView, level: Level) -> list[Entry]:
    """The worst first, and otherwise in the order of the steps."""
    steps_by_note: dict[Note, list[str]] = {}
    for step in view.steps:
        for note in view.results.notes(step.name).of(level):
            steps_by_note.setdefault(note, []).append(step.name)
    ranked = sorted(steps_by_note, key=lambda note: note.rank)
    return [Entry(note, steps_by_note[note]) for note in ranked]


def of_the_advice(view: StockView, warnings: list[Entry]) -> list[Entry]:
    bearing = [*view.notes, *view.closed_loop_doubts]
    return [entry for entry in warnings if entry.note in bearing]
