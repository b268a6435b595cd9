"""The first settings file of a stock, with what was inferred written out and explained."""

import json
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_args

from yearclass.analysis.outlook.lag import survey_before_spawning
from yearclass.inputs.stock import Stock
from yearclass.notes import Note, Notes
from yearclass.settings.assessment import Method
from yearclass.settings.data import Data
from yearclass.settings.outlook import Forecast
from yearclass.settings.types import FORMAT_VERSION
from yearclass.wording import THOUSANDS, listed, named

ANALYST_TEMPLATES = {
    section: f'<!-- Your own Markdown for the advice sheet\'s section "{heading}". No run changes this file. -->\n'
    for section, heading in (
        ("issues", "Issues relevant for the advice"),
        ("quality", "Quality of the assessment"),
        ("conservation", "Non-fisheries conservation considerations"),
        ("references", "References"),
    )
}
_INDENT = "  "


def starter_settings(
    name: str,
    path: Path,
    stock: Stock | None,
    notes: Notes,
    method: str | None = None,
    sam_files: Mapping[str, str] = {},
    data: Mapping[str, Any] = {},
    fbar_ages: tuple[int, int] | None = None,
) -> str:
    """Without a `stock`, whose files could not be assembled, the extent is left to be inferred.

    `sam_files` are by their keys under `tuning.sam`. `data` has the settings without which the files cannot be read,
    and `fbar_ages` are those that a file states.
    """
    method = method or method_for(stock)
    writer = _Writer(notes)
    writer.setting("format_version", str(FORMAT_VERSION))
    writer.setting("name", _quoted(name), "The stock's name in the report.")
    _write_data(writer, path, stock, method, data)
    _write_fbar_ages(writer, stock, fbar_ages)
    _write_assessment(writer, stock, method)
    if method == "sam":
        _write_sam(writer, sam_files)
    elif method == "external":
        _write_external(writer)
    else:
        writer.subsection("adapt")
        hint = "Under adapt, a survey of the year after the last catch is fitted too."
        writer.setting("tuning.adapt.interim_survey", "true", hint)
    _write_recruitment(writer, stock)
    _write_outlook(writer)
    return writer.text()


def starter_without_ages(name: str, notes: Notes, data: Mapping[str, Any]) -> str:
    writer = _Writer(notes)
    writer.setting("format_version", str(FORMAT_VERSION))
    writer.setting("name", _quoted(name), "The stock's name in the report.")
    writer.section("data")
    for key, value in data.items():
        writer.setting(f"data.{key}", json.dumps(value, ensure_ascii=False))
    writer.setting("data.years", "[null, null]")
    writer.setting("data.units", "{totals: tonnes}", "Or kg, or thousand_tonnes. A unit in a heading comes first.")
    writer.setting("data.fleets", "{}", "The part of an index to use, as in {Seine: {years: [2004, null]}}.")
    writer.section("production")
    writer.setting("production.shapes", "[fox, schaefer, estimated]", "The advice follows the first.")
    writer.setting("production.average_years", "auto", "Fox's k: about the years for which a year class is fished.")
    writer.setting("production.fleets", "auto", "Or a list of the catch rates and indices to fit.")
    writer.subsection("dynamic")
    hint = "The first year's biomass as a share of the unfished one, or estimated."
    writer.setting("production.dynamic.start", "auto", hint)
    hint = "Or the tonnes caught in the year after the data, or none to advise for that year."
    writer.setting("production.dynamic.interim", "last_f", hint)
    return writer.text()


class _Writer:
    """Puts each note above the setting that it names, and the others at the top of the file."""

    def __init__(self, notes: Notes) -> None:
        self._unplaced = list(notes)
        self._lines: list[str] = []

    def blank_line(self) -> None:
        self._lines.append("")

    def section(self, name: str) -> None:
        self._lines += ["", f"{name}:"]

    def subsection(self, name: str) -> None:
        self._lines.append(f"{_INDENT}{name}:")

    def comment(self, text: str, indent: str) -> None:
        self._lines.append(_comment(text, indent))

    def omit_assumptions(self, key: str) -> None:
        self._unplaced = [note for note in self._unplaced if (note.setting, note.level) != (key, "assumption")]

    def setting(self, key: str, value: str, hint: str | None = None) -> None:
        indent = _INDENT * key.count(".")
        for note in self._unplaced:
            if note.setting == key:
                self.comment(_label(note), indent)
        self._unplaced = [note for note in self._unplaced if note.setting != key]
        if hint:
            self.comment(hint, indent)
        self._lines.append(f"{indent}{key.rpartition('.')[2]}: {value}")

    def text(self) -> str:
        heading = [
            "Every setting is in yearclass's docs/reference/settings.md.",
            *map(_label, self._unplaced),
        ]
        comments = [_comment(text, "") for text in heading]
        return "\n".join([*comments, "", *self._lines, ""])


