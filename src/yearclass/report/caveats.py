"""The warnings of the advice sheet: all that can move the advice or the status, in a manager's words.

No warning's own message is shown, since it may name files and settings. One that has no plain wording is still told,
by the subject of the step that raised it.
"""

from collections.abc import Mapping

from yearclass.messages import Message
from yearclass.notes import Note, Notes, Severity

_DATA = Message("the input data")
_ASSESSMENT = Message("the assessment")
_POINTS = Message("the reference points")
_FORECAST = Message("the forecast")
_SUBJECTS = {
    "data": _DATA,
    "equilibrium": _POINTS,
    "simulation": _POINTS,
    "risk": _POINTS,
    "forecast": _FORECAST,
    "hindcast": _FORECAST,
    "advice": _FORECAST,
    "strategies": _FORECAST,
}


def caveats(notes_by_step: Mapping[str, Notes]) -> list[Note]:
    """Each wording once, the worst first. Warnings of low severity are left to the technical report."""
    warnings = Notes()
    for notes in notes_by_step.values():
        warnings.include(notes.of("warning"))
    lines: dict[Message, Note] = {}
    for severity in ("high", "medium"):
        wordings = [note.plain for note in warnings.ranked() if note.plain and note.severity == severity]
        if subjects := _subjects_without_wording(notes_by_step, severity):
            wordings.append(_other_doubts(subjects, severity))
        for plain in wordings:
            lines.setdefault(plain, Note("warning", plain, severity=severity, audience="manager", plain=plain))
    return list(lines.values())


def _subjects_without_wording(notes_by_step: Mapping[str, Notes], severity: Severity) -> list[Message]:
    subjects = []
    for step, notes in notes_by_step.items():
        subject = _SUBJECTS.get(step, _ASSESSMENT)
        lacks_wording = any(note.severity == severity and note.plain is None for note in notes.of("warning"))
        if lacks_wording and subject not in subjects:
            subjects.append(subject)
    return subjects


def _other_doubts(subjects: list[Message], severity: Severity) -> Message:
    if severity == "high":
        return Message(
            "Serious doubts about {subjects:and} may make the advice wrong. The technical report gives them.",
            subjects=subjects,
        )
    return Message(
        "Detailed checks raise doubts about {subjects:and} that may move the advice. The technical report gives them.",
        subjects=subjects,
    )
