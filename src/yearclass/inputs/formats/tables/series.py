"""Tells the name of a series from an age, in a table that may hold either."""

import re
from collections.abc import Sequence
from typing import Literal, TypeAlias

from yearclass.inputs.formats.tables.labels import AgeLabel, age_of, folded, is_age_word, squeezed, words_in
from yearclass.inputs.records import MAX_AGE, Follows

# How to read a label with a number in it. `ages` and `names` are the user's choice. The others follow from the
# quantity: one that is `at_age`, one that is `yearly`, or `indices`, which may be either.
Reading: TypeAlias = Literal["ages", "names", "at_age", "yearly", "indices"]

_COUNTS = frozenset({"a", "g", "n", "no", "nb", "num", "number", "numbers", "nombre", "abundance"})
_OLDEST_LIKELY_FIRST_AGE = 9
_MEASURES: dict[Literal["ssb", "biomass", "numbers"], re.Pattern[str]] = {
    "ssb": re.compile(r"ssb|spawn.*|feconde|reproduct.*"),
    "biomass": re.compile(r"biomas+[ae]?|bio|t?s?b|weight|wt|poids|peso|kg|tonnes?"),
    "numbers": re.compile(r"n|nos?|nb|num|numbers?|nombres?|numeros?|abundance|abondance|abundancia|effectifs?"),
}
_SPAN = re.compile(
    r"(?P<before>[^0-9]*|.*[^0-9a-z][a-z]{3,}[ _]?)(?P<first>[0-9]{1,2})"
    r"(?: ?(?:[-\N{EN DASH}:_]|to|a) ?(?P<last>[0-9]{1,2}))? ?(?P<plus>\+|_?plus|and older|et plus)?(?P<after>[^0-9]*)"
)


def are_ages(labels: Sequence[str], reading: Reading, *, by_fleet: bool = False) -> bool:
    """Whether the numbered labels along one side of a table are ages. If it is `by_fleet`, its series have names."""
    ages = [age for age in map(age_of, dict.fromkeys(labels)) if age]
    if reading in ("ages", "names") or not ages:
        return reading == "ages"
    if reading == "indices" and are_spans(labels):
        return False
    if any(age.is_plain for age in ages):
        return True
    if reading == "at_age":
        return min(age.age for age in ages) <= _OLDEST_LIKELY_FIRST_AGE
    if reading == "yearly":
        return False
    return is_run(ages) and (by_fleet or squeezed(ages[0].prefix) in _COUNTS)


def is_run(ages: Sequence[AgeLabel]) -> bool:
    """Whether several labels have one text before numbers that count up, as ages would."""
    numbers = sorted(age.age for age in ages if age.prefix == ages[0].prefix)
    counts_up = numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    return len(numbers) > 1 and counts_up and numbers[0] <= _OLDEST_LIKELY_FIRST_AGE


def are_spans(labels: Sequence[str]) -> bool:
    """Whether some labels cover several ages, and none is a single age, as beside the plus group of `N1, N2, N3+`."""
    spans = {label for label in set(labels) if span_of(label)}
    prefixes = {age.prefix for age in map(age_of, spans) if age}
    others = [age for age in map(age_of, set(labels) - spans) if age]
    return bool(spans) and not any(age.is_plain or age.prefix in prefixes for age in others)


def span_of(label: str) -> tuple[int, int | None] | None:
    """The first and last age of `Ages 3-6`, `B4+` or `CPUE (age 2+)`. An open end is None."""
    found = _SPAN.fullmatch(folded(label))
    if found is None or not (found["last"] or found["plus"]):
        return None
    first, last = int(found["first"]), int(found["last"] or MAX_AGE)
    before, after = words_in(found["before"])[-1:], words_in(found["after"])[:1]
    of_ages = any(map(is_age_word, before + after)) or not before + after or measure_of(" ".join(before))
    if first > last or not (of_ages or found["plus"]):  # `GSA 17-18` are areas
        return None
    return first, None if found["plus"] else last


def measure_of(text: str) -> Literal["ssb", "biomass", "numbers"] | None:
    words = words_in(text)
    return next((measure for measure, named in _MEASURES.items() if any(map(named.fullmatch, words))), None)


def follows(span: tuple[int, int | None], name: str, captions: Sequence[str]) -> Follows:
    """A measure that is not in the series' own `name` or heading is a guess, though the `captions` may inform it."""
    if measure := measure_of(name):
        return Follows(measure, span)
    return Follows(next(filter(None, map(measure_of, captions)), "biomass"), span, guessed=True)
