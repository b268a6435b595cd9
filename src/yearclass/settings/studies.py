"""The settings of a study: a simulation that needs no stock."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, ValidationInfo, field_validator, model_validator

from yearclass.settings.fleet_studies import Claim, ProductionCase, PublishedFigure, StockBySeason, StudyGear
from yearclass.settings.fleets import ByClass, GearTrial, Shape
from yearclass.settings.outlook import Growth
from yearclass.settings.risk import CollapseTrial, CurveValues, Efforts, Replicates, Spread
from yearclass.settings.types import (
    NOT_BOOLEAN,
    ORDERED,
    Age,
    Count,
    FishingMortality,
    NotNegative,
    Positive,
    Season,
    Section,
    Seed,
    Text,
    Whole,
)

_MOST_STEPS = 200
Rate: TypeAlias = Annotated[float, Field(gt=0, le=10), NOT_BOOLEAN]
Rates: TypeAlias = Rate | Annotated[list[Rate], Field(min_length=2)]


class TrueCohort(Section):
    """A cohort of a study"""

    f: Annotated[list[Annotated[float, Field(ge=0, le=5), NOT_BOOLEAN]], Field(min_length=2, max_length=_MOST_STEPS)]
    """True F per year in each step, youngest first."""
    m: Rates = 0.2
    """True M per year: one number, or one a step."""
    recruits: Annotated[float, Field(gt=0, le=1e15), NOT_BOOLEAN] = 10_000
    """Numbers at the start of the first step."""
    first_age: Age = 1
    """Age at the start of the first step."""
    lengths: list[Annotated[float, Field(gt=0, le=10), NOT_BOOLEAN]] | None = None
    """Each step's length in years. By default 1."""
    season: Season = (0.0, 1.0)
    """The part of each step in which fishing takes place."""
    oldest_catch: Literal["annual", "to_extinction"] = "annual"
    """`to_extinction` repeats the last step until the cohort dies out, and sums those catches."""

    @model_validator(mode="after")
    def _one_value_a_step(self) -> Self:
        if any(isinstance(values, list) and len(values) != len(self.f) for values in (self.m, self.lengths)):
            raise ValueError(f"needs {len(self.f)} values in each list, as many as in f")
        if not self.f[-1]:
            raise ValueError("needs a positive f in its last step")
        return self


class Trial(Section):
    """A trial of a study"""

    label: Text | None = None
    """Its name in the report. By default, what it changes."""
    terminal_f: FishingMortality | None = None
    """F assumed in the last step. Like the next three, it is the true value unless given."""
    m: Rate | None = None
    """M assumed at every age."""
    season: Season | None = None
    """The fishing season assumed."""
    oldest_catch: Literal["annual", "to_extinction"] | None = None
    """What the last catch is assumed to be."""
    catch: Annotated[Positive, Field(le=100)] = 1.0
    """Multiplier of the true catches."""
    equation: Literal["baranov", "pope"] = "baranov"
    """The exact catch equation, or Pope's approximation."""
    published_f: list[NotNegative] | None = None
    """F at each step in a publication, to compare with."""
    published_numbers: list[NotNegative] | None = None
    """Likewise, the numbers."""


class Experiment(Section):
    """An experiment of a study"""

    name: Text
    """Its heading in the report."""
    text: Text | None = None
    """What it shows."""
    cohort: Text
    """The name of one of `cohorts`."""
    trials: Annotated[list[Trial], Field(min_length=1, max_length=8)]
    """Up to 8 [analyses](#a-trial-of-a-study) of that cohort's catches."""


class Study(Section):
    """config/studies/<study>.yaml"""

    format_version: Literal[1] = 1
    """Version of this file's layout."""
    kind: Literal["cohort", "collapse", "gears", "production"]
    """[`cohort`](#a-cohort-study) analyses simulated cohorts under right or wrong assumptions.
    [`collapse`](#a-collapse-study) fishes a stock at constant effort under random variation.
    [`gears`](#a-study-of-gears) simulates several gears by season. [`production`](#a-production-study) measures the
    biases
    of a production model."""
    name: Text | None = None
    """The study's name in the report. By default the name of this file."""
    source: Text | None = None
    """The publication that its published figures come from."""


