"""Tables of the advice sheet."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from yearclass.labels import POINT_LABELS, STAGES
from yearclass.models.dynamics import MAX_FBAR
from yearclass.report.markdown import Markdown, escape, table
from yearclass.report.view import StockView
from yearclass.wording import (
    ABSENT,
    THOUSANDS,
    capitalised,
    listed,
    percent,
    rounded,
    signed,
    signed_whole,
    spans,
    whole,
)


def _table(
    view: StockView, label: str, caption: str, header: Sequence[str], rows: Iterable[Sequence[object]], **options: Any
) -> Markdown:
    own = view.translate
    cells = ([cell if isinstance(cell, Markdown) else own(str(cell)) for cell in row] for row in rows)
    return table(label, own(caption), list(map(own, header)), cells, **options)


def _period(years: list[int]) -> str:
    return spans(range(years[0], years[1] + 1))


def interim(view: StockView) -> Markdown:
    forecast, year = view.forecast, view.forecast["interim_year"]
    assumed = forecast["interim"]
    averaged = _period(forecast["average_years"])
    by_catch = forecast["interim_catch"] is not None
    scaled = view.settings("forecast")["forecast"]["status_quo"] != "mean"
    origin = f"Status quo: mean of {averaged}" + f", scaled to F in {year - 1}" * scaled
    origin = (
        "Takes the assumed catch"
        if by_catch
        else origin
        if forecast["interim_fbar"] is None
        else "Given in the settings"
    )
    age = view.stock.ages[0]
    rows = [
        (f"F, {view.fbar_ages} ({year})", rounded(assumed["fbar"]), origin),
        (
            f"SSB ({year + 1})",
            whole(view.advice["ssb_advice_year"]),
            "Tonnes; forecast, at spawning time under the advice",
        ),
        *(
            (f"Recruitment, age {age} ({past})", whole(value), "Thousands; replaces the assessment's estimate")
            for past, value in forecast["replaced_recruits"].items()
        ),
        *(
            (f"Recruitment, age {age} ({year + i})", whole(value), f"Thousands; from {forecast['recruit_bases'][i]}")
            for i, value in enumerate((forecast["recruits"][0], view.advice["recruitment"]))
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
    if view.has_by_catch:
        rows.append((f"Industrial by-catch ({year})", whole(assumed["by_catch"]), "Tonnes; at its status quo F"))
    caption = "Assumptions for the interim year and the forecast."
    return _table(view, "interim", caption, ("Variable", "Value", "Notes"), rows, text_columns=(0, 2))


def scenarios(view: StockView) -> Markdown:
    advice, rows = view.advice, view.results.rows("advice/scenarios.csv")
    year, by_catch = advice["year"], view.has_by_catch
    columns: list[tuple[str, str, Callable[[float], str]]] = [
        ("catch", "Catch", whole),
        ("landings", "Landings", whole),
        ("discards", "Discards", whole),
        *[("by_catch", "By-catch", whole)] * by_catch,
        ("fbar", "F total", rounded),
        ("f_landings", "F landed", rounded),
        ("f_discards", "F disc.", rounded),
        ("ssb", f"SSB {year + 1}", whole),
        ("ssb_change", "SSB (%)", _change),
        *[("tac_change", "TAC (%)", _change)] * bool(advice["last_tac"]),
        *[("advice_change", "Advice (%)", _change)] * bool(advice["last_advice"]),
        ("probability_below_blim", "Risk (%)", percent),
    ]
    body = []
    for row in rows:
        cells = [_basis(row), *(write(row[name]) for name, _, write in columns)]
        body.append(
            [Markdown(f"**{escape(view.translate(cell))}**") for cell in cells]
            if row["scenario"] == "advice"
            else cells
        )

    notes = [f"SSB (%) is the change from {year}, when SSB under the advice is {whole(advice['ssb_advice_year'])} t."]
    part = view.settings("advice")["advice"]["tac_applies_to"]
    for key, name, words in (("last_tac", "TAC", part), ("last_advice", "advice", "catch")):
        if advice[key]:
            notes.append(
                f"{capitalised(name)} (%) compares the {words} with the {name} for {year - 1}, {whole(advice[key])} t."
            )
        elif advice[key] == 0:
            notes.append(f"The {name} for {year - 1} was zero, so no change from it can be given.")
    if lacking := [name for key, name in (("last_tac", "TAC"), ("last_advice", "advice")) if advice[key] is None]:
        notes.append(f"No {listed(lacking, 'or')} for {year - 1} was given to compare with.")
    sources = (
        "the error of the assessment and random recruitment"
        if view.risk["bootstrap_stocks"]
        else "random recruitment alone"
    )
    notes.append(f"Risk is the probability that the row's catch leaves SSB in {year + 1} below Blim, from {sources}.")
    if advice["largest_catch"] is None:
        notes.append("No catch has a risk of 5% or less.")
    if most := max(row["capped"] for row in rows):
        notes.append(
            f"In up to {whole(most)} of the {whole(view.risk['replicates'])} futures, the stock cannot give a row's "
            f"catch; F is then capped at {MAX_FBAR:g}."
        )
    if by_catch:
        notes.append(f"F total includes {rounded(advice['f_by_catch'])} of industrial by-catch.")
    if view.results.table("forecast/inputs.csv")["f_before_spawning"].any():
        notes.append(f"Every row takes status quo F in {year + 1}, up to that year's spawning.")
    if any(abs(row["catch"] - row["landings"] - row["discards"] - row["by_catch"]) > 0.5 for row in rows):
        notes.append("Catch, landings and discards each use their own mean weights, so they do not add up exactly.")
    caption = f"Catch scenarios for {year}. Weights are in tonnes, and F is the mean over {view.fbar_ages}."
    return _with_notes(
        view,
        _table(view, "scenarios", caption, ("Basis", *(heading for _, heading, _ in columns)), body),
        [*notes, *_missed(view, rows)],
    )


def _change(value: float) -> str:
    return signed(round(value, 6))  # a target of no change is met to within rounding error


def _basis(row: dict[str, Any]) -> str:
    return row["basis"] + f"{THOUSANDS}\N{DAGGER}" * (row["status"] != "met")


def _missed(view: StockView, rows: list[dict[str, Any]]) -> Iterator[str]:
    missed = [row for row in rows if row["status"] != "met"]
    if even_closed := [row["basis"] for row in missed if row["multiplier"] == 0]:
        yield (
            f"\N{DAGGER} Out of reach even with no {'directed fishing' if view.has_by_catch else 'catch'}: "
            f"{listed(even_closed)}."
        )
    if capped := [row for row in missed if row["multiplier"] > 0]:
        yield (
            f"\N{DAGGER} Not reached even at F = {rounded(capped[0]['fbar'])}: "
            f"{listed(row['basis'] for row in capped)}."
        )


def _with_notes(view: StockView, text: Markdown, notes: list[str]) -> Markdown:
    return (
        Markdown(f"{text}\n\n::: {{.table-notes}}\n{escape(' '.join(map(view.translate, notes)))}\n:::")
        if notes
        else text
    )


def criteria(view: StockView) -> Markdown:
    year = view.advice["year"]
    rows = view.results.rows("advice/criteria.csv")
    names = {"yield": "Long-term yield", "ssb": "Spawning biomass", "tsb": "Total biomass"}
    body = [
        (
            names[row["criterion"]],
            _basis(row),
            rounded(row["fbar"]),
            *(whole(row[name]) for name in ("catch", "ssb", "tsb")),
        )
        for row in rows
    ]
    header = ("Criterion", "Target", "F", f"Catch {year}", f"SSB {year + 1}", f"Biomass {year + 1}")
    caption = "What each of Mesnil's three management criteria would allow, taken alone. Weights are in tonnes."
    return _with_notes(
        view, _table(view, "criteria", caption, header, body, text_columns=(0, 1)), list(_missed(view, rows))
    )


def history(view: StockView) -> Markdown:
    columns = view.results.table("advice/history.csv")
    names = {"advice": "Advised catch", "tac": "TAC", "official_catch": "Official catch", "catch": "Assessed catch"}
    names |= {"landings": "Landings", "discards": "Discards"} if view.has_discards else {}
    names = {name: heading for name, heading in names.items() if np.isfinite(columns[name]).any()}
    rows = [(row["year"], *(whole(row[name]) for name in names)) for row in view.results.rows("advice/history.csv")]
    return _table(
        view, "history", "Past advice, TACs and catches, in tonnes, and this advice.", ("Year", *names.values()), rows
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
    return _table(view, "points", caption, ("Point", "Value", "Technical basis"), rows, text_columns=(0, 2))


def basis(view: StockView) -> Markdown:
    labels = view.age_labels
    rows = [
        ("Method", view.fit["description"]),
        ("Catch data", f"Numbers at age, {spans(view.stock.years)}, ages {labels[0]} to {labels[-1]}"),
        ("Discards", "Included" if view.has_discards else "None in the data"),
        ("Indices", Markdown(escape("; ".join(view.fit["fleets"]))) or "None"),
    ]
    return _table(view, "basis", "Data and method.", ("Item", "Description"), rows, text_columns=(0, 1))


def summary(view: StockView) -> Markdown:
    rows = [
        [
            row["year"],
            *(whole(row[name]) for name in ("recruitment", "ssb", "tsb", "catch", "landings", "discards")),
            rounded(row["fbar"]),
        ]
        for row in view.results.rows("tuning/summary.csv")
    ]
    year = view.forecast["interim_year"]
    assumed = view.forecast["interim"]
    rows.append(
        [f"{year}*", whole(view.forecast["recruits"][0]), whole(assumed["ssb"]), whole(assumed["tsb"]), *[ABSENT] * 4]
    )
    caption = (
        f"Summary of the assessment. Recruits (age {view.stock.ages[0]}) are in thousands and weights in tonnes; F is "
        f"the mean over {view.fbar_ages}. *{year} rests on the forecast's assumptions."
    )
    return _table(
        view,
        "summary",
        caption,
        ("Year", "Recruits", "SSB", "Total biomass", "Catch", "Landings", "Discards", "F"),
        rows,
    )


def causes(view: StockView) -> str:
    """Why the advice changed, in words."""
    found = view.comparison
    rows = view.results.rows("comparison/steps.csv")
    previous = f"the {whole(found['old_catch'])} tonnes for {found['old_year']}"
    if found["change"] is None:
        opening = f"The advice for {found['old_year']} was zero catch."
    elif abs(found["new_catch"] - found["old_catch"]) < 0.5:
        opening = f"The advice is the same as {previous}."
    else:
        opening = (
            f"The advice is {rounded(abs(found['change']))}% {'higher' if found['change'] > 0 else 'lower'} than "
            f"{previous}."
        )
    main = max(rows, key=lambda row: abs(row["change"]))
    cause = f" The largest cause is {STAGES[main['stage']]}, at {signed_whole(main['change'])} tonnes."
    return opening + cause * (abs(main["change"]) >= 0.5)


def sources(view: StockView) -> Markdown:
    """The headline figures, each as a link to the step that made it."""
    advice, year, own = view.advice, view.advice["year"], view.translate
    figures = [
        (f"Catch {year}", f"{whole(advice['catch'])} t", "advice"),
        (f"F {year}", rounded(advice["fbar"]), "advice"),
        (f"F {year - 2}", rounded(view.summary["fbar"][-1]), "tuning"),
        (f"SSB {year - 1}", f"{whole(view.forecast['interim']['ssb'])} t", "forecast"),
        ("Fmsy", rounded(view.points["fmsy"]), "risk"),
        ("Blim", f"{whole(view.points['blim'])} t", "risk"),
    ]
    return Markdown(
        "\n".join(
            f"- {escape(own(name))} [{escape(own(value))}](audit.qmd#step-{step})" for name, value, step in figures
        )
    )
