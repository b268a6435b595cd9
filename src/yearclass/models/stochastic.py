"""The stochastic forecast, after SAM's: replicates of a forecast, whose medians meet each target.

One factor scales the F of all the replicates, so an Fbar here is the median of theirs.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import MAX_FBAR, Biology, Outcome, mean_f
from yearclass.models.forecast import AssessedYear, Exploitation, Forecast, meet
from yearclass.models.risk import Capacity

_ROUNDING = 1e-9


@dataclass(frozen=True, kw_only=True)
class Departures:
    """How each replicate differs from a forecast, as factors on its figures. Years count from the interim year."""

    numbers: Array
    """`(replicate, age)`, on the forecast's own `numbers`."""
    recruits: Array
    """`(year, replicate)`."""
    survival: Array
    """`(year, replicate, age)`, on the survivors that reach each year after that of `numbers`."""
    fishing: Array
    """`(year, replicate, age)`, on the directed F. Only their ratios count, since a target sets each year's level."""
    biology: Mapping[str, Array] = field(default_factory=dict)
    """`(year, replicate, age)`, by the name of the table."""
    assessed: AssessedYear | None = None
    """`(replicate, age)`, on the numbers and F of an interim year that was assessed."""
    imposes_selection: bool = False
    """Whether the interim year's survivors meet the forecast's selection, at each replicate's own Fbar."""

    @property
    def count(self) -> int:
        return len(self.numbers)


@dataclass(frozen=True)
class _VariedFishing(Exploitation):
    """`factors` are `(replicate, age)`, and leave the median Fbar as it is."""

    factors: Array

    @classmethod
    def of(cls, fishing: Exploitation, factors: Array) -> Self:
        directed_f = fishing.f(fishing.fbar(1.0)) - fishing.by_catch_f
        level = np.median(mean_f(directed_f * factors, fishing.fbar_ages)) / mean_f(directed_f, fishing.fbar_ages)
        return cls(fishing.partial_f, fishing.by_catch, fishing.fbar_ages, factors / level)

    def f(self, fbar: Array | float) -> Array:
        return self.by_catch_f + (super().f(fbar) - self.by_catch_f) * self.factors


@dataclass(frozen=True, kw_only=True)
class Replicates(Forecast):
    """A forecast whose outcomes have an axis of replicates, which comes last but for the ages."""

    departures: Departures

    @classmethod
    def of(cls, forecast: Forecast, departures: Departures) -> Self:
        varied = _settings_of(forecast)
        varied["numbers"] = forecast.numbers * departures.numbers
        varied["recruitment"] = replace(forecast.recruitment, noise=lambda year, _: departures.recruits[year])
        varied["yearly_biology"] = {
            year: _varied_biology(forecast.biology_in(year), departures, year)
            for year in range(len(departures.recruits))
        }
        if forecast.assessed is not None:
            assert departures.assessed is not None
            varied["assessed"] = AssessedYear(
                forecast.assessed.numbers * departures.assessed.numbers, forecast.assessed.f * departures.assessed.f
            )
        return cls(**varied, departures=departures)

    @cached_property
    def _fishing(self) -> list[Exploitation]:
        by_year = enumerate(self.departures.fishing)
        return [_VariedFishing.of(Forecast.exploitation_in(self, year), factors) for year, factors in by_year]

    def exploitation_in(self, year: int) -> Exploitation:
        return self._fishing[year]

    def survivors_of(self, past: Sequence[Outcome]) -> Array:
        if len(past) == self.first_year:
            return self.numbers
        if len(past) == 1 and self.departures.imposes_selection:
            past = [replace(past[0], f=self.now.f(mean_f(past[0].f, self.now.fbar_ages)))]
        return super().survivors_of(past) * self.departures.survival[len(past)]


@dataclass(frozen=True)
class Medians(Outcome):
    """Each figure is the median of the `replicates`, but for two that are made to add up.

    The discards are the median of landings and discards together, less that of the landings. F at age is scaled to
    the median Fbar.
    """

    replicates: Outcome

    @classmethod
    def of(cls, replicates: Outcome, fishing: Exploitation) -> Self:
        landings = _median(replicates.landings)
        return cls(
            numbers=_median_at_age(replicates.numbers),
            f=_median_f(replicates.f, fishing),
            catch_numbers=_median_at_age(replicates.catch_numbers),
            catch=_median(replicates.catch),
            landings=landings,
            discards=_median(replicates.landings + replicates.discards) - landings,
            by_catch=_median(replicates.by_catch),
            ssb=_median(replicates.ssb),
            tsb=_median(replicates.tsb),
            replicates=replicates,
        )


