"""A parsed object of R, by the parts that we read. One of another shape gives nothing, and raises no error."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from yearclass.files import decoded
from yearclass.models.arrays import Array

if TYPE_CHECKING:
    from rdata.parser import RObject

_LATIN_1 = 1 << 2
_LONGEST_TEXT = 200


@dataclass(frozen=True, eq=False)
class Value:
    """`encoding` is that of text which is marked with none."""

    node: "RObject | None"
    encoding: str | None = None

    @property
    def kind(self) -> str:
        return self.node.info.type.name if self.node else "NILVALUE"

    @property
    def content(self) -> Any:
        return self.node.value if self.node else None

    @cached_property
    def attributes(self) -> dict[str, "Value"]:
        """They hold an S4 object's slots too."""
        return self._inner(self.node and self.node.attributes).pairs()

    def attribute(self, name: str) -> "Value":
        return self.attributes.get(name, NOTHING)

    @property
    def class_name(self) -> str:
        return self.attribute("class").text

    @property
    def names(self) -> list[str]:
        return self.attribute("names").texts

    @cached_property
    def items(self) -> list["Value"]:
        return [self._inner(item) for item in self.content] if self.kind == "VEC" else []

    @cached_property
    def members(self) -> dict[str, "Value"]:
        """Of a list or an environment, by name."""
        if self.kind != "ENV":
            return dict(zip(self.names, self.items, strict=False))
        members = self._inner(self.content.frame).pairs()
        for chain in self._inner(self.content.hash_table).items:
            members |= chain.pairs()
        return members

    def member(self, name: str) -> "Value":
        return self.members.get(name, NOTHING)

    def pairs(self) -> dict[str, "Value"]:
        by_name = {}
        link = self.node
        while link and link.info.type.name == "LIST" and isinstance(link.value, tuple):
            symbol = self._inner(link.tag)
            if symbol.kind == "SYM":
                by_name[self._text_of(symbol.content)] = self._inner(link.value[0])
            link = link.value[1]
        return by_name

    @cached_property
    def texts(self) -> list[str]:
        return [self._text_of(item) for item in self.content] if self.kind == "STR" else []

    @property
    def text(self) -> str:
        return self._text_of(self.content[0]) if self.kind == "STR" and self.content else ""

    @cached_property
    def numbers(self) -> Array:
        """NA is NaN."""
        if self.kind not in ("REAL", "INT", "LGL"):
            return np.empty(0)
        with np.errstate(invalid="ignore"):
            numbers = np.ma.filled(self.content.astype(float), np.nan)
            return np.where(np.isnan(numbers), np.nan, numbers)  # R's own NaN signals in arithmetic

    @property
    def array(self) -> Array | None:
        """None unless the numbers fill their dimensions."""
        numbers, lengths = self.numbers, self.attribute("dim").numbers
        are_lengths = all(length.is_integer() and 1 <= length <= numbers.size for length in lengths[:10])
        if not (are_lengths and 0 < len(lengths) < 10):
            return None
        return numbers.reshape(lengths.astype(int), order="F") if lengths.prod() == numbers.size else None

    @property
    def labels(self) -> list[list[str]]:
        """Of each dimension."""
        return [labels.texts for labels in self.attribute("dimnames").items]

    def _inner(self, node: "RObject | None") -> "Value":
        return Value(node.referenced_object or node if node else None, self.encoding)

    def _text_of(self, node: "RObject") -> str:
        if not isinstance(node.value, bytes):
            return ""
        raw = node.value[: 4 * _LONGEST_TEXT]
        text = raw.decode("cp1252", "replace") if node.info.gp & _LATIN_1 else decoded(raw, self.encoding)
        printable = "".join(character if character.isprintable() else " " for character in text)
        return " ".join(printable.split())[:_LONGEST_TEXT]


NOTHING = Value(None)
