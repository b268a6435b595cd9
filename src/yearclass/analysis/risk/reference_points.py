"""The reference points in force: those in the settings, and the rest derived, each with its basis."""

import numpy as np

from yearclass.analysis.assessment.results import Bootstrap
from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.result import as_array
from yearclass.analysis.risk.points import target
from yearclass.analysis.risk.points.biomass import blim_method, derive_biomasses
from yearclass.analysis.risk.points.checks import check_points
from yearclass.analysis.risk.points.limits import derive_limits
from yearclass.analysis.risk.points.point import BIOMASSES, Point, Points, TerminalErrors
from yearclass.analysis.risk.points.precision import note_precision
from yearclass.analysis.risk.points.simulated import Simulated
from yearclass.errors import SettingError
from yearclass.labels import POINT_LABELS
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.settings.advice import ReferencePoints


def terminal_errors(bootstrap: Bootstrap) -> TerminalErrors:
    facts = bootstrap.facts
    if facts.log_sd:
        return TerminalErrors(facts.log_sd["ssb"], facts.log_sd["fbar"], facts.year)
    errors = {}
    for quantity in ("ssb", "fbar"):
        estimates = as_array(bootstrap.replicates[quantity])
        positive = estimates[estimates > 0]
        usable = facts.reason is None and len(positive) > 1
        errors[quantity] = float(np.log(positive).std(ddof=1)) if usable else 0.0
    return TerminalErrors(errors["ssb"], errors["fbar"])


def biomass_points(
    curves: PerRecruit, recruits: Recruits, errors: TerminalErrors, settings: ReferencePoints
) -> dict[str, float]:
    """Those that the long-term simulation starts from."""
    points = Points.given_in(settings)
    derive_biomasses(points, curves.stock.years, recruits, errors, settings, Notes())
    return {name: points[name].value for name in BIOMASSES}


def choose_reference_points(
    curves: PerRecruit,
    recruits: Recruits,
    errors: TerminalErrors,
    simulated: Simulated,
    settings: ReferencePoints,
    notes: Notes,
) -> dict[str, Point]:
    points = Points.given_in(settings)
    derive_biomasses(points, curves.stock.years, recruits, errors, settings, notes)
    derive_limits(points, curves, recruits, errors, simulated, settings, notes)

    stand_ins = []
    if settings.blim == "auto" and blim_method(recruits, settings) == "breakpoint":
        stand_ins.append(Message("Blim is the SSB below which recruitment has been poorer"))
    elif settings.blim in (None, "auto"):
        stand_ins.append(Message("Blim is the lowest SSB of the assessment"))
    if settings.fmsy is None and simulated.reason:
        proxy = target.target_from_proxy(points, curves, "f0.1")
        stand_ins.append(Message("{proxy} stands in for Fmsy, since {reason}", proxy=proxy, reason=simulated.reason))
    else:
        _derive_target(points, curves, recruits, simulated, settings.fmsy or "simulation", notes)

    check_points(points, curves, recruits, notes)
    note_precision(points["fmsy"], simulated, notes)
    if stand_ins:
        _warn_of_stand_ins(stand_ins, notes)
    return {name: points[name] for name in POINT_LABELS if name in points}


def _derive_target(
    points: Points, curves: PerRecruit, recruits: Recruits, simulated: Simulated, fmsy: str | float, notes: Notes
) -> None:
    """`fmsy` is the setting: an F, or how to find one."""
    if not isinstance(fmsy, str):
        target.range_per_recruit(points, curves, at_peak=False)
    elif fmsy == "curve":
        target.target_from_curve(points, curves, recruits.for_use("reference_points.fmsy", notes).curve)
    elif fmsy != "simulation":
        target.target_from_proxy(points, curves, fmsy)
    elif simulated.reason:
        raise SettingError(
            "reference_points.fmsy", f"is simulation, but {simulated.reason}. Give an F, or another basis."
        )
    else:
        target.target_from_simulation(points, simulated, curves.basis)


def _warn_of_stand_ins(stand_ins: list[Message], notes: Notes) -> None:
    message = Message(
        "The reference points are provisional: {stand_ins:semicolons}. Other points follow from these. Give the agreed "
        "values.",
        stand_ins=stand_ins,
    )
    plain = Message(
        "The reference points are provisional, and not agreed. Other values could change both the status and the "
        "advice."
    )
    notes.warn(message, "reference_points", plain=plain)
