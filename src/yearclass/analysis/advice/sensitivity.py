"""The step `sensitivity`: what an error in the terminal F, in M or in the catches would do to the advice.

These are the experiments of Mesnil's Tables 1, 2 and 5, on the stock's own data. XSA is also tried under other
settings. The step `reruns` has fitted each case, and this one forecasts from it.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from yearclass.analysis.advice.headline import Headline
from yearclass.analysis.advice.reruns import FittedRun, fitted_runs
from yearclass.analysis.advice.results import Advice, Reruns, Sensitivity
from yearclass.analysis.advice.rules import advised_catch
from yearclass.analysis.advice.wrong_inputs import keeping_its_share
from yearclass.analysis.advice.xsa_choices import note_spread
from yearclass.analysis.assessment.assessed import stock_as_assessed
from yearclass.analysis.assessment.attempts import NOT_CONVERGED
from yearclass.analysis.assessment.results import Assessment, Bootstrap
from yearclass.analysis.outlook.forecast.results import Forecast
from yearclass.analysis.outlook.forecast.set_up import Options
from yearclass.analysis.risk.departures import Stochastic
from yearclass.errors import InputError
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.forecast_files import ForecastFiles
from yearclass.messages import Message, plural
from yearclass.models.arrays import ratio
from yearclass.notes import Notes
from yearclass.settings.schema import StockSettings
from yearclass.wording import counted, whole


@dataclass(frozen=True)
class _Adviser:
    """Advises on a rerun as on the assessment, whose advice is `headline`."""

    assessed: Stock
    headline: Headline
    files: ForecastFiles
    settings: StockSettings
    stochastic: Stochastic | None

    def outcome(self, rerun: "pd.Series[Any]", fitted: FittedRun | None) -> dict[str, object]:
        """A case's columns in its table."""
        row = {name: rerun[name] for name in ("status", "iterations", "reason")}
        if fitted is None:
            return row
        summary = fitted.stock.summarise(fitted.population)
        row |= {quantity: summary[quantity][-1] for quantity in ("recruitment", "ssb", "fbar")}
        if not fitted.points:
            return row
        try:
            catch = self.catch(fitted)
        except InputError as error:
            return row | {"reason": error.reason}
        return row | {
            "fmsy": fitted.points["fmsy"],
            "blim": fitted.points["blim"],
            "catch": catch,
            "catch_change": 100 * (float(ratio(np.asarray(catch), np.asarray(self.headline.catch))) - 1),
            "f_points": rerun["f_points"],
        }

    def catch(self, run: FittedRun) -> float:
        """A tuning fleet that counts as a gear keeps its share of the changed catch here, though not in the tuning."""
        settings, stock = self.settings, run.stock
        fleets = tuple(
            keeping_its_share(fleet, self.assessed, stock) if fleet.name in settings.gears else fleet
            for fleet in stock.fleets
        )
        options = Options.of(settings, self.files)
        stock = replace(stock, fleets=fleets)
        tac, medians = self.headline.last_tac, self.stochastic.medians if self.stochastic else None
        return advised_catch(
            stock, run.population, run.points, options, settings.advice, tac, run.later_numbers, medians
        )


def try_errors(
    stock: Stock,
    assessment: Assessment,
    bootstrap: Bootstrap,
    forecast: Forecast,
    advice: Advice,
    reruns: Reruns,
    files: ForecastFiles,
    settings: StockSettings,
) -> Sensitivity:
    """The assessment and the advice under each error, and each other choice, that the settings list."""
    assessed = stock_as_assessed(stock, assessment)
    stochastic = Stochastic.of(assessed, assessment, bootstrap, forecast, settings)
    adviser = _Adviser(stock, advice.headline, files, settings, stochastic)
    fitted = fitted_runs(stock, reruns)
    cases, choices, fitted_cases = [], [], []
    for _, rerun in reruns.runs.iterrows():
        run = fitted.get(rerun["run"])
        if rerun["setting"]:
            choices.append({name: rerun[name] for name in ("setting", "value", "choice")} | adviser.outcome(rerun, run))
            continue
        error = {name: rerun[name] for name in ("factor", "multiplier")}
        cases.append(error | adviser.outcome(rerun, run))
        if run is not None:
            fitted_cases.append((error, run))
    case_table, choice_table = pd.DataFrame(cases), pd.DataFrame(choices)

    notes = _failures(reruns.runs["status"].tolist()[1:])
    if assessment.state_space is not None and assessment.state_space.saved.set_up.fixed:
        fixed = Message("The sensitivity runs keep the fixed parameters, even those that depend on the stock's size.")
        notes.assume(fixed, "tuning.sam.fixed")
    note_spread(choice_table, case_table.iloc[0], int(stock.years[-1]), notes)
    catches = case_table["catch"].dropna()
    return Sensitivity(
        cases=case_table,
        choices=choice_table,
        summary=pd.concat([_by_year(run).assign(**error) for error, run in fitted_cases]),
        cohort=pd.concat([_along_latest_cohort(run).assign(**error) for error, run in fitted_cases]),
        notes=notes,
        finding=f"advice from {whole(catches.min())} to {whole(catches.max())} t over {counted(len(catches), 'case')}",
    )


def _by_year(run: FittedRun) -> pd.DataFrame:
    return pd.DataFrame({"year": run.stock.years, **run.stock.summarise(run.population)})


def _along_latest_cohort(run: FittedRun) -> pd.DataFrame:
    """The year class that reaches the oldest true age in the last year."""
    stock, population = run.stock, run.population
    years_back = np.arange(min(len(stock.years), len(stock.true_ages)))[::-1]
    rows = len(stock.years) - 1 - years_back
    columns = len(stock.true_ages) - 1 - years_back
    estimates = {"f": population.f[rows, columns], "numbers": population.numbers[rows, columns]}
    return pd.DataFrame({"year": stock.years[rows], "age": stock.ages[columns], **estimates})


def _failures(statuses: list[str]) -> Notes:
    notes = Notes()
    if failed := statuses.count(NOT_CONVERGED):
        message = plural(
            "Of {count} sensitivity run, {failed} did not converge.",
            "Of {count} sensitivity runs, {failed} did not converge.",
            count=len(statuses),
            failed=failed,
        )
        notes.warn(message, severity="low")
    return notes
