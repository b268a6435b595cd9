"""The step `equilibrium`: the long-term outcome of each level and pattern of fishing."""

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.outlook.equilibrium import isopleths, msy
from yearclass.analysis.outlook.equilibrium.components import Components
from yearclass.analysis.outlook.equilibrium.other_models import YieldModels
from yearclass.analysis.outlook.equilibrium.per_recruit import POINTS, PerRecruit
from yearclass.analysis.outlook.equilibrium.profit import long_term_profit
from yearclass.analysis.outlook.equilibrium.result import Equilibrium, EquilibriumFacts, GrowthCurve, Mesh
from yearclass.analysis.outlook.gears import split_by_gear
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.inputs.stock import Stock
from yearclass.labels import POINT_LABELS
from yearclass.messages import Message
from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import MAX_FBAR, Outcome, mean_f
from yearclass.models.per_recruit import eggs, exploited_biomass
from yearclass.notes import Notes, gathering
from yearclass.settings import outlook
from yearclass.settings.schema import StockSettings
from yearclass.wording import rounded

_SHORTEST_CURVE = 1.5  # in Fbar
_LEAST_EFFORT = 1e-9  # a multiplier that stands for 0, where yield per effort is a limit


def find_equilibrium(stock: Stock, assessment: Assessment, settings: StockSettings) -> Equilibrium:
    population = assessment.population
    with gathering() as notes:
        curves = PerRecruit(stock, population.f, settings.equilibrium, notes)
        points = _reference_points(curves, population.f, notes)
        point_table = _point_table(curves, settings.equilibrium, points)
        grid = _fbar_grid(curves, points)

        gears = split_by_gear(stock, population.f, len(curves.years), settings.gears, settings.growth, notes)
        components = Components(curves, settings.equilibrium.components, notes)
        models = YieldModels(curves, settings.equilibrium, settings.growth, notes)
        mesh = isopleths.mesh_to_vary(curves, gears)
        by_mesh = isopleths.by_mesh(curves, gears, mesh, notes)
        two_gears = isopleths.gears_to_vary(curves, gears, settings.equilibrium.gears)

        recruits = Recruits(stock, population, settings.stock_recruit)
        msy.note_pairing(stock, recruits, notes)
        msy_points = msy.msy_points(curves, recruits)
        return Equilibrium(
            facts=_facts(curves, models, mesh, two_gears, recruits),
            inputs=pd.DataFrame({"age": stock.ages, "selectivity": curves.selectivity, **vars(curves.biology)}),
            curve=_outcomes(curves, settings.equilibrium, grid),
            reference_points=point_table,
            models=models.curve_table(grid),
            model_points=models.point_table(),
            components=components.curve_table(grid),
            component_points=components.point_table(),
            first_capture=isopleths.by_first_capture(curves),
            mesh=by_mesh,
            gears=isopleths.by_two_gears(curves, gears, two_gears),
            stock_recruit=msy.fit_table(recruits),
            stock_recruit_pairs=msy.pair_table(recruits, recruits.lag),
            left_out=msy.excluded_pairs(recruits),
            stock_recruit_residuals=msy.residual_table(recruits),
            stock_recruit_curves=msy.curve_table(recruits),
            production=msy.production_table(curves, recruits, msy_points),
            msy=pd.DataFrame(msy_points),
            profit=long_term_profit(curves, population, gears, recruits, grid, settings.economics, notes),
            notes=notes,
            finding=_finding(points),
        )


def _reference_points(curves: PerRecruit, f: Array, notes: Notes) -> dict[str, float | None]:
    """With the last year's mean F, as `current`."""
    points = {name: curves.point(name) for name in POINTS}
    points["current"] = float(mean_f(f[-1], curves.stock.fbar_positions))
    if points["fmax"] is None:
        notes.assume(
            Message("Yield per recruit has no maximum for F up to {limit:g}, so there is no Fmax.", limit=MAX_FBAR)
        )
    elif curves.yield_at(np.asarray(MAX_FBAR)) > curves.yield_at(np.asarray(points["fmax"])):
        notes.assume(
            Message("Fmax is a local peak: yield per recruit is higher still at F = {limit:g}.", limit=MAX_FBAR)
        )
    return points


def _fbar_grid(curves: PerRecruit, points: dict[str, float | None]) -> Array:
    """In steps of 0.01, to well past today's F and the points of yield."""
    highest_point = max(points[name] or 0 for name in ("f0.1", "fmax", "current"))
    highest = max(_SHORTEST_CURVE, 2 * curves.recent_fbar, 1.2 * highest_point)
    return np.arange(np.ceil(100 * highest) + 1) / 100


def _point_table(curves: PerRecruit, settings: outlook.Equilibrium, points: dict[str, float | None]) -> pd.DataFrame:
    fbar = np.array([np.nan if value is None else value for value in points.values()])
    return _outcomes(curves, settings, fbar).rename(columns={"fbar": "value"}).assign(point=list(points))


def _outcomes(curves: PerRecruit, settings: outlook.Equilibrium, fbar: Array) -> pd.DataFrame:
    """What one recruit gives at each mean F."""
    outcome = curves.at(fbar)
    multiplier = fbar / curves.recent_fbar
    unfished_rate = curves.yield_at(np.asarray(_LEAST_EFFORT * curves.recent_fbar)) / _LEAST_EFFORT
    exploited = exploited_biomass(outcome.numbers, curves.selectivity, curves.biology.stock_weights)
    return pd.DataFrame(
        {
            "fbar": fbar,
            "ypr_landings": outcome.landings,
            "ypr_discards": outcome.discards,
            "ypr_catch": outcome.catch,
            "ssb_per_recruit": outcome.ssb,
            "spr": outcome.ssb / curves.ssb_at(np.zeros(())),
            "multiplier": multiplier,
            "highest_f": fbar * curves.selectivity.max(),
            "yield_per_effort": ratio(curves.yield_of(outcome), multiplier, np.where(fbar == 0, unfished_rate, np.nan)),
            "tsb_per_recruit": outcome.tsb,
            "exploited_per_recruit": exploited,
            "eggs_per_recruit": _eggs(curves, settings, outcome),
        }
    )


def _eggs(curves: PerRecruit, settings: outlook.Equilibrium, outcome: Outcome) -> Array | float:
    if settings.fecundity is None:
        return np.nan
    female_share = curves.by_age(settings.female_share, "equilibrium.female_share")
    fecundity = curves.by_age(settings.fecundity, "equilibrium.fecundity")
    return eggs(outcome, curves.biology, female_share * fecundity)


def _facts(
    curves: PerRecruit, models: YieldModels, mesh: Mesh | None, two_gears: list[str] | None, recruits: Recruits
) -> EquilibriumFacts:
    return EquilibriumFacts(
        recent_fbar=curves.recent_fbar,
        average_years=(curves.years[0], curves.years[-1]),
        last_age=curves.last_age,
        basis=curves.basis,
        first_capture=models.first_capture,
        growth=GrowthCurve(**vars(models.growth)) if models.growth else None,
        mesh=mesh,
        gears=two_gears,
        lag=recruits.lag,
        curve=recruits.best.curve.model if recruits.best else None,
    )


def _finding(points: dict[str, float | None]) -> str:
    parts = []
    for name in ("f0.1", "fmax"):
        label = POINT_LABELS[name]
        parts.append(f"{label} {rounded(points[name])}" if points[name] else f"no {label}")
    return ", ".join(parts)
