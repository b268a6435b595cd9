"""Tables of the advice sheet."""

from yearclass.report.markdown import Markdown, escape, table
from yearclass.report.view import StockView
from yearclass.wording import ABSENT, POINT_LABELS, listed, percent, rounded, signed, spans, whole


def _period(years: list[int]) -> str:
    return spans(range(years[0], years[1] + 1))


def interim(view: StockView) -> Markdown:
    forecast, year = view.forecast, view.forecast["interim_year"]
    assumed, averaged = forecast["interim"], _period(forecast["average_years"])
    by_catch = forecast["interim_catch"] is not None
    recruits = f"Thousands; geometric mean of {_period(forecast['recruitment_years'])}"
    rows = [
        (
            f"F, {view.fbar_ages} ({year})",
            rounded(assumed["fbar"]),
            "Takes the assumed catch" if by_catch else f"Status quo: mean of {averaged}",
        ),
        (
            f"SSB ({year + 1})",
            whole(view.advice["ssb_advice_year"]),
            "Tonnes; forecast, at spawning time under the advice",
        ),
        *(
            (f"Recruitment, age {view.stock.ages[0]} ({year + i})", whole(forecast["recruits"][i]), recruits)
            for i in (0, 1)
        ),
        (
            f"Catch ({year})",
            whole(assumed["catch"]),
            "Tonnes; given in the settings" if by_catch else "Tonnes; forecast",
        ),
        (f"Landings ({year})", whole(assumed["landings"]), f"Tonnes; landed share of {averaged}"),
        (
            f"Discards ({year})",
            whole(assumed["discards"]),
            "Tonnes; the fish not landed" if view.has_discards else "Tonnes; none in the data",
        ),
    ]
    return table(
        "interim",
        "Assumptions for the interim year and the forecast.",
        ("Variable", "Value", "Notes"),
        rows,
        text_columns=(0, 2),
    )


def scenarios(view: StockView) -> Markdown:
    year, rows = view.advice["year"], view.results.rows("advice/scenarios.csv")
    header = (
        "Basis",
        "Catch",
        "Landings",
        "Discards",
        "F total",
        "F landed",
        "F discards",
        f"SSB {year + 1}",
        "SSB change (%)",
        "Risk (%)",
    )
    body = []
    for row in rows:
        basis = row["basis"] + " \N{DAGGER}" * (row["status"] != "met")
        cells = [basis, *(whole(row[name]) for name in ("catch", "landings", "discards"))]
        cells += [rounded(row[name]) for name in ("fbar", "f_landings", "f_discards")]
        cells += [whole(row["ssb"]), signed(row["ssb_change"]), percent(row["probability_below_blim"])]
        body.append([Markdown(f"**{escape(cell)}**") for cell in cells] if row["scenario"] == "advice" else cells)
    notes = [
        f"SSB change is SSB in {year + 1} relative to that of {year} under the advice. Risk is the probability that "
        f"SSB in {year + 1} is below "
        "Blim, from random recruitment alone."
    ]
    if view.results.table("forecast/inputs.csv")["f_before_spawning"].any():
        notes.append(f"Every row takes status quo F in {year + 1}, up to that year's spawning.")
    if any(abs(row["catch"] - row["landings"] - row["discards"]) > 0.5 for row in rows):
        notes.append("Catch, landings and discards each use their own mean weights, so they do not add up exactly.")
    missed = [row for row in rows if row["status"] != "met"]
    if even_closed := [row["basis"] for row in missed if row["fbar"] == 0]:
        notes.append(f"\N{DAGGER} Out of reach even with no catch: {listed(even_closed)}.")
    if capped := [row for row in missed if row["fbar"] > 0]:
        notes.append(
            f"\N{DAGGER} Not reached even at F = {rounded(capped[0]['fbar'])}: "
            f"{listed(row['basis'] for row in capped)}."
        )
    caption = f"Catch scenarios for {year}. Weights are in tonnes, and F is the mean over {view.fbar_ages}."
    return Markdown(
        f"{table('scenarios', caption, header, body)}\n\n::: {{.table-notes}}\n{escape(' '.join(notes))}\n:::"
    )


def reference_points(view: StockView) -> Markdown:
    rows = [
        (
            POINT_LABELS[row["point"]],
            rounded(row["value"]) if row["point"].startswith("f") else f"{whole(row['value'])} t",
            row["basis"],
        )
        for row in view.results.rows("risk/reference_points.csv")
    ]
    caption = f"Reference points. F is the mean over {view.fbar_ages}."
    return table("points", caption, ("Point", "Value", "Technical basis"), rows, text_columns=(0, 2))


def basis(view: StockView) -> Markdown:
    labels = view.age_labels
    rows = [
        ("Method", view.fit["description"]),
        ("Catch data", f"Numbers at age, {spans(view.stock.years)}, ages {labels[0]} to {labels[-1]}"),
        ("Discards", "Included" if view.has_discards else "None in the data"),
        ("Indices", "; ".join(view.fit["fleets"]) or "None"),
    ]
    return table("basis", "Data and method.", ("Item", "Description"), rows, text_columns=(0, 1))


def summary(view: StockView) -> Markdown:
    rows = [
        [
            row["year"],
            *(whole(row[name]) for name in ("recruitment", "ssb", "tsb", "catch", "landings", "discards")),
            rounded(row["fbar"]),
        ]
        for row in view.results.rows("tuning/summary.csv")
    ]
    year, assumed = view.forecast["interim_year"], view.forecast["interim"]
    rows.append(
        [f"{year}*", whole(view.forecast["recruits"][0]), whole(assumed["ssb"]), whole(assumed["tsb"]), *[ABSENT] * 4]
    )
    caption = (
        f"Summary of the assessment. Recruits (age {view.stock.ages[0]}) are in thousands and weights in tonnes; F is "
        f"the mean over {view.fbar_ages}. *{year} rests on the forecast's assumptions."
    )
    return table(
        "summary", caption, ("Year", "Recruits", "SSB", "Total biomass", "Catch", "Landings", "Discards", "F"), rows
    )
