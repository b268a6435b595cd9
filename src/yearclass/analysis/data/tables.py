"""The step `data`: a stock that has been read, as tables."""

from typing import Any

import numpy as np
import pandas as pd

from yearclass.analysis.data.result import CatchBySeason, Correction, Extent, Filling, StockData
from yearclass.analysis.result import by_year_and_age
from yearclass.inputs.load import Loaded
from yearclass.inputs.quantities import QUANTITIES
from yearclass.inputs.records import Fleet
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.models.consistency import cohort_consistency
from yearclass.settings.schema import StockSettings


def tabulate_stock(loaded: Loaded, settings: StockSettings) -> StockData:
    stock = loaded.stock
    matrices = {"catch_numbers": stock.catch_numbers, "terminal_f": stock.terminal_f, **vars(stock.biology)}
    labelled = {name: by_year_and_age(stock.years, stock.ages, values) for name, values in matrices.items()}
    return StockData(
        extent=_extent(stock),
        fleets=pd.DataFrame([{"fleet": fleet.name, "start": fleet.start, "end": fleet.end} for fleet in stock.fleets]),
        indices=_cells(stock.fleets),
        gears=_cells(stock.gears),
        consistency=_consistency(stock.fleets),
        sum_of_products=_sum_of_products(loaded),
        sources=_sources(loaded),
        correction=_correction(stock),
        filling=_filling(stock),
        by_season=_by_season(stock),
        finding=stock.describe(),
        **labelled,  # type: ignore[arg-type]
    )


def _correction(stock: Stock) -> Correction | None:
    if stock.catch_correction is None:
        return None
    return Correction(factors=by_year_and_age(stock.years, stock.ages, stock.catch_correction))


def _filling(stock: Stock) -> Filling | None:
    if not stock.filled_catches:
        return None
    return Filling(cells=pd.DataFrame(list(stock.filled_catches), columns=["year", "age"]))


def seasonal_cells(stock: Stock) -> pd.DataFrame:
    """The labels of an array `(year, age, season)`, a row a cell."""
    assert stock.by_season is not None
    labels = [stock.years.tolist(), stock.ages.tolist(), list(stock.by_season.seasons.names)]
    return pd.MultiIndex.from_product(labels, names=["year", "age", "season"]).to_frame(index=False)


def _by_season(stock: Stock) -> CatchBySeason | None:
    if stock.by_season is None:
        return None
    catch, seasons, cells = stock.by_season, stock.by_season.seasons, seasonal_cells(stock)
    gears = [cells.assign(fleet=name, numbers=numbers.ravel()) for name, numbers in catch.gears.items()]
    m_shares = np.nan if catch.m_shares is None else catch.m_shares.ravel()
    return CatchBySeason(
        seasons=pd.DataFrame({"season": seasons.names, "start": seasons.bounds.start, "end": seasons.bounds.end}),
        catch=cells.assign(numbers=catch.numbers.ravel(), weight=catch.weights.ravel(), m_share=m_shares),
        gears=pd.concat(gears) if gears else pd.DataFrame(),
    )


def _extent(stock: Stock) -> Extent:
    return Extent(
        years=(stock.years[0], stock.years[-1]),
        ages=(stock.ages[0], stock.ages[-1]),
        plus_group=stock.plus_group,
        fbar_ages=stock.fbar_ages,
        fbar_ages_guessed=stock.fbar_ages_guessed,
        gear_plus_groups=[gear.name for gear in stock.gears if gear.plus_group],
        to_thousands=stock.to_thousands,
        **(_of_next_year(stock) if stock.next_biology else {}),
        **_of_fleets(stock),
        **_of_files(stock),
        **(_of_whole_stock(stock) if stock.whole else {}),
    )


def _of_files(stock: Stock) -> dict[str, Any]:
    return {"encoding": stock.encoding} if stock.encoding else {}


def _of_next_year(stock: Stock) -> dict[str, Any]:
    return {"next_biology": {name: _with_nulls(row) for name, row in stock.next_biology.items()}}


def _of_fleets(stock: Stock) -> dict[str, Any]:
    follows = {fleet.name: fleet.follows for fleet in stock.fleets if fleet.follows}
    return {"follows": follows} if follows else {}


def _with_nulls(row: Array) -> list[float | None]:
    return [None if np.isnan(value) else value for value in row.tolist()]


def _of_whole_stock(stock: Stock) -> dict[str, Any]:
    other_years: dict[int, dict[str, list[float | None]]] = {}
    if stock.other_years is not None:
        for row, year in enumerate(stock.other_years.years.tolist()):
            other_years[year] = {}
            for name, table in vars(stock.other_years.biology).items():
                if not np.isnan(table[row]).all():
                    other_years[year][name] = _with_nulls(table[row])
    return {
        "whole": True,
        "fleet_plus_groups": [fleet.name for fleet in stock.fleets if fleet.plus_group],
        "other_years": other_years,
        "gaps": list(stock.gaps),
    }


def _cells(fleets: tuple[Fleet, ...]) -> pd.DataFrame:
    return pd.DataFrame([row for fleet in fleets for row in fleet.rows()])


def _consistency(fleets: tuple[Fleet, ...]) -> pd.DataFrame:
    rows = []
    for fleet in fleets:
        if fleet.ages is None:
            continue
        correlations, pairs = cohort_consistency(fleet.index)
        for age, correlation, count in zip(fleet.ages[:-1], correlations, pairs, strict=True):
            rows.append({"fleet": fleet.name, "age": age, "correlation": correlation, "observations": count})
    return pd.DataFrame(rows)


def _sum_of_products(loaded: Loaded) -> pd.DataFrame:
    rows = []
    for part, totals in loaded.totals.items():
        by_year = zip(loaded.stock.years, totals.computed, totals.reported, totals.ratio, strict=True)
        for year, computed, reported, ratio in by_year:
            rows.append({"part": part, "year": year, "computed": computed, "reported": reported, "ratio": ratio})
    return pd.DataFrame(rows)


def _sources(loaded: Loaded) -> pd.DataFrame:
    found = loaded.sources.found
    return pd.DataFrame([{"quantity": name, "file": str(file)} for name in QUANTITIES for file in found.get(name, ())])
