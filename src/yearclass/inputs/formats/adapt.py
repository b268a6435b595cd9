"""The input file of VPA/ADAPT, from the NOAA Fisheries Toolbox: named blocks, in any order."""

import re
from pathlib import Path

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.formats.bundle import Bundle, Format, Part
from yearclass.inputs.formats.free_format import Extent, Line, Stream, all_lines, first_lines, number, whole
from yearclass.inputs.formats.indices import ALL_YEAR, Measure, Series, switched_off, tuning_part, warn_of_weighting
from yearclass.inputs.records import MAX_AGE, MAX_COLUMNS, MAX_YEARS, age_range, year_range
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.notes import Notes

_TABLES = {
    "CATCH AT AGE": "catch_numbers",
    "WEIGHT AT AGE": "catch_weights",
    "SSB": "stock_weights",
    "M MATRIX": "natural_mortality",
    "MATURITY": "maturity",
}
_OTHER_DATA = ("MODEL ID", "PARAM", "AGES-SUMMARY", "MFSPAWN", "BIOMASS", "SURVEY INDEX", "SURVEY FACTORS")
_FIT = ("PARTIAL RECRUIT", "AGE ESTIMATE", "STOCK ESTIMATE", "STOCK MIN-MAX", "F-PLUS", "AGES-F", "CHECKED RETRO")
_OPTIONS = ("OPTIONS", "XPARM", "RPARM", "YEAR_RANGE", "RETRO")
_KNOWN = {*_TABLES, *_OTHER_DATA, "CHECKED INDEX", *_FIT, *_OPTIONS}
_SEASONS = {"1-JAN": (0.0, 0.0), "MEAN": ALL_YEAR}
_MEASURES: dict[str, Measure] = {"NUMBER": "numbers", "WEIGHT": "biomass", "BIOMASS": "biomass"}
_AGES = re.compile(r"([0-9]{1,3})(?:[-:]([0-9]{1,3}))?")
_HEADING = re.compile(r"[A-Z][A-Z _-]{2,}")


class _Blocks:
    """Each block's lines, after the one that names it."""

    def __init__(self, source: str, lines: list[Line]) -> None:
        self.source = source
        self.headings: dict[str, int] = {}
        self.lines: dict[str, list[Line]] = {}
        name = ""
        for line in lines:
            if line.text.startswith("#"):
                continue
            heading = " ".join(line.words)
            if self._opens_block(heading, name):
                name = heading.upper()
                if name in self.headings:
                    raise InputError(
                        f"{at(source, line.number)}: {name} is on line {self.headings[name]} too. Keep one."
                    )
                self.headings[name] = line.number
                self.lines[name] = []
            elif name:
                self.lines[name].append(line)

    def _opens_block(self, text: str, current: str) -> bool:
        """The title and the indices' labels are text too."""
        if text.upper() in _KNOWN:
            return current != "SURVEY INDEX" or bool(self.lines[current])
        lines_of_text = {"MODEL ID": 1, "SURVEY INDEX": 4}.get(current, 0)
        past_text = len(self.lines.get(current, [])) >= lines_of_text
        return past_text and _HEADING.fullmatch(text) is not None and "NA" not in text.split()

    def of(self, name: str) -> list[Line]:
        if not self.lines.get(name):
            raise InputError(
                f"{at(self.source, self.headings.get(name))}: this VPA/ADAPT file has no values under {name}. Add "
                "that block, or save the file from the program again."
            )
        return self.lines[name]

    def stream(self, name: str, skipped: int = 0) -> Stream:
        lines = self.of(name)
        return Stream(self.source, lines[skipped:], lines[-1].number)


def claims(content: bytes, path: Path) -> bool:
    lines = first_lines(content, path)
    named = bool(lines) and lines[0].text.upper().startswith("VPA/ADAPT")
    return named and any(line.text.upper() in ("MODEL ID", "PARAM", "CATCH AT AGE") for line in lines)


def read(content: bytes, path: Path) -> Bundle:
    blocks = _Blocks(path.as_posix(), all_lines(content, path)[1:])
    sizes = blocks.stream("PARAM")
    n_years = sizes.whole(range(2, MAX_YEARS + 1), "the number of years")
    n_ages = sizes.whole(range(2, MAX_AGE + 1), "the number of ages")
    n_indices = sizes.whole(range(MAX_COLUMNS + 1), "the number of indices")
    n_used = sizes.whole(range(n_indices + 1), "the number of indices used")
    sizes.value("the number of ages estimated")
    first_year = sizes.whole(range(10_000), "the first year")
    first_age = sizes.whole(range(MAX_AGE + 1), "the first age")
    extent = Extent(
        blocks.source,
        year_range(first_year, first_year + n_years - 1, blocks.source, sizes.line),
        age_range(first_age, first_age + n_ages - 1, blocks.source, sizes.line),
        plus_group="F-PLUS" in blocks.headings,
    )

    parts = []
    for name, quantity in _TABLES.items():
        stream = blocks.stream(name)
        table = stream.rows(n_years, n_ages, name)
        stream.finish(name)
        parts.append(extent.part(quantity, table, _doubts(blocks, extent) if quantity == "catch_numbers" else None))
    stream = blocks.stream("MFSPAWN")
    parts.append(extent.part("m_before_spawning", stream.take(1, "MFSPAWN")))
    parts.append(extent.part("f_before_spawning", stream.take(1, "MFSPAWN")))
    stream.finish("MFSPAWN")

    unused = [Message("its starting values and the options of its fit")]
    if "BIOMASS" in blocks.headings:
        unused.append(Message("its weights on 1 January, since those at spawning are the stock weights"))
    if n_used:
        tuning, left_out = _tuning(blocks, extent, n_indices, n_used)
        parts += tuning
        unused += switched_off(left_out)
    elif n_indices:
        unused.append(Message("its indices, which it switches off"))
    title = " ".join(word for line in blocks.lines.get("MODEL ID", []) for word in line.words)
    return Bundle(tuple(parts), title, _fbar_ages(blocks, extent), tuple(unused))


