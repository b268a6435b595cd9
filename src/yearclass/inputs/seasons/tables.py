"""Reads the tables that are by season, and makes each a yearly one."""

from dataclasses import dataclass, field, replace

import numpy as np

from yearclass.errors import InputError, at
from yearclass.inputs.caveats import DOUBTFUL_READING
from yearclass.inputs.finding.offer import Sources
from yearclass.inputs.formats.tables.fleets import table_fleets
from yearclass.inputs.formats.tables.seasons import in_order, season_count, season_parts
from yearclass.inputs.formats.tables.table import Table
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Fleet, Matrix
from yearclass.inputs.seasons.catch import Seasons
from yearclass.inputs.source import Source
from yearclass.messages import Message
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.notes import Notes
from yearclass.settings.data import Choice

CATCHES = ("catch_numbers", "landings_numbers", "discards_numbers", "gear_catch")
WEIGHTS = ("catch_weights", "landings_weights", "discards_weights")
_OF_THE_FISHERY = (*CATCHES, *WEIGHTS, "catch_totals", "landings_totals", "discards_totals", "effort")
_AT_SPAWNING = ("stock_weights", "maturity", "f_before_spawning", "m_before_spawning")


@dataclass(frozen=True)
class BySeason:
    """One quantity, with a matrix for each season, or None for a season that its table lacks."""

    parts: list[Matrix | None]

    def on(self, years: IntArray, ages: IntArray, absent: float = 0.0) -> Array:
        """`(year, age, season)`, with `absent` where the table has no row."""
        values = np.full((len(years), len(ages), len(self.parts)), absent)
        for season, part in enumerate(self.parts):
            if part is not None:
                cells = part.on(years, ages)
                values[..., season] = np.where(cells.lines == 0, absent, cells.values)
        return values

    def summed(self) -> Matrix:
        """A cell is missing if any season's is, or if no season has a row for it."""
        given = [part for part in self.parts if part is not None]
        years, ages = _spanning([part.years for part in given]), _spanning([part.ages for part in given])
        for part in given:
            if part.plus_group and part.ages is not None and ages is not None and part.ages[-1] < ages[-1]:
                raise InputError(
                    f"{at(part.source, part.lines.max())}: this season has a plus group at age {part.ages[-1]}, but "
                    "others have older ages. Give all the same one."
                )
        extent = _extent(years, ages)
        lines = np.zeros([len(labels) for labels in extent], dtype=np.int64)
        for cells in (part.on(*extent) for part in given):
            lines = np.where((lines == 0) | (np.isnan(cells.values) & (cells.lines != 0)), cells.lines, lines)
        values = np.where(lines == 0, np.nan, self.on(*extent).sum(axis=-1))
        marked = any(part.plus_group for part in given)
        return replace(given[0], years=years, ages=ages, values=values, lines=lines, plus_group=marked)


