"""What a tuning method is given, and what it hands back, so that nothing downstream knows which one ran."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from yearclass.analysis.assessment.cohort import fishery_of
from yearclass.analysis.assessment.results import Assessment, CohortAnalysis
from yearclass.analysis.assessment.sam.fit import SamFit, saved_fit
from yearclass.analysis.result import as_array
from yearclass.errors import SettingError
from yearclass.inputs.records import Fleet
from yearclass.inputs.sam.set_up import SamSetUp
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.external import ExternalResults
from yearclass.messages import Message
from yearclass.models.arrays import Array
from yearclass.models.cohort import Fishery
from yearclass.models.cohort_seasons import Timing
from yearclass.models.tuning.fit import Fit
from yearclass.models.tuning.fixed_point import Limits
from yearclass.settings.assessment import Cohort, Tuning
from yearclass.settings.schema import StockSettings


@dataclass(frozen=True)
class Case:
    """An assessment to be made.

    `terminal_f` is the one that the user gave, if any, `(year, age)`. `external` is another model's estimate, if any.
    Under `sam`, the field of that name is the model. A refit starts from `sam_fit`, and needs no `standard_errors`.
    """

    stock: Stock
    cohort: Cohort
    tuning: Tuning
    terminal_f: Array | None = None
    external: ExternalResults | None = None
    sam: SamSetUp | None = None
    sam_fit: SamFit | None = None
    standard_errors: bool = True
    timing: Timing | None = None  # of F, in one round of an analysis by season

    @classmethod
    def of(
        cls,
        stock: Stock,
        cohort_analysis: CohortAnalysis,
        settings: StockSettings,
        external: ExternalResults | None = None,
    ) -> Self:
        terminal_f = as_array(cohort_analysis.terminal_f)
        was_given = np.isfinite(terminal_f).any()
        return cls(stock, settings.cohort, settings.tuning, terminal_f if was_given else None, external)

    @classmethod
    def to_refit(
        cls, stock: Stock, cohort_analysis: CohortAnalysis, assessment: Assessment, settings: StockSettings
    ) -> Self:
        """The case that gave the assessment, to be changed and fitted again. `stock` is as observed."""
        if assessment.by_season is not None:
            stock = stock.with_season(assessment.by_season.season)
        case = cls.of(stock, cohort_analysis, settings)
        if assessment.state_space is None:
            return case
        return replace(case, sam=assessment.state_space.saved.set_up, sam_fit=saved_fit(stock, assessment))

    @cached_property
    def fishery(self) -> Fishery:
        return replace(fishery_of(self.stock, self.cohort), timing=self.timing)

    def in_seasons_of(self, fishery: Fishery) -> Self:
        return replace(self, stock=self.stock.with_season(fishery.season), timing=fishery.timing)

    def limits(self, default: Limits) -> Limits:
        """A method's limits on its iteration, under `tuning.max_iterations`."""
        if self.tuning.max_iterations == "auto":
            return default
        return replace(default, max_iterations=self.tuning.max_iterations)

    def with_tuning(self, **changes: Any) -> Self:
        return replace(self, tuning=self.tuning.model_copy(update=changes))

    def until(self, year: int) -> Self:
        """Without the later years. Another model's estimate has seen them, so it goes too."""
        stock = self.stock.until(year)
        if self.tuning.adapt.interim_survey:
            interim_year = int(self.stock.years[-1]) + 1
            stock = replace(stock, fleets=tuple(_as_prompt_as_now(fleet, year, interim_year) for fleet in stock.fleets))
        terminal_f = None if self.terminal_f is None else self.terminal_f[: len(stock.years)]
        return replace(self, stock=stock, terminal_f=terminal_f, external=None)


def _as_prompt_as_now(fleet: Fleet, last_catch: int, interim_year: int) -> Fleet:
    """An earlier assessment has a series' value of its interim year only if today's has one of its own."""
    is_prompt = np.isfinite(fleet.index[fleet.years == interim_year]).any(axis=0)
    known = fleet.years[:, None] <= last_catch + is_prompt
    return replace(fleet, catch=np.where(known, fleet.catch, np.nan))


@dataclass(frozen=True)
class Label:
    """What one series is. A pre-recruit index is taken `lead` years before the recruitment that it tells of."""

    fleet: str
    measure: str
    age: int | None = None
    lead: int = 0


@dataclass(frozen=True)
class Tuned:
    """A method's answer. Only the first three fields are needed."""

    name: Message
    """The method, as the report describes the fit."""
    fit: Fit
    fishery: Fishery
    """The catches and M, with the catch equation that the method used."""
    fleets: tuple[str, ...] = ()
    """Those that the fit used. The diagnostics leave out each in turn."""
    labels: tuple[Label, ...] = ()
    """One for each series of the fit's calibration."""
    sources: dict[int, str] = field(default_factory=dict)
    """The name of each fleet number in the fit."""
    unconverged: int | None = None
    """How many last years were predicted from the earlier ones, in a method that does so."""
    from_catches: bool = True
    """Whether the numbers are worked back from the catches, so that a zero catch or a plus group needs a check."""
    always_pope: bool = False
    """Whether the method uses Pope's approximation whatever `cohort.equation` says."""
    sam: SamFit | None = None
    """The whole of a state-space fit, of which `fit` holds the years of the catch."""
    interim_numbers: Array | None = None
    """Another model's numbers at age in the year after the last catch, if the forecast starts from them."""

    @property
    def iterations(self) -> int:
        return len(self.fit.changes) if self.sam is None else self.sam.fit.iterations

    @property
    def later_numbers(self) -> Array | None:
        """The method's own numbers in any years after the last catch, `(year, age)`."""
        if self.interim_numbers is not None:
            return self.interim_numbers[None]
        return None if self.sam is None else self.sam.later_numbers

    def assessed(self, stock: Stock) -> Stock:
        """The stock that was tuned, with any biology that the method estimated."""
        if self.fishery.timing is not None:
            return stock.with_season(self.fishery.season)
        return stock if self.sam is None else self.sam.assessed(stock)


class Unsuited(SettingError):
    """The method cannot assess this stock. The diagnostics list it as not applicable, for this reason."""

    def __init__(self, case: Case, reason: str, remedy: str) -> None:
        super().__init__("tuning.method", f"is {case.tuning.method}, but {reason}. {remedy}")
        self._reason = reason

    @property
    def reason(self) -> str:
        return self._reason
