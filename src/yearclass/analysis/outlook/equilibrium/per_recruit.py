"""The equilibrium per recruit under the stock's recent biology and selectivity."""

from functools import cached_property

import numpy as np

from yearclass.analysis.outlook.recent import last_fished_years
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.labels import CATCH_PARTS
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.averages import recent_biology, recent_selectivity
from yearclass.models.dynamics import Outcome, mean_f
from yearclass.models.per_recruit import LastAge, f_01, f_max, f_spr, per_recruit
from yearclass.models.stock_recruit import Curve, equilibrium_recruits
from yearclass.notes import Notes
from yearclass.settings import outlook
from yearclass.wording import named

POINTS = ("f0.1", "fmax", "spr.20", "spr.30", "spr.35", "spr.40")

_ENDINGS: dict[LastAge, Message] = {
    "plus_group": Message("is a plus group"),
    "extinction": Message("is fished until it dies out, and spawns once"),
    "annual": Message("is fished for one year"),
}


class PerRecruit:
    """`recent_fbar`, the mean of the `years` that give the selectivity, is a multiplier of 1."""

    def __init__(self, stock: Stock, f: Array, settings: outlook.Equilibrium, notes: Notes) -> None:
        self.stock = stock
        self.basis = settings.basis
        self.years = last_fished_years(stock, f, settings.average_years, "equilibrium.average_years", notes)
        count = len(self.years)
        self.biology = recent_biology(stock.biology, stock.catch_numbers, count)
        self.selectivity = recent_selectivity(f, stock.fbar_positions, count)
        self.recent_fbar = float(mean_f(f[-count:], stock.fbar_positions).mean())
        averaged = Message(
            "Per-recruit results use the mean biology and selectivity of {years:spans}. F0.1 and Fmax refer to the "
            "{basis}.",
            years=self.years,
            basis=CATCH_PARTS[settings.basis],
        )
        notes.assume(averaged, "equilibrium")
        self.last_age = _last_age(stock, settings, notes)

    @cached_property
    def recent_f(self) -> Array:
        """F at age at a multiplier of 1."""
        return self.recent_fbar * self.selectivity

    def under(self, f: Array) -> Outcome:
        """At any F by age."""
        return per_recruit(f, self.biology, self.last_age)

    def at(self, fbar: Array) -> Outcome:
        """At a mean F, with the recent selectivity."""
        return self.under(np.multiply.outer(fbar, self.selectivity))

    def yield_of(self, outcome: Outcome) -> Array:
        return outcome.landings if self.basis == "landings" else outcome.catch

    def yield_at(self, fbar: Array) -> Array:
        return self.yield_of(self.at(fbar))

    def ssb_at(self, fbar: Array) -> Array:
        return self.at(fbar).ssb

    def total_yield_at(self, curve: Curve, fbar: Array) -> Array:
        """With the recruitment that `curve` sustains."""
        outcome = self.at(fbar)
        return self.yield_of(outcome) * equilibrium_recruits(curve, outcome.ssb)

    def point(self, name: str) -> float | None:
        """The mean F of `f0.1`, `fmax` or `spr.<per cent>`, if the stock has that point."""
        if name.startswith("spr."):
            return f_spr(self.ssb_at, int(name.removeprefix("spr.")) / 100)
        if name == "f0.1":
            return f_01(self.yield_at)
        return f_max(self.yield_at)

    def by_age(self, values: float | list[float], setting: str) -> Array:
        """A setting that is one number, or one an age."""
        ages = self.stock.ages
        if isinstance(values, list) and len(values) != len(ages):
            raise SettingError(
                setting, f"has {len(values)} values, but the stock has {named('age', ages)}. Give one for each."
            )
        return np.broadcast_to(np.array(values, dtype=float), len(ages))


def _last_age(stock: Stock, settings: outlook.Equilibrium, notes: Notes) -> LastAge:
    in_forecast: LastAge = "plus_group" if stock.plus_group else "annual"
    if settings.last_age == "auto" or settings.last_age == in_forecast:
        return in_forecast
    differs = Message(
        "In the equilibrium, age {age} {ending}. In the forecast it {forecast_ending}.",
        age=stock.ages[-1],
        ending=_ENDINGS[settings.last_age],
        forecast_ending=_ENDINGS[in_forecast],
    )
    notes.assume(differs, "equilibrium.last_age")
    return settings.last_age
