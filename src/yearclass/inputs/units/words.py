"""Units as people write them, in a name, a title or a heading."""

import re

from yearclass.inputs.formats.tables.labels import folded
from yearclass.messages import in_context

_POUND = 0.45359237  # kg

# What turns each unit into thousands of fish, kg or tonnes. Only some of them can be given in `data.units`.
TO_STANDARD = {
    "numbers": {
        "ones": 1e-3,
        "hundreds": 0.1,
        "thousands": 1.0,
        "ten_thousands": 10.0,
        "hundred_thousands": 100.0,
        "millions": 1e3,
        "billions": 1e6,
    },
    "weights": {"g": 1e-3, "kg": 1.0, "lb": _POUND, "tonnes": 1e3},
    "totals": {
        "kg": 1e-3,
        "tonnes": 1.0,
        "thousand_tonnes": 1e3,
        "million_tonnes": 1e6,
        "lb": _POUND / 1e3,
        "thousand_lb": _POUND,
        "million_lb": _POUND * 1e3,
    },
}
UNIT_NAMES = {
    "ones": in_context("unit of a file", "ones"),
    "hundreds": in_context("unit of a file", "hundreds"),
    "thousands": in_context("unit of a file", "thousands"),
    "ten_thousands": in_context("unit of a file", "tens of thousands"),
    "hundred_thousands": in_context("unit of a file", "hundreds of thousands"),
    "millions": in_context("unit of a file", "millions"),
    "billions": in_context("unit of a file", "billions"),
    "g": in_context("unit of a file", "g"),
    "kg": in_context("unit of a file", "kg"),
    "lb": in_context("unit of a file", "pounds"),
    "thousand_lb": in_context("unit of a file", "thousand pounds"),
    "million_lb": in_context("unit of a file", "million pounds"),
    "tonnes": in_context("unit of a file", "tonnes"),
    "thousand_tonnes": in_context("unit of a file", "thousand tonnes"),
    "million_tonnes": in_context("unit of a file", "million tonnes"),
}

_LONGEST_TEXT = 300
_NUMBERS_BY_POWER = {
    0: "ones",
    2: "hundreds",
    3: "thousands",
    4: "ten_thousands",
    5: "hundred_thousands",
    6: "millions",
    9: "billions",
}
_TOTALS_BY_POWER = {
    "kg": {0: "kg", 3: "tonnes", 6: "thousand_tonnes"},
    "tonnes": {0: "tonnes", 3: "thousand_tonnes", 6: "million_tonnes"},
    "lb": {0: "lb", 3: "thousand_lb", 6: "million_lb"},
}


def _any_word(words: str) -> re.Pattern[str]:
    """Digits and underscores may touch a word, as in `weca_g`. Japanese has no spaces between words."""
    return re.compile(rf"(?<![a-zа-я])(?:{folded(words)})(?![a-zа-я])")  # noqa: RUF001


