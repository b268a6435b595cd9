"""Sorting on deck: how a new mesh or minimum size changes what is landed, what is thrown back, and what dies.

Mesnil, L'approche structurale, section III.2. F, and so the landed share, count only the fish that die.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from yearclass.models.arrays import Array, ratio
from yearclass.models.dynamics import Biology

_DEVIATIONS = np.linspace(-6, 6, 1201)  # of length, in standard deviations; fine enough for a knife edge
_DENSITY = np.exp(-(_DEVIATIONS**2) / 2)
_UNCHANGED = np.eye(2)[..., None]


def spread_of_lengths(mean_lengths: Array, cv: float) -> Array:
    """Length classes, `(age, class)`, over a normal spread about each mean."""
    return mean_lengths[:, None] * (1 + cv * _DEVIATIONS)


def ogive(lengths: Array, l50: float | None, selection_range: float | None) -> Array:
    """The share kept of each class: half at `l50`, and all without one. Without a range it is a knife edge."""
    if l50 is None:
        return np.ones(lengths.shape)
    if selection_range:
        return np.exp(-np.logaddexp(0, -(np.log(9) * (lengths - l50) / selection_range).clip(-500)))
    class_width = lengths[:, 1:2] - lengths[:, :1]
    return (ratio(lengths - l50, class_width, np.where(lengths >= l50, 1.0, -1.0)) + 0.5).clip(0, 1)


def undersized_share(retained: Array, kept: Array) -> Array:
    """Of each age's fish on deck. The mesh has `retained` a share of each class, and the crew `kept` one of that."""
    return ratio((retained * (1 - kept)) @ _DENSITY, retained @ _DENSITY, 0.0)


def discarded_share(landed_share: Array, survival: float) -> Array:
    """Of the fish on deck, from the `landed_share` of those that die."""
    return (1 - landed_share) / (1 - survival * landed_share)


@dataclass(frozen=True)
class Sorting:
    """What today's landings and discards become at the same effort, as factors `(..., new part, old part, age)`.

    Part 0 is landed and part 1 discarded. `deaths` are in numbers, and `weights` include the discards that survive.
    """

    deaths: Array
    weights: Array

    @classmethod
    def alike(cls, factor: Array) -> Self:
        """Landings and discards both change by one `factor` at age."""
        return cls(_UNCHANGED * factor, _UNCHANGED * factor)

    @classmethod
    def by_length(
        cls, lengths: Array, retained: tuple[Array, Array], kept: tuple[Array, Array], discarded: Array, survival: float
    ) -> Self:
        """Each pair is today's ogive and the new one. Weight goes as the cube of length.

        `discarded` is the share of each age that is thrown back today. As far as that exceeds the undersized share, it
        is taken from the fish of legal size, whatever their length.
        """
        undersized = undersized_share(retained[0], kept[0])
        unwanted = ratio(discarded - undersized, 1 - undersized, 0.0).clip(0, 1)[:, None]
        numbers = _flows(_DENSITY, retained, kept, unwanted)
        weights = _flows(_DENSITY * lengths.clip(1e-6) ** 3, retained, kept, unwanted)
        dying = np.array([1.0, 1 - survival])
        return cls(numbers * np.outer(dying, 1 / dying)[..., None], weights)

    def f_factor(self, landed_share: Array) -> Array:
        """The factor on F at age."""
        landed, discarded = _moved(self.deaths, landed_share, 1 - landed_share)
        return landed + discarded

    def applied_to(self, biology: Biology) -> Biology:
        """With the new landed share and mean weights. An age that is no longer caught keeps the old."""
        share = biology.landed_share
        landings, discards = share * biology.landings_weights, (1 - share) * biology.discards_weights
        landed, discarded = _moved(self.deaths, share, 1 - share)
        new_landings, new_discards = _moved(self.weights, landings, discards)
        deaths = landed + discarded
        heavier = ratio(new_landings + new_discards, (landings + discards) * deaths, 1.0)
        return replace(
            biology,
            landed_share=ratio(landed, deaths, share),
            landings_weights=ratio(new_landings, landed, biology.landings_weights),
            discards_weights=ratio(new_discards, discarded, biology.discards_weights),
            catch_weights=biology.catch_weights * heavier,
        )

    def summed(self, shares: Array) -> "Sorting":
        """Over a first axis of gears, which have these `shares` of today's F, `(gear, age)`."""
        shares = shares[:, None, None]
        return Sorting((self.deaths * shares).sum(axis=0), (self.weights * shares).sum(axis=0))


def _flows(amounts: Array, retained: tuple[Array, Array], kept: tuple[Array, Array], unwanted: Array) -> Array:
    """`amounts` are the numbers or the weight of each class in the sea."""
    old_catch, new_catch = amounts * retained[0], amounts * retained[1]
    whole = ratio(new_catch.sum(axis=-1), old_catch.sum(axis=-1), 1.0)

    def factor(new_share: Array, old_share: Array, otherwise: Array | float) -> Array:
        """A part that the ogives leave empty takes `otherwise`."""
        return ratio((new_catch * new_share).sum(axis=-1), (old_catch * old_share).sum(axis=-1), otherwise)

    old_landed, new_landed = kept[0] * (1 - unwanted), kept[1] * (1 - unwanted)
    still_landed = np.minimum(old_landed, new_landed)
    still_discarded = 1 - np.maximum(old_landed, new_landed)
    return np.array(
        [
            [factor(still_landed, old_landed, whole), factor(new_landed - still_landed, 1 - old_landed, 0.0)],
            [factor(old_landed - still_landed, old_landed, 0.0), factor(still_discarded, 1 - old_landed, whole)],
        ]
    )


def _moved(factors: Array, landed: Array, discarded: Array) -> tuple[Array, Array]:
    return (
        factors[..., 0, 0, :] * landed + factors[..., 0, 1, :] * discarded,
        factors[..., 1, 0, :] * landed + factors[..., 1, 1, :] * discarded,
    )
