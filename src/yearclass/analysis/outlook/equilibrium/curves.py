"""The long-term outcome of each level and pattern of fishing, per recruit and for the whole stock."""

from typing import Any

import numpy as np

from yearclass.analysis.outlook.equilibrium.isopleths import write_isopleths
from yearclass.analysis.outlook.equilibrium.msy import write_production
from yearclass.analysis.outlook.equilibrium.other_models import write_components, write_models
from yearclass.analysis.outlook.equilibrium.per_recruit import POINTS, PerRecruit
from yearclass.analysis.outlook.gears import split_by_gear
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_population, read_stock
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import MAX_FBAR, mean_f
from yearclass.models.per_recruit import eggs, exploited_biomass
from yearclass.notes import Notes
from yearclass.settings.outlook import Equilibrium, Gear, Growth, StockRecruit
from yearclass.wording import rounded

_SHORTEST_CURVE = 1.5  # in Fbar


def run(
    results: StockResults,
    notes: Notes,
    *,
    equilibrium: Equilibrium,
    stock_recruit: StockRecruit,
    gears: dict[str, Gear],
    growth: Growth,
) -> str:
    stock = read_stock(results)
    population = read_population(results, "tuning")
    curves = PerRecruit(stock, population.f, equilibrium, notes)
    points = {name: curves.point(name) for name in POINTS}
    points["current"] = float(mean_f(population.f[-1], stock.fbar_positions))
    if points["fmax"] is None:
        notes.assume(f"Yield per recruit has no maximum for F up to {MAX_FBAR:g}, so there is no Fmax.")
    elif curves.yield_at(np.asarray(MAX_FBAR)) > curves.yield_at(np.asarray(points["fmax"])):
        notes.assume(f"Fmax is a local peak: yield per recruit is higher still at F = {MAX_FBAR:g}.")

    values = np.array([np.nan if value is None else value for value in points.values()])
    described = _describe(curves, equilibrium, values)
    results.write_table("equilibrium/reference_points.csv", {"point": points, "value": values, **described})
    highest = max(
        _SHORTEST_CURVE, 2 * curves.recent_fbar, *(1.2 * (points[name] or 0) for name in ("f0.1", "fmax", "current"))
    )
    grid = np.arange(np.ceil(100 * highest) + 1) / 100
    results.write_table("equilibrium/curve.csv", {"fbar": grid, **_describe(curves, equilibrium, grid)})
    results.write_table(
        "equilibrium/inputs.csv", {"age": stock.ages, "selectivity": curves.selectivity, **vars(curves.biology)}
    )

    by_gear = split_by_gear(stock, population.f, len(curves.years), gears, growth, notes)
    write_components(results, curves, equilibrium, grid, notes)
    results.write_json(
        "equilibrium/equilibrium.json",
        {
            "recent_fbar": curves.recent_fbar,
            "average_years": curves.years[[0, -1]],
            "last_age": curves.last_age,
            "basis": curves.basis,
            **write_models(results, curves, equilibrium, growth, grid, notes),
            **write_isopleths(results, curves, by_gear, equilibrium, notes),
            **write_production(results, curves, Recruits(stock, population, stock_recruit), notes),
        },
    )
    labels = (("f0.1", "F0.1"), ("fmax", "Fmax"))
    return ", ".join(f"{label} {rounded(points[name])}" if points[name] else f"no {label}" for name, label in labels)


def _describe(curves: PerRecruit, settings: Equilibrium, fbar: Array) -> dict[str, Any]:
    outcome = curves.at(fbar)
    multiplier = fbar / curves.recent_fbar
    least = np.asarray(1e-9)
    laid = np.full(len(fbar), np.nan)
    if settings.fecundity is not None:
        females = curves.by_age(settings.female_share, "equilibrium.female_share")
        laid = eggs(outcome, curves.biology, females * curves.by_age(settings.fecundity, "equilibrium.fecundity"))
    unfished_rate = np.where(fbar == 0, curves.yield_at(least * curves.recent_fbar) / least, np.nan)
    return {
        "ypr_landings": outcome.landings,
        "ypr_discards": outcome.discards,
        "ypr_catch": outcome.catch,
        "ssb_per_recruit": outcome.ssb,
        "spr": outcome.ssb / curves.ssb_at(np.zeros(())),
        "multiplier": multiplier,
        "highest_f": fbar * curves.selectivity.max(),
        "yield_per_effort": ratio(curves.yield_of(outcome), multiplier, unfished_rate),
        "tsb_per_recruit": outcome.tsb,
        "exploited_per_recruit": exploited_biomass(outcome.numbers, curves.selectivity, curves.biology.stock_weights),
        "eggs_per_recruit": laid,
    }
