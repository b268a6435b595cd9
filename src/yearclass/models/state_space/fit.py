"""Fits the state-space model."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypedDict, Unpack

import numpy as np

from yearclass.models.arrays import Array
from yearclass.models.cohort import Population
from yearclass.models.state_space import search
from yearclass.models.state_space.curvature import Curvature
from yearclass.models.state_space.laplace import TIGHT, Point, descend
from yearclass.models.state_space.layout import SHARP, Layout
from yearclass.models.state_space.model import Model, Parameter
from yearclass.models.state_space.parameters import (
    parameters_of,
    youngest_ages_of_states,
)
from yearclass.models.state_space.search import LARGEST_GRADIENT
from yearclass.models.state_space.solution import BREAK_POINT, StateSpaceFit, range_of
from yearclass.models.state_space.start import rough_start, warm_start, with_missing_predicted

__all__ = ["LARGEST_GRADIENT", "StateSpaceFit", "fit_at", "fit_model", "parameters_of"]

_MOST_ITERATIONS = 200


class _Options(TypedDict, total=False):
    standard_errors: bool
    max_iterations: int
    tolerance: float


def fit_model(
    model: Model,
    start: StateSpaceFit | None = None,
    *,
    standard_errors: bool = True,
    max_iterations: int = _MOST_ITERATIONS,
    tolerance: float = LARGEST_GRADIENT,
) -> StateSpaceFit:
    """The parameters of greatest likelihood, and the states' mode there. A bad fit raises no error: see `converged`.

    `start` is a fit of a like model with the same first year, from which the search is quicker. Without
    `standard_errors` the Hessian is not checked, and is worked out only if the covariance is asked for. `tolerance`
    is the largest gradient of a converged fit. A simulation with many refits can raise it.
    """
    options = _Options(standard_errors=standard_errors, max_iterations=max_iterations, tolerance=tolerance)
    layout = Layout(model)
    with np.errstate(all="ignore"):
        unknowns = rough_start(layout) if start is None else warm_start(layout, start._layout, start.mode.unknowns)
    fit = fit_from(layout, unknowns, start, **options)
    stalled = fit.largest_gradient >= tolerance
    if start is not None:
        return fit_model(model, **options) if stalled else fit
    if model.numbers.recruitment == "hockey_stick" and (stalled or BREAK_POINT not in model.fixed):
        # The likelihood has a step at each year's SSB, on which a search can stick. A rounder corner has none.
        for rounding in (0.1, 0.02, SHARP):
            layout = Layout(model, rounding)
            other = fit_from(layout, unknowns, **options)
            unknowns = other.mode.unknowns
        return min(fit, other, key=lambda each: (not each.converged, round(each.negative_log_likelihood, 4)))
    return fit


def fit_from(
    layout: Layout, unknowns: Array, earlier: StateSpaceFit | None = None, **options: Unpack[_Options]
) -> StateSpaceFit:
    fit = _searched(layout, unknowns, earlier, **options)
    if earlier is not None or not fit.undetermined[0].any():
        return fit
    # An old age that is not observed in the first year is known only through next year's plus group. Far from the
    # optimum its numbers can slide to zero, so they are held until the search has come near it.
    anchored = Layout(layout.model, layout.rounding, anchor=unknowns[layout.log_numbers[:1]])
    near = _searched(anchored, unknowns, None, **options)
    if not near.converged:
        return fit
    released = _searched(layout, near.mode.unknowns, near, **options)
    return released if released.converged else fit


def _searched(
    layout: Layout,
    unknowns: Array,
    earlier: StateSpaceFit | None,
    *,
    standard_errors: bool = False,
    max_iterations: int = _MOST_ITERATIONS,
    tolerance: float = LARGEST_GRADIENT,
) -> StateSpaceFit:
    with np.errstate(all="ignore"):
        mode, is_mode = descend(Point(layout, unknowns), 1e-2)
        if not is_mode or not np.isfinite(mode.slopes.gradient).all():
            return _failed(mode, standard_errors)
        curvature = Curvature()
        if earlier is not None and earlier._layout.parameters == layout.parameters:
            curvature = earlier._for_a_refit
        within = range_of(layout)
        point, iterations, curvature, _ = search.minimise(mode, within, curvature, max_iterations, tolerance)
        while earlier is None and iterations < max_iterations:
            better = search.off_the_plateau(point, within, mode.parameters)
            if better is None:
                break
            left = max_iterations - iterations - 1
            point, more, curvature, _ = search.minimise(better, within, Curvature(), left, tolerance)
            iterations += more + 1
        return StateSpaceFit(point, iterations, standard_errors, _learned=curvature, _tolerance=tolerance)


def fit_at(
    model: Model, parameters: Mapping[Parameter, float], covariance: Array | None = None, near: Population | None = None
) -> StateSpaceFit:
    """The states' mode at given parameters, such as those saved from a fit. `covariance` is of the estimated ones.

    There may be several modes. `near` gives N and F, in every model year, from which to seek one.
    """
    layout = Layout(replace(model, start=parameters))
    with np.errstate(all="ignore"):
        unknowns = rough_start(layout)
        layout.model = model
        if near is not None:
            unknowns[layout.log_numbers] = np.log(near.numbers)
            unknowns[layout.f_states] = np.log(near.f[:, youngest_ages_of_states(model)])
            unknowns = with_missing_predicted(layout, unknowns)
        mode, is_mode = descend(Point(layout, unknowns), TIGHT)
        return StateSpaceFit(mode, _covariance=covariance) if is_mode else _failed(mode, False)


def _failed(point: Point, checks_hessian: bool) -> StateSpaceFit:
    point.factor = None
    return StateSpaceFit(point, 0, checks_hessian)
