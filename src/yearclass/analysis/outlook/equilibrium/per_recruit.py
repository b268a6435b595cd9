"""The equilibrium per recruit under the stock's recent biology and selectivity."""

from functools import cached_property

import numpy as np

from yearclass.analysis.outlook.recent import last_fished_years
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.models.averages import recent_biology, recent_selectivity
from yearclass.models.dynamics import Outcome, mean_f
from yearclass.models.per_recruit import LastAge, f_01, f_max, f_spr, per_recruit
from yearclass.models.stock_recruit import Curve, equilibrium_recruits
from yearclass.notes import Notes
from yearclass.settings.outlook import Equilibrium
from yearclass.wording import named, spans

POINTS = ("f0.1", "fmax", "spr.20", "spr.30", "spr.35", "spr.40")


class PerRecruit:
    """`recent_fbar`, the mean of the years that give the selectivity, is a multiplier of 1."""

    def __init__(self, stock: Stock, f: Array, settings: Equilibrium, notes: Notes) -> None:
        self.stock, self.basis = stock, settings.basis
        self.years = last_fished_years(stock, f, settings.average_years, "equilibrium.average_years", notes)
        self.biology = recent_biology(stock.biology, stock.catch_numbers, len(self.years))
        self.selectivity = recent_selectivity(f, stock.fbar_positions, len(self.years))
        self.recent_fbar = float(mean_f(f[-len(self.years) :], stock.fbar_positions).mean())
        usual: LastAge = "plus_group" if stock.plus_group else "annual"
        self.last_age: LastAge = usual if settings.last_age == "auto" else settings.last_age
        notes.assume(
            f"Per-recruit results use the mean biology and selectivity of {spans(self.years)}. F0.1 and Fmax refer to "
            f"the {settings.basis}.",
            "equilibrium",
        )
        if self.last_age != usual:
            ending = {
                "plus_group": "is a plus group",
                "extinction": "is fished until it dies out, and spawns once",
                "annual": "is fished for one year",
            }
            notes.assume(
                f"In the equilibrium, age {stock.ages[-1]} {ending[self.last_age]}. In the forecast it "
                f"{ending[usual]}.",
                "equilibrium.last_age",
            )

    def under(self, f: Array) -> Outcome:
        return per_recruit(f, self.biology, self.last_age)

    def at(self, fbar: Array) -> Outcome:
        return self.under(np.multiply.outer(fbar, self.selectivity))

    def yield_of(self, outcome: Outcome) -> Array:
        return getattr(outcome, self.basis)

    def yield_at(self, fbar: Array) -> Array:
        return self.yield_of(self.at(fbar))

    def ssb_at(self, fbar: Array) -> Array:
        return self.at(fbar).ssb

    def total_yield_at(self, curve: Curve, fbar: Array) -> Array:
        """With the recruitment that `curve` sustains."""
        outcome = self.at(fbar)
        return self.yield_of(outcome) * equilibrium_recruits(curve, outcome.ssb)

    def point(self, name: str) -> float | None:
        if name.startswith("spr."):
            return f_spr(self.ssb_at, int(name.removeprefix("spr.")) / 100)
        return (f_01 if name == "f0.1" else f_max)(self.yield_at)

    @cached_property
    def recent_f(self) -> Array:
        return self.recent_fbar * self.selectivity

    def by_age(self, values: float | list[float], setting: str) -> Array:
        ages = self.stock.ages
        if isinstance(values, list) and len(values) != len(ages):
            raise SettingError(
                setting, f"has {len(values)} values, but the stock has {named('age', ages)}. Give one for each."
            )
        return np.broadcast_to(np.array(values, dtype=float), len(ages))
