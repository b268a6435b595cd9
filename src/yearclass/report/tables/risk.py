"""Tables of the risk."""

from yearclass.labels import POINT_LABELS
from yearclass.report.markdown import Markdown, table
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, decimals, percent, rounded, whole


def by_option(view: StockView) -> Markdown:
    rows = [
        (
            f"{row['multiplier']:.1f}",
            rounded(row["fbar"]),
            *(whole(row[name]) for name in ("catch", "ssb_low", "ssb_median", "ssb_high")),
            percent(row["probability_below_blim"]),
            whole(row["capped"]),
        )
        for row in view.results.rows("risk/multipliers.csv")
    ]
    year = view.advice["year"]
    caption = (
        f"Catch in {year}, percentiles of SSB in {year + 1} (tonnes), and the probability that it is below Blim. "
        "Capped counts the futures that cannot give the catch."
    )
    return table(
        "risk", caption, ("Multiplier", "F", "Catch", "SSB 5%", "SSB 50%", "SSB 95%", "Risk (%)", "Capped"), rows
    )


def strategies(view: StockView) -> Markdown:
    rows = [
        (
            row["basis"],
            *(percent(row[name]) for name in ("prob1", "prob2", "prob3")),
            whole(row["mean_catch"]),
            decimals(100 * row["catch_variability"], 1),
            whole(row["last_ssb"]),
            whole(row["capped"]),
        )
        for row in view.results.rows("strategies/summary.csv")
    ]
    first = view.advice["year"]
    last = view.results.table("strategies/fans.csv")["year"].max()
    caption = (
        f"The years {first}-{last}; weights are in tonnes. Prob1 is the mean yearly risk of SSB below Blim, Prob2 the "
        "risk of that in at least one year, and Prob3 the risk in the worst year. Variability is the mean change in "
        "catch between years, over the mean catch. Capped counts the futures that in some year cannot give the catch."
    )
    header = (
        "Strategy",
        "Prob1 (%)",
        "Prob2 (%)",
        "Prob3 (%)",
        "Mean catch",
        "Variability (%)",
        f"Median SSB {last}",
        "Capped",
    )
    return table("strategies", caption, header, rows)


def simulated_points(view: StockView) -> Markdown:
    labels = POINT_LABELS | {"msy": "MSY", "bmsy": "SSB at Fmsy"}
    rows = [
        (
            labels[name],
            *(
                rounded(one) if name.startswith("f") else f"{whole(one)} t" if one else ABSENT
                for one in (value, view.points.get(name))
            ),
        )
        for name, value in view.results.points("simulation/reference_points.csv").items()
    ]
    return table(
        "simulated", "What the simulation gives, beside what the advice uses.", ("Point", "Simulated", "In force"), rows
    )
