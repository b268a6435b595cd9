"""A stock's data, complete and consistent, in thousands, kg and tonnes."""

from dataclasses import dataclass, field, replace

import numpy as np

from yearclass.inputs.records import Fleet, ages_with_mark
from yearclass.inputs.seasons.catch import SeasonalCatch
from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology, Season, biomass, mean_f, spawning_biomass
from yearclass.wording import counted, spans


@dataclass(frozen=True)
class Gap:
    """Where a file has a year of biology with a missing value, or a weight of 0. `line` is 0 if it lacks the year.

    In a year without a catch, the stock has the neighbouring year's values at the `borrowed_ages`.
    """

    quantity: str
    year: int
    file: str
    line: int
    borrowed_ages: tuple[int, ...] = ()


@dataclass(frozen=True)
class OtherYears:
    """The years that a survey has and the catch has not. Tables about the catch are NaN, unless files give them."""

    years: IntArray
    biology: Biology


@dataclass(frozen=True)
class Stock:
    """`catch_numbers` and every field of `biology` are `(year, age)`. A plus group is the last age.

    `fleets` give the tuning's indices. `gears` give effort and parts of the catch, on their files' own ages.
    `to_thousands` converts the files' numbers of fish, which only `fleets` still hold. `terminal_f` is that of the FO
    and FN files, `(year, age)`. `catch_correction` is the factor by which each catch was scaled to the reported totals,
    if it was. The catches of fleets and gears never are.

    A `whole` stock has all its data, for the state-space assessment: its catch and its biology may be NaN, with `gaps`
    to say where, and it may have `other_years`.
    """

    years: IntArray
    ages: IntArray
    plus_group: bool
    fbar_ages: tuple[int, int]
    catch_numbers: Array
    biology: Biology
    fleets: tuple[Fleet, ...] = ()
    gears: tuple[Fleet, ...] = ()
    to_thousands: float = 1.0
    terminal_f: Array | None = None
    whole: bool = False
    other_years: OtherYears | None = None
    gaps: tuple[Gap, ...] = ()
    next_biology: dict[str, Array] = field(default_factory=dict)  # by age, as the files give it after the last catch
    fbar_ages_guessed: bool = False
    encoding: str | None = None  # `data.encoding`, for the files that later steps read
    catch_correction: Array | None = None
    by_season: SeasonalCatch | None = None
    filled_catches: tuple[tuple[int, int], ...] = ()  # the year and age of each catch that is an estimate

    @property
    def has_every_catch(self) -> bool:
        """It may lack some if it is `whole`, or if another model has assessed it."""
        return not np.isnan(self.catch_numbers).any()

    @property
    def uncorrected_catch(self) -> Array:
        """The catch of which each gear's is a part."""
        return self.catch_numbers if self.catch_correction is None else self.catch_numbers / self.catch_correction

    @property
    def model_years(self) -> IntArray:
        """Those of the catch, and the other years."""
        return self.years if self.other_years is None else np.union1d(self.years, self.other_years.years)

    @property
    def model_biology(self) -> Biology:
        """With a row for each of `model_years`."""
        if self.other_years is None:
            return self.biology
        order = np.argsort(np.concatenate([self.years, self.other_years.years]))
        others = vars(self.other_years.biology)
        return Biology(**{name: np.vstack([table, others[name]])[order] for name, table in vars(self.biology).items()})

    def with_model_biology(self, biology: Biology) -> "Stock":
        """`biology` has a row for each of `model_years`. Replacing the field alone would miss the other years."""
        caught = np.isin(self.model_years, self.years)
        other_years = None if caught.all() else OtherYears(self.model_years[~caught], _rows(biology, ~caught))
        return replace(self, biology=_rows(biology, caught), other_years=other_years)

    def with_season(self, season: Season) -> "Stock":
        """`season` is by year and age."""
        bounds = {"season_start": np.asarray(season.start), "season_end": np.asarray(season.end)}
        return replace(self, biology=replace(self.biology, **bounds))

    @property
    def true_ages(self) -> IntArray:
        return self.ages[: len(self.ages) - self.plus_group]

    @property
    def oldest_year_class(self) -> int:
        """The birth year of the first cohort, which has the oldest true age in the first year."""
        return int(self.years[0] - self.true_ages[-1])

    @property
    def fbar_positions(self) -> slice:
        return slice(self.position(self.fbar_ages[0]), self.position(self.fbar_ages[1]) + 1)

    def position(self, age: int) -> int:
        return age - int(self.ages[0])

    def until(self, year: int) -> "Stock":
        """The stock without the catches of later years. Methods use a fleet only in `model_years`."""
        kept = self.years <= year
        next_biology = self.next_biology
        if not kept.all():
            next_biology = {name: getattr(self.biology, name)[kept.sum()] for name in next_biology}
        other_years = None
        if self.other_years is not None and (earlier := self.other_years.years <= year).any():
            other_years = OtherYears(self.other_years.years[earlier], _rows(self.other_years.biology, earlier))
        return replace(
            self,
            years=self.years[kept],
            catch_numbers=self.catch_numbers[kept],
            biology=_rows(self.biology, kept),
            terminal_f=None if self.terminal_f is None else self.terminal_f[kept],
            other_years=other_years,
            next_biology=next_biology,
            catch_correction=None if self.catch_correction is None else self.catch_correction[kept],
            by_season=None if self.by_season is None else self.by_season.in_years(kept),
        )

    def summarise(self, population: Population) -> dict[str, Array]:
        """Each is `(..., year)`."""
        return {
            "recruitment": population.numbers[..., 0],
            "ssb": spawning_biomass(population.numbers, population.f, self.biology),
            "fbar": mean_f(population.f, self.fbar_positions),
            "tsb": biomass(population.numbers, self.biology.stock_weights),
        }

    def describe(self) -> str:
        ages = ages_with_mark(self.ages, self.plus_group)
        return f"{spans(self.years)}, {ages}, {counted(len(self.fleets), 'tuning fleet')}"


def _rows(biology: Biology, kept: Mask) -> Biology:
    return Biology(**{name: values[kept] for name, values in vars(biology).items()})
