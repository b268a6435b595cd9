"""The curvature of the likelihood in the parameters: the true Hessian, and a cheap likeness for the search."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from yearclass.models.arrays import Array, Mask
from yearclass.models.state_space.laplace import Point
from yearclass.models.state_space.number_terms import is_at_the_corner

_LEAST_SHARE = 0.2  # of the curvature along a step, that one update leaves
_STIFF = 1e5  # a curvature in the states, as an SD near 0 or a correlation near 1 gives


class Secant(NamedTuple):
    """A step, and the part of the gradient's change along it that the average information did not foresee."""

    step: Array
    unforeseen: Array


@dataclass(frozen=True)
class Curvature:
    """What a search has learned that the average information lacks."""

    secants: tuple[Secant, ...] = ()
    correction: Array | float = 0.0

    def at(self, point: Point) -> Array:
        """Each secant is a BFGS update, with Powell's damping to keep the matrix positive."""
        information = self._information(point)
        curvature = information
        for step, unforeseen in self.secants:
            change = information @ step + unforeseen
            foreseen = curvature @ step
            found, assumed = float(step @ change), float(step @ foreseen)
            if assumed <= 0:
                continue
            if found < _LEAST_SHARE * assumed:
                change = foreseen + (change - foreseen) * (1 - _LEAST_SHARE) * assumed / (assumed - found)
            curvature = (
                curvature + change[:, None] * (change / (step @ change)) - foreseen[:, None] * (foreseen / assumed)
            )
        return curvature

    def after_step(self, before: Point, after: Point) -> "Curvature":
        step = after.parameters - before.parameters
        information = (self._information(before) + self._information(after)) / 2
        unforeseen = after.slopes.gradient - before.slopes.gradient - information @ step
        return replace(self, secants=(*self.secants[-len(step) :], Secant(step, unforeseen)))

    def _information(self, point: Point) -> Array:
        """Negative curvature counts as positive."""
        information = point.slopes.average_information + self.correction
        if not lapack.dpotrf(information)[1]:
            return information
        values, directions = np.linalg.eigh(information)
        return (directions * np.abs(values)) @ directions.T


def true_curvature(point: Point, estimated: Mask, hessian: Array) -> Curvature:
    cells = np.ix_(estimated, estimated)
    correction = np.zeros_like(point.slopes.average_information)
    correction[cells] = np.nan_to_num(hessian - point.slopes.average_information[cells])
    return Curvature(correction=correction)


def hessian_at(point: Point, estimated: Mask) -> Array:
    """Differences of the exact gradient. The states move with each parameter as their mode does, to first order.

    Where the density is stiff, the little by which they miss their mode would swamp the differences.
    """
    is_stiff = point.hessian().max() > _STIFF
    if is_stiff:
        point = _at_its_mode(point)
    slopes = point.slopes
    # The flatter the likelihood is in a parameter, the longer the step that its curvature needs to show above rounding.
    lengths = np.clip(1e-4 / np.sqrt(np.abs(slopes.average_information.diagonal()[estimated])), 1e-6, 1e-3)
    if is_at_the_corner(point.stock):
        lengths /= 100
    columns = []
    for parameter, length in zip(np.flatnonzero(estimated), lengths, strict=True):
        step = np.zeros(len(estimated))
        step[parameter] = length
        moved = point.moved(slopes.of_mode @ step, step)
        if is_stiff:
            moved = _at_its_mode(moved)
        gradient = np.full(len(step), np.nan) if moved.factor is None else moved.slopes.gradient
        columns.append((gradient - slopes.gradient)[estimated] / length)
    # Each element is found twice, and the longer step counts for more.
    weighted = np.reshape(columns, (len(columns), len(columns))) * lengths[:, None] ** 2
    return (weighted + weighted.T) / np.add.outer(lengths**2, lengths**2)


def _at_its_mode(point: Point) -> Point:
    """Two Newton steps from very near it. No test of their gain can see so small a miss."""
    for _ in range(2):
        if point.factor is not None:
            nearer = point.moved(-point.factor.solve(point.state_gradient))
            point = point if nearer.factor is None else nearer
    return point
