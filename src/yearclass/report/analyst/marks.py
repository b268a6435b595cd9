"""Marks that mean one thing in Markdown and another in an analyst's prose: dollars, asterisks and a few tags."""

import re
from typing import Any

from yearclass.messages import Message
from yearclass.report.analyst.source import Source
from yearclass.report.analyst.tree import Node, node, nodes, plain_text, typesets, words_as_nodes, write

_TAG = re.compile(r"<br/?>|<(sub|sup)>([^<>]+)</\1>")
_OF_A_FORMULA = re.compile(r"[\\^_={}<>+]")


def mend_formulas(source: Source, blocks: list[Node]) -> None:
    """Prose between two prices, and a formula that cannot be typeset, become text."""
    formulas = []
    for formula in list(nodes(blocks, "Math")):
        kind, tex = formula["c"]
        if kind["t"] == "InlineMath" and " " in tex and re.search(r"[^\W\d]{2}", tex) and not _OF_A_FORMULA.search(tex):
            _make_text(formula)
        else:
            formula["c"] = [kind, " ".join(re.sub(r"(?<!\\)%", r"\\%", tex).split())]  # TeX drops what follows a %
            formulas.append((formula, tex))
    if formulas and not _can_be_typeset([formula for formula, _ in formulas]):
        for formula, tex in formulas:
            if not _can_be_typeset([formula]):
                formula["c"][1] = tex
                _make_text(formula)
                source.warn(
                    Message(
                        "{place}: `{formula}` is no formula that can be typeset, so it is shown as typed. Correct it, "
                        "or put a backslash before each dollar sign.",
                        place=source.place_of(tex.strip(), "$"),
                        formula=" ".join(tex.split())[:60],
                    )
                )


def _can_be_typeset(formulas: list[Node]) -> bool:
    if not all(formula["c"][1] and "{{<" not in formula["c"][1] for formula in formulas):
        return False
    typst, warnings = write([node("Para", [formula]) for formula in formulas], "typst")
    return not warnings and typesets(typst, {})


def _make_text(formula: Node) -> None:
    kind, tex = formula["c"]
    dollars = "$" if kind["t"] == "InlineMath" else "$$"
    formula.update(node("Span", [["", [], []], words_as_nodes(f"{dollars}{tex}{dollars}")]))


def restore_products(items: list[Any]) -> list[Any]:
    """In `0.5*F and 2*M` the asterisks multiply, but Markdown would drop them and set the words between in italics."""
    restored = []
    for position, item in enumerate(items):
        if isinstance(item, dict) and item.get("t") in ("Emph", "Strong") and 0 < position < len(items) - 1:
            before, after = items[position - 1], items[position + 1]
            if re.search(r"[\w)%]$", _text(before)) and re.match(r"[\w(]", _text(after)) and plain_text(item):
                asterisks = node("Str", "*" if item["t"] == "Emph" else "**")
                restored += [asterisks, *item["c"], dict(asterisks)]
                continue
        restored.append(item)
    return restored


def _text(inline: Node) -> str:
    return inline["c"] if inline["t"] == "Str" else ""


def with_breaks_and_indices(word: str) -> list[Node]:
    """`<br>`, `<sub>` and `<sup>` are the only HTML that is understood."""
    inlines, start = [], 0
    for tag in _TAG.finditer(word):
        inlines.append(node("Str", word[start : tag.start()]))
        if tag[1]:
            inlines.append(node("Subscript" if tag[1] == "sub" else "Superscript", [node("Str", tag[2])]))
        else:
            inlines.append({"t": "LineBreak"})
        start = tag.end()
    inlines.append(node("Str", word[start:]))
    return [inline for inline in inlines if inline.get("c") != ""]
