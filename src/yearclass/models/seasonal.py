"""Several gears on one stock, season by season (Fonteneau, Programme de simulation de la pêcherie d'albacores).

A year has equal seasons, and fish are counted by class: their age in seasons since recruitment. So 8 ages in 4 quarters
are 32 classes. Effort is `(..., gear, season)`, catchability `(..., gear, season, class)` and numbers `(..., class)`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from yearclass.models.arrays import Array, minimise, ratio
from yearclass.models.dynamics import ALL_YEAR, MAX_FBAR, Season, catch_numbers, mean_survival, survivors
from yearclass.models.gear_effects import AbundanceEffect, Disposal

_QUOTA_ITERATIONS, _EQUILIBRIUM_ITERATIONS = 200, 2000
_INSIDE_QUOTA = 1 - 1e-12  # so that rounding cannot carry a sum of seasons over it


@dataclass(frozen=True)
class SeasonalStock:
    """`m` is a rate per year. It, the `weights` in the catch and the `stock_weights` are by class.

    Recruits join at the start of each season, by `recruit_shares`. `fishing` is the part of a season that is fished, as
    a whole or by `(season, class)`. A plus group keeps the survivors of the last age.
    """

    m: Array
    weights: Array
    stock_weights: Array
    recruit_shares: Array
    plus_group: bool = False
    fishing: Season = ALL_YEAR

    def __post_init__(self) -> None:
        if self.plus_group and self.classes == self.seasons:
            raise ValueError("A plus group needs a younger age")

    @property
    def seasons(self) -> int:
        return len(self.recruit_shares)

    @property
    def classes(self) -> int:
        return len(self.m)


@dataclass(frozen=True)
class Conditions:
    """One year. `recruits` are its total: one number, or `(..., season)` to vary the rate within the year.

    A gear stops once it has its `catch_quota` in weight or has spent its `effort_quota`. Both are `(gear,)`, and
    infinite for a gear without one. `correction` multiplies the numbers on 1 January. Catchability counts only the fish
    that die.
    """

    stock: SeasonalStock
    catchability: Array
    effort: Array
    recruits: Array | float
    catch_quota: Array | None = None
    effort_quota: Array | None = None
    correction: Array | float = 1.0
    abundance_effects: tuple[AbundanceEffect, ...] = ()
    disposal: Disposal | None = None

    def at_biomass(self, biomass: Array) -> "Conditions":
        """With the catchability that this biomass gives, which is then fixed."""
        catchability = self.catchability
        for effect in self.abundance_effects:
            catchability = catchability * effect.factor(biomass)
        return replace(self, catchability=catchability, abundance_effects=())

    @property
    def joining(self) -> Array:
        return self.recruits * self.stock.recruit_shares


@dataclass(frozen=True)
class FishedYear:
    """`numbers` are `(..., season + 1, class)`: at the start of each season, then at the end of the year.

    `effort` is what the quotas left. `f`, a rate per season, and `caught` are `(..., gear, season, class)`.
    """

    stock: SeasonalStock
    numbers: Array
    effort: Array
    f: Array
    caught: Array
    disposal: Disposal | None = None

    @property
    def catch_numbers(self) -> Array:
        return self.caught.sum(axis=(-2, -1))

    @property
    def catch(self) -> Array:
        """Each gear's catch in weight; equation 3."""
        return self._weighed(self.disposal.catch if self.disposal else 1.0)

    @property
    def landings(self) -> Array:
        return self._weighed(self.disposal.landings if self.disposal else 1.0)

    @property
    def discards(self) -> Array:
        """Those that die."""
        return self._weighed(self.disposal.discards if self.disposal else 0.0)

    @property
    def january_biomass(self) -> Array:
        return self.numbers[..., 0, :] @ self.stock.stock_weights

    @property
    def mean_biomass(self) -> Array:
        """Through the year, for a stock that is fished all year."""
        alive = mean_survival(self.f.sum(axis=-3) + self.stock.m / self.stock.seasons)
        return ((self.numbers[..., :-1, :] * alive) @ self.stock.stock_weights).mean(axis=-1)

    @property
    def opening_biomass(self) -> Array:
        """The mean of that at the start of each season."""
        return (self.numbers[..., :-1, :] @ self.stock.stock_weights).mean(axis=-1)

    def fecundity(self, index: Array) -> Array:
        """The mean, over the bounds of the seasons, of the numbers times an `index` by class; equation 5."""
        return (self.numbers @ index).mean(axis=-1)

    def _weighed(self, factors: Array | float) -> Array:
        """Each gear's total, after `factors` by `(gear, class)`."""
        return ((self.caught * np.atleast_2d(factors)[:, None]) @ self.stock.weights).sum(axis=-1)


