"""Tells an ASAP 3 file, and reads it as the parts of a stock."""

import re
from pathlib import Path

from yearclass.errors import InputError, at
from yearclass.inputs.caveats import OTHER_AGES, OTHER_SET_UP
from yearclass.inputs.formats.asap.catches import catch_parts
from yearclass.inputs.formats.asap.layout import Contents, data_lines, read_contents
from yearclass.inputs.formats.asap.surveys import is_used, survey_parts
from yearclass.inputs.formats.bundle import Bundle, Format
from yearclass.inputs.formats.free_format import Line, all_lines, first_lines
from yearclass.inputs.formats.indices import switched_off
from yearclass.inputs.formats.tables.labels import FIRST_YEAR, LAST_YEAR
from yearclass.inputs.records import MAX_YEARS
from yearclass.messages import Message
from yearclass.notes import Notes

_VERSION = re.compile(r"#+\s*ASAP VERSION\s*([0-9])", re.IGNORECASE)
_SIZES = 6  # the file starts with that many numbers, each on its own line


def claims(content: bytes, path: Path) -> bool:
    lines = first_lines(content, path)
    top = data_lines(lines)[: _SIZES + 1]
    sizes = [line.values[0] for line in top[:_SIZES] if len(line.words) == len(line.values) == 1]
    if any(_VERSION.match(line.text) for line in lines[:5]):
        return len(sizes) > _SIZES / 2  # so that a damaged one is explained, and a table under that title is left
    if len(sizes) < _SIZES or len(top[-1].values) < 2 or not any(line.text.startswith("#") for line in lines):
        return False
    n_years, first_year, *counts = sizes
    return FIRST_YEAR <= first_year <= LAST_YEAR and max(n_years, *counts) <= MAX_YEARS


def read(content: bytes, path: Path) -> Bundle:
    source = path.as_posix()
    lines = all_lines(content, path)
    _check_version(lines, source)
    contents = read_contents(source, lines)
    extent = contents.extent
    parts = catch_parts(contents, _general_notes(contents))
    parts += [
        extent.part("stock_weights", contents.spawning_weights),
        extent.part("natural_mortality", contents.natural_mortality),
        extent.part("f_before_spawning", contents.before_spawning),
        extent.part("m_before_spawning", contents.before_spawning),
    ]
    lacks = {}
    if contents.maturity_is_fecundity and (contents.maturity.values > 1).any():
        lacks["maturity"] = (
            f"{at(source, contents.maturity.lines[0, 0])}: under ASAP's fecundity option 1 these values are fecundity, "
            "not maturity. Give the proportions mature in the setting data.overrides.maturity or data.files.maturity."
        )
    else:
        parts.append(extent.part("maturity", contents.maturity))
    parts += survey_parts(contents)
    unused = (
        Message("its selectivity, penalties, starting values and projection"),
        Message("its weights on 1 January, since those at spawning are the stock weights"),
        *switched_off([index.name for index in contents.indices if not is_used(index)]),
    )
    return Bundle(tuple(parts), _title(lines), contents.fbar_ages, unused, lacks=lacks)


def _check_version(lines: list[Line], source: str) -> None:
    for line in lines[:5]:
        version = _VERSION.match(line.text)
        if version and version[1] != "3":
            raise InputError(
                f"{at(source, line.number)}: this is a file of ASAP {version[1]}, and only ASAP 3's are read. Save it "
                "from ASAP 3, or export its catch at age, weights, M, maturity and indices as tables."
            )


def _title(lines: list[Line]) -> str:
    """The comment after the version, unless that describes the first value."""
    version, title, following = lines[:3]
    if _VERSION.match(version.text) and title.text.startswith("#") and following.text.startswith("#"):
        return " ".join(title.text.lstrip("#").split()).removeprefix("MODEL ID").strip()
    return ""


def _general_notes(contents: Contents) -> Notes:
    file = contents.extent.source
    notes = Notes()
    notes.assume(
        Message(
            "ASAP numbers the ages of {file} from 1. If the first is really age 0, every age here is one too high.",
            file=file,
        )
    )
    message = Message(
        "ASAP fits the total weights of {file}. Here the numbers at age count, unless they are scaled to those totals.",
        file=file,
    )
    notes.assume(message, "data.correct_sum_of_products")
    if contents.fbar_is_weighted:
        message = Message(
            "{file} weights mean F by numbers or biomass, but here it is a plain mean. Reference points from ASAP do "
            "not apply to it.",
            file=file,
        )
        notes.warn(message, "fbar_ages", plain=OTHER_AGES)
    if contents.maturity_is_fecundity:
        message = Message(
            "Under the fecundity option of {file}, ASAP's spawning stock is not multiplied by weights. Here it is, so "
            "reference points from ASAP do not apply to it.",
            file=file,
        )
        notes.warn(message, severity="high", plain=OTHER_SET_UP)
    return notes


ASAP = Format(Message("an ASAP 3 input file"), claims, read)
