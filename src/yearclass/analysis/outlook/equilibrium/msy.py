"""The stock-recruit curves, and the equilibrium yield, MSY and crash that each implies."""

from functools import partial
from typing import Any

import numpy as np

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.recent import warn_of_pinned_end
from yearclass.analysis.outlook.stock_recruit import CurveFit, Recruits
from yearclass.legacy.store import StockResults
from yearclass.models.dynamics import MAX_FBAR
from yearclass.models.stock_recruit import MIN_PAIRS, equilibrium_recruits, f_crash, f_msy
from yearclass.notes import Notes
from yearclass.wording import counted, spans

_FITS = ("model", "a", "b", "c", "rss_log", "log_sd", "aicc", "aicc_difference", "autocorrelation", "status", "reason")


def write_production(results: StockResults, curves: PerRecruit, recruits: Recruits, notes: Notes) -> dict[str, Any]:
    years, fits, best = recruits.years, recruits.fits, recruits.best
    results.write_table(
        "equilibrium/stock_recruit_pairs.csv",
        {"ssb_year": years - recruits.lag, "recruit_year": years, "ssb": recruits.ssb, "recruits": recruits.recruits},
    )
    lowest = min((fit.aicc for fit in fits.values()), default=0.0)
    results.write_rows("equilibrium/stock_recruit.csv", _FITS, (_fit_row(fit, lowest) for fit in fits.values()))
    residuals = [
        {"model": model, "year": year, "ssb": ssb, "value": value}
        for model, fit in fits.items()
        for year, ssb, value in zip(years, recruits.ssb, fit.residuals, strict=True)
    ]
    results.write_rows("equilibrium/stock_recruit_residuals.csv", ("model", "year", "ssb", "value"), residuals)
    ssb = np.linspace(0, 1.1 * recruits.ssb.max(initial=0), 101)
    lines = [
        {"model": model, "ssb": spawners, "recruits": value}
        for model, fit in fits.items()
        for spawners, value in zip(ssb, fit.curve.recruits(ssb), strict=True)
    ]
    results.write_rows("equilibrium/stock_recruit_curves.csv", ("model", "ssb", "recruits"), lines)

    sound = {model: fit for model, fit in fits.items() if not fit.degeneracy}
    points = [{"model": model, **_points(curves, fit)} for model, fit in sound.items()]
    results.write_rows("equilibrium/msy.csv", ("model", "fmsy", "msy", "bmsy", "fcrash", "unfished_ssb"), points)
    ends = [1.2 * (row["fcrash"] or 0) for row in points if row["model"] == (best and best.curve.model)]
    ends += [2 * (row["fmsy"] or 0) for row in points]
    fbar = np.linspace(0, min(max(1.0, 2 * curves.recent_fbar, *ends), MAX_FBAR), 201)
    outcome, rows = curves.at(fbar), []
    for model, fit in sound.items():
        number = equilibrium_recruits(fit.curve, outcome.ssb)
        rows += [
            {"model": model, "fbar": f, "recruits": own, "ssb": own * spawners, "yield": own * weight}
            for f, own, spawners, weight in zip(fbar, number, outcome.ssb, curves.yield_of(outcome), strict=True)
        ]
    results.write_rows("equilibrium/production.csv", ("model", "fbar", "recruits", "ssb", "yield"), rows)

    warn_of_pinned_end(
        recruits.settings.years[1], curves.stock.years, "The stock-recruit curves", "stock_recruit.years", notes
    )
    if fits:
        notes.assume(
            f"Stock-recruit curves pair the recruits of {spans(years)} with the SSB of "
            f"{counted(recruits.lag, 'year') + ' before' if recruits.lag else 'the same year'}.",
            "stock_recruit",
        )
    else:
        notes.assume(
            f"No stock-recruit curve is fitted: that takes {MIN_PAIRS} pairs, with SSB that varies.", "stock_recruit"
        )
    return {"lag": recruits.lag, "curve": best.curve.model if best else None}


def _fit_row(fit: CurveFit, lowest_aicc: float) -> dict[str, Any]:
    residuals, squares = fit.residuals, fit.residuals @ fit.residuals
    return {
        **vars(fit.curve),
        "rss_log": squares,
        "log_sd": fit.log_sd,
        "aicc": fit.aicc,
        "aicc_difference": fit.aicc - lowest_aicc,
        "autocorrelation": residuals[1:] @ residuals[:-1] / squares if squares else None,
        "status": "degenerate" if fit.degeneracy else "sound",
        "reason": fit.degeneracy,
    }


def _points(curves: PerRecruit, fit: CurveFit) -> dict[str, Any]:
    curve = fit.curve
    total_yield = partial(curves.total_yield_at, fit.curve)
    fmsy = f_msy(total_yield)
    at_peak = {}
    if fmsy:
        at_peak = {"msy": total_yield(np.asarray(fmsy)), "bmsy": curve.equilibrium_ssb(curves.ssb_at(np.asarray(fmsy)))}
    unfished = curve.equilibrium_ssb(curves.ssb_at(np.zeros(())))
    return {"fmsy": fmsy, **at_peak, "fcrash": f_crash(curve, curves.ssb_at), "unfished_ssb": unfished}
