"""One of the analyst's files as it was typed, and the lines that a message points to."""

import re
from pathlib import Path

from yearclass.files import as_text, is_unicode, read_bytes
from yearclass.inputs.places import on_line
from yearclass.messages import Message
from yearclass.notes import Notes

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")
# Whichever comes first holds, so that a comment may contain a fence, and code may contain a comment.
_CODE_OR_COMMENT = re.compile(
    r"^(?P<indent> *)(?P<fence>`{3,}+|~{3,}+)(?P<language>[^`\n]*)(?P<lines>\n(?:.*\n)*? *(?P=fence)[`~]* *$)"
    r"|(?P<code>(?P<ticks>`++)[^`\n]+(?P=ticks))"
    r"|(?P<comment><!--(?:(?!<!--)[\s\S])*?-->)"
    r"|(?P<unclosed><!--)"
    r"|(?P<year>^ *\(?\d{3,})(?=[.)](?:\s|$))"
    r"|(?P<tag></(?!sub>|sup>)[a-z][a-z0-9]*>|<img\s)"
    r"|(?P<shortcode>\{\{<)",
    re.MULTILINE,
)
_CUT = "\0"  # stands for a line end inside a comment, until the lines are numbered


class Source:
    """`text` is the file without its comments."""

    def __init__(self, path: Path, notes: Notes) -> None:
        self.path = path
        self.notes = notes
        content = read_bytes(path)
        self._typed = _CONTROL.sub(" ", as_text(content, path))
        self._has_html = False
        self.lines: list[str] = []
        self._numbers: list[int] = []
        number = 1
        for line in _CODE_OR_COMMENT.sub(self._prepared, self._typed).split("\n"):
            self.lines.append(line.replace(_CUT, ""))
            self._numbers.append(number)
            number += 1 + line.count(_CUT)
        self.text = "\n".join(self.lines)
        if not is_unicode(content):
            self._warn_of_encoding()

    def place(self, index: int) -> Message:
        """Of the line of `text` that has that index."""
        return on_line(self.path.as_posix(), self._numbers[min(index, len(self._numbers) - 1)])

    def place_of(self, *spellings: str) -> Message:
        """The first line that holds one of them whole, or failing that, at all."""
        for pattern in (r"(?<![\w-]){}(?![\w-])", "{}"):
            for spelling in spellings:
                if found := re.search(pattern.format(re.escape(spelling)), self.text):
                    return self.place(self.text.count("\n", 0, found.start()))
        return on_line(self.path.as_posix(), None)

    def warn(self, message: Message) -> None:
        self.notes.warn(message, severity="low")

    def _prepared(self, found: re.Match[str]) -> str:
        if found["comment"]:
            return _CUT * found["comment"].count("\n")
        if found["year"]:  # as a list's number, the next year would be changed to follow it
            return found["year"] + "\\"
        if found["fence"]:
            if re.match(r"\s*\{+[^.#]", found["language"]):
                self._warn_at(found, "code")
            return found["indent"] + found["fence"] + found["lines"]
        if found["shortcode"]:
            self._warn_at(found, "code")
        elif found["unclosed"]:
            self._warn_at(found, "comment")
        elif found["tag"] and not self._has_html:
            self._has_html = True
            self._warn_at(found, "html")
        return found[0]

    def _warn_at(self, found: re.Match[str], fault: str) -> None:
        place = on_line(self.path.as_posix(), self._typed.count("\n", 0, found.start()) + 1)
        messages = {
            "code": Message(
                "{place}: code and shortcodes are not run, and are shown as typed. Write the result in their place.",
                place=place,
            ),
            "comment": Message(
                "{place}: a comment is never closed, so its text is on the sheet. End it with `-->`.", place=place
            ),
            "html": Message("{place}: HTML is shown as typed. Write Markdown in its place.", place=place),
        }
        self.warn(messages[fault])

    def _warn_of_encoding(self) -> None:
        for index, line in enumerate(self.lines):
            if not line.isascii():
                self.warn(
                    Message(
                        "{place}: the file is not in UTF-8, and was read as Windows-1252. If letters on the sheet are "
                        "wrong, save it as UTF-8.",
                        place=self.place(index),
                    )
                )
                return