class CohortStudy(Study):
    """A cohort study"""

    kind: Literal["cohort"]
    cohorts: Annotated[dict[Text, TrueCohort], Field(min_length=1)]
    """The [simulated cohorts](#a-cohort-of-a-study), by name."""
    experiments: Annotated[list[Experiment], Field(min_length=1, max_length=50)]
    """A list of [experiments](#an-experiment-of-a-study)."""

    @field_validator("experiments")
    @classmethod
    def _fit_their_cohorts(cls, experiments: list[Experiment], found: ValidationInfo) -> list[Experiment]:
        if len({experiment.name for experiment in experiments}) < len(experiments):
            raise ValueError("needs a different name for each experiment")
        for experiment in experiments if "cohorts" in found.data else ():
            if experiment.cohort not in found.data["cohorts"]:
                raise ValueError(f"names the cohort `{experiment.cohort}` in {experiment.name}. Add it to `cohorts`")
            steps = len(found.data["cohorts"][experiment.cohort].f)
            for trial in experiment.trials:
                if any(one is not None and len(one) != steps for one in (trial.published_f, trial.published_numbers)):
                    raise ValueError(f"needs {steps} published values in each list of {experiment.name}, one a step")
        return experiments


class StudyPairs(Section):
    model: Literal["ricker", "bevholt", "segreg", "depensatory"] = "ricker"
    """The stock-recruit curve to fit to these pairs, in place of `curve`."""
    ssb: Annotated[list[Positive], Field(min_length=6, max_length=1000)]
    """The spawning stock of successive years, in the unit that `fecundity` gives."""
    recruits: list[Positive]
    """The recruits that each gave."""

    @model_validator(mode="after")
    def _can_be_fitted(self) -> Self:
        if len(self.recruits) != len(self.ssb):
            raise ValueError(f"needs {len(self.ssb)} values in recruits, as many as in ssb")
        if max(self.ssb) < 1.01 * min(self.ssb):
            raise ValueError("needs an ssb that varies")
        return self


class StudyStock(Section):
    weights: Annotated[list[Positive], Field(min_length=2, max_length=60)]
    """A fish's weight on 1 January at each age, youngest first. The other lists have as many values."""
    catch_weights: list[Positive] | None = None
    """Its weight in the catch. By default the same."""
    fecundity: list[NotNegative]
    """What a fish adds to the spawning stock on 1 January, such as its weight times its maturity."""
    m: Rates
    """Natural mortality: one number, or one an age."""
    catchability: Positive | list[NotNegative]
    """F for one unit of effort: one number, or one an age."""
    first_age: Annotated[Age, Field(ge=1, le=20)] = 1
    """Age of the recruits, and years from their spawning."""
    plus_group: bool = False
    """The last age keeps its survivors."""
    curve: CurveValues | None = None
    """Needed unless there are `pairs`."""
    spread: Spread | None = None
    """The noise in recruitment. With `pairs` it is estimated, unless given."""
    pairs: StudyPairs | None = None
    """Observations to fit the curve to."""

    @model_validator(mode="after")
    def _has_its_recruitment(self) -> Self:
        if self.curve and self.pairs:
            raise ValueError("has both a curve and pairs to fit one to. Keep one")
        if not self.pairs and not (self.curve and self.spread):
            raise ValueError("needs both a curve and a spread, or else pairs to fit them to")
        return self

    @model_validator(mode="after")
    def _one_value_an_age(self) -> Self:
        for name, values in self:
            if isinstance(values, list) and len(values) != len(self.weights):
                raise ValueError(f"needs {len(self.weights)} values in {name}, as many as in weights")
            if isinstance(values, list) and not any(values):
                raise ValueError(f"needs a {name} above 0 at some age")
        return self


