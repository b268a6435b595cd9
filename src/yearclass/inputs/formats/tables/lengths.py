"""Tells a table by length, which would otherwise pass for one by age."""

import re
from collections.abc import Sequence

from yearclass.errors import InputError
from yearclass.inputs.formats.tables.grid import Row
from yearclass.inputs.formats.tables.labels import age_of, folded, role_of, squeezed, without_unit, words_in, year_of
from yearclass.inputs.formats.tables.numbers import is_number
from yearclass.inputs.places import on_line
from yearclass.messages import Message

_LENGTH = folded(
    "lengths?|lngt|lgth|len|sizes?|longueurs?|tailles?|tallas?|longitud|comprimentos?|lunghezza|taglia|länge|laenge|"
    "lengte|lengde?|längd|længde|długość|длина|体長|尾叉長|全長"
)
_KIND = "fork|total|standard|carapace|class(es?)?|clases?|classi|klasse|groups?|bins?|cat|mid|lower|fish|de|di|en|in"
_HEADING = re.compile(rf"({_KIND})*({_LENGTH}|fl|tl|lt|ljfl|cm|mm)({_KIND}|totale|cm|mm)*")
_CLASS = re.compile(
    rf"(?P<word>({_LENGTH})([ _.]?({_KIND}))*|fl|tl|l|x)?[ _.<>\[(]*"
    r"(?P<size>[0-9]{1,4})([.,][0-9]+)?(?P<rest>.*)"
)
_UPPER_LIMIT = re.compile(r" ?[-\N{EN DASH}_;,] ?(?P<size>[0-9]{1,3})([.,][0-9]+)?[)\]\[]?")
_UNIT = re.compile(r"(?<![a-z])(cm|mm)[ +)\]]*$")
_TITLE = re.compile(
    rf"\b(at|by|par|aux?|en|por|per|nach) ({_LENGTH})\b|\b({_LENGTH}) ?(freq|distrib|comp|class)|\blfds?\b|"
    rf"(frequences?|distribucion|distribution|composicion) (de|en) ({_LENGTH})"
)
_OLDEST_LIKELY_AGE = 15
_OLDEST_LIKELY_FIRST_AGE = 3


class LengthError(InputError):
    """The table is by length."""


def refuse_lengths(header: Row, body: list[Row], source: str) -> None:
    """If a heading says length and none says age, or the labels along a side are classes of length."""
    headings = [header.text(index) for index in range(header.width)]
    if any(role_of(heading) == "age" for heading in headings):
        columns = [index for index, heading in enumerate(headings) if role_of(heading) == "age"]
        ages = (folded(row.text(columns[0])) for row in body)
        label = next(filter(_UNIT.search, ages), None) or _length_class(headings)
    else:
        label = _length_heading(headings, body) or _length_class(headings)
        for index in range(min(3, header.width)):
            label = label or _length_class([row.text(index) for row in body])
    if label:
        raise _length_error(label, source, header.line)


def refuse_by_title(captions: Sequence[str], labels: Sequence[int], source: str, line: int) -> None:
    """A title may only tell how the ages were found, so the `labels` must also be unlike ages."""
    unlike_ages = labels and (min(labels) > _OLDEST_LIKELY_FIRST_AGE or max(labels) > 2 * _OLDEST_LIKELY_AGE)
    if unlike_ages and (title := next(filter(_says_length, captions), None)):
        raise _length_error(title.strip(" \t,;#"), source, line)


def _says_length(title: str) -> bool:
    """Whether a title or a file's name speaks of numbers by length, and not of ages."""
    words = words_in(title)
    if any(role_of(word) == "age" for word in words):
        return False
    return bool(_TITLE.search(" ".join(words)) or _HEADING.fullmatch("".join(words)))


def _length_error(label: str, source: str, line: int) -> LengthError:
    return LengthError(
        Message(
            "{place}: `{label}` marks a table by length, and yearclass needs ages. Convert the lengths to ages first, "
            "with an age-length key or by slicing.",
            place=on_line(source, line),
            label=label[:60],
        )
    )


def _length_heading(headings: list[str], body: list[Row]) -> str | None:
    """Beside one row a year, a column of lengths is a mean, and labels nothing."""
    for index, heading in enumerate(headings):
        halves = re.split(r"[/\\]", without_unit(heading))  # a corner may read `Year / length`
        if not any(_HEADING.fullmatch(squeezed(half)) for half in halves) or any(map(_names_age, halves)):
            continue
        labels = [row.text(index) for row in body]
        if all(map(year_of, labels)) and any(map(is_number, headings)):
            return heading
        if any(re.match(r"[\[(<]?[0-9]", label) for label in labels) and not _is_yearly(body):
            return heading
    return None


def _names_age(label: str) -> bool:
    return role_of(label) == "age"


def _is_yearly(body: list[Row]) -> bool:
    """Whether there is one row for each year of each named series."""
    for index in range(3):
        if all(year_of(row.text(index)) for row in body):
            keys = {(row.text(index), *(cell for cell in row.cells if _is_name(cell))) for row in body}
            return len(keys) == len(body)
    return False


def _is_name(cell: object) -> bool:
    return isinstance(cell, str) and cell[:1].isalpha() and cell.lower() not in ("na", "nan")


def _length_class(labels: list[str]) -> str | None:
    """The first of several labels such as `20cm`, `len20`, `L20` or `20-25`."""
    named, lettered, ranges = [], {}, {}
    for label in dict.fromkeys(labels):
        found = _CLASS.fullmatch(folded(label))
        if found is None or year_of(label) or (is_number(label) and not found["rest"]):
            continue
        if _UNIT.search(found["rest"]) or (found["word"] not in (None, "l", "x", "fl", "tl") and age_of(label)):
            named.append(label)
        elif found["word"] in ("l", "fl", "tl"):
            lettered[label] = int(found["size"])
        elif upper := _UPPER_LIMIT.fullmatch(found["rest"]):
            ranges[label] = int(upper["size"]) if "," not in found["rest"] or label[0] in "[(" else 0
    if len(named) > 1:
        return named[0]
    if len(lettered) > 1 and min(lettered.values()) > _OLDEST_LIKELY_FIRST_AGE:  # L1 and L2 may be landings, or lines
        return next(iter(lettered))
    if len(ranges) > 1 and max(ranges.values()) > _OLDEST_LIKELY_AGE:
        return next(iter(ranges))
    return None