@dataclass
class SeasonalTables:
    """What has been read by season: `matrices` by quantity, and the catch of `gears` by name."""

    seasons: Seasons
    matrices: dict[str, BySeason] = field(default_factory=dict)
    gears: dict[str, BySeason] = field(default_factory=dict)

    def split(self, name: str, source: Source, notes: Notes) -> list[Table | None]:
        """The table of each season. Empty if the source is yearly, or if its settings say how to make it so."""
        wanted = name in (*_OF_THE_FISHERY, "natural_mortality") or (name in _AT_SPAWNING and not source.choice.combine)
        table_notes = Notes()
        table = _table(name, source, table_notes) if wanted else None
        parts = season_parts(table) if table else {}
        if not parts:
            return []
        notes.include(source.sheet.doubts)
        notes.include(table_notes)
        return in_order(parts, self.seasons.names)

    def matrix(self, name: str, tables: list[Table | None], notes: Notes) -> Matrix:
        """The yearly one. Weights in the catch are only summed, until `weigh` has the numbers."""
        by_season = BySeason([table.matrix(Notes()) if table else None for table in tables])
        self.matrices[name] = by_season
        if name == "natural_mortality":
            return self._natural_mortality(by_season, next(filter(None, tables)).choice, notes)
        if name in _AT_SPAWNING:
            return self._first_season(name, by_season, notes)
        if name in CATCHES:
            self._note_absent_rows(by_season, notes)
        return by_season.summed()

    def fleets(self, name: str, tables: list[Table | None], sheet_name: str, notes: Notes) -> list[Fleet]:
        """Each gear's catch and effort, summed over the seasons. A gear need not fish in all."""
        by_name: dict[str, list[Fleet | None]] = {}
        for season, table in enumerate(tables):
            for fleet in table_fleets(table, sheet_name, Notes()) if table else []:
                by_name.setdefault(fleet.name, [None] * len(tables))[season] = fleet
        has_effort = name == "gear_catch" and any(table and table.heading("effort") for table in tables)
        fleets = []
        for gear, parts in by_name.items():
            by_season = BySeason([part.matrix if part else None for part in parts])
            if name == "gear_catch":
                self.gears[gear] = by_season
            fleets.append(_yearly_fleet([part for part in parts if part], by_season.summed(), has_effort))
        if name == "gear_catch":
            self._note_absent_rows(BySeason([_rows_of_any_gear(self.gears, n) for n in range(len(tables))]), notes)
        return fleets

    def numbers(self, years: IntArray, ages: IntArray, part: str = "catch") -> Array | None:
        """Those of the `catch`, `landings` or `discards` by season, or else the nearest thing that is given so."""
        landed_or_not = [
            self.matrices[name] for name in ("landings_numbers", "discards_numbers") if name in self.matrices
        ]
        if own := self.matrices.get(f"{part}_numbers") or self.matrices.get("catch_numbers"):
            return own.on(years, ages)
        parts = landed_or_not if "landings_numbers" in self.matrices else list(self.gears.values())
        return np.sum([np.nan_to_num(table.on(years, ages)) for table in parts], axis=0) if parts else None

    def weigh(self, matrices: dict[str, Matrix], notes: Notes) -> None:
        """Makes each yearly weight the mean over the fish that were caught, which keeps the catch in tonnes."""
        counted = [*(self.matrices[name] for name in CATCHES if name in self.matrices), *self.gears.values()]
        for name in WEIGHTS:
            if name not in self.matrices or name not in matrices:
                continue
            yearly = matrices[name]
            years = yearly.years
            if years is None:  # the same weights in every year, whose means still differ
                years = _spanning([table.summed().years for table in counted])
            extent = _extent(years, yearly.ages)
            weights, numbers = self.matrices[name].on(*extent, np.nan), self.numbers(*extent, name.split("_")[0])
            if numbers is None:
                raise InputError(
                    f"{yearly.source} is by season, but the catch in numbers is not. Give that by season too, or "
                    "remove data.catch_seasons and name this file with `combine: mean`."
                )
            lines = yearly.on(*extent).lines
            numbers = np.nan_to_num(numbers)
            self._require_weights(yearly.source, extent, lines, weights, numbers)
            counts = np.where(numbers.any(axis=-1, keepdims=True), numbers, weights > 0)
            means = ratio(np.where(counts > 0, counts * weights, 0.0).sum(axis=-1), counts.sum(axis=-1))
            means = np.where(counts.any(axis=-1), means, np.fmax.reduce(weights, axis=-1))
            matrices[name] = replace(yearly, years=years, values=means, lines=lines)
            assumption = Message(
                "{file}: each year's weight is the mean of the seasons', weighted by the numbers caught.",
                file=yearly.source,
            )
            notes.assume(assumption)

    def _require_weights(
        self, source: str, extent: tuple[IntArray, IntArray], lines: IntArray, weights: Array, numbers: Array
    ) -> None:
        """A year and age without any weight is left to the checks of every yearly table."""
        unweighed = (numbers > 0) & ~(weights > 0) & (weights > 0).any(axis=-1, keepdims=True)
        if unweighed.any():
            year, age, season = np.argwhere(unweighed)[0]
            raise InputError(
                f"{at(source, lines[year, age])}: age {extent[1][age]} was caught in season "
                f"{self.seasons.names[season]} of {extent[0][year]}, but has no weight then. Give one for every season "
                "with a catch."
            )

    def _natural_mortality(self, by_season: BySeason, choice: Choice, notes: Notes) -> Matrix:
        """A table does not say whether each value is its season's M, or a rate per year. `combine` does."""
        yearly = by_season.summed()
        if choice.combine == "mean":
            lengths = self.seasons.bounds.length / self.seasons.bounds.length.sum()
            parts = zip(by_season.parts, lengths, strict=True)
            by_season = BySeason([part and replace(part, values=part.values * length) for part, length in parts])
            self.matrices["natural_mortality"] = by_season
        elif choice.combine is None and len(self.seasons.names) > 1:
            warning = Message(
                "{file}: each year's M is taken to be the sum of its seasons'. If they are rates per year, name the "
                "file with `combine: mean`; `combine: sum` confirms the sum.",
                file=yearly.source,
            )
            notes.warn(warning, "data.files.natural_mortality", plain=DOUBTFUL_READING)
        return replace(yearly, values=by_season.on(*_extent(yearly.years, yearly.ages), np.nan).sum(axis=-1))

    def _first_season(self, name: str, by_season: BySeason, notes: Notes) -> Matrix:
        """A table does not say in which season the fish spawn."""
        yearly, key = by_season.summed(), f"data.files.{name}"
        values = by_season.on(*_extent(yearly.years, yearly.ages), np.nan)
        first = next(season for season, part in enumerate(by_season.parts) if part is not None)
        if (np.abs(values - values[..., first, None]) > 0).any():
            warning = Message(
                "{file} differs between seasons, and season {season} is taken for the year. Choose the season of "
                "spawning with `where`.",
                file=yearly.source,
                season=self.seasons.names[first],
            )
            notes.warn(warning, key)
        return replace(yearly, values=values[..., first])

    def _note_absent_rows(self, by_season: BySeason, notes: Notes) -> None:
        """A year that is not yet over would otherwise pass for one of low catches."""
        yearly = by_season.summed()
        years, ages = _extent(yearly.years, yearly.ages)
        for name, part in zip(self.seasons.names, by_season.parts, strict=True):
            absent = np.ones(yearly.lines.shape, dtype=bool) if part is None else part.on(years, ages).lines == 0
            absent_years = years[absent.all(axis=1) & yearly.lines.any(axis=1)]
            if absent_years.size:
                message = Message(
                    "{file} has no rows for season {season} in {years:spans}, so nothing is taken to have been caught "
                    "then. Write zeros to confirm that.",
                    file=yearly.source,
                    season=name,
                    years=absent_years,
                )
                notes.warn(message, severity="low" if part is None else "medium")
            elif (absent & (yearly.lines != 0)).any():
                message = Message(
                    "{file} lacks some ages in season {season}, which are taken not to have been caught then.",
                    file=yearly.source,
                    season=name,
                )
                notes.assume(message)


