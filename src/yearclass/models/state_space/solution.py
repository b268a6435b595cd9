"""What a search found, and whether it can be trusted."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy import special

from yearclass.models.arrays import Array, Mask
from yearclass.models.cohort import Population
from yearclass.models.dynamics import Biology
from yearclass.models.state_space import search
from yearclass.models.state_space.curvature import Curvature, hessian_at, true_curvature
from yearclass.models.state_space.laplace import Point, positive_factor
from yearclass.models.state_space.layout import LATER_YEARS, Layout
from yearclass.models.state_space.model import UNUSED, Fleet, Model, Modelled, Parameter
from yearclass.models.state_space.number_terms import is_at_the_corner
from yearclass.models.state_space.parameters import (
    bounds_of,
    linked_sd_keys,
    observed,
)
from yearclass.models.state_space.search import LARGEST_GRADIENT

_NEGATIVE = -1e-3  # a curvature that rounding cannot explain
BREAK_POINT = Parameter("rec_pars", 1)  # of a hockey stick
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
        return range_of(self._layout)

    @property
    def model(self) -> Model:
        return self._layout.model

    @property
    def parameters(self) -> dict[Parameter, float]:
        """The fixed ones too."""
        return dict(zip(self._layout.parameters, self.mode.parameters.tolist(), strict=True))

    @cached_property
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
            cornered = parameter == BREAK_POINT and is_at_the_corner(self.mode.stock)
            if variance > 1 / search.FLAT or not lowest < values[parameter] < highest or cornered:
                found.append(parameter)
        return tuple(found)

    @property
    def exact_fleets(self) -> tuple[int, ...]:
        """Those that the fit passes through: an estimated SD went to zero for most of their observations."""
        return tuple(number for number, fleet in enumerate(self.model.fleets) if self.is_exact(fleet))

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

    def is_exact(self, fleet: Fleet) -> bool:
        if linked_sd_keys(fleet):
            return False
        values = self.parameters
        sds = [Parameter("logSdLogObs", key) for key in fleet.sd_keys.tolist()]
        vanished = np.array([sd in self.estimated and values[sd] < np.log(_NO_ERROR) for sd in sds])
        seen = observed(fleet)
        return bool((seen & vanished).sum() > seen.sum() / 2)


def population_of(layout: Layout, unknowns: Array) -> Population:
    """`unknowns` may have leading axes."""
    fishing = layout.model.fishing
    f = np.exp(unknowns[..., layout.log_f]) * (fishing.state_keys != UNUSED)
    if fishing.closed is not None:
        f = f * ~fishing.closed[:, None]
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


def _unlinked(table: Modelled, states: Array) -> Array:
    return special.expit(states) if table == "maturity" else np.exp(states)


def range_of(layout: Layout) -> search.Range:
    estimated = np.array([parameter not in layout.model.fixed for parameter in layout.parameters])
    lowest, highest = np.transpose([bounds_of(parameter, layout.model) for parameter in layout.parameters])
    return search.Range(estimated, lowest, highest)


def _floored(curvatures: Array) -> Array:
    """A flat direction's curvature is lost in rounding, and may even be negative."""
    return np.maximum(np.abs(curvatures), 1e-8)
