"""Lays a stock's data and its set-up on the positions that the model works with."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from yearclass.inputs.sam.observations import observations
from yearclass.inputs.sam.set_up import FleetSetUp, Keys, SamSetUp
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import IntArray, Mask
from yearclass.models.dynamics import Biology
from yearclass.models.state_space.model import UNUSED, Fishing, Fleet, Model, Numbers, Parameter, Process


@dataclass(frozen=True)
class LabelledModel:
    """The labels of the model's rows, columns and fleets. The first fleet is `catch`."""

    model: Model
    years: IntArray
    ages: IntArray
    fleet_names: tuple[str, ...]


def build_model(stock: Stock, set_up: SamSetUp, exclude_fleets: Collection[str] = ()) -> LabelledModel:
    """The model's years run from the first of any fleet that is used to the last, within the stock's `model_years`.

    Leaving a fleet out shifts no other fleet's keys.
    """
    fleets = {}
    for chosen, fleet in zip(set_up.fleets, _fleets(stock, set_up), strict=True):
        is_catch = chosen is set_up.fleets[0]
        if is_catch or (chosen.name not in exclude_fleets and len(fleet.years)):
            fleets[chosen.name] = fleet
    first = min(int(fleet.years[0]) for fleet in fleets.values())
    years = np.arange(first, max(int(fleet.years[-1]) for fleet in fleets.values()) + 1)
    weighed = _weighed_years(stock, years)
    model = Model(
        fleets=tuple(replace(fleet, years=fleet.years - first) for fleet in fleets.values()),
        biology=_biology(stock, set_up, years, weighed),
        weighed_years=slice(int(weighed[0]) - first, int(weighed[-1]) - first + 1),
        fbar_ages=stock.fbar_positions,
        fishing=_fishing(set_up),
        numbers=_numbers(set_up, years, int(stock.ages[0])),
        processes={
            name: Process(
                mean_keys=np.array(process.mean_keys),
                sd_keys=None if process.sd_keys is None else np.array(process.sd_keys),
                links_oldest_age=process.links_oldest_age,
            )
            for name, process in set_up.processes.items()
        },
        first_year_density=set_up.first_year_density,
        fixed={Parameter(name, index): value for name, index, value in set_up.fixed},
        start={Parameter(name, index): value for name, index, value in set_up.start},
    )
    return LabelledModel(model, years, stock.ages, tuple(fleets))


def _fleets(stock: Stock, set_up: SamSetUp) -> list[Fleet]:
    """With calendar years. The parameters of ALN and US have no keys of their own, and run on across the fleets."""
    fleets = []
    totals = unstructured = 0
    for chosen in set_up.fleets:
        fleet = _fleet(stock, set_up, chosen)
        if chosen.proportions_and_total:
            fleet = replace(fleet, total_sd_key=totals)
            totals += 1
        if chosen.correlation == "US":
            size = len(fleet.ages) - chosen.proportions_and_total
            count = size * (size - 1) // 2
            fleet = replace(fleet, correlation_keys=unstructured + np.arange(count))
            unstructured += count
        fleets.append(fleet)
    return fleets


