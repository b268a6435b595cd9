"""The result files of the gear simulator, an assessed stock's or a study's."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from yearclass.analysis.outlook.fleets.fishery import Fishery, Run
from yearclass.legacy.store import StockResults
from yearclass.models.arrays import Array, ratio
from yearclass.models.seasonal import Conditions, FishedYear, alone, highest_effort, maximum_alone, unfished
from yearclass.settings.fleets import BASE

_MEASURES = ("catch_numbers", "catch", "catch_rate", "mean_weight")
HEADERS = {
    "catch": ("year", "gear", "observed", "simulated", "equilibrium"),
    "scenarios": ("scenario", "year", "gear", "effort", *_MEASURES, *(f"equilibrium_{name}" for name in _MEASURES)),
    "groups": ("scenario", "year", "group", "observed", "catch", "equilibrium_catch"),
    "fecundity": ("scenario", "year", "measure", "value", "relative", "equilibrium_value", "equilibrium_relative"),
    "catchability": ("gear", "season", "age", "value", "f"),
    "alone": ("gear", "effort", "catch"),
    "maxima": ("gear", "effort_today", "effort", "catch", "status"),
    "ranking": ("parameter", "catch", "equilibrium_catch", "fecundity"),
}
_CHANGE = 1.1


def write_tables(results: StockResults, folder: str, fishery: Fishery | None) -> dict[str, Run]:
    """Without a fishery the files have only their headers."""
    rows: dict[str, list[dict[str, Any]]] = {name: [] for name in HEADERS}
    runs = {name: Run(fishery, name) for name in fishery.scenarios} if fishery else {}
    for name, run in runs.items():
        for table, row in _yearly(run):
            rows[table].append({"scenario": name, **row})
    if fishery:
        history = rows["scenarios"][: fishery.past * len(fishery.gears)]
        rows["catch"] = [row | {"simulated": row["catch"], "equilibrium": row["equilibrium_catch"]} for row in history]
        rows["catchability"] = list(_catchability(fishery))
        rows["alone"], rows["maxima"] = _each_alone(fishery)
        rows["ranking"] = _ranking(runs[BASE])
    for name, header in HEADERS.items():
        results.write_rows(f"{folder}{name}.csv", header, rows[name])
    return runs


def describe(fishery: Fishery) -> dict[str, Any]:
    return {
        "gears": fishery.gears,
        "past_years": fishery.years[[0, fishery.past - 1]],
        "last_year": fishery.years[-1],
        "seasons": fishery.today.stock.seasons,
        "scenarios": {name: scenario.text for name, scenario in fishery.scenarios.items()},
    }


def _measures(year: FishedYear) -> dict[str, Array]:
    return {
        "catch_numbers": year.catch_numbers,
        "catch": year.catch,
        "catch_rate": ratio(year.catch, year.effort.sum(axis=-1)),
        "mean_weight": ratio(year.catch, year.catch_numbers),
    }


def _yearly(run: Run) -> Iterator[tuple[str, dict[str, Any]]]:
    fishery = run.fishery
    for position, label in enumerate(fishery.years):
        now, steady = run.year(position), run.year(position, steady=True)
        observed = fishery.observed[position] if position < fishery.past else np.full(len(fishery.gears), np.nan)
        columns = {"observed": observed, "effort": now.effort.sum(axis=-1), **_measures(now)}
        columns |= {f"equilibrium_{name}": values for name, values in _measures(steady).items()}
        for own, gear in enumerate(fishery.gears):
            yield "scenarios", {"year": label, "gear": gear, **{name: one[own] for name, one in columns.items()}}
        for group, members in fishery.groups.items():
            sums = {name: columns[name][members].sum() for name in ("observed", "catch", "equilibrium_catch")}
            yield "groups", {"year": label, "group": group, **sums}
        for index in fishery.indices:
            values = (*run.fecundity(index, now, position), *run.fecundity(index, steady, position))
            yield (
                "fecundity",
                {"year": label, "measure": index, **dict(zip(HEADERS["fecundity"][3:], values, strict=True))},
            )


def _catchability(fishery: Fishery) -> Iterator[dict[str, Any]]:
    """Only where there are fish: with one recruitment a year, each class is met in one season. F is a rate per year."""
    today, seasons = fishery.today, fishery.today.stock.seasons
    q = np.broadcast_to(today.catchability, (len(fishery.gears), seasons, len(fishery.ages)))
    for (gear, own, season), value in np.ndenumerate(q.swapaxes(1, 2)):
        if today.stock.recruit_shares[(season - own) % seasons]:
            f = value * today.effort[gear, season] * seasons
            yield {"gear": fishery.gears[gear], "season": season + 1, "age": fishery.ages[own], "value": value, "f": f}


def _each_alone(fishery: Fishery) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    today, limits = fishery.today, highest_effort(fishery.today)
    greatest, best = maximum_alone(today)
    current = today.effort.sum(axis=-1)
    efforts = np.maximum(np.minimum(limits, 2.5 * best), current)[:, None] * np.linspace(0, 1, 51)
    curves = [
        {"gear": gear, "effort": effort, "catch": catch}
        for gear, own, catches in zip(fishery.gears, efforts, alone(today, efforts).catch[..., 0], strict=True)
        for effort, catch in zip(own, catches, strict=True)
    ]
    maxima = [
        {"gear": gear, "effort_today": now, "effort": effort, "catch": catch}
        | {"status": "maximum" if effort < limit * (1 - 1e-6) else "no_maximum"}
        for gear, now, effort, catch, limit in zip(fishery.gears, current, best, greatest, limits, strict=True)
    ]
    return curves, maxima


def _ranking(base: Run) -> list[dict[str, Any]]:
    """The change in per cent of the last year's figures when one parameter is a tenth higher in every year."""
    fishery, last = base.fishery, len(base.conditions) - 1
    virgin_start = np.allclose(fishery.start, _unfished_start(fishery))

    def outcome(run: Run) -> Array:
        fecundity = [run.fecundity(index, run.year(last), last)[1] for index in fishery.indices][:1] or [
            np.asarray(np.nan)
        ]
        return np.array([run.year(last).catch.sum(), run.year(last, steady=True).catch.sum(), *fecundity])

    rows, usual = [], outcome(base)
    for parameter, change in _parameters(fishery):
        changed = fishery.changed(change)
        changed = replace(changed, start=_unfished_start(changed)) if virgin_start else changed
        effects = 100 * (ratio(outcome(Run(changed)), usual) - 1)
        rows.append(dict(zip(HEADERS["ranking"], (parameter, *effects.round(9)), strict=True)))
    return sorted(rows, key=lambda row: -np.nanmax(np.abs([0, *list(row.values())[1:]])))


def _unfished_start(fishery: Fishery) -> Array:
    return unfished(fishery.today).numbers[0]


def _parameters(fishery: Fishery) -> Iterator[tuple[str, Callable[[Conditions], Conditions]]]:
    def of_stock(name: str, where: Any) -> Callable[[Conditions], Conditions]:
        factor = np.where(where, _CHANGE, 1.0)
        return lambda year: replace(year, stock=replace(year.stock, **{name: getattr(year.stock, name) * factor}))

    def of_gear(gear: str) -> Callable[[Conditions], Conditions]:
        factor = np.where(np.array(fishery.gears) == gear, _CHANGE, 1.0)[:, None, None]
        return lambda year: replace(year, catchability=year.catchability * factor)

    yield "Recruitment", lambda year: replace(year, recruits=year.recruits * _CHANGE)
    older = int(fishery.ages[0]) + max(len(fishery.ages) // fishery.today.stock.seasons // 3, 1)
    for name, label in (("m", "M"), ("weights", "Weight in the catch")):
        yield f"{label} under age {older}", of_stock(name, fishery.ages < older)
        yield f"{label} from age {older}", of_stock(name, fishery.ages >= older)
    yield from ((f"Catchability of {gear}", of_gear(gear)) for gear in fishery.gears)
