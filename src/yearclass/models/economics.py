"""Revenue and cost (Mesnil, L'approche structurale, section II.3). Prices are per kg, and do not move with supply."""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import Biology, Outcome, biomass, split_catch
from yearclass.models.per_recruit import Curve, f_max, first_crossing

_KG = 1000.0  # in a tonne
_NO_PROFIT = 1e-6  # of the greatest


@dataclass(frozen=True)
class Market:
    """`prices` are by age. `costs` are each gear's in a year at a multiplier of 1, and in proportion to its effort."""

    prices: Array
    costs: Array

    def value(self, outcome: Outcome, partial_f: Array, biology: Biology) -> Array:
        """Of what a part of the outcome's F lands. Numbers are in thousands, and discards have no value."""
        landed, _ = split_catch(outcome.catch_numbers * ratio(partial_f, outcome.f, 0.0), biology.landed_share)
        return _KG * biomass(landed, biology.landings_weights * self.prices)

    def cost(self, efforts: Array) -> Array:
        """`efforts` are each gear's multiplier, `(..., gear)`."""
        return efforts @ self.costs


def f_greatest_profit(profit_at: Curve) -> float | None:
    """None if the curve has no peak, or no F pays."""
    peak = f_max(profit_at)
    return peak if peak is not None and profit_at(np.asarray(peak)) > 0 else None


def f_break_even(profit_at: Curve, peak: float) -> float | None:
    """The first F above the `peak` of profit at which the cost takes all the value. None if the stock crashes first."""
    fbar = first_crossing(lambda f: np.where(f > peak, -profit_at(f), -1.0))
    if fbar is None or abs(profit_at(np.asarray(fbar))) > _NO_PROFIT * profit_at(np.asarray(peak)):
        return None
    return fbar
