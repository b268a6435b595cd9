"""Whether a text file may have been read in the wrong code page, and which others would suit it."""

import re
import unicodedata
from pathlib import Path

from yearclass.files import decoded, is_unicode
from yearclass.inputs.places import on_line
from yearclass.messages import Message, sentences
from yearclass.notes import Notes

_SETTING = "data.encoding"
_UNREADABLE = "\N{REPLACEMENT CHARACTER}"
_MOST_WORDS = 200
_MOST_OFFERED = 6

# The accented letters of French, Spanish, Portuguese, Italian and Catalan, German, the Nordic languages and Icelandic.
_ALPHABETS = ("àâæçéèêëîïôœùûü", "áéíñóúü", "áâãàçéêíóôõú", "àçèéìíïòóùúü", "äöüßé", "åäæöøé", "áðéíóúýþæöø")
_SIGNS = "°µ²³±×÷©®™€£§ºª½¼¾‰·•«»“”„‘’´–—…¿¡\xa0"  # noqa: RUF001
_SIGNS_IN_A_WORD = re.compile(r"[^\W\d_][’´·\xa0][^\W\d_]|[^\W\d_][–—][A-Z]|[nN][°º]")  # noqa: RUF001
_TURKISH_OR_ICELANDIC = set("ýþðÝÞÐ")  # Windows-1254 has its own letters in their places
_ICELANDIC = set("áéíóúæø")

# Each with the scripts that it is used for, as the names of their characters begin.
_CODE_PAGES = {
    "cp932": ("CJK", "HIRAGANA", "KATAKANA"),
    "cp949": ("HANGUL",),
    "gbk": ("CJK",),
    "cp1251": ("CYRILLIC",),
    "cp1253": ("GREEK",),
    "cp1254": ("LATIN",),
    "cp1250": ("LATIN",),
    "cp850": ("LATIN",),
    "mac_roman": ("LATIN",),
    "cp866": ("CYRILLIC",),
    "cp950": ("CJK",),
    "euc_jp": ("CJK", "HIRAGANA", "KATAKANA"),
    "koi8_r": ("CYRILLIC",),
    "cp1257": ("LATIN",),
}


def doubt_of_encoding(content: bytes, path: Path, encoding: str | None) -> Notes:
    notes = Notes()
    if is_unicode(content):
        return notes
    text = decoded(content, encoding)
    word = (
        _odd_word(text) if encoding is None else next(iter(re.findall(rf"\w*{_UNREADABLE}\w*", text[:200_000])), None)
    )
    if word is None:
        return notes
    line = text[: text.index(word)].replace("\r\n", "\n").replace("\r", "\n").count("\n") + 1
    doubt = Message(
        "{place}: “{word}” looks garbled, so the file may not be in {encoding}. Give its encoding, or save it as "
        "UTF-8.",
        place=on_line(path.as_posix(), line),
        word=word[:40],
        encoding=encoding or "Windows-1252",
    )
    readings = _other_readings(content)
    offer = Message("It may be in {readings:or}.", readings=readings) if readings else None
    notes.warn(sentences(doubt, offer), _SETTING)
    return notes


def _foreign_words(text: str) -> list[str]:
    """Runs of letters with anything in them that is not ASCII."""
    words = re.findall(r"[^\x00-@\[-`{-\x7f]+", text)
    return list(dict.fromkeys(word for word in words if not word.isascii()))[:_MOST_WORDS]


def _odd_word(text: str) -> str | None:
    """The first that no western European would have written."""
    words = _foreign_words(text)
    may_be_turkish = not _ICELANDIC & set("".join(words).lower())
    for word in words:
        if not _is_western(word) or (may_be_turkish and _TURKISH_OR_ICELANDIC & set(word)):
            return word
    return None


def _is_western(word: str) -> bool:
    for piece in _SIGNS_IN_A_WORD.sub(" ", word).split(" "):
        letters = piece.strip(_SIGNS)
        accented = {letter.lower() for letter in letters if not letter.isascii()}
        if not any(accented <= set(alphabet) for alphabet in _ALPHABETS):
            return False
        if len(re.findall(r"[^\x00-\x7f\xa0]", piece)) > 2 and not re.search("[A-Za-z]", piece):
            return False
        if re.search(r"[^\x00-\x7f]{4}", letters) or _has_stray_capital(letters):
            return False
    return True


def _has_stray_capital(word: str) -> bool:
    for before, letter in zip(word, word[1:], strict=False):  # noqa: RUF007
        if before.islower() and letter.isupper() and not letter.isascii():
            return True
    return False


def _other_readings(content: bytes) -> list[Message]:
    """The code pages in which the file's words are those of one script, each with the first of them."""
    first_in: dict[str, str] = {}
    for name, scripts in _CODE_PAGES.items():
        words = _foreign_words(content[:200_000].decode(name, errors="replace"))
        if words and all(_is_written_in(word, scripts) for word in words):
            first_in.setdefault(words[0][:20], name)
    readings = [Message("{encoding} (“{word}”)", encoding=name, word=word) for word, name in first_in.items()]
    return readings[:_MOST_OFFERED]


def _is_written_in(word: str, scripts: tuple[str, ...]) -> bool:
    for character in word:
        name = unicodedata.name(character, "")
        is_mark = character in _SIGNS or name.startswith(("IDEOGRAPHIC", "FULLWIDTH", "NUMERO"))
        if not (character.isascii() or name.startswith(scripts) or is_mark):
            return False
    accented = sum(not character.isascii() for character in word)
    latin = len(word) - accented
    if "LATIN" in scripts:
        is_mixed = accented > 2 and not latin
    else:
        is_mixed = bool(re.search("[a-z]", word)) and latin >= accented
    has_sign_inside = set(_SIGNS) & set(_SIGNS_IN_A_WORD.sub("", word).strip(_SIGNS))
    return not (is_mixed or has_sign_inside or _has_stray_capital(word))
