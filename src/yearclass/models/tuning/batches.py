"""One method fitted to many sets of catches and indices at once, as a bootstrap or a closed loop needs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.cohort import Fishery, Population
from yearclass.models.dynamics import survivors
from yearclass.models.tuning.fit import Refits
from yearclass.models.tuning.indices import Index

_CACHED_VALUES = 60_000  # in one array, so that the few that an iteration works on stay in the processor's cache
_LEAST_LEFT = 0.2  # of the fish that M alone would leave; a start with fewer is further from the solution


@dataclass(frozen=True)
class Batch:
    """`catch` is `(replicate, year, age)`, and `indices` are `(replicate, series, year)`.

    `earlier` holds each replicate's estimate from fewer years, to start from. One with NaN there starts afresh.
    """

    catch: Array
    indices: Array
    earlier: Population | None = None

    def __len__(self) -> int:
        return len(self.catch)

    def take(self, rows: IntArray | Mask | slice) -> Self:
        earlier = None if self.earlier is None else Population(self.earlier.numbers[rows], self.earlier.f[rows])
        return type(self)(self.catch[rows], self.indices[rows], earlier)

    def require_gaps_of(self, indices: Sequence[Index]) -> None:
        present = np.array([index.values > 0 for index in indices])
        if ((self.indices > 0) != present).any():
            raise ValueError("The indices of a batch must all have values in the same years")


def in_groups(fit: Callable[[Batch], Refits], batch: Batch, values_per_replicate: int) -> Refits:
    """Fits as many replicates at a time as suit the cache."""
    groups = max(round(len(batch) * values_per_replicate / _CACHED_VALUES), 1)
    size = math.ceil(len(batch) / groups)
    return joined([fit(batch.take(slice(first, first + size))) for first in range(0, len(batch), size)])


def joined(parts: Sequence[Refits], order: IntArray | slice = slice(None)) -> Refits:
    """One after another, and then in `order`."""
    numbers = np.concatenate([part.population.numbers for part in parts])[order]
    f = np.concatenate([part.population.f for part in parts])[order]
    names = [field.name for field in fields(Refits) if field.name != "population"]
    rest = {name: np.concatenate([getattr(part, name) for part in parts])[order] for name in names}
    return Refits(Population(numbers, f), **rest)


def alike(patterns: Mask) -> list[IntArray]:
    """The rows of `(replicate, ...)`, in sets that have the same pattern."""
    rows_by_pattern: dict[bytes, list[int]] = {}
    for row, pattern in enumerate(patterns):
        rows_by_pattern.setdefault(pattern.tobytes(), []).append(row)
    return [np.array(rows) for rows in rows_by_pattern.values()]


def carried_forward(fishery: Fishery, earlier: Population) -> Array:
    """A start for each cohort's log survivors: an `earlier` estimate, less the catches and the M since.

    A new year class starts from its catch at the last F of its age. Without those, it is as large as the one before.
    """
    years, n_ages = fishery.true_m.shape
    known = earlier.f.shape[-2]
    left = np.empty((len(earlier.f), years, n_ages))
    left[:, :known] = survivors(earlier.numbers[..., :n_ages], earlier.f[..., :n_ages] + fishery.true_m[:known])
    recruits_f = earlier.f[:, -1, 0]
    for year in range(known, years):
        catch, m = fishery.true_catch[..., year, :], fishery.true_m[year]
        caught = survivors(catch, m / 2)
        unfished = survivors(left[:, year - 1, :-1], m[1:])
        left[:, year, 1:] = np.maximum(unfished - caught[..., 1:], _LEAST_LEFT * unfished)
        fished = (recruits_f > 0) & (catch[..., 0] > 0)
        from_catch = caught[..., 0] / np.expm1(np.where(fished, recruits_f, 1.0))
        left[:, year, 0] = np.where(fished, from_catch, left[:, year - 1, 0])
    return np.log(left[:, *fishery.cohorts.last_cell])
