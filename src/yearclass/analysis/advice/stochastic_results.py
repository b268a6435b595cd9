"""What the step `advice` adds when the forecast is stochastic."""

from dataclasses import dataclass

import pandas as pd

from yearclass.analysis.columns import AGE, BIOLOGY, PER_YEAR, THOUSANDS, TONNES, YEAR
from yearclass.analysis.document import Document
from yearclass.analysis.outlook.forecast.results import InterimYear
from yearclass.analysis.result import OptionalFiles, document, integer, number, table, text

OF_THE_CATCH = ("natural_mortality", "catch_weights", "season_start", "season_end")
STOCHASTIC_LEVEL = 95  # of intervals.csv, as in SAM


class WithoutNoise(Document):
    catch: float
    """These are as in `advice.json`."""
    ssb_advice_year: float
    ssb: float
    recruitment: float


class StochasticFacts(Document):
    replicates: int
    """Their number."""
    catch_error: float
    """The standard error of the advised catch that comes from their limited number, in tonnes."""
    interim: InterimYear
    """The medians of the interim year."""
    interim_recruits: float
    """And of its recruits, in thousands."""
    middle_replicate: int
    """The one whose catch is the median, or next below it."""
    without_noise: WithoutNoise
    """The deterministic forecast at the advised F."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StochasticFiles(OptionalFiles):
    """With `forecast.stochastic`"""

    facts: StochasticFacts = document("stochastic.json", "The simulation in brief", StochasticFacts)
    intervals: pd.DataFrame = table(
        "intervals.csv",
        "Each scenario from the interim year to the year after the advice",
        text("scenario", "Its name"),
        YEAR,
        text("quantity", "`fbar`, `recruitment`, `ssb`, `catch`, `landings`, `fbar_landings` or `tsb`"),
        number("median", "Of the replicates"),
        number("low", "Their 2.5th percentile"),
        number("high", "Their 97.5th"),
    )
    levels: pd.DataFrame = table(
        "levels.csv",
        "Those intervals at every level that `report.interval` may choose",
        text("scenario", "Its name"),
        YEAR,
        text("quantity", "As in `intervals.csv`"),
        integer("level", "In per cent"),
        number("low", "The lower end"),
        number("high", "The upper end"),
    )
    replicates: pd.DataFrame = table(
        "replicates.csv",
        "Each replicate under the advice",
        integer("replicate", "Its number"),
        number("fbar", "Mean F in the advice year", PER_YEAR),
        number("catch", "Its catch", TONNES),
        number("ssb_advice_year", "Its SSB", TONNES),
        number("ssb", "SSB a year later", TONNES),
    )
    middle_replicate: pd.DataFrame = table(
        "middle_replicate.csv",
        "The middle replicate in the advice year, by age",
        AGE,
        number("numbers", "Fish on 1 January", THOUSANDS),
        number("f", "F", PER_YEAR),
        *(column for column in BIOLOGY if column.name in OF_THE_CATCH),
    )

    def at_level(self, level: int) -> pd.DataFrame:
        """`intervals`, with the limits of that level."""
        if level == STOCHASTIC_LEVEL:
            return self.intervals
        limits = self.levels[self.levels["level"] == level]
        return self.intervals.assign(low=limits["low"].to_numpy(), high=limits["high"].to_numpy())
