"""What a stock that is read whole has besides: the biology of years without a catch, and where its tables have gaps."""

from dataclasses import replace

import numpy as np

from yearclass.inputs.records import Cells
from yearclass.inputs.stock import Gap, OtherYears, Stock
from yearclass.models.arrays import IntArray, Mask
from yearclass.models.dynamics import Biology
from yearclass.models.state_space.model import Modelled

MODELLED: tuple[Modelled, ...] = ("stock_weights", "catch_weights", "maturity", "natural_mortality")
_OF_THE_CATCH = ("catch_weights", "landed_share", "landings_weights", "discards_weights")


def with_other_years(
    stock: Stock, other_years: IntArray, in_catch_years: dict[str, Cells], in_other_years: dict[str, Cells]
) -> Stock:
    """With its gaps too."""
    gaps = _gaps_in(in_catch_years)
    if other_years.size == 0:
        return replace(stock, gaps=tuple(gaps))
    biology, borrowed = _extended(stock.biology, stock.years, other_years, in_other_years)
    gaps += borrowed + _gaps_in(in_other_years, zeros_only=True)
    return replace(stock, other_years=OtherYears(other_years, biology), gaps=tuple(gaps))


def _extended(
    biology: Biology, years: IntArray, other_years: IntArray, given: dict[str, Cells]
) -> tuple[Biology, list[Gap]]:
    """The biology of `other_years`, which `given` is on.

    A value that no file gives is that of the neighbouring year, and its gap says so. Tables about the catch have values
    only as far as the catch weights are given.
    """
    model_years = np.union1d(years, other_years)
    nearest = np.clip(model_years - years[0], 0, len(years) - 1)
    tables = {name: table[nearest] for name, table in vars(biology).items()}
    gaps = []
    later, earlier = other_years[other_years > years[-1]], other_years[other_years < years[0]]
    for year in [*later.tolist(), *earlier[::-1].tolist()]:  # outwards from the catches
        row = year - int(model_years[0])
        neighbour = row - 1 if year > years[-1] else row + 1
        position = int(np.searchsorted(other_years, year))
        weighed = "catch_weights" in given and not np.isnan(given["catch_weights"].values[position]).all()
        weighed = weighed and not np.isnan(tables["catch_weights"][neighbour]).all()
        for name, table in tables.items():
            table[row] = table[neighbour]
            if name in _OF_THE_CATCH and not weighed:
                table[row] = np.nan
            elif cells := given.get(name):
                missing = np.isnan(cells.values[position])
                table[row] = np.where(missing, table[row], cells.values[position])
                if missing.any() and name not in _OF_THE_CATCH[1:]:
                    gaps.append(_gap(name, cells, position, missing, borrowed=True))
    rows = np.isin(model_years, other_years)
    return Biology(**{name: table[rows] for name, table in tables.items()}), gaps


def _gaps_in(given: dict[str, Cells], *, zeros_only: bool = False) -> list[Gap]:
    """Of the tables that can be modelled. A weight of 0 counts, since it has no logarithm."""
    gaps = []
    for name in MODELLED:
        if cells := given.get(name):
            unusable = (cells.values == 0) & name.endswith("_weights")
            if not zeros_only:
                unusable |= np.isnan(cells.values)
            gaps += [_gap(name, cells, row, unusable[row]) for row in np.flatnonzero(unusable.any(axis=1)).tolist()]
    return gaps


def _gap(name: str, cells: Cells, row: int, ages: Mask, *, borrowed: bool = False) -> Gap:
    line = max(int(cells.lines[row][ages].max()), 0)
    borrowed_ages = tuple(cells.ages[ages].tolist()) if borrowed else ()
    return Gap(name, int(cells.years[row]), str(cells.source), line, borrowed_ages)
