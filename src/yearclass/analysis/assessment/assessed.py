"""The stock as assessed: where the model estimates weights, maturity or M, its estimates replace the data."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.result import as_array
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import IntArray
from yearclass.models.dynamics import Biology


def stock_as_assessed(stock: Stock, assessment: Assessment) -> Stock:
    """The catches and the indices stay as observed, with their gaps."""
    if assessment.by_season is not None:
        stock = stock.with_season(assessment.by_season.season)
    if assessment.state_space is None:
        return stock
    tables = {}
    for name, rows in assessment.state_space.biology.groupby("quantity"):
        tables[str(name)] = rows.pivot(index="year", columns="age", values="value")
    return with_modelled_biology(stock, tables)


def with_modelled_biology(stock: Stock, tables: Mapping[str, pd.DataFrame]) -> Stock:
    """`tables` are by year and age, under the names of `Biology`."""
    if not tables:
        return stock
    return stock.with_model_biology(_replaced(stock.model_biology, stock.model_years, tables))


def _replaced(biology: Biology, years: IntArray, tables: Mapping[str, pd.DataFrame]) -> Biology:
    changes = {}
    for name, table in tables.items():
        estimates = as_array(table.reindex(years))
        changes[name] = np.where(np.isnan(estimates), getattr(biology, name), estimates)
    if "catch_weights" in changes:
        # Without weights of their own, the landings and the discards have those of the catch.
        for part in ("landings_weights", "discards_weights"):
            if np.array_equal(getattr(biology, part), biology.catch_weights, equal_nan=True):
                changes[part] = changes["catch_weights"]
    return replace(biology, **changes)
