"""Blim, Bpa and MSY Btrigger."""

import numpy as np

from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.points.point import Points, TerminalErrors
from yearclass.errors import SettingError
from yearclass.labels import POINT_LABELS
from yearclass.messages import Message
from yearclass.models.advice import MIN_LOG_SD, precautionary_margin
from yearclass.models.arrays import IntArray
from yearclass.notes import Notes
from yearclass.settings.advice import ReferencePoints

_RECENT_YEARS = 3
_LARGE_YEAR_CLASS = 0.75  # quantile
_CLEAR_GAIN = 4.0  # in AICc


def derive_biomasses(
    points: Points, years: IntArray, recruits: Recruits, errors: TerminalErrors, settings: ReferencePoints, notes: Notes
) -> None:
    """`years` are the assessment's."""
    if "blim" not in points:
        points.propose("blim", *_blim(years, recruits, settings, notes))
    if settings.blim in (None, "lowest") and has_clear_breakpoint(recruits):
        _warn_of_breakpoint(int(years[-1]), recruits, errors, notes)
    points.propose("bpa", points["blim"].value * precautionary_margin(errors.ssb), _bpa_basis(errors))
    points.propose("msy_btrigger", points["bpa"].value, POINT_LABELS["bpa"])


def has_clear_breakpoint(recruits: Recruits) -> bool:
    """Whether recruitment has fallen at low SSB. The lowest SSB suits as Blim only if it has not."""
    return "segreg" in recruits.sound_fits and _gain_over_constant(recruits) >= _CLEAR_GAIN


def blim_method(recruits: Recruits, settings: ReferencePoints) -> str | float:
    if settings.blim == "auto":
        return "breakpoint" if has_clear_breakpoint(recruits) else "lowest"
    return settings.blim or "lowest"


def _gain_over_constant(recruits: Recruits) -> float:
    return recruits.fits["constant"].aicc - recruits.fits["segreg"].aicc


def _warn_of_breakpoint(last_year: int, recruits: Recruits, errors: TerminalErrors, notes: Notes) -> None:
    """With the status that the stock would have by it."""
    blim, ssb = float(recruits.fits["segreg"].curve.b), recruits.past_ssb[-1]
    bpa = blim * precautionary_margin(errors.ssb)
    if ssb < blim:
        status = Message("below Blim")
    elif ssb < bpa:
        status = Message("above Blim, but below Bpa")
    else:
        status = Message("above Bpa even then")
    message = Message(
        "Blim is the lowest SSB, but recruitment was already poorer below {breakpoint:whole} t: a segmented curve "
        "that breaks there beats a constant by {gain:.1f} in AICc. With that breakpoint as Blim, SSB in {year} "
        "({ssb:whole} t) would be {status}.",
        breakpoint=blim,
        gain=_gain_over_constant(recruits),
        year=last_year,
        ssb=ssb,
        status=status,
    )
    plain = Message(
        "Blim may be too low, since recruitment has been poorer below {breakpoint:whole} tonnes. With that as Blim, "
        "SSB in {year} would be {status}.",
        breakpoint=blim,
        year=last_year,
        status=status,
    )
    notes.warn(message, "reference_points.blim", severity="high" if ssb < bpa else "medium", plain=plain)


def _blim(years: IntArray, recruits: Recruits, settings: ReferencePoints, notes: Notes) -> tuple[float, Message]:
    method = blim_method(recruits, settings)
    if method == "lowest":
        return _lowest_ssb(years, recruits, notes)
    if not recruits.fits:
        raise SettingError(
            "reference_points.blim", f"is {method}, but there are too few stock-recruit pairs. Give it in tonnes."
        )
    if method == "large_year_class":
        return _lowest_ssb_with_a_large_year_class(recruits)
    return _breakpoint(recruits)


def _lowest_ssb(years: IntArray, recruits: Recruits, notes: Notes) -> tuple[float, Message]:
    year = years[recruits.past_ssb.argmin()]
    if year in years[-_RECENT_YEARS:]:
        plain = Message(
            "Blim is the lowest SSB on record, that of {year}. It falls with the stock, and so does not protect it.",
            year=year,
        )
        notes.warn(
            Message(
                "SSB was at its lowest in {year}, so this Blim falls with the stock and does not protect it.", year=year
            ),
            "reference_points.blim",
            severity="high",
            plain=plain,
        )
    return recruits.past_ssb.min(), Message("Lowest SSB of the assessment ({year})", year=year)


def _lowest_ssb_with_a_large_year_class(recruits: Recruits) -> tuple[float, Message]:
    large = recruits.recruits >= np.quantile(recruits.recruits, _LARGE_YEAR_CLASS)
    parent_ssb = recruits.ssb[large]
    year = recruits.years[large][parent_ssb.argmin()] - recruits.lag
    return parent_ssb.min(), Message("Lowest SSB that gave a year class among the largest quarter ({year})", year=year)


def _breakpoint(recruits: Recruits) -> tuple[float, Message]:
    fit = recruits.fits["segreg"]
    if fit.degeneracy:
        raise SettingError(
            "reference_points.blim",
            f"is breakpoint, but the segmented regression is degenerate: {fit.degeneracy}. Use lowest, or give tonnes.",
        )
    return float(fit.curve.b), Message("Breakpoint of the segmented regression")


def _bpa_basis(errors: TerminalErrors) -> Message:
    log_sd = errors.ssb
    if errors.fitted_year and log_sd > MIN_LOG_SD:
        return Message(
            "Blim \N{MULTIPLICATION SIGN} exp(1.645 \N{MULTIPLICATION SIGN} {log_sd:.3g}), the fit's standard error "
            "of log SSB in {year}",
            log_sd=log_sd,
            year=errors.fitted_year,
        )
    if errors.fitted_year:
        return Message(
            "Blim \N{MULTIPLICATION SIGN} exp(1.645 \N{MULTIPLICATION SIGN} {least:.3g}), since the fit's standard "
            "error of log SSB in {year} is only {log_sd:.3g}",
            least=MIN_LOG_SD,
            log_sd=log_sd,
            year=errors.fitted_year,
        )
    if log_sd > MIN_LOG_SD:
        return Message(
            "Blim \N{MULTIPLICATION SIGN} exp(1.645 \N{MULTIPLICATION SIGN} {log_sd:.3g}), the bootstrap's error of "
            "log SSB",
            log_sd=log_sd,
        )
    return Message("Blim \N{MULTIPLICATION SIGN} exp(1.645 \N{MULTIPLICATION SIGN} {log_sd:.3g})", log_sd=MIN_LOG_SD)
