"""A mean F that is typed into the settings means nothing without its ages."""

from yearclass.inputs.stock import Stock
from yearclass.messages import Message, named_ages
from yearclass.notes import Note, Notes, Severity
from yearclass.settings.schema import StockSettings

_F_POINTS = ("fmsy", "fmsy_lower", "fmsy_upper", "fpa", "flim")


def typed_mean_fs(settings: StockSettings) -> list[str]:
    """The keys of those that the advice and its scenarios use. An F of zero is the same at any ages."""
    advice, forecast, tuning = settings.advice, settings.forecast, settings.tuning
    values = {f"reference_points.{point}": getattr(settings.reference_points, point) for point in _F_POINTS}
    if advice.plan is not None:
        values["advice.plan.target_f"] = advice.plan.target_f
        if isinstance(advice.plan.f_range, tuple):
            values["advice.plan.f_range"] = advice.plan.f_range[1]
    values["advice.scenarios"] = max((scenario.f or 0.0 for scenario in advice.scenarios), default=None)
    if forecast.interim.basis == "f":
        values["forecast.interim"] = forecast.interim.value
    values["forecast.medium_term.target"] = forecast.medium_term.target
    if tuning.method == "pattern":
        values["tuning.pattern.fbar"] = tuning.pattern.fbar
    return [key for key, value in values.items() if isinstance(value, float) and value > 0]


def warn_of_guessed_ages(stock: Stock, keys: list[str], notes: Notes, severity: Severity = "high") -> None:
    if not (keys and stock.fbar_ages_guessed):
        return
    message = Message(
        "A mean F is given in {keys:and}, but the ages of mean F are only a guess: {ages}. If that F refers to other "
        "ages, the catches that follow from it are wrong. State the ages, and delete any comment above them that "
        'starts with "Assumed".',
        keys=keys,
        ages=named_ages(stock.ages[stock.fbar_positions]),
    )
    plain = Message(
        "Fishing mortality is averaged over {ages}, which is a guess. If the values of F that were given refer to "
        "other ages, the catches that follow from them are wrong.",
        ages=named_ages(stock.ages[stock.fbar_positions]),
    )
    notes.warn(message, "fbar_ages", severity=severity, plain=plain)


def is_of_guessed_ages(note: Note) -> bool:
    return (note.setting, note.severity, note.audience) == ("fbar_ages", "high", "manager")
