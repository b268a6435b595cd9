"""The long-term value, cost and profit of each F, and the F of greatest profit."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.equilibrium.result import CONSTANT, Profit
from yearclass.analysis.outlook.gears import Gears
from yearclass.analysis.outlook.market import market_of
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.errors import SettingError
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.averages import geometric_mean
from yearclass.models.cohort import Population
from yearclass.models.dynamics import MAX_FBAR, Biology, weights_of_part
from yearclass.models.economics import Market, f_break_even, f_greatest_profit
from yearclass.models.forecast import Exploitation, without_by_catch
from yearclass.models.per_recruit import f_max
from yearclass.models.stock_recruit import Curve, equilibrium_recruits
from yearclass.notes import Notes
from yearclass.settings.economics import Economics

_RECRUIT_YEARS = 10
_IMPLAUSIBLE = 30.0  # between today's cost and value


@dataclass(frozen=True)
class _Accounts:
    """The whole stock's, with `recruitment` a constant or a curve. A by-catch keeps its F, as in the forecast."""

    curves: PerRecruit
    fishing: Exploitation
    biology: Biology
    market: Market
    recruitment: float | Curve

    def at(self, fbar: Array) -> dict[str, Array]:
        f, by_catch_f = self.fishing.f(fbar), self.fishing.by_catch_f
        per_recruit = self.curves.under(f)
        recruits: Array | float
        if isinstance(self.recruitment, Curve):
            recruits = equilibrium_recruits(self.recruitment, per_recruit.ssb)
        else:
            recruits = self.recruitment
        directed_f = f - by_catch_f
        value = recruits * self.market.value(per_recruit, directed_f, self.biology)
        multiplier = self.fishing.multiplier(fbar)
        cost = multiplier * self.market.costs.sum()
        return {
            "fbar": fbar,
            "multiplier": multiplier,
            "landings": recruits * weights_of_part(per_recruit, directed_f, self.biology)["landings"],
            "ssb": recruits * per_recruit.ssb,
            "value": value,
            "cost": cost,
            "profit": value - cost,
        }

    def profit(self, fbar: Array) -> Array:
        return self.at(fbar)["profit"]

    def points(self) -> dict[str, float | None]:
        points = {"status_quo": self.curves.recent_fbar, "greatest_value": f_max(lambda f: self.at(f)["value"])}
        if self.market.costs.any():
            peak = f_greatest_profit(self.profit)
            points["greatest_profit"] = peak
            points["break_even"] = None if peak is None else f_break_even(self.profit, peak)
        return points


def long_term_profit(
    curves: PerRecruit,
    population: Population,
    gears: Gears,
    recruits: Recruits,
    grid: Array,
    settings: Economics | None,
    notes: Notes,
) -> Profit | None:
    """At a constant recruitment, and under the chosen stock-recruit curve if it is sound."""
    if settings is None:
        return None
    fishing = gears.exploitation(curves.recent_f, curves.stock.fbar_positions)
    if fishing.fbar(1.0) <= fishing.lowest_fbar:
        raise SettingError("gears", "marks all fishing as by-catch, which leaves nothing to value. Unmark a gear.")
    market = market_of(curves.stock, population.f, curves.years, gears.names, fishing, settings, notes)
    biology = without_by_catch(curves.biology, gears.shares[fishing.by_catch].sum(axis=0))
    recruitments: dict[str, float | Curve] = {CONSTANT: _constant_recruits(curves, population, settings, notes)}
    if recruits.best and not recruits.best.degeneracy:
        recruitments[recruits.best.curve.model] = recruits.best.curve

    curve_tables, point_tables = [], []
    for name, recruitment in recruitments.items():
        accounts = _Accounts(curves, fishing, biology, market, recruitment)
        points = {point: fbar for point, fbar in accounts.points().items() if fbar is not None}
        curve_tables.append(pd.DataFrame(accounts.at(grid[grid >= fishing.lowest_fbar])).assign(recruitment=name))
        at_points = pd.DataFrame(accounts.at(np.array(list(points.values()))))
        point_tables.append(at_points.assign(recruitment=name, point=list(points)))
    if market.costs.any():
        _check_profit(point_tables[0].set_index("point"), notes)
    return Profit(curve=pd.concat(curve_tables), points=pd.concat(point_tables))


def _constant_recruits(curves: PerRecruit, population: Population, settings: Economics, notes: Notes) -> float:
    if settings.recruits:
        return settings.recruits
    assessed = population.numbers[:, 0]
    recruits = geometric_mean(assessed[assessed > 0][-_RECRUIT_YEARS:])
    constant = Message(
        "Long-term value and profit take a recruitment of {recruits:whole} thousand, the geometric mean of "
        "{years:spans}.",
        recruits=recruits,
        years=curves.stock.years[assessed > 0][-_RECRUIT_YEARS:],
    )
    notes.assume(constant, "economics.recruits")
    return recruits


def _check_profit(points: pd.DataFrame, notes: Notes) -> None:
    value, cost = points["value"]["status_quo"], points["cost"]["status_quo"]
    if not value / _IMPLAUSIBLE < cost < value * _IMPLAUSIBLE:
        far_apart = Message(
            "At today's F the long-term value is {value:whole} a year, and the cost {cost:whole}. Check that prices "
            "are per kg, and that costs are per unit of the effort.",
            value=value,
            cost=cost,
        )
        notes.warn(far_apart, "economics", severity="low")
    if "greatest_profit" not in points.index:
        no_peak = Message(
            "Long-term profit has no peak above zero for F up to {limit:g}, so there is no F of greatest profit.",
            limit=MAX_FBAR,
        )
        notes.assume(no_peak, "economics")
