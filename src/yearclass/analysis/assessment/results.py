"""The results of the steps `cohort`, `tuning`, `bootstrap` and `diagnostics`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import pandas as pd

from yearclass.analysis.assessment.forecast_errors import ForecastErrors
from yearclass.analysis.assessment.sam.results import StateSpaceDiagnostics, StateSpaceFiles
from yearclass.analysis.columns import (
    AGE,
    CATCH,
    DISCARDS,
    FBAR,
    FIT_STATUS,
    FLEET,
    ITERATIONS,
    LANDINGS,
    PER_CENT,
    PER_YEAR,
    REASON,
    RECRUITMENT,
    SSB,
    THOUSANDS,
    TSB,
    YEAR,
    YEARLY_ESTIMATES,
)
from yearclass.analysis.data.result import SEASON
from yearclass.analysis.document import Document, Worded
from yearclass.analysis.result import (
    OptionalFiles,
    Result,
    as_array,
    document,
    group,
    integer,
    matrix,
    number,
    table,
    text,
)
from yearclass.analysis.verdicts import VerdictFiles
from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Season

_SERIES_AGE = integer("age", "Empty for a series of biomass or effort", gaps=True)
_SOURCE = text("source", "`fleet`, or what else tells of the survivors, such as shrinkage or the pattern")
_REPLICATE = integer("replicate", "Its number")
_PERCENTILES = {"low": "5th", "median": "50th", "high": "95th"}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SeasonalEstimates(OptionalFiles):
    """Only with `data.catch_seasons`."""

    numbers: pd.DataFrame = table(
        "numbers_by_season.csv",
        "Numbers at the start of each season",
        YEAR,
        AGE,
        SEASON,
        number("value", "Fish alive", THOUSANDS),
    )
    fishing_mortality: pd.DataFrame = table(
        "fishing_mortality_by_season.csv",
        "F in each season",
        YEAR,
        AGE,
        SEASON,
        number("value", "The season's part of the year's F, so the seasons sum to it"),
    )
    summary: pd.DataFrame = table(
        "summary_by_season.csv",
        "The fishery by season",
        YEAR,
        SEASON,
        number("fbar", "The season's part of the year's mean F"),
        CATCH,
    )
    season_start: pd.DataFrame = matrix(
        "season_start.csv", "Start of the one fishing season in which the year's F would take the year's catch"
    )
    season_end: pd.DataFrame = matrix("season_end.csv", "End of that season, as a share of the year")

    @property
    def season(self) -> Season:
        return Season(as_array(self.season_start), as_array(self.season_end))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Estimates(Result):
    """Numbers and F, by whatever method."""

    numbers: pd.DataFrame = matrix("numbers.csv", "Fish on 1 January", THOUSANDS)
    fishing_mortality: pd.DataFrame = matrix("fishing_mortality.csv", "F", PER_YEAR)
    summary: pd.DataFrame = table(
        "summary.csv",
        "The stock by year. Catches are the observed numbers times weights, and empty if any is missing",
        *YEARLY_ESTIMATES,
        CATCH,
        LANDINGS,
        DISCARDS,
        number("fbar_weighted", "Mean F weighted by numbers", PER_YEAR),
    )
    cumulative_f: pd.DataFrame = matrix("cumulative_f.csv", "The F that each cell's cohort has met since")
    by_season: SeasonalEstimates | None = group(SeasonalEstimates)

    @cached_property
    def population(self) -> Population:
        return Population(as_array(self.numbers), as_array(self.fishing_mortality))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CohortAnalysis(Estimates):
    folder = "cohort"

    terminal_f: pd.DataFrame = matrix("terminal_f.csv", "The terminal F that was given, if any", PER_YEAR)

    @property
    def was_made(self) -> bool:
        """Data with gaps, which `sam` and `external` accept, have no cohort analysis. Its estimates are missing."""
        return bool(self.numbers.notna().any(axis=None))


class FitFacts(Document):
    method: str
    """The tuning method."""
    description: Worded
    """The fit in words."""
    equation: str | None
    """Its catch equation: `baranov`, `pope`, or null for `sam` and for another model's results."""
    fleets: list[str]
    """The fleets that it used."""
    converged: bool
    """Whether it converged."""
    iterations: int
    """How many it took."""
    last_converged_year: int | None
    """For a method that predicts the later years from the earlier."""
    interval: int | None = None
    """The level of another model's intervals, in per cent, if it gives any."""
    negative_log_likelihood: float | None = None
    """This key and the rest are only under `sam`."""
    aic: float | None = None
    """Akaike's criterion: twice the sum of that and the number of parameters."""
    parameters: int | None = None
    """How many were estimated."""
    largest_gradient: float | None = None
    """Of the negative log likelihood. Convergence needs less than 0.0001."""
    hessian_is_positive: bool | None = None
    """Whether the fit is at a minimum, as its standard errors assume."""
    at_bound: list[str] = []
    """The parameters that ran to a bound, as in `logSdLogN[1]`."""
    exact_fleets: list[str] = []
    """The fleets that were fitted with no error at all. With the catch among them, the fit counts as not converged."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ExternalFiles(OptionalFiles):
    """What another model gives besides its numbers and F in the years of the catch. Any of them may be empty."""

    interim_numbers: pd.DataFrame = table(
        "interim_numbers.csv",
        "Its numbers in the year after the last catch, if the forecast starts from them",
        YEAR,
        AGE,
        number("value", "Fish on 1 January. Recruits that it did not estimate are 0", THOUSANDS),
    )
    errors: pd.DataFrame = table(
        "external_errors.csv",
        "Its standard errors at age, in the last year of the catch and the next",
        YEAR,
        AGE,
        number("numbers", "Of log numbers"),
        number("f", "Of log F"),
    )
    intervals: pd.DataFrame = table(
        "external_intervals.csv",
        "Its intervals, at the level of `tuning.external.interval`",
        YEAR,
        text("quantity", "`recruitment`, `ssb`, `fbar` or `tsb`"),
        number("value", "As in `summary.csv`"),
        number("low", "The lower limit"),
        number("high", "The upper limit"),
        number("sd_log", "The standard error of the log"),
        text("source", "`summary`, or `ages` if it follows from the errors at age"),
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Assessment(Estimates):
    """A method that has no such table leaves it empty."""

    folder = "tuning"

    fit: FitFacts = document("fit.json", "How the fit was made", FitFacts)
    iterations: pd.DataFrame = table(
        "iterations.csv",
        "The course of the fit",
        integer("iteration", "Its number"),
        number("change", "The largest change in log survivors"),
        number("fbar", "The last year's mean F", PER_YEAR),
    )
    catchability: pd.DataFrame = table(
        "catchability.csv",
        "Each series' relation to the stock",
        FLEET,
        _SERIES_AGE,
        text("model", "`constant`, `power` or `linear`"),
        number("log_q", "Log catchability, if it is constant"),
        number("intercept", "Of the line, if it is not"),
        number("slope", "Of that line"),
        number("standard_error", "Of the log residuals"),
        integer("observations", "Values used"),
        text("measure", "What the series follows"),
        number("correlation", "Of the series with that"),
    )
    residuals: pd.DataFrame = table(
        "residuals.csv",
        "Each index value against the fit",
        FLEET,
        YEAR,
        _SERIES_AGE,
        number("value", "The log of what the index implies, less that of the fitted stock"),
        number("observed", "The index"),
        number("fitted", "The index that the fit predicts"),
        number("weight", "The year's weight in the calibration"),
    )
    survivors: pd.DataFrame = table(
        "survivors.csv",
        "The survivors of the last year, without the plus group's own",
        YEAR,
        AGE,
        number("value", "Fish on 1 January", THOUSANDS),
        number("index_share", "The share of the estimate that rests on indices"),
        number("internal_se", "Standard error of its log, from the indices' own errors"),
        number("external_se", "The same, from the scatter of the estimates"),
    )
    survivor_weights: pd.DataFrame = table(
        "survivor_weights.csv",
        "What the survivors rest on",
        AGE,
        _SOURCE,
        FLEET,
        number("share", "Its share of the weight"),
    )
    survivor_estimates: pd.DataFrame = table(
        "survivor_estimates.csv",
        "XSA's every estimate of the survivors",
        integer("year_class", "Year of birth"),
        _SOURCE,
        FLEET,
        integer("year", "Of the index value", gaps=True),
        integer("age", "Of the index value", gaps=True),
        number("log_survivors", "The estimate, as the log of thousands"),
        number("weight", "Its weight in the mean"),
    )
    state_space: StateSpaceFiles | None = group(StateSpaceFiles)
    external: ExternalFiles | None = group(ExternalFiles)

    @cached_property
    def later_numbers(self) -> Array | None:
        """The model's own numbers in its years after the last catch, `(year, age)`, if it has any."""
        if self.external is not None and not self.external.interim_numbers.empty:
            return as_array(self.external.interim_numbers["value"])[None]
        if self.state_space is None:
            return None
        states = self.state_space.states
        later = states[states["year"] > self.numbers.index[-1]]
        return None if later.empty else as_array(later["numbers"]).reshape(-1, len(self.numbers.columns))


