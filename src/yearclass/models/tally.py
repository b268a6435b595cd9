"""Results of random replicates, kept as whole counts.

Counts add up exactly and take the same room for any number of replicates. So a run can be cut into blocks, shared
among any number of jobs, and still give the same figures. A closed loop keeps whole batches instead, each under a name
of its own.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from yearclass.models.arrays import Array, IntArray

Tally: TypeAlias = dict[str, NDArray[Any]]

_LOG_RANGE = (-12.0, 6.0)
_BINS = 6000  # each 0.3 % wide
_FIXED_POINT = 2.0**30


@dataclass(frozen=True)
class Blocks:
    """`replicates` in blocks of `size`, of which this job takes every `parts`-th from `part` on."""

    replicates: int
    seed: int
    part: int = 0
    parts: int = 1

    def each(self, size: int, stream: int) -> Iterator[tuple[IntArray, np.random.Generator]]:
        """Each block's replicate numbers, and its own random numbers. Unrelated simulations use other `stream`s."""
        for first in range(self.part * size, self.replicates, self.parts * size):
            yield np.arange(first, min(first + size, self.replicates)), self.random(stream, first // size)

    def random(self, stream: int, block: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=(stream, block)))


@dataclass(frozen=True)
class Share:
    """One job's `part` of a `round` of work. It is given all that the `earlier` rounds have found."""

    round: int
    part: int
    parts: int
    earlier: Tally


def merged(tallies: Iterable[Tally]) -> Tally:
    total: Tally = {}
    for tally in tallies:
        for name, counts in tally.items():
            total[name] = total[name] + counts if name in total else counts
    return total


def counted(bins: IntArray, count: int) -> IntArray:
    """How often each of `count` bins occurs along the last axis."""
    rows = bins.reshape(-1, bins.shape[-1])
    flat = np.bincount((rows + count * np.arange(len(rows))[:, None]).ravel(), minlength=count * len(rows))
    return flat.reshape(*bins.shape[:-1], count)


@dataclass(frozen=True)
class Scale:
    """Counts positive values around a `typical` one, so that their quantiles and mean can be told."""

    typical: float
    bins: int = _BINS

    def histogram(self, values: Array) -> IntArray:
        """Over the last axis."""
        low, high = _LOG_RANGE
        logs = np.log(np.maximum(values / self.typical, 1e-300))
        return counted(((logs - low) * (self.bins / (high - low))).clip(0, self.bins - 1).astype(np.int64), self.bins)

    def quantile(self, histogram: IntArray, share: float) -> Array:
        """Interpolated within its bin. The lowest bin counts as 0."""
        below = histogram.cumsum(axis=-1)
        wanted = share * below[..., -1:]
        found = (below < wanted).sum(axis=-1, keepdims=True)
        beyond = (np.take_along_axis(below, found, -1) - wanted) / np.take_along_axis(histogram, found, -1)
        position = (found + 1 - beyond)[..., 0] / self.bins
        return np.where(found[..., 0] == 0, 0.0, self.typical * np.exp(np.interp(position, (0, 1), _LOG_RANGE)))

    def total(self, values: Array) -> IntArray:
        """Over the last axis, in fixed point."""
        return np.rint(np.minimum(values / self.typical, 1e4) * _FIXED_POINT).astype(np.int64).sum(axis=-1)

    def mean(self, total: IntArray, count: IntArray | int) -> Array:
        return np.where(np.greater(count, 0), total / _FIXED_POINT * self.typical / np.maximum(count, 1), np.nan)


def wilson_interval(count: IntArray, replicates: int) -> tuple[Array, Array]:
    """The 95 % confidence interval of a probability."""
    square = 1.959964**2
    centre = (count + square / 2) / (replicates + square)
    half = np.sqrt(square * (count * (replicates - count) / replicates + square / 4)) / (replicates + square)
    return np.where(count == 0, 0.0, centre - half), np.where(count == replicates, 1.0, centre + half)
