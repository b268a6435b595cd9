"""The search for the parameters of greatest likelihood, and the Hessian there."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from yearclass.models.arrays import Array, Mask
from yearclass.models.state_space.laplace import TIGHT, Point, find_mode
from yearclass.models.state_space.number_terms import is_at_the_corner

_AIM = 5e-5  # for the largest gradient
_FIRST_RADIUS = 2.0  # the length of the longest step, on the parameters' own scales
_LARGEST_RADIUS = 4.0
_SMALLEST_RADIUS = 1e-9
_NEAR = 0.5  # a step that gains less than this is near enough to the optimum to learn its curvature from
_PATIENCE = 12  # such steps, before the true Hessian is worth its cost
_NOISE = 1e-7  # in the likelihood, from rounding


@dataclass(frozen=True)
class Range:
    """Which parameters are estimated, and between which bounds."""

    estimated: Mask
    lowest: Array
    highest: Array

    def free(self, point: Point) -> Mask:
        """Those that are not pressed against a bound."""
        gradient = point.slopes.gradient
        held_below = (point.parameters <= self.lowest) & (gradient > 0)
        held_above = (point.parameters >= self.highest) & (gradient < 0)
        return self.estimated & ~held_below & ~held_above

    def largest_gradient(self, point: Point) -> float:
        return float(np.abs(point.slopes.gradient[self.free(point)]).max(initial=0))


class Found(NamedTuple):
    point: Point
    iterations: int
    correction: Array
    """What was learned that the average information lacks of the Hessian."""


def minimise(point: Point, within: Range, correction: Array, max_iterations: int) -> Found:
    """From a mode to the point where the gradient vanishes, or as far as it gets.

    Steps are Newton's, within a trusted radius. The curvature is the average information, plus a correction that is
    learned from the gradients near the optimum.
    """
    radius = _FIRST_RADIUS
    steps_near = 0
    for iteration in range(max_iterations):
        if within.largest_gradient(point) < _AIM:
            point = find_mode(point) or point
        if within.largest_gradient(point) < _AIM or radius < _SMALLEST_RADIUS:
            return Found(point, iteration, correction)
        if steps_near >= _PATIENCE:
            correction = correction_from(hessian_at(point, within.estimated), point, within.estimated)
            steps_near = 0

        step = _step_from(point, within, correction, radius)
        expected = -0.5 * float(point.slopes.gradient @ step)
        length = float(np.linalg.norm(step))
        trial = find_mode(point.moved(point.slopes.to_mode + point.slopes.of_mode @ step, step), _slack(expected))
        gain = _value_at(point) - _value_at(trial)
        steps_near += expected < _NEAR
        if trial is None or not gain > -_NOISE:
            radius = length / 4
            point = find_mode(point) or point
            continue
        if gain > expected / 2 or expected < _NOISE:
            radius = min(max(radius, 2 * length), _LARGEST_RADIUS)
        elif gain < expected / 4:
            radius = length / 2
        correction = _learn(correction, point, trial, step) if gain < _NEAR else np.zeros_like(correction)
        point = trial
    return Found(find_mode(point) or point, max_iterations, correction)


def hessian_at(point: Point, estimated: Mask) -> Array:
    """Differences of the exact gradient. The states move with each parameter as their mode does, so none is sought."""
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
        gradient = np.full(len(step), np.nan) if moved.factor is None else moved.slopes.gradient
        columns.append((gradient - slopes.gradient)[estimated] / length)
    # Each element is found twice, and the longer step counts for more.
    weighted = np.reshape(columns, (len(columns), len(columns))) * lengths[:, None] ** 2
    return (weighted + weighted.T) / np.add.outer(lengths**2, lengths**2)


def correction_from(hessian: Array, point: Point, estimated: Mask) -> Array:
    correction = np.zeros_like(point.slopes.average_information)
    cells = np.ix_(estimated, estimated)
    correction[cells] = np.nan_to_num(hessian - point.slopes.average_information[cells])
    return correction


def _value_at(point: Point | None) -> float:
    """The negative log likelihood. It is infinite where the search could not go on."""
    if point is None or not np.isfinite(point.slopes.gradient).all():
        return np.inf
    return point.negative_log_likelihood + point.slopes.change_at_mode


def _step_from(point: Point, within: Range, correction: Array, radius: float) -> Array:
    gradient = point.slopes.gradient
    curvature = point.slopes.average_information + correction
    free = within.free(point)
    step = np.zeros_like(gradient)
    step[free] = _trusted_step(gradient[free], curvature[free][:, free], radius)
    return np.where(free, np.clip(point.parameters + step, within.lowest, within.highest) - point.parameters, 0.0)


def _trusted_step(gradient: Array, curvature: Array, radius: float) -> Array:
    """Newton's step, damped as little as keeps it within the radius. Negative curvature counts as positive."""
    values, directions = np.linalg.eigh(curvature)
    values = np.abs(values) + 1e-12
    slopes = directions.T @ gradient
    damping = 0.0
    while (length := np.linalg.norm(step := slopes / (values + damping))) > 1.05 * radius:
        damping += (length / radius - 1) * length**2 / (step**2 / (values + damping)).sum()  # Moré and Sorensen
    return -directions @ step


def _learn(correction: Array, before: Point, after: Point, step: Array) -> Array:
    """The symmetric rank-one update, which makes the curvature agree with the last change of the gradient."""
    information = (before.slopes.average_information + after.slopes.average_information) / 2
    unexplained = after.slopes.gradient - before.slopes.gradient - (information + correction) @ step
    along = float(unexplained @ step)
    if abs(along) <= 1e-3 * np.linalg.norm(unexplained) * np.linalg.norm(step):
        return correction
    return correction + np.outer(unexplained, unexplained) / along


def _slack(expected_gain: float) -> float:
    """The states need only be close enough to their mode to tell whether the step gained."""
    return min(max(0.02 * expected_gain, TIGHT), 0.1)
