"""The advice sheet in another language, from a catalogue of English phrases in reports/languages/.

A phrase may have blanks, `{}`. What fills one must itself be a number, a user's name, or another phrase. A sentence
that cannot be built wholly so stays in English: half a translation could change its meaning.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cache

import yaml

from yearclass.bundled import TEMPLATES

_SENTENCE_END = re.compile(r"(?<=[.!?]) (?=[A-Z(*\N{DAGGER}\ue000-\uf8ff])")
_NUMBER = re.compile(r"[-+\N{MINUS SIGN}]?\d[\d\N{NO-BREAK SPACE}]*(\.\d+)?(e[-+]?\d+)?")
# Years, ranges, signs, and the names of files and settings.
_SYMBOL = re.compile(r"[^A-Za-z .]*|[\w-]+([./_][\w-]+)+")
_FIRST_TOKEN = 0xE000  # private-use characters stand in for names, whose punctuation would mislead


class Language:
    """`names` are the user's own, and stay as they are. `missed` gathers the sentences left in English."""

    def __init__(self, code: str, names: Iterable[str] = ()) -> None:
        self.code, self.missed = code, list[str]()
        self._names = sorted(set(filter(None, names)), key=lambda name: (-len(name), name))
        self._known: dict[str, str | None] = {}

    def __call__(self, text: str) -> str:
        if self.code == "en" or not text.strip():
            return text
        tokens = {chr(_FIRST_TOKEN + i): name for i, name in enumerate(self._names) if not name.isalnum()}
        for token, name in tokens.items():
            text = re.sub(rf"(?<!\w){re.escape(name)}(?!\w)", token, text)
        restore = str.maketrans(tokens)
        sentences = []
        for sentence in [text] if self._whole(text) is not None else _SENTENCE_END.split(text):
            if (found := self._whole(sentence)) is None:
                self.missed.append(sentence.translate(restore))
            sentences.append(sentence if found is None else found)
        return " ".join(sentences).translate(restore)

    def number(self, text: str) -> str:
        return text if self.code == "en" else text.replace(".", ",")

    def _whole(self, text: str) -> str | None:
        if text not in self._known:
            self._known[text] = None  # a phrase cannot fill its own blank
            self._known[text] = self._translate(text)
        return self._known[text]

    def _translate(self, text: str) -> str | None:
        exact, patterns = _catalogue(self.code)
        if text in self._names:
            return text
        if text in exact:
            return exact[text]
        if _NUMBER.fullmatch(text):
            return self.number(text)
        if _SYMBOL.fullmatch(text):
            return text
        for pieces, translation in patterns:
            if text.startswith(pieces[0]) and text.endswith(pieces[-1]) and all(piece in text for piece in pieces):
                for blanks in self._fill(text[len(pieces[0]) :], pieces[1:]):
                    return translation.format(*blanks)
        if text[0].isupper() and (lower := self._whole(text[0].lower() + text[1:])):
            return lower[0].upper() + lower[1:]
        return None

    def _fill(self, text: str, pieces: tuple[str, ...]) -> Iterator[list[str]]:
        """Each way to read `text` as a blank before each of `pieces`."""
        piece, *rest = pieces
        ends = (
            [found.start() for found in re.finditer(f"(?={re.escape(piece)})", text)]
            if rest
            else [len(text) - len(piece)]
        )
        for end in ends:
            if end >= 0 and (blank := self._whole(text[:end])) is not None:
                for others in self._fill(text[end + len(piece) :], tuple(rest)) if rest else [[]]:
                    yield [blank, *others]


@cache
def _catalogue(code: str) -> tuple[dict[str, str], list[tuple[tuple[str, ...], str]]]:
    """The phrases without blanks, and those with, the most particular first."""
    text = (TEMPLATES / "languages" / f"{code}.yaml").read_text(encoding="utf-8")
    phrases = {english: _spaced(own) for english, own in yaml.load(text, yaml.BaseLoader).items()}
    patterns = sorted((english for english in phrases if "{}" in english), key=lambda one: -len(one.replace("{}", "")))
    return phrases, [(tuple(english.split("{}")), phrases[english]) for english in patterns]


def _spaced(text: str) -> str:
    """French sets a space before these marks, at which a line must not break."""
    return re.sub(r" (?=[:;%?!»])|(?<=«) ", "\N{NO-BREAK SPACE}", text)


ENGLISH = Language("en")
