"""Finds a table's header, and tells from its labels which way round the table is."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from itertools import islice, takewhile
from typing import Literal, TypeAlias

from yearclass.errors import InputError
from yearclass.inputs.formats.tables.grid import Row, delimiters, rows_of
from yearclass.inputs.formats.tables.labels import (
    AgeLabel,
    age_of,
    is_all_ages,
    is_bare_plus,
    is_summary,
    is_total,
    role_of,
    squeezed,
    year_of,
)
from yearclass.inputs.formats.tables.lengths import refuse_lengths
from yearclass.inputs.formats.tables.numbers import is_missing, is_number
from yearclass.inputs.formats.tables.series import Reading, are_ages, are_spans, span_of
from yearclass.inputs.places import on_line
from yearclass.inputs.sheets import Sheet
from yearclass.messages import Message

Kind: TypeAlias = Literal["wide_years_as_rows", "wide_ages_as_rows", "long", "series_by_year", "by_age"]

_TITLE_ROWS = 30  # how far down a header may be
_SAMPLE_ROWS = 80
_TYPE_ROWS = 20  # enough to tell numbers from text


@dataclass(frozen=True)
class Values:
    """A column of data. `name` is its heading, or the prefix of its block of ages."""

    name: str
    year: int | None = None
    age: AgeLabel | None = None


@dataclass(frozen=True)
class Layout:
    """Columns are given by position. `name_column` holds the names of series that run along rows."""

    kind: Kind
    header: Row
    values: dict[int, Values]
    year_column: int | None = None
    age_column: int | None = None
    name_column: int | None = None
    delimiter: str = field(default="", kw_only=True)


def find_layout(sheet: Sheet, reading: Reading, data_headings: Collection[str] = ()) -> Layout:
    """The `reading` tells whether a heading such as `Trawl 2` is an age or the name of a series.

    A column with one of `data_headings` holds the data, whatever else the table has.
    """
    samples, failure = {}, None
    for delimiter in delimiters(sheet):
        try:
            samples[delimiter] = list(islice(rows_of(sheet, delimiter), _SAMPLE_ROWS))
        except InputError as error:
            failure = error
    rejected = []
    # The lenient pass accepts a bad first row of data, so that the error can point at it.
    for lenient in (False, True):
        for delimiter, rows in samples.items():
            for position, header in enumerate(rows[:_TITLE_ROWS]):
                if not _may_be_header(rows, position):
                    continue
                body = [
                    row
                    for row in rows[position + 1 :]
                    if row.has_numbers and not (is_summary(row.text(0)) and not year_of(row.text(1)))
                ]
                if not body:
                    continue
                candidate = _Candidate(_with_corner(header, body), body, lenient, reading, data_headings)
                if layout := candidate.layout():
                    if reading not in ("ages", "names"):
                        refuse_lengths(layout.header, body, sheet.source)
                    return replace(layout, delimiter=delimiter)
                rejected.append(candidate)
        if failure:
            raise failure
    for candidate in rejected:
        if candidate.header.width > 1 and candidate.header.width == candidate.body[0].width:
            refuse_lengths(candidate.header, candidate.body, sheet.source)
    raise _no_table(sheet, samples)


def _may_be_header(rows: list[Row], position: int) -> bool:
    """Not if rows of data above it would be lost as a title, nor if it only groups the headings below."""
    full_row = max(2, rows[position].width - 1)
    if any(row.number_count >= full_row for row in rows[:position]):
        return False
    below = takewhile(lambda row: not row.has_numbers, rows[position + 1 :])
    return (
        not any(role_of(row.text(index)) == "year" for row in below for index in range(row.width))
        or rows[position].has_numbers
    )


def no_rows(sheet: Sheet, header: Row) -> InputError:
    return InputError(
        Message("{place}: the table has a header but no rows. Fill it in.", place=on_line(sheet.source, header.line))
    )


def _no_table(sheet: Sheet, samples: dict[str, list[Row]]) -> InputError:
    """A message, since a note quotes it for each stray file in a stock's folder."""
    for rows in samples.values():
        if rows and role_of(rows[-1].text(0)) in ("year", "age", "fleet"):
            return no_rows(sheet, rows[-1])
    line = min((rows[0].line for rows in samples.values() if rows), default=1)
    return InputError(
        Message(
            "{place}: no header was found. A table needs four-digit years down one side and ages along the other, or "
            "the columns year, age and value. A Lowestoft file needs two codes on line 2 and two years on line 3.",
            place=on_line(sheet.source, line),
        )
    )


