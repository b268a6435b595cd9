"""The advice sheet in another language, from a catalogue of English phrases in reports/languages/.

A phrase may have blanks, and each blank says what can fill it; the catalogue's opening comment lists the kinds. A
sentence that cannot be built wholly so stays in English: half a translation could change its meaning.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import yaml

from yearclass.bundled import TEMPLATES
from yearclass.wording import capitalised

BLANK = re.compile(r"\{([a-z]*)\}")
PLACE = re.compile(r"\{(\d*)(:bare)?\}")  # of a blank, in a translation
_SENTENCE_END = re.compile(r"(?<=[.!?]) |(?<=\.\)) ")
_NUMBER = re.compile(r"[-+\N{MINUS SIGN}]?\d[\d\N{NO-BREAK SPACE}]*(\.\d+)?(e[-+]?\d+)?")
_SYMBOL = re.compile(r"[-+*\d\N{EN DASH}]+")  # ranges, plus groups, and the mark of an absent value
_PATH = re.compile(r"[^\s,;]*[./][^\s,;]*\w|(?:[^,;:]|:(?! ))+\.\w{1,5}")
_LITERAL = "\0"  # opens a user's words, so that no rule of grammar reaches them
_ARTICLE = re.compile(r"^(les? |la |l\N{RIGHT SINGLE QUOTATION MARK})")
_CONTRACTIONS = {("à", "le"): "au", ("à", "les"): "aux", ("de", "le"): "du", ("de", "les"): "des"}


@dataclass(frozen=True)
class _Pattern:
    """`pieces` are the English words around the blanks, whose `kinds` say what fills them."""

    pieces: tuple[str, ...]
    kinds: tuple[str, ...]
    translation: str

    def may_match(self, text: str) -> bool:
        return text.startswith(self.pieces[0]) and text.endswith(self.pieces[-1])

    def filled(self, blanks: list[str]) -> str:
        first, *rest = PLACE.split(self.translation)
        for turn, (number, bare, after) in enumerate(zip(rest[::3], rest[1::3], rest[2::3], strict=True)):
            blank = blanks[int(number or turn)]
            first = _joined(first, _ARTICLE.sub("", blank) if bare else blank) + after
        return first


class Language:
    """`names` are the user's own, and stay as they are. `missed` gathers the sentences left in English."""

    def __init__(self, code: str, names: Iterable[str | None] = ()) -> None:
        self.code, self.missed = code, list[str]()
        self._names = {name for name in names if name}
        self._known: dict[tuple[str, str], str | None] = {}

    def __call__(self, text: str) -> str:
        if self.code == "en" or not text.strip():
            return text
        parts, sentences = _SENTENCE_END.split(text), []
        while parts:
            # The longest run first, since a full stop may belong to a name.
            for count in range(len(parts), 0, -1):
                if found := self._sentence(" ".join(parts[:count])):
                    break
            if not found and parts[0]:
                self.missed.append(parts[0])
            sentences.append(found.replace(_LITERAL, "") if found else parts[0])
            del parts[:count]
        return " ".join(sentences)

    def number(self, text: str) -> str:
        return text if self.code == "en" else text.replace(".", ",")

    def _sentence(self, text: str) -> str | None:
        found = self._read("", text) or self._read("", text[:1].lower() + text[1:])
        return found and (found if text[0].islower() else capitalised(found))

    def _read(self, kind: str, text: str) -> str | None:
        if (kind, text) not in self._known:
            self._known[kind, text] = None  # a phrase cannot fill its own blank
            self._known[kind, text] = self._translate(kind, text) if text else None
        return self._known[kind, text]

    def _translate(self, kind: str, text: str) -> str | None:
        if kind in ("name", "path", "text"):
            return _LITERAL + text if self._is_literal(kind, text) else None
        if not kind and (_NUMBER.fullmatch(text) or _SYMBOL.fullmatch(text)):
            return self.number(text)
        if own := catalogue(self.code)[kind].get(text) if not BLANK.search(text) else None:
            return own
        for pattern in _patterns(self.code, kind):
            if pattern.may_match(text) and (
                blanks := self._fill(text[len(pattern.pieces[0]) :], pattern.kinds, pattern.pieces[1:])
            ):
                return pattern.filled(blanks)
        return None

    def _is_literal(self, kind: str, text: str) -> bool:
        if kind == "name":
            return text in self._names or text in map(capitalised, self._names)
        if text in self._names:
            return True
        return not _SENTENCE_END.search(text) and (kind == "text" or bool(_PATH.fullmatch(text)))

    def _fill(self, text: str, kinds: tuple[str, ...], pieces: tuple[str, ...]) -> list[str] | None:
        """The first way to read `text` as a blank before each of `pieces`. It ends with the last of them."""
        if len(pieces) == 1:
            blank = self._read(kinds[0], text.removesuffix(pieces[0])) if text.endswith(pieces[0]) else None
            return [blank] if blank else None
        end = 0
        while (end := text.find(pieces[0], end + 1)) > 0:
            if (blank := self._read(kinds[0], text[:end])) and (
                others := self._fill(text[end + len(pieces[0]) :], kinds[1:], pieces[1:])
            ):
                return [blank, *others]
        return None


@cache
def catalogue(code: str) -> dict[str, dict[str, str]]:
    """The phrases that fill each kind of blank. Those of `{}` are under the empty name."""
    text = (TEMPLATES / "languages" / f"{code}.yaml").read_text(encoding="utf-8")
    entries = yaml.load(text, yaml.BaseLoader)
    kinds = {key.strip("{}"): entries.pop(key) for key in list(entries) if isinstance(entries[key], dict)}
    return {
        kind: {english: _typeset(own) for english, own in phrases.items()}
        for kind, phrases in {"": entries, **kinds}.items()
    }


@cache
def _patterns(code: str, kind: str) -> list[_Pattern]:
    """The phrases with blanks, the most particular first."""
    split = ((BLANK.split(english), own) for english, own in catalogue(code)[kind].items())
    patterns = [_Pattern(tuple(parts[::2]), tuple(parts[1::2]), own) for parts, own in split if len(parts) > 1]
    return sorted(patterns, key=lambda pattern: -sum(map(len, pattern.pieces)))


def _typeset(text: str) -> str:
    """French sets a space before these marks, at which a line must not break."""
    spaced = re.sub(r" (?=[:;%?!»])|(?<=«) ", "\N{NO-BREAK SPACE}", text)
    return spaced.replace("'", "\N{RIGHT SINGLE QUOTATION MARK}")


def _joined(before: str, blank: str) -> str:
    """French merges a preposition with the article that follows: `à les âges` is `aux âges`."""
    start, space, preposition = before.removesuffix(" ").rpartition(" ")
    article, _, rest = blank.partition(" ")
    merged = _CONTRACTIONS.get((preposition.lower(), article))
    if not merged:
        return before + blank
    return f"{start}{space}{merged if preposition.islower() else capitalised(merged)} {rest}"


ENGLISH = Language("en")
