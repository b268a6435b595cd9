"""All that defines a state-space assessment besides the stock's data, by fleet name, year and age.

Keys are as in `models.state_space.model`: equal ones share a parameter, and -1 is none.
"""

from typing import Any, Literal, Self, TypeAlias

from pydantic import BaseModel, ConfigDict

from yearclass.models.state_space.model import Measure, Modelled, Recruitment

Keys: TypeAlias = tuple[int, ...]
FCorrelation: TypeAlias = Literal["independent", "equal", "by_distance", "separable", "parallel"]


class _Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def changed(self, **fields: Any) -> Self:
        return type(self)(**{**dict(self), **fields})


class FleetSetUp(_Record):
    """Keys have one element for each of `ages`. An index without ages has no `ages`, and one of each key."""

    name: str
    measures: Measure
    ages: tuple[int, ...]
    years: tuple[int | None, int | None] = (None, None)
    """The first and last year to use, where not all are."""
    plus_group: bool = False
    sd_keys: Keys
    catchability_keys: Keys
    power_keys: Keys
    variance_link_keys: Keys
    correlation: Literal["ID", "AR", "US"] = "ID"
    correlation_keys: Keys = ()
    """Under AR, one for each age but the last: it joins that age to the next."""
    proportions_and_total: bool = False
    """SAM's ALN."""
    heavy_tails: float = 0.0
    weights: tuple[tuple[int, int | None, float], ...] = ()
    """Year, age and weight."""
    weights_are_variances: bool = False
    extra_sd_keys: tuple[tuple[int, int, int], ...] = ()
    """Year, age and key."""


class ProcessSetUp(_Record):
    mean_keys: Keys
    sd_keys: Keys | None = None
    links_oldest_age: bool = False


class SamSetUp(_Record):
    """Keys have one element for each of the stock's ages."""

    fleets: tuple[FleetSetUp, ...]
    """The catch comes first, with all the stock's ages, fished or not."""
    f_keys: Keys
    f_sd_keys: Keys
    f_correlation: FCorrelation = "by_distance"
    f_heavy_tails: float = 0.0
    numbers_sd_keys: Keys
    numbers_heavy_tails: tuple[float, ...] = ()
    recruitment: Recruitment = "random_walk"
    recruitment_breaks: tuple[float, ...] = ()
    """A new period starts in the first year after each."""
    mean_assumption: tuple[int, int] = (0, 0)
    scale_keys: tuple[tuple[int, Keys], ...] = ()
    """Each year whose catch has a multiplier, with its keys."""
    processes: dict[Modelled, ProcessSetUp] = {}
    first_year_density: bool = False
    fixed: tuple[tuple[str, int, float], ...] = ()
    """Name, index and value."""
    start: tuple[tuple[str, int, float], ...] = ()

    @property
    def fleet_names(self) -> tuple[str, ...]:
        return tuple(fleet.name for fleet in self.fleets)

    def with_fleet(self, fleet: FleetSetUp) -> Self:
        """In place of the one of that name."""
        return self.changed(fleets=[fleet if other.name == fleet.name else other for other in self.fleets])
