"""What one term adds to the joint density J, to its derivatives in the states, and to the slopes of the likelihood.

A term's errors are arranged as `(member, block)`. A block is a year's ages if they are correlated, and else one error.
The formulas are derived in `docs/methods/state-space.md`.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.linalg import lapack

from yearclass.models.arrays import Array, IntArray
from yearclass.models.state_space.banded import Band
from yearclass.models.state_space.terms import Term, as_given

_INDEPENDENT = np.ones((1, 1))
_LEAST_CURVATURE = 0.1  # stands in for a heavy tail's, where the search needs a positive one


class Blocks:
    def __init__(self, term: Term) -> None:
        self.term = term
        errors = term.errors
        log_sd = np.zeros(errors.value.shape)
        if term.log_sd is not None:
            log_sd += term.log_sd.value
        log_sd = self.arrange(log_sd)
        self.counted = None if term.counted is None else self.arrange(term.counted)
        self.scale = self.where_counted(np.exp(-log_sd))
        self.whitening = _INDEPENDENT if term.correlation is None else term.correlation.whitening

        self.standardised = self.arrange(errors.value) * self.scale
        self.whitened = self.whiten(self.standardised)
        self.density = term.distribution(self.whitened)
        self.pull = self.where_counted(self.unwhiten(self.density.first))
        """The derivative of J in each standardised error."""

        value = self.density.value
        if term.normalised and term.log_sd is not None:
            value = value + log_sd
        if term.correlation is not None:
            value = value - np.log(self.whitening.diagonal())[:, None]
        self.value = float(self.where_counted(value).sum())

    def arrange(self, table: Any) -> Any:
        if self.term.correlation is None:
            return table.reshape(*table.shape[:-2], 1, -1)
        return table.swapaxes(-1, -2)

    def where_counted(self, values: Array) -> Array:
        return values if self.counted is None else values * self.counted

    def whiten(self, values: Array) -> Array:
        return values if self.term.correlation is None else self.whitening @ values

    def unwhiten(self, values: Array) -> Array:
        """Takes a derivative in the whitened errors to one in the standardised errors."""
        return values if self.term.correlation is None else self.whitening.T @ values

    @property
    def slots(self) -> IntArray:
        assert self.term.errors.slots is not None
        return self.arrange(self.term.errors.slots)

    @cached_property
    def gradient(self) -> Array:
        """Of the standardised errors, `(slot, member, block)`."""
        return self.arrange(self.term.errors.gradient) * self.scale

    @cached_property
    def hessian(self) -> Array | None:
        """Of the standardised errors, `(slot, slot, member, block)`."""
        hessian = self.term.errors.hessian
        return None if hessian is None else self.arrange(hessian) * self.scale

    def precision(self, curvature: Array | float) -> Array:
        """The second derivatives of J in the standardised errors, `(member, member, block)`."""
        if isinstance(curvature, float):
            return (curvature * self.whitening.T @ self.whitening)[:, :, None]
        return (self.whitening.T[:, None] * self.whitening.T) @ curvature

    def joint_hessian(self, exact: bool) -> Array:
        """`(slot, member, slot, member, block)`. If not `exact` it is the Gauss-Newton matrix, which is positive."""
        curvature = self.density.second if exact else self.positive_curvature
        weighted = self.gradient[:, :, None] * self.precision(curvature)
        hessian = weighted[:, :, None] * self.gradient
        if self.hessian is not None and (exact or self.term.distribution is as_given):
            np.einsum("aibin->abin", hessian)[...] += self.hessian * self.pull
        return hessian

    @property
    def positive_curvature(self) -> Array | float:
        curvature = self.density.second
        return curvature if isinstance(curvature, float) else np.maximum(curvature, _LEAST_CURVATURE)


def pairs_of(slots: IntArray) -> tuple[IntArray, IntArray]:
    """The row and the column of each element of a joint Hessian."""
    return slots[:, :, None, None], slots[None, None]


@dataclass(frozen=True)
class Scatter:
    """Where one term's slopes go. It is the same at all values of the unknowns."""

    covariance: IntArray
    """The position on the band of each pair of slots."""
    parameters: IntArray
    """The slots of the term's own parameters, rising."""
    slots: IntArray
    sd_slots: IntArray
    in_errors: Array
    """1 where a slot of the errors holds one of the parameters, `(parameter, slot, member, block)`."""
    in_sd: Array
    """The derivative of each log SD, `(parameter, member, block)`."""
    in_correlation: Array
    """1 where a parameter of the correlation is one of the parameters, `(parameter, its own)`."""
    parameter_columns: IntArray
    """Which slots of the errors ever hold a parameter."""


def scatter_of(blocks: Blocks, band: Band) -> Scatter:
    term = blocks.term
    slots = blocks.slots
    sd_slots = np.zeros((0, *slots.shape[1:]), dtype=np.int64)
    sd_slopes = np.zeros(sd_slots.shape)
    if term.log_sd is not None and term.log_sd.slots is not None:
        log_sd = term.log_sd + np.zeros(term.errors.value.shape)
        sd_slots, sd_slopes = blocks.arrange(log_sd.slots), blocks.arrange(log_sd.gradient)
    correlation_slots = sd_slots[:0, 0, 0] if term.correlation is None else term.correlation.slots

    columns = np.flatnonzero((slots >= band.size).any(axis=(1, 2)))
    used = np.unique(np.concatenate([slots[columns].ravel(), sd_slots.ravel(), correlation_slots]))
    parameters = used[used >= band.size]
    each = parameters[:, None, None, None]
    return Scatter(
        covariance=band.positions(*pairs_of(slots)),
        parameters=parameters,
        slots=slots,
        sd_slots=np.union1d(sd_slots, correlation_slots),
        in_errors=(slots[columns] == each) * 1.0,
        in_sd=((sd_slots == each) * sd_slopes).sum(axis=1),
        in_correlation=(parameters[:, None] == correlation_slots) * 1.0,
        parameter_columns=columns,
    )


