"""What each language of the advice sheet needs besides its catalogue of translations."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Grammar:
    decimal_mark: str = "."
    semicolon: str = "; "
    articles: tuple[str, ...] = ()
    """Each with the space that follows it, if one does."""
    contractions: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """A preposition and an article, and the word that they make."""
    sound_changes: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """A word, a pattern for the start of the next, and what the word becomes there."""
    unbreakable_spaces: str | None = None
    """A pattern for the spaces at which a line must not break."""

    def without_article(self, phrase: str) -> str:
        for article in self.articles:
            if phrase.startswith(article):
                return phrase.removeprefix(article)
        return phrase

    def before_sound(self, word: str, following: str) -> str:
        if word not in self.sound_changes:
            return word
        sound, changed = self.sound_changes[word]
        return changed if re.match(sound, following, re.IGNORECASE) else word

    def typeset(self, translation: str) -> str:
        """A translator types plain spaces and apostrophes."""
        if self.unbreakable_spaces:
            translation = re.sub(self.unbreakable_spaces, "\N{NO-BREAK SPACE}", translation)
        return translation.replace("'", "\N{RIGHT SINGLE QUOTATION MARK}")


GRAMMARS = {
    "en": Grammar(),
    "es": Grammar(
        decimal_mark=",",
        articles=("el ", "la ", "los ", "las "),
        contractions={("a", "el"): "al", ("de", "el"): "del"},
        # "e índices" but "y hielo"; 8 and 11 are read "ocho" and "once"
        sound_changes={"y": (r"[ií]|h[ií](?![aeoáéó])", "e"), "o": (r"h?[oó]|8|11(?!\d)", "u")},
        unbreakable_spaces=r" (?=%)",
    ),
    "fr": Grammar(
        decimal_mark=",",
        semicolon="\N{NO-BREAK SPACE}; ",
        articles=("le ", "la ", "les ", "l\N{RIGHT SINGLE QUOTATION MARK}"),
        contractions={("à", "le"): "au", ("à", "les"): "aux", ("de", "le"): "du", ("de", "les"): "des"},
        unbreakable_spaces=r" (?=[:;%?!»])|(?<=«) ",
    ),
}
