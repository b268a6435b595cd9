"""The first settings file of a stock, with what was inferred written out and explained."""

import json
import textwrap
from pathlib import Path
from typing import get_args

from yearclass.inputs.stock import Stock
from yearclass.notes import Note, Notes
from yearclass.settings.assessment import Method
from yearclass.settings.data import Data
from yearclass.settings.outlook import Forecast
from yearclass.settings.types import FORMAT_VERSION
from yearclass.wording import THOUSANDS, listed

ANALYST_TEMPLATES = {
    section: f'<!-- Your own Markdown for the advice sheet\'s section "{heading}". No run changes this file. -->\n'
    for section, heading in (
        ("issues", "Issues relevant for the advice"),
        ("quality", "Quality of the assessment"),
        ("references", "References"),
    )
}


def starter_settings(name: str, path: Path, stock: Stock | None, notes: Notes) -> str:
    """Without a `stock`, whose files could not be assembled, the extent is left to be inferred."""
    data, forecast = Data(path=path.as_posix()), Forecast()
    unplaced = list(notes)

    def entry(key: str, value: str, advice: str = "") -> str:
        own = [note for note in unplaced if note.setting == key]
        for note in own:
            unplaced.remove(note)
        indent = "  " * key.count(".")
        comments = [*map(_label, own), *[advice] * bool(advice)]
        return "\n".join([*(_comment(text, indent) for text in comments), f"{indent}{key.rpartition('.')[2]}: {value}"])

    entries = [
        entry("format_version", str(FORMAT_VERSION)),
        entry("name", _quoted(name), "The stock's name in the report."),
        "\ndata:",
        entry("data.path", _quoted(data.path)),
        entry("data.years", f"[{stock.years[0] if stock else 'null'}, null]", "The open end takes in each new year."),
        entry("data.plus_group", str(stock.ages[-1]) if stock else "auto", "Write null if there is none."),
        entry("data.units", "{" + ", ".join(f"{key}: {unit}" for key, unit in data.units) + "}"),
        entry("data.missing_discards", data.missing_discards, "zero, or ratio to estimate them from the landings."),
        "",
        entry(
            "fbar_ages",
            str(list(stock.fbar_ages)) if stock else "auto",
            "Use the ages that your reference points refer to.",
        ),
        "\ncohort:",
        entry("cohort.terminal_f", "null", "One number, or a CSV file of year,age,value. Needed only without tuning."),
        "\ntuning:",
        entry("tuning.method", _method(stock), f"One of {listed(get_args(Method), 'or')}."),
        *(_comment(f"Fleet: {_quoted(fleet.name)}", "  ") for fleet in (stock.fleets if stock else ())),
        entry("tuning.exclude_fleets", "[]"),
        "\nforecast:",
        entry("forecast.average_years", str(forecast.average_years)),
        entry(
            "forecast.recruitment", f"{{method: {forecast.recruitment.method}, years: {forecast.recruitment.years}}}"
        ),
        entry("forecast.interim", f"{{basis: {forecast.interim.basis}}}", "Or {basis: catch, value: TONNES}."),
        "",
        entry(
            "reference_points",
            "{}",
            "Give the agreed blim, bpa, msy_btrigger (tonnes), fmsy, fpa and flim. Until then Blim is the lowest SSB, "
            "and the F points come from a long-term simulation.",
        ),
    ]
    entries += [
        "\nadvice:",
        entry("advice.rule", "msy", "Or precautionary, or plan."),
        entry(
            "advice.history",
            "null",
            "Past advice and TACs, as in {YEAR: {advice: TONNES, tac: TONNES}}, or a table of them.",
        ),
    ]
    heading = [
        _comment(text, "")
        for text in ("Every setting is described in yearclass's docs/settings.md.", *map(_label, unplaced))
    ]
    return "\n".join([*heading, "", *entries, ""])


def _method(stock: Stock | None) -> Method:
    if stock is None or any(fleet.ages is not None for fleet in stock.fleets):
        return "xsa"
    if stock.fleets:
        return "adapt"
    return "effort" if any(gear.has_effort for gear in stock.gears) else "none"


def _label(note: Note) -> str:
    word = {"assumption": "Assumed", "warning": "Warning", "repair": "Repaired"}[note.level]
    return f"{word}: {note.text}"


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text.replace(THOUSANDS, " "))


def _comment(text: str, indent: str) -> str:
    start = f"{indent}# "
    return textwrap.fill(_printable(text), 110, initial_indent=start, subsequent_indent=start, break_on_hyphens=False)


def _quoted(text: str) -> str:
    return json.dumps(_printable(text), ensure_ascii=False)
