"""Tables of the equilibrium, the forecast and the risk."""

from yearclass.report.markdown import Markdown, table
from yearclass.report.view import StockView
from yearclass.wording import POINT_LABELS, named, percent, rounded, whole


def per_recruit_points(view: StockView) -> Markdown:
    labels = POINT_LABELS | {"current": f"F in {view.stock.years[-1]}"}
    rows = [
        (
            labels.get(row["point"]) or f"F{row['point'].removeprefix('spr.')}%SPR",
            *(rounded(row[name]) for name in ("value", "ypr_landings", "ypr_catch", "ssb_per_recruit")),
            percent(row["spr"]),
        )
        for row in view.results.rows("equilibrium/reference_points.csv")
    ]
    caption = (
        f"Per-recruit reference points, in kg per recruit at {named('age', view.stock.ages[:1])}. A dash means that "
        "the point does not exist."
    )
    return table("per-recruit", caption, ("Point", "F", "Landings", "Catch", "SSB", "SSB (% of unfished)"), rows)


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
    rows = [
        (
            f"{row['multiplier']:.1f}",
            rounded(row["fbar"]),
            *(whole(row[name]) for name in ("catch", "landings", "discards", "ssb")),
        )
        for row in view.results.rows("forecast/multipliers.csv")
    ]
    header = ("Multiplier", "F", "Catch", "Landings", "Discards", f"SSB {year + 1}")
    return table("multipliers", f"Options for {year} as multiples of status quo F, in tonnes.", header, rows)


def risk(view: StockView) -> Markdown:
    rows = [
        (
            f"{row['multiplier']:.1f}",
            rounded(row["fbar"]),
            *(whole(row[name]) for name in ("catch", "ssb_low", "ssb_median", "ssb_high")),
            percent(row["probability_below_blim"]),
        )
        for row in view.results.rows("risk/multipliers.csv")
    ]
    year = view.advice["year"]
    caption = f"Catch in {year}, percentiles of SSB in {year + 1} (tonnes), and the probability that it is below Blim."
    return table("risk", caption, ("Multiplier", "F", "Catch", "SSB 5%", "SSB 50%", "SSB 95%", "Risk (%)"), rows)
