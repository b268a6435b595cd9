"""The step `sensitivity`: what an error in the terminal F, in M or in the catches would do to the advice.

These are the experiments of Mesnil's Tables 1, 2 and 5, on the stock's own data.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from yearclass.analysis.advice.results import Advice, Sensitivity
from yearclass.analysis.advice.rules import advised_catch
from yearclass.analysis.advice.wrong_inputs import Rerun, keeping_its_share, reruns
from yearclass.analysis.assessment.attempts import NOT_CONVERGED
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.results import Assessment, Bootstrap, CohortAnalysis
from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.forecast.set_up import Options
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.points.point import TerminalErrors
from yearclass.analysis.risk.reference_points import Simulated, choose_reference_points, terminal_errors
from yearclass.analysis.risk.results import Simulation
from yearclass.errors import InputError
from yearclass.inputs.forecast_files import ForecastFiles
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, plural
from yearclass.models.arrays import Array, ratio
from yearclass.models.cohort import Population
from yearclass.notes import Notes
from yearclass.settings.schema import StockSettings
from yearclass.wording import counted, whole


@dataclass(frozen=True)
class _Adviser:
    """Advises on a rerun as on the assessment. The bootstrap and the long-term simulation are not repeated."""

    assessed: Stock
    errors: TerminalErrors
    simulated: Simulated
    last_tac: float | None
    files: ForecastFiles
    settings: StockSettings

    def points(self, stock: Stock, population: Population) -> dict[str, float]:
        settings = self.settings
        curves = PerRecruit(stock, population.f, settings.equilibrium, Notes())
        recruits = Recruits(stock, population, settings.stock_recruit)
        chosen = choose_reference_points(
            curves, recruits, self.errors, self.simulated, settings.reference_points, Notes()
        )
        return {name: point.value for name, point in chosen.items()}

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
        return advised_catch(stock, population, points, options, settings.advice, self.last_tac, later_numbers)


def try_errors(
    stock: Stock,
    cohort: CohortAnalysis,
    assessment: Assessment,
    bootstrap: Bootstrap,
    simulation: Simulation,
    advice: Advice,
    files: ForecastFiles,
    settings: StockSettings,
) -> Sensitivity:
    """The assessment and the advice under each error that the settings list."""
    adviser = _Adviser(
        stock, terminal_errors(bootstrap), Simulated.of(simulation), advice.headline.last_tac, files, settings
    )
    case = Case.to_refit(stock, cohort, assessment, settings)
    runs = list(reruns(case, assessment, settings.sensitivity))
    notes = _failures(runs[1:])
    if case.sam is not None and case.sam.fixed:
        fixed = Message("The sensitivity runs keep the fixed parameters, even those that depend on the stock's size.")
        notes.assume(fixed, "tuning.sam.fixed")
    cases = _cases(runs, adviser, advice.headline.catch)
    catches = cases["catch"].dropna()
    return Sensitivity(
        cases=cases,
        summary=_by_year(runs),
        cohort=_along_latest_cohort(runs),
        notes=notes,
        finding=f"advice from {whole(catches.min())} to {whole(catches.max())} t over {counted(len(catches), 'case')}",
    )


def _cases(runs: list[Rerun], adviser: _Adviser, advised: float) -> pd.DataFrame:
    rows = []
    for run in runs:
        row = {"factor": run.factor, "multiplier": run.multiplier, **run.fit.row}
        rows.append(row)
        population = run.fit.population
        if population is None:
            continue
        summary = run.stock.summarise(population)
        row |= {quantity: summary[quantity][-1] for quantity in ("recruitment", "ssb", "fbar")}
        try:
            points = adviser.points(run.stock, population)
            catch = adviser.catch(run.stock, population, run.fit.later_numbers, points)
        except InputError as error:
            row["reason"] = error.reason
        else:
            change = 100 * (float(ratio(np.asarray(catch), np.asarray(advised))) - 1)
            row |= {"fmsy": points["fmsy"], "blim": points["blim"], "catch": catch, "catch_change": change}
    return pd.DataFrame(rows)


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


def _failures(runs: list[Rerun]) -> Notes:
    notes = Notes()
    if failed := sum(run.fit.status == NOT_CONVERGED for run in runs):
        message = plural(
            "Of {count} sensitivity run, {failed} did not converge.",
            "Of {count} sensitivity runs, {failed} did not converge.",
            count=len(runs),
            failed=failed,
        )
        notes.warn(message, severity="low")
    return notes
