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


def bootstrap_stocks(stock: Stock, bootstrap: Bootstrap) -> Population:
    """`(stock, year, age)`, from the last year of the catch on."""
    at_age = bootstrap.at_age
    shape = (at_age["replicate"].nunique(), max(at_age["year"].nunique(), 1), len(stock.ages))
    return Population(as_array(at_age["numbers"]).reshape(shape), as_array(at_age["f"]).reshape(shape))


@dataclass(frozen=True)
class StartingStocks:
    """There may be none."""

    numbers: Array  # `(stock, age)` on 1 January after the last catch, without its recruits
    last_year: Population  # `(stock, age)` in the last year of the catch
    last_fbar: Array  # `(stock,)` in the last year of the catch
    later_recruits: Array  # `(stock, year)` in any years that the assessment has after that

    @classmethod
    def of(cls, stock: Stock, bootstrap: Bootstrap) -> Self:
        stocks = bootstrap_stocks(stock, bootstrap)
        numbers, f = stocks.numbers, stocks.f
        last_year, later_numbers = Population(numbers[:, :1], f[:, :1]), numbers[:, 1:]
        return cls(
            numbers=starting_numbers(stock, last_year, later_numbers if later_numbers.size else None),
            last_year=Population(numbers[:, 0], f[:, 0]),
            last_fbar=mean_f(f[:, 0], stock.fbar_positions),
            later_recruits=later_numbers[..., 0],
        )

    @property
    def count(self) -> int:
        return len(self.numbers)
