"""The loop itself: fish, observe, estimate, advise, and fish again under that advice."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TypeAlias

import numpy as np

from yearclass.models.arrays import Array, Mask
from yearclass.models.closed_loop.rules import Decision, Part, Rule
from yearclass.models.closed_loop.world import Observations, World
from yearclass.models.dynamics import Outcome
from yearclass.models.forecast import Exploitation, Forecast, Target
from yearclass.models.projection import Year
from yearclass.models.risk import Course, FishedYear, fish_years, taking


@dataclass(frozen=True)
class Situation:
    """In `year`, whose fishery is allowed `tonnes`. `truth` runs from the interim year to this one.

    An estimator that stands for a real assessment reads only what is `observed`.
    """

    year: int
    tonnes: Array
    observed: Observations
    truth: Sequence[Outcome]


@dataclass(frozen=True)
class Estimate:
    """Where the assessment has `failed`, the forecast starts from an earlier one."""

    forecast: Forecast
    failed: Mask | bool = False


Estimator: TypeAlias = Callable[[Situation], Estimate]


@dataclass(frozen=True)
class Management:
    """The `rule` sets the TAC `every` so many years. In turn, the share `banking` of it is banked, and borrowed."""

    rule: Rule
    every: int = 1
    banking: float = 0.0


@dataclass(frozen=True)
class Run(Course):
    """`(year, replicate)`. `estimated_ssb` is that of the year's own assessment, and NaN in a year without one.

    `below_trigger` is as the rule saw it for that year's TAC.
    """

    tac: Array
    estimated_ssb: Array
    failed: Mask
    below_trigger: Mask

    @classmethod
    def joined(cls, runs: Sequence["Run"]) -> "Run":
        """Their replicates side by side."""
        return cls(*(np.concatenate([getattr(run, field.name) for run in runs], axis=1) for field in fields(cls)))


class _Known:
    def __init__(self, situation: Situation, estimator: Estimator, last_tac: Array, part: Part) -> None:
        self._situation, self._estimator = situation, estimator
        self.last_tac, self.part = last_tac.copy(), part
        self.estimate: Estimate | None = None

    @cached_property
    def forecast(self) -> Forecast:
        self.estimate = self._estimator(self._situation)
        return self.estimate.forecast

    def index(self, fleet: str) -> Array:
        observed = self._situation.observed
        if fleet not in observed.fleets:
            going_on = "; ".join(observed.fleets) or "none"
            raise BadTacError(f"asks for the index of {fleet}, but the fleets that go on are: {going_on}")
        return observed.biomass_index(fleet)


def run_loop(world: World, management: Management, estimator: Estimator) -> Run:
    shape = (world.years + 1, world.replicates)
    tac, allowed, borrowed = np.zeros(shape), np.zeros(shape), np.zeros(shape)
    estimated_ssb = np.full(shape, np.nan)
    failed, below_trigger = np.zeros(shape, dtype=bool), np.zeros(shape, dtype=bool)
    tac[0], allowed[0] = world.first_tac, world.first_tonnes

    def take_the_tac(year: Year, fishing: Exploitation) -> Target:
        target = taking(year, fishing, allowed[year.index] * world.implementation[year.index], world.part)
        return Target(np.minimum(target.fbar, world.highest_fbar), target.met & (target.fbar <= world.highest_fbar))

    history: list[FishedYear] = []
    truth: list[Outcome] = []
    observed = Observations(world, truth)
    years = fish_years(world.start, world.years + 1, world.conditions, take_the_tac, plus_group=world.plus_group)
    for year, fished in enumerate(years):
        history.append(fished)
        truth.append(fished.outcome)
        if year == world.years:
            break

        tac[year + 1], below_trigger[year + 1] = tac[year], below_trigger[year]
        if year % management.every == 0:
            known = _Known(Situation(year, allowed[year], observed, truth), estimator, tac[year], world.part)
            decision = _decision(management.rule(known), world.replicates)
            if known.estimate is not None:
                estimated_ssb[year], failed[year] = known.forecast.interim.ssb, known.estimate.failed
            held = failed[year] & (tac[year] > 0)  # a closed fishery must be able to reopen
            tac[year + 1] = np.where(held, tac[year], decision.tac)
            below_trigger[year + 1] = np.where(held, below_trigger[year], decision.below_trigger)

        share = -management.banking if year % 2 == 0 else management.banking
        borrowed[year + 1] = np.where(below_trigger[year + 1], 0.0, share * tac[year + 1])
        allowed[year + 1] = np.maximum(tac[year + 1] + borrowed[year + 1] - borrowed[year], 0.0)
    course = Course.of(history)
    return Run(**vars(course), tac=tac, estimated_ssb=estimated_ssb, failed=failed, below_trigger=below_trigger)


class BadTacError(ValueError):
    """A rule gave something other than tonnes, or could not."""


def _decision(answer: Decision | Array | float, replicates: int) -> Decision:
    decision = answer if isinstance(answer, Decision) else Decision(np.asarray(answer))
    tac = np.asarray(decision.tac)
    if tac.shape not in ((), (replicates,)) or tac.dtype.kind not in "fiu":
        raise BadTacError(f"must return one number of tonnes, or one for each of the {replicates} replicates")
    if not (np.isfinite(tac) & (tac >= 0)).all():
        raise BadTacError("must return tonnes that are finite, and not negative")
    return decision
