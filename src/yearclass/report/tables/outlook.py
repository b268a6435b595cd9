"""Tables of the equilibrium and the forecast."""

import math

from yearclass.labels import CURVES, POINT_LABELS, YIELD_MODELS
from yearclass.legacy.store import split
from yearclass.report.markdown import Markdown, table
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, capitalised, decimals, named, percent, rounded, signed, whole


def per_recruit_points(view: StockView) -> Markdown:
    labels = POINT_LABELS | {"current": f"F in {view.stock.years[-1]}"}
    rows = [
        (
            labels[row["point"]],
            *(rounded(row[name]) for name in ("value", "multiplier", "ypr_landings", "ypr_catch", "ssb_per_recruit")),
            percent(row["spr"]),
        )
        for row in view.results.rows("equilibrium/reference_points.csv")
    ]
    caption = (
        f"Per-recruit reference points, in kg per recruit at {named('age', view.stock.ages[:1])}. A dash means that "
        "the point does not exist."
    )
    return table(
        "per-recruit", caption, ("Point", "F", "Multiplier", "Landings", "Catch", "SSB", "SSB (% of unfished)"), rows
    )


def points_by(view: StockView, key: str, caption: str) -> Markdown:
    rows = [
        (
            YIELD_MODELS[row[key]] if key == "model" else row[key],
            *(rounded(row[name]) for name in ("f0.1", "fmax", "yield")),
        )
        for row in view.results.rows(f"equilibrium/{key}_points.csv")
    ]
    header = (key.capitalize(), "F0.1", "Fmax", "Yield at a multiplier of 1 (kg)")
    return table(f"{key}s", f"{caption} A dash means that the point does not exist.", header, rows)


def stock_recruit(view: StockView) -> Markdown:
    def figures(value: float) -> str:
        return ABSENT if math.isnan(value) else whole(value) if 1000 <= value < 1e10 else f"{value:.4g}"

    rows = [
        (
            capitalised(CURVES[model]),
            *(figures(row[name]) for name in "abc"),
            *(decimals(row[name]) for name in ("log_sd", "autocorrelation")),
            *(decimals(row[name], 1) for name in ("aicc", "aicc_difference")),
            f"Degenerate: {row['reason']}" if row["reason"] else "Determined",
        )
        for model, row in view.curves.items()
    ]
    caption = (
        "The fits, for SSB in tonnes and recruits in thousands. The s.d. and the autocorrelation r are those of the "
        "log residuals. A lower AICc is better, and a difference under 2 means little."
    )
    header = ("Curve", "a", "b", "c", "s.d.", "r", "AICc", "Excess", "Fit")
    return table("curves", caption, header, rows, text_columns=(0, 8), wrap=True)


def msy(view: StockView) -> Markdown:
    rows = [
        (
            capitalised(CURVES[row["model"]]),
            rounded(row["fmsy"]),
            whole(row["msy"]),
            whole(row["bmsy"]),
            rounded(row["fcrash"]),
            whole(row["unfished_ssb"]),
        )
        for row in view.results.rows("equilibrium/msy.csv")
    ]
    caption = (
        f"The highest equilibrium {view.basis} by each curve, in tonnes. A dash means that the point does not exist "
        f"for F up to 5."
    )
    return table("msy", caption, ("Curve", "F at MSY", "MSY", "Bmsy", "F that crashes the stock", "Unfished SSB"), rows)


def gears(view: StockView) -> Markdown:
    weights = ("catch", "landings", "discards", *["by_catch"] * view.has_by_catch)
    rows = [
        (row["gear"], rounded(row["fbar"]), *(whole(row[name]) for name in weights))
        for row in view.results.rows("advice/gears.csv")
    ]
    header = ("Gear", "F", *(name.replace("_", "-").capitalize() for name in weights))
    caption = (
        f"The advised catch for {view.advice['year']} by gear, in tonnes. All gears have the stock's mean weights and "
        f"landed share at age."
    )
    return table("gears", caption, header, rows)


