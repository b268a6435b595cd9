"""Raw files to one consistent set of matrices."""

import numpy as np

from yearclass.inputs.load import load_stock
from yearclass.inputs.quantities import QUANTITIES
from yearclass.models.consistency import cohort_consistency
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.results.stored import write_stock
from yearclass.settings.data import Data
from yearclass.settings.types import Auto


def run(results: StockResults, notes: Notes, *, data: Data, fbar_ages: tuple[int, int] | Auto) -> str:
    loaded = load_stock(data, fbar_ages, notes)
    stock = loaded.stock
    write_stock(results, stock)
    results.write_rows(
        "data/sum_of_products.csv",
        ("part", "year", "computed", "reported", "ratio"),
        (
            {"part": part, "year": year, "computed": computed, "reported": reported, "ratio": ratio}
            for part, check in loaded.totals.items()
            for year, computed, reported, ratio in zip(
                stock.years, check.computed, check.reported, check.ratio, strict=True
            )
        ),
    )
    results.write_rows(
        "data/sources.csv",
        ("quantity", "file"),
        (
            {"quantity": name, "file": str(source)}
            for name in QUANTITIES
            for source in loaded.sources.found.get(name, ())
        ),
    )
    terminal_f = np.full(stock.catch_numbers.shape, np.nan) if loaded.terminal_f is None else loaded.terminal_f
    results.write_matrix("data/terminal_f.csv", stock.years, stock.ages, terminal_f)
    results.write_rows(
        "data/consistency.csv",
        ("fleet", "age", "correlation", "observations"),
        (
            {"fleet": fleet.name, "age": age, "correlation": correlation, "observations": pairs}
            for fleet in stock.fleets
            if fleet.ages is not None
            for age, correlation, pairs in zip(fleet.ages[:-1], *cohort_consistency(fleet.index), strict=True)
        ),
    )
    return stock.describe()
