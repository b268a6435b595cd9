"""Finds the words that Markdown takes for markup and drops, such as a table's spare cell or an unused footnote."""

import html
import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from urllib.parse import unquote

from yearclass.messages import Message
from yearclass.report.analyst.source import Source
from yearclass.report.analyst.tree import Node, nodes

_MOST_LINES = 10
_OPTIONS = ("width", "height", "fig-alt", "fig-align", "when-format", "unless-format", "collapse", "appearance", "icon")
_MARKUP = re.compile(
    r"\[\^[^\]\s]+\]"  # a footnote's label
    r"|^ {0,3}\[[^\]]+\]:|(?<=\])\[[^\]]*\]"  # a link's label
    r"|^[\s>*+-]*\(?(?:1|[A-Za-z]|[ivx]+|[IVX]+)[.)](?=\s|$)"  # a list's marker that is no number of its own
    r"|^[\s>]*[*+-] +\[[xX]\]"
    r"|^\s*[Tt]able:"
)


def warn_of_lost_words(source: Source, blocks: list[Node]) -> None:
    typed = [_words(_MARKUP.sub(" ", line)) for line in source.lines]
    kept = [word for text in _kept(blocks) for word in _words(text)]
    lost = Counter(word for words in typed for word in words) - Counter(kept)
    suspects = _suspects(typed, kept)
    found: dict[int, list[str]] = {}
    while lost and len(found) < _MOST_LINES:
        # A word may stand on many lines. The line at fault has the most of the lost ones, and the fewest others.
        shared = [Counter(words) & lost for words in suspects]
        index = max(range(len(typed)), key=lambda line: shared[line].total() ** 2 / (len(typed[line]) or 1))
        if not shared[index]:
            suspects = typed
            continue
        found[index] = found.get(index, []) + list(shared[index])
        lost -= shared[index]
    for index, words in sorted(found.items()):
        words.sort(key=typed[index].index)
        source.warn(
            Message(
                "{place}: `{words}` is not on the sheet, since Markdown takes it for markup. Look for a spare cell in "
                "a table, a footnote or link that is not used, a list's number out of turn, or braces.",
                place=source.place(index),
                words=" ".join(words[:12]),
            )
        )


def _suspects(typed: list[list[str]], kept: list[str]) -> list[list[str]]:
    """The words of each line, but for those that are shown beside the neighbour that they were typed with."""
    kept_pairs = set(pairwise(kept))
    suspects = []
    for words in typed:
        cleared = {word for pair in pairwise(words) if pair in kept_pairs for word in pair}
        suspects.append([word for word in words if word not in cleared])
    return suspects


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", unquote(html.unescape(text)))


def _kept(blocks: list[Node]) -> Iterator[str]:
    """The text that is shown, and that which does its work unseen: addresses, labels and options."""
    figures = list(nodes(blocks, "Figure"))
    repeated = {id(element) for figure in figures for element in nodes(figure["c"][1])}  # its picture has the caption
    for element in nodes(blocks):
        kind, contents = element["t"], element.get("c")
        if contents is None or id(element) in repeated:
            continue
        if kind == "Str":
            yield contents
        elif kind in ("Code", "CodeBlock", "Math"):
            yield contents[1]
        elif kind in ("Link", "Image"):
            yield from contents[2]
        elif kind == "OrderedList":
            start = contents[0][0]
            yield from (str(start + position) for position in range(len(contents[1])) if start + position != 1)
        if kind in ("Header", "Table", "Figure", "Div", "Span", "Link", "Image", "Code"):
            label, classes, options = contents[1 if kind == "Header" else 0]
            yield from (label, *classes)
            for key, value in options:
                if key in _OPTIONS or (key == "title" and kind == "Div"):
                    yield f"{key} {value}"