class BootstrapFacts(Document):
    replicates: int
    """The number of refits, or of draws."""
    failed: int
    """Those that did not converge."""
    reason: Worded | None
    """Why there are no intervals, if there are none."""
    last_converged_year: int | None = None
    """Up to this year the catches alone fix the estimates. The refits hardly differ, so the report shows no limits."""
    catches_resampled: bool = False
    """Whether each refit drew its own catch at age too. Every year then has limits."""
    source: Literal["refits", "covariance", "external"] = "refits"
    """Under `sam` nothing is refitted: the replicates are draws from the fit's `covariance`. Those of an `external`
    model are drawn from the errors that it gives."""
    year: int | None = None
    """With either of those, the last year of the catch."""
    log_sd: dict[str, float] = {}
    """The fit's standard errors of log `ssb` and log `fbar` in that year."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Bootstrap(Result):
    folder = "bootstrap"

    facts: BootstrapFacts = document("bootstrap.json", "How the refits or the draws went", BootstrapFacts)
    intervals: pd.DataFrame = table(
        "intervals.csv",
        "Percentiles of the refits, or those that the fit's standard errors give",
        YEAR,
        *(
            number(f"{quantity.name}_{side}", f"{quantity.meaning}, {rank} percentile", quantity.unit)
            for quantity in (RECRUITMENT, SSB, FBAR, TSB)
            for side, rank in _PERCENTILES.items()
        ),
    )
    levels: pd.DataFrame = table(
        "levels.csv",
        "The refits' intervals at every level that `report.interval` may choose. It is empty if nothing is refitted",
        integer("level", "In per cent"),
        YEAR,
        *(
            number(f"{quantity.name}_{side}", f"{quantity.meaning}, {end} end", quantity.unit)
            for quantity in (RECRUITMENT, SSB, FBAR, TSB)
            for side, end in (("low", "lower"), ("high", "upper"))
        ),
    )
    replicates: pd.DataFrame = table(
        "replicates.csv",
        "The last year of the catch in each refit or draw",
        _REPLICATE,
        FIT_STATUS,
        ITERATIONS,
        RECRUITMENT,
        SSB,
        FBAR,
        TSB,
    )
    at_age: pd.DataFrame = table(
        "at_age.csv",
        "The last year of each refit that converged, or each draw from the last year of the catch on",
        _REPLICATE,
        YEAR,
        AGE,
        number("numbers", "Fish on 1 January", THOUSANDS),
        number("f", "F", PER_YEAR),
    )
    forecast_errors: ForecastErrors | None = group(ForecastErrors)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Diagnostics(Result):
    folder = "diagnostics"

    refits: pd.DataFrame = table(
        "refits.csv",
        "Each refit, and its last year if it converged",
        text("analysis", "`retrospective`, `leave_one_out` or `method`"),
        text("case", "The peel, the fleet or the method"),
        FIT_STATUS,
        ITERATIONS,
        integer("year", "Its last year", gaps=True),
        RECRUITMENT,
        SSB,
        FBAR,
        number("ssb_change", "From the assessment's SSB in that year", PER_CENT),
        number("fbar_change", "From its mean F", PER_CENT),
        REASON,
        number("negative_log_likelihood", "Under `sam`", optional=True),
    )
    retrospective: pd.DataFrame = table(
        "retrospective.csv",
        "The assessment without its last years",
        integer("peel", "Years left out"),
        *YEARLY_ESTIMATES,
    )
    past_intervals: pd.DataFrame = table(
        "past_intervals.csv",
        "The interval of SSB that each peel would have given, beside today's estimate",
        integer("year", "The peel's last year of the catch"),
        integer("level", "Of the interval, in per cent"),
        number("ssb_low", "Its lower end", SSB.unit),
        number("ssb_high", "Its upper end", SSB.unit),
        number("ssb", "Today's estimate for that year", SSB.unit),
        text("position", "Whether that is `below`, `inside` or `above`"),
    )
    mohn_rho: pd.DataFrame = table(
        "mohn_rho.csv",
        "Mohn's rho",
        text("quantity", "`ssb`, `fbar` or `recruitment`"),
        number("rho", "The mean relative error of the peels' last estimates"),
        number("rho_lag1", "Under `sam`, the same for the year before each peel's last", optional=True),
    )
    leave_one_out: pd.DataFrame = table(
        "leave_one_out.csv", "The assessment without each fleet", FLEET, *YEARLY_ESTIMATES
    )
    methods: pd.DataFrame = table(
        "methods.csv", "The assessment by each method", text("method", "The tuning method"), *YEARLY_ESTIMATES
    )
    catchability: pd.DataFrame = table(
        "catchability.csv",
        "Each fleet's catchability by year",
        FLEET,
        YEAR,
        number("value", "Relative to the fitted catchability"),
        number("trend", "The same, on its trend"),
    )
    catchability_trends: pd.DataFrame = table(
        "catchability_trends.csv",
        "Its trend",
        FLEET,
        integer("first_year", "Of the series"),
        integer("last_year", "Of the series"),
        number("change", "In a year", PER_CENT),
        number("standard_error", "Of that change", PER_CENT),
        number("p_value", "Of a test of no trend"),
    )
    total_mortality: pd.DataFrame = table(
        "total_mortality.csv",
        "Each year class's Z, by three methods",
        integer("year_class", "Year of birth"),
        integer("first_age", "Of those that it covers"),
        integer("last_age", "Of those that it covers"),
        number("catch_curve", "From the slope of its log catches", PER_YEAR),
        number("virtual_population", "From the ratio of its virtual populations", PER_YEAR),
        number("assessment", "From the assessment", PER_YEAR),
    )
    verdicts: VerdictFiles | None = group(VerdictFiles)
    state_space: StateSpaceDiagnostics | None = group(StateSpaceDiagnostics)