def fish_year(numbers: Array, year: Conditions) -> FishedYear:
    """From the numbers on 1 January, whose first class is not read; equations 1 and 2."""
    stock, joining, seasons = year.stock, year.joining, year.stock.seasons
    m, numbers = stock.m / seasons, numbers * year.correction
    if year.abundance_effects:
        year = year.at_biomass(_with_recruits(numbers, joining[..., 0]) @ stock.stock_weights)
    heavier = year.disposal.catch if year.disposal else 1.0
    bounds, efforts, fs, catches = (list[Array]() for _ in range(4))
    planned = _within_effort_quota(year)
    left = None if year.catch_quota is None else year.catch_quota * _INSIDE_QUOTA
    catchability = np.broadcast_to(year.catchability, (*year.catchability.shape[:-2], seasons, stock.classes))
    starts, ends = (np.broadcast_to(bound, (seasons, stock.classes)) for bound in vars(stock.fishing).values())
    for season in range(seasons):
        numbers = _with_recruits(numbers, joining[..., season])
        q = catchability[..., season, :]
        effort = planned[..., season]
        fishing = Season(starts[season], ends[season])
        if left is not None:
            full_f = q * effort[..., None]
            effort = effort * _share_within_quota(numbers, full_f, m, fishing, stock.weights, left, heavier)
        f = q * effort[..., None]
        caught = _catch_by_gear(numbers, f, m, fishing)
        if left is not None:
            taken = (caught * heavier) @ stock.weights
            left = np.where(effort < planned[..., season], 0.0, np.maximum(left - taken, 0.0))
        for kept, value in ((bounds, numbers), (efforts, effort), (fs, f), (catches, caught)):
            kept.append(value)
        numbers = _a_season_older(survivors(numbers, f.sum(axis=-2) + m), stock)
    return FishedYear(
        stock,
        _stacked([*bounds, _with_recruits(numbers, joining[..., 0])], -2),
        _stacked(efforts, -1),
        _stacked(fs, -2),
        _stacked(catches, -2),
        year.disposal,
    )


def simulate(numbers: Array, years: Iterable[Conditions]) -> Iterator[FishedYear]:
    for year in years:
        yield (fished := fish_year(numbers, year))
        numbers = fished.numbers[..., -1, :]


def equilibrium_numbers(year: Conditions) -> Array:
    """On 1 January, after every year has been like this one. Quotas and any effect of abundance are left out."""
    stock, seasons = year.stock, year.stock.seasons
    z = (year.catchability * year.effort[..., None]).sum(axis=-3) + stock.m / seasons
    entry, own = np.arange(seasons)[:, None], np.arange(stock.classes)
    # By the season in which a fish was recruited, which fixes the season in which it meets each class.
    met = z[..., (entry + own) % seasons, own]
    alive = survivors(year.joining[..., None], met.cumsum(axis=-1) - met)
    if stock.plus_group:
        alive[..., -seasons:] /= -np.expm1(-met[..., -seasons:].sum(axis=-1, keepdims=True))
    return alive[..., -own % seasons, own]


def equilibrium(year: Conditions, start: Array | None = None, biomass: Array | None = None) -> FishedYear:
    """With quotas, the effort that they leave is sought from the effort `start`, or else from none.

    That can matter: a quota that a large stock gives for good may be out of a small one's reach. Likewise,
    catchability that depends on abundance is followed from a `biomass`, or else from the unfished stock's.
    """
    if year.abundance_effects:
        return _equilibrium_of_abundance(year, start, unfished(year).january_biomass if biomass is None else biomass)
    steady = replace(year, correction=1.0)
    if year.catch_quota is None:
        return fish_year(equilibrium_numbers(replace(steady, effort=_within_effort_quota(year))), steady)
    effort = 0 * year.effort if start is None else start
    for _ in range(_EQUILIBRIUM_ITERATIONS):
        found = fish_year(equilibrium_numbers(replace(steady, effort=effort)), steady)
        if np.allclose(found.effort, effort, rtol=1e-9, atol=0):
            break
        effort = found.effort
    return found


