"""The step `data` of a stock without ages."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.analysis.columns import CATCH, FLEET, YEAR
from yearclass.analysis.result import Result, number, table
from yearclass.inputs.catch_effort.reading import CatchAndEffort
from yearclass.settings.schema import StockSettings


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CatchEffortData(Result):
    folder = "data"

    catch: pd.DataFrame = table("catch.csv", "The catch of all fleets", YEAR, CATCH)
    indices: pd.DataFrame = table(
        "catch_rates.csv",
        "Each catch rate or index, in the years that have one",
        FLEET,
        YEAR,
        number("value", "Tonnes per unit of effort, or the index as given"),
        number("effort", "The fleet's effort; empty for an index"),
    )


def tabulate_catch_and_effort(read: CatchAndEffort, settings: StockSettings) -> CatchEffortData:
    tables = []
    for index in read.indices:
        columns = {"fleet": index.name, "year": read.years, "value": index.values, "effort": index.effort}
        tables.append(pd.DataFrame(columns)[np.isfinite(index.values)])
    catch = pd.DataFrame({"year": read.years, "catch": read.catch})
    return CatchEffortData(catch=catch, indices=pd.concat(tables), finding=read.describe())
