"""The results of the steps `forecast` and `hindcast`."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np
import pandas as pd

from yearclass.analysis.columns import (
    AGE,
    BIOLOGY,
    CATCH,
    DISCARDS,
    FBAR,
    FIT_STATUS,
    GEAR,
    ITERATIONS,
    LANDINGS,
    MULTIPLIER,
    PER_CENT,
    PER_YEAR,
    REASON,
    THOUSANDS,
    TONNES,
    YEAR,
)
from yearclass.analysis.document import Document, Worded
from yearclass.analysis.result import OptionalFiles, Result, as_array, document, group, integer, number, table, text
from yearclass.models import forecast as model
from yearclass.models.dynamics import Biology
from yearclass.models.projection import Recruitment
from yearclass.models.stock_recruit import Curve, Model

_SSB_AFTER = number("ssb", "SSB a year after the advice year", TONNES)
_LAST_YEAR = integer("last_year", "The last year of data")
_YEARS_AHEAD = integer("years_ahead", "Years after it")


class CurveParameters(Document):
    model: Model
    """The stock-recruit curve."""
    a: float
    """Its parameters, as far as it has them."""
    b: float | None = None
    c: float | None = None

    @classmethod
    def of(cls, curve: Curve) -> Self:
        parameters = {"a": curve.a, "b": curve.b, "c": curve.c}
        return cls(
            model=curve.model, **{name: float(value) for name, value in parameters.items() if np.isfinite(value)}
        )

    @property
    def curve(self) -> Curve:
        return Curve(self.model, self.a, np.nan if self.b is None else self.b, np.nan if self.c is None else self.c)


class FutureRecruitment(Document):
    curve: CurveParameters
    """A mean is a constant curve."""
    lag: int
    """Years from spawning to recruitment."""
    past_ssb: list[float]
    """The SSB of the last assessed years."""
    fixed: dict[int, float]
    """Recruits that the assessment, an index or the settings give, by year. The interim year is 0."""


class InterimYear(Document):
    fbar: float
    """Mean F."""
    multiplier: float
    """That as a multiple of status quo F."""
    catch: float
    """In tonnes, like the rest. It includes any by-catch."""
    landings: float
    """Of the directed fishery."""
    discards: float
    """Of the directed fishery."""
    by_catch: float
    """Industrial by-catch."""
    ssb: float
    """Spawning biomass, at spawning time."""
    tsb: float
    """Total biomass on 1 January."""

    @classmethod
    def of(cls, forecast: model.Forecast) -> Self:
        fbar, outcome = forecast.interim_target.fbar, forecast.interim
        return cls(
            fbar=float(fbar),
            multiplier=float(forecast.now.multiplier(fbar)),
            catch=float(outcome.catch),
            landings=float(outcome.landings),
            discards=float(outcome.discards),
            by_catch=float(outcome.by_catch),
            ssb=float(outcome.ssb),
            tsb=float(outcome.tsb),
        )


class FirstYear(Document):
    year: int
    """The year after the last catch."""
    recruitment: float
    """In thousands."""
    ssb: float
    """In tonnes, at spawning time. In the advice year that is at status quo F."""
    tsb: float
    """Total biomass on 1 January."""


class Assumptions(Document):
    status_quo_fbar: float
    """Mean F at a multiplier of 1."""
    fbar_ages: tuple[int, int]
    """First and last age of mean F."""
    plus_group: bool
    """Whether the last age is a plus group."""
    interim_catch: float | None
    """The catch, or the landings, that the settings give the interim year."""
    interim_fbar: float | None
    """Or its mean F."""
    gears: list[str]
    """Their names."""
    by_catch: list[bool]
    """Which of them take an industrial by-catch."""
    recruitment: FutureRecruitment
    """How the recruits are found."""
    interim_year: int
    """The year before the advice."""
    average_years: tuple[int, int]
    """The first and last year of the mean F at age."""
    recruits: list[float]
    """In the three years of the forecast, at a multiplier of 1."""
    recruit_bases: list[Worded]
    """Where each comes from."""
    recruit_log_sd: list[float]
    """The standard deviation of the log of each."""
    recruit_residuals: list[float]
    """The logs of past recruitment over what the method gives."""
    replaced_recruits: dict[int, float]
    """The recruits that take the place of the assessment's, by year."""
    interim: InterimYear
    """The interim year's outcome."""
    starts_from_estimates: bool = False
    """Whether the numbers after the last catch are the assessment's own, and not the survivors of the year before."""
    estimated_recruits: dict[int, float] = {}
    """The assessment's recruits after the last catch, by year, if the forecast starts from its numbers there."""
    unobserved_recruits: list[int] = []
    """Those of these years in which no survey saw the recruits."""
    biology_years: tuple[int, int] | None = None
    """The first and last year of the mean biology."""
    interim_part: Literal["catch", "landings"] = "catch"
    """What `interim_catch` is of."""
    after_assessed_year: FirstYear | None = None
    """The stock in the advice year, if the interim year is the last year of the data."""
    reported_catch: float | None = None
    """The catch that the data then give the interim year, if they give all of it."""
    keeps_f: bool = False
    """Whether a scenario keeps its F in the year after the advice, in place of status quo."""
    guards_advice_year: bool = False
    """Whether targets of SSB refer to the advice year, in place of the year after."""
    discard_survival: float = 0.0
    """The share of discards that survive. The weights of the catch and the discards are raised to include them."""

    @property
    def interim_is_assessed(self) -> bool:
        return self.after_assessed_year is not None

    @property
    def first_year(self) -> FirstYear:
        """The stock in the year after the last catch."""
        interim = self.interim
        return self.after_assessed_year or FirstYear(
            year=self.interim_year, recruitment=self.recruits[0], ssb=interim.ssb, tsb=interim.tsb
        )

    @property
    def interim_tonnes(self) -> float:
        """The interim year's catch: as reported if it is in the data, and otherwise as forecast."""
        return self.interim.catch if self.reported_catch is None else self.reported_catch

    @property
    def target_year(self) -> int:
        """That of the SSB which the rules and scenarios aim at."""
        return self.interim_year + (1 if self.guards_advice_year else 2)

    @property
    def years_of_kept_estimates(self) -> list[int]:
        """Those of the `estimated_recruits` that the settings do not replace."""
        fixed = self.recruitment.fixed
        estimates = self.estimated_recruits.items()
        return [year for year, recruits in estimates if fixed.get(year - self.interim_year) == recruits]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Unsorted(OptionalFiles):
    """Only if `forecast.gears` changes the share discarded."""

    means: pd.DataFrame = table("inputs_today.csv", "The biology of `inputs.csv` under today's gears", AGE, *BIOLOGY)
    by_year: pd.DataFrame = table("biology_today.csv", "And that of `biology.csv`", YEAR, AGE, *BIOLOGY)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Forecast(Result):
    folder = "forecast"

    assumptions: Assumptions = document("assumptions.json", "What the forecast assumes", Assumptions)
    inputs: pd.DataFrame = table(
        "inputs.csv",
        "The vectors by age that it starts from",
        AGE,
        number("numbers", "Fish on 1 January after the last catch", THOUSANDS),
        number("selectivity", "F over mean F"),
        *BIOLOGY,
        number("assessed_numbers", "With no interim year, the fish of the last data year", THOUSANDS, optional=True),
        number("assessed_f", "And their F", PER_YEAR, optional=True),
    )
    biology: pd.DataFrame = table(
        "biology.csv", "The years that have biology of their own, in place of that of `inputs.csv`", YEAR, AGE, *BIOLOGY
    )
    gears: pd.DataFrame = table(
        "gears.csv",
        "Each gear's F at a multiplier of 1",
        GEAR,
        AGE,
        number("f", "Today", PER_YEAR),
        number("planned_f", "From the advice year on", PER_YEAR),
    )
    multipliers: pd.DataFrame = table(
        "multipliers.csv",
        "The advice year at 0 to 2 times status quo F, and the year after at status quo",
        MULTIPLIER,
        FBAR,
        CATCH,
        LANDINGS,
        DISCARDS,
        _SSB_AFTER,
        number("by_catch", "Industrial by-catch, if there is one", TONNES, optional=True),
    )
    both_years: pd.DataFrame = table(
        "both_years.csv",
        "The same, with the interim year's F varied too, unless it is assessed",
        number("interim_multiplier", "Multiple of status quo F in the interim year"),
        MULTIPLIER,
        CATCH,
        _SSB_AFTER,
    )
    unsorted: Unsorted | None = group(Unsorted)

    @cached_property
    def unchanged(self) -> model.Forecast:
        """The model with today's gears in every year."""
        forecast = replace(self.future, planned=None)
        if self.unsorted is None:
            return forecast
        means, by_year = _biology(self.unsorted.means), self._yearly_biology(self.unsorted.by_year)
        return replace(forecast, biology=means, yearly_biology=by_year)

    @cached_property
    def future(self) -> model.Forecast:
        """The model, which can be projected at any F."""
        assumed = self.assumptions
        recruitment = assumed.recruitment
        assessed = None
        if assumed.interim_is_assessed:
            assessed = model.AssessedYear(
                as_array(self.inputs["assessed_numbers"]), as_array(self.inputs["assessed_f"])
            )
        return model.Forecast(
            numbers=as_array(self.inputs["numbers"]),
            recruitment=Recruitment(recruitment.curve.curve, recruitment.lag, recruitment.past_ssb, recruitment.fixed),
            now=self._exploitation("f"),
            biology=_biology(self.inputs),
            plus_group=assumed.plus_group,
            planned=self._exploitation("planned_f"),
            interim_catch=assumed.interim_catch,
            interim_fbar=assumed.interim_fbar,
            interim_part=assumed.interim_part,
            assessed=assessed,
            yearly_biology=self._yearly_biology(self.biology),
            keeps_f=assumed.keeps_f,
            guards_advice_year=assumed.guards_advice_year,
        )

    def _yearly_biology(self, rows: pd.DataFrame) -> dict[int, Biology]:
        years = rows["year"].unique().tolist()
        return {year - self.assumptions.interim_year: _biology(rows[rows["year"] == year]) for year in years}

    def _exploitation(self, column: str) -> model.Exploitation:
        assumed = self.assumptions
        first_age = int(self.inputs["age"].iloc[0])
        fbar_positions = slice(assumed.fbar_ages[0] - first_age, assumed.fbar_ages[1] - first_age + 1)
        partial_f = as_array(self.gears[column]).reshape(len(assumed.gears), -1)
        return model.Exploitation(partial_f, np.array(assumed.by_catch), fbar_positions)