def _with_corner(header: Row, body: list[Row]) -> Row:
    """R writes no heading above row names, which leaves the header one cell short."""
    if header.width == max(row.width for row in body) - 1 and all(len(row.cells) > header.width for row in body):
        numbered = [row.text(0) for row in body] == [str(number + 1) for number in range(len(body))]
        starts_with_label = year_of(header.text(0)) or age_of(header.text(0))
        if starts_with_label or (numbered and role_of(header.text(0)) != "age"):
            return Row(header.line, ["", *header.cells])
    return header


class _Candidate:
    """A row that may be the header, and the rows of numbers below it."""

    def __init__(
        self, header: Row, body: list[Row], lenient: bool, reading: Reading, data_headings: Collection[str]
    ) -> None:
        self.reading = reading
        self.header, self.body, self.lenient, self.data_headings = header, body, lenient, data_headings
        self.labels = [header.text(index) for index in range(header.width)]
        if self._has_unit_in_corner():
            self.labels[0] = ""
        self.roles = [role_of(label) for label in self.labels]

    def _has_unit_in_corner(self) -> bool:
        """A number there, such as 1000, labels nothing if years follow it, across or down."""
        if not is_number(self.labels[0]) or year_of(self.labels[0]):
            return False
        across = [year_of(label) for label in self.labels[1:] if not is_summary(label)]
        down = [year_of(row.text(0)) for row in self.body]
        return _are_successive(across) or (_are_successive(down) and len(self.labels) == self.body[0].width)

    def layout(self) -> Layout | None:
        if years := {index: year for index, label in enumerate(self.labels) if (year := year_of(label))}:
            return self._years_across(years)
        ages = self._age_headings()
        others = [index for index in range(len(self.labels)) if index not in ages]
        year_column = self._column(
            "year", year_of, [index for index in others[:3] if self.roles[index] in (None, "age", "fleet", "dimension")]
        )
        age_column = self._column("age", self._is_age, []) if not ages else None
        if ages and year_column is not None:
            return Layout("wide_years_as_rows", self.header, ages, year_column)
        if ages:
            named = any(self.body[0].text(index)[:1].isalpha() for index in others)
            unlabelled = not any(is_number(row.cell(index)) for row in self.body for index in others)
            if len(ages) > 1 and unlabelled and (len(self.body) == 1 or named) and self._counts_up(ages):
                return Layout("by_age", self.header, ages, name_column=self._name_column(others))
            return None
        if age_column == year_column:
            age_column = None
        if any(map(is_number, self.labels)) and self.reading != "names":
            return None
        if year_column is None and (age_column is None or "year" in self.roles):
            return None
        values = self._value_columns({year_column, age_column})
        return Layout(_kind(year_column, age_column), self.header, values, year_column, age_column) if values else None

    def _years_across(self, years: dict[int, int]) -> Layout | None:
        others = [index for index in range(len(self.labels)) if index not in years]
        far_apart = max(years.values()) - min(years.values()) > 5 * len(years)
        if far_apart or any(is_number(self.labels[index]) for index in others):
            return None  # a row of data that happens to hold a year
        values = {index: Values("", year=year) for index, year in years.items()}
        before = [index for index in others if index < min(years)]
        if self.reading in ("indices", "names") and self._numbers_named_rows(before):
            before = before[1:]
        unnamed = [index for index in before if self.roles[index] in (None, "year") and self._holds_ages(index)]
        # Ages stand next to the data; row numbers, if any, come before them.
        age_column = self._column("age", self._is_age, unnamed[::-1])
        if age_column is not None and self.reading != "names":
            return Layout("wide_ages_as_rows", self.header, values, age_column=age_column)
        named = before and not any(is_number(row.cell(before[-1])) for row in self.body)
        unlabelled = len(self.body) == 1 and len(years) > 1
        if (before and self.reading == "names") or ("age" not in self.roles and (named or unlabelled)):
            return Layout("series_by_year", self.header, values, name_column=self._name_column(before))
        return None

    def _numbers_named_rows(self, columns: list[int]) -> bool:
        """Whether R's row numbers stand before a column that gives each row a name of its own."""
        if len(columns) < 2 or self.labels[columns[0]]:
            return False
        numbers, names = ([row.text(index) for row in self.body] for index in columns[:2])
        is_named = len(set(names)) == len(names) and not any(map(is_number, names))
        return is_named and numbers == [str(number + 1) for number in range(len(numbers))]

    def _holds_ages(self, column: int) -> bool:
        labels = [row.text(column) for row in self.body]
        return self.reading != "yearly" and are_ages(labels, self.reading, by_fleet="fleet" in self.roles)

    def _is_age(self, label: str) -> bool:
        return bool(age_of(label) or is_all_ages(label) or (self.reading in ("indices", "names") and span_of(label)))

    def _column(self, role: str, understands: Callable[[str], object], otherwise: list[int]) -> int | None:
        """The column headed `role`, or else one of `otherwise`, that holds such labels."""
        for index in [index for index, headed in enumerate(self.roles) if headed == role] + otherwise:
            good = [bool(understands(row.text(index))) for row in self.body]
            if self.data_headings and role == self.roles[index] == "age":  # an index without ages leaves it empty
                good = [is_age or is_missing(row.cell(index)) for is_age, row in zip(good, self.body, strict=True)]
            if (good[0] and 2 * sum(good) >= len(good)) or (
                self.lenient and (self.roles[index] == role or 2 * sum(good) > len(good))
            ):
                return index
        return None

    def _age_headings(self) -> dict[int, Values]:
        if self.reading == "names" or (self.reading == "indices" and are_spans(self.labels)):
            return {}
        found: dict[int, AgeLabel] = {}
        for index, label in enumerate(self.labels):
            if age := age_of(label):
                found[index] = age
            elif is_bare_plus(label) and index - 1 in found:
                found[index] = replace(found[index - 1], age=found[index - 1].age + 1, plus=True)
        has_age_column = self._column("age", self._is_age, []) is not None and not self.lenient and "year" in self.roles
        found = {index: age for index, age in found.items() if not has_age_column and self._is_of_ages(age, found)}
        one_block = len({age.age for age in found.values()}) == len(found) and all(
            age.is_plain or not age.prefix for age in found.values()
        )
        first = next(iter(found.values()), None)
        return {index: Values((first if one_block and first else age).prefix, age=age) for index, age in found.items()}

    def _is_of_ages(self, age: AgeLabel, numbered: dict[int, AgeLabel]) -> bool:
        """A doubtful heading is judged with the others that start like it."""
        if age.is_plain or self.reading == "ages":
            return True
        block = [
            self.labels[index] for index, other in numbered.items() if squeezed(other.prefix) == squeezed(age.prefix)
        ]
        return len(block) > 1 and are_ages(block, self.reading, by_fleet="fleet" in self.roles)

    @staticmethod
    def _counts_up(ages: dict[int, Values]) -> bool:
        numbers = [values.age.age for values in ages.values() if values.age]
        return numbers == list(range(numbers[0], numbers[0] + len(numbers)))

    def _name_column(self, candidates: list[int]) -> int | None:
        return next((index for index in candidates if self.roles[index] in (None, "year", "age")), None)

    def _value_columns(self, taken: set[int | None]) -> dict[int, Values]:
        def holds_data(index: int) -> bool:
            filled = [row.cell(index) for row in self.body[:_TYPE_ROWS] if not is_missing(row.cell(index))]
            return index not in taken and bool(self.labels[index]) and 2 * sum(map(is_number, filled)) >= len(filled)

        if named := [index for index, label in enumerate(self.labels) if squeezed(label) in self.data_headings]:
            return {index: Values(self.labels[index]) for index in named}
        for wanted in ("value", None, "effort", "fleet"):
            if found := [
                index
                for index, role in enumerate(self.roles)
                if role == wanted and (wanted == "value" or holds_data(index))
            ]:
                parts = [index for index in found if not is_total(self.labels[index])]
                return {index: Values(self.labels[index]) for index in (found if len(parts) < 2 else parts)}
        return {}


def _kind(year_column: int | None, age_column: int | None) -> Kind:
    """Of a table whose headings are neither years nor ages."""
    if age_column is None:
        return "series_by_year"
    return "by_age" if year_column is None else "long"


def _are_successive(years: list[int | None]) -> bool:
    """In either direction, and with few gaps."""
    known = [year for year in years if year]
    in_order = known in (sorted(set(known)), sorted(set(known), reverse=True))
    return len(known) == len(years) > 1 and in_order and max(known) - min(known) < 2 * len(known)
