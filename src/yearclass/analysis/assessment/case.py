"""What a tuning method is given, and what it hands back, so that nothing downstream knows which one ran."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from yearclass.analysis.assessment.cohort import fishery_of
from yearclass.errors import SettingError
from yearclass.inputs.stock import Stock
from yearclass.legacy.store import StockResults
from yearclass.legacy.stored import read_stock
from yearclass.models.arrays import Array
from yearclass.models.cohort import Fishery
from yearclass.models.tuning.fit import Fit
from yearclass.models.tuning.fixed_point import Limits
from yearclass.settings.assessment import Cohort, Tuning


@dataclass(frozen=True)
class Case:
    """An assessment to be made. `terminal_f` is the one that the user gave, if any."""

    stock: Stock
    cohort: Cohort
    tuning: Tuning
    terminal_f: Array | None = None

    @classmethod
    def read(cls, results: StockResults, cohort: Cohort, tuning: Tuning) -> "Case":
        given = results.matrix("cohort/terminal_f.csv")
        return cls(read_stock(results), cohort, tuning, given if np.isfinite(given).any() else None)

    @property
    def fishery(self) -> Fishery:
        return fishery_of(self.stock, self.cohort)

    def limits(self, usual: Limits) -> Limits:
        most = self.tuning.max_iterations
        return usual if most == "auto" else replace(usual, max_iterations=most)

    def with_tuning(self, **changes: Any) -> "Case":
        return replace(self, tuning=self.tuning.model_copy(update=changes))

    def until(self, year: int) -> "Case":
        stock = self.stock.until(year)
        return replace(
            self, stock=stock, terminal_f=None if self.terminal_f is None else self.terminal_f[: len(stock.years)]
        )


@dataclass(frozen=True)
class Label:
    """What one series is. A pre-recruit index is taken `lead` years before the recruitment that it tells of."""

    fleet: str
    measure: str
    age: int | None = None
    lead: int = 0


@dataclass(frozen=True)
class Tuned:
    """`labels` follow the series of the fit's calibration, and `sources` name its fleet numbers.

    `unconverged` counts the last years that were predicted from earlier ones, in a method that does so.
    """

    name: str
    fit: Fit
    fishery: Fishery
    fleets: tuple[str, ...] = ()
    labels: tuple[Label, ...] = ()
    sources: dict[int, str] = field(default_factory=dict)
    unconverged: int | None = None


class Unsuited(SettingError):
    """The method cannot assess this stock."""

    def __init__(self, case: Case, reason: str, remedy: str) -> None:
        super().__init__("tuning.method", f"is {case.tuning.method}, but {reason}. {remedy}")
        self.reason = reason
