"""Tables of the diagnostics and the sensitivity runs."""

import math
from typing import Any

from yearclass.labels import FACTORS, MEASURES, QUANTITY_LABELS
from yearclass.report.markdown import Markdown, table
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, TIMES, capitalised, decimals, rounded, signed, whole


def _status(row: dict[str, Any]) -> str:
    if row["status"] == "not_converged":
        return "Did not converge"
    if row["reason"]:
        return f"{'Not applicable' if row['status'] == 'not_applicable' else 'No advice'}: {row['reason'].rstrip('.')}"
    return f"Converged ({row['iterations']:.0f})" if row["iterations"] else "Not fitted"


def catchability(view: StockView) -> Markdown:
    series = view.results.rows("tuning/catchability.csv")
    sloped = any(not math.isnan(row["slope"]) for row in series)
    rows = [
        (
            row["fleet"],
            MEASURES[row["measure"]] if math.isnan(row["age"]) else f"age {row['age']:.0f}",
            row["observations"],
            decimals(row["log_q"]),
            *[rounded(row["slope"])] * sloped,
            decimals(row["standard_error"]),
            decimals(row["correlation"]),
        )
        for row in series
    ]
    caption = (
        f"Calibration of each series: the years that it rests on, its catchability q{' or else its slope' * sloped}, "
        "the standard error of its log residuals, and its correlation with the assessment."
    )
    header = ("Fleet", "Measures", "Years", "ln q", *["Slope"] * sloped, "s.e.", "Correlation")
    return table("catchability", caption, header, rows, text_columns=(0, 1))


def trends(view: StockView) -> Markdown:
    rows = [
        (
            row["fleet"],
            f"{row['first_year']}-{row['last_year']}",
            signed(row["change"]),
            rounded(row["standard_error"]),
            "<0.001" if row["p_value"] < 0.001 else decimals(row["p_value"], 3),
        )
        for row in view.results.rows("diagnostics/catchability_trends.csv")
    ]
    caption = "Trends in catchability. The test takes years as independent, so it overstates the evidence for a trend."
    return table("trends", caption, ("Fleet", "Years", "Change (% a year)", "s.e.", "p"), rows, text_columns=(0, 1))


def refits(view: StockView, analysis: str, heading: str, caption: str) -> Markdown:
    rows = [
        (
            row["case"],
            ABSENT if math.isnan(row["year"]) else f"{row['year']:.0f}",
            whole(row["ssb"]),
            signed(row["ssb_change"]),
            rounded(row["fbar"]),
            signed(row["fbar_change"]),
            _status(row),
        )
        for row in view.refits(analysis)
    ]
    header = (heading, "Year", "SSB (t)", "Change (%)", "F", "Change (%)", "Status (iterations)")
    return table(analysis.replace("_", "-"), caption, header, rows, text_columns=(0, 6))


def intervals(view: StockView) -> Markdown:
    units = {"ssb": " (t)", "fbar": f", {view.fbar_ages}", "recruitment": " (thousands)"}
    rows = []
    for name, label in QUANTITY_LABELS.items():
        write = rounded if name == "fbar" else whole
        bounds = (write(view.intervals[f"{name}_{side}"][-1]) for side in ("low", "median", "high"))
        rows.append((capitalised(label) + units[name], write(view.summary[name][-1]), *bounds))
    caption = f"Estimates for {view.stock.years[-1]}, and percentiles of the bootstrap refits."
    return table("intervals", caption, ("Quantity", "Estimate", "5%", "50%", "95%"), rows)


def sensitivity(view: StockView) -> Markdown:
    rows = [
        (
            view.factor_label(row["factor"]) + f" {TIMES} {row['multiplier']:g}"
            if row["factor"] in FACTORS
            else "As assessed",
            whole(row["ssb"]),
            rounded(row["fbar"]),
            rounded(row["fmsy"]),
            whole(row["catch"]),
            signed(round(row["catch_change"], 6)),
            _status(row),
        )
        for row in view.results.rows("sensitivity/cases.csv")
    ]
    year = view.stock.years[-1]
    header = (
        "Case",
        f"SSB {year}",
        f"F {year}",
        "Fmsy",
        f"Advice {view.advice['year']}",
        "Change (%)",
        "Status (iterations)",
    )
    return table(
        "cases",
        "The assessment and the advised catch in each case. Weights are in tonnes.",
        header,
        rows,
        text_columns=(0, 6),
    )


def cohort_by_case(view: StockView, factor: str) -> Markdown:
    cases: dict[float, list[dict[str, Any]]] = {}
    for row in view.results.rows("sensitivity/cohort.csv"):
        if row["factor"] in ("none", factor):
            cases.setdefault(row["multiplier"], []).append(row)
    multipliers = sorted(cases)
    header = ["Age", "Year", *(f"{name} ({TIMES}{one:g})" for one in multipliers for name in "FN")]
    rows = [
        [
            cells[0]["age"],
            cells[0]["year"],
            *(text for one in cells for text in (rounded(one["f"]), whole(one["numbers"]))),
        ]
        for cells in zip(*(cases[one] for one in multipliers), strict=True)
    ]
    caption = (
        f"F and numbers (thousands) of one year class. {view.factor_label(factor)} is multiplied as each heading says."
    )
    return table(f"cohort-{factor.replace('_', '-')}", caption, header, rows, text_columns=())
