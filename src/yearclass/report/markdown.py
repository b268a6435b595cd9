"""Markdown that both engines render. Text is escaped unless it is marked as Markdown."""

import json
import re
from collections.abc import Iterable
from functools import cache
from typing import Any

import jinja2

from yearclass import wording
from yearclass.bundled import TEMPLATES
from yearclass.labels import CURVES
from yearclass.messages import ENGLISH, Language, Message

TEMPLATE_COMMENT = "{##"  # `{#` opens a Markdown identifier

_SPECIAL = re.compile(
    r"""[\\`*_{}\[\]<>#$@~^|&"']"""
    r"|^[-+:(%=]|(?<=-)-|(?<=\.)\.|:(?=:)"  # lists, definitions, dashes, ellipses and fences
)
_LIST_MARKER = re.compile(r"^(\w{1,9})([.)])(?=\s|$)")


class Markdown(str):
    """Text that is already Markdown."""


def escape(value: object) -> str:
    if isinstance(value, Markdown):
        return value
    text = re.sub(r"[ \t\n\r\f\v]+", " ", str(value)).strip(" ")
    return _LIST_MARKER.sub(r"\1\\\2", _SPECIAL.sub(lambda match: "\\" + match[0], text))


def blocks(parts: Iterable[Markdown]) -> Markdown:
    """Such as tables, one below another."""
    return Markdown("\n\n".join(parts))


def render(template: str, language: Language = ENGLISH, **context: object) -> str:
    """A template of reports/pages/. It writes a message as `_("SSB in {year}", year=2026)`, or with `plural`."""

    def gettext(english: str, /, **values: Any) -> str:
        return language(Message.build(english, values))

    def plural(english: str, english_plural: str, /, **values: Any) -> str:
        return language(Message.build(english, values, english_plural))

    page = _environment().get_template(f"{template}.j2")
    return page.render(context, language=language, gettext=gettext, plural=plural)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES / "pages"),
        extensions=["jinja2.ext.i18n"],
        undefined=jinja2.StrictUndefined,
        finalize=_shown,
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
        counted=wording.counted,
        curve=CURVES.get,
        markdown=Markdown,
        yaml=_yaml_text,
    )
    return environment


@jinja2.pass_context
def _shown(context: jinja2.runtime.Context, value: object) -> str:
    """Whatever a template prints: a result's message is worded in the page's language."""
    return escape(context["language"](value) if isinstance(value, Message) else value)


def _yaml_text(value: object) -> Markdown:
    """Quarto and Pandoc read the text of their metadata as Markdown too."""
    # Quarto expands even an escaped shortcode there, so an invisible character splits doubled braces.
    text = re.sub(r"([{}])(?=\1)", "\\1\N{WORD JOINER}", str(value))
    return Markdown(json.dumps(escape(text), ensure_ascii=False))
