"""Growth, and the selection by length that a mesh makes."""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, minimise

MIN_GROWTH_AGES = 4
_K_RANGE = (0.01, 3.0)
_SPREAD, _CHANCE = np.polynomial.hermite_e.hermegauss(31)


@dataclass(frozen=True)
class Growth:
    """Von Bertalanffy's curve. Length tends to `limit` as 1 - exp(-k (t - t0)), and weight as the cube of that."""

    limit: float
    k: float
    t0: float

    def share(self, ages: Array) -> Array:
        return np.maximum(-np.expm1(-self.k * (ages - self.t0)), 0.0)


def fit_weight_growth(ages: Array, weights: Array) -> Growth | None:
    """By least squares on the cube roots of `weights`. None if they are too few, or show no limit to growth."""
    size = np.cbrt(weights)

    def line(log_k: Array) -> tuple[Array, Array, Array]:
        x = np.exp(-np.exp(log_k)[..., None] * (ages - ages[0]))
        centred = x - x.mean(axis=-1, keepdims=True)
        slope = centred @ size / (centred**2).sum(axis=-1)
        errors = size - size.mean() - slope[..., None] * centred
        return size.mean() - slope * x.mean(axis=-1), slope, (errors**2).sum(axis=-1)

    if len(ages) < MIN_GROWTH_AGES:
        return None
    log_k = minimise(lambda trials: line(trials)[2], *np.log(_K_RANGE))
    (limit, slope, _), k = line(log_k), float(np.exp(log_k))
    if not (1.01 * _K_RANGE[0] < k < 0.99 * _K_RANGE[1] and slope < 0 < limit):
        return None
    return Growth(float(limit**3), k, float(ages[0] + np.log(-slope / limit) / k))


def retention(mean_lengths: Array, cv: float, l50: Array | float, selection_range: Array | float) -> Array:
    """The share of each age that a logistic ogive retains, `(..., age)`. Lengths at age are normal, with a `cv`.

    The ogive retains half at `l50`, and goes from a quarter to three quarters over `selection_range`.
    """
    lengths = mean_lengths[:, None] * (1 + cv * _SPREAD)
    logit = np.log(9) * (lengths - np.asarray(l50)[..., None, None]) / np.asarray(selection_range)[..., None, None]
    return np.exp(-np.logaddexp(0, -logit.clip(-500))) @ _CHANCE / _CHANCE.sum()


def mesh_effect(mean_lengths: Array, cv: float, l50: float, selection_range: float, change: Array | float) -> Array:
    """The factor on F at age when the mesh is multiplied by `change`, and the whole ogive with it."""
    return retention(mean_lengths, cv, l50 * change, selection_range * change) / retention(
        mean_lengths, cv, l50, selection_range
    )


def age_at_first_capture(ages: Array, selectivity: Array) -> float:
    """The age from which mean F would give the same total as the ages before `selectivity` first reaches 1."""
    full = (selectivity >= 1 - 1e-9).argmax()
    return float(ages[full] - selectivity[:full].sum())


def knife_edge(ages: Array, first_capture: Array) -> Array:
    """The share of each year of age that comes after `first_capture`, `(..., age)`."""
    return (ages + 1 - first_capture[..., None]).clip(0, 1)


def fit_limiting_weight(ages: Array, weights: Array, k: float, t0: float) -> float | None:
    """The limit of weight, in the unit of `weights`, that best fits their cube roots when `k` and `t0` are given.

    With s = 1 - exp(-k (t - t0)), it is (sum(s W^(1/3)) / sum(s^2))^3. None if no age is above `t0`.
    """
    shape = Growth(1.0, k, t0).share(ages)
    if not shape.any():
        return None
    return float(shape @ np.cbrt(weights) / (shape @ shape)) ** 3