@dataclass(frozen=True)
class Slopes:
    """One term's part in the derivatives of the likelihood. `parameter` runs over the term's own."""

    of_joint: Array
    """Of J in each slot, `(slot, member, block)`."""
    of_determinant: Array
    """Likewise of half the log determinant of the Hessian."""
    in_spread: Array
    """Of both together in each parameter, as far as it acts through SDs and correlation."""
    crossed: Array
    """Of `of_joint` in each parameter, `(parameter, slot, member, block)`."""
    pulled: Array
    """Of the pull of each error in each parameter, `(parameter, member, block)`."""
    curved: Array | float
    """What the errors' own curvature in the parameters adds to J's, `(parameter, parameter)`."""


def slopes_of(blocks: Blocks, scatter: Scatter, inverse: Array) -> Slopes:
    """`inverse` is the band of the inverse Hessian: the covariance of the states."""
    term, density = blocks.term, blocks.density
    gradient, hessian, pull, standardised = blocks.gradient, blocks.hessian, blocks.pull, blocks.standardised
    precision = blocks.precision(density.second)

    covariance = inverse.take(scatter.covariance)
    with_errors = np.einsum("aibjn,bjn->aijn", covariance, gradient)
    of_errors = np.einsum("ain,aijn->ijn", gradient, with_errors)

    # The derivative of half the log determinant: in the whitened errors, in the standardised ones, and in the slots.
    in_whitened = np.zeros_like(standardised)
    if not isinstance(density.third, float):
        in_whitened = 0.5 * density.third * np.einsum("ki,kj,ijn->kn", blocks.whitening, blocks.whitening, of_errors)
    bias = np.zeros_like(standardised)  # of each error, from its curvature
    if hessian is not None:
        bias = 0.5 * np.einsum("aibin,abin->in", covariance, hessian)
        in_whitened = in_whitened + density.second * blocks.whiten(bias)
    in_errors = blocks.unwhiten(in_whitened)
    of_determinant = in_errors * gradient
    if hessian is not None:
        of_determinant += np.einsum("ain,abin->bin", (with_errors * precision).sum(axis=2), hessian)
        of_determinant += 0.5 * pull * blocks.scale * blocks.arrange(term.errors.third)

    in_log_sd = -(precision * of_errors).sum(axis=1) - pull * (standardised + bias) - in_errors * standardised
    if term.normalised:
        in_log_sd = blocks.where_counted(in_log_sd + 1)
    in_spread = np.einsum("pin,in->p", scatter.in_sd, in_log_sd)

    # How the pull of each error changes with each parameter.
    moved = np.einsum("pain,ain->pin", scatter.in_errors, gradient[scatter.parameter_columns])
    moved = blocks.whiten(moved - scatter.in_sd * standardised)
    pulled = -scatter.in_sd * pull
    if term.correlation is not None:
        turned = np.einsum("pk,kij->pij", scatter.in_correlation, term.correlation.whitening_slopes)
        in_spread += np.einsum("pij,ij->p", turned, _in_whitening(blocks, of_errors, bias, in_whitened))
        moved = moved + turned @ standardised
        pulled += turned.swapaxes(1, 2) @ density.first
    pulled += blocks.unwhiten(density.second * moved)

    crossed = pulled[:, None] * gradient
    in_parameters: Array | float = 0.0
    if hessian is not None and scatter.parameter_columns.size:
        curved = np.einsum("pain,abin->pbin", scatter.in_errors, hessian[scatter.parameter_columns] * pull)
        crossed += curved
        in_parameters = np.einsum("pain,qain->pq", scatter.in_errors, curved[:, scatter.parameter_columns])
    return Slopes(pull * gradient, of_determinant, in_spread, crossed, pulled, in_parameters)


def _in_whitening(blocks: Blocks, of_errors: Array, bias: Array, in_whitened: Array) -> Array:
    """The derivative of J and half the log determinant in each element of the whitening matrix."""
    density, whitening = blocks.density, blocks.whitening
    if isinstance(density.second, float):
        spread = whitening @ of_errors.sum(axis=2)
    else:
        spread = np.einsum("kn,ki,ijn->kj", density.second, whitening, of_errors)
    years = blocks.whitened.shape[1] if blocks.counted is None else blocks.counted[0].sum()
    slopes = spread + (density.first + in_whitened) @ blocks.standardised.T + density.first @ bias.T
    return slopes - np.diag(years / whitening.diagonal())


def information_of(blocks: Blocks, slopes: Slopes) -> Array | float:
    """What the errors would tell of the parameters if the states were known, `(parameter, parameter)`."""
    if blocks.term.distribution is as_given:
        return slopes.curved
    pulled = slopes.pulled
    if blocks.term.correlation is not None:
        pulled = lapack.dtrtri(blocks.whitening, lower=1)[0].T @ pulled
    columns = (pulled / np.sqrt(blocks.positive_curvature)).reshape(len(pulled), blocks.whitened.size)
    return columns @ columns.T + slopes.curved
