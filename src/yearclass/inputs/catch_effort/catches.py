"""The yearly catch of a stock without ages: in tonnes, summed over its fleets, and without gaps."""

import re

import numpy as np

from yearclass.errors import InputError, SettingError, at
from yearclass.inputs.catch_effort.finding import CATCH_PARTS, Column
from yearclass.inputs.catch_effort.names import is_version, measure_of, spaced
from yearclass.inputs.caveats import DOUBTFUL_UNIT, assumed_catches
from yearclass.inputs.formats.tables.labels import folded
from yearclass.inputs.records import Matrix
from yearclass.inputs.units.words import TO_STANDARD, UNIT_NAMES, unit_in
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray
from yearclass.notes import Notes
from yearclass.settings.data import Data
from yearclass.wording import listed, spans

_ROUNDING = 1.02
_COUNTED = re.compile(r"(?<![a-z])(numbers?|nombres?|numeros?|fish|individuals|pieces)(?![a-z])")


def catches_by_fleet(columns: list[Column], data: Data, notes: Notes) -> tuple[IntArray, dict[str, Array]]:
    """The whole fishery's name is empty. Where a fleet's catch is not given, it is its landings and discards."""
    matrices = [column.table.matrix(Notes()) for column in columns]
    held = np.concatenate([matrix.years for matrix in matrices if matrix.years is not None])
    years = np.arange(held.min(), held.max() + 1)
    parts: dict[str, dict[str, Array]] = {}
    for column, matrix in zip(columns, matrices, strict=True):
        of_fleet = parts.setdefault(column.owner, {})
        if column.measure in of_fleet:
            raise InputError(
                f"{at(matrix.source, matrix.header_line)}: {column.label} gives the same {column.measure} a second "
                "time. Head each with its own fleet's name, or choose one in the setting data.files.catch_totals."
            )
        values = matrix.on(years, np.zeros(1, int)).values[:, 0]
        of_fleet[column.measure] = values * _to_tonnes(column, matrix, data, notes)

    _refuse_versions(columns)
    if "" not in parts and len({column.table.source for column in columns}) > 1 and len(parts) > 1:
        message = Message(
            "The catches of {fleets:and} are summed. Check that no file repeats another.", fleets=list(parts)
        )
        notes.warn(message, "data.files.catch_totals")
    has_discards = any(column.measure == "discards" for column in columns)
    if not has_discards and any(set(of_fleet) == {"landings"} for of_fleet in parts.values()):
        notes.assume(Message("The landings are taken for the whole catch."), audience="manager")
    _place_discards(parts, columns)
    by_fleet = {}
    for fleet, of_fleet in parts.items():
        if "catch" in of_fleet:
            by_fleet[fleet] = of_fleet["catch"]
        elif "landings" in of_fleet:
            by_fleet[fleet] = of_fleet["landings"] + _discards(years, of_fleet, notes)
        else:
            by_fleet[fleet] = of_fleet["discards"]
    return years, by_fleet


def _refuse_versions(columns: list[Column]) -> None:
    """`Official landings` and `ICES landings` would be summed as two fleets, or the one passed over for a total."""
    catches = [column for column in columns if column.measure != "discards"]
    if len({column.owner for column in catches}) > 1 and any(is_version(column.owner) for column in catches):
        table = catches[0].table
        raise InputError(
            f"{at(table.source, table.header_line)}: {listed(column.label for column in catches)} may be several "
            "accounts of the same catch. Choose one with `column` in the setting data.files.catch_totals, or head each "
            "with its own fleet's name."
        )


def _place_discards(parts: dict[str, dict[str, Array]], columns: list[Column]) -> None:
    """The discards may be by fleet where the landings are one total, or the other way round."""
    whole = parts.get("", {})
    of_fleets = [of_fleet["discards"] for fleet, of_fleet in parts.items() if fleet and "discards" in of_fleet]
    if set(whole) == {"landings"} and of_fleets:
        whole["discards"] = np.where(np.isnan(of_fleets).all(axis=0), np.nan, np.nansum(of_fleets, axis=0))
    elif set(whole) == {"discards"}:
        column = next(column for column in columns if not column.owner)
        if any(set(of_fleet) != {"landings"} for fleet, of_fleet in parts.items() if fleet):
            raise InputError(
                f"{at(column.table.source, column.table.header_line)}: {column.label} has no landings beside it, and "
                "the fleets' columns may include it. Add the total landings, or head it with its own fleet's name."
            )
        parts[column.label] = parts.pop("")


