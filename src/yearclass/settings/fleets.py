"""The settings of the gear simulator and of the production model, for an assessed stock and for a study."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, field_validator, model_validator

from yearclass.settings.types import NOT_BOOLEAN, ORDERED, Auto, Count, NotNegative, Positive, Section, Text, Whole

BASE = "base"

ByClass: TypeAlias = NotNegative | Annotated[list[NotNegative | list[NotNegative]], Field(min_length=1, max_length=60)]
Seasons: TypeAlias = Annotated[int, Field(ge=1, le=12), NOT_BOOLEAN]
Shape: TypeAlias = Literal["fox", "schaefer", "estimated"] | Annotated[float, Field(ge=0.05, le=6), NOT_BOOLEAN]
Trend: TypeAlias = Annotated[float, Field(ge=-50, le=50), NOT_BOOLEAN]
Power: TypeAlias = Annotated[float, Field(ge=-1, le=1), NOT_BOOLEAN]


class CatchabilityChange(Section):
    """A change of catchability"""

    trend: Trend | Annotated[list[Trend], Field(min_length=1, max_length=60)] = 0.0
    """In per cent a year, compounded: one number, or one an age."""
    density_dependence: Power | Annotated[list[Power], Field(min_length=1, max_length=60)] = 0.0
    """Catchability is multiplied by (biomass at the start / biomass) to this power: one number, or one an age. If it is
    positive, catchability rises as the stock falls."""


class GearScenario(Section):
    """A scenario of the gear simulator"""

    text: Text | None = None
    """What it tries, for the report."""
    effort: dict[Text, dict[Whole, Annotated[NotNegative, Field(le=10_000)]]] = {}
    """Each gear's path, in per cent of today's effort, as in `{Trawl: {2027: 80, 2030: 50}}`. A value holds until the
    next."""
    without: dict[Text, Whole] = {}
    """Gears that stop, and the year in which they do. It may be in the past."""
    recruits: dict[Whole, NotNegative] = {}
    """Recruits by year, in thousands."""
    recruitment: dict[Whole, Annotated[NotNegative, Field(le=100)]] = {}
    """Multipliers of recruitment by year. 0 is a failed year class."""
    start: Whole | None = None
    """The first year of the measures below. By default the first that is projected."""
    catchability: dict[Text, CatchabilityChange] = {}
    """Each gear's [change of catchability](#a-change-of-catchability), as in `{Trawl: {trend: 2}}`."""
    mesh: dict[Text, Positive] = {}
    """A new mesh size in mm, by gear."""
    minimum_size: dict[Text, NotNegative] = {}
    """A new minimum landing size in cm, by gear. Shorter fish are thrown back."""
    minimum_age: NotNegative | None = None
    """Younger fish are not caught or, with `discard_survival`, are thrown back. It is in years, and may be a
    fraction."""
    discard_survival: Annotated[float, Field(ge=0, le=0.95), NOT_BOOLEAN] | None = None
    """The share of the fish thrown back that live. For a mesh or a size it is by default the forecast's, or 0 in a
    study."""
    closed_seasons: list[Seasons] = []
    """Seasons without fishing, counted from 1."""
    displaced: bool = False
    """The effort of the closed seasons moves to the open ones."""
    gears: list[Text] = []
    """The gears that the minimum age and the closed seasons bind. By default all."""
    catch_quota: dict[Text, NotNegative] = {}
    """Tonnes a year, by gear. A gear fishes as usual until it has them."""
    effort_quota: dict[Text, NotNegative] = {}
    """Likewise, effort a year."""

    @property
    def sorts_catch(self) -> bool:
        """Whether it can change what is thrown back."""
        return bool(self.mesh or self.minimum_size) or self.discard_survival is not None

    @model_validator(mode="after")
    def _each_key_has_an_effect(self) -> Self:
        bound = self.minimum_age is not None or self.closed_seasons
        if self.displaced and not self.closed_seasons:
            raise ValueError("needs closed_seasons, whose effort is to be displaced")
        if self.gears and not bound:
            raise ValueError("needs a minimum_age or closed_seasons for its gears")
        if self.discard_survival is not None and not (self.minimum_age is not None or self.mesh or self.minimum_size):
            raise ValueError("needs a minimum_age, a minimum_size or a mesh for its discard_survival")
        has_quota = self.catch_quota or self.effort_quota
        if self.start is not None and not (bound or has_quota or self.sorts_catch or self.catchability):
            raise ValueError(
                "has a start, but no measure that it applies to. Efforts and recruits give their own years"
            )
        if both := self.recruits.keys() & self.recruitment.keys():
            raise ValueError(f"gives both recruits and recruitment for {min(both)}. Keep one")
        return self


class GearTrial(Section):
    years: Annotated[int, Field(ge=2, le=100), NOT_BOOLEAN] = 10
    """Years projected."""
    scenarios: Annotated[dict[Text, GearScenario], Field(max_length=16)] = {}
    """Up to 16 [scenarios](#a-scenario-of-the-gear-simulator), by name. `base`, which keeps today's effort, always
    runs."""
    groups: dict[Text, Annotated[list[Text], Field(min_length=1)]] = {}
    """Sets of gears whose catches are summed, by name. The first leads the report."""

    @field_validator("scenarios")
    @classmethod
    def _base_is_taken(cls, scenarios: dict[str, GearScenario]) -> dict[str, GearScenario]:
        if BASE in scenarios:
            raise ValueError(f"cannot hold one named `{BASE}`, which always runs. Rename it")
        return scenarios


class Fleets(GearTrial):
    seasons: Seasons = 4
    """Equal parts of the year."""
    past_years: Count = 15
    """Years replayed before the projection, as far as the catch by gear goes back."""
    catchability: Literal["yearly", "recent"] = "yearly"
    """`yearly` replays each past year's own partial F. `recent` multiplies its effort by today's catchability."""
    effort_shares: dict[Text, list[NotNegative]] = {}
    """A gear's relative effort in each season. By default it is even through the fishing season."""
    fecundity: dict[Text, ByClass] = {}
    """Indices of fecundity to follow beside SSB, by name: a fish's value at each age."""


class DynamicModel(Section):
    start: Annotated[float, Field(ge=0.05, le=1), NOT_BOOLEAN] | Literal["auto", "estimated"] = "auto"
    """The first year's biomass as a share of the unfished one. `auto` is 1 if that year's catch is under a fifth of the
    highest, and otherwise `estimated`."""
    interim: NotNegative | Literal["last_f", "none"] = "last_f"
    """The catch in tonnes of the year between the data and the advice. `last_f` keeps F as it was, and `none` advises
    for the year after the data."""


class Production(Section):
    shapes: Annotated[list[Shape], Field(min_length=1, max_length=4)] = ["fox", "schaefer", "estimated"]
    """`fox`, `schaefer`, `estimated`, or a number for Pella and Tomlinson's m. The first leads the report."""
    average_years: Count | Auto = "auto"
    """Fox's k, the years over which effort is averaged. `auto` is the number of ages that hold 80 % of the catch.
    Without ages, it is the k from 1 to 5 that fits best."""
    years: Annotated[tuple[Whole | None, Whole | None], ORDERED] = (None, None)
    """First and last year to fit. `null` leaves an end open."""
    fleets: list[Text] | Auto = "auto"
    """Fleets whose catch rates are fitted. `auto` takes the commercial fleets that have effort, or without ages every
    index."""
    dynamic: DynamicModel = DynamicModel()
    """The model behind the advice for a stock of [catch and effort alone](catch-and-effort.md)."""
