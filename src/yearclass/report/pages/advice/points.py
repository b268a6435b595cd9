"""The table of reference points: for a manager on the advice sheet, and in full in the technical report."""

from yearclass.analysis.risk.points.point import BIOMASSES, provisional_points
from yearclass.labels import POINT_LABELS
from yearclass.messages import Message, capital
from yearclass.report.markdown import Markdown
from yearclass.report.pages.advice.plain import in_plain_words
from yearclass.report.pages.advice.tables import rate, tonnes
from yearclass.report.tables import number_column, table, text_column, with_notes
from yearclass.report.view import StockView

_MEANINGS = {
    "blim": Message("Limit of SSB"),
    "bpa": Message("Precautionary SSB"),
    "msy_btrigger": Message("SSB below which F is cut"),
    "fmsy": Message("Target F"),
    "fmsy_lower": Message("Lower end of its range"),
    "fmsy_upper": Message("Upper end of its range"),
    "fp05": Message("F with a long-term risk of 5%"),
    "fpa": Message("Precautionary F"),
    "flim": Message("Limit of F"),
}


def in_full(view: StockView) -> Markdown:
    points = view.results.risk.reference_points
    return table(
        "points",
        Message("Reference points. F is the mean over {ages}.", ages=view.fbar_ages),
        text_column(Message("Point"), [POINT_LABELS[name] for name in points["point"]]),
        number_column(Message("Value"), map(_value, points["point"], points["value"])),
        text_column(Message("Technical basis"), points["basis"]),
        language=view.language,
    )


def on_sheet(view: StockView) -> Markdown:
    risk = view.results.risk
    points = risk.reference_points[risk.reference_points["point"].isin(risk.sheet_points)]
    provisional = provisional_points(view.results.settings("advice").reference_points) & set(points["point"])
    labels = [view.language(POINT_LABELS[name]) + ("*" if name in provisional else "") for name in points["point"]]
    body = table(
        "points",
        Message("Reference points. F is the mean over {ages}.", ages=view.fbar_ages),
        text_column(Message("Point"), labels),
        text_column(Message("Meaning"), [_MEANINGS[name] for name in points["point"]]),
        number_column(Message("Value"), map(_value, points["point"], points["value"])),
        text_column(Message("Technical basis"), [capital(in_plain_words(basis)) for basis in points["basis"]]),
        language=view.language,
    )
    notes = [Message("MSY is the maximum sustainable yield.")]
    if provisional:
        notes.insert(0, Message("* Provisional: estimated in this assessment, for want of an agreed value."))
    return with_notes(body, notes, view.language)


def _value(name: str, value: float) -> Message:
    return tonnes(value) if name in BIOMASSES else rate(value)
