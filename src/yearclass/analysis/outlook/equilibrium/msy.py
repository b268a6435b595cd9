"""The stock-recruit curves, and the equilibrium yield, MSY and crash that each implies."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.equilibrium.result import LeftOut
from yearclass.analysis.outlook.equilibrium.tables import stacked
from yearclass.analysis.outlook.lag import warn_of_lag
from yearclass.analysis.outlook.recent import warn_of_pinned_end
from yearclass.analysis.outlook.stock_recruit import ExcludedPairs, Recruits
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, plural
from yearclass.models.arrays import Array
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.stock_recruit import MIN_PAIRS, Curve, Model, equilibrium_recruits, f_crash, f_msy
from yearclass.notes import Notes


@dataclass(frozen=True)
class MsyPoints:
    """The whole stock's equilibrium under one curve. A point that the curve does not have is None."""

    model: Model
    fmsy: float | None
    msy: float | None
    bmsy: float | None
    fcrash: float | None
    unfished_ssb: float


def note_pairing(stock: Stock, recruits: Recruits, notes: Notes) -> None:
    _, last_year = recruits.settings.years
    warn_of_pinned_end(last_year, stock.years, Message("The stock-recruit curves"), "stock_recruit.years", notes)
    if not recruits.fits:
        pairing = Message(
            "No stock-recruit curve is fitted: that takes {pairs} pairs, with SSB that varies.", pairs=MIN_PAIRS
        )
    elif recruits.lag == 0:
        pairing = Message(
            "Stock-recruit curves pair the recruits of {years:spans} with the SSB of the same year.",
            years=recruits.years,
        )
    else:
        pairing = plural(
            "Stock-recruit curves pair the recruits of {years:spans} with the SSB of {count} year before.",
            "Stock-recruit curves pair the recruits of {years:spans} with the SSB of {count} years before.",
            count=recruits.lag,
            years=recruits.years,
        )
    notes.assume(pairing, "stock_recruit")
    _note_excluded_years(stock, recruits, notes)
    if recruits.fits:
        warn_of_lag(stock, recruits.lag, recruits.settings, notes)


def _note_excluded_years(stock: Stock, recruits: Recruits, notes: Notes) -> None:
    key = "stock_recruit.exclude_years"
    paired = stock.years[recruits.lag :]
    if unknown := sorted(set(recruits.settings.exclude_years) - set(paired.tolist())):
        without_pair = Message(
            "There is no stock-recruit pair to leave out for the recruits of {years:spans}. Check that year.",
            years=unknown,
        )
        notes.warn(without_pair, key)
    if recruits.excluded.years.size:
        left_out = Message(
            "The recruits of {years:spans} are left out of the stock-recruit curves, and so of the reference points "
            "and risks that rest on them.",
            years=recruits.excluded.years,
        )
        notes.assume(left_out, key, audience="manager")


def pair_table(pairs: Recruits | ExcludedPairs, lag: int) -> pd.DataFrame:
    return pd.DataFrame(
        {"ssb_year": pairs.years - lag, "recruit_year": pairs.years, "ssb": pairs.ssb, "recruits": pairs.recruits}
    )


def excluded_pairs(recruits: Recruits) -> LeftOut | None:
    if recruits.excluded.years.size == 0:
        return None
    return LeftOut(pairs=pair_table(recruits.excluded, recruits.lag))


def fit_table(recruits: Recruits) -> pd.DataFrame:
    lowest_aicc = min((fit.aicc for fit in recruits.fits.values()), default=0.0)
    rows = [
        {
            "model": model,
            "a": float(fit.curve.a),
            "b": float(fit.curve.b),
            "c": float(fit.curve.c),
            "rss_log": fit.sum_of_squares,
            "log_sd": fit.log_sd,
            "aicc": fit.aicc,
            "aicc_difference": fit.aicc - lowest_aicc,
            "autocorrelation": fit.autocorrelation,
            "status": "degenerate" if fit.degeneracy else "sound",
            "reason": str(fit.degeneracy or ""),
        }
        for model, fit in recruits.fits.items()
    ]
    return pd.DataFrame(rows)


def residual_table(recruits: Recruits) -> pd.DataFrame:
    tables = [
        pd.DataFrame({"model": model, "year": recruits.years, "ssb": recruits.ssb, "value": fit.residuals})
        for model, fit in recruits.fits.items()
    ]
    return stacked(tables)


def curve_table(recruits: Recruits) -> pd.DataFrame:
    """Each curve, to a little past the highest SSB."""
    ssb = np.linspace(0, 1.1 * recruits.ssb.max(initial=0), 101)
    tables = [
        pd.DataFrame({"model": model, "ssb": ssb, "recruits": fit.curve.recruits(ssb)})
        for model, fit in recruits.fits.items()
    ]
    return stacked(tables)


def msy_points(curves: PerRecruit, recruits: Recruits) -> list[MsyPoints]:
    """Under each curve that is not degenerate."""
    return [_points_under(fit.curve, curves) for fit in recruits.sound_fits.values()]


def production_table(curves: PerRecruit, recruits: Recruits, points: list[MsyPoints]) -> pd.DataFrame:
    """The whole stock's equilibrium at each F, under each curve that is not degenerate."""
    fbar = _fbar_grid(curves, recruits, points)
    per_recruit = curves.at(fbar)
    tables = []
    for model, fit in recruits.sound_fits.items():
        recruitment = equilibrium_recruits(fit.curve, per_recruit.ssb)
        columns = {
            "model": model,
            "fbar": fbar,
            "recruits": recruitment,
            "ssb": recruitment * per_recruit.ssb,
            "yield": recruitment * curves.yield_of(per_recruit),
        }
        tables.append(pd.DataFrame(columns))
    return stacked(tables)


def _points_under(curve: Curve, curves: PerRecruit) -> MsyPoints:
    def ssb_at(fbar: float) -> float:
        return float(curve.equilibrium_ssb(curves.ssb_at(np.asarray(fbar))))

    yield_at = partial(curves.total_yield_at, curve)
    fmsy = f_msy(yield_at)
    return MsyPoints(
        model=curve.model,
        fmsy=fmsy,
        msy=float(yield_at(np.asarray(fmsy))) if fmsy else None,
        bmsy=ssb_at(fmsy) if fmsy else None,
        fcrash=f_crash(curve, curves.ssb_at),
        unfished_ssb=ssb_at(0.0),
    )


def _fbar_grid(curves: PerRecruit, recruits: Recruits, points: list[MsyPoints]) -> Array:
    """To well past today's F, every curve's Fmsy and the chosen curve's crash."""
    chosen = recruits.best.curve.model if recruits.best else None
    highest = max(1.0, 2 * curves.recent_fbar)
    for curve_points in points:
        if curve_points.fmsy:
            highest = max(highest, 2 * curve_points.fmsy)
        if curve_points.fcrash and curve_points.model == chosen:
            highest = max(highest, 1.2 * curve_points.fcrash)
    return np.linspace(0, min(highest, MAX_FBAR), 201)