@dataclass(frozen=True, kw_only=True)
class MedianForecast(Forecast):
    """A forecast whose outcomes are `Medians`. The advice rules and every target apply to it as to any other."""

    departures: Departures

    @classmethod
    def of(cls, forecast: Forecast, departures: Departures) -> Self:
        return cls(**_settings_of(forecast), departures=departures)

    @cached_property
    def _replicates(self) -> Replicates:
        return Replicates.of(self, self.departures)

    @cached_property
    def replicates(self) -> Replicates:
        """With the interim year's factor on F settled for them all."""
        return replace(self._replicates, interim_catch=None, interim_fbar=self.interim_target.fbar)

    def next_year(self, past: Sequence[Outcome], fbar: Array | float) -> Outcome:
        outcomes = self._replicates.next_year(_replicates_of(past), np.asarray(fbar)[..., None])
        return Medians.of(outcomes, self.exploitation_in(len(past)))

    def ssb_left(self, fbar: Array | float) -> Array:
        """In the year after the advice year, `(..., replicate)`."""
        return self.replicates.project(np.asarray(fbar)[..., None]).year_after.ssb

    def risk(self, fbar: Array | float, limit: float) -> Array:
        """The share of the replicates whose `ssb_left` is below `limit`."""
        return np.mean(self.ssb_left(fbar) < limit * (1 - _ROUNDING), axis=-1)

    def capacity(self, limit: float, accepted_risk: float, fbars: Array) -> Capacity:
        """For each replicate, the median catch at the Fbar that leaves it `limit`.

        That is interpolated, but the risk that follows is exact at each of `fbars`, and at the `accepted_risk`.
        """
        lowest = self.future.lowest_fbar
        own_fbar = self.replicates.fbar_for_ssb(limit).fbar
        accepted = np.sort(own_fbar)[int(accepted_risk * len(own_fbar) + _ROUNDING)]
        spread = np.quantile(own_fbar, np.linspace(0, 1, 41))
        knots = np.unique([lowest, accepted, *spread, *fbars[fbars < MAX_FBAR], MAX_FBAR])
        catches = [float(self.next_year([self.interim], fbar).catch) for fbar in knots]
        safe = np.interp(own_fbar, knots, catches)
        safe[self.ssb_left(MAX_FBAR) >= limit] = np.inf
        safe[self.ssb_left(lowest) < limit * (1 - _ROUNDING)] = -np.inf
        return Capacity(safe, np.full(len(safe), catches[-1]))

    def all_taking(
        self, past: Sequence[Outcome], tonnes: Array | float, part: Literal["catch", "landings"] = "catch"
    ) -> Self:
        """The forecast in which the F that gives a median of `tonnes`, in the year after `past`, gives that in every
        replicate that can deliver it. Each keeps its own factor on F in later years."""
        year, fishing = len(past), self.exploitation_in(len(past))
        replicates = _replicates_of(past)
        own = meet(lambda fbar: getattr(self._replicates.next_year(replicates, fbar), part), tonnes, fishing)
        multipliers = np.maximum(fishing.multiplier(own.fbar), _ROUNDING)  # zero could not be scaled up again
        factors = self.departures.fishing.copy()
        factors[year:] *= multipliers[:, None]
        return replace(self, departures=replace(self.departures, fishing=factors))


def _replicates_of(years: Sequence[Outcome]) -> list[Outcome]:
    return [year.replicates for year in years if isinstance(year, Medians)]


def _settings_of(forecast: Forecast) -> dict[str, Any]:
    return {setting.name: getattr(forecast, setting.name) for setting in fields(Forecast)}


def _varied_biology(biology: Biology, departures: Departures, year: int) -> Biology:
    """The weights of the landings and the discards go with those of the catch."""
    factors = {name: by_year[year] for name, by_year in departures.biology.items()}
    if "catch_weights" in factors:
        factors["landings_weights"] = factors["discards_weights"] = factors["catch_weights"]
    return replace(biology, **{name: getattr(biology, name) * factor for name, factor in factors.items()})


def _median_f(f: Array, fishing: Exploitation) -> Array:
    directed_f = f - fishing.by_catch_f
    medians = _median_at_age(directed_f)
    wanted_fbar = _median(mean_f(directed_f, fishing.fbar_ages))
    return fishing.by_catch_f + medians * ratio(wanted_fbar, mean_f(medians, fishing.fbar_ages), 1.0)[..., None]


def _median(values: Array) -> Array:
    """Over the last axis. Sorting is several times faster than NumPy's own median."""
    ordered, count = np.sort(values), values.shape[-1]
    return (ordered[..., (count - 1) // 2] + ordered[..., count // 2]) / 2


def _median_at_age(values: Array) -> Array:
    return _median(np.ascontiguousarray(values.swapaxes(-1, -2)))
