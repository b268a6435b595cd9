"""Yield and SSB per recruit, and the reference points that they give."""

from typing import Any

import numpy as np

from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.models.averages import recent_biology, recent_selectivity
from yearclass.models.dynamics import MAX_FBAR, Outcome, mean_f
from yearclass.models.per_recruit import f_01, f_max, f_spr, per_recruit
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.results.stored import read_population, read_stock
from yearclass.settings.schema import Equilibrium
from yearclass.steps.recent import last_fished_years
from yearclass.wording import rounded, spans

_SPR_PERCENTS = (20, 30, 35, 40)
_SHORTEST_CURVE = 1.5  # in Fbar


class PerRecruit:
    """The equilibrium under the stock's recent biology and selectivity."""

    def __init__(self, stock: Stock, f: Array, settings: Equilibrium, notes: Notes) -> None:
        years = last_fished_years(stock, f, settings.average_years, "equilibrium.average_years", notes)
        self.biology = recent_biology(stock.biology, stock.catch_numbers, len(years))
        self.selectivity = recent_selectivity(f, stock.fbar_positions, len(years))
        self.plus_group, self.basis = stock.plus_group, settings.basis
        notes.assume(
            f"Per-recruit results use the mean biology and selectivity of {spans(years)}. F0.1 and Fmax refer to the "
            f"{settings.basis}.",
            "equilibrium",
        )

    def at(self, fbar: Array) -> Outcome:
        return per_recruit(fbar, self.selectivity, self.biology, plus_group=self.plus_group)

    def yield_at(self, fbar: Array) -> Array:
        return getattr(self.at(fbar), self.basis)

    def f01(self) -> float | None:
        return f_01(self.yield_at)


def run(results: StockResults, notes: Notes, *, equilibrium: Equilibrium) -> str:
    stock, f = read_stock(results), read_population(results, "tuning").f
    curves = PerRecruit(stock, f, equilibrium, notes)
    at, yield_at = curves.at, curves.yield_at
    points = {
        "f0.1": curves.f01(),
        "fmax": f_max(yield_at),
        **{f"spr.{share}": f_spr(lambda fbar: at(fbar).ssb, share / 100) for share in _SPR_PERCENTS},
        "current": float(mean_f(f[-1], stock.fbar_positions)),
    }
    if points["fmax"] is None:
        notes.assume(f"Yield per recruit has no maximum for F up to {MAX_FBAR:g}, so there is no Fmax.")
    elif yield_at(np.asarray(MAX_FBAR)) > yield_at(np.asarray(points["fmax"])):
        notes.assume(f"Fmax is a local peak: yield per recruit is higher still at F = {MAX_FBAR:g}.")

    def describe(fbar: Array) -> dict[str, Any]:
        outcome = at(fbar)
        return {
            "ypr_landings": outcome.landings,
            "ypr_discards": outcome.discards,
            "ypr_catch": outcome.catch,
            "ssb_per_recruit": outcome.ssb,
            "spr": outcome.ssb / at(np.zeros(())).ssb,
        }

    values = np.array([np.nan if value is None else value for value in points.values()])
    results.write_table("equilibrium/reference_points.csv", {"point": points, "value": values, **describe(values)})
    highest = max(_SHORTEST_CURVE, *(1.2 * (points[name] or 0) for name in ("f0.1", "fmax", "current")))
    grid = np.arange(np.ceil(100 * highest) + 1) / 100
    results.write_table("equilibrium/curve.csv", {"fbar": grid, **describe(grid)})
    results.write_table(
        "equilibrium/inputs.csv", {"age": stock.ages, "selectivity": curves.selectivity, **vars(curves.biology)}
    )
    found = (
        f"{label} {rounded(points[name])}" if points[name] else f"no {label}"
        for name, label in (("f0.1", "F0.1"), ("fmax", "Fmax"))
    )
    return ", ".join(found)
