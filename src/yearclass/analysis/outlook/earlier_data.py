"""Today's data, cut back to what an earlier assessment had."""

from dataclasses import replace

import numpy as np

from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import OtherYears, Stock
from yearclass.models.dynamics import Biology

_OF_THE_CATCH = ("catch_weights", "landed_share", "landings_weights", "discards_weights")


def as_known_then(stock: Stock, years_cut: int, model_lead: int) -> Stock:
    """`model_lead` is the number of years by which today's assessment runs past the catch."""
    last_catch = int(stock.years[-1])
    fleets = tuple(_fleet_then(fleet, last_catch, years_cut) for fleet in stock.fleets)
    return replace(cut_back(stock, last_catch - years_cut, last_catch - years_cut + model_lead), fleets=fleets)


def _fleet_then(fleet: Fleet, last_catch: int, years_cut: int) -> Fleet:
    """An age that runs past the catch today did so then too. A series that has ended loses only the years cut."""
    years = fleet.years[:, None]
    last_known = np.where(np.isfinite(fleet.catch), years, last_catch).max(axis=0)
    known_then = years <= np.maximum(last_known, last_catch) - years_cut
    return replace(fleet, catch=np.where(known_then, fleet.catch, np.nan))


def cut_back(stock: Stock, last_catch: int, last_model_year: int) -> Stock:
    """Without the catches after `last_catch`. The stock's own biology is kept until `last_model_year`."""
    shortened = stock.until(last_catch)
    years = stock.model_years
    other = (years <= last_model_year) & ~np.isin(years, shortened.years)
    if not other.any():
        return shortened
    tables = {name: table[other] for name, table in vars(stock.model_biology).items()}
    for name in _OF_THE_CATCH:
        tables[name] = np.full_like(tables[name], np.nan)
    return replace(shortened, other_years=OtherYears(years[other], Biology(**tables)))
