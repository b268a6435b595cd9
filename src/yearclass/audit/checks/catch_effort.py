"""The checks of a stock without ages. They write the dynamic model a second time, in tonnes."""

from collections.abc import Iterator

import numpy as np

from yearclass.analysis.outlook.production.result import SavedFit
from yearclass.analysis.result import as_array
from yearclass.audit.by_hand import Array
from yearclass.audit.checks.check import Check, at_most
from yearclass.results.stock import StockResults
from yearclass.settings.schema import StockSettings

_MONTHS = 12


def unfished_biomass(fit: SavedFit) -> float:
    return fit.msy / fit.fmsy * (np.e if fit.shape == 1 else fit.shape ** (1 / (fit.shape - 1)))


def _surplus(fit: SavedFit, biomass: Array) -> Array:
    share, m = biomass / unfished_biomass(fit), fit.shape
    return fit.fmsy * biomass * (-np.log(share) if m == 1 else m / (m - 1) * (1 - share ** (m - 1)))


def _a_year_later(fit: SavedFit, biomass: Array, catch: Array, f: float = 0.0) -> Array:
    """`f` takes the mean of each month's first and last biomass."""
    half = f / 2 / _MONTHS
    for _ in range(_MONTHS):
        biomass = (biomass * (1 - half) + (_surplus(fit, biomass) - catch) / _MONTHS) / (1 + half)
    return biomass


def check_data(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    data = results.catch_and_effort
    years = data.catch["year"]
    yield Check("Each year of the catch follows the one before.", years.diff()[1:], np.ones(len(years) - 1))


def check_production(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    fit, summary, fitted = results.biomass.fit, results.biomass.summary, results.biomass.fitted
    biomass, catch = as_array(summary["biomass"]), as_array(results.catch_and_effort.catch["catch"])
    yield Check(
        "Each year's biomass is that of the year before, with its growth and less its catch.",
        biomass[1:],
        _a_year_later(fit, biomass[:-1], catch),
    )
    yield Check(
        "The stock at Bmsy grows by MSY.",
        _surplus(fit, as_array(summary["biomass"] / summary["relative_biomass"])),
        fit.msy,
    )
    known = fitted[fitted["observed"] > 0]
    mean_ratios = np.log(known["observed"] / known["fitted"]).groupby(known["fleet"]).mean()
    yield Check("The log residuals of each index have a mean of zero.", mean_ratios, 0.0, floor=1.0)


def check_advice(results: StockResults, settings: StockSettings) -> Iterator[Check]:
    fit, advice = results.biomass.fit, results.catch_effort_advice
    headline, advised = advice.headline, advice.scenarios.iloc[0]
    bmsy = fit.msy / fit.fmsy
    yield Check(
        "The rule's F is Fmsy, reduced in proportion under half of Bmsy.",
        headline.rule_f,
        fit.fmsy * min(1.0, 2 * headline.biomass / bmsy),
    )
    yield at_most(
        "The advice is at most MSY, and at most the rule's catch.", headline.catch, min(fit.msy, headline.rule_catch)
    )
    catch, f = (0.0, headline.rule_f) if headline.catch == headline.rule_catch else (headline.catch, 0.0)
    yield Check(
        "The advised catch leaves the biomass that its scenario gives.",
        advised["relative_biomass"] * bmsy,
        _a_year_later(fit, np.array([headline.biomass]), np.array([catch]), f),
    )
