"""The labels on an advice sheet, which the analyst's text may refer to and add to."""

import re
from typing import Any

from yearclass.messages import Message
from yearclass.report.analyst.source import Source
from yearclass.report.analyst.tree import Node, label_of, nodes, parse

_PREFIXES = {"Table": "tbl", "Figure": "fig", "Header": "heading"}


class Labels:
    """`known` gives each label as the analyst types it, and as the sheet has it."""

    def __init__(self, page: str) -> None:
        blocks = parse(page, "markdown")[0]["blocks"]
        conditional = [div for div in nodes(blocks, "Div") if "content-visible" in div["c"][0][1]]
        in_every_output = _labels_in(blocks) - _labels_in(conditional)
        self.known = {label: label for label in in_every_output}
        self._count = 0

    def add(self, source: Source, blocks: list[Node]) -> None:
        """Gives each heading, figure and captioned table a label of its own, so that all outputs count it."""
        titles = [div["c"][1][0] for div in nodes(blocks, "Div") if div["c"][1]]  # a callout's is no heading any more
        for element in nodes(blocks, *_PREFIXES):
            typed, prefix = label_of(element), _PREFIXES[element["t"]]
            self._count += 1
            own = f"{prefix}-analyst-{self._count}"
            if element["t"] == "Table" and not element["c"][1][1]:
                own = ""
            element["c"][1 if element["t"] == "Header" else 0][0] = own
            if prefix == "heading" and any(element is title for title in titles):
                continue
            if typed and own and typed not in self.known:
                self.known[typed] = own
            elif typed in self.known and prefix != "heading":
                source.warn(
                    Message(
                        "{place}: the label `{label}` is in use, so a reference to it leads elsewhere. Choose another.",
                        place=source.place_of(f"#{typed}"),
                        label=typed,
                    )
                )

    @property
    def numbered(self) -> list[str]:
        """Those of tables and figures, which `@` may refer to."""
        return sorted(typed for typed, own in self.known.items() if re.match("(tbl|fig)-", own))


def _labels_in(tree: Any) -> set[str]:
    return {label_of(element) for element in nodes(tree, *_PREFIXES)} - {""}