def _discards(years: IntArray, of_fleet: dict[str, Array], notes: Notes) -> Array:
    if "discards" not in of_fleet:
        return np.zeros(len(years))
    if (unknown := np.isnan(of_fleet["discards"]) & (of_fleet["landings"] > 0)).any():
        notes.warn(Message("Discards are not given for {years:spans}, and count as none.", years=years[unknown]))
    return np.nan_to_num(of_fleet["discards"])


def _to_tonnes(column: Column, matrix: Matrix, data: Data, notes: Notes) -> float:
    """In a table of several measures, a title's unit counts only if the title speaks of the catch."""
    heading = column.table.entries[0].column
    own_texts = [spaced(column.label), column.table.subheadings.get(heading, "")]
    has_heading = measure_of(heading) is not None
    captions = [text for text in matrix.captions if not has_heading or measure_of(text) in (*CATCH_PARTS, None)]
    stated = next(filter(None, (unit_in(text, "totals") for text in (*own_texts, *captions))), None)
    is_counted = any(unit_in(text, "numbers") or _COUNTED.search(folded(text)) for text in own_texts)
    if stated is None and is_counted:
        message = Message(
            "{file}: the heading `{heading}` gives no unit of weight, but the catch is taken to be in {unit}. If it "
            "is not, MSY and the advice are in the wrong unit.",
            file=matrix.source,
            heading=" ".join(own_texts).strip(),
            unit=UNIT_NAMES[data.units.totals],
        )
        notes.warn(message, "data.units", severity="high", plain=DOUBTFUL_UNIT)
    if stated is None or data.units.stated == "ignore":
        notes.assume(Message("The catch is taken to be in {unit}.", unit=UNIT_NAMES[data.units.totals]), "data.units")
        return TO_STANDARD["totals"][data.units.totals]
    if stated != data.units.totals:
        message = Message("{file} gives the catch in {unit}.", file=matrix.source, unit=UNIT_NAMES[stated])
        notes.assume(message, "data.units")
    return TO_STANDARD["totals"][stated]


def whole_catch(years: IntArray, by_fleet: dict[str, Array], notes: Notes) -> Array:
    """A fleet has no catch before its first year and after its last. A gap between those is a gap in the whole."""
    fleets = {fleet: values for fleet, values in by_fleet.items() if fleet}
    if "" in by_fleet:
        if fleets and (above := np.nansum(list(fleets.values()), axis=0) > _ROUNDING * by_fleet[""]).any():
            message = Message("The fleets' catches exceed the total in {years:spans}.", years=years[above])
            notes.warn(message, "data.files.catch_totals")
        elif fleets:
            message = Message("The total catch is taken to include that of {fleets:and}.", fleets=list(fleets))
            notes.assume(message, "data.files.catch_totals")
        return by_fleet[""]
    if len(fleets) > 1:
        notes.assume(
            Message("The whole catch is the sum of {fleets:and}.", fleets=list(fleets)), "data.files.catch_totals"
        )
    has_any = np.isfinite(list(fleets.values())).any(axis=0)
    total = np.zeros(len(years))
    for fleet, values in fleets.items():
        known = years[np.isfinite(values)]
        outside = (years < known.min(initial=years[-1])) | (years > known.max(initial=years[0]))
        if (outside & has_any).any():
            message = Message(
                "No catch of {fleet} is given for {years:spans}, so it counts as none.",
                fleet=fleet,
                years=years[outside & has_any],
            )
            notes.warn(message, severity="medium" if outside[has_any][-1] else "low")
        total += np.where(outside, 0.0, values)
    return np.where(has_any, total, np.nan)


def years_of_catch(years: IntArray, catch: Array, data: Data, notes: Notes) -> tuple[IntArray, Array]:
    """The dynamic model needs every year's catch, so a gap is filled, or else the years up to it are left out."""
    first, last = data.years
    known = np.isfinite(catch) & (years >= (first or years[0])) & (years <= (last or years[-1]))
    if not (catch[known] > 0).any():
        raise SettingError("data.years", f"holds no year with a catch. The files have {spans(years)}.")
    wanted = (years >= years[known][0]) & (years <= years[known][-1])
    gaps = years[wanted & ~known]
    if gaps.size and data.missing_catches == "fill":
        message = Message("The catch of {years:spans} is not known, and is drawn between its neighbours.", years=gaps)
        notes.warn(message, "data.missing_catches", plain=assumed_catches(gaps))
        catch = np.interp(years, years[known], catch[known])
    elif gaps.size:
        wanted &= years > gaps[-1]
        message = Message("The catch of {years:spans} is not known, so the years until then are left out.", years=gaps)
        plain = Message(
            "The years up to {year} are left out, since a catch is missing. A shorter history may change the status "
            "and the advice.",
            year=gaps[-1],
        )
        notes.warn(message, "data.missing_catches", severity="high", plain=plain)
    return years[wanted], catch[wanted]