def medium_term(view: StockView) -> Markdown:
    paths = split(view.results.table("advice/medium_term.csv"), "path")
    steps, same = paths["stepwise"], paths["unchanged"]
    rows = [
        (
            year,
            rounded(steps["fbar"][i]),
            *(whole(path[name][i]) for path in (steps, same) for name in ("catch", "ssb")),
        )
        for i, year in enumerate(steps["year"])
    ]
    header = ("Year", "F", "Catch", "SSB", "Catch, F unchanged", "SSB, F unchanged")
    return table("medium-term", "The path in steps, beside that with F unchanged. Weights are in tonnes.", header, rows)


def hindcast_summary(view: StockView) -> Markdown:
    years = {1: "Interim year", 2: "Advice year", 3: "Year after"}
    rows = [
        (
            years[row["years_ahead"]],
            row["observations"],
            signed(row["ssb_bias"]),
            rounded(row["ssb_spread"]),
            signed(row["fbar_bias"]),
            rounded(row["fbar_spread"]),
        )
        for row in view.results.rows("hindcast/summary.csv")
    ]
    header = ("Forecast for", "Runs", "SSB: mean error", "SSB: mean size", "F: mean error", "F: mean size")
    return table(
        "hindcast",
        "Errors in per cent of today's estimates: their mean, and their mean size whatever the sign.",
        header,
        rows,
    )


def hindcast_errors(view: StockView) -> Markdown:
    rows = [
        (
            row["last_year"],
            row["year"],
            *(whole(row[name]) for name in ("catch", "ssb", "estimated_ssb")),
            signed(row["ssb_error"]),
            rounded(row["fbar"]) + " (limit)" * (row["status"] != "met"),
            rounded(row["estimated_fbar"]),
            signed(row["fbar_error"]),
        )
        for row in view.results.rows("hindcast/errors.csv")
    ]
    header = (
        "Data to",
        "Year",
        "Catch",
        "SSB forecast",
        "SSB today",
        "Error (%)",
        "F forecast",
        "F today",
        "Error (%)",
    )
    return table("hindcast-errors", "Each run's forecast. Weights are in tonnes.", header, rows, text_columns=())


def forecast_inputs(view: StockView) -> Markdown:
    shares = ("selectivity", "natural_mortality", "maturity", "landed_share")
    rows = [
        (age, whole(row["numbers"]), *(f"{row[name]:.3f}" for name in (*shares, "stock_weights", "catch_weights")))
        for age, row in zip(view.age_labels, view.results.rows("forecast/inputs.csv"), strict=True)
    ]
    caption = (
        f"Inputs of the forecast. Numbers are thousands on 1 January {view.forecast['interim_year']}; selectivity is F "
        "over mean F."
    )
    header = (
        "Age",
        "Numbers",
        "Selectivity",
        "M",
        "Maturity",
        "Landed share",
        "Stock weight (kg)",
        "Catch weight (kg)",
    )
    return table("inputs", caption, header, rows)


def multipliers(view: StockView) -> Markdown:
    year = view.advice["year"]
    weights = ("catch", "landings", "discards", *["by_catch"] * view.has_by_catch, "ssb")
    rows = [
        (f"{row['multiplier']:.1f}", rounded(row["fbar"]), *(whole(row[name]) for name in weights))
        for row in view.results.rows("forecast/multipliers.csv")
    ]
    header = ("Multiplier", "F", "Catch", "Landings", "Discards", *["By-catch"] * view.has_by_catch, f"SSB {year + 1}")
    return table("multipliers", f"Options for {year} as multiples of status quo F, in tonnes.", header, rows)


def slider_options(view: StockView) -> list[tuple[str, ...]]:
    """Each option's multiplier, F, catch, SSB and risk, as the tables write them."""
    pairs = zip(view.results.rows("forecast/multipliers.csv"), view.results.rows("risk/multipliers.csv"), strict=True)
    return [
        (
            f"{row['multiplier']:.1f}",
            rounded(row["fbar"]),
            whole(row["catch"]),
            whole(row["ssb"]),
            percent(risk["probability_below_blim"]),
        )
        for row, risk in pairs
    ]
