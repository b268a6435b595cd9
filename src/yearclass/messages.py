"""Sentences that keep their template and values, so that they can be worded in any language when they are shown.

    Message("SSB is {ssb:whole} t in {years:spans}.", ssb=41_250.3, years=[2024, 2025])

A blank may name one of `wording.NUMBER_FORMATS`, a format of Python's such as `g`, or one of these:

    spans        years or ages as runs: 1957-1960 and 1978
    and, or      a list in words
    commas, semicolons, sentences    a list with that between its items
    capital      with a capital letter
    bare         without its article, in a language that gave it one

A value is a number, a user's own text, another message, or a list of those. Translations are gettext catalogues in
reports/languages/, which `make messages` brings up to date.
"""

import gettext
import io
import math
import re
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import PurePath
from string import Formatter
from typing import Any, Self, SupportsInt

from yearclass.bundled import TEMPLATES
from yearclass.grammar import GRAMMARS
from yearclass.wording import NUMBER_FORMATS, capitalised, formatted, runs

LANGUAGES = TEMPLATES / "languages"

_SEPARATORS = {"commas": ", ", "semicolons": "; ", "sentences": " "}
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+")
_OWN_WORDS = "\0"  # opens a user's text while a sentence is built, so that none of it is taken for an article


class Message(str):
    """As a string it is its English wording. Joining it to other text gives a plain string, which has no translation.

    The template must be a literal, for Babel to find it.
    """

    template: str
    values: dict[str, Any]
    plural_template: str | None
    context: str | None

    def __new__(cls, template: str, /, **values: Any) -> Self:
        return cls.build(template, values)

    @classmethod
    def build(
        cls, template: str, values: Mapping[str, Any], plural_template: str | None = None, context: str | None = None
    ) -> Self:
        plain = {name: _plain(value) for name, value in values.items()}
        english = template if plural_template is None or plain["count"] == 1 else plural_template
        message = str.__new__(cls, ENGLISH.fill(english, plain).replace(_OWN_WORDS, ""))
        message.template = template
        message.values = plain
        message.plural_template = plural_template
        message.context = context
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return self.build, (self.template, self.values, self.plural_template, self.context)


def plural(template: str, plural_template: str, /, *, count: int, **values: Any) -> Message:
    """A message whose form depends on `count`."""
    return Message.build(template, {"count": count, **values}, plural_template)


def in_context(context: str, template: str, /, **values: Any) -> Message:
    """A message whose English stands elsewhere with another meaning, such as `Catch` the heading and the verb."""
    return Message.build(template, values, context=context)


def sentences(*parts: Message | None) -> Message:
    """Whole sentences in a row. Any that is None is left out."""
    return Message.build("{parts:sentences}", {"parts": [part for part in parts if part is not None]})


def joined(parts: Iterable[str], separator: str = "semicolons") -> Message:
    """A list as one message. `separator` is a format for lists, such as `and`."""
    return Message.build(f"{{parts:{separator}}}", {"parts": parts})


def capital(message: Message) -> Message:
    return Message.build("{message:capital}", {"message": message})


def verbatim(text: str) -> Message:
    """Text that is the same in every language, such as a name or a symbol."""
    return Message.build("{text}", {"text": str(text)})


def named_ages(ages: Iterable[SupportsInt]) -> Message:
    distinct = sorted({int(age) for age in ages})
    return plural("age {ages:spans}", "ages {ages:spans}", count=len(distinct), ages=distinct)


def _plain(value: Any) -> Any:
    """As JSON can hold it."""
    if isinstance(value, Message) or value is None:
        return value
    if hasattr(value, "tolist"):  # NumPy's and pandas's types
        value = value.tolist()
    if isinstance(value, str):
        return str(value)
    if isinstance(value, int | float):
        return value
    if isinstance(value, Iterable):
        return [_plain(item) for item in value]
    return value.as_posix() if isinstance(value, PurePath) else str(value)


class _Untranslated(LookupError):
    pass


