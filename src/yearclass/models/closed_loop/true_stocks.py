"""What a closed loop takes as true. Each replicate is one self-consistent draw from an assessment."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology, Outcome

# What each column of an index is in proportion to, `(replicate, column)`, in a year of the true stock.
Measure: TypeAlias = Callable[[Outcome, Biology], Array]


@dataclass(frozen=True)
class TrueSurvey:
    """Index = exp(`log_q` + error) x `measure` ^ `power`, with a column for each age of the fleet, or else one.

    Both are `(replicate, column)`, and `log_q` is NaN in a column that the assessment does not use. The errors are
    `error_root`, `(replicate, column, column)`, times independent standard normal values.
    """

    name: str
    measure: Measure
    log_q: Array
    power: Array
    error_root: Array


@dataclass(frozen=True)
class TrueStocks:
    """`past` is `(replicate, year, age)` and `past_ssb` is `(replicate, year)`, over the years of the real catch.

    `later_numbers` are those on 1 January after them, `(replicate, age)`, if the assessment estimates them.
    `survival_sd`, of the same shape, is that of the yearly noise in log numbers; its first age is not read.
    `catch_error_root` is like a survey's `error_root`, and None if the assessment takes the catches as exact.
    """

    past: Population
    past_ssb: Array
    later_numbers: Array | None
    survival_sd: Array
    catch_error_root: Array | None
    surveys: tuple[TrueSurvey, ...]

    @property
    def count(self) -> int:
        return len(self.past_ssb)
