"""The parts of a study of gears, and of a study of the production model."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from yearclass.settings.fleets import BASE, ByClass, CatchabilityChange, Seasons
from yearclass.settings.types import NOT_BOOLEAN, Age, Count, Fraction, NotNegative, Positive, Section, Text, Whole

Basis: TypeAlias = Literal["catch_rate", "biomass"]


class StockBySeason(Section):
    seasons: Seasons = 4
    """Equal parts of the year."""
    weights: Annotated[list[Positive | list[Positive]], Field(min_length=1, max_length=60)]
    """A fish's weight in kg, youngest first. An age has one number, or a list of one a season."""
    m: ByClass
    """Natural mortality per year: one number, or as the weights."""
    first_age: Age = 0
    """Age of the recruits."""
    plus_group: bool = False
    """The last age keeps its survivors."""
    recruits: Annotated[float, Field(gt=0, le=1e15), NOT_BOOLEAN]
    """Recruits in a usual year, in thousands."""
    recruit_shares: list[NotNegative] | Literal["first", "even"] = "first"
    """They all join in the `first` season, or in `even` shares, or in the shares listed."""


class Dome(Section):
    peak_age: NotNegative
    """Fits a dome of catchability to the catches. This is a guess, to within a year or so, of the age at its peak."""


class StudyGear(Section):
    """A gear of a study"""

    effort: Annotated[list[NotNegative], Field(min_length=1, max_length=200)]
    """Its effort in each year from `first_year` on. The last is today's."""
    effort_shares: list[NotNegative] | None = None
    """Its relative effort in each season. By default even."""
    catch: list[NotNegative | None] | None = None
    """Its observed catch in each year, in tonnes. `null` is unknown."""
    catchability: ByClass | Dome
    """F for one unit of effort: one number, or as the stock's weights. Or `{peak_age: AGE}`, to estimate it."""
    availability: list[NotNegative] | None = None
    """Multipliers of that catchability in each season of the year."""
    catchability_change: CatchabilityChange | None = None
    """Its [change](#a-change-of-catchability) from `first_year` on, in every scenario. The catchability that is given
    or fitted is then that of the first year."""
    mesh: Positive | None = None
    """Today's mesh size in mm, if a scenario changes it."""
    l50: Positive | None = None
    """The length in cm of which that mesh retains half."""
    selection_range: Positive | None = None
    """The length in cm between retaining a quarter and three quarters."""

    @model_validator(mode="after")
    def _whole_ogive(self) -> Self:
        if len({value is None for value in (self.mesh, self.l50, self.selection_range)}) > 1:
            raise ValueError("needs all of mesh, l50 and selection_range, or none")
        return self


class PublishedFigure(Section):
    """A published figure of a study"""

    quantity: Literal["catch", "catch_rate", "fecundity", "maximum_catch", "effort_at_maximum"]
    """Fecundity is in per cent of the unfished stock's. The last two are those of a gear on its own."""
    of: Text
    """A gear, a group (for a catch), or an index of fecundity."""
    value: Positive
    """The figure."""
    year: Whole | None = None
    """By default the last year of effort."""
    scenario: Text = BASE
    """The scenario that it refers to."""
    equilibrium: bool = False
    """It is the equilibrium for that year's effort."""
    fit: bool = False
    """Catchability is fitted to it too, so it is no check."""

    @model_validator(mode="after")
    def _can_be_fitted(self) -> Self:
        if self.fit and self.quantity == "effort_at_maximum":
            raise ValueError("cannot fit an effort_at_maximum, which a flat curve leaves ill defined. Fit its catch")
        return self


class ProductionCase(Section):
    """A case of a production study"""

    recruitment: Fraction = 0.0
    """Amplitude of a sine wave in recruitment, as a share of its mean."""
    catchability: Fraction = 0.0
    """Likewise, in catchability."""
    effort: list[Positive] | None = None
    """Multipliers of effort in each year of a cycle. In random runs the highest goes to the best catch rate."""
    published: dict[Count, "PublishedFit"] = {}
    """A publication's [estimates](#a-published-fit), by the number of years fitted."""


Estimate: TypeAlias = tuple[Positive, NotNegative]


class PublishedFit(Section):
    """A published fit"""

    msy: Estimate | None = None
    """The estimate and its error in per cent, like the other three. Leave out what could not be fitted."""
    optimal_effort: Estimate | None = None
    """From catch rate against effort, as MSY is."""
    optimal_biomass: Estimate | None = None
    """From biomass against F."""
    optimal_f: Estimate | None = None
    """Likewise."""


class Claim(Section):
    """A claim of a production study"""

    text: Text
    """The claim in words."""
    case: Text
    """The case that it is about."""
    basis: Basis
    """The fit that it is about."""
    measure: Literal["error", "departure"]
    """The standard error of the optimal effort or F, or its distance from that of the case `against`. Both are in per
    cent."""
    against: Text | None = None
    """By default the first case."""
    at_most: NotNegative | None = None
    """The claim holds if the measure is within this bound, for every length of series."""
    at_least: NotNegative | None = None
    """Or within this one. An impossible fit exceeds any bound."""

    @model_validator(mode="after")
    def _one_bound(self) -> Self:
        if (self.at_most is None) == (self.at_least is None):
            raise ValueError("needs either at_most or at_least")
        return self


ProductionCase.model_rebuild()
