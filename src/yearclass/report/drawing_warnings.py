"""What Matplotlib warns of while it draws, as notes. It would otherwise reach only Snakemake's log."""

import logging
import re
import warnings
from collections.abc import Callable
from logging.handlers import BufferingHandler

from matplotlib.figure import Figure
from matplotlib.text import Text

from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.report import fonts, style

_MISSING_GLYPH = re.compile(r"Glyph (\d+) .*missing from")
_MISSING_SCRIPT = "Matplotlib currently does not support"  # follows a missing glyph, before version 3.11
_MOST_LOGGED = 10_000


def draw_svg(draw: Callable[[], Figure], name: str, notes: Notes) -> bytes:
    """`name` is that of its file."""
    drawn: list[Figure] = []

    def draw_and_keep() -> Figure:
        drawn.append(draw())
        return drawn[0]

    logger, log = logging.getLogger("matplotlib"), BufferingHandler(_MOST_LOGGED)
    log.setLevel(logging.WARNING)
    logger.addHandler(log)
    try:
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
            svg = style.as_svg(draw_and_keep)
    finally:
        logger.removeHandler(log)
    said = [str(warning.message) for warning in caught or ()] + [record.getMessage() for record in log.buffer]
    missing = {chr(int(glyph[1])) for text in said if (glyph := _MISSING_GLYPH.match(text))}
    if missing:
        for label in drawn[0].findobj(Text):
            fonts.warn_of_boxes(fonts.stretches(label.get_text(), missing), notes)
    for text in said:
        if not (_MISSING_GLYPH.match(text) or text.startswith(_MISSING_SCRIPT)):
            message = Message("Check the figure {figure}. Matplotlib warns: {warning}", figure=name, warning=text)
            notes.warn(message, severity="low")
    return svg
