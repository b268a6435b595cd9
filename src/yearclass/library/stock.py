"""`read_stock`, and the stock that it returns."""

from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, Self

import pandas as pd

from yearclass.library.display import Display, Displayed
from yearclass.library.work import Work
from yearclass.models.dynamics import Biology
from yearclass.notes import Notes
from yearclass.results.stock import StockResults

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Stock(Displayed):
    """A stock's data, in thousands of fish and kg. Each matrix has years as rows and ages as columns.

    `indices` and `gears` have a row for each fleet, year and age.
    """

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
        tables = {name: getattr(data, name).copy() for name in ("catch_numbers", *Biology.names(), "indices", "gears")}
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
        return Display(f"Stock: {stock.describe()}", lines, pd.DataFrame(), self.notes)


def read_stock(
    path: str | PathLike[str], *, fbar_ages: tuple[int, int] | Literal["auto"] = "auto", **data: Any
) -> Stock:
    """Reads and checks a stock's folder, Lowestoft index file, workbook or long table.

    Other keywords are the keys under `data` in the settings, as in `plus_group=6` or `units={"numbers": "ones"}`.
    """
    nothing_yet = Work(StockResults("stock", None), {})
    return Stock._of(nothing_yet.carried_to("data", {"data": {"path": path, **data}, "fbar_ages": fbar_ages}))
