"""Tuning: the method that the settings name, then checks that apply to every method."""

from collections.abc import Callable

from yearclass.inputs.stock import Stock
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.results.stored import read_stock, write_population
from yearclass.settings.schema import Tuning
from yearclass.steps.tuning import untuned, xsa
from yearclass.steps.tuning.plausibility import check_population
from yearclass.steps.tuning.tuned import TABLES, Tuned

METHODS: dict[str, Callable[[Stock, Tuning, StockResults, Notes], Tuned]] = {"none": untuned.tune, "xsa": xsa.tune}


def run(results: StockResults, notes: Notes, *, tuning: Tuning) -> str:
    stock = read_stock(results)
    tuned = METHODS[tuning.method](stock, tuning, results, notes)
    check_population(stock, tuned, notes)
    write_population(results, "tuning", stock, tuned.population)
    for name, header in TABLES.items():
        results.write_table(
            f"tuning/{name}.csv", {column: tuned.tables.get(name, {}).get(column, ()) for column in header}
        )
    results.write_json(
        "tuning/fit.json", {"method": tuning.method, "description": tuned.description, "fleets": tuned.fleets}
    )
    return tuned.description
