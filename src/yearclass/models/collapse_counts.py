"""What is counted in runs that may collapse: the spread of their SSB, and the years that they take to recover."""

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.tally import counted

_FINE_BINS = 1500
_FINE_WIDTH = 0.001  # of unfished SSB
_COARSE_BINS = 25  # at most, for all but the largest 1 % of the survivors


def ssb_histogram(relative_ssb: Array, threshold: float) -> IntArray:
    """Counts along the last axis. SSB and the `threshold` of collapse are shares of unfished SSB.

    Bin 0 holds the collapsed. Bin k starts at threshold + 0.001 (k - 1), and the last has no top.
    """
    bins = np.floor(1 + (relative_ssb - threshold) / _FINE_WIDTH).clip(1, _FINE_BINS - 1)
    return counted(np.where(relative_ssb < threshold, 0, bins).astype(np.int64), _FINE_BINS)


def coarsened(histograms: IntArray, threshold: float) -> tuple[Array, IntArray]:
    """Edges and counts of wider bins, the same for each row of an `ssb_histogram`. Small survivors get narrow ones.

    The edges are shares of unfished SSB. The first bin still holds the collapsed, and the last edge is NaN.
    """
    survivors_up_to = histograms[:, 1:].sum(axis=0).cumsum()
    bins_in_use = int(np.searchsorted(survivors_up_to, 0.99 * survivors_up_to[-1]))
    first_bins = np.arange(1, _FINE_BINS, bins_in_use // _COARSE_BINS + 1)
    edges = np.array([0, *(threshold + _FINE_WIDTH * (first_bins - 1)), np.nan])
    return edges, np.add.reduceat(histograms, [0, *first_bins], axis=-1)


def count_waits(recovered: Mask) -> IntArray:
    """From `(year, ..., replicate)`, how many replicates have first `recovered` in each year, `(..., year + 1)`.

    The first count is of those that were never depleted, and the last of those that never recover.
    """
    never = len(recovered)
    return counted(np.where(recovered.any(axis=0), recovered.argmax(axis=0), never), never + 1)


def years_until(share: float, waits: IntArray) -> int | None:
    """The years in which `share` of the depleted runs recover, by one row of `count_waits`. None if too few do."""
    depleted = waits[1:].sum()
    enough = np.flatnonzero(waits[1:-1].cumsum() >= max(share * depleted, 1))
    return int(enough[0]) + 1 if enough.size else None


def median_replicate(values: Array | IntArray, among: Mask) -> int | None:
    """The position of the median of the marked `values`; of two, the higher. None if none is marked."""
    candidates = np.flatnonzero(among)
    if not candidates.size:
        return None
    ranked = candidates[values[candidates].argsort(kind="stable")]
    return int(ranked[len(ranked) // 2])
