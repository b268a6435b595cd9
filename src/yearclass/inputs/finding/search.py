"""What a folder, an index file, a workbook or a table offers, before the settings have their say."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from yearclass.errors import InputError, Problems
from yearclass.inputs.finding.folders import data_files, find_member
from yearclass.inputs.formats.lowestoft.heading import Heading, read_index
from yearclass.inputs.formats.tables.recognition import Match, recognise
from yearclass.inputs.places import on_line, quoted_problem
from yearclass.inputs.quantities import BY_CODE, BY_SAM_NAME, RESULT_CODES, quantity_named
from yearclass.inputs.sheets import Sheet, format_of, open_sheets
from yearclass.inputs.source import Source
from yearclass.messages import Message
from yearclass.notes import Notes
from yearclass.wording import listed

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
CATCHES = frozenset({"catch_numbers", "landings_numbers", "gear_catch"})


@dataclass
class Sources:
    """`found` lists each quantity's sources; only fleets can have several.

    `broken` quantities have a source that is unusable. Unless `complete`, some file of unknown content could
    not be opened. `paths` is every file that belongs to the stock. `title` and `fbar_ages` are as the files state
    them, if they do.
    """

    folder: Path
    title: str = ""
    found: dict[str, list[Source]] = field(default_factory=dict)
    broken: set[str] = field(default_factory=set)
    paths: set[Path] = field(default_factory=set)
    complete: bool = True
    has_tables: bool = False
    fbar_ages: tuple[int, int] | None = None


class Search:
    def __init__(self, path: Path) -> None:
        self.sources = Sources(path if path.is_dir() else path.parent)
        self.notes, self.problems = Notes(), Problems()
        self.matches: list[Match] = []
        self.passed_over: list[Match] = []  # beside an index file or SAM's files, but not among them
        named = [] if path.is_dir() else open_sheets(path)
        if named and not _is(named[0], "index"):
            self._by_content(named)
            return
        files = data_files(self.sources.folder)
        of_programs = [file for file in files if format_of(file)]
        unreadable = Problems()
        beside: list[Sheet] = []
        for file in files:
            if file not in of_programs:
                beside += self._open(file, unreadable)
        indexes = named or [sheet for sheet in beside if _is(sheet, "index")]
        if len(indexes) > 1:
            raise InputError(
                f"{path.as_posix()} holds several index files: {listed(sheet.path.name for sheet in indexes)}. Name "
                "the one to use in place of the folder."
            )
        if indexes:
            self._by_index(indexes[0])
            self._by_neighbours(beside)
        elif any(file.name.lower() == "cn.dat" for file in files):
            self._by_sam_name(files)
            self._by_neighbours(beside)
        else:
            self._by_content(beside)
            self._fail(*unreadable.found)
        self._by_program([file for file in of_programs if file not in self.sources.paths])

    @property
    def quantities(self) -> set[str | None]:
        return {match.quantity for match in self.matches}

    def _by_neighbours(self, beside: list[Sheet]) -> None:
        """Of the sheets that an index file or SAM's names leave out, only a tuning file may still be taken."""
        if "tuning" not in self.quantities:
            self.matches += [Match("tuning", Source(sheet), exact=False) for sheet in beside if _is(sheet, "tuning")]
        used = self.sources.paths | {match.source.sheet.path for match in self.matches}
        for sheet in beside:
            if sheet.path not in used:
                self.passed_over += _offered(sheet)

    def _by_program(self, files: list[Path]) -> None:
        """Other programs' files are opened only for what the plain ones lack: the stock, or its tuning fleets."""
        has_catches, has_tuning = bool(self.quantities & CATCHES), "tuning" in self.quantities
        offered: list[Match] = []
        damaged = Problems()
        for file in [] if has_catches and has_tuning else files:
            with damaged.gather():
                offered += [match for sheet in open_sheets(file) for match in recognise(sheet)]
        if has_catches:
            offered = [replace(match, exact=False) for match in offered if match.quantity == "tuning"]
        stocks = dict.fromkeys(match.source.sheet.path.name for match in offered if match.quantity in CATCHES)
        if len(stocks) > 1:
            raise InputError(
                f"{self.sources.folder.as_posix()} holds several files of a whole stock: {listed(stocks)}. Name the "
                "one to use in place of the folder."
            )
        self.matches += offered
        if not self.quantities & CATCHES:
            self._fail(*damaged.found)
            return
        for problem in damaged.found:
            self.notes.warn(Message("Not read: {problem}", problem=quoted_problem(problem)))

    def _fail(self, *problems: str) -> None:
        self.problems.add(*problems)
        self.sources.complete &= not problems

    @staticmethod
    def _open(file: Path, problems: Problems) -> list[Sheet]:
        """A file that cannot be opened is a problem only if its name says that it is data."""
        try:
            return open_sheets(file)
        except InputError as error:
            if file.suffix.lower() in TABLE_SUFFIXES or quantity_named(file.stem, has_ages=True):
                problems.add(*error.problems)
            return []

    def _by_index(self, index: Sheet) -> None:
        self.sources.title = index.heading.title if index.heading else ""
        self.sources.paths.add(index.path)
        members = []
        for line in read_index(index.text, index.source):
            place = on_line(index.source, line.number)
            if (file := find_member(index.path.parent, line.text)) is None:
                self._fail(
                    f"{place}: {line.text[:200]} is not beside or below the index file. Put it there, or replace the "
                    "line with asterisks."
                )
            elif file not in self.sources.paths:
                self.sources.paths.add(file)
                members += self._members(file, place)
        self._by_content(members)

    def _members(self, file: Path, place: Message) -> list[Sheet]:
        try:
            sheets = open_sheets(file)
        except InputError as error:
            self._fail(*error.problems)
            return []
        known = [
            sheet
            for sheet in sheets
            if _is(sheet, "data") or _is(sheet, "tuning") or any(match.quantity for match in recognise(sheet))
        ]
        if not known:
            self.notes.warn(
                Message(
                    "{place}: {name} was skipped. A data file has two codes on line 2 and two years on line 3; a "
                    "tuning file has one number above 100 on line 2.",
                    place=place,
                    name=file.name,
                )
            )
        return known

    def _by_sam_name(self, files: list[Path]) -> None:
        for file in files:
            if name := BY_SAM_NAME.get(file.name.lower()):
                try:
                    self.matches += [Match(name, Source(sheet, lowestoft=True)) for sheet in open_sheets(file)]
                except InputError as error:
                    self._fail(*error.problems)

    def _by_content(self, sheets: list[Sheet]) -> None:
        results = []
        for sheet in sheets:
            if sheet.heading is None:
                self.matches += recognise(sheet)
            elif name := _quantity_of(sheet.heading):
                self.matches.append(Match(name, Source(sheet)))
            elif sheet.heading.code in RESULT_CODES:
                results.append(sheet.path.name if sheet.rows is None else sheet.source)
            elif sheet.heading.code is not None:
                self.notes.warn(
                    Message(
                        "{place}: type code {code} is unknown, so this was skipped.",
                        place=on_line(sheet.source, 2),
                        code=sheet.heading.code,
                    )
                )
        if results:
            self.notes.assume(Message("{files:and}: another assessment's estimates are not used.", files=results))


def _offered(sheet: Sheet) -> list[Match]:
    if sheet.heading is None:
        return [match for match in recognise(sheet) if match.quantity]
    if sheet.heading.kind == "index" or sheet.heading.code in RESULT_CODES:
        return []
    return [Match(_quantity_of(sheet.heading), Source(sheet))]


def _quantity_of(heading: Heading) -> str | None:
    return "tuning" if heading.kind == "tuning" else BY_CODE.get(heading.code or 0)


def _is(sheet: Sheet, kind: str) -> bool:
    return sheet.heading is not None and sheet.heading.kind == kind
