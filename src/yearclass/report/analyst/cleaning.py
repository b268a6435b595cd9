"""Keeps of a parsed text only what the page, the PDF and Word all show, under both engines."""

import re
from typing import Any
from urllib.parse import unquote

from yearclass.errors import Problems
from yearclass.messages import Message
from yearclass.report.analyst.labels import Labels
from yearclass.report.analyst.marks import mend_formulas, restore_products, with_breaks_and_indices
from yearclass.report.analyst.pictures import copy_picture
from yearclass.report.analyst.source import Source
from yearclass.report.analyst.tree import SPACE, Node, attributes, node, nodes, plain_text, words_as_nodes
from yearclass.report.folder import PageFolder

_TOP_LEVEL = 3  # of a heading within one of the sheet's sections
_CALLOUTS = tuple(f"callout-{kind}" for kind in ("note", "tip", "warning", "caution", "important"))
_PLAIN_TITLE = re.compile(r"[^\W\d_](?:[^\W_]|[ ,?!])*")  # the engines differ on any markup in a callout's title
_REFERENCE = re.compile(r"@([\w-]*\w)")
_LOOKS_LIKE_LABEL = re.compile(r"(?i)(tbl|tab|table|fig|figure|sec|eq)-")
_WEB_ADDRESS = re.compile(r"(?i)(https?://|ftp://|mailto:)\S+")
_SITE_FILE = re.compile(r"[\w./-]+\.(qmd|html|pdf|docx|csv|json|xml|xlsx)(#[\w-]+)?")
_SIZE = re.compile(r"(?=.*[1-9])\d+(\.\d+)?(%|cm|mm|in|px)?")