def _write_data(writer: _Writer, path: Path, stock: Stock | None, method: str, given: Mapping[str, Any]) -> None:
    data = Data(path=path.as_posix())
    # A survey, or another model's estimates, may start before the catches.
    first_year = stock.years[0] if stock and method not in ("sam", "external") else "null"
    plus_group = "auto"
    if stock:
        plus_group = str(stock.ages[-1]) if stock.plus_group else "null"
    units = ", ".join(f"{key}: {unit}" for key, unit in data.units)
    writer.section("data")
    writer.setting("data.path", _quoted(data.path))
    writer.setting("data.further_files", "use", "Reads all the files that are recognised.")
    for key, value in given.items():
        if key == "files":
            writer.subsection("files")
            for name, file in value.items():
                writer.setting(f"data.files.{name}", json.dumps(file, ensure_ascii=False))
        elif key != "further_files":
            writer.setting(f"data.{key}", json.dumps(value, ensure_ascii=False))
    writer.setting("data.years", f"[{first_year}, null]", "The open end takes in each new year.")
    writer.setting("data.plus_group", plus_group, "Write null if there is none.")
    writer.setting("data.units", f"{{{units}}}")
    writer.setting("data.missing_discards", data.missing_discards, "zero, or ratio to estimate them from the landings.")
    writer.setting("data.fleets", "{}", "The part of a fleet to use, as in {SNS: {ages: [1, 6], years: [2004, null]}}.")


def _write_assessment(writer: _Writer, stock: Stock | None, method: str) -> None:
    if method != "sam":
        writer.section("cohort")
        writer.setting(
            "cohort.terminal_f", "null", "One number, or a CSV file of year,age,value. Needed only without tuning."
        )
    writer.section("tuning")
    writer.setting("tuning.method", method, f"One of {listed(get_args(Method), 'or')}.")
    if stock:
        for fleet in stock.fleets:
            writer.comment(f"Fleet: {_quoted(fleet.name)}", _INDENT)
    writer.setting("tuning.exclude_fleets", "[]")


def _write_fbar_ages(writer: _Writer, stock: Stock | None, stated: tuple[int, int] | None) -> None:
    """A guess stays `auto`, so that a run can tell it from the analyst's choice."""
    writer.blank_line()
    writer.omit_assumptions("fbar_ages")
    if stock and not stock.fbar_ages_guessed:
        stated = stock.fbar_ages
    advice = "Before you give any F, state the first and last age that it refers to"
    if stated:
        writer.setting("fbar_ages", str(list(stated)), "As the files state. Any F that you give refers to these.")
    elif stock is None:
        writer.setting("fbar_ages", "auto", f"{advice}.")
    else:
        guess = f"Mean F is taken over {named('age', stock.ages[stock.fbar_positions])}, a guess from the catches."
        writer.setting("fbar_ages", "auto", f"{guess} {advice}, as in {list(stock.fbar_ages)}.")


def _write_sam(writer: _Writer, files: Mapping[str, str]) -> None:
    names = {key: _quoted(file) for key, file in files.items()}
    writer.subsection("sam")
    writer.setting("tuning.sam.config", names.get("config", "null"), "SAM's model.cfg, or null for its defaults.")
    writer.setting("tuning.sam.weights", names.get("weights", "null"), "A CSV file of fleet,year,age,weight.")
    if "cvs" in names:
        writer.setting("tuning.sam.cvs", names["cvs"])
    writer.setting("tuning.sam.fixed", "[]", "As in [{name: logSdLogN, index: 1, value: -5}].")
    writer.setting(
        "tuning.sam.fleets",
        "{}",
        "Options by fleet, as in {catch: {sd_groups: [2+], correlation: ar}}. See docs/reference/sam-settings.md.",
    )


def _write_external(writer: _Writer) -> None:
    writer.subsection("external")
    writer.setting("tuning.external.numbers", "null", "Name the other model's tables of numbers and F at age.")
    writer.setting("tuning.external.fishing_mortality", "null")
    writer.setting("tuning.external.summary", "null", "Its SSB, mean F and recruitment by year, with their limits.")
    writer.setting("tuning.external.retrospective", "null", "Its peels, as peel,year,ssb,fbar,recruitment.")


def _write_recruitment(writer: _Writer, stock: Stock | None) -> None:
    if stock and (survey := survey_before_spawning(stock)):
        writer.section("stock_recruit")
        reason = f"{_quoted(survey.name)} counts age 0 before spawning, so those fish were spawned the year before."
        writer.setting("stock_recruit.lag", "1", reason)
    writer.section("risk")
    writer.setting("risk.first_residual", "last_observed", "Simulated recruitment goes on from its last residual.")


def _write_outlook(writer: _Writer) -> None:
    forecast = Forecast()
    recruitment = forecast.recruitment
    writer.section("forecast")
    writer.setting("forecast.average_years", str(forecast.average_years))
    writer.setting("forecast.recruitment", f"{{method: {recruitment.method}, years: {recruitment.years}}}")
    writer.setting(
        "forecast.interim",
        f"{{basis: {forecast.interim.basis}}}",
        "Or {basis: catch, value: TONNES}; also landings, tac, f and none.",
    )
    writer.setting(
        "forecast.latest_biology",
        "use",
        "Takes the stock weights and maturity that the files give for the year after the last catch.",
    )
    writer.blank_line()
    writer.setting(
        "reference_points",
        "{blim: auto, fpa: fp05}",
        "Give the agreed blim, bpa, msy_btrigger (tonnes), fmsy and fpa. Until then Blim is the SSB below which "
        "recruitment has clearly been poorer, or else the lowest, and the F points come from a long-term simulation.",
    )
    writer.section("advice")
    writer.setting("advice.rule", "msy", "Or precautionary, or plan.")
    writer.setting(
        "advice.history",
        "null",
        "Past advice and TACs, as in {YEAR: {advice: TONNES, tac: TONNES}}, or a table of them.",
    )


def method_for(stock: Stock | None) -> Method:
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
