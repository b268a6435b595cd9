"""One part of one sheet, read as a matrix or as fleets, whatever its format."""

from dataclasses import dataclass, replace
from pathlib import Path

from yearclass.errors import InputError, at
from yearclass.inputs.formats.lowestoft.files import read_matrix
from yearclass.inputs.formats.lowestoft.tuning import read_fleets
from yearclass.inputs.formats.tables.captions import names_of
from yearclass.inputs.formats.tables.fleets import table_fleets
from yearclass.inputs.formats.tables.reader import read_table
from yearclass.inputs.formats.tables.table import Table
from yearclass.inputs.records import Fleet, Matrix
from yearclass.inputs.sheets import Sheet, open_sheet
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.settings.data import Choice


@dataclass(frozen=True)
class Source:
    """`lowestoft` reads the sheet as such even if its header is too damaged to show it."""

    sheet: Sheet
    choice: Choice = Choice()
    lowestoft: bool = False

    @classmethod
    def open(cls, path: Path, choice: Choice, encoding: str | None = None) -> "Source":
        return cls(open_sheet(path, choice.sheet, encoding), choice)

    def __str__(self) -> str:
        return str(self.place)

    @property
    def place(self) -> Message:
        """The file or sheet, and what was chosen from it."""
        choice = self.choice
        chosen = {"slot": choice.slot, "column": choice.column or choice.column_prefix, **choice.where}
        place = self.sheet.source
        for heading, label in chosen.items():
            if not label:
                continue
            if heading == "column":
                place = Message("{file}, column {name}", file=place, name=label)
            else:
                place = Message("{file}, {heading} {label}", file=place, heading=heading, label=label)
        return place

    @property
    def is_lowestoft(self) -> bool:
        if not (self.lowestoft or self.sheet.heading):
            return False
        self._refuse_options_of_tables("a Lowestoft file")
        return True

    def _refuse_options_of_tables(self, kind: str) -> None:
        if options := [name for name, value in self.choice if value and name not in ("file", "sheet")]:
            raise InputError(f"{self.sheet.source} is {kind}, to which `{options[0]}` does not apply. Leave it out.")

    def table(self, notes: Notes, *, ages_expected: bool = True, indices: bool = False) -> Table:
        """Among `indices`, a label such as `LL1` is the name of a series."""
        chosen = bool(self.choice.column or self.choice.column_prefix)
        reading = self.choice.labels or ("indices" if indices else None)
        table = read_table(self.sheet, notes, ages_expected=ages_expected, reading=reading, columns_chosen=chosen)
        return table.narrowed(self.choice)

    def matrix(self, notes: Notes, *, ages_expected: bool = True) -> Matrix:
        notes.include(self.sheet.doubts)
        if part := self.sheet.part:
            self._refuse_options_of_tables("no table")
            if not isinstance(part.contents, Matrix):
                raise InputError(f"{self.sheet.source} holds fleets, not one quantity. Name another.")
            notes.extend(part.notes)
            return part.contents
        if not self.is_lowestoft:
            return self.table(notes, ages_expected=ages_expected).matrix(notes)
        if self.sheet.heading and self.sheet.heading.kind != "data":
            raise InputError(
                f"{at(self.sheet.source, 2)}: this is a Lowestoft {self.sheet.heading.kind} file, not one quantity. "
                "Name another."
            )
        matrix = read_matrix(self.sheet.text, self.sheet.source, notes)
        return replace(matrix, captions=(*matrix.captions, *names_of(self.sheet)))

    def fleets(
        self, notes: Notes, *, ages_expected: bool = True, every_fleet: bool = False, catches: bool = False
    ) -> list[Fleet]:
        """Unless they are `catches` by gear, those that may have ages are indices."""
        notes.include(self.sheet.doubts)
        if part := self.sheet.part:
            self._refuse_options_of_tables("no table")
            if isinstance(part.contents, Matrix):
                raise InputError(f"{self.sheet.source} holds one quantity, not fleets. Name another.")
            notes.extend(part.notes)
            return list(part.contents)
        if self.is_lowestoft:
            return read_fleets(self.sheet.text, self.sheet.source, notes, every_fleet=every_fleet)
        indices = ages_expected and not catches
        table = self.table(notes, ages_expected=ages_expected, indices=indices)
        if len(slots := table.by_role("slot")) > 1:
            table = slots.get("index", table)  # FLR's index is already per unit of effort
        return table_fleets(table, self.sheet.name, notes, indices=indices)


@dataclass(frozen=True)
class Match:
    """`quantity` is None for a table, or a part of one, that was not recognised.

    `problems` say why such a table could not be read; it is `wanted` if its headings name a quantity.
    """

    quantity: str | None
    source: Source
    exact: bool = True
    problems: tuple[str, ...] = ()
    wanted: bool = False
    by_length: bool = False
