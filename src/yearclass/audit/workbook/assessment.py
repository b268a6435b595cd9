"""The sheets that have one row a year: the matrices, the recomputed catch and the summary."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from yearclass.analysis.data.result import Extent
from yearclass.analysis.result import as_array
from yearclass.audit import by_hand
from yearclass.audit.workbook.sheets import Formula, Row, age_column, baranov, year_row
from yearclass.results.stock import StockResults


def matrix_rows(matrix: pd.DataFrame) -> Iterator[Row]:
    yield ("Year", *matrix.columns.tolist())
    for year, values in zip(matrix.index.tolist(), as_array(matrix).tolist(), strict=True):
        yield (year, *values)


def recomputed_rows(results: StockResults) -> Iterator[Row]:
    """Each cell by the equation that gave it: under Pope's form, a last catch may have been raised exactly."""
    catch, assessment = results.data.catch_numbers, results.assessment
    equation = assessment.fit.equation
    biology = by_hand.Biology.past(results.data, assessment)
    popes_catch = by_hand.pope(as_array(assessment.numbers), as_array(assessment.fishing_mortality), biology)
    by_pope = (equation == "pope") & np.isclose(popes_catch, as_array(catch), rtol=1e-7, atol=0)
    to_extinction = np.zeros(len(catch.columns), dtype=bool)
    to_extinction[-1] = equation is not None and results.settings("tuning").cohort.oldest_catch == "to_extinction"

    yield ("Year", *catch.columns.tolist())
    for position, year in enumerate(catch.index.tolist()):
        formulas = []
        for age in range(len(catch.columns)):
            cell = f"{age_column(age)}{year_row(position)}"
            formulas.append(_catch(cell, by_pope=by_pope[position, age], to_extinction=to_extinction[age]))
        yield (year, *formulas)


def _catch(cell: str, *, by_pope: bool, to_extinction: bool) -> Formula:
    n, f, m, start, end = (f"{sheet}!{cell}" for sheet in ("Numbers", "Fishing", "Natural", "Start", "End"))
    if by_pope:
        return Formula(f"{n}*EXP(-{m}*({start}+{end})/2)*(1-EXP(-{f}))")
    if to_extinction:
        return Formula(f"{baranov(n, f, m, start, end)}/(1-EXP(-{f}-{m}))")
    return Formula(baranov(n, f, m, start, end))


def baranov_rows(years: list[int], ages: list[int]) -> Iterator[Row]:
    yield ("Year", *ages)
    for position, year in enumerate(years):
        cells = (f"{age_column(age)}{year_row(position)}" for age in range(len(ages)))
        yield (year, *(_catch(cell, by_pope=False, to_extinction=False) for cell in cells))


def summary_rows(extent: Extent, summary: pd.DataFrame) -> Iterator[Row]:
    """A year whose `catch` is missing has no formula for it."""
    last_age = age_column(extent.ages[1] - extent.ages[0])
    first_fbar_age, last_fbar_age = (age_column(age - extent.ages[0]) for age in extent.fbar_ages)
    our_values = as_array(summary[["catch", "ssb", "fbar"]]).tolist()

    yield ("Year", "Catch (t)", "SSB (t)", "Mean F", "yearclass catch", "yearclass SSB", "yearclass mean F")
    for position, year in enumerate(summary["year"].tolist()):
        row = year_row(position)
        ages = f"B{row}:{last_age}{row}"
        survival = f"EXP(-FBefore!{ages}*Fishing!{ages}-MBefore!{ages}*Natural!{ages})"
        catch = Formula(f"SUMPRODUCT(Recomputed!{ages},CatchWeight!{ages})")
        ssb = Formula(f"SUMPRODUCT(Numbers!{ages}*StockWeight!{ages}*Maturity!{ages}*{survival})")
        fbar = Formula(f"AVERAGE(Fishing!{first_fbar_age}{row}:{last_fbar_age}{row})")
        yield (year, np.nan if np.isnan(our_values[position][0]) else catch, ssb, fbar, *our_values[position])
