"""Fits a model again after a year more of data, for simulations that do so many thousand times.

The search is that of `fit_model`, from last year's solution. It saves time in two ways: models with the same gaps share
their layout, and the last short step is taken without the gradient that would confirm it.
"""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.models.dynamics import next_numbers
from yearclass.models.state_space import search
from yearclass.models.state_space.curvature import Curvature
from yearclass.models.state_space.fit import StateSpaceFit, fit_model
from yearclass.models.state_space.laplace import Likelihood, Point, descend
from yearclass.models.state_space.layout import Layout
from yearclass.models.state_space.model import Model
from yearclass.models.state_space.parameters import observed
from yearclass.models.state_space.solution import population_of, range_of
from yearclass.models.state_space.start import warm_start

SURE_GAIN = 0.05  # in the log likelihood; docs/methods/closed-loop.md has what it costs in accuracy
_NEAR_THE_MODE = 0.3  # the squared Newton decrement in the states


@dataclass(frozen=True)
class Solution:
    """All that the next fit needs of this one."""

    layout: Layout
    unknowns: Array
    curvature: Curvature

    @classmethod
    def of(cls, fit: StateSpaceFit) -> Self:
        return cls(fit.mode.layout, fit.mode.unknowns, fit._for_a_refit)

    @property
    def population(self) -> Population:
        return population_of(self.layout, self.unknowns)


@dataclass
class _Frame:
    layout: Layout
    within: search.Range
    likelihood: Likelihood | None = None


@dataclass(frozen=True)
class Updater:
    """It serves models that differ only in their observations and closed years."""

    max_iterations: int
    sure_gain: float = SURE_GAIN
    _frames: dict[bytes, _Frame] = field(default_factory=dict)

    def solve(self, model: Model, earlier: Solution) -> Solution | None:
        """From the `earlier` solution, and afresh if that fails. None if neither gives a sound fit."""
        with np.errstate(all="ignore"):
            solution = self._from_earlier(model, earlier)
        if solution is not None:
            return solution
        fit = fit_model(model, standard_errors=False, max_iterations=self.max_iterations)
        return Solution.of(fit) if fit.converged and _is_sound(fit) else None

    def _from_earlier(self, model: Model, earlier: Solution) -> Solution | None:
        frame = self._frame(model)
        layout = frame.layout.observing(model)
        start = Point(layout, _carried_on(layout, earlier), frame.likelihood)
        frame.likelihood = start.likelihood
        mode, is_mode = descend(start, _NEAR_THE_MODE)
        if not is_mode or not np.isfinite(mode.slopes.gradient).all():
            return None
        curvature = earlier.curvature if earlier.layout.parameters == layout.parameters else Curvature()
        found = search.minimise(
            mode, frame.within, curvature, self.max_iterations, search.LARGEST_GRADIENT, self.sure_gain
        )
        point, step = found.point, found.last_step
        if step is None:
            if not frame.within.largest_gradient(point) < search.LARGEST_GRADIENT:
                return None
            step = np.zeros(len(point.parameters))
        if not _is_sound(StateSpaceFit(point)):
            return None
        states = point.states + point.slopes.to_mode_after(step)
        return Solution(layout, np.concatenate([states, point.parameters + step, [0.0]]), found.curvature)

    def _frame(self, model: Model) -> _Frame:
        gaps = b"".join(observed(fleet).tobytes() for fleet in model.fleets)
        if gaps not in self._frames:
            layout = Layout(model)
            self._frames[gaps] = _Frame(layout, range_of(layout))
        return self._frames[gaps]


def _is_sound(fit: StateSpaceFit) -> bool:
    """As the real assessment is judged: the data tell the numbers, and the catches are not followed exactly."""
    is_finite = np.isfinite(fit.population.numbers).all()
    return bool(is_finite and not fit.undetermined.any() and not fit.is_exact(fit.model.fleets[0]))


def _carried_on(layout: Layout, earlier: Solution) -> Array:
    """The earlier unknowns, with their survivors in the new years."""
    model = layout.model
    unknowns = warm_start(layout, earlier.layout, earlier.unknowns)
    z = population_of(layout, unknowns).f + model.biology.natural_mortality
    for year in range(earlier.layout.model.year_count, model.year_count):
        numbers = np.exp(unknowns[layout.log_numbers[year - 1]])
        following = next_numbers(numbers, z[year - 1], numbers[0], plus_group=model.plus_group)
        unknowns[layout.log_numbers[year]] = np.log(following)
    return unknowns
