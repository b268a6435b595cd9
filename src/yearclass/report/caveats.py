"""The warnings of the advice sheet: all that can move the advice or the status, in a manager's words.

No warning's own message is shown, since it may name files and settings. One that has no plain wording is still told,
by the subject of the step that raised it.
"""

from collections.abc import Mapping, Sequence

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


def caveats(notes_by_step: Mapping[str, Sequence[Note]]) -> list[Note]:
    """Each once, the worst first. Warnings of low severity are left to the technical report."""
    lines: dict[Message, Note] = {}
    for severity in ("high", "medium"):
        for note in _of_severity(notes_by_step, severity):
            lines.setdefault(note.message, note)
    return list(lines.values())


def _of_severity(notes_by_step: Mapping[str, Sequence[Note]], severity: Severity) -> Notes:
    worded, subjects = Notes(), []
    for step, notes in notes_by_step.items():
        for note in Notes(notes).of("warning"):
            if note.severity != severity:
                continue
            if note.plain is None:
                subjects.append(_SUBJECTS.get(step, _ASSESSMENT))
            else:
                worded.append(_caveat(note.plain, severity))
    if subjects:
        worded.append(_caveat(_other_doubts(list(dict.fromkeys(subjects)), severity), severity))
    return worded


def _other_doubts(subjects: list[Message], severity: Severity) -> Message:
    if severity == "high":
        return Message(
            "Serious doubts about {subjects:and} may make the advice wrong. The technical report gives them.",
            subjects=subjects,
        )
    return Message(
        "Further doubts about {subjects:and} may move the advice. The technical report gives them.", subjects=subjects
    )


def _caveat(message: Message, severity: Severity) -> Note:
    return Note("warning", message, severity=severity, audience="manager", plain=message)
