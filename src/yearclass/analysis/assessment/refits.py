"""The assessment made again: without its last years, without each fleet, and by each other method."""

from dataclasses import dataclass
from typing import Literal, Self, TypeAlias

import pandas as pd

from yearclass.analysis.assessment.attempts import Attempt, attempt, attempt_without_last_years
from yearclass.analysis.assessment.case import Case
from yearclass.analysis.assessment.methods.registry import METHODS
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array, IntArray, ratio
from yearclass.models.cohort import Population
from yearclass.models.diagnostics import mohn_rho

Analysis: TypeAlias = Literal["retrospective", "leave_one_out", "method"]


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


@dataclass(frozen=True)
class Refit:
    """`name` is the peel, the fleet or the method. Only a refit that converged has a `course`."""

    analysis: Analysis
    name: str
    attempt: Attempt
    course: Course | None

    @classmethod
    def of(cls, analysis: Analysis, name: str, tried: Attempt, stock: Stock) -> Self:
        course = None if tried.population is None else Course.of(stock, tried.population)
        return cls(analysis, name, tried, course)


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
    refits = []
    for method in METHODS:
        if method != case.tuning.method:
            refits.append(Refit.of("method", method, attempt(case.with_tuning(method=method)), case.stock))
    return refits


def courses(refits: list[Refit]) -> dict[str, Course]:
    """Of those that converged, by name."""
    return {refit.name: refit.course for refit in refits if refit.course is not None}


def mohn_rhos(full: Course, peels: list[Refit]) -> dict[str, float]:
    """Over the peels that converged."""
    peeled = courses(peels).values()
    return {
        "ssb": mohn_rho(full.ssb, [peel.ssb for peel in peeled]),
        "fbar": mohn_rho(full.fbar, [peel.fbar for peel in peeled]),
        "recruitment": mohn_rho(full.recruitment, [peel.recruitment for peel in peeled]),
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
        if course := refit.course:
            last = len(course.year) - 1
            row |= {
                "year": course.year[last],
                "recruitment": course.recruitment[last],
                "ssb": course.ssb[last],
                "fbar": course.fbar[last],
                "ssb_change": 100 * (ratio(course.ssb[last], full.ssb[last]) - 1),
                "fbar_change": 100 * (ratio(course.fbar[last], full.fbar[last]) - 1),
            }
        rows.append(row)
    return pd.DataFrame(rows)
