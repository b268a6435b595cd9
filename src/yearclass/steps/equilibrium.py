"""Yield and SSB per recruit, and the reference points that they give."""

from typing import Any

import numpy as np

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


def run(results: StockResults, notes: Notes, *, equilibrium: Equilibrium) -> str:
    stock, f = read_stock(results), read_population(results, "tuning").f
    years = last_fished_years(stock, f, equilibrium.average_years, "equilibrium.average_years", notes)
    biology = recent_biology(stock.biology, stock.catch_numbers, len(years))
    selectivity = recent_selectivity(f, stock.fbar_positions, len(years))
    notes.assume(
        f"Per-recruit results use the mean biology and selectivity of {spans(years)}. F0.1 and Fmax refer to the "
        f"{equilibrium.basis}.",
        "equilibrium",
    )

    def at(fbar: Array) -> Outcome:
        return per_recruit(fbar, selectivity, biology, plus_group=stock.plus_group)

    def yield_at(fbar: Array) -> Array:
        return getattr(at(fbar), equilibrium.basis)

    points = {
        "f0.1": f_01(yield_at),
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
    results.write_table("equilibrium/inputs.csv", {"age": stock.ages, "selectivity": selectivity, **vars(biology)})
    found = (
        f"{label} {rounded(points[name])}" if points[name] else f"no {label}"
        for name, label in (("f0.1", "F0.1"), ("fmax", "Fmax"))
    )
    return ", ".join(found)
