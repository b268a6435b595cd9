"""The search for the parameters of greatest likelihood."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from yearclass.models.arrays import Array, Mask
from yearclass.models.state_space.curvature import Curvature, hessian_at, true_curvature
from yearclass.models.state_space.laplace import TIGHT, Point, find_mode

FLAT = 0.01  # a curvature of the likelihood that leaves a standard error of 10
LARGEST_GRADIENT = 1e-4  # of a converged fit, as in SAM
_FIRST_RADIUS = 2.0  # the length of the longest step, on the parameters' own scales
_LARGEST_RADIUS = 4.0
_SMALLEST_RADIUS = 1e-9
_NEAR = 0.5  # a step that gains less than this is near enough to the optimum to learn its curvature from
_SURE_LENGTH = 0.5  # along a longer step the mode does not move in a straight line
_PATIENCE = 25  # steps, before the true Hessian is worth its cost
_STEPS_PER_HESSIAN = 12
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
    curvature: Curvature
    last_step: Array | None = None
    """In the parameters. It leads from `point` to the optimum, and is too short to need checking."""


def minimise(
    point: Point, within: Range, curvature: Curvature, max_iterations: int, tolerance: float, sure_gain: float = 0.0
) -> Found:
    """From a mode to the point where the gradient vanishes, or as far as it gets, by Newton's steps within a radius.

    It stops before a short step that promises less than `sure_gain`, and hands that back.
    """
    radius = _FIRST_RADIUS
    aim = tolerance / 2  # so that the parameters still pass after they are rounded and saved
    for iteration in range(max_iterations):
        if within.largest_gradient(point) < aim:
            point = find_mode(point, TIGHT if tolerance <= LARGEST_GRADIENT else 1e-3 * tolerance**2) or point
        if within.largest_gradient(point) < aim or radius < _SMALLEST_RADIUS:
            return Found(point, iteration, curvature)
        if iteration in range(_PATIENCE, max_iterations, _STEPS_PER_HESSIAN):
            curvature = true_curvature(point, within.estimated, hessian_at(point, within.estimated))

        step = _step_from(point, within, curvature.at(point), radius)
        expected = -0.5 * float(point.slopes.gradient @ step)
        length = float(np.linalg.norm(step))
        if 0 <= expected < sure_gain and length < min(_SURE_LENGTH, radius / 2):
            return Found(point, iteration, curvature, step)
        trial = find_mode(point.moved(point.slopes.to_mode_after(step), step), _slack(expected))
        gain = _value_at(point) - _value_at(trial)
        if expected > _NEAR:
            curvature = replace(curvature, secants=())
        elif trial is not None and np.isfinite(gain) and within.largest_gradient(trial) >= aim:
            curvature = curvature.after_step(point, trial)

        if trial is None or not gain > -_NOISE:
            radius = length / 3
            point = find_mode(point) or point
            continue
        if gain > expected / 2 or expected < _NOISE:
            radius = min(max(radius, 2 * length), _LARGEST_RADIUS)
        elif gain < expected / 4:
            radius = length / 2
        point = trial
    return Found(find_mode(point) or point, max_iterations, curvature)


def off_the_plateau(point: Point, within: Range, start: Array) -> Point | None:
    """A better point, if a parameter has overshot to where the likelihood is flat, as for an SD near zero.

    The gradient vanishes there whether or not it is the optimum. So each such parameter is tried nearer its `start`.
    """
    flat = within.estimated & (np.abs(point.slopes.average_information.diagonal()) < FLAT)
    best, to_beat = None, point.negative_log_likelihood - 100 * _NOISE
    for parameter in np.flatnonzero(flat):
        step = np.where(np.arange(len(start)) == parameter, start - point.parameters, 0.0) / 5
        trial: Point | None = point
        for _ in range(4):
            trial = trial and find_mode(trial.moved(0.0, step), 1e-12)
            if trial is not None and trial.negative_log_likelihood < to_beat:
                best, to_beat = trial, trial.negative_log_likelihood
    return best


def _value_at(point: Point | None) -> float:
    """The negative log likelihood. It is infinite where the search could not go on."""
    if point is None or not np.isfinite(point.slopes.gradient).all():
        return np.inf
    return point.negative_log_likelihood + point.slopes.change_at_mode


def _step_from(point: Point, within: Range, curvature: Array, radius: float) -> Array:
    gradient = point.slopes.gradient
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


def _slack(expected_gain: float) -> float:
    """The states need only be close enough to their mode to tell whether the step gained."""
    return min(max(0.02 * expected_gain, TIGHT), 0.1)
