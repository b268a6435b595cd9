"""The limits of F: Flim, Fp05 and Fpa."""

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.points.point import Point, Points, TerminalErrors
from yearclass.analysis.risk.points.simulated import Simulated
from yearclass.labels import POINT_LABELS
from yearclass.messages import Message
from yearclass.models.advice import MIN_LOG_SD, precautionary_margin
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.long_term import RISK_AT_FP05
from yearclass.models.stock_recruit import f_crash, segmented_at
from yearclass.notes import Notes
from yearclass.settings.advice import ReferencePoints


def derive_limits(
    points: Points,
    curves: PerRecruit,
    recruits: Recruits,
    errors: TerminalErrors,
    simulated: Simulated,
    settings: ReferencePoints,
    notes: Notes,
) -> None:
    """The `simulated` points come first, then the equilibrium."""
    if "flim" in simulated.points:
        basis = Message("F that leaves SSB below Blim in half the years of the long-term simulation")
        points.propose("flim", simulated.points["flim"], basis)
    if "fp05" in simulated.points:
        basis = Message(
            "F that leaves SSB below Blim in 5% of the simulated years, with advice error and the MSY rule's trigger"
        )
        points.propose("fp05", simulated.points["fp05"], basis)
        _fpa_from_fp05(points, simulated, settings)
    if "flim" not in points:
        _equilibrium_flim(points, curves, recruits, notes)
    if "flim" in points:
        flim = points["flim"]
        points.propose("fpa", flim.value / precautionary_margin(errors.fbar), _fpa_basis(flim, errors))


def f_holding_ssb_at(blim: float, curves: PerRecruit, recruits: Recruits) -> float | None:
    """Without noise, under a segmented regression that breaks at `blim`. None if there is no such F."""
    return f_crash(segmented_at(blim, recruits.ssb, recruits.recruits), curves.ssb_at)


def _fpa_from_fp05(points: Points, simulated: Simulated, settings: ReferencePoints) -> None:
    fpa, basis = points["fp05"].value, POINT_LABELS["fp05"]
    flim = points.get("flim")
    if flim and flim.value < fpa and (flim.source == "given" or settings.fpa != "fp05"):
        fpa, basis = flim.value, Message("{limit:capital}, since Fp05 is higher", limit=flim.label)
    risk = simulated.risk_without_rule(fpa)
    if risk is not None and risk > RISK_AT_FP05:
        basis = Message(
            "{basis}. It is safe only under a rule that lowers F below MSY Btrigger: held constant, it leaves SSB "
            "below Blim in {risk:percent}% of the simulated years",
            basis=basis,
            risk=risk,
        )
    points.propose("fpa", fpa, basis)


def _equilibrium_flim(points: Points, curves: PerRecruit, recruits: Recruits, notes: Notes) -> None:
    if not recruits.fits:
        notes.assume(Message("No Flim is derived, since the stock-recruit pairs are too few."), "reference_points.flim")
        return
    flim = f_holding_ssb_at(points["blim"].value, curves, recruits)
    if flim:
        points.propose(
            "flim", flim, Message("F that holds SSB at Blim, under a segmented regression that breaks there")
        )
    else:
        notes.assume(
            Message("No Flim is derived, since no F from 0 to {highest:g} holds SSB at Blim.", highest=MAX_FBAR),
            "reference_points.flim",
        )


def _fpa_basis(flim: Point, errors: TerminalErrors) -> Message:
    log_sd = errors.fbar
    if errors.fitted_year and log_sd > MIN_LOG_SD:
        return Message(
            "{limit:capital} \N{MULTIPLICATION SIGN} exp(-1.645 \N{MULTIPLICATION SIGN} {log_sd:.3g}), the fit's "
            "standard error of log F in {year}",
            limit=flim.label,
            log_sd=log_sd,
            year=errors.fitted_year,
        )
    if log_sd > MIN_LOG_SD:
        return Message(
            "{limit:capital} \N{MULTIPLICATION SIGN} exp(-1.645 \N{MULTIPLICATION SIGN} {log_sd:.3g}), the "
            "bootstrap's error of log F",
            limit=flim.label,
            log_sd=log_sd,
        )
    return Message(
        "{limit:capital} \N{MULTIPLICATION SIGN} exp(-1.645 \N{MULTIPLICATION SIGN} {log_sd:.3g})",
        limit=flim.label,
        log_sd=MIN_LOG_SD,
    )
