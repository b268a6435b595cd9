"""How far a simulated Fmsy depends on the seed, and on the steps between the Fs that were tried."""

import math

from yearclass.analysis.caveats import by_chance
from yearclass.analysis.risk.points.point import Point
from yearclass.analysis.risk.points.simulated import Simulated
from yearclass.messages import Message
from yearclass.notes import Notes

_NOTABLE_ERROR = 0.02  # relative
_FEWEST_STEPS = 5  # from F = 0 to the peak; with fewer, the smoother moves it
_BEYOND_POINTS = 1.25  # times
_WORTH_NARROWING = 0.75  # of the highest F


def note_precision(fmsy: Point, simulated: Simulated, notes: Notes) -> None:
    """Fmsy may be the simulation's own, or a simulated limit that caps it."""
    if fmsy.source == "given":
        return
    for name, error in simulated.standard_errors.items():
        if simulated.points.get(name) == fmsy.value:
            _note_error(fmsy.value, error, notes)
    if simulated.points.get("fmsy") == fmsy.value:
        _warn_of_wide_steps(fmsy.value, simulated, notes)


def _note_error(fmsy: float, error: float, notes: Notes) -> None:
    message = Message(
        "Fmsy comes from random numbers, and has a standard error of {error:.4f} ({share:.1f}%) from them alone. "
        "Another seed may move it, and the advice, by twice that. Four times the replicates halve it.",
        error=error,
        share=100 * error / fmsy,
    )
    if error > _NOTABLE_ERROR * fmsy:
        notes.warn(message, "risk.replicates", plain=by_chance(2 * error / fmsy))
    else:
        notes.assume(message, "risk.replicates")


def _warn_of_wide_steps(fmsy: float, simulated: Simulated, notes: Notes) -> None:
    if simulated.by_f is None:
        return
    _, step, *_, highest = simulated.by_f["fbar"]
    highest_point = max(f for name, f in simulated.points.items() if name.startswith("f"))
    enough = math.ceil(10 * _BEYOND_POINTS * highest_point) / 10
    if fmsy < _FEWEST_STEPS * step and enough < _WORTH_NARROWING * highest:
        message = Message(
            "The long-term simulation tried Fs that are {step:rounded} apart, too far to place a peak of yield at "
            "{fmsy:rounded}. Finer steps may move Fmsy, and the advice, by 5% or much more. Lower the highest F from "
            "{highest:g} to {enough:g}.",
            step=step,
            fmsy=fmsy,
            highest=highest,
            enough=enough,
        )
        notes.warn(message, "long_term.highest_f")
