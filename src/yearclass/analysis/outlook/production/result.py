"""The result of the step `production`."""

from dataclasses import dataclass

import pandas as pd

from yearclass.analysis.columns import CATCH, FLEET, PER_CENT, PER_YEAR, REASON, TONNES, YEAR
from yearclass.analysis.document import Document
from yearclass.analysis.result import Column, OptionalFiles, Result, document, group, integer, number, table, text
from yearclass.analysis.verdicts import VerdictFiles

USUAL_LEVEL = 90  # of the intervals, in per cent, without `report.interval`

BASIS = text("basis", "`catch_rate` against effort, or `biomass` against F")
ESTIMATE_COLUMNS = (
    number("msy", "Maximum sustainable yield", TONNES),
    number("optimal_effort", "The effort that gives it"),
    number("optimal_biomass", "The biomass that gives it", TONNES),
    number("optimal_f", "The F that gives it", PER_YEAR),
)
FIT_COLUMNS = (
    *ESTIMATE_COLUMNS,
    *(number(f"{column.name}_error", f"Standard error of `{column.name}`", PER_CENT) for column in ESTIMATE_COLUMNS),
    number("shape", "The curve's exponent m"),
    text("status", "`sound`, `imprecise`, `extrapolated`, `unreliable` or `impossible`"),
    REASON,
)
EFFORT = number("effort", "Effort, or F")
RATE = number("rate", "Catch rate, or biomass")

_FIT = (
    BASIS,
    text("fleet", "The fleet's name; empty for the biomass"),
    text("method", "`equilibrium` or `dynamic`"),
    text("model", "The shape, as in the settings"),
)


class AgeBasedMsy(Document):
    model: str
    """Its stock-recruit curve."""
    msy: float
    """In tonnes of the equilibrium's basis."""
    fmsy: float
    """Its mean F."""
    catch: float
    """The whole catch at that F, in tonnes."""


class ProductionFacts(Document):
    average_years: int
    """The years over which the equilibrium fits average effort."""
    fits: int
    """How many were tried."""
    sound_fits: int
    """How many are sound."""
    msy_range: tuple[float, float] | None
    """The lowest and highest MSY of those."""
    age_based: AgeBasedMsy | None
    """The equilibrium's MSY, to compare."""


class SavedFit(Document):
    model: str
    """The first of the shapes, as in the settings."""
    msy: float
    """In tonnes."""
    fmsy: float
    """The catch over the mean biomass that gives it."""
    shape: float
    """The curve's exponent m."""
    start: float
    """The first biomass, as a share of the unfished one."""
    covariance: list[list[float]]
    """Of the logs of those four."""
    variance: float
    """Of the log of an index, widened for autocorrelation."""
    degrees_of_freedom: int
    """Of Student's t in the intervals."""
    interval: int = USUAL_LEVEL
    """The level of every interval of the steps `production` and `advice`, in per cent, from `report.interval`."""
    at_limit: bool
    """Whether MSY, Fmsy or the shape ended at a limit of the search."""
    is_sound: bool
    """Whether none did, and the errors of MSY and of the status are at most 50%."""


def _with_interval(name: str, meaning: str) -> tuple[Column, ...]:
    ends = number(f"{name}_low", "Lower end of its interval"), number(f"{name}_high", "Upper end")
    return number(name, meaning), *ends


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BiomassFiles(OptionalFiles):
    """The dynamic model of a stock without ages"""

    fit: SavedFit = document("dynamic.json", "The fit to all the indices that the advice follows", SavedFit)
    estimates: pd.DataFrame = table(
        "estimates.csv",
        "That fit's estimates, under each shape",
        text("model", "The shape, as in the settings"),
        text(
            "quantity",
            "`msy`, `bmsy`, `unfished_biomass` (all in tonnes), `fmsy`, `optimal_effort`, and the last "
            "`relative_biomass` and `relative_f`",
        ),
        text("fleet", "In whose units the optimal effort is"),
        number("value", "The estimate"),
        number("low", "Lower end of its interval"),
        number("high", "Upper end"),
        text("status", "The fit's: `sound` or `imprecise`"),
    )
    summary: pd.DataFrame = table(
        "summary.csv",
        "The stock by year, to 1 January after the last catch",
        YEAR,
        CATCH,
        number("biomass", "On 1 January", TONNES),
        number("mean_biomass", "Through the year", TONNES),
        number("f", "The catch over that", PER_YEAR),
        *_with_interval("relative_biomass", "The biomass of 1 January over Bmsy"),
        *_with_interval("relative_f", "F over Fmsy"),
    )
    fitted: pd.DataFrame = table(
        "fitted.csv",
        "Each index beside the model",
        FLEET,
        YEAR,
        number("observed", "Its value"),
        number("fitted", "Its catchability times the mean biomass"),
        number("residual", "The log of their ratio"),
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ProductionModels(Result):
    folder = "production"

    facts: ProductionFacts = document("production.json", "The fits in brief", ProductionFacts)
    fits: pd.DataFrame = table(
        "fits.csv",
        "Each fit",
        *_FIT,
        integer("first_year", "Of the series", gaps=True),
        integer("last_year", "Of the series", gaps=True),
        *FIT_COLUMNS,
        number("msy_low", "Without ages, the lower end of its interval", TONNES, optional=True),
        number("msy_high", "Upper end", TONNES, optional=True),
        number("optimal_effort_low", "Likewise", optional=True),
        number("optimal_effort_high", "Upper end", optional=True),
    )
    series: pd.DataFrame = table(
        "series.csv", "What each is fitted to", *_FIT, YEAR, EFFORT, RATE, number("fitted", "The rate that it predicts")
    )
    curves: pd.DataFrame = table(
        "curves.csv", "Each fit's equilibrium", *_FIT, EFFORT, RATE, number("yield", "Yield", TONNES)
    )
    catchability: pd.DataFrame = table(
        "catchability.csv",
        "Each fleet's catchability, by the assessment",
        FLEET,
        YEAR,
        number("effort", "Its effort"),
        number("value", "Relative to its geometric mean"),
    )
    catchability_trends: pd.DataFrame = table(
        "catchability_trends.csv",
        "How it varies",
        FLEET,
        integer("first_year", "Of the series"),
        integer("last_year", "Of the series"),
        number("change", "In a year", PER_CENT),
        number("p_value", "Of a test of no change"),
        number("elasticity", "The power of effort as which it goes"),
        number("elasticity_p_value", "Of a test of no such relation"),
        text("status", "`steady`, `varies` or `untested`"),
    )
    biomass: BiomassFiles | None = group(BiomassFiles)
    verdicts: VerdictFiles | None = group(VerdictFiles)
