"""The sheets of a state-space fit. Those by year and age have a row for every model year."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from yearclass.analysis.result import by_year_and_age
from yearclass.audit.by_hand import Array
from yearclass.audit.states import CATCH_AT_AGE, States
from yearclass.audit.workbook.sheets import Formula, Row, age_column, year_row

_INDEX_HEADINGS = ("Fleet", "Year", "Age", "Measure", "ln q", "Power", "Time", "Observed", "Fitted", "yearclass fitted")


def labelled(states: States, values: Array) -> pd.DataFrame:
    return by_year_and_age(pd.Index(states.years).to_numpy(), pd.Index(states.ages).to_numpy(), values)


def fitted_catch(states: States) -> pd.DataFrame:
    """As saved, times any multiplier. An age that is not fished has none."""
    cells = states.observations()
    catches = cells[cells["measure"] == CATCH_AT_AGE]
    catches = catches.assign(value=catches["fitted"] * catches["multiplier"])
    return catches.pivot(index="year", columns="age", values="value").reindex(index=states.years, columns=states.ages)


def index_rows(states: States) -> Iterator[Row]:
    cells = states.observations()
    indices = cells[(cells["measure"] != CATCH_AT_AGE) & (cells["observed"] > 0)]
    yield _INDEX_HEADINGS
    index: Any
    for row, index in enumerate(indices.itertuples(), start=2):
        fitted = Formula(f"EXP(E{row})*({_followed(states, index, f'G{row}')})^F{row}")
        age = "" if pd.isna(index.age) else index.age
        series = (index.measure, index.log_q, index.power, index.time)
        yield (index.fleet, index.year, age, *series, index.observed, fitted, index.fitted)


def _followed(states: States, index: Any, time: str) -> str:
    """What the index follows in its year. `time` is the address of the survey's time."""
    row = year_row(states.years.index(index.year))
    first, last = 0, len(states.ages) - 1
    if not pd.isna(index.age):
        first = states.ages.index(index.age)
        last = last if index.plus_group else first
    ages = f"{age_column(first)}{row}:{age_column(last)}{row}"
    n, f, z = f"Numbers!{ages}", f"Fishing!{ages}", f"(Fishing!{ages}+Natural!{ages})"
    alive = f"SUMPRODUCT({n}*EXP(-{time}*{z}))"
    return {
        "numbers_at_age": alive,
        "total_numbers": alive,
        "total_biomass": f"SUMPRODUCT({n}*EXP(-{time}*{z})*StockWeight!{ages})",
        "fishable_biomass": f"SUMPRODUCT({f}*{n}*EXP(-{z}/2)*CatchWeight!{ages})/SUM({f})",
        "total_landings": f"SUMPRODUCT(Recomputed!{ages},LandedWeight!{ages})",
        "catch_index": f"Summary!B{row}",
        "total_catch": f"Summary!B{row}",
        "ssb": f"Summary!C{row}",
        "fbar": f"Summary!D{row}",
    }[index.measure]
