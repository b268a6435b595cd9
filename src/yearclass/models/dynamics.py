"""One year of a fished population: survival, catch and spawning.

Equation numbers are those of Mesnil, Théorie et pratique de l'analyse de cohortes.
"""

from dataclasses import dataclass, fields

import numpy as np

from yearclass.models.arrays import Array, ratio

MAX_FBAR = 5.0  # targets and reference points are sought up to here


@dataclass(frozen=True)
class Season:
    """A part of the year, bounded in fractions of it. It may be an instant."""

    start: Array | float = 0.0
    end: Array | float = 1.0

    @property
    def length(self) -> Array:
        return np.subtract(self.end, self.start)

    def overlap(self, other: "Season") -> tuple[Array, Array]:
        """The shares of this season that fall before `other`, and during it."""
        before = ratio(np.subtract(other.start, self.start), self.length, np.greater(other.start, self.start) * 1.0)
        by_end = ratio(np.subtract(other.end, self.start), self.length, np.greater_equal(other.end, self.start) * 1.0)
        return before.clip(0, 1), by_end.clip(0, 1) - before.clip(0, 1)


ALL_YEAR = Season()


@dataclass(frozen=True)
class Biology:
    """What turns numbers and F into tonnes. Every field is `(..., age)`.

    A catch, landings or discards weight may be NaN where there were no such fish to weigh.
    """

    natural_mortality: Array
    maturity: Array
    stock_weights: Array
    catch_weights: Array
    landed_share: Array
    landings_weights: Array
    discards_weights: Array
    f_before_spawning: Array
    m_before_spawning: Array
    season_start: Array
    season_end: Array

    @property
    def season(self) -> Season:
        """When the stock is fished."""
        return Season(self.season_start, self.season_end)

    @classmethod
    def names(cls) -> list[str]:
        return [field.name for field in fields(cls)]


@dataclass(frozen=True)
class Outcome:
    """A year's stock and catch. `numbers`, `f` and `catch_numbers` are by age; the rest are weights.

    The `catch` is made up of `landings`, `discards` and any industrial `by_catch`.
    """

    numbers: Array
    f: Array
    catch_numbers: Array
    catch: Array
    landings: Array
    discards: Array
    by_catch: Array
    ssb: Array
    tsb: Array


def mean_survival(z: Array) -> Array:
    """Mean numbers over a step as a share of those at its start, (1 - exp(-Z)) / Z; equation 5."""
    exponent = -1e-300 - z  # exact at Z = 0, and lost in rounding at any other
    return np.expm1(exponent) / exponent


def catch_numbers(numbers: Array, f: Array, m: Array, season: Season = ALL_YEAR) -> Array:
    """Catch over one step from the numbers at its start, C = N F/Z (1 - exp(-Z)); equation 6.

    All of `f` acts within `season`, and only M outside it.
    """
    return survivors(numbers, m * season.start) * f * mean_survival(f + m * season.length)


def numbers_from_catch(catch: Array, f: Array, m: Array, season: Season = ALL_YEAR) -> Array:
    """Numbers at the start of a step that give `catch` at a positive `f`; equation 12."""
    return catch / catch_numbers(np.ones(()), f, m, season)


def survivors(numbers: Array, z: Array) -> Array:
    """Numbers left after total mortality `z`, N exp(-Z); equation 3."""
    return numbers * np.exp(-z)


def next_numbers(numbers: Array, z: Array, recruits: Array | float, *, plus_group: bool) -> Array:
    """Numbers at age a year later. A plus group keeps its survivors; otherwise the oldest fish leave."""
    left = survivors(numbers, z)
    # `empty_like` keeps the order in memory, which long simulations choose for speed.
    following = np.empty_like(left, shape=(*np.broadcast_shapes(left.shape[:-1], np.shape(recruits)), left.shape[-1]))
    following[..., 0] = recruits
    following[..., 1:] = left[..., :-1]
    if plus_group:
        following[..., -1] += left[..., -1]
    return following


def biomass(numbers: Array, weights: Array) -> Array:
    """Sum over ages of numbers times weight. An age without fish needs no weight."""
    if np.isnan(weights).any():
        weights = np.where(numbers == 0, 0.0, weights)
    return np.einsum("...a,...a->...", numbers, weights)


def spawning_biomass(numbers: Array, f: Array, biology: Biology) -> Array:
    """SSB at spawning time: the sum of N x weight x maturity x exp(-pF F - pM M)."""
    spawning = survivors(biology.maturity, biology.m_before_spawning * biology.natural_mortality)
    if biology.f_before_spawning.any():
        return biomass(survivors(numbers * spawning, biology.f_before_spawning * f), biology.stock_weights)
    ssb = biomass(numbers, np.where(spawning == 0, 0.0, spawning * biology.stock_weights))
    return np.broadcast_to(ssb, np.broadcast_shapes(ssb.shape, np.shape(f)[:-1]))[()]


def split_catch(catch: Array, landed_share: Array) -> tuple[Array, Array]:
    """The numbers landed and discarded. An age without a catch needs no share."""
    landed = np.where(catch == 0, 0.0, catch * landed_share)
    return landed, catch - landed


def catch_in_weight(catch: Array, biology: Biology) -> tuple[Array, Array, Array]:
    """Weights of the whole catch, the landings and the discards, each by its own mean weights."""
    landed, discarded = split_catch(catch, biology.landed_share)
    return (
        biomass(catch, biology.catch_weights),
        biomass(landed, biology.landings_weights),
        biomass(discarded, biology.discards_weights),
    )


def fish(numbers: Array, f: Array, biology: Biology, by_catch_f: Array | None = None) -> Outcome:
    """What a year of fishing at `f` takes from, and leaves to spawn of, `numbers` on 1 January.

    `by_catch_f` is the part of `f` that an industrial fishery takes. The landed share applies to the rest.
    """
    caught = catch_numbers(numbers, f, biology.natural_mortality, biology.season)
    directed = caught if by_catch_f is None else caught * ratio(f - by_catch_f, f, 0.0)
    catch, landings, discards = catch_in_weight(directed, biology)
    by_catch = np.zeros(catch.shape) if by_catch_f is None else biomass(caught - directed, biology.catch_weights)
    ssb = spawning_biomass(numbers, f, biology)
    tsb = biomass(numbers, biology.stock_weights)
    return Outcome(numbers, f, caught, catch + by_catch, landings, discards, by_catch, ssb, tsb)


def weights_of_part(outcome: Outcome, partial_f: Array, biology: Biology) -> dict[str, Array]:
    """What one part of F takes, such as a gear's; equation 8 of Mesnil, L'approche structurale."""
    weights = catch_in_weight(outcome.catch_numbers * ratio(partial_f, outcome.f, 0.0), biology)
    return dict(zip(("catch", "landings", "discards"), weights, strict=True))


def mean_f(f: Array, ages: slice) -> Array:
    """Fbar: the unweighted mean of F over the positions `ages`."""
    return f[..., ages].mean(axis=-1)


def weighted_mean_f(f: Array, numbers: Array, ages: slice) -> Array:
    """The mean of F over the positions `ages`, weighted by the numbers on 1 January."""
    return ratio((f * numbers)[..., ages].sum(axis=-1), numbers[..., ages].sum(axis=-1))