class Cleaner:
    """The pictures that cannot be shown are added to `problems`."""

    def __init__(self, source: Source, labels: Labels, folder: PageFolder, problems: Problems) -> None:
        self.source = source
        self.labels = labels
        self.folder = folder
        self.problems = problems

    def clean(self, blocks: list[Node]) -> list[Node]:
        headings = list(nodes(blocks, "Header"))
        highest = min((heading["c"][0] for heading in headings), default=0)
        for heading in headings:
            level, (label, _, _), title = heading["c"]
            heading["c"] = [min(level - highest + _TOP_LEVEL, 6), attributes(label), title]
        mend_formulas(self.source, blocks)
        return self._walk(blocks)

    def _walk(self, tree: Any) -> Any:
        if not isinstance(tree, list):
            return tree
        cleaned = []
        for item in restore_products(tree):
            if isinstance(item, dict) and "c" in item:
                cleaned += self._replacement(item)
            else:
                cleaned.append(self._walk(item))
        return cleaned

    def _replacement(self, element: Node) -> list[Node]:
        if element["t"] == "Cite":
            return self._references(element["c"][1])
        if element["t"] == "Figure":
            return self._figure(element["c"][0][0], next(nodes(element["c"][2], "Image")))
        contents = self._walk(element["c"])
        match element["t"]:
            case "Str":
                return with_breaks_and_indices(contents)
            case "Div":
                return self._division(*contents)
            case "Span":
                return self._span(*contents)
            case "Link":
                return self._link(contents[1], contents[2][0])
            case "Image":
                return self._picture_in_a_line(contents)
            case "Table":
                return self._table(contents)
            case "Code" | "CodeBlock":
                contents[0] = attributes() if element["t"] == "Code" else attributes("", "text")
        return [node(element["t"], contents)]

    def _references(self, typed: list[Node]) -> list[Node]:
        """There is no bibliography, so all is text but a reference to a table or figure."""
        text = plain_text(typed)
        if (alone := re.fullmatch(r"\[(@[\w-]+)\]", text)) and self._label(alone[1][1:]):
            text = alone[1]
        inlines = []
        for position, piece in enumerate(_REFERENCE.split(text)):
            if position % 2 == 0:
                inlines += [SPACE if word == " " else node("Str", word) for word in re.findall(" |[^ ]+", piece)]
            elif label := self._label(piece):
                inlines.append(node("RawInline", ["markdown", f"[@{label}]"]))
            else:
                inlines.append(node("Str", f"@{piece}"))
                if _LOOKS_LIKE_LABEL.match(piece):
                    self._warn_of_label(f"@{piece}")
        return inlines

    def _label(self, typed: str) -> str | None:
        """Quarto lets a sentence start with `@Tbl-`."""
        for spelling in (typed, typed[0].lower() + typed[1:]):
            if spelling in self.labels.numbered:
                return self.labels.known[spelling]
        return None

    def _warn_of_label(self, typed: str) -> None:
        self.source.warn(
            Message(
                "{place}: nothing on the sheet has the label `{label}`, so it is shown as typed. The tables and "
                "figures are {labels:and}.",
                place=self.source.place_of(typed),
                label=typed,
                labels=[f"@{label}" for label in self.labels.numbered],
            )
        )

    def _link(self, text: list[Node], address: str) -> list[Node]:
        typed = unquote(address)
        text = text or words_as_nodes(typed)
        is_beside_the_text = _SITE_FILE.fullmatch(address) and (self.source.path.parent / address[:200]).is_file()
        if address.startswith("#") and typed[1:] in self.labels.known:
            return [node("Link", [attributes(), text, [f"#{self.labels.known[typed[1:]]}", ""]])]
        if _WEB_ADDRESS.fullmatch(address) or (_SITE_FILE.fullmatch(address) and not is_beside_the_text):
            return [node("Link", [attributes(), text, [address, ""]])]
        self.source.warn(
            Message(
                "{place}: the link to `{address}` leads neither to the web nor to a part of the site, so it is shown "
                "as text. Give an address that starts with https://.",
                place=self.source.place_of(f"({typed})", typed, address),
                address=typed,
            )
        )
        return [*text, SPACE, *words_as_nodes(f"({typed})")]

    def _division(self, given: list[Any], blocks: list[Node]) -> list[Node]:
        _, classes, options = given
        self._warn_if_conditional(classes)
        title = words_as_nodes(dict(options).get("title", ""))
        kind = next((name for name in classes if name in _CALLOUTS), "callout-note" if "callout" in classes else None)
        if kind and not title and blocks and blocks[0]["t"] == "Header":
            heading, *blocks = blocks
            title = heading["c"][2]
        values = {}
        is_plain = all(inline["t"] in ("Str", "Space") for inline in title)
        if kind and is_plain and blocks and _PLAIN_TITLE.fullmatch(plain_text(title)):
            values["title"] = plain_text(title)
        elif title:
            blocks = [node("Para", [node("Strong", title)]), *blocks]
        return [node("Div", [attributes("", kind, values=values), blocks])] if kind and blocks else blocks

    def _span(self, given: list[Any], inlines: list[Node]) -> list[Node]:
        self._warn_if_conditional(given[1])
        return inlines

    def _warn_if_conditional(self, classes: list[str]) -> None:
        for name in ("content-visible", "content-hidden", "hidden"):
            if name in classes:
                self.source.warn(
                    Message(
                        "{place}: `{name}` is ignored, so its text is in every format. To hide text, put it between "
                        "`<!--` and `-->`.",
                        place=self.source.place_of(f".{name}", name),
                        name=name,
                    )
                )

    def _table(self, contents: list[Any]) -> list[Node]:
        given, caption, columns, head, bodies, _ = contents
        if len(columns) == 1 and not caption[1] and not head[1]:  # lines between two rules, such as metadata
            paragraphs = [node("Para", text["c"]) for text in nodes(bodies, "Plain", "Para")]
            if not any(nodes(bodies, "Note", "CodeBlock", "Header", "LineBlock")):
                return [{"t": "HorizontalRule"}, *paragraphs, {"t": "HorizontalRule"}]
        return [node("Table", [attributes(given[0]), *contents[1:]])]

    def _figure(self, label: str, picture: Node) -> list[Node]:
        given, caption, (address, _) = picture["c"]
        return [node("Para", [self._picture(label, given, self._walk(caption), address)])]

    def _picture_in_a_line(self, contents: list[Any]) -> list[Node]:
        """No output shows the caption of such a picture, so it follows as text."""
        given, caption, (address, _) = contents
        picture = self._picture("", given, caption, address)
        picture["c"][1] = []
        return [picture, SPACE, *caption] if caption else [picture]

    def _picture(self, label: str, given: list[Any], caption: list[Node], address: str) -> Node:
        options = dict(given[2])
        values = {key: options[key] for key in ("width", "height") if _SIZE.fullmatch(options.get(key, ""))}
        if values.get("width", "").endswith("%") and float(values["width"][:-1]) > 100:
            values["width"] = "100%"
        alternative = " ".join(re.findall(r"[^\W_]+[,.]?", options.get("fig-alt") or plain_text(caption)))
        if alternative:
            values["fig-alt"] = alternative
        with self.problems.gather():
            address = copy_picture(address, self.source, self.folder)
        return node("Image", [attributes(label, values=values), caption, [address, ""]])
