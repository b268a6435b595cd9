"""How the forecast would have fared in earlier years, judged by today's assessment."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import (
    NOT_APPLICABLE,
    Attempt,
    attempt_without_last_years,
    can_refit_earlier_years,
)
from yearclass.analysis.outlook.forecast.recruitment import FORECAST_YEARS
from yearclass.analysis.outlook.forecast.set_up import Options, set_up
from yearclass.errors import InputError
from yearclass.inputs.records import Fleet
from yearclass.legacy.store import StockResults, Table
from yearclass.models.arrays import ratio
from yearclass.models.dynamics import Outcome
from yearclass.models.forecast import Forecast as Future
from yearclass.notes import Notes
from yearclass.settings.assessment import Cohort, Tuning
from yearclass.settings.outlook import Forecast, Gear, Growth, Hindcast, Interim, StockRecruit
from yearclass.wording import counted, signed

_ERRORS = ("catch", "ssb", "estimated_ssb", "ssb_error", "fbar", "estimated_fbar", "fbar_error")
_LARGE_BIAS = 25.0  # per cent


def run(
    results: StockResults,
    notes: Notes,
    *,
    cohort: Cohort,
    tuning: Tuning,
    forecast: Forecast,
    stock_recruit: StockRecruit,
    gears: dict[str, Gear],
    growth: Growth,
    hindcast: Hindcast,
) -> str:
    case = Case.read(results, cohort, tuning)
    today = results.table("tuning/summary.csv")
    options = Options(_timeless(forecast), stock_recruit, gears, growth)
    runs: list[dict[str, Any]] = []
    rows: list[dict[str, Any]] = []
    for cut in range(1, hindcast.years + 1):
        last_year = int(case.stock.years[-1]) - cut
        tried = attempt_without_last_years(case, cut)
        if tried.population:
            stock = case.stock.until(last_year)
            stock = replace(stock, fleets=tuple(_as_known_then(fleet, cut) for fleet in stock.fleets))
            try:
                rows += _compare(set_up(stock, tried.population, options, Notes()).forecast, last_year, today)
            except InputError as error:
                tried = Attempt(NOT_APPLICABLE, reason=error.problems[0].replace("`", ""))
        runs.append({"last_year": last_year, **tried.row})
    results.write_rows("hindcast/runs.csv", ("last_year", "status", "iterations", "reason"), runs)
    results.write_rows("hindcast/errors.csv", ("last_year", "year", "years_ahead", *_ERRORS, "status"), rows)
    means = [
        _means(ahead, [row for row in rows if row["years_ahead"] == ahead])
        for ahead in sorted({row["years_ahead"] for row in rows})
    ]
    header = ("years_ahead", "observations", "ssb_bias", "ssb_spread", "fbar_bias", "fbar_spread")
    results.write_rows("hindcast/summary.csv", header, means)

    failed = [run for run in runs if run["status"] != "converged"]
    if failed and can_refit_earlier_years(case):
        notes.warn(f"Of {counted(len(runs), 'hindcast run')}, {len(failed)} gave no result.")
    if len(means) < 2:
        return f"{counted(len(runs) - len(failed), 'run')}"
    if abs(bias := means[1]["ssb_bias"]) > _LARGE_BIAS:
        notes.warn(
            f"In the hindcast, the SSB forecast for the advice year was out by {signed(bias)}% on average, against "
            "today's estimates. This forecast may be out in the same way."
        )
    return f"SSB in the advice year was out by {signed(bias)}% on average"


def _timeless(settings: Forecast) -> Forecast:
    """Without what was written for this year's forecast alone."""
    method = settings.recruitment.method
    recruitment = settings.recruitment.model_copy(
        update={"values": {}, "method": "geometric_mean" if method == "given" else method}
    )
    return settings.model_copy(update={"recruitment": recruitment, "interim": Interim(), "gears": {}})


def _as_known_then(fleet: Fleet, cut: int) -> Fleet:
    """An index that runs a year past the catches today did so then too."""
    return replace(fleet, catch=np.where((fleet.years <= fleet.years[-1] - cut)[:, None], fleet.catch, np.nan))


def _compare(forecast: Future, last_year: int, today: Table) -> Iterator[dict[str, Any]]:
    """Each year takes the catch that really was taken, so that the error is the forecast's and not the quota's."""
    past: list[Outcome] = []
    for position in np.flatnonzero(today["year"] > last_year)[:FORECAST_YEARS]:
        target = forecast.fbar_taking(past, today["catch"][position])
        past.append(forecast.next_year(past, target.fbar))
        row = {
            "last_year": last_year,
            "year": today["year"][position],
            "years_ahead": len(past),
            "catch": today["catch"][position],
        }
        for name, value in (("ssb", past[-1].ssb), ("fbar", target.fbar)):
            now = today[name][position]
            row |= {name: value, f"estimated_{name}": now, f"{name}_error": float(100 * (ratio(value, now) - 1))}
        yield row | {"status": "met" if target.met else "out_of_reach"}


def _means(ahead: int, rows: list[dict[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {"years_ahead": ahead, "observations": len(rows)}
    for name in ("ssb", "fbar"):
        errors = np.array([row[f"{name}_error"] for row in rows])
        if (errors := errors[np.isfinite(errors)]).size:
            found |= {f"{name}_bias": errors.mean(), f"{name}_spread": np.abs(errors).mean()}
    return found
