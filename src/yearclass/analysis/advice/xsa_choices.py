"""XSA again, with another plateau age, shrinkage or taper. No data settle these, and no one choice suits all stocks."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.attempts import Attempt, attempt
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.xsa import xsa_control
from yearclass.messages import Message
from yearclass.models.arrays import ratio
from yearclass.notes import Notes
from yearclass.settings.assessment import FShrinkage, Taper, XsaChoices

_STRONG_SHRINKAGE, _WEAK_SHRINKAGE = 0.5, 2.0  # standard errors
_WIDE_SPREAD = 0.2  # of the assessment's SSB, or of the advice


@dataclass(frozen=True)
class Choice:
    """`setting` is a key under `tuning.xsa`. `value` is an age, a standard error or the taper's years, or None."""

    setting: str
    value: float | None
    description: Message
    fit: Attempt

    @property
    def row(self) -> dict[str, object]:
        return {"setting": self.setting, "value": self.value, "choice": self.description}


def other_choices(case: Case, settings: XsaChoices | None) -> Iterator[Choice]:
    """One change at a time. There are none under another method."""
    if case.tuning.method != "xsa" or settings is None:
        return
    xsa = case.tuning.xsa

    def fitted(**changes: Any) -> Attempt:
        return attempt(case.with_tuning(xsa=xsa.model_copy(update=changes)))

    for age in _plateau_ages(case, settings):
        yield Choice("plateau_age", age, Message("a plateau at age {age}", age=age), fitted(plateau_age=age))
    for se in _shrinkage_errors(xsa.f_shrinkage, settings):
        shrinkage = (xsa.f_shrinkage or FShrinkage()).model_copy(update={"se": se})
        description = Message("shrinkage with a standard error of {se:g}", se=se)
        yield Choice("f_shrinkage.se", se, description, fitted(f_shrinkage=shrinkage))
    if settings.taper and xsa.taper:
        yield Choice("taper.years", None, Message("no taper"), fitted(taper=None))
    elif settings.taper:
        taper = Taper()
        description = Message("a tricubic taper of {years} years", years=taper.years)
        yield Choice("taper.years", taper.years, description, fitted(taper=taper))


def _plateau_ages(case: Case, settings: XsaChoices) -> list[int]:
    control = xsa_control(case.stock, case.tuning.xsa, Notes())
    ages = case.stock.true_ages.tolist()
    plateau, youngest = ages[control.plateau], ages[control.power_ages]
    if settings.plateau_ages != "auto":
        return sorted(set(settings.plateau_ages) - {plateau})
    nearby = {(youngest + plateau) // 2, plateau - 1, plateau + 1} - {plateau}
    return sorted(age for age in nearby if youngest <= age < ages[-1])


def _shrinkage_errors(shrinkage: FShrinkage | None, settings: XsaChoices) -> list[float]:
    se = shrinkage.se if shrinkage else None
    if settings.shrinkage_se != "auto":
        return sorted(other for other in set(settings.shrinkage_se) if other != se)
    is_strong = se is not None and se < 1
    return [_WEAK_SHRINKAGE if is_strong else _STRONG_SHRINKAGE]


def note_spread(choices: pd.DataFrame, assessed: "pd.Series[Any]", last_year: int, notes: Notes) -> None:
    """`assessed` has the `ssb` and the `catch` of the assessment itself."""
    if "catch" not in choices:
        return
    advised = choices.dropna(subset="catch")
    ssb, catch = [assessed["ssb"], *advised["ssb"]], [assessed["catch"], *advised["catch"]]
    ssb_moves, catch_moves = (advised["ssb"] - assessed["ssb"]).abs(), (advised["catch"] - assessed["catch"]).abs()
    most_telling = (catch_moves if catch_moves.any() else ssb_moves).idxmax()
    ranges = {"least_ssb": min(ssb), "most_ssb": max(ssb), "least_catch": min(catch), "most_catch": max(catch)}
    message = Message(
        "Under other settings of XSA, SSB in {year} runs from {least_ssb:whole} to {most_ssb:whole} t, and the advice "
        "from {least_catch:whole} to {most_catch:whole} t. The largest change comes with {choice}. The intervals and "
        "the risks leave this out.",
        year=last_year,
        **ranges,
        choice=advised["choice"].loc[most_telling],
    )
    if ssb_moves.max() > _WIDE_SPREAD * assessed["ssb"] or catch_moves.max() > _WIDE_SPREAD * assessed["catch"]:
        moves = np.array([ssb_moves.max(), catch_moves.max()])
        shares = ratio(moves, np.array([assessed["ssb"], assessed["catch"]]), 0.0)
        plain = Message(
            "Other reasonable choices in the assessment give an SSB in {year} of {least_ssb:whole} to "
            "{most_ssb:whole} tonnes, and advice of {least_catch:whole} to {most_catch:whole} tonnes. The stated "
            "risks leave this out.",
            year=last_year,
            **ranges,
        )
        notes.warn(message, "tuning.xsa", effect=shares.max(), plain=plain)
    else:
        notes.assume(message, "tuning.xsa")
