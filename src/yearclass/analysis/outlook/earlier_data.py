"""Today's data, cut back to what an earlier assessment had."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import OtherYears, Stock
from yearclass.models.dynamics import Biology

_OF_THE_CATCH = ("catch_weights", "landed_share", "landings_weights", "discards_weights")


@dataclass(frozen=True)
class Ends:
    """The last year of the catch, of the stock's own biology, and of the tables about the catch."""

    catch: int
    biology: int
    catch_weights: int

    @classmethod
    def of(cls, stock: Stock) -> Self:
        weighed = stock.model_years[np.isfinite(stock.model_biology.catch_weights).any(axis=1)]
        return cls(int(stock.years[-1]), int(stock.model_years[-1]), int(weighed.max(initial=stock.years[-1])))


def as_known_then(stock: Stock, years_cut: int, model_lead: int) -> Stock:
    """`model_lead` is the number of years by which today's assessment runs past the catch."""
    last_catch = int(stock.years[-1])
    fleets = tuple(_fleet_then(fleet, last_catch, years_cut) for fleet in stock.fleets)
    ends = Ends(last_catch - years_cut, last_catch + model_lead - years_cut, Ends.of(stock).catch_weights - years_cut)
    return replace(cut_back(stock, ends), fleets=fleets)


def _fleet_then(fleet: Fleet, last_catch: int, years_cut: int) -> Fleet:
    """An age that runs past the catch today did so then too. A series that has ended loses only the years cut."""
    years = fleet.years[:, None]
    last_known = np.where(np.isfinite(fleet.catch), years, last_catch).max(axis=0)
    known_then = years <= np.maximum(last_known, last_catch) - years_cut
    values = np.where(known_then, fleet.catch, np.nan)
    # Even an empty row is part of a state-space model, so later rows go too. A series that had not begun keeps one.
    rows = slice(max(1, np.sum(fleet.years <= max(fleet.years[-1], last_catch) - years_cut)))
    return replace(fleet, years=fleet.years[rows], effort=fleet.effort[rows], catch=values[rows], lines=None)


def cut_back(stock: Stock, ends: Ends) -> Stock:
    shortened = stock.until(ends.catch)
    years = stock.model_years
    other = (years <= ends.biology) & ~np.isin(years, shortened.years)
    if not other.any():
        return shortened
    tables = {name: table[other] for name, table in vars(stock.model_biology).items()}
    for name in _OF_THE_CATCH:
        tables[name][years[other] > ends.catch_weights] = np.nan
    return replace(shortened, other_years=OtherYears(years[other], Biology(**tables)))
