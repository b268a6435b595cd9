"""The results of the four kinds of study."""

from dataclasses import dataclass

import pandas as pd

from yearclass.analysis.columns import CATCH, GEAR, PER_CENT, PER_YEAR, REASON, TONNES
from yearclass.analysis.document import Document
from yearclass.analysis.outlook.fleets.result import GearTables
from yearclass.analysis.outlook.production.result import BASIS, EFFORT, ESTIMATE_COLUMNS, FIT_COLUMNS, RATE
from yearclass.analysis.result import Result, document, group, integer, label, number, table, text
from yearclass.analysis.risk.results import CollapseTables, CurveFitTables

_EXPERIMENT = text("experiment", "Its name")
_CASE = text("case", "Its name in the settings")
_YEARS = integer("years", "Years fitted")
BIAS_PERCENTILES = {"low": 5, "lower": 25, "median": 50, "upper": 75, "high": 95}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CohortExperiments(Result):
    folder = ""

    tables: pd.DataFrame = table(
        "tables.csv",
        "Each step of each trial",
        _EXPERIMENT,
        integer("trial", "Its number"),
        text("case", "What it assumes"),
        text("cohort", "The simulated cohort"),
        number("m", "The M assumed", PER_YEAR),
        number("terminal_f", "The terminal F assumed", PER_YEAR),
        number("catch_multiplier", "The factor on the catches"),
        integer("step", "Its number"),
        label("age", "Age at its start", "years"),
        number("catch", "The true catch in numbers"),
        number("true_f", "The true F", PER_YEAR),
        number("true_numbers", "The true numbers"),
        number("f", "Estimated F", PER_YEAR),
        number("numbers", "Estimated numbers"),
        number("numbers_error", "Their error", PER_CENT),
        number("cumulative_f", "The F met from the start of this step to that of the last"),
        number("published_f", "The paper's F", PER_YEAR),
        number("published_numbers", "The paper's numbers"),
    )
    agreement: pd.DataFrame = table(
        "agreement.csv",
        "The largest differences from the published figures",
        _EXPERIMENT,
        integer("observations", "Published rows"),
        number("f_difference", "In F", PER_YEAR),
        number("numbers_difference", "In numbers"),
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CollapseExperiments(Result):
    folder = ""

    collapse: CollapseTables = group(CollapseTables)
    curve_fits: CurveFitTables | None = group(CurveFitTables)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GearExperiments(Result):
    folder = ""

    gears: GearTables = group(GearTables)
    domes: pd.DataFrame = table(
        "domes.csv",
        "The catchability that was fitted",
        GEAR,
        number("level", "At its peak"),
        number("peak_age", "The age of the peak", "years"),
        number("rise", "The width before it", "years"),
        number("fall", "The width after it", "years"),
    )
    published: pd.DataFrame = table(
        "published.csv",
        "Each published figure beside ours",
        text("quantity", "What it is"),
        text("part", "The gear, group or index"),
        text("scenario", "Its scenario"),
        integer("year", "Its year", gaps=True),
        text("basis", "`simulated` or `equilibrium`"),
        number("published", "The paper's figure"),
        number("value", "Ours"),
        number("change", "Ours against the paper's", PER_CENT),
        text("status", "`fitted` if the fit used it, or else `check`"),
        REASON,
    )


class TrueOptimum(Document):
    msy: float
    """The greatest equilibrium yield, in tonnes."""
    optimal_effort: float
    """The effort that gives it."""
    optimal_biomass: float
    """The biomass at that effort, in tonnes."""
    optimal_f: float
    """The F at that effort, per year."""
    overstated: float
    """The share by which optimal F times optimal biomass exceeds the MSY."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ProductionExperiments(Result):
    folder = ""

    truth: TrueOptimum = document("truth.json", "The simulator's true optimum", TrueOptimum)
    series: pd.DataFrame = table(
        "series.csv",
        "The simulated fishery",
        _CASE,
        integer("year", "Counted from 1"),
        number("effort", "Effort"),
        CATCH,
        number("catch_rate", "Catch over effort"),
        number("f", "F", PER_YEAR),
        number("biomass", "Biomass", TONNES),
    )
    fits: pd.DataFrame = table(
        "fits.csv",
        "The equilibrium fits",
        _CASE,
        _YEARS,
        BASIS,
        *FIT_COLUMNS,
        *(
            number(f"published_{estimate.name}{ending}", f"The paper's `{estimate.name}{ending}`")
            for estimate in ESTIMATE_COLUMNS
            for ending in ("", "_error")
        ),
    )
    dynamic_fits: pd.DataFrame = table("dynamic_fits.csv", "The dynamic fits", _CASE, _YEARS, BASIS, *FIT_COLUMNS)
    curves: pd.DataFrame = table("curves.csv", "The curve of each case's longest fit", _CASE, BASIS, EFFORT, RATE)
    bias: pd.DataFrame = table(
        "bias.csv",
        "The errors over the random runs",
        _CASE,
        _YEARS,
        BASIS,
        text("quantity", "The estimate"),
        integer("failed", "Runs that gave none"),
        *(number(side, f"The error, {rank}th percentile", PER_CENT) for side, rank in BIAS_PERCENTILES.items()),
    )
    claims: pd.DataFrame = table(
        "claims.csv",
        "The paper's claims",
        text("description", "The claim"),
        _YEARS,
        number("value", "Our figure", PER_CENT),
        number("published", "The paper's", PER_CENT),
        text("status", "`holds` or `fails`"),
    )
