"""Tells a VPA-2BOX data file, and reads it as the parts of a stock."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.caveats import DOUBTFUL_READING
from yearclass.inputs.formats.bundle import Bundle, Format, Part
from yearclass.inputs.formats.free_format import Block, Extent, all_lines, first_lines, one_row
from yearclass.inputs.formats.indices import switched_off
from yearclass.inputs.formats.tables.labels import FIRST_YEAR, LAST_YEAR
from yearclass.inputs.formats.two_box.layout import Contents, by_year, data_lines, leading, read_contents
from yearclass.inputs.formats.two_box.parameters import Control, find_controls, find_parameter_file, mortality_part
from yearclass.inputs.formats.two_box.surveys import survey_parts
from yearclass.messages import Message
from yearclass.models.arrays import ratio
from yearclass.notes import Notes

_PROGRAM = re.compile(r"#.*VPA.?2.?BOX", re.IGNORECASE)


def claims(content: bytes, path: Path) -> bool:
    """It starts with a line of two years, one of three or four ages, and two of one number."""
    lines = first_lines(content, path)
    top = data_lines(lines)[:4]
    if len(top) < 4:
        return False
    years, ages, n_indices, spawning = (line.values for line in top)
    has_years = len(years) == 2 and all(FIRST_YEAR <= year <= LAST_YEAR for year in years)
    signs = [has_years, len(ages) in (3, 4), len(n_indices) == 1, len(spawning) == 1]
    named = any(_PROGRAM.match(line.text) for line in lines if line.number < top[0].number)
    return all(signs) or (named and sum(signs) == len(signs) - 1)


def read(content: bytes, path: Path) -> Bundle:
    source = path.as_posix()
    contents = read_contents(source, all_lines(content, path))
    controls = find_controls(path)
    unused = [
        Message("the selectivities and weights of its indices, and the options of its fit"),
        *_second_stock(contents, controls),
    ]
    ages = contents.ages[contents.ages <= contents.plus_group]
    extent = Extent(source, contents.years, ages, plus_group=contents.plus_group <= int(contents.ages[-1]))

    notes = _general_notes(contents, extent)
    catch = by_year(contents.catches, contents, "catch", notes)
    parts = [extent.part("catch_numbers", _summed(catch, extent), notes, unit="ones")]
    lacks: dict[str, str] = {}
    parts += _weights(contents, catch, extent, lacks)
    parts += _spawning(contents, extent, lacks)
    companions = [control.path for control in controls]
    try:
        companions.append(find_parameter_file(path, controls))
        parts.append(mortality_part(companions[-1], extent, contents.n_indices))
    except InputError as error:
        lacks["natural_mortality"] = f"{error} Or give M in the setting data.overrides.natural_mortality."
    tuning, left_out = survey_parts(contents, extent)
    unused += switched_off(left_out)
    return Bundle((*parts, *tuning), contents.title, None, tuple(unused), lacks=lacks, companions=tuple(companions))


def _second_stock(contents: Contents, controls: list[Control]) -> list[Message]:
    """Stocks that mix cannot be assessed apart, unless the user says so."""
    if not any(line.values for line in contents.rest):
        return []
    line = contents.rest[0].number
    if controls and all(control.n_stocks == 1 for control in controls):
        return [Message("all from line {line}, since its control file has one stock", line=line)]
    raise InputError(
        f"{at(contents.source, line)}: a second stock starts here, and yearclass assesses one at a time, without "
        "mixing. Make a copy with the lines of years and ages and then one stock's lines, and name that."
    )


def _general_notes(contents: Contents, extent: Extent) -> Notes:
    notes = extent.plus_group_notes(has_f_ratio=False)
    if len(extent.ages) < len(contents.ages):
        notes.assume(
            Message("As {file} asks, older ages are summed into age {age}.", file=extent.source, age=extent.ages[-1])
        )
    return notes


def _summed(table: Block, extent: Extent) -> Block:
    """With the older ages in the plus group."""
    n_ages = len(extent.ages)
    return Block(np.add.reduceat(table.known, np.arange(n_ages), axis=1), table.lines[:, :n_ages])


def _weights(contents: Contents, catch: Block, extent: Extent, lacks: dict[str, str]) -> list[Part]:
    """The program needs no weights of the catch, so those of spawners stand in for them."""
    if not contents.spawner_weights:
        lacks["catch_weights"] = (
            f"{extent.source}: this VPA-2BOX file has no weights at age. Give them in the setting "
            "data.files.catch_weights or data.overrides.catch_weights."
        )
        return []
    notes = Notes()
    table = by_year(contents.spawner_weights, contents, "weight", notes)
    weights = table.columns(slice(len(extent.ages)))
    if len(extent.ages) < len(contents.ages):
        caught = _summed(catch, extent).values
        means = ratio(_summed(Block(table.known * catch.known, table.lines), extent).values, caught)
        weights = replace(weights, values=np.where(caught > 0, means, weights.values))
    stand_in = Notes(notes)
    message = Message(
        "{file} has no mean weights of the catch, so those of spawners are used. The advice in tonnes rests on them: "
        "check that they are weights, not fecundity, or give the catch's own.",
        file=extent.source,
    )
    stand_in.warn(message, "data.files.catch_weights", severity="high", plain=DOUBTFUL_READING)
    return [extent.part("catch_weights", weights, stand_in), extent.part("stock_weights", weights, notes)]


def _spawning(contents: Contents, extent: Extent, lacks: dict[str, str]) -> list[Part]:
    """Real files list maturity for more ages than they have."""
    (months,) = leading(contents.spawning, 1, "the months before spawning", extent.source)
    if not 0 <= months <= 12:
        raise InputError(
            f"{at(extent.source, contents.spawning.number)}: spawning is after {months:g} months. Give 0 to 12."
        )
    notes = Notes()
    if months != int(months):
        message = Message(
            "{file} has spawning after {months:g} months, and is read so. VPA-2BOX may drop the fraction, and then "
            "gives a higher SSB.",
            file=extent.source,
            months=months,
        )
        notes.warn(message, "data.overrides.m_before_spawning")
    elapsed = one_row([months / 12], contents.spawning.number)
    parts = [extent.part("f_before_spawning", elapsed), extent.part("m_before_spawning", elapsed, notes)]
    maturity = leading(contents.maturity, len(extent.ages), "the maturity at each age", extent.source)
    if max(maturity) > 1:
        lacks["maturity"] = (
            f"{at(extent.source, contents.maturity.number)}: these values are above 1, so they are not proportions "
            "mature. Give those in the setting data.overrides.maturity."
        )
        return parts
    return [*parts, extent.part("maturity", one_row(maturity, contents.maturity.number))]


TWO_BOX = Format(Message("a VPA-2BOX data file"), claims, read)
