"""The objects that one step leaves for later ones, to and from their files."""

from dataclasses import replace

import numpy as np

from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.legacy.store import StockResults, Table, split
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology, catch_in_weight, weighted_mean_f


def write_stock(results: StockResults, stock: Stock) -> None:
    results.write_json(
        "data/stock.json",
        {
            "years": stock.years[[0, -1]],
            "ages": stock.ages[[0, -1]],
            "plus_group": stock.plus_group,
            "fbar_ages": stock.fbar_ages,
            "gear_plus_groups": [gear.name for gear in stock.gears if gear.plus_group],
            "to_thousands": stock.to_thousands,
        },
    )
    for name, values in {"catch_numbers": stock.catch_numbers, **vars(stock.biology)}.items():
        results.write_matrix(f"data/{name}.csv", stock.years, stock.ages, values)
    results.write_rows(
        "data/fleets.csv",
        ("fleet", "start", "end"),
        ({"fleet": fleet.name, "start": fleet.start, "end": fleet.end} for fleet in stock.fleets),
    )
    for name, fleets in (("indices", stock.fleets), ("gears", stock.gears)):
        rows = (row for fleet in fleets for row in fleet.rows())
        results.write_rows(f"data/{name}.csv", ("fleet", "year", "age", "value", "effort", "index"), rows)


def read_stock(results: StockResults) -> Stock:
    extent = results.json("data/stock.json")
    years, ages = (np.arange(first, last + 1) for first, last in (extent["years"], extent["ages"]))
    seasons = {row["fleet"]: (row["start"], row["end"]) for row in results.rows("data/fleets.csv")}
    return Stock(
        years,
        ages,
        extent["plus_group"],
        tuple(extent["fbar_ages"]),
        results.matrix("data/catch_numbers.csv"),
        Biology(**{name: results.matrix(f"data/{name}.csv") for name in Biology.names()}),
        _read_fleets(results.table("data/indices.csv"), seasons),
        tuple(
            replace(gear, plus_group=gear.name in extent["gear_plus_groups"])
            for gear in _read_fleets(results.table("data/gears.csv"), {})
        ),
        extent["to_thousands"],
    )


def _read_fleets(table: Table, seasons: dict[str, tuple[float, float]]) -> tuple[Fleet, ...]:
    fleets = []
    for name, own in split(table, "fleet").items():
        years = np.unique(own["year"])
        ages = None if np.isnan(own["age"][0]) else np.unique(own["age"]).astype(np.int64)
        effort, catch = (own[column].reshape(len(years), -1) for column in ("effort", "value"))
        fleets.append(Fleet(name, years, ages, *seasons.get(name, (0.0, 1.0)), effort[:, 0], catch))
    return tuple(fleets)


def write_population(results: StockResults, step: str, stock: Stock, population: Population) -> None:
    """Numbers, F and their yearly summary. The summary's catches are the observed ones."""
    results.write_matrix(f"{step}/numbers.csv", stock.years, stock.ages, population.numbers)
    results.write_matrix(f"{step}/fishing_mortality.csv", stock.years, stock.ages, population.f)
    catch, landings, discards = catch_in_weight(stock.catch_numbers, stock.biology)
    results.write_table(
        f"{step}/summary.csv",
        {
            "year": stock.years,
            **stock.summarise(population),
            "catch": catch,
            "landings": landings,
            "discards": discards,
            "fbar_weighted": weighted_mean_f(population.f, population.numbers, stock.fbar_positions),
        },
    )


def read_population(results: StockResults, step: str) -> Population:
    return Population(results.matrix(f"{step}/numbers.csv"), results.matrix(f"{step}/fishing_mortality.csv"))
