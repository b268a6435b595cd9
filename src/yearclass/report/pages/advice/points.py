"""The reference points, for a manager and in full, and the stock against them."""

import math

from yearclass.analysis.advice.sentences import side_of
from yearclass.analysis.risk.points.point import BIOMASSES, provisional_points
from yearclass.labels import POINT_LABELS
from yearclass.messages import Message, capital, in_context
from yearclass.report.markdown import Markdown
from yearclass.report.pages.advice.plain import in_plain_words
from yearclass.report.pages.advice.tables import rate, tonnes
from yearclass.report.tables import number_column, table, text_column, with_notes
from yearclass.report.view import StockView
from yearclass.wording import ABSENT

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
_SIDES = {
    "above": in_context("status", "above"),
    "at": in_context("status", "at"),
    "below": in_context("status", "below"),
}
_STATUS_POINTS = ("fmsy", "fpa", "flim", "msy_btrigger", "bpa", "blim")
_STATUS_YEARS = 4


def status(view: StockView) -> Markdown:
    """The last years, each on the right or the wrong side of each point."""
    points, recent = view.results.risk.sheet_points, view.summary_years.tail(_STATUS_YEARS)
    names = [name for name in _STATUS_POINTS if name in points]
    comparisons = [
        Message("SSB against {point}", point=POINT_LABELS[name])
        if name in BIOMASSES
        else Message("F against {point}", point=POINT_LABELS[name])
        for name in names
    ]
    columns = [text_column(Message("Status"), comparisons)]
    for year, row in recent.iterrows():
        cells = [_standing(name, row["ssb" if name in BIOMASSES else "fbar"], points[name]) for name in names]
        columns.append(text_column(str(year), cells))
    # It has no number, since readers know the assumptions and the scenarios as Tables 1 and 2.
    note = Message("The stock against its reference points. A cross marks the unsafe side.")
    return with_notes(table(None, "", *columns, language=view.language), [note], view.language)


def _standing(name: str, value: float, point: float) -> str:
    if math.isnan(value):
        return ABSENT
    side = side_of(value, point)
    unsafe_side = "below" if name in BIOMASSES else "above"
    mark = "\N{BALLOT X}" if side == unsafe_side else "\N{CHECK MARK}"
    return Message("{mark} {side}", mark=mark, side=_SIDES[side])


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
    if not any(POINT_LABELS["fp05"] in basis for basis in points["basis"]):  # it serves only to explain another point
        points = points[points["point"] != "fp05"]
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
        widest_text=60,
    )
    notes = [Message("MSY is the maximum sustainable yield.")]
    if provisional:
        notes.insert(0, Message("* Provisional: estimated in this assessment, for want of an agreed value."))
    return with_notes(body, notes, view.language)


def _value(name: str, value: float) -> Message:
    return tonnes(value) if name in BIOMASSES else rate(value)