class CollapseStudy(CollapseTrial, Study):
    """A collapse study"""

    kind: Literal["collapse"]
    stock: StudyStock
    efforts: Efforts
    """The constant efforts to try."""
    unfished_years: Annotated[int, Field(ge=0, le=200), NOT_BOOLEAN] = 10
    """Each run starts unfished, and stays so for this many years."""
    half_effort_years: Annotated[int, Field(ge=0, le=200), NOT_BOOLEAN] = 10
    """It then has this many at half the effort."""
    replicates: Replicates = 10_000
    """Number of runs at each effort."""
    seed: Seed = 1
    """The same seed gives the same results."""


class GearsStudy(GearTrial, Study):
    """A study of gears"""

    kind: Literal["gears"]
    stock: StockBySeason
    growth: Growth = Growth()
    """Its k, t0 and linf give the lengths on which a scenario's mesh or minimum size acts."""
    first_year: Whole = 1
    """The year of the first effort."""
    gears: Annotated[dict[Text, StudyGear], Field(min_length=1, max_length=20)]
    """The [gears](#a-gear-of-a-study), by name."""
    start: Literal["unfished"] | list[NotNegative] = "unfished"
    """Or the numbers at age on the first 1 January, in thousands."""
    recruits: dict[Whole, NotNegative] = {}
    """Recruits in the years that differ from the usual."""
    fecundity: dict[Text, ByClass] = {}
    """Indices of fecundity, by name, each given as the stock's weights are."""
    error_years: Annotated[tuple[Whole | None, Whole | None], ORDERED] = (None, None)
    """The years over which simulated and observed catches are compared."""
    published: Annotated[list[PublishedFigure], Field(max_length=100)] = []
    """[Figures](#a-published-figure-of-a-study) to compare with."""


class ProductionStudy(Study):
    """A production study"""

    kind: Literal["production"]
    stock: StockBySeason
    catchability: Positive
    """Mean F for one unit of effort, at every age."""
    effort: Annotated[list[Positive], Field(min_length=8, max_length=200)]
    """Effort in each year, from an unfished start."""
    cycle_years: Count = 3
    """The length of a cycle."""
    cases: Annotated[dict[Text, ProductionCase], Field(min_length=1, max_length=12)]
    """The [cases](#a-case-of-a-production-study), by name. The first is the reference."""
    years: Annotated[list[Count], Field(max_length=4)] = []
    """Lengths of series to fit. By default all of it."""
    shape: Shape = "fox"
    """`fox`, `schaefer`, `estimated`, or a number for Pella and Tomlinson's m."""
    average_years: Count = 3
    """Fox's k, the years over which effort is averaged."""
    biomass: Literal["mean", "opening"] = "mean"
    """A year's biomass is its true `mean`, or the mean of that at the start of each season, which is higher."""
    replicates: Annotated[int, Field(ge=20, le=10_000), NOT_BOOLEAN] = 500
    """Runs with random phases and noise."""
    recruitment_sd: Annotated[NotNegative, Field(le=2)] = 0.2
    """In those runs, the standard deviation of each year's log recruitment."""
    catchability_sd: Annotated[NotNegative, Field(le=2)] = 0.1
    """Likewise, of log catchability."""
    seed: Seed = 1
    """The same seed gives the same results."""
    claims: list[Claim] = []
    """[Claims](#a-claim-of-a-production-study) to test."""

    @property
    def fitted_years(self) -> list[int]:
        return sorted(set(self.years)) or [len(self.effort)]

    @model_validator(mode="after")
    def _fits_its_series(self) -> Self:
        if not self.average_years + 5 <= self.fitted_years[0] <= self.fitted_years[-1] <= len(self.effort):
            raise ValueError(
                f"needs `years` between {self.average_years + 5} and {len(self.effort)}, the years of effort"
            )
        if len(set(self.effort[: self.fitted_years[0]])) == 1 or self.cycle_years > len(self.effort):
            raise ValueError("needs an effort that varies within the shortest fit, and lasts at least one cycle")
        if any(case.effort is not None and len(case.effort) != self.cycle_years for case in self.cases.values()):
            raise ValueError(f"needs {self.cycle_years} multipliers in a case's effort, one a year of the cycle")
        return self


STUDY_KINDS: dict[str, type[Study]] = {
    "cohort": CohortStudy,
    "collapse": CollapseStudy,
    "gears": GearsStudy,
    "production": ProductionStudy,
}
