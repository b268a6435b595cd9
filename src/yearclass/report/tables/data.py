"""Tables of the data."""

from yearclass.inputs.quantities import QUANTITIES
from yearclass.report.markdown import Markdown, table
from yearclass.report.view import StockView
from yearclass.wording import capitalised, spans, whole


def sources(view: StockView) -> Markdown:
    rows = []
    for row in view.results.rows("data/sources.csv"):
        label = QUANTITIES[row["quantity"]].label
        rows.append((capitalised(label), row["file"]))
    return table("sources", "Where each quantity comes from.", ("Quantity", "Source"), rows, text_columns=(0, 1))


def fleets(view: StockView) -> Markdown:
    rows = [
        (
            fleet.name,
            spans(fleet.years),
            "biomass" if fleet.ages is None else spans(fleet.ages),
            f"{fleet.start:.2f}-{fleet.end:.2f}",
            "yes" if fleet.name in view.fit["fleets"] else "no",
        )
        for fleet in view.stock.fleets
    ]
    caption = "Tuning fleets. The season is in fractions of the year."
    return table("fleets", caption, ("Fleet", "Years", "Ages", "Season", "Used"), rows, text_columns=range(5))


def catch_numbers(view: StockView) -> Markdown:
    rows = [[year, *map(whole, catch)] for year, catch in zip(view.stock.years, view.stock.catch_numbers, strict=True)]
    return table("catch", "Catch in thousands of fish, discards included.", ("Year", *view.age_labels), rows)
