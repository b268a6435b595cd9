"""The results of the steps `simulation`, `risk` and `strategies`."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from yearclass.analysis.columns import (
    CATCH,
    FBAR,
    MULTIPLIER,
    PER_YEAR,
    RECRUITMENT,
    RISK,
    SSB,
    THOUSANDS,
    TONNES,
    YEAR,
)
from yearclass.analysis.document import Document, Worded
from yearclass.analysis.outlook.forecast.results import CurveParameters
from yearclass.analysis.result import (
    Files,
    OptionalFiles,
    Result,
    as_array,
    document,
    group,
    integer,
    message,
    number,
    table,
    text,
    values_by_name,
)
from yearclass.models.risk import Capacity

ACCEPTED_RISK = 0.05
SIDES = {"low": 0.05, "median": 0.5, "high": 0.95}
FAN_PERCENTILES = (5, 25, 50, 75, 95)

_CASE = text("case", "Its name in the settings")
_EFFORT = number("effort", "Effort; for an assessed stock, a multiple of recent F")
_YEARS = integer("years", "Years of full effort")
_STRATEGY = text("strategy", "`rule`, or `fixed_1` and so on")
_POINT_VALUE = number("value", "In tonnes, or a mean F")
_RANKS = {side: f"{100 * share:.0f}th" for side, share in SIDES.items()}
_RUNS = {
    "no_rule": "at that F, with advice error",
    "rule": "with the MSY rule's trigger too",
    "no_error": "at exactly that F",
}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CurveFitTables(OptionalFiles):
    """The curve of the trial of collapse, under `curve_fit: likelihood` or from a study's pairs"""

    pairs: pd.DataFrame = table(
        "fitted_pairs.csv", "The stock-recruit pairs", SSB, number("recruits", "The recruits that it gave", THOUSANDS)
    )
    fits: pd.DataFrame = table(
        "curve_fits.csv",
        "The curve of mean recruitment, by each way of fitting it",
        text("method", "`least_squares` or `likelihood`"),
        text("status", "`used` in the trial, or only `compared`"),
        text("model", "The stock-recruit curve"),
        number("a", "Its first parameter"),
        number("b", "Its second"),
        number("c", "Its third, if it has one"),
        number("spread_a", "The standard deviation of log recruitment is this, plus the next over SSB"),
        number("spread_b", "The part that falls with SSB", TONNES),
        number("negative_log_likelihood", "Of the log recruits, under that curve and spread"),
        number("unfished_ssb", "SSB without fishing", TONNES),
        number("critical_effort", "The effort above which the stock cannot replace itself"),
    )
    curves: pd.DataFrame = table(
        "fitted_curves.csv",
        "Those curves, over the observed SSB",
        text("method", "`least_squares` or `likelihood`"),
        SSB,
        number("recruits", "Mean recruitment", THOUSANDS),
        number("low", "Its 5th percentile", THOUSANDS),
        number("high", "Its 95th", THOUSANDS),
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CollapseTables(Files):
    """The trial of collapse"""

    collapse: pd.DataFrame = table(
        "collapse.csv",
        "The chance of collapse",
        _CASE,
        _EFFORT,
        _YEARS,
        number("probability", "Share of the runs that collapsed"),
        number("low", "Lower end of its 95% interval"),
        number("high", "Upper end"),
    )
    critical: pd.DataFrame = table(
        "critical.csv",
        "Each case without noise",
        _CASE,
        text("description", "What it varies"),
        number("unfished_ssb", "SSB without fishing", TONNES),
        number("critical_effort", "The effort above which the stock cannot replace itself"),
        _YEARS,
        number("collapsing_effort", "The effort that collapses it in that time"),
    )
    survivors: pd.DataFrame = table(
        "survivors.csv",
        "The runs that have not collapsed",
        _CASE,
        _EFFORT,
        _YEARS,
        integer("observations", "Their number"),
        number("mean_ssb", "Their mean SSB", TONNES),
        number("deterministic_ssb", "SSB without noise", TONNES),
    )
    histograms: pd.DataFrame = table(
        "histograms.csv",
        "The SSB of all runs. The bin from 0 holds the collapsed; the others' width depends on the effort",
        _CASE,
        _EFFORT,
        _YEARS,
        number("ssb_from", "Lower edge of the bin", TONNES),
        number("ssb_to", "Upper edge; empty for the highest bin, which has none", TONNES),
        number("share", "Share of the runs"),
    )
    runs: pd.DataFrame = table(
        "runs.csv",
        "Typical runs",
        _CASE,
        text("run", "`deterministic`, `surviving` or `collapsing`"),
        number("full_effort", "The effort that is held"),
        integer("year", "Year 1 is the first at full effort"),
        number("effort", "That year's effort"),
        SSB,
        number("recruits", "Recruits", THOUSANDS),
        CATCH,
        number("catch_rate", "Catch over effort"),
    )
    recovery: pd.DataFrame = table(
        "recovery.csv",
        "Recovery after effort is cut",
        _CASE,
        _EFFORT,
        number("depleted", "Share of the runs that were below the level of recovery"),
        number("recovered", "Share of those that regained it"),
        integer("median_years", "Years until half had", gaps=True),
        integer("high_years", "Years until 95% had", gaps=True),
    )


class LongTermFacts(Document):
    reason: Worded | None
    """Why the simulation gives no Fmsy, if it gives none."""
    supported: list[str]
    """The points that the data support."""
    curves: dict[str, float]
    """The share of the resamples that chose each stock-recruit curve."""


class RecruitmentSpread(Document):
    a: float
    """The standard deviation of log recruitment is a + b / SSB."""
    b: float


class CollapseFacts(Document):
    reason: str | None
    """Why there is no trial. The other keys are then absent."""
    curve: CurveParameters | None = None
    """It gives the mean recruitment."""
    spread: RecruitmentSpread | None = None
    """The noise in recruitment."""
    autocorrelation: float | None = None
    """That of the assessment's residuals."""


class SimulationFacts(Document):
    long_term: LongTermFacts
    collapse: CollapseFacts


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Simulation(Result):
    folder = "simulation"

    facts: SimulationFacts = document("simulation.json", "What the simulations rest on", SimulationFacts)
    long_term: pd.DataFrame = table(
        "long_term.csv",
        "The long run at each F",
        FBAR,
        *(number(f"yield_{side}", f"Yield, {rank} percentile", TONNES) for side, rank in _RANKS.items()),
        *(number(f"ssb_{side}", f"SSB, {rank} percentile", TONNES) for side, rank in _RANKS.items()),
        *(
            number(f"{run}_below_{point.lower()}", f"Share of the years below {point} {meaning}")
            for run, meaning in _RUNS.items()
            for point in ("Blim", "Bpa")
        ),
    )
    realised_f: pd.DataFrame = table(
        "realised_f.csv",
        "The mean F that each target F comes to in the kept years",
        number("fbar", "The target", PER_YEAR),
        *(
            number(f"{run}_{side}", f"Realised F {_RUNS[run]}, {rank} percentile", PER_YEAR)
            for run in ("no_rule", "rule")
            for side, rank in _RANKS.items()
        ),
    )
    trajectories: pd.DataFrame = table(
        "trajectories.csv",
        "The first five replicates at each simulated F point, in the run that defines it",
        text("point", "`fmsy`, `fp05` or `flim`"),
        text("run", "`no_rule`, `rule` or `no_error`"),
        number("target_f", "The point's value", PER_YEAR),
        integer("replicate", "From 1. It meets the same random numbers at each point"),
        integer("year", "Of the simulation, from 1"),
        number("realised_f", "Mean F, after any trigger and advice error", PER_YEAR),
        SSB,
        RECRUITMENT,
        number("yield", "Landings or catch, as in `long_term.csv`", TONNES),
    )
    reference_points: pd.DataFrame = table(
        "reference_points.csv",
        "The points that it gives, before any cap",
        text("point", "`fmsy`, `fmsy_lower`, `fmsy_upper`, `fp05`, `flim`, `msy` or `bmsy`"),
        _POINT_VALUE,
        number("standard_error", "Of that value, from the random numbers alone"),
    )
    collapse: CollapseTables = group(CollapseTables)
    curve_fits: CurveFitTables | None = group(CurveFitTables)

    @cached_property
    def points(self) -> dict[str, float]:
        """Those that exist, by name, whether or not the data support them."""
        return values_by_name(self.reference_points)

    @cached_property
    def standard_errors(self) -> dict[str, float]:
        """How much another seed would move each point."""
        return values_by_name(self.reference_points, value="standard_error")


class RiskFacts(Document):
    replicates: int
    """The number of futures."""
    bootstrap_stocks: int
    """The number of refits or draws that they start from."""
    capped_in_interim: int
    """The futures that cannot give the interim year's catch."""
    largest_catch: float | None
    """The largest with a risk of at most 5%."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Risk(Result):
    folder = "risk"

    facts: RiskFacts = document("risk.json", "The futures in brief", RiskFacts)
    reference_points: pd.DataFrame = table(
        "reference_points.csv",
        "The reference points in force",
        text("point", "`blim`, `bpa`, `msy_btrigger`, `fmsy`, `fmsy_lower`, `fmsy_upper`, `fp05`, `fpa` or `flim`"),
        _POINT_VALUE,
        text("source", "`given` or `estimated`"),
        message("basis", "How it was found"),
    )
    replicates: pd.DataFrame = table(
        "replicates.csv",
        "The most that each future can give",
        integer("replicate", "Its number"),
        number("safe_catch", "While leaving Blim; `-inf` if no catch does, and `inf` if all do", TONNES),
        number("greatest_catch", "At all", TONNES),
    )
    multipliers: pd.DataFrame = table(
        "multipliers.csv",
        "The risk of each of the forecast's options",
        MULTIPLIER,
        FBAR,
        CATCH,
        RISK,
        *(number(f"ssb_{side}", f"SSB a year later, {rank} percentile", TONNES) for side, rank in _RANKS.items()),
        integer("capped", "Futures that cannot give the catch"),
    )

    @cached_property
    def points(self) -> dict[str, float]:
        """The reference points by name."""
        return values_by_name(self.reference_points)

    @cached_property
    def sheet_points(self) -> dict[str, float]:
        """Those that the advice sheet shows. ICES no longer uses Flim, so an estimate of it is left out."""
        points = self.reference_points
        return values_by_name(points[(points["point"] != "flim") | (points["source"] == "given")])

    @cached_property
    def capacity(self) -> Capacity:
        return Capacity(as_array(self.replicates["safe_catch"]), as_array(self.replicates["greatest_catch"]))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Strategies(Result):
    folder = "strategies"

    fans: pd.DataFrame = table(
        "fans.csv",
        "The medium term under each strategy",
        _STRATEGY,
        YEAR,
        RISK,
        integer("capped", "Futures that cannot give the catch"),
        *(
            number(f"{quantity.name}_p{rank:02}", f"{quantity.meaning}, {rank}th percentile", quantity.unit)
            for quantity in (SSB, CATCH, FBAR, RECRUITMENT)
            for rank in FAN_PERCENTILES
        ),
    )
    summary: pd.DataFrame = table(
        "summary.csv",
        "Each strategy, from the advice year on",
        _STRATEGY,
        text("basis", "In words"),
        number("prob1", "The mean yearly risk of SSB below Blim"),
        number("prob2", "The risk of that in at least one year"),
        number("prob3", "The risk in the worst year"),
        number("mean_catch", "Mean catch", TONNES),
        number("catch_variability", "The mean change in catch between years, over the mean catch"),
        number("last_ssb", "Median SSB in the last year", TONNES),
        integer("capped", "Futures that in some year cannot give the catch"),
    )
