"""Risk to the spawning stock from a catch, and from a way of setting catches, over replicates of a forecast."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from yearclass.models.arrays import Array, Mask, ratio
from yearclass.models.dynamics import MAX_FBAR, Outcome
from yearclass.models.forecast import Exploitation, Forecast, Target, meet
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
    return lambda year, tac: taking(year, futures.future, tonnes, part)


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
class FishedYear:
    outcome: Outcome
    target: Target


def fish_years(
    year: Year,
    count: int,
    conditions: Callable[[Year], tuple[Year, Exploitation]],
    choose_f: Callable[[Year, Exploitation], Target],
    *,
    plus_group: bool,
) -> Iterator[FishedYear]:
    """A managed stock, for `count` years from `year` on. `conditions` gives each its biology and pattern of fishing.

    Each F is chosen only once the caller has taken the year before, so it may rest on what that year showed.
    """
    for _ in range(count):
        year, fishing = conditions(year)
        target = choose_f(year, fishing)
        outcome = fishing.fish(year, target.fbar)
        yield FishedYear(outcome, Target(np.maximum(target.fbar, fishing.lowest_fbar), target.met))
        year = year.following(outcome.f, plus_group=plus_group)


def taking(year: Year, fishing: Exploitation, tonnes: Array | float, part: str = "catch") -> Target:
    """A replicate whose by-catch alone is more takes that, and does not count as falling short."""
    target = meet(lambda fbar: fishing.tonnes(year, fbar, part), tonnes, fishing)
    return Target(target.fbar, target.met | (target.fbar <= fishing.lowest_fbar))


@dataclass(frozen=True)
class Course:
    """`(year, replicate)`, from the interim year on. `capped` marks the years whose catch could not be taken."""

    ssb: Array
    catch: Array
    fbar: Array
    recruitment: Array
    capped: Mask

    @classmethod
    def of(cls, years: Sequence[FishedYear]) -> "Course":
        rows = []
        for year in years:
            outcome, target = year.outcome, year.target
            rows.append(
                np.broadcast_arrays(outcome.ssb, outcome.catch, target.fbar, outcome.numbers[..., 0], ~target.met)
            )
        return cls(*(np.array(quantity) for quantity in zip(*rows, strict=True)))


def follow(
    futures: Forecast, strategies: list[Strategy], later: tuple[int, Recruitment] | None = None, part: str = "catch"
) -> Course:
    """The interim year, then one year by each of `strategies`. `later` is a year, and the recruitment from then on."""

    def conditions(year: Year) -> tuple[Year, Exploitation]:
        recruitment = later[1] if later and year.index >= later[0] else year.recruitment
        return replace(year, biology=futures.biology_in(year.index), recruitment=recruitment), futures.future

    years = [FishedYear(futures.interim, futures.interim_target)]

    def choose_f(year: Year, fishing: Exploitation) -> Target:
        return strategies[year.index - 1](year, getattr(years[-1].outcome, part))

    first = futures.year_following([futures.interim])
    for fished in fish_years(first, len(strategies), conditions, choose_f, plus_group=futures.plus_group):
        years.append(fished)
    return Course.of(years)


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
