"""Known changes of mesh, as the factors by which the exploitation pattern is corrected."""

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.growth import mesh_effect
from yearclass.notes import Notes
from yearclass.settings.assessment import MeshChange
from yearclass.wording import counted, spans

_SETTING = "tuning.pattern.changes"
_WITHOUT_A_PATTERN = ("none", "xsa", "sam", "external")
_LATELY = 3  # years, as the forecast averages by default


def to_last_mesh(case: Case, notes: Notes) -> Array | float:
    """The factors that take each year's F to what the last year's mesh would have given, `(year, age)`."""
    stock, changes = case.stock, case.tuning.pattern.changes
    if not changes:
        return 1.0
    to_last = np.ones(stock.catch_numbers.shape)
    for year, change in sorted(changes.items()):
        factors = _factors(stock, year, change)
        if stock.years[0] < year <= stock.years[-1]:  # a retrospective run may end before it
            to_last[stock.years < year] *= factors
            _note_change(stock, year, factors, notes)
    return to_last


def check_mesh_changes(case: Case, notes: Notes) -> None:
    """Only for the user's own settings, since the diagnostics try other years and methods."""
    years, changes = case.stock.years, case.tuning.pattern.changes
    for year, change in changes.items():
        _factors(case.stock, year, change)
    if outside := [year for year in changes if not years[0] < year <= years[-1]]:
        raise SettingError(
            _SETTING,
            f"names {spans(outside)}, but the catches cover {spans(years)}, and a change needs a year before it. "
            "Remove it. A mesh that is still to come belongs under `forecast`.",
        )
    if changes and case.tuning.method in _WITHOUT_A_PATTERN:
        unused = Message(
            "The method {method} has no exploitation pattern to correct, so it does not use the change of mesh.",
            method=case.tuning.method,
        )
        notes.warn(unused, _SETTING)


def _factors(stock: Stock, year: int, change: MeshChange) -> Array:
    key, by_age = ("factors", change.factors) if change.factors else ("lengths", change.lengths)
    assert by_age is not None
    if len(by_age) != len(stock.ages):
        raise SettingError(
            f"{_SETTING}.{year}.{key}",
            f"has {counted(len(by_age), 'value')}, but the stock has ages {spans(stock.ages)}. Give one an age.",
        )
    if change.factors:
        return np.array(change.factors)
    assert change.mesh is not None
    assert change.l50 is not None
    assert change.selection_range is not None
    if change.l50 > max(by_age) or change.l50 < min(by_age) / 5:
        raise SettingError(f"{_SETTING}.{year}.l50", f"is {change.l50:g}, far from the lengths. Give both in cm.")
    old, new = change.mesh
    effect = mesh_effect(np.array(by_age), change.length_cv, change.l50, change.selection_range, new / old)
    return 1 + change.share * (effect - 1)


def _note_change(stock: Stock, year: int, factors: Array, notes: Notes) -> None:
    assumption = Message(
        "From {year}, a change of mesh multiplies F at ages {ages:spans} by {factors:and}. The F of earlier years is "
        "corrected by these factors before it gives the exploitation pattern, or is set against effort.",
        year=year,
        ages=stock.ages,
        factors=[Message("{factor:rounded}", factor=factor) for factor in factors],
    )
    notes.assume(assumption, _SETTING)
    if stock.years[-1] - year + 1 < _LATELY:
        warning = Message(
            "The mesh changed in {year}. The forecast does not correct for that, so check that it takes its "
            "selectivity from that year on.",
            year=year,
        )
        notes.warn(warning, "forecast.selectivity_years")
