"""The tables of the gear simulator, an assessed stock's or a study's."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from yearclass.analysis.outlook.fleets.fishery import Fishery
from yearclass.analysis.outlook.fleets.ranking import rank_parameters
from yearclass.analysis.outlook.fleets.result import GearFacts, GearTables
from yearclass.analysis.outlook.fleets.run import Run
from yearclass.analysis.result import as_array
from yearclass.models.arrays import Array, ratio
from yearclass.models.seasonal import FishedYear, alone, highest_effort, maximum_alone
from yearclass.settings.fleets import BASE

MAXIMUM, NO_MAXIMUM = "maximum", "no_maximum"

_CURVE_POINTS = 51
_CURVE_REACH = 2.5  # times the effort at the peak


def gear_tables(runs: Mapping[str, Run]) -> GearTables:
    base = runs[BASE]
    fishery = base.fishery
    maxima = _maxima(base)
    return GearTables(
        facts=_facts(fishery),
        catch=_past_catches(base),
        scenarios=pd.concat(_by_gear(run) for run in runs.values()),
        groups=pd.concat(_by_group(run) for run in runs.values()),
        fecundity=pd.concat(_fecundity(run) for run in runs.values()),
        catchability=_catchability(base),
        alone=_curves_alone(base, maxima),
        maxima=maxima,
        ranking=rank_parameters(base),
    )


def empty_tables(reason: str) -> GearTables:
    empty = pd.DataFrame()
    return GearTables(
        facts=GearFacts(reason=reason),
        catch=empty,
        scenarios=empty,
        groups=empty,
        fecundity=empty,
        catchability=empty,
        alone=empty,
        maxima=empty,
        ranking=empty,
    )


def _facts(fishery: Fishery) -> GearFacts:
    return GearFacts(
        reason=None,
        gears=fishery.gears,
        past_years=(fishery.years[0], fishery.years[fishery.past_years - 1]),
        last_year=fishery.years[-1],
        seasons=fishery.seasons,
        scenarios={name: scenario.text for name, scenario in fishery.scenarios.items()},
    )


def _past_catches(base: Run) -> pd.DataFrame:
    fishery = base.fishery
    past = slice(fishery.past_years)
    return pd.DataFrame(
        {
            "year": np.repeat(fishery.years[past], len(fishery.gears)),
            "gear": fishery.gears * fishery.past_years,
            "observed": fishery.observed.ravel(),
            "simulated": np.concatenate([year.catch for year in base.years[past]]),
            "equilibrium": np.concatenate([year.catch for year in base.equilibria[past]]),
        }
    )


def _by_gear(run: Run) -> pd.DataFrame:
    fishery = run.fishery
    columns = {
        "scenario": run.scenario,
        "year": np.repeat(fishery.years, len(fishery.gears)),
        "gear": fishery.gears * len(fishery.years),
        "effort": _efforts(run.years),
    }
    if fishery.sorts_catch:
        sorted_years = [_sorted_parts(run, position) for position in range(len(fishery.years))]
        columns |= {part: np.concatenate([year[part] for year in sorted_years]) for part in sorted_years[0]}
    if fishery.varies_catchability:
        factors = [run.catchability_factors(position) for position in range(len(fishery.years))]
        columns["catchability_factor"] = np.concatenate(factors)
    at_equilibrium = _catches(run.equilibria).add_prefix("equilibrium_")
    return pd.concat([pd.DataFrame(columns), _catches(run.years), at_equilibrium], axis="columns")


def _sorted_parts(run: Run, position: int) -> dict[str, Array]:
    """By gear. There are none unless some scenario changes the discards."""
    if not run.fishery.sorts_catch:
        return {}
    year, equilibrium = run.years[position], run.equilibria[position]
    return {"landings": year.landings, "discards": year.discards, "equilibrium_landings": equilibrium.landings}


def _efforts(years: list[FishedYear]) -> Array:
    return np.concatenate([year.effort.sum(axis=-1) for year in years])


def _catches(years: list[FishedYear]) -> pd.DataFrame:
    """A row for each gear in each year."""
    numbers = np.concatenate([year.catch_numbers for year in years])
    catch = np.concatenate([year.catch for year in years])
    return pd.DataFrame(
        {
            "catch_numbers": numbers,
            "catch": catch,
            "catch_rate": ratio(catch, _efforts(years)),
            "mean_weight": ratio(catch, numbers),
        }
    )


def _by_group(run: Run) -> pd.DataFrame:
    fishery = run.fishery
    rows = []
    for position, year in enumerate(fishery.years):
        is_past = position < fishery.past_years
        sorted_parts = _sorted_parts(run, position)
        for group, members in fishery.groups.items():
            rows.append(
                {
                    "scenario": run.scenario,
                    "year": year,
                    "group": group,
                    "observed": fishery.observed[position, members].sum() if is_past else np.nan,
                    "catch": run.years[position].catch[members].sum(),
                    "equilibrium_catch": run.equilibria[position].catch[members].sum(),
                    **{part: by_gear[members].sum() for part, by_gear in sorted_parts.items()},
                }
            )
    return pd.DataFrame(rows)


def _fecundity(run: Run) -> pd.DataFrame:
    rows = []
    for position, year in enumerate(run.fishery.years):
        simulated, equilibrium = run.years[position], run.equilibria[position]
        for index in run.fishery.indices:
            rows.append(
                {
                    "scenario": run.scenario,
                    "year": year,
                    "measure": index,
                    "value": float(run.fecundity(index, simulated, position)),
                    "relative": float(run.relative_fecundity(index, simulated, position)),
                    "equilibrium_value": float(run.fecundity(index, equilibrium, position)),
                    "equilibrium_relative": float(run.relative_fecundity(index, equilibrium, position)),
                }
            )
    return pd.DataFrame(rows)


def _catchability(base: Run) -> pd.DataFrame:
    """Only where there are fish: with one recruitment a year, each class is met in one season. F is a rate per year."""
    fishery, today, seasons = base.fishery, base.today, base.fishery.seasons
    gears, classes = len(fishery.gears), len(fishery.ages)
    catchability = np.broadcast_to(today.catchability, (gears, seasons, classes))
    rows = []
    for gear, age_class, season in np.ndindex(gears, classes, seasons):
        season_recruited = (season - age_class) % seasons
        if today.stock.recruit_shares[season_recruited]:
            q = catchability[gear, season, age_class]
            rows.append(
                {
                    "gear": fishery.gears[gear],
                    "season": season + 1,
                    "age": fishery.ages[age_class],
                    "value": q,
                    "f": q * today.effort[gear, season] * seasons,
                }
            )
    return pd.DataFrame(rows)


def _maxima(base: Run) -> pd.DataFrame:
    """Each gear's greatest equilibrium catch, if it fished alone. At the limit of the search it is no maximum."""
    fishery, today = base.fishery, base.today
    catch, effort = maximum_alone(today)
    within_limit = effort < highest_effort(today) * (1 - 1e-6)
    return pd.DataFrame(
        {
            "gear": fishery.gears,
            "effort_today": today.effort.sum(axis=-1),
            "effort": effort,
            "catch": catch,
            "status": np.where(within_limit, MAXIMUM, NO_MAXIMUM),
        }
    )


def _curves_alone(base: Run, maxima: pd.DataFrame) -> pd.DataFrame:
    """Each runs well past its peak, and at least to today's effort."""
    past_peak = np.minimum(highest_effort(base.today), _CURVE_REACH * as_array(maxima["effort"]))
    highest = np.maximum(past_peak, as_array(maxima["effort_today"]))
    efforts = highest[:, None] * np.linspace(0, 1, _CURVE_POINTS)
    catches = alone(base.today, efforts).catch[..., 0]
    return pd.DataFrame(
        {"gear": np.repeat(base.fishery.gears, _CURVE_POINTS), "effort": efforts.ravel(), "catch": catches.ravel()}
    )
