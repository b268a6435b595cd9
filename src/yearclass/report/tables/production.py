"""Tables of the production model: an assessed stock's, then a study's."""

from typing import Any

import numpy as np

from yearclass.legacy.store import StockResults
from yearclass.report.markdown import Markdown, table
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, capitalised, decimals, rounded, signed, whole

_ESTIMATES = {
    "msy": "MSY",
    "optimal_effort": "Optimal effort",
    "optimal_biomass": "Optimal biomass",
    "optimal_f": "Optimal F",
}
_SHAPES = {"fox": "Fox", "schaefer": "Schaefer"}


def _estimate(row: dict[str, Any], name: str) -> str:
    value, error = row[name], row[f"{name}_error"]
    if np.isnan(value):
        return ABSENT
    written = whole(value) if value >= 100 else decimals(value) if name.endswith("_f") else rounded(value)
    return f"{written}\N{NO-BREAK SPACE}{f'±{error:.0f}%' if error < 1000 else '±?'}"


def fits(view: StockView, fleet: str, number: int = 0) -> Markdown:
    """Without a `fleet`, those of biomass against F."""
    names = ("msy", "optimal_effort") if fleet else ("msy", "optimal_biomass", "optimal_f")
    rows = [
        (
            f"{capitalised(row['method'])}, {_SHAPES.get(row['model']) or _shape(row)}",
            *(_estimate(row, name) for name in names),
            capitalised(row["status"]) + f": {row['reason']}" * bool(row["reason"]),
        )
        for row in view.results.rows("production/fits.csv")
        if row["fleet"] == fleet
    ]
    header = ("Fit", *map(_ESTIMATES.__getitem__, names), "Verdict")
    subject = f"{fleet}: catch rate against effort" if fleet else "Biomass against mean F"
    caption = f"{subject}, with standard errors (? is over 1 000%). Weights are in tonnes."
    return table(f"production-{number}", caption, header, rows, text_columns=(0, len(header) - 1))


def _shape(row: dict[str, Any]) -> str:
    if row["model"] != "estimated":
        return f"m = {row['model']}"
    return "free m" + f" ({rounded(row['shape'])})" * (row["shape"] > 0)


def trends(view: StockView) -> Markdown:
    rows = [
        (
            row["fleet"],
            f"{row['first_year']}-{row['last_year']}",
            signed(row["change"]),
            decimals(row["p_value"], 3),
            decimals(row["elasticity"]),
            decimals(row["elasticity_p_value"], 3),
            capitalised(row["status"]),
        )
        for row in view.results.rows("production/catchability_trends.csv")
    ]
    header = ("Fleet", "Years", "Change a year (%)", "p", "Power of effort", "p", "Verdict")
    return table(
        "implied", "Trends in catchability. A constant one has 0 for both.", header, rows, text_columns=(0, 1, 6)
    )


def study_fits(results: StockResults, name: str) -> Markdown:
    """One of the four estimates."""
    basis = "biomass" if name in ("optimal_biomass", "optimal_f") else "catch_rate"
    steady, dynamic = (
        [row for row in results.rows(file) if row["basis"] == basis] for file in ("fits.csv", "dynamic_fits.csv")
    )
    published = any(row[f"published_{name}"] > 0 for row in steady)
    rows = [
        (
            row["case"],
            row["years"],
            *(_estimate(own, name) + "*" * (own["status"] == "extrapolated") for own in (row, other)),
            *[_estimate(row, f"published_{name}")] * published,
        )
        for row, other in zip(steady, dynamic, strict=True)
    ]
    header = ("Case", "Years", "Equilibrium fit", "Dynamic fit", *["Published"] * published)
    caption = f"{_ESTIMATES[name]}, from {'biomass against F' if basis == 'biomass' else 'catch rate against effort'}."
    return table(f"fits-{name.replace('_', '-')}", caption, header, rows)


def claims(results: StockResults, bounds: list[str]) -> Markdown:
    found = results.rows("claims.csv")
    size = len(found) // len(bounds)
    rows = []
    for number, bound in enumerate(bounds):
        own = found[number * size : (number + 1) * size]
        held = sum(row["status"] == "holds" for row in own)
        here, published = (" / ".join(decimals(row[name], 0) for row in own) for name in ("value", "published"))
        verdict = "Holds" if held == size else "Holds in part" if held else Markdown("**Does not hold**")
        rows.append((own[0]["description"], bound, here, published, verdict))
    years = " / ".join(str(row["years"]) for row in found[:size])
    caption = f"Each claim, tested on the optimal effort or F after {years} years. A dash is a fit that failed."
    return table(
        "claims", caption, ("Claim", "Test", "Here (%)", "Published (%)", "Here it"), rows, text_columns=(0, 1, 4)
    )