def _doubts(blocks: _Blocks, extent: Extent) -> Notes:
    # `1.0*30` is that ratio in each of 30 years.
    ratios = {number(word.partition("*")[0]) for line in blocks.lines.get("F-PLUS", []) for word in line.words}
    notes = extent.plus_group_notes(has_f_ratio=not ratios <= {1})
    if unknown := [name for name in blocks.headings if name not in _KNOWN]:
        notes.warn(
            Message(
                "{file}: yearclass does not know what {blocks:or} means, and does not read it. Check that it does not "
                "change the data.",
                file=blocks.source,
                blocks=unknown,
            )
        )
    return notes


def _fbar_ages(blocks: _Blocks, extent: Extent) -> tuple[int, int] | None:
    """AGES-F is another thing: the ages that give F at the oldest age."""
    if not blocks.lines.get("AGES-SUMMARY"):
        return None
    line = blocks.of("AGES-SUMMARY")[0]
    first_range = re.sub(r"\s*-\s*", "-", line.text).split()[0]
    return _ages(first_range, extent, at(blocks.source, line.number))


def _ages(word: str, extent: Extent, place: str) -> tuple[int, int]:
    if found := _AGES.fullmatch(word):
        first, last = int(found[1]), int(found[2] or found[1])
        if extent.ages[0] <= first <= last <= extent.ages[-1]:
            return first, last
    raise InputError(
        f"{place}: `{word[:40]}` is not an age or a range within {extent.ages[0]}-{extent.ages[-1]}. Correct it."
    )


def _tuning(blocks: _Blocks, extent: Extent, n_indices: int, n_used: int) -> tuple[list[Part], list[str]]:
    """Also names the indices that are not checked. Each has a column, which runs one year past the catches."""
    of_names, ages, times, units = _labels(blocks, n_indices)
    names = _cells(of_names, n_indices)
    stream = blocks.stream("SURVEY INDEX", skipped=4)
    table = stream.rows(len(extent.years) + 1, n_indices, "SURVEY INDEX")
    stream.finish("SURVEY INDEX")
    factors = _factors(blocks, table.values.shape)
    values = np.where((table.values > 0) & (factors > 0), table.values, np.nan)  # the program takes 0 as missing
    checked = _checked(blocks, n_indices, n_used)

    notes = Notes()
    all_series = []
    for column in checked:
        season = _SEASONS.get(times.words[column].upper())
        measure = _MEASURES.get(units.words[column].upper())
        if season is None or measure is None:
            line = times if season is None else units
            raise InputError(
                f"{at(blocks.source, line.number)}: `{line.words[column][:40]}` is not known. An index is of 1-JAN or "
                f"MEAN, and of NUMBER or WEIGHT. Correct it, or take {column + 1} out of CHECKED INDEX and PARAM."
            )
        covered = _ages(ages.words[column], extent, at(blocks.source, ages.number))
        all_series.append(Series(names[column], measure, covered, season, values[:, column], table.lines[:, column]))
    if len(np.unique(factors[:, checked][values[:, checked] > 0])) > 1:
        warn_of_weighting(blocks.source, notes)
    left_out = [f"{names[column]} {ages.words[column]}" for column in range(n_indices) if column not in checked]
    return tuning_part(all_series, extent, notes), left_out


def _labels(blocks: _Blocks, n_indices: int) -> list[Line]:
    lines = blocks.of("SURVEY INDEX")[:4]
    for line in lines:
        labels = _cells(line, n_indices) if line is lines[0] else line.words
        if len(labels) != n_indices or len(lines) < 4:
            raise InputError(
                f"{at(blocks.source, line.number)}: SURVEY INDEX starts with lines of names, ages, times and units, "
                f"each with one word for each of the {n_indices} indices. Correct this line, or the count in PARAM."
            )
    return lines


def _cells(line: Line, count: int) -> list[str]:
    """A name may have spaces, if wider gaps or tabs part the names."""
    return line.words if len(line.words) == count else re.split(r"\s{2,}|\t", line.text)


def _factors(blocks: _Blocks, shape: tuple[int, ...]) -> Array:
    """The program's retrospective files keep the rows of the years that they drop."""
    if "SURVEY FACTORS" not in blocks.headings:
        return np.ones(shape)
    return blocks.stream("SURVEY FACTORS").rows(shape[0], shape[1], "SURVEY FACTORS").values


def _checked(blocks: _Blocks, n_indices: int, n_used: int) -> list[int]:
    """As columns, from 0."""
    stream = blocks.stream("CHECKED INDEX")
    checked = stream.take(n_used, "CHECKED INDEX").values[0]
    stream.finish("CHECKED INDEX")
    columns = {whole(index, range(1, n_indices + 1), "a checked index", stream.place) - 1 for index in checked}
    if len(columns) < n_used:
        raise InputError(f"{stream.place}: an index is checked twice. List each once.")
    return sorted(columns)


ADAPT = Format(Message("a NOAA VPA/ADAPT input file"), claims, read)