# The longer phrases come first, since they hold the shorter ones.
_POWER_WORDS = [
    (_any_word("hundreds? (of )?thousands?|centaines de milliers|十万"), 5),
    (_any_word("tens? (of )?thousands?|dizaines de milliers"), 4),
    (_any_word("billions?|milliards?|milliarden|miles de millones|thousands? (of )?millions?|十億"), 9),
    (_any_word("mill?ions?|millón|millones|milhões|milhão|milioni|millionen|mill?joen(en)?|mill?[ij]oner|"
               "milljónir|mio|mill(?=[.)])|mln|млн|百万"), 6),
    (_any_word("thousands?|thous|milliers?|mille|miles|millares|milhares|migliaia|tausend|tsd|duizend(en|tallen)?|"
               "tusen|tusinde?|tusental|þúsund(ir|um)?|тыс|千"), 3),
    (_any_word("hundreds|centaines|cientos"), 2),
    (_any_word("万"), 4),
]  # fmt: skip
_SINGLE_FISH = _any_word(
    "ones|single (fish|individuals)|individuals|individus|individuos|individui|in units|en unités|en unidades|"
    "absolute numbers|stück"
)
_MASS_WORDS = [
    (_any_word("kt|ktonnes?|kilotonnes?|kilotons?"), "tonnes", 3),
    (_any_word("kgs?|kilos?|kilogram(s|mes?|m|os?)?|quilogramas?|chilogrammi|кг|キログラム"), "kg", 0),
    (_any_word("tonnes?|tons?|toneladas?|tonnellate|tonnen|tonn|тонн|トン"), "tonnes", 0),
    (_any_word("grams?|gramm(es?|i)?|gramos?|gramas?|グラム"), "g", 0),
    (_any_word("lbs?|pounds"), "lb", 0),
]
# A letter alone may be part of an area's name, as in `7.g`, so it counts only where a unit is expected.
_MASS_LETTERS = {"g": "g", "gr": "g", "t": "tonnes", "mt": "tonnes"}
_MASS_LETTER = re.compile(
    r"(?:^|(?<![0-9])[(\[:=]|\b(?:in|en|em|de|of) |000s?|(?:thousand|million)s? |"
    r"(?:weights?|wt|we[a-z]{2,4}|wcatch|wstock|waa|[cs]w|age|poids|pesos?|catch|landings|discards|stock|ton|totals?)"
    r"[ ,.-]) ?(gr?|m?t)\.? ?(?:$|[)\],;/]|\. )"
)
# The old VPA programs write thousands as `Numbers*10**-3`.
_POWER_OF_TEN = re.compile(
    r"(?<![0-9.])(?:10 ?(?:\^|\*\*|e) ?[-+]?|(?<=[x*] )10-|(?<=[x*])10-|"
    r"1(?:\.0)?e\+?0?|(?<![a-z])ne(?=[369]))([0-9])(?![0-9])"
)
_ZEROS = re.compile(
    r"(?:^|[(\[:=*'\N{RIGHT SINGLE QUOTATION MARK}\N{MULTIPLICATION SIGN}]|\b(?:in|en|em|of|x)|(?<=[a-z]{3}) ) ?"
    r"(?<![0-9]['\N{RIGHT SINGLE QUOTATION MARK}])(?:1((?:[ ,.']?0){3,9})|((?:[ ,.']?000){1,3}))(?![0-9]|[.,][0-9])"
)
_SUPERSCRIPTS = {ord(raised): f"^{digit}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_OF_EFFORT = _any_word("effort|hours?|days?|hooks?|kw|heures|jours|esfuerzo")
_PLACE_OF_UNIT = re.compile(
    r"[(\[][^)\]]{1,40}[)\]]|\b(?:in|en|em|i|x|units?|unites?|unidad(?:es)?)\b(?:[ :=]+[^ (\[]+){1,3}|"
    r"\S*000\S*(?: \S+)?|\b(?:thousands|millions|milliers|miles|millones) (?:of|de) \S+"
)
_IN = re.compile(r"\b(in|en|em|x) *$")


def unit_in(text: str, kind: str) -> str | None:
    """The unit that a text states for `numbers`, `weights` or `totals`, as a key of `TO_STANDARD`."""
    phrases = [_prepared(phrase) for phrase in re.split(r"(?<!\d);|(?= and | et | y )", text[:_LONGEST_TEXT])]
    units = (_unit_of_phrase(phrase, kind) for phrase in phrases if not _OF_EFFORT.search(phrase))
    return next((unit for unit in units if unit in TO_STANDARD.get(kind, {})), None)


def states_plainly(text: str, kind: str, unit: str) -> bool:
    """Whether the unit stands where units do, as in `Catch (millions)`, and not in a remark on `2 million fish`."""
    text = _prepared(text[:_LONGEST_TEXT])
    places = [found[0] for found in _PLACE_OF_UNIT.finditer(text)]
    places += [part for part in re.split(r"[,;:|](?![0-9])| - ", text) if len(part.split()) <= 2]
    if unit != "ones":  # `Numbers of individuals` may only mean that they are not tonnes
        places.append(" ".join(text.split()[-1 if kind == "numbers" else -2 :]))
    return any(unit_in(place, kind) == unit for place in places)


def without_unit_words(name: str) -> str:
    """`weca` for `weca_g`, and `catch at age` for `catch at age in millions`."""
    words = _prepared(name).split()
    for count in (3, 2, 1):
        if len(words) > count and all(_is_unit_word(word) for word in words[-count:]):
            return _IN.sub("", " ".join(words[:-count])).strip()
    return name


def _is_unit_word(word: str) -> bool:
    return not re.search(r"[(\[]", word) and any(unit_in(word, kind) for kind in TO_STANDARD) and word != "1"


def _prepared(text: str) -> str:
    return " ".join(folded(text.translate(_SUPERSCRIPTS)).replace("_", " ").split()).strip('"#, ')


def _unit_of_phrase(phrase: str, kind: str) -> str | None:
    power = _power_of_ten(phrase)
    mass, power_of_mass = _mass(phrase)
    if kind == "weights":  # tonnes in a title are those of the catch
        return mass if mass != "tonnes" or phrase.isalpha() else None
    if kind == "totals":
        return _TOTALS_BY_POWER.get(mass or "", {}).get((power or 0) + power_of_mass)
    if power is None and (phrase == "1" or _SINGLE_FISH.search(phrase)):
        return "ones"
    if power is None or re.search(r"(thousands?|000s?|milliers|miles) (of |de )?(t|tonnes?|tons?|toneladas)\b", phrase):
        return None
    return _NUMBERS_BY_POWER.get(power)


def _power_of_ten(phrase: str) -> int | None:
    phrase = re.sub(r"[0-9] ?(nautical )?miles", "", phrase)
    for words, power in _POWER_WORDS:
        if found := words.search(phrase):
            multiple = re.search(r"(?<![0-9])1(0{1,3})s? ?(of )?$", phrase[: found.start()])  # as in `100 thousands`
            return power + (len(multiple[1]) if multiple else 0)
    if found := _POWER_OF_TEN.search(phrase):
        return int(found[1])
    if found := _ZEROS.search(phrase):
        return (found[1] or found[2]).count("0")
    return None


def _mass(phrase: str) -> tuple[str | None, int]:
    """With the power of ten that is part of the word, as in `kt`."""
    for words, mass, power in _MASS_WORDS:
        if words.search(phrase):
            return mass, power
    letter = _MASS_LETTER.search(_POWER_OF_TEN.sub("000", phrase))
    return (_MASS_LETTERS[letter[1]] if letter else None), 0