def seasons_in(sources: Sources) -> int | None:
    """The number of equal seasons that the tables of the catch suggest, if any is by season."""
    counts = []
    for name in CATCHES:
        for source in sources.found.get(name, ()):
            try:
                table = _table(name, source, Notes())
            except InputError:  # it is reported when the stock is read
                continue
            if table and not source.choice.combine and (count := season_count(table)):
                counts.append(count)
    return max(counts, default=None)


def _table(name: str, source: Source, notes: Notes) -> Table | None:
    if source.sheet.part or source.is_lowestoft:
        return None
    return source.table(notes, ages_expected=QUANTITIES[name].kind != "totals" and name != "effort")


def _yearly_fleet(parts: list[Fleet], catch: Matrix, has_effort: bool) -> Fleet:
    assert catch.years is not None
    effort = np.ones(len(catch.years))
    if has_effort:
        efforts = [
            Matrix(part.source, part.years, None, part.effort[:, None], part.matrix.lines.max(axis=1, keepdims=True))
            for part in parts
        ]
        effort = BySeason(list(efforts)).summed().values[:, 0]
    return replace(
        parts[0],
        years=catch.years,
        ages=catch.ages,
        effort=effort,
        catch=catch.values,
        lines=catch.lines,
        plus_group=catch.plus_group,
        start=min(part.start for part in parts),
        end=max(part.end for part in parts),
    )


def _rows_of_any_gear(gears: dict[str, BySeason], season: int) -> Matrix | None:
    parts = [replace(part, plus_group=False) for gear in gears.values() if (part := gear.parts[season])]
    return BySeason(list(parts)).summed() if parts else None


def _spanning(ranges: list[IntArray | None]) -> IntArray | None:
    given = [labels for labels in ranges if labels is not None]
    if not given:
        return None
    labels = np.concatenate(given)
    return np.arange(labels.min(), labels.max() + 1)


def _extent(years: IntArray | None, ages: IntArray | None) -> tuple[IntArray, IntArray]:
    anywhere = np.zeros(1, dtype=np.int64)
    return anywhere if years is None else years, anywhere if ages is None else ages
