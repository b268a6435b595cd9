"""How the library's objects show themselves, in a terminal and in a notebook."""

import html
from dataclasses import dataclass

import pandas as pd

from yearclass.notes import Notes
from yearclass.wording import THOUSANDS, counted, rounded, whole

_MOST_WARNINGS = 5
_FRACTIONS = ("fbar", "probability_below_blim", "prob3", "relative_biomass", "relative_f")


@dataclass(frozen=True)
class Display:
    heading: str
    lines: list[str]
    table: pd.DataFrame
    notes: Notes

    def text(self) -> str:
        warnings, rest = self._notes()
        table = [] if self.table.empty else [self._written_table().to_string()]
        parts = [self.heading, *self.lines, *table, *(f"Warning: {warning}" for warning in warnings), rest]
        return "\n".join(parts).replace(THOUSANDS, " ")

    def html(self) -> str:
        warnings, rest = self._notes()
        parts = [f"<p><strong>{html.escape(self.heading)}</strong></p>"]
        parts += [f"<p>{html.escape(line)}</p>" for line in self.lines]
        if not self.table.empty:
            parts.append(self._written_table().to_html(border=0))
        if warnings:
            items = "".join(f"<li><strong>Warning:</strong> {html.escape(warning)}</li>" for warning in warnings)
            parts.append(f"<ul>{items}</ul>")
        parts.append(f"<p><small>{html.escape(rest)}</small></p>")
        return "\n".join(parts)

    def _notes(self) -> tuple[list[str], str]:
        """The worst warnings, and a sentence that counts all the notes."""
        warnings = [str(note) for note in self.notes.ranked_warnings()]
        others = len(self.notes) - len(warnings)
        rest = f".notes has {counted(len(warnings), 'warning')} and {counted(others, 'other note')}."
        return warnings[:_MOST_WARNINGS], rest

    def _written_table(self) -> pd.DataFrame:
        """Rounded as on the advice sheet."""
        written = self.table.copy()
        for name in written.select_dtypes("number").columns:
            written[name] = written[name].map(rounded if name in _FRACTIONS else whole)
        return written


class Displayed:
    def _display(self) -> Display:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._display().text()

    def _repr_html_(self) -> str:
        return self._display().html()
