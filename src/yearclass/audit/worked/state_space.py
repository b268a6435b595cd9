"""The worked lines that only a state-space fit has."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.sam.results import StateSpaceFiles
from yearclass.audit.arithmetic import written
from yearclass.audit.result import WorkedLine
from yearclass.audit.states import CATCH_AT_AGE, States
from yearclass.audit.worked.cells import baranov_catch, file_of
from yearclass.results.stock import StockResults


def work_fit(results: StockResults, fit: StateSpaceFiles) -> Iterator[WorkedLine]:
    states = States(results, fit)
    cells = states.observations()
    cells = cells[cells["observed"] > 0]
    file = file_of(results.assessment, fit.observations)
    yield _fitted_catch(states, _latest_and_largest(cells[cells["measure"] == CATCH_AT_AGE]), file)
    surveys = cells[(cells["measure"] == "numbers_at_age") & (cells["plus_group"] == 0)]
    if not surveys.empty:
        yield _fitted_index(states, _latest_and_largest(surveys), file)


def _latest_and_largest(cells: pd.DataFrame) -> pd.Series:
    return cells.sort_values(["year", "observed"]).iloc[-1]


def _fitted_catch(states: States, cell: pd.Series, file: str) -> WorkedLine:
    place = states.years.index(cell["year"]), states.ages.index(cell["age"])
    text = f"The fitted catch at age {cell['age']} in {cell['year']}, from N, F and M by Baranov's equation"
    expression = baranov_catch(states.numbers[place], states.f[place], states.biology.at(*place))
    if cell["multiplier"] != 1:
        text += ", over the multiplier of the reported catch"
        expression = written("{catch} / {multiplier}", catch=expression, multiplier=cell["multiplier"])
    return WorkedLine(text=text, expression=expression, value=cell["fitted"], file=file)


def _fitted_index(states: States, cell: pd.Series, file: str) -> WorkedLine:
    place = states.years.index(cell["year"]), states.ages.index(cell["age"])
    form = "exp({log_q}) * {n} * exp(-{time} * {z})"
    if cell["power"] != 1:
        form = "exp({log_q} + {power} * ({log_n} - {time} * {z}))"
    numbers = states.numbers[place]
    values = {name: cell[name] for name in ("log_q", "power", "time")}
    return WorkedLine(
        text=f"The fitted index of {cell['fleet']} at age {cell['age']} in {cell['year']}: catchability times the fish "
        "alive at the survey",
        expression=written(form, n=numbers, log_n=np.log(numbers), z=states.z[place], **values),
        value=cell["fitted"],
        file=file,
    )


def work_interval(results: StockResults, fit: StateSpaceFiles) -> Iterator[WorkedLine]:
    bootstrap = results.bootstrap
    last_year = bootstrap.intervals.iloc[-1]
    year = int(last_year["year"])
    ssb = fit.estimates[(fit.estimates["quantity"] == "ssb") & (fit.estimates["year"] == year)].iloc[0]
    yield WorkedLine(
        text=f"The lower limit of SSB in {year}: the 5th percentile, from the standard error of its log",
        expression=written("{ssb} * exp(-1.644854 * {sd})", ssb=ssb["value"], sd=ssb["sd_log"]),
        value=last_year["ssb_low"],
        file=file_of(bootstrap, bootstrap.intervals),
    )
