"""The assessment made again: without its last years, without each fleet, and by each other method."""

from dataclasses import dataclass
from typing import Literal, Self, TypeAlias

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.attempts import (
    NOT_APPLICABLE,
    NOT_CONVERGED,
    Attempt,
    attempt,
    attempt_without_last_years,
)
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import METHODS
from yearclass.analysis.assessment.results import Assessment
from yearclass.analysis.assessment.sam.fit import SamFit
from yearclass.analysis.assessment.sam.other_methods import for_other_methods
from yearclass.analysis.result import as_array
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, IntArray
from yearclass.models.cohort import Population
from yearclass.models.diagnostics import mohn_rho

Analysis: TypeAlias = Literal["retrospective", "leave_one_out", "method"]

_LARGEST_FOR_SAM = 40_000  # years x ages², which its time follows
_SAM_ITERATIONS = 100  # most stocks take about 10


@dataclass(frozen=True)
class Course:
    """A fit's summary, with one value a year."""

    year: IntArray
    recruitment: Array
    ssb: Array
    fbar: Array
    tsb: Array

    @classmethod
    def of(cls, stock: Stock, population: Population) -> Self:
        """The population may end before the stock's last year."""
        stock = stock.until(stock.years[len(population.f) - 1])
        return cls(stock.years, **stock.summarise(population))

    @classmethod
    def of_sam(cls, sam: SamFit) -> Self:
        """In all the model's years."""
        return cls(sam.years, **sam.summary)

    @classmethod
    def of_assessment(cls, stock: Stock, assessment: Assessment) -> Self:
        if assessment.state_space is None:
            return cls.of(stock, assessment.population)
        by_year = assessment.state_space.estimates.pivot(index="year", columns="quantity", values="value")
        return cls(by_year.index.to_numpy(), **{str(name): as_array(values) for name, values in by_year.items()})

    def since(self, year: int) -> Self:
        """Missing from that year until its own first. Another model's peels may have only their last years."""
        missing = np.full(max(self.year[0] - year, 0), np.nan)
        series = {name: np.append(missing, values) for name, values in vars(self).items() if name != "year"}
        return type(self)(np.arange(self.year[0] - len(missing), self.year[-1] + 1), **series)

    def at(self, year: int) -> dict[str, float]:
        row = year - self.year[0]
        return {"recruitment": self.recruitment[row], "ssb": self.ssb[row], "fbar": self.fbar[row]}


@dataclass(frozen=True)
class Refit:
    """`name` is the peel, the fleet or the method. Only a refit that converged has a `course`.

    It is compared with the assessment in `year`: a peel's last, and otherwise the last of the catch.
    """

    analysis: Analysis
    name: str
    attempt: Attempt
    course: Course | None = None
    year: int = 0

    @classmethod
    def of(cls, analysis: Analysis, name: str, tried: Attempt, stock: Stock) -> Self:
        if tried.population is None:
            return cls(analysis, name, tried)
        course = Course.of(stock, tried.population) if tried.sam is None else Course.of_sam(tried.sam)
        year = course.year[-1] if analysis == "retrospective" else stock.years[-1]
        return cls(analysis, name, tried, course, int(year))


def without_last_years(case: Case, peels: int) -> list[Refit]:
    refits = []
    for peel in range(1, peels + 1):
        refits.append(Refit.of("retrospective", str(peel), attempt_without_last_years(case, peel), case.stock))
    return refits


def without_each_fleet(case: Case, fleets: list[str]) -> list[Refit]:
    if len(fleets) < 2:
        return []
    refits = []
    for fleet in fleets:
        without_it = case.with_tuning(exclude_fleets=(*case.tuning.exclude_fleets, fleet))
        refits.append(Refit.of("leave_one_out", fleet, attempt(without_it), case.stock))
    return refits


def by_other_methods(case: Case) -> list[Refit]:
    if case.sam_fit is not None:
        case = for_other_methods(case)
    refits = []
    for method in METHODS:
        if method != case.tuning.method:
            tried = _by_default_sam(case) if method == "sam" else attempt(case.with_tuning(method=method))
            refits.append(Refit.of("method", method, tried, case.stock))
    return refits


def _by_default_sam(case: Case) -> Attempt:
    """A cross-check must cost little, and must not stop the run."""
    years, ages = case.stock.catch_numbers.shape
    if years * ages**2 > _LARGEST_FOR_SAM:
        return Attempt(NOT_APPLICABLE, reason="the stock has too many years and ages for a quick fit")
    try:
        with np.errstate(all="ignore"):
            tried = attempt(case.with_tuning(method="sam", max_iterations=_SAM_ITERATIONS))
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        return Attempt(NOT_CONVERGED, reason=f"its calculation failed: {error}")
    if tried.sam is not None and tried.sam.catch_is_exact:
        return Attempt(NOT_APPLICABLE, reason="it finds no error in the catches, which is no valid fit")
    return tried


def courses(refits: list[Refit]) -> dict[str, Course]:
    """Of those that converged, by name."""
    return {refit.name: refit.course for refit in refits if refit.course is not None}


def mohn_rhos(full: Course, peels: list[Refit], lag: int = 0) -> dict[str, float]:
    """Over the peels that converged, `lag` years before the last of each."""
    peeled = [peel.since(full.year[0]) for peel in courses(peels).values()]
    years = slice(None, -lag) if lag else slice(None)
    return {
        "ssb": mohn_rho(full.ssb, [peel.ssb[years] for peel in peeled]),
        "fbar": mohn_rho(full.fbar, [peel.fbar[years] for peel in peeled]),
        "recruitment": mohn_rho(full.recruitment, [peel.recruitment[years] for peel in peeled]),
    }


def courses_table(key: str, by_name: dict[str, Course]) -> pd.DataFrame:
    """One under another, with their names in the column `key`."""
    if not by_name:
        return pd.DataFrame()
    return pd.concat([pd.DataFrame({key: name, **vars(course)}) for name, course in by_name.items()])


def last_years_table(full: Course, refits: list[Refit]) -> pd.DataFrame:
    rows = []
    for refit in refits:
        row = {"analysis": refit.analysis, "case": refit.name, **refit.attempt.row}
        if refit.course is not None:
            refitted, assessed = refit.course.at(refit.year), full.at(refit.year)
            row |= {
                "year": refit.year,
                **refitted,
                "ssb_change": _percent_change(refitted["ssb"], assessed["ssb"]),
                "fbar_change": _percent_change(refitted["fbar"], assessed["fbar"]),
            }
            if refit.attempt.sam is not None and refit.analysis != "method":
                row["negative_log_likelihood"] = refit.attempt.sam.fit.negative_log_likelihood
        rows.append(row)
    return pd.DataFrame(rows)


def _percent_change(new: float, old: float) -> float:
    return 100 * (new / old - 1) if old else np.nan