def _biology(by_age: pd.DataFrame) -> Biology:
    return Biology(**{name: as_array(by_age[name]) for name in Biology.names()})


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Hindcast(Result):
    folder = "hindcast"

    runs: pd.DataFrame = table("runs.csv", "Each earlier assessment", _LAST_YEAR, FIT_STATUS, ITERATIONS, REASON)
    errors: pd.DataFrame = table(
        "errors.csv",
        "Its forecast beside today's estimates",
        _LAST_YEAR,
        YEAR,
        _YEARS_AHEAD,
        number("catch", "The catch that was taken; as fitted, if the model allows it an error", TONNES),
        number("ssb", "SSB as forecast", TONNES),
        number("estimated_ssb", "As estimated today", TONNES),
        number("ssb_error", "The first against the second", PER_CENT),
        number("fbar", "Mean F as forecast", PER_YEAR),
        number("estimated_fbar", "As estimated today", PER_YEAR),
        number("fbar_error", "The first against the second", PER_CENT),
        text("status", "`met`, or `out_of_reach` if the forecast's stock could not give that catch"),
    )
    summary: pd.DataFrame = table(
        "summary.csv",
        "The mean errors",
        _YEARS_AHEAD,
        integer("observations", "Forecasts"),
        number("ssb_bias", "Mean error of SSB", PER_CENT),
        number("ssb_spread", "Mean size of that error", PER_CENT),
        number("fbar_bias", "Mean error of mean F", PER_CENT),
        number("fbar_spread", "Mean size of that error", PER_CENT),
    )
