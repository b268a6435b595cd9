"""The lines of a Lowestoft file, as words and numbers."""

import re
from dataclasses import dataclass
from functools import cached_property

from yearclass.errors import InputError, at

_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][-+]?[0-9]{1,3})?")
COMMA_NUMBER = re.compile(r"[-+]?[0-9]+(,[0-9]+)?([eE][-+]?[0-9]{1,3})?")
MISSING = frozenset({"na", "nan", "n/a"})


@dataclass(frozen=True)
class Line:
    number: int
    text: str

    @cached_property
    def words(self) -> list[str]:
        """The line split at white space and semicolons, without its comment."""
        return self.text.partition("#")[0].replace(";", " ").replace('"', " ").split()

    @cached_property
    def tokens(self) -> list[str]:
        return " ".join(self.words).replace(",", " ").split()

    @cached_property
    def is_numeric(self) -> bool:
        return bool(self.tokens) and all(map(is_value, self.tokens))


def numbered(text: str) -> list[Line]:
    return [Line(number, line) for number, line in enumerate(text.split("\n"), start=1)]


def header_numbers(line: Line, count: int, what: str, source: str) -> list[float]:
    """The first `count` numbers of a header line."""
    tokens = line.tokens
    if len(tokens) > count and len(line.words) == count and all(map(COMMA_NUMBER.fullmatch, line.words)):
        tokens = [word.replace(",", ".") for word in line.words]
    if len(tokens) < count or not all(map(_NUMBER.fullmatch, tokens[:count])):
        raise InputError(
            f"{at(source, line.number)}: expected {what}, but found `{line.text.strip()[:60]}`. Correct the header."
        )
    return [value_of(token) for token in tokens[:count]]


def header_integers(line: Line, count: int, what: str, source: str) -> list[int]:
    numbers = header_numbers(line, count, what, source)
    if not all(number.is_integer() and abs(number) < 1e15 for number in numbers):
        raise InputError(f"{at(source, line.number)}: {what} must be whole numbers. Correct the header.")
    return [int(number) for number in numbers]


def mistyped(line: Line, source: str) -> InputError:
    """The error for a row of data that holds something other than numbers."""
    token = next(token for token in line.tokens if not is_value(token))
    return InputError(
        f"{at(source, line.number)}: `{token[:30]}` is not a number. Correct it, write NA for a missing value, "
        "or start a comment with #."
    )


def is_value(token: str) -> bool:
    return token.lower() in MISSING or _NUMBER.fullmatch(token) is not None


def value_of(token: str) -> float:
    lower = token.lower()
    return float("nan") if lower in MISSING else float(lower.replace("d", "e"))


def title_and_body(text: str) -> tuple[str, list[Line]]:
    """Line 1 is the title, even if empty. Blank lines and comments below it are dropped."""
    first, *rest = numbered(text)
    return line_as_title(first), [line for line in rest if line.tokens]


def line_as_title(line: Line) -> str:
    return " ".join(line.text.replace('"', "").strip(" \t,;").split())


def line_as_name(line: Line) -> str:
    """Without the quotes that enclose all of it, or the empty cells that a spreadsheet adds."""
    name = re.sub(r'(?<=[,;])""(?=[,;]|\s*$)', "", line.text).strip(" \t,;")
    if enclosed := re.fullmatch(r'"((?:[^"]|"")*)"', name):
        name = enclosed[1].replace('""', '"').strip(" \t,;")
    return " ".join(name.split())