def unfished(year: Conditions) -> FishedYear:
    return equilibrium(replace(year, effort=np.zeros(year.effort.shape[-2:]), catch_quota=None, abundance_effects=()))


def alone(year: Conditions, efforts: Array) -> FishedYear:
    """The equilibrium of each gear without the others, at the yearly `efforts`, `(..., gear, trial)`.

    The year's own effort gives only its shares by season. In the result, gear and trial are leading axes.
    """
    shares = ratio(year.effort, year.effort.sum(axis=-1, keepdims=True), 1 / year.stock.seasons)
    return equilibrium(
        replace(
            year,
            catchability=year.catchability[..., None, None, :, :],
            effort=efforts[..., None, None] * shares[..., None, None, :],
        )
    )


def highest_effort(year: Conditions) -> Array:
    """Each gear's yearly effort that gives its most exposed class an F of `MAX_FBAR` a year."""
    return ratio(np.asarray(MAX_FBAR), year.catchability.max(axis=(-2, -1)), 0.0)


def maximum_alone(year: Conditions) -> tuple[Array, Array]:
    """Each gear's greatest equilibrium catch on its own, and the effort for it, up to `highest_effort`."""
    effort = minimise(lambda efforts: -alone(year, efforts).catch[..., 0], 0.0, highest_effort(year), points=17)
    return alone(year, effort[..., None]).catch[..., 0, 0], effort


def dome(ages: Array, level: Array, peak: Array, rise: Array, fall: Array) -> Array:
    """Catchability `(..., age)` that is `level` at the age `peak`: two half Gaussians, of widths `rise` and `fall`."""
    distance = ages - peak[..., None]
    return level[..., None] * np.exp(-0.5 * (distance / np.where(distance < 0, rise[..., None], fall[..., None])) ** 2)


def _equilibrium_of_abundance(year: Conditions, effort: Array | None, biomass: Array) -> FishedYear:
    """Each step goes half way, in logs, since a catchability that falls with the stock would overshoot."""
    for _ in range(_EQUILIBRIUM_ITERATIONS):
        found = equilibrium(year.at_biomass(biomass), effort)
        reached = found.january_biomass
        if np.allclose(reached, biomass, rtol=1e-9, atol=0):
            break
        biomass, effort = np.where(biomass > 0, np.sqrt(biomass * reached), reached), found.effort
    return found


def _within_effort_quota(year: Conditions) -> Array:
    if year.effort_quota is None:
        return year.effort
    spent = np.minimum(year.effort.cumsum(axis=-1), year.effort_quota[:, None] * _INSIDE_QUOTA)
    return np.diff(spent, axis=-1, prepend=0.0)


def _share_within_quota(
    numbers: Array, f: Array, m: Array, fishing: Season, weights: Array, left: Array, heavier: Array | float
) -> Array:
    """The share of its effort that each gear may spend. A gear that holds back leaves more for the others.

    The shares rise from zero, and so are within the quotas at every iteration. Each gear's fish are `heavier`
    than the `weights`.
    """
    share = np.zeros(np.broadcast_shapes((*numbers.shape[:-1], 1), f.shape[:-1]))
    for _ in range(_QUOTA_ITERATIONS):
        total = (f * share[..., None]).sum(axis=-2)
        per_f = catch_numbers(numbers, np.maximum(total, 1e-300), m, fishing) / np.maximum(total, 1e-300)
        at_full_effort = (f * per_f[..., None, :] * heavier) @ weights
        before = share
        share = np.minimum(ratio(left, at_full_effort, np.sign(left)), 1.0)
        if np.allclose(share, before, rtol=1e-13, atol=0):
            break
    return share


def _catch_by_gear(numbers: Array, f: Array, m: Array, fishing: Season) -> Array:
    total = f.sum(axis=-2)
    return f * ratio(catch_numbers(numbers, total, m, fishing), total, 0.0)[..., None, :]


def _with_recruits(numbers: Array, recruits: Array) -> Array:
    return np.where(np.arange(numbers.shape[-1]) == 0, recruits[..., None], numbers)


def _a_season_older(left: Array, stock: SeasonalStock) -> Array:
    older = np.roll(left, 1, axis=-1)
    if stock.plus_group:
        older[..., -stock.seasons] += left[..., -1]
    return older


def _stacked(arrays: list[Array], axis: int) -> Array:
    return np.stack(np.broadcast_arrays(*arrays), axis=axis)
