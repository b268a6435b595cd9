"""The step `reruns`: the assessment and the reference points of each case of the sensitivity analysis.

None of this rests on the forecast, so a change there does not repeat it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from yearclass.analysis.advice.results import Reruns
from yearclass.analysis.advice.wrong_inputs import first_wrong_year, reruns, with_catches_scaled
from yearclass.analysis.advice.xsa_choices import other_choices
from yearclass.analysis.assessment.assessed import stock_as_assessed
from yearclass.analysis.assessment.attempts import CONVERGED, NOT_APPLICABLE, Attempt
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.results import Assessment, Bootstrap, CohortAnalysis
from yearclass.analysis.result import as_array
from yearclass.analysis.risk.case_points import CasePoints
from yearclass.analysis.risk.results import Simulation
from yearclass.errors import InputError
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, IntArray
from yearclass.models.cohort import Population
from yearclass.settings.schema import StockSettings
from yearclass.wording import counted


def rerun_assessment(
    stock: Stock,
    cohort: CohortAnalysis,
    assessment: Assessment,
    bootstrap: Bootstrap,
    simulation: Simulation,
    settings: StockSettings,
) -> Reruns:
    """Under each error, and each other choice, that the settings list. The first run is the assessment itself."""
    case_points = CasePoints(
        stock_as_assessed(stock, assessment), assessment.population, bootstrap, simulation, settings
    )
    case = Case.to_refit(stock, cohort, assessment, settings)
    rows, estimates, biology, points = [], [], [], []
    for run, (row, changed, fit) in enumerate(_cases(stock, case, assessment, settings)):
        row |= {"run": run, **fit.row}
        if fit.population is not None:
            estimates.append(_estimates(changed, fit.population, fit.later_numbers).assign(run=run))
            biology += [cells.assign(run=run) for cells in _changed_biology(stock, changed)]
            try:
                found = case_points.of(changed, fit.population)
            except InputError as error:
                row["reason"] = error.reason
            else:
                points += [{"run": run, "point": point, "value": value} for point, value in found.items()]
                row["f_points"] = "simulated" if case_points.are_simulated else "not_simulated"
        rows.append(row)

    tried = sum(row["status"] != NOT_APPLICABLE for row in rows)
    converged = sum(row["status"] == CONVERGED for row in rows)
    return Reruns(
        runs=pd.DataFrame(rows),
        estimates=pd.concat(estimates),
        biology=pd.concat(biology) if biology else pd.DataFrame(),
        points=pd.DataFrame(points),
        finding=f"{counted(tried, 'case')}, of which {converged} converged",
    )


def _cases(
    stock: Stock, case: Case, assessment: Assessment, settings: StockSettings
) -> Iterator[tuple[dict[str, object], Stock, Attempt]]:
    """What was changed, the stock with that change, and its fit."""
    for run in reruns(case, assessment, settings.sensitivity):
        first_year = first_wrong_year(stock, run.factor, settings.sensitivity.recent_years)
        yield {"factor": run.factor, "multiplier": run.multiplier, "first_year": first_year}, run.stock, run.fit
    for choice in other_choices(case, settings.sensitivity.xsa):
        yield choice.row, stock, choice.fit


def _estimates(stock: Stock, population: Population, later_numbers: Array | None) -> pd.DataFrame:
    numbers, f = population.numbers, population.f
    if later_numbers is not None:
        numbers = np.vstack([numbers, later_numbers])
        f = np.vstack([f, np.full(later_numbers.shape, np.nan)])
    return _cells(stock.years[0] + np.arange(len(numbers)), stock.ages, numbers=numbers, f=f)


def _changed_biology(observed: Stock, changed: Stock) -> Iterator[pd.DataFrame]:
    before = vars(observed.model_biology)
    for quantity, values in vars(changed.model_biology).items():
        if not np.array_equal(values, before[quantity], equal_nan=True):
            yield _cells(changed.model_years, changed.ages, value=values).assign(quantity=quantity)


def _cells(years: IntArray, ages: IntArray, **matrices: Array) -> pd.DataFrame:
    columns = {name: values.ravel() for name, values in matrices.items()}
    return pd.DataFrame({"year": np.repeat(years, len(ages)), "age": np.tile(ages, len(years)), **columns})


@dataclass(frozen=True)
class FittedRun:
    """One run of `Reruns` that has estimates. It has no `points` if they could not be found."""

    stock: Stock
    population: Population
    later_numbers: Array | None
    points: dict[str, float]


def fitted_runs(observed: Stock, result: Reruns) -> dict[int, FittedRun]:
    """By their number, from the tables."""
    fitted = {}
    for run in result.estimates["run"].unique().tolist():
        estimates = result.estimates[result.estimates["run"] == run]
        numbers, f = (as_array(estimates[name]).reshape(-1, len(observed.ages)) for name in ("numbers", "f"))
        years = len(observed.years)
        points = result.points[result.points["run"] == run]
        fitted[run] = FittedRun(
            stock=_changed_stock(observed, result, run),
            population=Population(numbers[:years], f[:years]),
            later_numbers=numbers[years:] if len(numbers) > years else None,
            points=dict(zip(points["point"].tolist(), points["value"].tolist(), strict=True)),
        )
    return fitted


def _changed_stock(observed: Stock, result: Reruns, run: int) -> Stock:
    stock, row = observed, result.runs.iloc[run]
    if not pd.isna(row["first_year"]):
        stock = with_catches_scaled(stock, row["multiplier"], row["first_year"])
    changes = {}
    for quantity, cells in result.biology[result.biology["run"] == run].groupby("quantity"):
        changes[str(quantity)] = as_array(cells["value"]).reshape(-1, len(stock.ages))
    return stock.with_model_biology(replace(stock.model_biology, **changes))
