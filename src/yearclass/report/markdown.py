"""Markdown that both engines render. Text is escaped unless it is marked as Markdown."""

import json
import re
from collections.abc import Iterable, Sequence

import jinja2

from yearclass import wording
from yearclass.audit.worked import figure
from yearclass.bundled import TEMPLATES

TEMPLATE_COMMENT = "{##"  # `{#` opens a Markdown identifier

_SPECIAL = re.compile(
    r"""[\\`*_{}\[\]<>#$@~^|&"']"""
    r"|^[-+:(%=]|(?<=-)-|(?<=\.)\.|:(?=:)"  # lists, definitions, dashes, ellipses and fences
)
_LIST_MARKER = re.compile(r"^(\w{1,9})([.)])(?=\s|$)")
_MARKUP = re.compile(r"\]\{[^}]*\}|\]\([^)]*\)|[\[\\]|\*\*")
_WIDEST_COLUMN, _WIDEST_OF_MANY = 45, 24  # characters


class Markdown(str):
    """Text that is already Markdown."""


def escape(value: object) -> str:
    if isinstance(value, Markdown):
        return value
    text = re.sub(r"[ \t\n\r\f\v]+", " ", str(value)).strip(" ")
    return _LIST_MARKER.sub(r"\1\\\2", _SPECIAL.sub(lambda match: "\\" + match[0], text))


def table(
    label: str,
    caption: str,
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    *,
    text_columns: Sequence[int] = (0,),
    wrap: bool = False,
) -> Markdown:
    """A table that `@tbl-<label>` refers to. Columns hold numbers, and are set right, unless in `text_columns`.

    In a table of many columns, text keeps to one line unless it may `wrap`.
    """
    cells = [list(row) for row in rows]
    rules = []
    for column, heading in enumerate(header):
        # In a long enough rule, the dashes set the columns' relative widths. Headings and long text may wrap.
        longest = max([len(word) + 1 for word in heading.split(" ")] + [_width(row[column]) for row in cells])
        dashes = "---" * (min(longest, _WIDEST_COLUMN if len(header) <= 10 else _WIDEST_OF_MANY) + 2)
        rules.append(f":{dashes}" if column in text_columns else f"{dashes}:")
    lines = [_row(map(escape, header)), _row(rules), *(_row(map(escape, row)) for row in cells)]
    kind = "wide" if len(header) > 8 and not wrap else "narrow"
    return Markdown("\n".join([f"::: {{.table-{kind}}}", *lines, "", f": {escape(caption)} {{#tbl-{label}}}", ":::"]))


def _width(cell: object) -> int:
    return len(_MARKUP.sub("", cell)) + ("**" in cell) if isinstance(cell, Markdown) else len(str(cell))


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _yaml_text(value: object) -> Markdown:
    """Quarto and Pandoc read the text of their metadata as Markdown too."""
    # Quarto expands even an escaped shortcode there, so an invisible character splits doubled braces.
    text = re.sub(r"([{}])(?=\1)", "\\1\N{WORD JOINER}", str(value))
    return Markdown(json.dumps(escape(text), ensure_ascii=False))


def render(template: str, **context: object) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES / "pages"),
        undefined=jinja2.StrictUndefined,
        finalize=escape,
        comment_start_string=TEMPLATE_COMMENT,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        whole=wording.whole,
        rounded=wording.rounded,
        percent=wording.percent,
        signed=wording.signed,
        decimals=wording.decimals,
        spans=wording.spans,
        listed=wording.listed,
        curve=wording.CURVES.get,
        counted=wording.counted,
        figure=figure,
        markdown=Markdown,
        yaml=_yaml_text,
    )
    return environment.get_template(f"{template}.j2").render(context)
