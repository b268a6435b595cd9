"""Fits the state-space model, and says whether the fit can be trusted."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypedDict, Unpack

import numpy as np
from scipy import special

from yearclass.models.arrays import Array, Mask
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology
from yearclass.models.state_space import search
from yearclass.models.state_space.curvature import Curvature, hessian_at, true_curvature
from yearclass.models.state_space.laplace import TIGHT, Point, descend, positive_factor
from yearclass.models.state_space.layout import LATER_YEARS, SHARP, Layout
from yearclass.models.state_space.model import UNUSED, Fleet, Model, Modelled, Parameter
from yearclass.models.state_space.number_terms import is_at_the_corner
from yearclass.models.state_space.parameters import (
    bounds_of,
    linked_sd_keys,
    observed,
    parameters_of,
    youngest_ages_of_states,
)
from yearclass.models.state_space.search import LARGEST_GRADIENT
from yearclass.models.state_space.start import rough_start, warm_start, with_missing_predicted

__all__ = ["LARGEST_GRADIENT", "StateSpaceFit", "fit_at", "fit_model", "parameters_of"]

_MOST_ITERATIONS = 200
_NEGATIVE = -1e-3  # a curvature that rounding cannot explain
_BREAK_POINT = Parameter("rec_pars", 1)  # of a hockey stick
_NO_ERROR = 0.005  # an SD of log observations that no sampling gives


@dataclass(frozen=True, eq=False)
class StateSpaceFit:
    """Tables are `(year, age)`, in all the model's years. Look at `converged` before using them."""

    mode: Point = field(repr=False)
    """Internal, as is `mode_slopes`."""
    iterations: int = 0
    _checks_hessian: bool = False
    _covariance: Array | None = field(default=None, repr=False)
    _learned: Curvature = field(default=Curvature(), repr=False)
    _tolerance: float = LARGEST_GRADIENT

    @property
    def _layout(self) -> Layout:
        return self.mode.layout

    @cached_property
    def _range(self) -> search.Range:
        return _range_of(self._layout)

    @property
    def model(self) -> Model:
        return self._layout.model

    @property
    def parameters(self) -> dict[Parameter, float]:
        """The fixed ones too."""
        return dict(zip(self._layout.parameters, self.mode.parameters.tolist(), strict=True))

    @property
    def estimated(self) -> tuple[Parameter, ...]:
        return tuple(parameter for parameter in self._layout.parameters if parameter not in self.model.fixed)

    @property
    def negative_log_likelihood(self) -> float:
        """Infinite if the states have no mode even at the start."""
        return self.mode.negative_log_likelihood

    @cached_property
    def largest_gradient(self) -> float:
        if not np.isfinite(self.negative_log_likelihood):
            return np.inf
        with np.errstate(all="ignore"):
            return self._range.largest_gradient(self.mode)

    @property
    def converged(self) -> bool:
        if self.largest_gradient >= self._tolerance or self.undetermined.any():
            return False
        return self.hessian_is_positive is not False

    @cached_property
    def undetermined(self) -> Mask:
        """The numbers, `(year, age)`, that the data say next to nothing about, even at known parameters."""
        slots = self._layout.log_numbers
        with np.errstate(all="ignore"):
            factor = self.mode.factor or positive_factor(self.mode)
        if factor is None:
            return np.zeros(slots.shape, dtype=bool)
        return factor.inverse[factor.band.positions(slots, slots)] > 1 / search.FLAT

    @cached_property
    def hessian_is_positive(self) -> bool | None:
        """None if it was not worked out. The likelihood may be flat in a direction that leaves the stock as it is."""
        if not self._checks_hessian:
            return None
        if self._curvatures is None:
            return False
        values, directions = self._curvatures
        flat = values < search.FLAT
        moves = self.mode_slopes[self._layout.log_numbers.ravel()] @ directions[:, flat]
        variances = (moves**2 / _floored(values[flat])).sum(axis=1)
        return bool(values.min(initial=0) > _NEGATIVE and variances.max() < 1)

    @cached_property
    def covariance(self) -> Array:
        """Of the `estimated` parameters: the inverse of the Hessian. NaN if there is none."""
        if self._covariance is not None:
            return self._covariance
        if self._curvatures is None:
            return np.full((len(self.estimated), len(self.estimated)), np.nan)
        values, directions = self._curvatures
        return (directions / _floored(values)) @ directions.T

    @property
    def at_bound(self) -> tuple[Parameter, ...]:
        """Those that ran to a bound, or to where the likelihood is flat, as an SD does that goes to zero.

        A hockey stick's break point that came to rest on one year's SSB is among them: its standard error is not valid.
        """
        variances = self.covariance.diagonal() if self._has_errors else np.zeros(len(self.estimated))
        values = self.parameters
        found = []
        for parameter, variance in zip(self.estimated, variances, strict=True):
            lowest, highest = bounds_of(parameter, self.model)
            cornered = parameter == _BREAK_POINT and is_at_the_corner(self.mode.stock)
            if variance > 1 / search.FLAT or not lowest < values[parameter] < highest or cornered:
                found.append(parameter)
        return tuple(found)

    @property
    def exact_fleets(self) -> tuple[int, ...]:
        """Those that the fit passes through: an estimated SD went to zero for most of their observations."""
        return tuple(number for number, fleet in enumerate(self.model.fleets) if self._is_exact(fleet))

    @cached_property
    def population(self) -> Population:
        return population_of(self._layout, self.mode.unknowns)

    @cached_property
    def biology(self) -> Biology:
        """The model's, with each modelled table replaced by its estimate."""
        return biology_of(self._layout, self.mode.unknowns)

    @property
    def later_biology(self) -> dict[Modelled, Array]:
        """Each modelled table in the ten years after its last."""
        processes = self._layout.processes.items()
        return {table: _unlinked(table, self.mode.unknowns[slots[-LATER_YEARS:]]) for table, slots in processes}

    @property
    def mode_slopes(self) -> Array:
        """`(state, estimated parameter)`."""
        with np.errstate(all="ignore"):
            return self.mode.slopes.of_mode[:, self._range.estimated]

    @property
    def _has_errors(self) -> bool:
        return self._checks_hessian or self._covariance is not None

    @cached_property
    def _for_a_refit(self) -> Curvature:
        """What is known of the curvature here saves a search that starts here some steps."""
        if not self._has_errors or not np.isfinite(self.covariance).all():
            return self._learned
        hessian = np.asarray(np.linalg.pinv(self.covariance, hermitian=True), dtype=float)
        return true_curvature(self.mode, self._range.estimated, hessian)

    @cached_property
    def _curvatures(self) -> tuple[Array, Array] | None:
        """The Hessian's eigenvalues and eigenvectors."""
        if not np.isfinite(self.largest_gradient):
            return None
        with np.errstate(all="ignore"):
            hessian = hessian_at(self.mode, self._range.estimated)
        return np.linalg.eigh(hessian) if np.isfinite(hessian).all() else None

    def _is_exact(self, fleet: Fleet) -> bool:
        if linked_sd_keys(fleet):
            return False
        values = self.parameters
        sds = [Parameter("logSdLogObs", key) for key in fleet.sd_keys.tolist()]
        vanished = np.array([sd in self.estimated and values[sd] < np.log(_NO_ERROR) for sd in sds])
        seen = observed(fleet)
        return bool((seen & vanished).sum() > seen.sum() / 2)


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
    if model.numbers.recruitment == "hockey_stick" and (stalled or _BREAK_POINT not in model.fixed):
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
        within = _range_of(layout)
        point, iterations, curvature = search.minimise(mode, within, curvature, max_iterations, tolerance)
        while earlier is None and iterations < max_iterations:
            better = search.off_the_plateau(point, within, mode.parameters)
            if better is None:
                break
            left = max_iterations - iterations - 1
            point, more, curvature = search.minimise(better, within, Curvature(), left, tolerance)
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


