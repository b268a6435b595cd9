"""The step `sensitivity`: what an error in the terminal F, in M or in the catches would do to the advice.

These are the experiments of Mesnil's Tables 1, 2 and 5, on the stock's own data. XSA is also tried under other
settings.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.results import Advice, Sensitivity
from yearclass.analysis.advice.rules import advised_catch
from yearclass.analysis.advice.wrong_inputs import Rerun, keeping_its_share, reruns
from yearclass.analysis.advice.xsa_choices import note_spread, other_choices
from yearclass.analysis.assessment.assessed import stock_as_assessed
from yearclass.analysis.assessment.attempts import NOT_CONVERGED, Attempt
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.results import Assessment, Bootstrap, CohortAnalysis
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.outlook.forecast.set_up import Options
from yearclass.analysis.risk.case_points import CasePoints
from yearclass.analysis.risk.departures import Stochastic
from yearclass.analysis.risk.results import Simulation
from yearclass.errors import InputError
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.forecast_files import ForecastFiles
from yearclass.messages import Message, plural
from yearclass.models.arrays import Array, ratio
from yearclass.models.cohort import Population
from yearclass.notes import Notes
from yearclass.settings.schema import StockSettings
from yearclass.wording import counted, whole


@dataclass(frozen=True)
class _Adviser:
    """Advises on a rerun as on the assessment, whose advice is `headline`."""

    assessed: Stock
    points: CasePoints
    headline: Headline
    files: ForecastFiles
    settings: StockSettings
    stochastic: Stochastic | None

    def outcome(self, stock: Stock, fit: Attempt) -> dict[str, object]:
        """A case's columns in its table."""
        row, population = fit.row, fit.population
        if population is None:
            return row
        summary = stock.summarise(population)
        row |= {quantity: summary[quantity][-1] for quantity in ("recruitment", "ssb", "fbar")}
        try:
            points = self.points.of(stock, population)
            catch = self.catch(stock, population, fit.later_numbers, points)
        except InputError as error:
            return row | {"reason": error.reason}
        return row | {
            "fmsy": points["fmsy"],
            "blim": points["blim"],
            "catch": catch,
            "catch_change": 100 * (float(ratio(np.asarray(catch), np.asarray(self.headline.catch))) - 1),
            "f_points": "simulated" if self.points.are_simulated else "not_simulated",
        }

    def catch(
        self, stock: Stock, population: Population, later_numbers: Array | None, points: dict[str, float]
    ) -> float:
        """A tuning fleet that counts as a gear keeps its share of the changed catch here, though not in the tuning."""
        settings = self.settings
        fleets = tuple(
            keeping_its_share(fleet, self.assessed, stock) if fleet.name in settings.gears else fleet
            for fleet in stock.fleets
        )
        options = Options.of(settings, self.files)
        stock = replace(stock, fleets=fleets)
        tac, medians = self.headline.last_tac, self.stochastic.medians if self.stochastic else None
        return advised_catch(stock, population, points, options, settings.advice, tac, later_numbers, medians)


def try_errors(
    stock: Stock,
    cohort: CohortAnalysis,
    assessment: Assessment,
    bootstrap: Bootstrap,
    forecast: Forecast,
    simulation: Simulation,
    advice: Advice,
    files: ForecastFiles,
    settings: StockSettings,
) -> Sensitivity:
    """The assessment and the advice under each error, and each other choice, that the settings list."""
    assessed = stock_as_assessed(stock, assessment)
    stochastic = Stochastic.of(assessed, assessment, bootstrap, forecast, settings)
    points = CasePoints(assessed, assessment.population, bootstrap, simulation, settings)
    adviser = _Adviser(stock, points, advice.headline, files, settings, stochastic)
    case = Case.to_refit(stock, cohort, assessment, settings)
    runs = list(reruns(case, assessment, settings.sensitivity))
    choices = list(other_choices(case, settings.sensitivity.xsa))

    case_table = pd.DataFrame(
        {"factor": run.factor, "multiplier": run.multiplier, **adviser.outcome(run.stock, run.fit)} for run in runs
    )
    choice_table = pd.DataFrame(choice.row | adviser.outcome(stock, choice.fit) for choice in choices)

    notes = _failures([*(run.fit for run in runs[1:]), *(choice.fit for choice in choices)])
    if case.sam is not None and case.sam.fixed:
        fixed = Message("The sensitivity runs keep the fixed parameters, even those that depend on the stock's size.")
        notes.assume(fixed, "tuning.sam.fixed")
    note_spread(choice_table, case_table.iloc[0], int(stock.years[-1]), notes)
    catches = case_table["catch"].dropna()
    return Sensitivity(
        cases=case_table,
        choices=choice_table,
        summary=_by_year(runs),
        cohort=_along_latest_cohort(runs),
        notes=notes,
        finding=f"advice from {whole(catches.min())} to {whole(catches.max())} t over {counted(len(catches), 'case')}",
    )


def _by_year(runs: list[Rerun]) -> pd.DataFrame:
    tables = []
    for run in runs:
        if run.fit.population is not None:
            summary = pd.DataFrame({"year": run.stock.years, **run.stock.summarise(run.fit.population)})
            tables.append(summary.assign(factor=run.factor, multiplier=run.multiplier))
    return pd.concat(tables)


def _along_latest_cohort(runs: list[Rerun]) -> pd.DataFrame:
    """The year class that reaches the oldest true age in the last year."""
    stock = runs[0].stock
    years_back = np.arange(min(len(stock.years), len(stock.true_ages)))[::-1]
    rows = len(stock.years) - 1 - years_back
    columns = len(stock.true_ages) - 1 - years_back
    cells = pd.DataFrame({"year": stock.years[rows], "age": stock.ages[columns]})
    tables = []
    for run in runs:
        if (population := run.fit.population) is not None:
            estimates = {"f": population.f[rows, columns], "numbers": population.numbers[rows, columns]}
            tables.append(cells.assign(factor=run.factor, multiplier=run.multiplier, **estimates))
    return pd.concat(tables)


def _failures(fits: list[Attempt]) -> Notes:
    notes = Notes()
    if failed := sum(fit.status == NOT_CONVERGED for fit in fits):
        message = plural(
            "Of {count} sensitivity run, {failed} did not converge.",
            "Of {count} sensitivity runs, {failed} did not converge.",
            count=len(fits),
            failed=failed,
        )
        notes.warn(message, severity="low")
    return notes
