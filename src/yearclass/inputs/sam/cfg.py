"""The text of SAM's `model.cfg`, as entries that know their lines."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from yearclass.errors import InputError, Problems, at
from yearclass.files import read_text
from yearclass.models.state_space.model import UNUSED
from yearclass.wording import counted, listed

_MAX_BYTES = 2_000_000
_LARGEST_WHOLE = 100_000
_ENTRY = re.compile(r"\$\s*([\w.]*)")
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


class Word(NamedTuple):
    text: str
    line: int

    @property
    def number(self) -> float:
        """NaN if it is none."""
        return float(self.text) if _NUMBER.fullmatch(self.text) else math.nan


@dataclass(frozen=True)
class Entry:
    """The values below one `$name`, line by line."""

    name: str
    source: str
    line: int
    rows: list[list[Word]]

    @property
    def words(self) -> list[Word]:
        return [word for row in self.rows for word in row]

    def error(self, problem: str, line: int | None = None) -> InputError:
        return InputError(f"{at(self.source, line or self.line)}: `{self.name}` {problem}")

    def vector(self, count: int, meaning: str, *, or_one: bool = False) -> list[Word]:
        """With `or_one`, a single value stands for all."""
        words = self.words
        if or_one and len(words) == 1:
            return words * count
        if len(words) != count:
            raise self.error(f"has {counted(len(words), 'value')}. Give {count}: {meaning}.")
        return words

    def single(self) -> Word:
        return self.vector(1, "it takes one value")[0]

    def table(self, count: int | None, rows: str, width: int, columns: str) -> list[list[Word]]:
        """Of `count` rows, or of any number. `rows` and `columns` say what they stand for."""
        if count is not None and len(self.rows) != count:
            raise self.error(f"has {counted(len(self.rows), 'row')}. Give {count}: {rows}.")
        for row in self.rows:
            if len(row) != width:
                raise self.error(f"has a row of {counted(len(row), 'value')}. Give {width}: {columns}.", row[0].line)
        return self.rows

    def number(self, word: Word) -> float:
        if not math.isfinite(word.number):
            raise self.error(f"has `{word.text[:30]}`. Give a number.", word.line)
        return word.number

    def whole(self, word: Word) -> int:
        if not (0 <= word.number <= _LARGEST_WHOLE and word.number.is_integer()):
            raise self.error(f"has `{word.text[:30]}`. Give a whole number, from 0 to {_LARGEST_WHOLE}.", word.line)
        return int(word.number)

    def key(self, word: Word) -> int:
        if word.text == "NA":
            return UNUSED
        if not (UNUSED <= word.number <= _LARGEST_WHOLE and word.number.is_integer()):
            raise self.error(f"has `{word.text[:30]}`. Give a whole number from 0, or -1 or NA for none.", word.line)
        return int(word.number)

    def keys(self, words: Sequence[Word]) -> tuple[int, ...]:
        return tuple(self.key(word) for word in words)

    def share(self, word: Word) -> float:
        if not 0 <= word.number <= 1:
            raise self.error(f"has `{word.text[:30]}`. Give a share from 0 to 1.", word.line)
        return word.number

    def code(self, word: Word, known: Collection[int]) -> int:
        if word.number not in known:
            raise self.error(f"has `{word.text[:30]}`. Give {listed(map(str, known), 'or')}.", word.line)
        return int(word.number)

    def choice(self, word: Word, known: Collection[str]) -> str:
        text = word.text.strip("\"'")
        if text not in known:
            raise self.error(f"has `{word.text[:30]}`. Give {listed(known, 'or')}.", word.line)
        return text


@dataclass(frozen=True)
class Cfg:
    source: str
    entries: dict[str, Entry]
    has_comment: bool

    def given(self, name: str) -> Entry | None:
        """An empty entry is as good as an absent one."""
        entry = self.entries.get(name)
        return entry if entry and entry.rows else None

    def whole(self, name: str) -> int | None:
        entry = self.given(name)
        return entry.whole(entry.single()) if entry else None

    @property
    def fbar_ages(self) -> tuple[int, int] | None:
        entry = self.given("fbarRange")
        if entry is None:
            return None
        words = entry.vector(2, "the first and last age of mean F")
        first, last = map(entry.whole, words)
        if first > last:
            raise entry.error(f"is {first} to {last}. Give the younger age first.", words[0].line)
        return first, last

    @property
    def has_plus_group(self) -> bool:
        """Whether the stock's last age is one."""
        entry = self.given("maxAgePlusGroup")
        return entry is None or entry.code(entry.words[0], (0, 1)) == 1


def read_cfg(path: Path) -> Cfg:
    return parse_cfg(read_text(path, _MAX_BYTES), path.as_posix())


def parse_cfg(text: str, source: str) -> Cfg:
    lines = text.split("\n")
    if not any(line.lstrip().startswith("$") for line in lines):
        raise InputError(
            f"{at(source, 1)}: no line starts with `$`, so this is not a configuration of the R package "
            "stockassessment. One for the earlier ADMB program cannot be read. Save it from R with saveConf, or set "
            "tuning.sam.config to null and give the options in the settings."
        )
    entries: dict[str, Entry] = {}
    entry = None
    problems = Problems()
    for number, line in enumerate(lines, start=1):
        content = line.partition("#")[0].strip()
        if start := _ENTRY.match(content):
            entry = Entry(start[1], source, number, [])
            if entry.name in entries:
                problem = f"is already given on line {entries[entry.name].line}. Keep one of them."
                problems.add(*entry.error(problem).problems)
            entries.setdefault(entry.name, entry)
        elif content and entry:
            entry.rows.append([Word(word, number) for word in content.split()])
        elif content:
            problems.add(f"{at(source, number)}: this comes before the first `$` line. Start it with #, or remove it.")
        if problems.enough:
            break
    problems.raise_any()
    return Cfg(source, entries, has_comment=any(line.startswith("#") for line in lines))