def population_of(layout: Layout, unknowns: Array) -> Population:
    """`unknowns` may have leading axes."""
    f = np.exp(unknowns[..., layout.log_f]) * (layout.model.fishing.state_keys != UNUSED)
    return Population(np.exp(unknowns[..., layout.log_numbers]), f)


def biology_of(layout: Layout, unknowns: Array) -> Biology:
    years = np.arange(layout.model.year_count)
    tables: dict[str, Array] = {}
    for table, slots in layout.processes.items():
        rows = years - layout.year_of_state[slots[0, 0]]
        values = _unlinked(table, unknowns[..., slots.take(rows, axis=0, mode="clip")])
        covered = (rows >= 0) & (rows < len(slots))
        tables[table] = np.where(covered[:, None], values, np.nan)
    return replace(layout.model.biology, **tables)


def _failed(point: Point, checks_hessian: bool) -> StateSpaceFit:
    point.factor = None
    return StateSpaceFit(point, 0, checks_hessian)


def _unlinked(table: Modelled, states: Array) -> Array:
    return special.expit(states) if table == "maturity" else np.exp(states)


def _range_of(layout: Layout) -> search.Range:
    estimated = np.array([parameter not in layout.model.fixed for parameter in layout.parameters])
    lowest, highest = np.transpose([bounds_of(parameter, layout.model) for parameter in layout.parameters])
    return search.Range(estimated, lowest, highest)


def _floored(curvatures: Array) -> Array:
    """A flat direction's curvature is lost in rounding, and may even be negative."""
    return np.maximum(np.abs(curvatures), 1e-8)