class Language:
    """Words messages. `missed` gathers those that it had to leave in English."""

    def __init__(self, code: str) -> None:
        self.code = code
        self._grammar = GRAMMARS[code]
        self.missed: list[str] = []

    def __call__(self, text: str) -> str:
        """A plain string is the user's own, and stays as it is."""
        if self.code == "en" or not isinstance(text, Message):
            return text
        if text.template == "{parts:sentences}":
            return " ".join(self(sentence) for sentence in text.values["parts"])
        try:
            translated = self._word(text)
        except _Untranslated:  # half a translation could change the meaning
            self.missed.append(text)
            return text
        if text[:1].isupper():
            translated = capitalised(translated)
        return translated.replace(_OWN_WORDS, "")

    def number(self, written: str) -> str:
        """A number as `wording` writes it, with this language's decimal mark."""
        return written.replace(".", self._grammar.decimal_mark)

    def fill(self, template: str, values: Mapping[str, Any]) -> str:
        text = ""
        for words, blank, form, _ in Formatter().parse(template):
            text += words if blank is None else self._followed_by(words, self._format(values[blank], form or ""))
        return text

    def _word(self, message: Message) -> str:
        if self.code == "en":
            return message
        return self.fill(self._translation(message), message.values)

    def _translation(self, message: Message) -> str:
        template = message.template
        if message.context is None and re.fullmatch(r"\{[\w:]+\}", template):  # one blank, and no words
            return template
        catalogue = _catalogue(self.code)
        if message.plural_template is not None:
            found = catalogue.ngettext(template, message.plural_template, message.values["count"])
        elif message.context is not None:
            found = catalogue.pgettext(message.context, template)
        else:
            found = catalogue.gettext(template)
        return self._grammar.typeset(found)

    def _format(self, value: Any, form: str) -> str:
        if form == "spans":
            return self._in_words(runs(value), "and")
        if form in ("and", "or"):
            return self._in_words([self._format(item, "") for item in value], form)
        if form in _SEPARATORS:
            items = [self._format(item, "") for item in value]
            return self._separator(form, items).join(items)
        if isinstance(value, str):
            return self._format_text(value, form)
        if form in NUMBER_FORMATS:
            return self.number(NUMBER_FORMATS[form](math.nan if value is None else value))
        if isinstance(value, float):
            return self.number(formatted(value, form or "g"))
        if isinstance(value, int):
            return self.number(format(value, form))
        raise TypeError(f"A message cannot write {value!r} as `{form}`.")

    def _format_text(self, value: str, form: str) -> str:
        text = self._word(value) if isinstance(value, Message) else _OWN_WORDS + value
        if form == "capital":
            return capitalised(text.removeprefix(_OWN_WORDS))
        if form == "bare":
            return self._grammar.without_article(text)
        if form:
            raise TypeError(f"A message cannot write the text {value!r} as `{form}`.")
        return text

    def _in_words(self, items: list[str], conjunction: str) -> str:
        if len(items) < 2:
            return "".join(items)
        if self.code != "en":
            conjunction = self._word(Message("and") if conjunction == "and" else Message("or"))
        return self._separator("commas", items).join(items[:-1]) + self._followed_by(f" {conjunction} ", items[-1])

    def _separator(self, form: str, items: list[str]) -> str:
        """Commas cannot part numbers that have decimal commas."""
        if form == "commas" and self._grammar.decimal_mark == "," and any(map(_DECIMAL_COMMA.fullmatch, items)):
            form = "semicolons"
        return self._grammar.semicolon if form == "semicolons" else _SEPARATORS[form]

    def _followed_by(self, words: str, blank: str) -> str:
        """The last of a template's words may merge with what fills the next blank, or change before its sound."""
        if not words.endswith(" "):
            return words + blank
        start, space, last = words.removesuffix(" ").rpartition(" ")
        article, _, rest = blank.partition(" ")
        if merged := self._grammar.contractions.get((last.lower(), article)):
            return f"{start}{space}{merged if last.islower() else capitalised(merged)} {rest}"
        return f"{start}{space}{self._grammar.before_sound(last, blank.lstrip(_OWN_WORDS))} {blank}"


class _NoTranslation(gettext.NullTranslations):
    """gettext would hand back the English, which could not be told from a translation that is spelt alike."""

    def gettext(self, message: str) -> str:
        raise _Untranslated(message)

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        raise _Untranslated(msgid1)

    def pgettext(self, context: str, message: str) -> str:
        raise _Untranslated(message)


@cache
def _catalogue(code: str) -> gettext.GNUTranslations:
    """Compiled in memory, so that there is no compiled copy to fall out of date."""
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = io.BytesIO()
    with (LANGUAGES / f"{code}.po").open("rb") as source:
        catalogue = read_po(source)
    for entry in list(catalogue):
        forms = entry.string if isinstance(entry.string, list | tuple) else [entry.string]
        if entry.id and (entry.fuzzy or not all(forms)):  # Babel would fill a gap with the English
            catalogue.delete(entry.id if isinstance(entry.id, str) else entry.id[0], entry.context)
    write_mo(compiled, catalogue)
    compiled.seek(0)
    translations = gettext.GNUTranslations(compiled)
    translations.add_fallback(_NoTranslation())
    return translations


ENGLISH = Language("en")
