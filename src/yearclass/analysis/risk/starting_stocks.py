"""The stocks that the simulations start from: the bootstrap's refits, or its draws from the fit's covariance."""

from dataclasses import dataclass
from typing import Self

from yearclass.analysis.assessment.results import Bootstrap
from yearclass.analysis.outlook.forecast.start import starting_numbers
from yearclass.analysis.result import as_array
from yearclass.inputs.stock import Stock
from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.models.dynamics import mean_f


@dataclass(frozen=True)
class StartingStocks:
    """There may be none."""

    numbers: Array  # `(stock, age)` on 1 January of the interim year, without its recruits
    last_fbar: Array  # `(stock,)` in the last year of the catch
    later_recruits: Array  # `(stock, year)` in any years that the assessment has after that

    @classmethod
    def of(cls, stock: Stock, bootstrap: Bootstrap) -> Self:
        at_age = bootstrap.at_age
        shape = (at_age["replicate"].nunique(), max(at_age["year"].nunique(), 1), len(stock.ages))
        numbers, f = as_array(at_age["numbers"]).reshape(shape), as_array(at_age["f"]).reshape(shape)
        last_year, later_numbers = Population(numbers[:, :1], f[:, :1]), numbers[:, 1:]
        return cls(
            numbers=starting_numbers(stock, last_year, later_numbers if later_numbers.size else None),
            last_fbar=mean_f(f[:, 0], stock.fbar_positions),
            later_recruits=later_numbers[..., 0],
        )

    @property
    def count(self) -> int:
        return len(self.numbers)