def _fleet(stock: Stock, set_up: SamSetUp, chosen: FleetSetUp) -> Fleet:
    observed = observations(stock, chosen)
    years = observed.years
    used = np.ones(observed.values.shape[1], dtype=bool)
    scale_keys = []
    if chosen.measures == "catch_at_age":
        used = np.array(set_up.f_keys) != UNUSED
        for year, keys in set_up.scale_keys:
            scale_keys += [(year, age, key) for age, key in zip(chosen.ages, keys, strict=True)]
    positions = np.array(chosen.ages) - stock.ages[0] if chosen.ages else np.zeros(1, dtype=np.int64)
    neighbours = np.flatnonzero(used)[:-1]
    return Fleet(
        measures=chosen.measures,
        years=years,
        ages=positions[used],
        values=observed.values[:, used],
        sd_keys=np.array(chosen.sd_keys)[used],
        time=observed.time,
        plus_group=chosen.plus_group,
        catchability_keys=_if_any(chosen.catchability_keys, used),
        power_keys=_if_any(chosen.power_keys, used),
        variance_link_keys=_if_any(chosen.variance_link_keys, used),
        correlation=chosen.correlation,
        correlation_keys=np.array(chosen.correlation_keys)[neighbours] if chosen.correlation == "AR" else None,
        weights=_by_cell(chosen.weights, years, chosen.ages, used, np.nan),
        weights_are_variances=chosen.weights_are_variances,
        extra_sd_keys=_by_cell(chosen.extra_sd_keys, years, chosen.ages, used, UNUSED),
        scale_keys=_by_cell(scale_keys, years, chosen.ages, used, UNUSED),
        heavy_tails=chosen.heavy_tails,
    )


def _if_any(keys: Keys, used: Mask) -> IntArray | None:
    kept = np.array(keys)[used]
    return kept if (kept != UNUSED).any() else None


def _by_cell(
    cells: Iterable[tuple[int, int | None, float]], years: IntArray, ages: tuple[int, ...], used: Mask, blank: float
) -> NDArray[Any] | None:
    """`(year, age)`, or None if no cell is among them."""
    row_of = {year: row for row, year in enumerate(years.tolist())}
    columns: list[int | None] = list(ages) or [None]
    table = np.full((len(years), len(columns)), blank)
    given = np.zeros(table.shape, dtype=bool)
    for year, age, value in cells:
        if year in row_of and age in columns:
            table[row_of[year], columns.index(age)] = value
            given[row_of[year], columns.index(age)] = True
    return table[:, used] if given[:, used].any() else None


def _weighed_years(stock: Stock, years: IntArray) -> IntArray:
    """Those of the catch, and any other of the model's `years` that has catch weights."""
    has_weights = ~np.isnan(stock.model_biology.catch_weights).all(axis=1)
    return np.union1d(stock.years, np.intersect1d(stock.model_years[has_weights], years))


def _biology(stock: Stock, set_up: SamSetUp, years: IntArray, weighed_years: IntArray) -> Biology:
    rows = np.searchsorted(stock.model_years, years)
    tables = {name: table[rows] for name, table in vars(stock.model_biology).items()}
    for gap in stock.gaps:
        if gap.quantity in set_up.processes and gap.year in years:
            tables[gap.quantity][gap.year - years[0], np.isin(stock.ages, gap.borrowed_ages)] = np.nan
    # The model predicts a catch at every age, also where none was weighed. `read_sam` lets that pass only where none
    # was counted either.
    weighed = np.isin(years, weighed_years)[:, None]
    stand_ins = {"landed_share": 1.0, "catch_weights": np.nan_to_num(tables["stock_weights"])}
    for name, stand_in in stand_ins.items():
        if name not in set_up.processes:
            tables[name] = np.where(np.isnan(tables[name]) & weighed, stand_in, tables[name])
    return Biology(**tables)


def _fishing(set_up: SamSetUp) -> Fishing:
    return Fishing(
        state_keys=np.array(set_up.f_keys),
        sd_keys=np.array(set_up.f_sd_keys),
        correlation=set_up.f_correlation,
        heavy_tails=set_up.f_heavy_tails,
    )


def _numbers(set_up: SamSetUp, years: IntArray, first_age: int) -> Numbers:
    has_periods = set_up.recruitment == "constant" and set_up.recruitment_breaks
    return Numbers(
        sd_keys=np.array(set_up.numbers_sd_keys),
        recruitment=set_up.recruitment,
        recruitment_age=first_age,
        period_keys=np.searchsorted(sorted(set_up.recruitment_breaks), years) if has_periods else None,
        mean_assumption=set_up.mean_assumption,
        heavy_tails=np.array(set_up.numbers_heavy_tails) if any(set_up.numbers_heavy_tails) else None,
    )
