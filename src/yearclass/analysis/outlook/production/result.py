"""The result of the step `production`."""

from dataclasses import dataclass

import pandas as pd

from yearclass.analysis.columns import FLEET, PER_CENT, PER_YEAR, REASON, TONNES, YEAR
from yearclass.analysis.document import Document
from yearclass.analysis.result import Result, document, integer, number, table, text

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
