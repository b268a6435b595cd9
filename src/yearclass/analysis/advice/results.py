"""The results of the steps `advice`, `reruns`, `sensitivity` and `comparison`."""

from dataclasses import dataclass

import pandas as pd

from yearclass.analysis.advice.explorer_results import EXPLORER_FILE, SCENARIO, SOURCE, STANDING
from yearclass.analysis.advice.headline import HEADLINE_FILE, Headline
from yearclass.analysis.advice.stochastic_results import StochasticFiles
from yearclass.analysis.columns import (
    AGE,
    CATCH,
    DISCARDS,
    FBAR,
    FIT_STATUS,
    FLEET,
    GEAR,
    ITERATIONS,
    KG,
    LANDINGS,
    MULTIPLIER,
    PER_CENT,
    PER_YEAR,
    REASON,
    RECRUITMENT,
    RISK,
    SSB,
    THOUSANDS,
    TONNES,
    TSB,
    YEAR,
    YEARLY_ESTIMATES,
)
from yearclass.analysis.document import Document
from yearclass.analysis.outlook.equilibrium.result import MONEY
from yearclass.analysis.result import OptionalFiles, Result, document, group, integer, message, number, table, text

_BY_CATCH = number("by_catch", "Industrial by-catch", TONNES)
_SSB_AFTER = number("ssb", "SSB a year after the advice year", TONNES)
_VALUE = number("value", "Of the landings, with `economics`", MONEY, optional=True)
_PROFIT = number("profit", "The value less the cost of the effort, if costs are given", MONEY, optional=True)
_ACCOUNTS = (_VALUE, number("cost", "Of the effort, if costs are given", MONEY, optional=True), _PROFIT)
_SHORT_AND_LONG_TERM = (
    CATCH,
    LANDINGS,
    DISCARDS,
    _SSB_AFTER,
    _VALUE,
    _PROFIT,
    number("catch_per_recruit", "Catch per recruit at equilibrium", KG),
    number("landings_per_recruit", "Landings per recruit", KG),
    number("discards_per_recruit", "Discards per recruit", KG),
    number("ssb_per_recruit", "SSB per recruit", KG),
    number("value_per_recruit", "Value per recruit, with `economics`", MONEY, optional=True),
)
_OPTION = (
    message("basis", "In words"),
    FBAR,
    CATCH,
    LANDINGS,
    DISCARDS,
    _SSB_AFTER,
    number("f_landings", "Mean F of the landings", PER_YEAR),
    number("f_discards", "Of the discards", PER_YEAR),
    number("ssb_advice_year", "SSB in the advice year", TONNES),
    _BY_CATCH,
    number("f_by_catch", "Its mean F", PER_YEAR),
    number("tsb", "Total biomass a year after the advice year", TONNES),
    MULTIPLIER,
    number("ssb_change", "`ssb` against the advice's `ssb_advice_year`", PER_CENT),
    number("tac_change", "Against the interim year's TAC", PER_CENT),
    number("advice_change", "Against the advice for that year", PER_CENT),
    RISK,
    integer("capped", "Futures that cannot give the catch"),
    text("status", "`met` or `out_of_reach`"),
    text("above_limit", "`flim` if its F is above that; or `fpa`, where there is no Flim"),
    *_ACCOUNTS,
)
_UNEXPLORED = ("f_landings", "f_discards", "f_by_catch", "tsb", "multiplier", "status", "value", "cost", "profit")
EXPLORED = (SOURCE, SCENARIO, *(column for column in _OPTION if column.name not in _UNEXPLORED), STANDING)
_CASE = (
    text("factor", "What is multiplied; `none` is the assessment itself"),
    number("multiplier", "By how much"),
)
_F_POINTS = text("f_points", "Whether its F points were `simulated` again, or `not_simulated`")
_CASE_OUTCOME = (
    FIT_STATUS,
    ITERATIONS,
    RECRUITMENT,
    SSB,
    FBAR,
    number("fmsy", "Its Fmsy", PER_YEAR),
    number("blim", "Its Blim", TONNES),
    number("catch", "The catch that it would advise", TONNES),
    number("catch_change", "Against the advice", PER_CENT),
    REASON,
    _F_POINTS,
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MeshIsopleths(OptionalFiles):
    """Only if a gear has a mesh."""

    grid: pd.DataFrame = table(
        "mesh.csv",
        "The advice year and the equilibrium, by effort and mesh",
        MULTIPLIER,
        number("mesh", "Mesh size", "mm"),
        *_SHORT_AND_LONG_TERM,
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TwoGearIsopleths(OptionalFiles):
    """Only with two gears or more."""

    grid: pd.DataFrame = table(
        "two_gears.csv",
        "The advice year and the equilibrium, by the efforts of the equilibrium's two gears",
        number("first_multiplier", "Multiple of the first gear's F"),
        number("second_multiplier", "Of the second's"),
        *_SHORT_AND_LONG_TERM,
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Advice(Result):
    folder = "advice"

    headline: Headline = document(HEADLINE_FILE, "The advice", Headline)
    scenarios: pd.DataFrame = table(
        "scenarios.csv", "The catch scenarios, the advice first", text("scenario", "Its name"), *_OPTION
    )
    criteria: pd.DataFrame = table(
        "criteria.csv", "Mesnil's three criteria", text("criterion", "`yield`, `ssb` or `tsb`"), *_OPTION
    )
    options: pd.DataFrame = table(
        "options.csv",
        "Multiples of status quo F that reach past the advice. The year after is fished as in the scenarios.",
        MULTIPLIER,
        FBAR,
        CATCH,
        LANDINGS,
        DISCARDS,
        _SSB_AFTER,
        number("by_catch", "Industrial by-catch, if there is one", TONNES, optional=True),
        RISK,
        *_ACCOUNTS,
    )
    explorer: pd.DataFrame = table(
        EXPLORER_FILE, "The scenarios with the planned gears, and round Fs and catches, for the site", *EXPLORED
    )
    both_years: pd.DataFrame = table(
        "both_years.csv",
        "The same, with the interim year's F varied too, unless it is assessed",
        number("interim_multiplier", "Multiple of status quo F in the interim year"),
        MULTIPLIER,
        CATCH,
        _SSB_AFTER,
    )
    year_classes: pd.DataFrame = table(
        "year_classes.csv",
        "The advised catch by year class, and the SSB that it leaves",
        integer("year_class", "Year of birth"),
        text("source", "Whether its size is `assessed` or `assumed`"),
        CATCH,
        number("catch_share", "Its share of the catch"),
        SSB,
        number("ssb_share", "Its share of the SSB"),
    )
    gears: pd.DataFrame = table(
        "gears.csv", "The advised catch by gear", GEAR, FBAR, CATCH, LANDINGS, DISCARDS, _BY_CATCH, *_ACCOUNTS
    )
    medium_term: pd.DataFrame = table(
        "medium_term.csv",
        "Paths to the target F",
        text("path", "`unchanged`, `at_once` or `stepwise`"),
        YEAR,
        FBAR,
        RECRUITMENT,
        CATCH,
        LANDINGS,
        SSB,
        TSB,
    )
    history: pd.DataFrame = table(
        "history.csv",
        "Past advice beside the assessment's catches, and then this advice",
        YEAR,
        number("advice", "The advised catch", TONNES),
        number("tac", "The TAC", TONNES),
        number("official_catch", "The official catch", TONNES),
        CATCH,
        LANDINGS,
        DISCARDS,
    )
    status: pd.DataFrame = table(
        "status.csv",
        "The stock's course, for the Kobe plot",
        YEAR,
        number("relative_ssb", "SSB over MSY Btrigger"),
        number("relative_f", "Mean F over Fmsy"),
    )
    stochastic: StochasticFiles | None = group(StochasticFiles)
    mesh: MeshIsopleths | None = group(MeshIsopleths)
    two_gears: TwoGearIsopleths | None = group(TwoGearIsopleths)

    @property
    def without_noise(self) -> Headline:
        """The headline, with the catch, SSB and recruits of the deterministic forecast at its F."""
        if self.stochastic is None:
            return self.headline
        return self.headline.model_copy(update=dict(self.stochastic.facts.without_noise))


_RUN = integer("run", "Its number; 0 is the assessment itself")
_CHOICE = (
    text("setting", "Its key under `tuning.xsa`"),
    number("value", "Its value; empty for no taper"),
    message("choice", "In words"),
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Reruns(Result):
    folder = "reruns"

    runs: pd.DataFrame = table(
        "runs.csv",
        "Each case of the sensitivity analysis: an error, or another setting of XSA",
        _RUN,
        *_CASE,
        integer("first_year", "The first whose catches are multiplied, if any are", gaps=True),
        *_CHOICE,
        FIT_STATUS,
        ITERATIONS,
        REASON,
        _F_POINTS,
    )
    estimates: pd.DataFrame = table(
        "estimates.csv",
        "The stock of each run that converged",
        _RUN,
        YEAR,
        AGE,
        number("numbers", "Fish on 1 January", THOUSANDS),
        number("f", "F; empty after the last catch", PER_YEAR),
    )
    biology: pd.DataFrame = table(
        "biology.csv",
        "The biology of each run, where it is not that of the data",
        _RUN,
        text("quantity", "Such as `natural_mortality`"),
        YEAR,
        AGE,
        number("value", "In the unit of the data"),
    )
    points: pd.DataFrame = table(
        "points.csv",
        "The reference points of each run. Only those that the advice uses are sure to be its own",
        _RUN,
        text("point", "Its name"),
        number("value", "An F, or an SSB in tonnes"),
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Sensitivity(Result):
    folder = "sensitivity"

    cases: pd.DataFrame = table(
        "cases.csv",
        "Each case's last year, and its advice",
        *_CASE,
        *_CASE_OUTCOME,
    )
    choices: pd.DataFrame = table(
        "choices.csv",
        "The same under other settings of XSA",
        *_CHOICE,
        *_CASE_OUTCOME,
    )
    summary: pd.DataFrame = table("summary.csv", "Each case by year", *_CASE, *YEARLY_ESTIMATES)
    cohort: pd.DataFrame = table(
        "cohort.csv",
        "Each case along the latest whole year class",
        *_CASE,
        YEAR,
        AGE,
        number("f", "F", PER_YEAR),
        number("numbers", "Fish on 1 January", THOUSANDS),
    )


class ComparisonFacts(Document):
    reason: str | None
    """Why there is no comparison. The other keys are then absent."""
    old_year: int | None = None
    """The year of the previous advice."""
    old_catch: float | None = None
    """Its catch, in tonnes."""
    new_year: int | None = None
    """The year of this advice."""
    new_catch: float | None = None
    """Its catch."""
    change: float | None = None
    """From one to the other, in per cent; null if the previous was zero."""
    cells: dict[str, int] | None = None
    """How many cells of the data are `new`, `revised` or `removed`."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Comparison(Result):
    folder = "comparison"

    facts: ComparisonFacts = document("comparison.json", "The previous advice and this one", ComparisonFacts)
    steps: pd.DataFrame = table(
        "steps.csv",
        "From one to the other, a change at a time",
        text("stage", "The change"),
        number("catch", "The advice after it", TONNES),
        number("change", "Its effect", TONNES),
        text("reason", "Why it could not be set apart, if it could not"),
    )
    cells: pd.DataFrame = table(
        "cells.csv",
        "The cells of the data that differ",
        text("status", "`new`, `revised` or `removed`"),
        text("quantity", "Its name"),
        FLEET,
        YEAR,
        integer("age", "Empty for effort or biomass", gaps=True),
        number("old", "Its previous value"),
        number("new", "Its value now"),
    )
    settings: pd.DataFrame = table(
        "settings.csv",
        "The settings that differ",
        text("setting", "Its key"),
        text("before", "Its previous value"),
        text("after", "Its value now"),
    )
    previous: pd.DataFrame = table("previous.csv", "The previous assessment", YEAR, RECRUITMENT, SSB, FBAR)
