"""Symmetric matrices whose elements all lie near the diagonal, as the Hessian's do when the states go by year.

Time and memory are in proportion to the number of rows.
"""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
from scipy.linalg import lapack

from yearclass.models.arrays import Array, IntArray

_SMALLEST_BLOCK = 24  # below this, the loop over blocks costs more than their arithmetic


@dataclass(frozen=True)
class Band:
    """The shape of a matrix with `width` elements on each side of its diagonal.

    The lower half is stored as LAPACK wants it, in a flat array. One spare element at the end stands for all others.
    """

    size: int
    width: int
    _pairs: dict[tuple[tuple[int, ...], bytes], IntArray] = field(default_factory=dict, compare=False, repr=False)

    @property
    def spare(self) -> int:
        return self.size * (self.width + 1)

    def lower_positions(self, rows: IntArray, columns: IntArray) -> IntArray:
        """Where elements are stored. Those above the diagonal or outside the matrix get the spare."""
        stored = (rows >= columns) & (rows < self.size)
        return np.where(stored, columns * self.width + rows, self.spare)

    def positions(self, rows: IntArray, columns: IntArray) -> IntArray:
        """Where elements of either half are stored. Those outside the matrix get the spare."""
        later = np.maximum(rows, columns)
        return np.where(later < self.size, np.minimum(rows, columns) * self.width + later, self.spare)

    def positions_of_pairs(self, slots: IntArray) -> IntArray:
        """`(slot, slot, ...)`. A fit asks for the same ones at every step, so they are kept."""
        key = (slots.shape, slots.tobytes())
        if key not in self._pairs:
            self._pairs[key] = self.positions(slots[:, None], slots[None])
        return self._pairs[key]

    def assemble(self, positions: IntArray, values: Array) -> Array:
        return np.asarray(np.bincount(positions, values, minlength=self.spare + 1), dtype=float)

    def factorise(self, matrix: Array, ridge: float = 0.0) -> "Factor | None":
        """None unless the matrix, with `ridge` added to its diagonal, is positive definite."""
        stored = matrix.copy()
        stored[-1] = 0
        lower = stored[:-1].reshape(self.size, self.width + 1).T
        if ridge:
            lower[0] += ridge
        _, failed = lapack.dpbtrf(lower, lower=1, overwrite_ab=1)
        if failed or not np.isfinite(lower[0].sum()):
            return None
        return Factor(self, stored)


@dataclass(frozen=True)
class Factor:
    """The Cholesky factor L of a matrix L L'."""

    band: Band
    stored: Array

    @property
    def columns(self) -> Array:
        """Each column of L from the diagonal down, `(column, element)`."""
        return self.stored[:-1].reshape(self.band.size, self.band.width + 1)

    @property
    def _lower(self) -> Array:
        return self.columns.T

    @property
    def log_determinant(self) -> float:
        return 2 * float(np.log(self._lower[0]).sum())

    def solve(self, right: Array) -> Array:
        return lapack.dpbtrs(self._lower, right, lower=1)[0]

    def quadratic_form(self, columns: Array) -> Array:
        """C' A⁻¹ C, for these columns C and the matrix A. It takes half the work of a solve."""
        halves = lapack.dtbtrs(self._lower, columns, uplo="L")[0]
        return halves.T @ halves

    def correlate(self, noise: Array) -> Array:
        """Turns columns of independent standard normals into ones whose covariance is the inverse of the matrix."""
        return lapack.dtbtrs(self._lower, noise, uplo="L", trans="T")[0]

    @cached_property
    def inverse(self) -> Array:
        """The elements of the inverse that lie on the band, by Takahashi's recursion from the last block back."""
        blocks = _blocks(self.band.size, self.band.width)
        size = blocks.size
        panels = self.stored.take(blocks.from_band)
        panels[-1, blocks.padding, blocks.padding] = 1
        inverted = np.array([lapack.dtrtri(panel[:size], lower=1)[0] for panel in panels])
        links = panels[:, size:] @ inverted

        panels[:, :size] = inverted.transpose(0, 2, 1) @ inverted
        for block in range(len(panels) - 2, -1, -1):
            below = panels[block + 1, :size] @ links[block]
            panels[block, :size] += links[block].T @ below
            panels[block, size:] = below
        panels[:, size:] *= -1
        return np.append(panels.take(blocks.to_band), 0.0)

    def covariance(self, slots: IntArray) -> Array:
        """The inverse at each pair of `slots`, `(slot, slot, ...)`. It is zero for a slot beyond the matrix."""
        return self.inverse.take(self.band.positions_of_pairs(slots))


@dataclass(frozen=True)
class _Blocks:
    """The band cut into panels, each a square block on the diagonal above the block below it."""

    size: int
    from_band: IntArray
    to_band: IntArray
    padding: IntArray


@lru_cache(maxsize=16)
def _blocks(rows_in_all: int, width: int) -> _Blocks:
    band = Band(rows_in_all, width)
    size = max(band.width, _SMALLEST_BLOCK)
    firsts = np.arange(0, band.size, size)[:, None, None]
    rows = firsts + np.arange(2 * size)[:, None]
    columns = firsts + np.arange(size)
    from_band = np.where(rows - columns <= band.width, band.lower_positions(rows, columns), band.spare)

    block, column = np.divmod(np.arange(band.size)[:, None], size)
    row = column + np.arange(band.width + 1)
    to_band = (block * 2 * size + row) * size + column
    filled = band.size - int(firsts[-1, 0, 0])
    return _Blocks(size, from_band, to_band.ravel(), np.arange(filled, size))
