"""Tables of values that carry their own derivatives, so that a term of the model is written as plain arithmetic.

Each value depends on a few of the model's unknowns, whose positions are its `slots`. An unknown may fill two slots.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from scipy import special

from yearclass.models.arrays import Array, IntArray, Mask

Covariance: TypeAlias = Callable[[IntArray], Array]
"""Given slots, the covariance of each pair of them."""
Operand: TypeAlias = "Smooth | Array | Mask | float"


@dataclass(slots=True)
class Smooth:
    """`value` is `(year, age)`. Derivatives have one or two leading axes, for the slots. None stands for zeros.

    The Laplace approximation needs third derivatives only as a sum over two of their three axes, weighted by the
    covariance of the states. `third` is that sum, and is worked out only if there is a `covariance`.
    """

    value: Array
    slots: IntArray | None = None
    gradient: Array | None = None
    hessian: Array | None = None
    third: Array | None = None
    covariance: Covariance | None = None

    __array_ufunc__ = None  # so that NumPy leaves `array + smooth` to this class

    def __getitem__(self, cells: Any) -> "Smooth":
        within = (..., *cells) if isinstance(cells, tuple) else (..., cells, slice(None))
        slots = None if self.slots is None else self.slots[within]
        return self._linear(self.value[within], slots, lambda derivative: derivative[within])

    def __add__(self, other: Operand) -> "Smooth":
        if isinstance(other, Smooth) and other.slots is not None:
            return other + self.value if self.slots is None else _sum(self, other)
        value = self.value + (other.value if isinstance(other, Smooth) else other)
        same = self._spread(value.shape)
        return Smooth(value, same.slots, same.gradient, same.hessian, same.third, same.covariance)

    def __mul__(self, other: Operand) -> "Smooth":
        if isinstance(other, Smooth) and other.slots is not None:
            return other * self.value if self.slots is None else _product(self, other)
        factor = other.value if isinstance(other, Smooth) else other
        value = self.value * factor
        same = self._spread(value.shape)
        return same._linear(value, same.slots, lambda derivative: derivative * factor)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Smooth":
        return self._linear(-self.value, self.slots, np.negative)

    def __sub__(self, other: "Smooth | Array | float") -> "Smooth":
        return self + -other

    def __rsub__(self, other: Array | float) -> "Smooth":
        return -self + other

    def through(self, value: Array, first: Array, second: Array, third: Array) -> "Smooth":
        """The chain rule, for a function with this value and these three derivatives."""
        if self.slots is None or self.gradient is None:
            return Smooth(value)
        gradient = self.gradient
        hessian = (second * gradient)[:, None] * gradient
        if self.hessian is not None:
            hessian += first * self.hessian
        result = Smooth(value, self.slots, first * gradient, hessian, None, self.covariance)
        if self.covariance is not None:
            covariance = self.covariance(self.slots)
            result.third = third * np.einsum("iya,ijya,jya->ya", gradient, covariance, gradient) * gradient
            if self.hessian is not None and self.third is not None:
                result.third += second * _curved_part(self.hessian, gradient, covariance) + first * self.third
        return result

    def _linear(self, value: Array, slots: IntArray | None, change: Callable[[Array], Array]) -> "Smooth":
        gradient = None if self.gradient is None else change(self.gradient)
        hessian = None if self.hessian is None else change(self.hessian)
        third = None if self.third is None else change(self.third)
        return Smooth(value, slots, gradient, hessian, third, self.covariance)

    def _spread(self, shape: tuple[int, ...]) -> "Smooth":
        """Broadcast to a larger table."""
        if self.slots is None or shape == self.value.shape:
            return self
        ones = np.ones(shape, dtype=np.int64)
        return self._linear(self.value * ones, self.slots * ones, lambda derivative: derivative * ones)


def unknown(values: Array, slots: IntArray, covariance: Covariance | None) -> Smooth:
    """A table of the unknowns themselves."""
    return Smooth(values[slots], slots[None], np.ones((1, *slots.shape)), covariance=covariance)


def exp(x: Smooth) -> Smooth:
    value = np.exp(x.value)
    return x.through(value, value, value, value)


def log(x: Smooth) -> Smooth:
    inverse = 1 / x.value
    square = inverse * inverse
    return x.through(np.log(x.value), inverse, -square, 2 * square * inverse)


def tanh(x: Smooth) -> Smooth:
    value = np.tanh(x.value)
    slope = 1 - value**2
    return x.through(value, slope, -2 * value * slope, slope * (6 * value**2 - 2))


def log_one_plus_exp(x: Smooth) -> Smooth:
    share = special.expit(x.value)
    second = share * special.expit(-x.value)
    return x.through(np.logaddexp(0, x.value), share, second, second * (1 - 2 * share))


def log_gamma(x: Smooth) -> Smooth:
    at = x.value
    return x.through(special.gammaln(at), special.digamma(at), special.zeta(2, at), -2 * special.zeta(3, at))


def negative_part(x: Smooth, rounding: float) -> Smooth:
    """min(x, 0), with the corner rounded off over about this distance."""
    return log_one_plus_exp(x * (-1 / rounding)) * -rounding


def log_mean_survival(z: Smooth) -> Smooth:
    """ln[(1 - exp(-Z)) / Z]."""
    at = np.maximum(z.value, 1e-12)  # an age with neither F nor M
    inverse = 1 / at
    dying = -np.expm1(-at)
    odds = 1 / dying - 1
    slope = odds * (1 + odds)
    square = inverse * inverse
    third = slope * (1 + 2 * odds) - 2 * square * inverse
    return z.through(np.log(dying * inverse), odds - inverse, square - slope, third)


def where(chosen: Mask, these: Smooth, others: Smooth) -> Smooth:
    """A cell takes its slots too from the one table or the other, so the result has no more than the wider has."""
    if not chosen.any():
        return others
    value = np.where(chosen, these.value, others.value)
    if these.slots is None or others.slots is None:
        return these * chosen + others * ~chosen
    count = max(len(these.slots), len(others.slots))

    def overlaid(one: Array | None, other: Array | None, axes: int) -> Array | None:
        if one is None and other is None:
            return None
        both = np.zeros((count,) * axes + value.shape)
        for derivative, cells in ((one, chosen), (other, ~chosen)):
            if derivative is not None:
                both[(slice(len(derivative)),) * axes] += derivative * cells
        return both

    # Spare slots repeat the last, with no derivative.
    slots = [each.take(np.arange(count), axis=0, mode="clip") for each in (these.slots, others.slots)]
    return Smooth(
        value,
        np.where(np.broadcast_to(chosen, value.shape), *slots),
        overlaid(these.gradient, others.gradient, 1),
        overlaid(these.hessian, others.hessian, 2),
        overlaid(these.third, others.third, 1),
        these.covariance,
    )


def total(x: Smooth) -> Smooth:
    """The sum over ages, `(year, 1)`."""
    value = x.value.sum(axis=-1, keepdims=True)
    if x.slots is None or x.gradient is None:
        return Smooth(value)
    count, years, ages = x.slots.shape

    def ages_as_slots(derivative: Any) -> Any:
        return derivative.transpose(2, 0, 1).reshape(ages * count, years, 1)

    result = Smooth(value, ages_as_slots(x.slots), ages_as_slots(x.gradient), covariance=x.covariance)
    if x.hessian is not None:
        hessian = np.zeros((ages, count, ages, count, years))
        hessian[np.arange(ages), :, np.arange(ages)] = x.hessian.transpose(3, 0, 1, 2)
        result.hessian = hessian.reshape(ages * count, ages * count, years, 1)
    if x.third is not None:
        result.third = ages_as_slots(x.third)
    return result


def log_total(logs: Smooth) -> Smooth:
    """The log of the sum over ages, from the logs of its parts."""
    return log(total(exp(logs)))


def _sum(first: Smooth, second: Smooth) -> Smooth:
    value = first.value + second.value
    if first.slots is second.slots:
        gradient = _plus(first.gradient, second.gradient)
        hessian = _plus(first.hessian, second.hessian)
        return Smooth(value, first.slots, gradient, hessian, _plus(first.third, second.third), first.covariance)

    assert first.slots is not None
    assert second.slots is not None
    split = len(first.slots)
    count = split + len(second.slots)

    def side_by_side(one: Any, other: Any, axes: int, kind: type = float) -> Any:
        if one is None and other is None:
            return None
        both: Any = np.zeros((count,) * axes + value.shape, dtype=kind)
        if one is not None:
            both[(slice(None, split),) * axes] = one
        if other is not None:
            both[(slice(split, None),) * axes] = other
        return both

    return Smooth(
        value,
        side_by_side(first.slots, second.slots, 1, np.int64),
        side_by_side(first.gradient, second.gradient, 1),
        side_by_side(first.hessian, second.hessian, 2),
        side_by_side(first.third, second.third, 1),
        first.covariance,
    )


def _product(first: Smooth, second: Smooth) -> Smooth:
    a = first + second * 0.0  # now both have the same slots
    b = first * 0.0 + second
    assert a.slots is not None
    assert a.gradient is not None
    assert b.gradient is not None
    crossed = a.gradient[:, None] * b.gradient
    product = Smooth(
        a.value * b.value,
        a.slots,
        a.value * b.gradient + b.value * a.gradient,
        crossed + crossed.swapaxes(0, 1),
        covariance=a.covariance,
    )
    if a.hessian is not None and b.hessian is not None:
        product.hessian = crossed + crossed.swapaxes(0, 1) + a.value * b.hessian + b.value * a.hessian
    if a.covariance is not None:
        product.third = np.zeros_like(a.gradient)
        if a.hessian is not None and b.hessian is not None and a.third is not None and b.third is not None:
            covariance = a.covariance(a.slots)
            product.third += a.value * b.third + _curved_part(b.hessian, a.gradient, covariance)
            product.third += b.value * a.third + _curved_part(a.hessian, b.gradient, covariance)
    return product


def _curved_part(hessian: Array, gradient: Array, covariance: Array) -> Array:
    """What the three products of a second derivative with a first add to `third`."""
    spread = np.einsum("ijya,jya->iya", covariance, gradient)
    trace = np.einsum("ijya,ijya->ya", covariance, hessian)
    return trace * gradient + 2 * np.einsum("ijya,jya->iya", hessian, spread)


def _plus(first: Array | None, second: Array | None) -> Array | None:
    if first is None:
        return second
    return first if second is None else first + second
