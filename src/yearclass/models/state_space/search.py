"""The search for the parameters of greatest likelihood, and the Hessian there."""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, Mask
from yearclass.models.state_space.laplace import TIGHT, Point, find_mode
from yearclass.models.state_space.number_terms import is_at_the_corner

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


def minimise(point: Point, within: Range, tolerance: float, max_iterations: int) -> tuple[Point, int]:
    """From a mode to the point where no gradient exceeds `tolerance`, or as far as it gets. Also counts the steps.

    Steps are Newton's, within a trusted radius. The curvature is the average information, plus a correction that is
    learned from the gradients near the optimum.
    """
    radius = _FIRST_RADIUS
    correction = np.zeros_like(point.slopes.average_information)
    steps_near = 0
    for iteration in range(max_iterations):
        if within.largest_gradient(point) < tolerance or radius < _SMALLEST_RADIUS:
            return point, iteration
        if steps_near >= _PATIENCE:
            correction = _true_correction(point, within.estimated)
            steps_near = 0

        gradient = point.slopes.gradient
        free = within.free(point)
        curvature = point.slopes.average_information + correction
        step = np.zeros_like(gradient)
        step[free] = _trusted_step(gradient[free], curvature[np.ix_(free, free)], radius)
        step[free] = (np.clip(point.parameters + step, within.lowest, within.highest) - point.parameters)[free]
        expected = -0.5 * float(gradient @ step)
        length = float(np.linalg.norm(step))

        trial = find_mode(point.moved(point.slopes.of_mode @ step, step), _mode_tolerance(expected))
        gain = -np.inf if trial is None else point.negative_log_likelihood - trial.negative_log_likelihood
        steps_near += expected < _NEAR
        if trial is None or gain < -_NOISE or not np.isfinite(trial.slopes.gradient).all():
            radius = length / 4
            point = find_mode(point) or point
            continue
        if gain > expected / 2 or expected < _NOISE:
            radius = min(max(radius, 2 * length), _LARGEST_RADIUS)
        elif gain < expected / 4:
            radius = length / 2
        correction = _learn(correction, point, trial, step) if gain < _NEAR else np.zeros_like(correction)
        point = trial
    return point, max_iterations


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


def _true_correction(point: Point, estimated: Mask) -> Array:
    correction = np.zeros_like(point.slopes.average_information)
    cells = np.ix_(estimated, estimated)
    correction[cells] = np.nan_to_num(hessian_at(point, estimated) - point.slopes.average_information[cells])
    return correction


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


def _mode_tolerance(expected_gain: float) -> float:
    """The states need only be close enough to their mode to tell whether the step gained."""
    return min(max(1e-4 * expected_gain**2, TIGHT), 1e-3)
