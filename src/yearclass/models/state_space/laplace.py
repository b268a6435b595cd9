"""The likelihood of the parameters, with the states integrated out by the Laplace approximation, and its gradient."""

from functools import cached_property

import numpy as np

from yearclass.models.arrays import Array, IntArray, Mask
from yearclass.models.state_space.banded import Band, Factor
from yearclass.models.state_space.biology_terms import biology_terms
from yearclass.models.state_space.blocks import Blocks, Scatter, information_of, pairs_of, scatter_of, slopes_of
from yearclass.models.state_space.fishing_terms import fishing_terms
from yearclass.models.state_space.layout import Layout
from yearclass.models.state_space.number_terms import number_terms
from yearclass.models.state_space.observation_terms import observation_terms
from yearclass.models.state_space.stock import Stock
from yearclass.models.state_space.terms import HALF_LOG_TWO_PI, Term

TIGHT = 1e-16  # the squared Newton decrement at which the states are at their mode, to rounding
_MOST_NEWTON_STEPS = 200
_MOST_HALVINGS = 30
_SHORT_STEP = 0.1
_SURE_STEP = 1e-6  # below this decrement, rounding in J could refuse a good step


def terms_of(stock: Stock) -> list[Term]:
    """The whole model. A new option is a new term here."""
    terms = process_terms(stock)
    for observations in stock.layout.observations:
        terms += observation_terms(stock, observations)
    return terms


def process_terms(stock: Stock) -> list[Term]:
    """All but those of the catch and the indices."""
    terms = fishing_terms(stock) + number_terms(stock)
    for table in stock.model.processes:
        terms += biology_terms(stock, table)
    return terms


class Likelihood:
    """What stays the same for one model, whatever values it observes: where each term's derivatives go."""

    def __init__(self, layout: Layout, blocks: list[Blocks]) -> None:
        self._nothing = layout.nothing
        count = layout.state_count
        slots = [each.slots for each in blocks]
        widest_year = int(np.bincount(layout.year_of_state).max())
        self.band = Band(count, max(widest_year, *(_reach(each, count) for each in slots)))
        self.slots = np.concatenate([each.ravel() for each in slots])
        self.pairs = np.concatenate([self.band.lower_positions(*pairs_of(each)).ravel() for each in slots])
        self._scatters: list[Scatter] = []

    def scatters(self, blocks: list[Blocks]) -> list[Scatter]:
        if not self._scatters:
            self._scatters = [scatter_of(each, self.band) for each in blocks]
        return self._scatters

    @cached_property
    def crossed_positions(self) -> IntArray:
        """In a table of the parameters by all unknowns."""
        length = self._nothing + 1
        rows = [(each.parameters - self.band.size)[:, None, None, None] for each in self._scatters]
        return np.concatenate(
            [(row * length + each.slots).ravel() for row, each in zip(rows, self._scatters, strict=True)]
        )

    @cached_property
    def spreads(self) -> Mask:
        """Which parameters are those of SDs and correlations."""
        slots = np.concatenate([each.sd_slots for each in self._scatters])
        return np.isin(np.arange(self.band.size, self._nothing), slots)


class Point:
    """The joint density at given states and parameters. At the states' mode it gives the likelihood."""

    def __init__(self, layout: Layout, unknowns: Array, likelihood: Likelihood | None = None) -> None:
        self.layout = layout
        self.unknowns = unknowns
        self.stock = Stock(layout, unknowns)
        blocks = _blocks_at(self.stock)
        self.joint = sum(each.value for each in blocks)
        self._blocks = [each for each in blocks if each.term.errors.slots is not None]
        self.likelihood = likelihood or Likelihood(layout, self._blocks)

    @property
    def states(self) -> Array:
        return self.unknowns[: self.likelihood.band.size]

    @property
    def parameters(self) -> Array:
        return self.unknowns[self.likelihood.band.size : -1]

    def moved(self, states: Array | float, parameters: Array | float = 0.0) -> "Point":
        unknowns = np.concatenate([self.states + states, self.parameters + parameters, [0.0]])
        return Point(self.layout, unknowns, self.likelihood)

    @property
    def state_gradient(self) -> Array:
        slopes = np.concatenate([(each.pull * each.gradient).ravel() for each in self._blocks])
        return np.asarray(np.bincount(self.likelihood.slots, slopes)[: len(self.states)], dtype=float)

    def hessian(self, exact: bool = True) -> Array:
        values = np.concatenate([each.joint_hessian(exact).ravel() for each in self._blocks])
        return self.likelihood.band.assemble(self.likelihood.pairs, values)

    @cached_property
    def factor(self) -> Factor | None:
        """Of the Hessian in the states. None if it is not positive definite, as it may not be far from the mode."""
        return self.likelihood.band.factorise(self.hessian())

    @cached_property
    def negative_log_likelihood(self) -> float:
        if self.factor is None or not np.isfinite(self.joint):
            return np.inf
        return self.joint + 0.5 * self.factor.log_determinant - len(self.states) * HALF_LOG_TWO_PI

    @cached_property
    def slopes(self) -> "ParameterSlopes":
        assert self.factor is not None
        return ParameterSlopes(self.layout, self.likelihood, self.unknowns, self.factor)


