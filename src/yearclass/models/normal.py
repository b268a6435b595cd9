"""A normal distribution of a table of values, and draws from it."""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, ratio


@dataclass(frozen=True)
class Normal:
    """`mean` has any shape, and `covariance` is that of its flattened cells. It may be singular."""

    mean: Array
    covariance: Array

    @property
    def sd(self) -> Array:
        return np.sqrt(self.covariance.diagonal())

    @property
    def correlations(self) -> Array:
        """Zero for a cell that does not vary."""
        return ratio(self.covariance, np.outer(self.sd, self.sd), 0.0)

    @property
    def root(self) -> Array:
        """A matrix whose product with its transpose is the covariance.

        The symmetric root of the correlations, unlike their eigenvectors, changes little when they are rounded. So a
        seed gives the same draws from a fit and from its saved results.
        """
        values, directions = np.linalg.eigh(self.correlations)
        return self.sd[:, None] * ((directions * np.sqrt(values.clip(0))) @ directions.T)

    def errors(self, count: int, generator: np.random.Generator) -> Array:
        """Draws less the mean, `(count, ...)`. They come in opposite pairs, which steadies a median."""
        noise = generator.standard_normal(((count + 1) // 2, self.mean.size)) @ self.root.T
        return np.stack([noise, -noise], axis=1).reshape(-1, *self.mean.shape)[:count]

    def draw(self, count: int, generator: np.random.Generator) -> Array:
        return self.mean + self.errors(count, generator)
