"""The stock's data as tables, and the `Stock` that every analysis takes from them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from yearclass.analysis.columns import AGE, FLEET, KG, PER_YEAR, THOUSANDS, TONNES, YEAR
from yearclass.analysis.document import Document
from yearclass.analysis.result import (
    OptionalFiles,
    Result,
    as_array,
    document,
    group,
    integer,
    matrix,
    number,
    table,
    text,
)
from yearclass.inputs.records import Fleet, Follows
from yearclass.inputs.seasons.catch import SeasonalCatch, Seasons
from yearclass.inputs.stock import Gap, OtherYears, Stock
from yearclass.models.dynamics import Biology, Season

SEASON = text("season", "Its label")
_FLEET_CELLS = (
    FLEET,
    YEAR,
    integer("age", "Empty in a series of biomass", gaps=True),
    number("value", "The fleet's catch"),
    number("effort", "Its effort"),
    number("index", "Catch over effort"),
)


class Extent(Document):
    years: tuple[int, int]
    """First and last."""
    ages: tuple[int, int]
    """First and last."""
    plus_group: bool
    """Whether the last age is a plus group."""
    fbar_ages: tuple[int, int]
    """First and last age of mean F."""
    fbar_ages_guessed: bool = False
    """Whether nobody has stated them."""
    gear_plus_groups: list[str]
    """The gears whose own last age is a plus group."""
    to_thousands: float
    """The factor that takes the files' numbers of fish to thousands."""
    encoding: str | None = None
    """The code page of the files, if the settings name one."""
    next_biology: dict[str, list[float | None]] = {}
    """The stock weights and maturity at age of the year after the last catch, if the files give them."""
    follows: dict[str, Follows] = {}
    """The `measure` and the range of `ages` of each index without ages, if its file or the settings give them."""
    whole: bool = False
    """Whether all the data are kept, gaps included, for `sam`. Only then does the file have the fields below."""
    fleet_plus_groups: list[str] = []
    """The tuning fleets whose files mark their last age as a plus group."""
    other_years: dict[int, dict[str, list[float | None]]] = {}
    """The biology at age of each year that has a survey but is not among the years of the catch."""
    gaps: list[Gap] = []
    """The file and line of each year of biology that has a missing value, or a weight of 0."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Correction(OptionalFiles):
    """Only with `data.correct_sum_of_products`."""

    factors: pd.DataFrame = matrix("catch_correction.csv", "The factor by which each catch was scaled to the totals")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Filling(OptionalFiles):
    """Only if `data.missing_catches` has filled a gap."""

    cells: pd.DataFrame = table("filled_catches.csv", "The catches in numbers that are estimates, not data", YEAR, AGE)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CatchBySeason(OptionalFiles):
    """Only with `data.catch_seasons`."""

    seasons: pd.DataFrame = table(
        "seasons.csv",
        "The seasons of the catch",
        SEASON,
        number("start", "Its start, as a share of the year"),
        number("end", "Its end"),
    )
    catch: pd.DataFrame = table(
        "catch_by_season.csv",
        "The catch at age in each season",
        YEAR,
        AGE,
        SEASON,
        number("numbers", "Fish caught", THOUSANDS),
        number("weight", "Their mean weight", KG),
        number("m_share", "The season's share of the year's M. Empty if M is even through the year"),
    )
    gears: pd.DataFrame = table(
        "gears_by_season.csv",
        "Each gear's catch at age in each season, if it is given so",
        FLEET,
        YEAR,
        AGE,
        SEASON,
        number("numbers", "Fish caught", THOUSANDS),
    )

    def on(self, shape: tuple[int, int]) -> SeasonalCatch:
        """For a stock of that many years and ages."""
        bounds = Season(as_array(self.seasons["start"]), as_array(self.seasons["end"]))
        numbers, weights = (as_array(self.catch[column]).reshape(*shape, -1) for column in ("numbers", "weight"))
        gears = {
            str(name): as_array(rows["numbers"]).reshape(*shape, -1)
            for name, rows in self.gears.groupby("fleet", sort=False)
        }
        m_shares = as_array(self.catch["m_share"]).reshape(*shape, -1)
        seasons = Seasons(tuple(self.seasons["season"]), bounds)
        return SeasonalCatch(seasons, numbers, weights, gears, None if np.isnan(m_shares).all() else m_shares)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StockData(Result):
    folder = "data"

    extent: Extent = document("stock.json", "The stock's years and ages", Extent)
    catch_numbers: pd.DataFrame = matrix("catch_numbers.csv", "Catch in numbers", THOUSANDS)
    natural_mortality: pd.DataFrame = matrix("natural_mortality.csv", "M", PER_YEAR)
    maturity: pd.DataFrame = matrix("maturity.csv", "Share mature")
    stock_weights: pd.DataFrame = matrix("stock_weights.csv", "Mean weight in the stock", KG)
    catch_weights: pd.DataFrame = matrix("catch_weights.csv", "Mean weight in the catch", KG)
    landed_share: pd.DataFrame = matrix("landed_share.csv", "Landed share of the catch in numbers")
    landings_weights: pd.DataFrame = matrix("landings_weights.csv", "Mean weight in the landings", KG)
    discards_weights: pd.DataFrame = matrix("discards_weights.csv", "Mean weight in the discards", KG)
    f_before_spawning: pd.DataFrame = matrix("f_before_spawning.csv", "Share of F before spawning")
    m_before_spawning: pd.DataFrame = matrix("m_before_spawning.csv", "Share of M before spawning")
    season_start: pd.DataFrame = matrix("season_start.csv", "Start of the fishing season, as a share of the year")
    season_end: pd.DataFrame = matrix("season_end.csv", "End of the fishing season")
    terminal_f: pd.DataFrame = matrix("terminal_f.csv", "Terminal F of the FO and FN files, if any", PER_YEAR)
    fleets: pd.DataFrame = table(
        "fleets.csv",
        "The tuning fleets",
        FLEET,
        number("start", "Start of its season, as a share of the year"),
        number("end", "Its end"),
    )
    indices: pd.DataFrame = table("indices.csv", "The tuning fleets' data, in their files' units", *_FLEET_CELLS)
    gears: pd.DataFrame = table("gears.csv", "Each gear's catch, in thousands, and its effort", *_FLEET_CELLS)
    consistency: pd.DataFrame = table(
        "consistency.csv",
        "How well each fleet follows its cohorts",
        FLEET,
        AGE,
        number("correlation", "Of the log index with the same cohorts' a year later"),
        integer("observations", "Pairs of values"),
    )
    sum_of_products: pd.DataFrame = table(
        "sum_of_products.csv",
        "Numbers times weights against the reported totals, before any correction",
        text("part", "`catch`, `landings` or `discards`"),
        YEAR,
        number("computed", "Numbers times weights", TONNES),
        number("reported", "The total in the files", TONNES),
        number("ratio", "Computed over reported"),
    )
    sources: pd.DataFrame = table(
        "sources.csv", "Where each quantity was found", text("quantity", "Its name"), text("file", "Its file")
    )
    correction: Correction | None = group(Correction)
    filling: Filling | None = group(Filling)
    by_season: CatchBySeason | None = group(CatchBySeason)

    @cached_property
    def stock(self) -> Stock:
        """It holds only what the tables do, so an analysis is the same in memory as from files."""
        extent = self.extent
        seasons = zip(self.fleets["start"].tolist(), self.fleets["end"].tolist(), strict=True)
        season_of = dict(zip(self.fleets["fleet"], seasons, strict=True))
        fleets = [
            replace(fleet, start=season_of[fleet.name][0], end=season_of[fleet.name][1])
            for fleet in _as_fleets(self.indices)
        ]
        fleets = [replace(fleet, plus_group=fleet.name in extent.fleet_plus_groups) for fleet in fleets]
        fleets = [replace(fleet, follows=extent.follows.get(fleet.name)) for fleet in fleets]
        gears = [replace(gear, plus_group=gear.name in extent.gear_plus_groups) for gear in _as_fleets(self.gears)]
        terminal_f = as_array(self.terminal_f)
        return Stock(
            years=np.arange(extent.years[0], extent.years[1] + 1),
            ages=np.arange(extent.ages[0], extent.ages[1] + 1),
            plus_group=extent.plus_group,
            fbar_ages=extent.fbar_ages,
            catch_numbers=as_array(self.catch_numbers),
            biology=Biology(**{name: as_array(getattr(self, name)) for name in Biology.names()}),
            fleets=tuple(fleets),
            gears=tuple(gears),
            to_thousands=extent.to_thousands,
            encoding=extent.encoding,
            terminal_f=terminal_f if np.isfinite(terminal_f).any() else None,
            next_biology={name: np.array(row, dtype=float) for name, row in extent.next_biology.items()},
            whole=extent.whole,
            other_years=_other_years(extent),
            gaps=tuple(extent.gaps),
            fbar_ages_guessed=extent.fbar_ages_guessed,
            catch_correction=None if self.correction is None else as_array(self.correction.factors),
            by_season=None if self.by_season is None else self.by_season.on(self.catch_numbers.shape),
            filled_catches=() if self.filling is None else tuple(self.filling.cells.itertuples(index=False, name=None)),
        )


def _other_years(extent: Extent) -> OtherYears | None:
    if not extent.other_years:
        return None
    years = sorted(extent.other_years)
    missing = [None] * (extent.ages[1] - extent.ages[0] + 1)
    tables = {}
    for name in Biology.names():
        tables[name] = np.array([extent.other_years[year].get(name, missing) for year in years], dtype=float)
    return OtherYears(np.array(years), Biology(**tables))


def _as_fleets(cells: pd.DataFrame) -> list[Fleet]:
    """Each fishes through the whole year."""
    fleets = []
    for name, rows in cells.groupby("fleet", sort=False):
        years = np.unique(rows["year"])
        ages = None if rows["age"].isna().all() else np.unique(rows["age"].to_numpy(dtype=np.int64))
        effort = as_array(rows["effort"]).reshape(len(years), -1)[:, 0]
        catch = as_array(rows["value"]).reshape(len(years), -1)
        fleets.append(Fleet(str(name), years, ages, 0.0, 1.0, effort, catch))
    return fleets
