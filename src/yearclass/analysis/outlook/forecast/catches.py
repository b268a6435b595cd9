"""The interim year, then the advice year at each multiple of status quo F."""

from dataclasses import replace

import numpy as np

from yearclass.analysis.outlook.forecast.options import option_columns
from yearclass.analysis.outlook.forecast.set_up import Options, set_up
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_population, read_stock
from yearclass.legacy.stored_forecast import write_forecast
from yearclass.notes import Notes
from yearclass.settings.outlook import Forecast, Gear, Growth, StockRecruit
from yearclass.wording import rounded, whole

MULTIPLIERS = np.arange(21) / 10


def run(
    results: StockResults,
    notes: Notes,
    *,
    forecast: Forecast,
    stock_recruit: StockRecruit,
    gears: dict[str, Gear],
    growth: Growth,
) -> str:
    stock = read_stock(results)
    basis = set_up(stock, read_population(results, "tuning"), Options(forecast, stock_recruit, gears, growth), notes)
    future = basis.forecast
    interim = basis.forecast.interim
    year = int(stock.years[-1]) + 1
    weights = ("catch", "landings", "discards", "by_catch", "ssb", "tsb")
    write_forecast(
        results,
        future,
        stock.ages,
        basis.gears,
        interim_year=year,
        average_years=basis.averaged[[0, -1]],
        recruits=basis.recruits,
        recruit_bases=basis.recruitment.bases,
        recruit_log_sd=basis.recruitment.log_sd,
        recruit_residuals=basis.recruitment.residuals,
        replaced_recruits={
            str(own): recruits * factor
            for own, recruits, factor in zip(
                stock.years, results.table("tuning/summary.csv")["recruitment"], basis.recruitment.factors, strict=True
            )
            if factor != 1
        },
        interim={
            "fbar": future.interim_target.fbar,
            "multiplier": future.now.multiplier(future.interim_target.fbar),
            **{name: getattr(interim, name) for name in weights},
        },
    )
    options = option_columns(future, future.future.fbar(MULTIPLIERS))
    columns = {name: options[name] for name in ("fbar", "catch", "landings", "discards", "ssb")}
    columns |= {"by_catch": options["by_catch"]} if future.now.by_catch.any() else {}
    results.write_table("forecast/multipliers.csv", {"multiplier": MULTIPLIERS, **columns})

    first, second = (axis.ravel() for axis in np.meshgrid(MULTIPLIERS, MULTIPLIERS))
    both = replace(future, interim_catch=None, interim_fbar=future.now.fbar(first)).project(future.future.fbar(second))
    results.write_table(
        "forecast/both_years.csv",
        {
            "interim_multiplier": first,
            "multiplier": second,
            "catch": both.advice_year.catch,
            "ssb": both.year_after.ssb,
        },
    )
    return f"{whole(interim.catch)} t in {year} at F {rounded(future.interim_target.fbar)}"
