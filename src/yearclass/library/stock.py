"""`read_stock`, and the stock that it returns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

import pandas as pd

from yearclass.errors import InputError, Problems
from yearclass.inputs.catch_effort.finding import NO_AGES_FOUND, holds_catch_and_effort_alone
from yearclass.inputs.finding.discovery import find_sources
from yearclass.inputs.finding.titles import stock_name
from yearclass.inputs.sam.cfg import read_cfg
from yearclass.inputs.sam.finding import SamFiles, files_of_errors, is_laid_out_for_sam, note_left_out
from yearclass.library.catch_effort import CatchEffortStock
from yearclass.library.display import Display, Displayed
from yearclass.library.work import Work, as_in_a_file
from yearclass.models.dynamics import Biology
from yearclass.notes import Notes
from yearclass.results.stock import StockResults
from yearclass.settings.project import validate_stock_settings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TABLES = ("catch_numbers", *Biology.names(), "indices", "gears")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Stock(Displayed):
    """A stock's data, in thousands of fish and kg. Each matrix has years as rows and ages as columns.

    `indices` and `gears` have a row for each fleet, year and age. `read_stock` takes the `name` from the files'
    titles, if they give one.
    """

    name: str = ""
    years: tuple[int, ...]
    ages: tuple[int, ...]
    plus_group: bool
    fbar_ages: tuple[int, int]
    catch_numbers: pd.DataFrame
    natural_mortality: pd.DataFrame
    maturity: pd.DataFrame
    stock_weights: pd.DataFrame
    catch_weights: pd.DataFrame
    landed_share: pd.DataFrame
    landings_weights: pd.DataFrame
    discards_weights: pd.DataFrame
    f_before_spawning: pd.DataFrame
    m_before_spawning: pd.DataFrame
    season_start: pd.DataFrame
    season_end: pd.DataFrame
    indices: pd.DataFrame
    gears: pd.DataFrame
    notes: Notes
    _work: Work

    @classmethod
    def _of(cls, work: Work) -> Self:
        work = work.as_far_as("data")
        data = work.results.data
        tables = {name: getattr(data, name).copy() for name in _TABLES}
        return cls(
            years=tuple(data.stock.years.tolist()),
            ages=tuple(data.stock.ages.tolist()),
            plus_group=data.extent.plus_group,
            fbar_ages=data.extent.fbar_ages,
            notes=work.notes,
            _work=work,
            **tables,
        )

    def plot(self) -> "Figure":
        """The catch by year, in weight and at age."""
        from yearclass.library import plots

        return plots.catches(self._work.results)

    def _display(self) -> Display:
        stock = self._work.results.stock
        lines = [f"Mean F is over ages {self.fbar_ages[0]}-{self.fbar_ages[1]}."]
        if stock.fleets:
            lines.append(f"Fleets: {'; '.join(fleet.name for fleet in stock.fleets)}.")
        return Display(f"{self.name or 'Stock'}: {stock.describe()}", lines, pd.DataFrame(), self.notes)


def read_stock(
    path: str | PathLike[str], *, fbar_ages: tuple[int, int] | Literal["auto"] = "auto", **data: Any
) -> Stock | CatchEffortStock:
    """Reads and checks a stock's folder, Lowestoft index file, workbook, long table or other program's file.

    Other keywords are the keys under `data` in the settings, as in `plus_group=6` or `units={"numbers": "ones"}`.
    SAM's files with gaps that only `sam` can bridge are read as for that method. Files of catch and effort alone
    give a `CatchEffortStock`.
    """
    as_given = validate_stock_settings(as_in_a_file({"data": {"path": path, **data}})).data
    if as_given.kind == "catch_and_effort" or ("kind" not in data and holds_catch_and_effort_alone(as_given)):
        as_init_writes = {"path": path, "kind": "catch_and_effort", "missing_catches": "fill"}
        stock = CatchEffortStock._of(_read(as_init_writes | data, fbar_ages))
        return stock if "kind" in data else replace(stock, notes=Notes([NO_AGES_FOUND, *stock.notes]))
    data = {"path": path, "further_files": "use", **data}
    try:
        return _named(_read(data, fbar_ages))
    except InputError:
        if "for_sam" in data or not (isinstance(path, str | PathLike) and is_laid_out_for_sam(Path(path))):
            raise
    return _named(_read({**data, "for_sam": True}, fbar_ages))


def _named(work: Work) -> Stock:
    data = validate_stock_settings(as_in_a_file(work.settings)).data
    sources = find_sources(data, Notes(), Problems())
    notes = Notes(work.notes)
    if is_laid_out_for_sam(Path(data.path)):
        for file in files_of_errors(sources.folder, sources.paths):
            note_left_out(file.as_posix(), SamFiles(), notes)
    return replace(Stock._of(work), name=stock_name(sources), notes=notes)


def work_for(stock: Stock, tuning: Mapping[str, Any]) -> Work:
    """The stock's work, with the files read again if the method in `tuning` takes other data than the stock holds."""
    work = stock._work
    data, fbar_ages = work.settings["data"], work.settings["fbar_ages"]
    settings = validate_stock_settings(as_in_a_file({"data": data, "fbar_ages": fbar_ages, "tuning": tuning}))
    as_read, wanted = data.get("for_sam", False), settings.data.for_sam
    external = as_in_a_file(settings.data.model_dump(exclude_defaults=True).get("for_external"))
    if (as_read, data.get("for_external")) == (wanted, external):
        return work
    if _files_are_as_read(work):
        return _read({**data, "for_sam": wanted, "for_external": external}, fbar_ages)
    if as_read == wanted:
        return work
    if as_read and wanted and (wanted is True or read_cfg(Path(wanted)).fbar_ages in (None, stock.fbar_ages)):
        return work
    raise InputError(
        f"The method {settings.tuning.method} takes other data from the files than this stock holds, but "
        f"{data['path']} has changed, or is not reached from this folder. Call `read_stock` again."
    )


def _read(data: Mapping[str, Any], fbar_ages: Any) -> Work:
    nothing_yet = Work(StockResults("stock", None), {})
    return nothing_yet.carried_to("data", {"data": data, "fbar_ages": fbar_ages})


def _files_are_as_read(work: Work) -> bool:
    try:
        again = _read(work.settings["data"], work.settings["fbar_ages"]).results.data
    except InputError:
        return False
    held = work.results.data
    return all(getattr(held, name).equals(getattr(again, name)) for name in _TABLES)
