"""The result of the gear simulator, for an assessed stock or a study."""

from dataclasses import dataclass

import pandas as pd

from yearclass.analysis.columns import CATCH, GEAR, KG, PER_CENT, PER_YEAR, THOUSANDS, TONNES, YEAR
from yearclass.analysis.document import Document
from yearclass.analysis.result import Files, Result, document, group, integer, number, table, text

_SCENARIO = text("scenario", "Its name; `base` is today's effort")
_OBSERVED = number("observed", "The observed catch", TONNES)
_MEASURES = (
    number("catch_numbers", "Catch in numbers", THOUSANDS),
    CATCH,
    number("catch_rate", "Catch over effort"),
    number("mean_weight", "Mean weight in the catch", KG),
)
_SORTED = (
    number(
        "landings", "The part of the catch that is landed, if a scenario changes the discards", TONNES, optional=True
    ),
    number("discards", "The part that is thrown back and dies", TONNES, optional=True),
    number("equilibrium_landings", "Landings, at equilibrium", TONNES, optional=True),
)


class CatchError(Document):
    group: str
    """The first group of gears whose catch was observed."""
    years: list[int]
    """The years compared."""
    error: float
    """The mean absolute error of its catch, in per cent."""


class GearFacts(Document):
    reason: str | None
    """Why the simulator did not run. The other keys are then absent."""
    gears: list[str] = []
    """Their names."""
    past_years: tuple[int, int] | None = None
    """The first and last year that are replayed."""
    last_year: int | None = None
    """The last that is projected."""
    seasons: int | None = None
    """Seasons in a year."""
    scenarios: dict[str, str | None] = {}
    """What each is, by name."""
    errors: dict[str, CatchError] | None = None
    """For a study, by scenario."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GearTables(Files):
    """The gear simulator"""

    facts: GearFacts = document("gears.json", "What was simulated", GearFacts)
    catch: pd.DataFrame = table(
        "catch.csv",
        "The past years",
        YEAR,
        GEAR,
        _OBSERVED,
        number("simulated", "The simulated catch", TONNES),
        number("equilibrium", "The catch at equilibrium with that year's effort", TONNES),
    )
    scenarios: pd.DataFrame = table(
        "scenarios.csv",
        "Each gear under each scenario",
        _SCENARIO,
        YEAR,
        GEAR,
        number("effort", "Its effort"),
        *_MEASURES,
        *(
            number(f"equilibrium_{column.name}", f"{column.meaning}, at equilibrium", column.unit)
            for column in _MEASURES
        ),
        *_SORTED,
        number("catchability_factor", "The factor on its F from any trend and effect of abundance", optional=True),
    )
    groups: pd.DataFrame = table(
        "groups.csv",
        "Each group of gears",
        _SCENARIO,
        YEAR,
        text("group", "Its name; the last is `total`"),
        _OBSERVED,
        CATCH,
        number("equilibrium_catch", "Catch, at equilibrium", TONNES),
        *_SORTED,
    )
    fecundity: pd.DataFrame = table(
        "fecundity.csv",
        "The stock's fecundity",
        _SCENARIO,
        YEAR,
        text("measure", "The index of fecundity"),
        number("value", "Its value"),
        number("relative", "Against the unfished stock's", PER_CENT),
        number("equilibrium_value", "Its value, at equilibrium"),
        number("equilibrium_relative", "Against the unfished stock's, at equilibrium", PER_CENT),
    )
    catchability: pd.DataFrame = table(
        "catchability.csv",
        "Today's catchability",
        GEAR,
        integer("season", "Its number in the year"),
        number("age", "Age at its start", "years"),
        number("value", "Catchability"),
        number("f", "F at today's effort", PER_YEAR),
    )
    alone: pd.DataFrame = table(
        "alone.csv", "Each gear's equilibrium, if it fished alone", GEAR, number("effort", "Its effort"), CATCH
    )
    maxima: pd.DataFrame = table(
        "maxima.csv",
        "The peak of each such curve",
        GEAR,
        number("effort_today", "Its effort today"),
        number("effort", "Its effort at the peak"),
        CATCH,
        text("status", "`maximum` or `no_maximum`"),
    )
    ranking: pd.DataFrame = table(
        "ranking.csv",
        "The change in the last year when one parameter is a tenth higher",
        text("parameter", "Which"),
        number("catch", "In the catch", PER_CENT),
        number("equilibrium_catch", "In the catch at equilibrium", PER_CENT),
        number("fecundity", "In the first index of fecundity", PER_CENT),
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FleetSimulation(Result):
    folder = "fleets"

    gears: GearTables = group(GearTables)
