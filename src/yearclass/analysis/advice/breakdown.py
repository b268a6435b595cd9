"""The advised catch by year class and by gear, the paths beyond it, and the years before it."""

import numpy as np
import pandas as pd

from yearclass.analysis.advice.other_gears import Fishery
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.history import History
from yearclass.models import forecast as model
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import mean_f, weights_of_part
from yearclass.models.economics import Market
from yearclass.models.forecast import stepwise
from yearclass.models.year_classes import catch_by_year_class, ssb_by_year_class
from yearclass.settings.outlook import MediumTerm


def by_year_class(stock: Stock, forecast: Forecast, fbar: float, medians: model.Forecast | None = None) -> pd.DataFrame:
    """Each one's share of the advised catch and of the SSB that it leaves. A plus group's year classes share a row."""
    catch = catch_by_year_class(medians or forecast.future, fbar)
    ssb = ssb_by_year_class(medians or forecast.future, fbar)
    if medians:
        totals = medians.project(fbar)
        catch, ssb = _summing_to(catch, totals.advice_year.catch), _summing_to(ssb, totals.year_after.ssb)
    year_classes = forecast.assumptions.interim_year + 1 - np.append(stock.ages[0] - 1, stock.ages)
    recruited_in = year_classes + stock.ages[0]
    assumptions = forecast.assumptions
    replaced = np.isin(recruited_in, list(assumptions.replaced_recruits))
    surveyed = np.setdiff1d(assumptions.years_of_kept_estimates, assumptions.unobserved_recruits)
    assumed = ((recruited_in > stock.years[-1]) & ~np.isin(recruited_in, surveyed)) | replaced
    return pd.DataFrame(
        {
            "year_class": year_classes,
            "source": np.where(assumed, "assumed", "assessed"),
            "catch": catch,
            "catch_share": ratio(catch, catch.sum()),
            "ssb": ssb,
            "ssb_share": ratio(ssb, ssb.sum()),
        }
    )


def _summing_to(parts: Array, median: Array) -> Array:
    """The medians of parts do not add up to that of the whole."""
    return parts * ratio(median, parts.sum(), 0.0)


def by_gear(fishery: Fishery, fbar: float, market: Market | None) -> pd.DataFrame:
    """An industrial by-catch counts as neither landings nor discards."""
    forecast = fishery.result
    future = forecast.future
    exploitation = future.future
    partial_f = exploitation.f_by_gear(fbar)
    outcome = future.project(fbar).advice_year
    biology = fishery.changes.biology_by_gear(forecast.unchanged.biology_in(1))
    tonnes = weights_of_part(outcome, partial_f, biology)
    directed = ~exploitation.by_catch
    gears = pd.DataFrame(
        {
            "gear": forecast.assumptions.gears,
            "fbar": mean_f(partial_f, exploitation.fbar_ages),
            "catch": tonnes["catch"],
            "landings": tonnes["landings"] * directed,
            "discards": tonnes["discards"] * directed,
            "by_catch": tonnes["catch"] * exploitation.by_catch,
        }
    )
    if fishery.stochastic:
        totals = fishery.forecast.project(fbar).advice_year
        for part in ("catch", "landings", "discards", "by_catch"):
            gears[part] = _summing_to(gears[part].to_numpy(), getattr(totals, part))
    if market:
        whole_value = fishery.accounts(market, np.array([fbar]))["value"]
        gears["value"] = _summing_to(market.value(outcome, partial_f, biology) * directed, whole_value)
        if market.costs.any():
            gears["cost"] = exploitation.multiplier(fbar) * fishery.changes.efforts * market.costs
            gears["profit"] = gears["value"] - gears["cost"]
    return gears


def medium_term(forecast: Forecast, fmsy: float, settings: MediumTerm) -> pd.DataFrame:
    """From the interim year's F to the target: never, at once, and in steps."""
    future = forecast.future
    start = float(future.interim_target.fbar)
    target = fmsy if settings.target == "fmsy" else settings.target
    paths = {
        "unchanged": stepwise(start, start, 1, settings.years),
        "at_once": stepwise(start, target, 1, settings.years),
        "stepwise": stepwise(start, target, settings.steps, settings.years),
    }
    rows = []
    for path, fbars in paths.items():
        for year, outcome in enumerate(future.follow(fbars), start=forecast.assumptions.interim_year):
            rows.append(
                {
                    "path": path,
                    "year": year,
                    "fbar": mean_f(outcome.f, future.now.fbar_ages),
                    "recruitment": outcome.numbers[0],
                    "catch": outcome.catch,
                    "landings": outcome.landings,
                    "ssb": outcome.ssb,
                    "tsb": outcome.tsb,
                }
            )
    return pd.DataFrame(rows)


def past_advice(history: History, summary: pd.DataFrame, year: int, catch: float) -> pd.DataFrame:
    """Each year of the history beside the catches of the assessment's `summary`, and then `catch` for `year`."""
    if not history.years:
        return pd.DataFrame()
    rows = [
        {"year": past_year, "advice": past.advice, "tac": past.tac, "official_catch": past.catch}
        for past_year, past in sorted(history.years.items())
        if past_year < year
    ]
    rows.append({"year": year, "advice": catch})
    return pd.DataFrame(rows).merge(summary[["year", "catch", "landings", "discards"]], on="year", how="left")


def relative_status(summary: pd.DataFrame, points: dict[str, float]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "year": summary["year"],
            "relative_ssb": summary["ssb"] / points["msy_btrigger"],
            "relative_f": summary["fbar"] / points["fmsy"],
        }
    )