class ParameterSlopes:
    """How the likelihood, and the mode of the states, change with the parameters."""

    def __init__(self, layout: Layout, likelihood: Likelihood, unknowns: Array, factor: Factor) -> None:
        self._likelihood = likelihood
        self._factor = factor
        states, length = likelihood.band.size, len(unknowns)
        blocks = _blocks_at(Stock(layout, unknowns, factor.covariance))
        self._blocks = blocks = [each for each in blocks if each.term.errors.slots is not None]
        self._scatters = likelihood.scatters(blocks)
        self._parts = [slopes_of(each, to, factor.inverse) for each, to in zip(blocks, self._scatters, strict=True)]

        direct = np.zeros(length)
        of_determinant = np.zeros(length)
        for part, scatter in zip(self._parts, self._scatters, strict=True):
            slots = scatter.slots.ravel()
            direct += np.bincount(slots, part.of_joint.ravel(), minlength=length)
            direct[scatter.parameters] += part.in_spread
            of_determinant += np.bincount(slots, part.of_determinant.ravel(), minlength=length)
        crossed = np.concatenate([part.crossed.ravel() for part in self._parts])
        summed = np.bincount(likelihood.crossed_positions, crossed, minlength=(length - states) * length)
        self._crossed = np.asarray(summed, dtype=float).reshape(-1, length)[:-1, :states]

        # The states need not be exactly at their mode: a last Newton step is allowed for, to first order.
        self.to_mode: Array = -factor.solve(direct[:states])
        self.change_at_mode = float((0.5 * direct + of_determinant)[:states] @ self.to_mode)
        """What that step would add to the negative log likelihood."""
        through_mode = self._crossed @ (self.to_mode - factor.solve(of_determinant[:states]))
        self.gradient: Array = (direct + of_determinant)[states:-1] + through_mode

    @cached_property
    def of_mode(self) -> Array:
        """`(state, parameter)`."""
        return -self._factor.solve(self._crossed.T)

    def to_mode_after(self, step: Array) -> Array:
        """The move of the states to their mode after a step in the parameters, to first order."""
        return self.to_mode - self._factor.solve(step @ self._crossed)

    @cached_property
    def average_information(self) -> Array:
        """A cheap likeness of the Hessian of the parameters, as in REML. It gives no standard errors."""
        count = len(self.gradient)
        information = np.zeros((count + 1, count + 1))
        for blocks, part, scatter in zip(self._blocks, self._parts, self._scatters, strict=True):
            own = scatter.parameters - self._likelihood.band.size
            information[own[:, None], own] += information_of(blocks, part)
        information = information[:-1, :-1] - self._factor.quadratic_form(self._crossed.T)
        spreads = self._likelihood.spreads
        return information * (0.5 * np.outer(spreads, spreads) + np.outer(~spreads, ~spreads))


def find_mode(point: Point, tolerance: float = TIGHT) -> Point | None:
    """None if there is no mode to be found."""
    point, is_mode = descend(point, tolerance)
    return point if is_mode else None


def descend(point: Point, tolerance: float) -> tuple[Point, bool]:
    """Newton's method in the states, halving a step until it lowers J: where it ends, and whether that is a mode."""
    previous = np.inf
    for _ in range(_MOST_NEWTON_STEPS):
        factor = point.factor or positive_factor(point)
        if factor is None or not np.isfinite(point.joint):
            break
        gradient = point.state_gradient
        step = -factor.solve(gradient)
        decrement = -float(gradient @ step)
        at_rounding = _SURE_STEP > decrement > 0.5 * previous
        if decrement < tolerance or at_rounding:
            # Where J only levels off, as it does when F goes to zero, the decrement fades but the steps do not.
            if point.factor is not None and np.abs(step).max() < _SHORT_STEP:
                return point, True
            if decrement < _SURE_STEP and (point.factor is not None or decrement < TIGHT):
                break
        previous = decrement
        lower = _step_down(point, step, decrement)
        if lower is None:
            break
        point = lower
    return point, False


def _step_down(point: Point, step: Array, decrement: float) -> Point | None:
    for _ in range(_MOST_HALVINGS):
        trial = point.moved(step)
        if trial.joint < point.joint or (decrement < _SURE_STEP and point.factor is not None):
            return trial
        step = step / 2
    return None


def positive_factor(point: Point) -> Factor | None:
    """Of the Gauss-Newton matrix, which stands in for a Hessian that is not positive definite."""
    hessian = point.hessian(exact=False)
    for ridge in (1e-6, 1e-2, 1, 1e2, 1e4, 1e6):
        if factor := point.likelihood.band.factorise(hessian, ridge):
            return factor
    return None


def _blocks_at(stock: Stock) -> list[Blocks]:
    return [Blocks(term) for term in terms_of(stock)]


def _reach(slots: IntArray, state_count: int) -> int:
    """The greatest distance between two states of one block."""
    is_state = slots < state_count
    last = np.where(is_state, slots, 0).max(axis=(0, 1))
    return int((last - slots.min(axis=(0, 1))).max(initial=0))
