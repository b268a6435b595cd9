"""The step `cohort`: a cohort analysis from a given terminal F, before any tuning."""

import numpy as np
import pandas as pd

from yearclass.analysis.assessment.estimates import estimate_tables
from yearclass.analysis.assessment.pope import check_pope
from yearclass.analysis.assessment.results import CohortAnalysis
from yearclass.analysis.assessment.seasons import Round, fit_by_season
from yearclass.analysis.result import by_year_and_age
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.messages import Message, in_context, sentences
from yearclass.models.arrays import Array
from yearclass.models.catch_equation import f_from_exploitation_rate
from yearclass.models.cohort import Fishery, cohort_analysis
from yearclass.notes import Notes
from yearclass.settings.assessment import Cohort
from yearclass.settings.schema import StockSettings

DEFAULT_TERMINAL_F = 0.5

_EQUATIONS = {"baranov": Message("the exact catch equation"), "pope": Message("Pope's approximation")}


def analyse_cohorts(stock: Stock, from_table: Array | None, settings: StockSettings) -> CohortAnalysis:
    """`from_table` is the terminal F of the table that the settings name, if they name one."""
    fishery = fishery_of(stock, settings.cohort)
    terminal_f, origin = choose_terminal_f(stock, settings.cohort, from_table)
    if gaps := gaps_in(stock):
        return _not_made(stock, gaps, terminal_f)

    def work_back(fishery: Fishery) -> Round[None]:
        return Round(None, fishery, cohort_analysis(fishery, DEFAULT_TERMINAL_F if terminal_f is None else terminal_f))

    notes = Notes()
    last_round = fit_by_season(stock, fishery, work_back, notes)
    fishery, population = last_round.fishery, last_round.population
    equation = _EQUATIONS[fishery.equation]
    assumption = Message(
        "The untuned cohort analysis uses {equation} and a terminal F {origin}.", equation=equation, origin=origin
    )
    if stock.whole:
        assumption = sentences(assumption, Message("SAM does not use that analysis."))
    notes.assume(assumption, "cohort.terminal_f")
    check_pope(stock, fishery, population, Message("The untuned cohort analysis"), notes)
    return CohortAnalysis(
        **estimate_tables(stock, fishery, population),
        terminal_f=by_year_and_age(stock.years, stock.ages, terminal_f),
        notes=notes,
        finding="untuned, and not used by SAM" if stock.whole else f"{equation}, terminal F {origin}",
    )


def gaps_in(stock: Stock) -> Message | None:
    """Those that a cohort analysis cannot cross. Only a stock that was read for `sam` or `external` has any."""
    if not stock.whole and stock.has_every_catch:
        return None
    catch, biology = stock.catch_numbers, stock.biology
    uncounted = np.isnan(catch).any(axis=1) | ~(catch > 0).any(axis=1)
    if uncounted.any():
        return Message("catches are missing in {years:spans}", years=stock.years[uncounted])
    unknown = np.isnan(biology.natural_mortality + biology.maturity + biology.stock_weights).any(axis=1)
    if unknown.any():
        return Message("M, maturity or stock weights are missing in {years:spans}", years=stock.years[unknown])
    return None


def _not_made(stock: Stock, gaps: Message, terminal_f: Array | None) -> CohortAnalysis:
    notes = Notes()
    if stock.whole:
        notes.assume(Message("There is no untuned cohort analysis, since {gaps}. SAM needs none.", gaps=gaps))
    else:
        notes.assume(Message("There is no untuned cohort analysis, since {gaps}.", gaps=gaps))
    return CohortAnalysis(
        numbers=by_year_and_age(stock.years, stock.ages, None),
        fishing_mortality=by_year_and_age(stock.years, stock.ages, None),
        summary=pd.DataFrame({"year": stock.years}),
        cumulative_f=by_year_and_age(stock.years, stock.ages, None),
        terminal_f=by_year_and_age(stock.years, stock.ages, terminal_f),
        notes=notes,
        finding=f"not made, since {gaps}",
    )


def fishery_of(stock: Stock, settings: Cohort) -> Fishery:
    to_extinction = settings.oldest_catch == "to_extinction"
    if to_extinction and stock.plus_group:
        raise SettingError(
            "cohort.oldest_catch",
            f"is to_extinction, but age {stock.ages[-1]} is a plus group: one year's catch of several year classes. If "
            "it really sums each year class's own later catches, set data.plus_group to null. Otherwise use annual.",
        )
    return Fishery(
        catch=stock.catch_numbers,
        m=stock.biology.natural_mortality,
        plus_group=stock.plus_group,
        equation=settings.equation,
        season=stock.biology.season,
        to_extinction=to_extinction,
    )


def choose_terminal_f(stock: Stock, settings: Cohort, from_table: Array | None) -> tuple[Array | None, Message]:
    """The terminal F that the user gave, if any, `(year, age)`; and where it comes from, in words."""
    if isinstance(settings.terminal_f, str):
        return from_table, in_context("a terminal F", "from {file}", file=settings.terminal_f)
    if settings.terminal_f:
        terminal_f = np.full(stock.catch_numbers.shape, settings.terminal_f)
        return terminal_f, in_context("a terminal F", "of {f:g}", f=settings.terminal_f)
    if rate := settings.exploitation_rate:
        terminal_f = f_from_exploitation_rate(rate, stock.biology.natural_mortality)
        return terminal_f, in_context("a terminal F", "from an exploitation rate of {rate:g}", rate=rate)
    if stock.terminal_f is not None:
        return stock.terminal_f, in_context("a terminal F", "from the FO and FN files")
    return None, in_context("a terminal F", "of {f:g}", f=DEFAULT_TERMINAL_F)
