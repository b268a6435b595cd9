"""Yield per recruit by Ricker's and by Beverton and Holt's model, beside Jones's."""

from functools import partial

import numpy as np
import pandas as pd

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.equilibrium.tables import yield_curves, yield_points
from yearclass.errors import SettingError
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.growth import Growth, age_at_first_capture, fit_limiting_weight, fit_weight_growth, knife_edge
from yearclass.models.per_recruit import Curve, beverton_holt_yield, ricker_yield
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.wording import rounded

_WRONG_UNIT = 5  # times the limiting weight that fits the stock weights, or its inverse


class YieldModels:
    """`yields` has each model's curve. All give the whole catch, since Beverton and Holt's has no discards."""

    def __init__(self, curves: PerRecruit, settings: outlook.Equilibrium, growth: outlook.Growth, notes: Notes) -> None:
        self._curves = curves
        self.yields: dict[str, Curve] = {"jones": self._jones, "ricker": partial(self._ricker, curves.selectivity)}
        if settings.age_multipliers:
            factors = curves.by_age(settings.age_multipliers, "equilibrium.age_multipliers")
            self.yields["ricker_multiplied"] = partial(self._ricker, factors * curves.selectivity)

        self.first_capture = age_at_first_capture(curves.stock.ages.astype(float), curves.selectivity)
        self.growth = _growth_in_weight(curves, growth)
        if self.growth is None:
            notes.assume(
                Message("The stock weights determine no growth curve, so Beverton and Holt's model is left out."),
                "growth",
            )
        elif self.first_capture < self.growth.t0:
            notes.assume(
                Message("Fishing starts before the growth curve's t0, so Beverton and Holt's model is left out."),
                "growth",
            )
        else:
            self.yields["beverton_holt"] = _beverton_holt(curves, self.growth, self.first_capture)

    def curve_table(self, fbar: Array) -> pd.DataFrame:
        return yield_curves("model", self.yields, fbar, self._curves.recent_fbar)

    def point_table(self) -> pd.DataFrame:
        return yield_points("model", self.yields, self._curves.recent_fbar)

    def _jones(self, fbar: Array) -> Array:
        return self._curves.at(fbar).catch

    def _ricker(self, selectivity: Array, fbar: Array) -> Array:
        return ricker_yield(np.multiply.outer(fbar, selectivity), self._curves.biology, self._curves.last_age)


def _beverton_holt(curves: PerRecruit, growth: Growth, first_capture: float) -> Curve:
    """Fish die at their own M until first capture, and then at the mean M of the ages of mean F."""
    ages = curves.stock.ages
    m = curves.biology.natural_mortality
    time_unfished = 1 - knife_edge(ages.astype(float), np.asarray(first_capture))
    reaching_first_capture = np.exp(-m @ time_unfished)
    fished_m = m[curves.stock.fbar_positions].mean()
    oldest = ages[-1] + 1 if curves.last_age == "annual" else np.inf

    def yield_at(fbar: Array) -> Array:
        return reaching_first_capture * beverton_holt_yield(fbar, fished_m, growth, first_capture, oldest)

    return yield_at


def _growth_in_weight(curves: PerRecruit, settings: outlook.Growth) -> Growth | None:
    """What the settings do not give is fitted to the stock weights of the true ages."""
    true_ages = curves.stock.true_ages
    weights = curves.biology.stock_weights[: len(true_ages)]
    weighed = weights > 0
    ages, weights = true_ages[weighed].astype(float), weights[weighed]
    if settings.k is None:
        return fit_weight_growth(ages, weights)

    fitted_limit = fit_limiting_weight(ages, weights, settings.k, settings.t0)
    if fitted_limit is None:
        raise SettingError("growth.t0", f"is {settings.t0:g}, which leaves no age with any weight. Lower it.")
    if settings.winf and not 1 / _WRONG_UNIT < settings.winf / fitted_limit < _WRONG_UNIT:
        raise SettingError(
            "growth.winf",
            f"is {settings.winf:g}, but the stock weights suggest {rounded(fitted_limit)}. Give it in kg.",
        )
    return Growth(settings.winf or fitted_limit, settings.k, settings.t0)
