"""A clean tree as Markdown that means the same to both engines, and ends where it should."""

import copy
import re

from yearclass.report.analyst.tree import Node, Unreadable, node, nodes, parse, plain_text, write
from yearclass.report.markdown import escape

_DIALECT = "markdown-smart-simple_tables-multiline_tables-implicit_figures"
_JOINER = "\N{WORD JOINER}"
# Quarto looks for shortcodes, cells, fences and metadata before it parses, and so finds them in code too.
_QUARTO_MARKS = re.compile(r"(\{(?=[{a-z=])|:(?=::)|`(?=``)|(?<![^\n])-(?=--))")
_END = "<!-- -->"  # keeps what follows on the sheet out of the text's last list, table or footnote


def as_markdown(blocks: list[Node], section: str) -> str:
    """Raises `Unreadable` unless it is read back as the same text, with nothing left open."""
    for code in nodes(blocks, "Code", "CodeBlock"):
        code["c"][1] = _breakable(_QUARTO_MARKS.sub(rf"\1{_JOINER}", code["c"][1]))
    for word in nodes(blocks, "Str"):
        word["c"] = _breakable(word["c"])
    escaped = copy.deepcopy(blocks)
    for word in nodes(escaped, "Str"):
        word.update(node("RawInline", ["markdown", escape(word["c"]).replace("!", r"\!")]))
    prefix = f"analyst-{section}-"  # keeps each file's footnotes apart, but is put before the labels too
    text = write(escaped, _DIALECT, f"--id-prefix={prefix}")[0].replace(f"{{#{prefix}", "{#")
    text = f"{text}\n{_END}"
    _check(text, blocks)
    return text


def as_typed(lines: list[str]) -> str:
    """With no markup at all."""
    paragraphs = re.split(r"\n\s*\n", "\n".join(lines).strip())
    return "\n\n".join("\\\n".join(map(escape, paragraph.split("\n"))) for paragraph in paragraphs)


def _breakable(text: str) -> str:
    """A word longer than a line would run off the PDF's page."""
    return re.sub(r"(\w{60})(?=\w)", "\\1\N{ZERO WIDTH SPACE}", text)


def _check(text: str, blocks: list[Node]) -> None:
    document, warnings = parse(text, "markdown-implicit_figures")
    read = document["blocks"]
    is_closed = read[-1:] == [node("RawBlock", ["html", _END])]
    has_raw_text = any(raw["c"][1].strip() != _END for raw in nodes(read, "RawBlock", "RawInline"))
    if warnings or document["meta"] or has_raw_text or not is_closed or _characters(read) != _characters(blocks):
        raise Unreadable


def _characters(blocks: list[Node]) -> str:
    shown = copy.deepcopy(blocks)
    for reference in nodes(shown, "RawInline"):
        reference.update(node("Str", reference["c"][1]))
    return re.sub(r"[\s\u2018\u2019\u201c\u201d]", "", plain_text(shown))  # a pair of quotes is a node, not text
