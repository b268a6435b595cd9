"""Risk to the spawning stock from a catch, and from a way of setting catches, over replicates of a forecast."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from yearclass.models.arrays import Array, Mask, ratio
from yearclass.models.dynamics import MAX_FBAR, Outcome
from yearclass.models.forecast import Forecast, Target, meet
from yearclass.models.long_term import triggered
from yearclass.models.projection import Recruitment, Year

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Capacity:
    """For each replicate, the most that the advice year can take: at all, and while leaving the limit SSB after it.

    `safe` is -inf where even no fishing leaves too little, and inf where no F takes too much.
    """

    safe: Array
    greatest: Array

    def risk(self, catch: Array) -> Array:
        """The share of replicates that each `catch` leaves below the limit."""
        return np.searchsorted(np.sort(self.safe), catch * (1 - _ROUNDING)) / len(self.safe)

    def undelivered(self, catch: Array) -> Array:
        """The number of replicates that cannot give each `catch`."""
        return np.searchsorted(np.sort(self.greatest), catch * (1 - _ROUNDING)).astype(float)

    def largest_catch(self, risk: float) -> float | None:
        """The largest whose risk is at most `risk`, and that as many replicates can deliver. None if no catch is."""
        catch = np.sort(np.minimum(self.safe, self.greatest))[int(risk * len(self.safe) + _ROUNDING)]
        return float(catch) if catch >= 0 else None


def capacity(futures: Forecast, limit: float) -> Capacity:
    """A quota is in tonnes, so a replicate with fewer fish meets a higher F."""
    target = futures.fbar_for_ssb(limit)
    closed = futures.project(futures.future.lowest_fbar)
    hardest = futures.project(MAX_FBAR)
    safe = np.where(hardest.year_after.ssb >= limit, np.inf, futures.project(target.fbar).advice_year.catch)
    return Capacity(np.where(closed.year_after.ssb < limit * (1 - _ROUNDING), -np.inf, safe), hardest.advice_year.catch)


@dataclass(frozen=True)
class Rule:
    """An advice rule. F is `target`, less in proportion below any `trigger`, and low enough to leave any `floor` SSB.

    The TAC, of the catch or the landings, changes by at most the share `max_change`.
    """

    target: float
    trigger: float | None = None
    floor: float | None = None
    max_change: float | None = None
    limit_below_trigger: bool = False
    part: Literal["catch", "landings"] = "catch"


# From a year and the TAC of the year before, to that year's Fbar.
Strategy: TypeAlias = Callable[[Year, Array], Target]


def fixed_f(fbar: float) -> Strategy:
    return lambda year, tac: Target(np.asarray(fbar), np.asarray(True))


def fixed_catch(futures: Forecast, tonnes: Array | float, part: str = "catch") -> Strategy:
    """A replicate whose by-catch alone is more takes that, and does not count as falling short."""
    fishing = futures.future

    def strategy(year: Year, tac: Array) -> Target:
        target = meet(lambda fbar: getattr(fishing.fish(year, fbar), part), tonnes, fishing)
        return Target(target.fbar, target.met | (target.fbar <= fishing.lowest_fbar))

    return strategy


def by_rule(futures: Forecast, rule: Rule, errors: Array) -> Strategy:
    """The rule sees the true stock. `errors`, `(year, replicate)`, then multiply the F that it intends."""
    fishing = futures.future

    def misjudged(fbar: Array, error: Array) -> Array:
        return np.minimum(fishing.fbar(fishing.multiplier(fbar) * error), MAX_FBAR)

    def strategy(year: Year, tac: Array) -> Target:
        def left(fbar: Array) -> Array:
            if futures.guards_advice_year:
                return year.ssb(fishing.f(fbar))
            return _following(futures, year, fishing.f(fbar)).ssb(fishing.f(futures.fbar_after(fbar)))

        fbar = np.full(1, rule.target)
        if rule.trigger:
            fbar = triggered(lambda fbar: year.ssb(fishing.f(fbar)), fbar, rule.trigger, year.biology)
        free = np.logical_not(rule.limit_below_trigger) & (fbar < rule.target) | (tac <= 0)
        target = Target(misjudged(fbar, errors[year.index]), np.asarray(True))
        if rule.max_change:
            tonnes = getattr(fishing.fish(year, target.fbar), rule.part)
            allowed = np.where(free, tonnes, tonnes.clip(tac * (1 - rule.max_change), tac * (1 + rule.max_change)))
            target = fixed_catch(futures, allowed, rule.part)(year, tac)
        if rule.floor and (short := left(misjudged(target.fbar, 1 / errors[year.index])) < rule.floor).any():
            lowered = misjudged(meet(lambda fbar: -left(fbar), -rule.floor, fishing).fbar, errors[year.index])
            target = Target(np.where(short, lowered, target.fbar), target.met | short)
        return target

    return strategy


def _following(futures: Forecast, year: Year, f: Array) -> Year:
    return replace(year.following(f, plus_group=futures.plus_group), biology=futures.biology_in(year.index + 1))


@dataclass(frozen=True)
class Course:
    """`(year, replicate)`, from the interim year on. `capped` marks the years whose catch could not be taken."""

    ssb: Array
    catch: Array
    fbar: Array
    recruitment: Array
    capped: Mask


def follow(
    futures: Forecast, strategies: list[Strategy], later: tuple[int, Recruitment] | None = None, part: str = "catch"
) -> Course:
    """The interim year, then one year by each of `strategies`. `later` is a year, and the recruitment from then on."""

    def row(outcome: Outcome, fbar: Array, met: Mask) -> list[Array]:
        return list(np.broadcast_arrays(outcome.ssb, outcome.catch, fbar, outcome.numbers[..., 0], ~met))

    def years() -> Iterator[list[Array]]:
        outcome = futures.interim
        yield row(outcome, futures.interim_target.fbar, futures.interim_target.met)
        year, fishing = futures.year_following([outcome]), futures.future
        for strategy in strategies:
            year = replace(year, recruitment=later[1]) if later and year.index == later[0] else year
            target = strategy(year, getattr(outcome, part))
            outcome = fishing.fish(year, target.fbar)
            yield row(outcome, np.maximum(target.fbar, fishing.lowest_fbar), target.met)
            year = _following(futures, year, outcome.f)

    ssb, catch, fbar, recruits, capped = (np.array(values) for values in zip(*years(), strict=True))
    return Course(ssb, catch, fbar, recruits, capped)


def risk_measures(below: Mask) -> dict[str, float]:
    """For `(year, replicate)`: the mean yearly risk, the risk in at least one year, and the worst year's risk."""
    return {
        "prob1": float(below.mean()),
        "prob2": float(below.any(axis=0).mean()),
        "prob3": float(below.mean(axis=1).max()),
    }


def catch_variability(catch: Array) -> float:
    """The mean change from one year to the next, as a share of the mean catch, for `(year, replicate)`."""
    return float(ratio(np.abs(np.diff(catch, axis=0)).mean(), catch[:-1].mean()))
