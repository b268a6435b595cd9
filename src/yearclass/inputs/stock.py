"""A stock's data, complete and consistent, in thousands, kg and tonnes."""

from dataclasses import dataclass, replace

from yearclass.inputs.records import Fleet, ages_with_mark
from yearclass.models.arrays import Array, IntArray
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology, biomass, mean_f, spawning_biomass
from yearclass.wording import counted, spans


@dataclass(frozen=True)
class Stock:
    """`catch_numbers` and every field of `biology` are `(year, age)`. A plus group is the last age.

    `fleets` give the tuning's indices. `gears` give effort and parts of the catch, on their files' own ages.
    `to_thousands` converts the files' numbers of fish, which only `fleets` still hold. `terminal_f` is that of the FO
    and FN files, `(year, age)`.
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
        """The stock without the catches of later years. Methods use a fleet only in the years of the catches."""
        kept = self.years <= year
        biology = Biology(**{name: values[kept] for name, values in vars(self.biology).items()})
        terminal_f = None if self.terminal_f is None else self.terminal_f[kept]
        return replace(
            self, years=self.years[kept], catch_numbers=self.catch_numbers[kept], biology=biology, terminal_f=terminal_f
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
