"""What defines a state-space assessment: the observations, the biology, and which ages share which parameter.

A *key* is a position in one of SAM's vectors of parameters. Equal keys share a parameter, and `UNUSED` is none.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.dynamics import Biology

UNUSED = -1

Measure = Literal[
    "catch_at_age",
    "numbers_at_age",
    "ssb",
    "catch_index",
    "fishable_biomass",
    "total_catch",
    "total_landings",
    "total_biomass",
    "total_numbers",
    "fbar",
]
Recruitment = Literal["random_walk", "ricker", "beverton_holt", "constant", "hockey_stick", "autoregressive"]
Modelled = Literal["stock_weights", "catch_weights", "maturity", "natural_mortality"]


class Parameter(NamedTuple):
    """One element of a vector of parameters, by SAM's name."""

    name: str
    key: int

    def __str__(self) -> str:
        return f"{self.name}[{self.key}]"


@dataclass(frozen=True, kw_only=True)
class Fleet:
    """The catch or one survey. An index without ages has one column, and `ages` is `[0]`.

    Keys have one element for each of the fleet's own ages, unless said otherwise. None means that all are unused.
    """

    measures: Measure
    years: IntArray
    """Positions among the model's years, rising. A year whose values are all missing still counts."""
    ages: IntArray
    """Positions among the model's ages, rising. The catch has no column for an age that is not fished."""
    values: Array
    """`(year, age)`, not logged. NaN, zero and negative values are missing."""
    sd_keys: IntArray
    time: float = 0.0
    """The share of the year that has passed at the survey."""
    plus_group: bool = False
    """Whether a survey's last age holds all older ones. For the catch, whether the model's last age does."""
    catchability_keys: IntArray | None = None
    power_keys: IntArray | None = None
    variance_link_keys: IntArray | None = None
    correlation: Literal["ID", "AR", "US"] = "ID"
    correlation_keys: IntArray | None = None
    """Of n ages: n - 1 under AR, and n(n - 1)/2 under US. With `total_sd_key`, US counts one age fewer."""
    total_sd_key: int = UNUSED
    """With a key the fleet is observed as proportions and a total (ALN)."""
    weights: Array | None = None
    """`(year, age)`, NaN where an observation has none."""
    weights_are_variances: bool = False
    extra_sd_keys: IntArray | None = None
    """`(year, age)`."""
    scale_keys: IntArray | None = None
    """`(year, age)`: the multiplier from the reported catch to the true one."""
    heavy_tails: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Fishing:
    """How ln F moves from year to year. Keys have one element for each of the model's ages."""

    state_keys: IntArray
    """Which state of ln F an age takes. An age with none is not fished."""
    sd_keys: IntArray
    correlation: Literal["independent", "equal", "by_distance", "separable", "parallel"] = "by_distance"
    """SAM's `corFlag` 0 to 4, in this order."""
    heavy_tails: float = 0.0
    closed: Mask | None = None
    """The model years known to have had no fishing. F is 0 in them, and its states walk on unseen."""


@dataclass(frozen=True, kw_only=True)
class Numbers:
    """How ln N moves from year to year."""

    sd_keys: IntArray
    """One for each of the model's ages."""
    recruitment: Recruitment = "random_walk"
    recruitment_age: int = 0
    """The years from spawning to the first age."""
    period_keys: IntArray | None = None
    """For constant recruitment, each model year's period. None is one period."""
    mean_assumption: tuple[int, int] = (0, 0)
    """For recruits and for older ages: the prediction is the median (0), the mean (1) or the mode (2)."""
    heavy_tails: Array | None = None
    """One share for each age."""


@dataclass(frozen=True, kw_only=True)
class Process:
    """A table of biology that is estimated from its noisy and gappy values. Keys have one element for each age."""

    mean_keys: IntArray
    sd_keys: IntArray | None = None
    """Of the observations. Maturity has none."""
    links_oldest_age: bool = False
    """SAM's model 2: the oldest age has a link of its own from year to year."""


@dataclass(frozen=True, kw_only=True)
class Model:
    """`biology` has a row for every model year, from the first year of any fleet to the last.

    A table may have gaps if it has a process. Tables about the catch are NaN outside `weighed_years`.
    """

    fleets: tuple[Fleet, ...]
    """The catch comes first."""
    biology: Biology
    weighed_years: slice
    """The model years that the table of catch weights covers, with both ends given."""
    fbar_ages: slice
    fishing: Fishing
    numbers: Numbers
    processes: Mapping[Modelled, Process] = field(default_factory=dict)
    first_year_density: bool = False
    """SAM's `initState`."""
    fixed: Mapping[Parameter, float] = field(default_factory=dict)
    start: Mapping[Parameter, float] = field(default_factory=dict)
    """Start values in place of the ones guessed from the data."""

    @property
    def year_count(self) -> int:
        return len(self.biology.natural_mortality)

    @property
    def age_count(self) -> int:
        return len(self.fishing.state_keys)

    @property
    def plus_group(self) -> bool:
        return self.fleets[0].plus_group
