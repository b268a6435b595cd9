"""Raw files to one consistent set of matrices."""

from yearclass.inputs.load import load_stock
from yearclass.notes import Notes
from yearclass.results.store import StockResults
from yearclass.results.stored import write_stock
from yearclass.settings.schema import Auto, Data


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
        ({"quantity": name, "file": file.as_posix()} for name, file in loaded.sources.files.items()),
    )
    return stock.describe()
