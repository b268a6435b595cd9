"""The rows of values below a Lowestoft header, however they are spaced and wrapped."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import chain

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.formats.lowestoft.lines import COMMA_NUMBER, MISSING, Line, value_of
from yearclass.messages import Message, plural, sentences
from yearclass.models.arrays import Array, IntArray
from yearclass.notes import Notes
from yearclass.wording import counted

_GROUPED_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?")
_SPACED_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(\s[0-9]{3})+([.,][0-9]*)?")


@dataclass(frozen=True)
class Block:
    """What a header promises of the rows below it. `columns` describes the `width` values of a row."""

    source: str
    width: int
    columns: Message
    years: IntArray | None

    def rows(self, lines: list[Line], notes: Notes) -> tuple[list[list[str]], list[int]]:
        """The values of each row, and the line on which each starts."""
        rows = self._split(self._with_thousands_joined(lines, notes), notes)
        starts = [line.number for line in lines]
        expected = 1 if self.years is None else len(self.years)
        parts, spare = divmod(len(rows), expected)
        if parts > 1 and not spare:
            shapes = {tuple(map(len, rows[i : i + parts])) for i in range(0, len(rows), parts)}
            if len(shapes) == 1 and sum(shapes.pop()) == self.width:
                notes.repair(
                    Message(
                        "{file}: each row runs over {count} lines, which were joined.", file=self.source, count=parts
                    )
                )
                rows = [list(chain(*rows[i : i + parts])) for i in range(0, len(rows), parts)]
                starts = starts[::parts]
        self._check_widths(rows, starts)
        return rows, starts

    def values(self, rows: list[list[str]], starts: list[int], notes: Notes) -> Array:
        """The rows as numbers, without surplus columns. NA and negative values are missing."""
        values = np.array([[value_of(token) for token in row] for row in rows])
        if np.isinf(values).any():
            line = starts[np.isinf(values).any(axis=1).argmax()]
            raise InputError(f"{at(self.source, line)}: a number is too large to be real. Correct it.")
        if self.years is not None:
            values = self._without_years(values, starts, notes)
        if surplus := values.shape[1] - self.width:
            notes.warn(self._surplus_note(surplus))
        values = values[:, : self.width]
        return np.where(values < 0, np.nan, values)

    def _surplus_note(self, surplus: int) -> Message:
        mismatch = plural(
            "{file}: the header gives {columns}, but rows have {count} more value.",
            "{file}: the header gives {columns}, but rows have {count} more values.",
            count=surplus,
            file=self.source,
            columns=self.columns,
        )
        outcome = plural(  # its two forms differ in other languages
            "The first {count} were read and the rest ignored.",
            "The first {count} were read and the rest ignored.",
            count=self.width,
        )
        return sentences(mismatch, outcome)

    def _with_thousands_joined(self, lines: list[Line], notes: Notes) -> list[Line]:
        """A space is inside a number if the rows have the right length only when it is."""
        if all(len(line.tokens) == self.width for line in lines):
            return lines
        for separators in (r"[\t;]+", r"[\t; ]+"):
            rows = [re.split(separators, line.text.partition("#")[0].strip(" \t;")) for line in lines]
            spaced = [field.strip() for row in rows for field in row if len(field.split()) > 1]
            if spaced and all(len(row) == self.width for row in rows) and all(map(_SPACED_THOUSANDS.fullmatch, spaced)):
                notes.repair(
                    Message("{file}: spaces inside numbers were read as marks of thousands.", file=self.source)
                )
                return [
                    Line(line.number, " ".join("".join(field.split()) for field in row))
                    for line, row in zip(lines, rows, strict=True)
                ]
        return lines

    def _split(self, lines: list[Line], notes: Notes) -> list[list[str]]:
        """Commas separate values, unless they can only be inside numbers."""
        inner = [line for line in lines if any(re.search(r"[0-9],[0-9]", word) for word in line.words)]
        fits = all(len(line.tokens) == self.width for line in lines)
        if not inner or fits or any(len(line.words) < self.width for line in lines) or self._ends_in_year(lines):
            return [line.tokens for line in lines]
        words = [word for line in lines for word in line.words if word.lower() not in MISSING]
        with_commas = [word for word in words if "," in word]
        if all(map(COMMA_NUMBER.fullmatch, words)) and not all(map(_GROUPED_THOUSANDS.fullmatch, with_commas)):
            notes.repair(Message("{file}: commas were read as decimal marks.", file=self.source))
            return [[word.replace(",", ".") for word in line.words] for line in lines]
        raise InputError(
            f"{at(self.source, inner[0].number)}: the comma in `{with_commas[0][:30]}` could mark decimals, "
            "thousands or a new value. Write decimals with a point, and thousands with no mark."
        )

    def _ends_in_year(self, lines: list[Line]) -> bool:
        labels = [] if self.years is None else [str(year) for year in self.years]
        return any(
            [line.tokens[end] for line in lines] == labels and {len(line.tokens) for line in lines} == {self.width + 1}
            for end in (0, -1)
        )

    def _check_widths(self, rows: list[list[str]], starts: list[int]) -> None:
        counts = Counter(map(len, rows))
        commonest = max(counts, key=lambda width: (counts[width], width == self.width))
        expected = max(self.width, commonest)
        wanted = f"the header gives {self.columns}" if expected == self.width else f"the other rows have {expected}"
        problems = []
        for row, line in zip(rows, starts, strict=True):
            if len(row) == expected:
                continue
            too_short = len(row) < expected
            remedy = "Add the missing value, or write NA." if too_short else "Remove the value that does not belong."
            problems.append(f"{at(self.source, line)}: {counted(len(row), 'value')}, but {wanted}. {remedy}")
        if problems:
            raise InputError(*problems[:5])

    def _without_years(self, values: Array, starts: list[int], notes: Notes) -> Array:
        assert self.years is not None
        for column, where in ((0, "starts"), (-1, "ends")):
            labels = values[:, column]
            spare = values.shape[1] > self.width
            if np.array_equal(labels, self.years) and spare:
                notes.repair(_year_not_read(self.source, where))
                values = np.delete(values, column, axis=1)
            elif len(labels) > 2 and _looks_like_years(labels, self.years):
                line = starts[int((labels != self.years).argmax())]
                remedy = "Make the years agree" if spare else "Remove the years, or add the missing column"
                raise InputError(
                    f"{at(self.source, line)}: each row {where} with what looks like a year ({labels[0]:g} to "
                    f"{labels[-1]:g}), but the header gives {self.years[0]}-{self.years[-1]} and "
                    f"{self.columns}. {remedy}."
                )
        return values


def _year_not_read(source: str, where: str) -> Message:
    if where == "starts":
        return Message("{file}: each row starts with its year, which was not read as data.", file=source)
    return Message("{file}: each row ends with its year, which was not read as data.", file=source)


def _looks_like_years(labels: Array, years: IntArray) -> bool:
    near = np.abs(labels - years.mean()) < 100 + len(years)
    return bool((near & (labels % 1 == 0)).mean() > 0.6 and (np.abs(np.diff(labels)) == 1).mean() > 0.5)
